"""The requests and replies of ratings and moderations."""

from typing import Any

from topsis_rad.api.common_schemas import EXAMPLE_TIME
from topsis_rad.api.plumbing.fields import (
    Boolean,
    DataclassList,
    Key,
    List,
    Number,
    PeriodName,
    Text,
    Timestamp,
)
from topsis_rad.api.plumbing.schemas import (
    PageQuerySchema,
    PageSchema,
    RequestSchema,
    ResponseSchema,
)
from topsis_rad.api.problems.bulk_lists import BulkList
from topsis_rad.operations.committees.frozen_marks import FrozenMarkQuery
from topsis_rad.operations.committees.moderations import NewModeration
from topsis_rad.operations.committees.ratings.batches import RatingBatch
from topsis_rad.operations.committees.ratings.listing import MarkQuery, RatingQuery


class _Mark(Number):
    """A number. A grade is taken here too, but the spec has no unions, so SDKs send `grade`."""

    def read(self, value: Any) -> Any:
        return Key().read(value) if type(value) is str else super().read(value)


def _grade_input() -> Key:
    return Key("One of the criterion's `grades`, in place of `value`.", allow_none=True)


def _period_input() -> PeriodName:
    return PeriodName("Needed exactly when the problem has a calendar.", allow_none=True)


class RatingInputSchema(RequestSchema):
    evaluator = Key("Their name. An evaluator's key may leave it out.", allow_none=True)
    key = Key("The alternative's key.", required=True)
    criterion = Key("The key of a criterion whose source is `ratings`.", required=True)
    value = _Mark("The mark. Null abstains. Left out, the stored mark stays.", allow_none=True)
    grade = _grade_input()
    comment = Text("Null erases it. Left out, the stored one stays.", allow_none=True)
    period = _period_input()
    erase = Boolean("Take the rating back with its comment, so that it is outstanding again.")


class RatingBatchSchema(RequestSchema):
    target = RatingBatch

    items = BulkList(RatingInputSchema, required=True)


class ModerationCreateSchema(RequestSchema):
    target = NewModeration

    key = Key("The alternative's key.", required=True)
    criterion = Key("The key of a criterion whose source is `ratings`.", required=True)
    value = _Mark("The agreed mark.", allow_none=True)
    grade = _grade_input()
    reason = Text("Why the committee agreed on it.", least=1, required=True)
    period = _period_input()


class FrozenModerationQuerySchema(PageQuerySchema):
    target = FrozenMarkQuery

    key = Key("Only those of the alternative with this key.")
    criterion = Key("Only those on this criterion.")


class FrozenRatingQuerySchema(FrozenModerationQuerySchema):
    evaluator = Key("Only those of the evaluator who had this name.")


class ModerationQuerySchema(FrozenModerationQuerySchema):
    target = MarkQuery  # type: ignore[assignment]

    period = PeriodName("Only those of this period.")


class RatingQuerySchema(ModerationQuerySchema):
    target = RatingQuery

    evaluator = Key("Only those of the evaluator with this name.")


class RatingSchema(ResponseSchema):
    evaluator = Text("Their name.", example="Engineering")
    key = Text(example="S-001")
    criterion = Text(example="method")
    value = Number("Null is an abstention.", example=4, allow_none=True)
    comment = Text(example="A clear plan for the roof lights.", allow_none=True)
    period = Text("Null in a problem with no calendar.", example=None, allow_none=True)


class RatingPageSchema(PageSchema):
    items = DataclassList(RatingSchema, "By period, evaluator, key and criterion.")


class FrozenModerationSchema(ResponseSchema):
    key = Text(example="S-001")
    criterion = Text(example="method")
    value = Number("The agreed mark.", example=3)
    reason = Text(example="The plan leaves out the scaffolding.")
    created_at = Timestamp(example=EXAMPLE_TIME)
    created_by = Text("The name of the API key, if one was used.", example="chair", allow_none=True)


class ModerationSchema(FrozenModerationSchema):
    id = Text(example="mod_3f62e1d9c47e19a05d8b")
    marked_since = Boolean("Whether an evaluator has given another mark since.", example=False)
    period = Text("Null in a problem with no calendar.", example=None, allow_none=True)


class ModerationPageSchema(PageSchema):
    items = List(ModerationSchema)


class FrozenModerationPageSchema(PageSchema):
    items = List(FrozenModerationSchema, "By key and criterion.")

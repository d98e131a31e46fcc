"""The requests and replies of agreement, evaluators' rankings and collective levels."""

from topsis_rad.api.common_schemas import NoticeSchema
from topsis_rad.api.plumbing.fields import (
    Boolean,
    Choice,
    Integer,
    Key,
    List,
    Map,
    Number,
    PeriodName,
    Text,
)
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.api.problems.profiles.schemas import LevelSchema
from topsis_rad.engine.committee.collective_levels import RULES
from topsis_rad.engine.model import Level
from topsis_rad.operations.committees.agreement import DEFAULT_WIDEST, AgreementQuery
from topsis_rad.operations.committees.collective_levels import (
    MAX_LISTED,
    MAX_PROFILES,
    CollectiveRequest,
)
from topsis_rad.operations.paging import MAX_LIMIT

_MAX_EXCLUDED = 100


class AgreementQuerySchema(RequestSchema):
    target = AgreementQuery

    period = PeriodName(
        "For a problem with a calendar. By default the last with marks that has ended."
    )
    exclude = List(  # type: ignore[assignment]
        Key(), "The key of an alternative to leave out. It may be repeated.", most=_MAX_EXCLUDED
    )
    limit = Integer(
        "The most items in `widest`.", least=1, most=MAX_LIMIT, load_default=DEFAULT_WIDEST
    )
    unmoderated = Boolean("Leave moderated marks out of `widest`.", load_default=False)


class CollectiveLevelsRequestSchema(RequestSchema):
    target = CollectiveRequest

    profile_ids = List(
        Text(), "A profile for each person.", least=1, most=MAX_PROFILES, required=True
    )
    rule = Choice(RULES, "Which of the profiles' values each level takes.", required=True)


class EvaluatorProgressSchema(ResponseSchema):
    evaluator = Text(example="Engineering")
    rated = Integer("Their marks and abstentions.", example=14)
    abstained = Integer(example=1)
    outstanding = Integer("What they still owe. A moderation settles a rating.", example=2)


class CriterionAgreementSchema(ResponseSchema):
    criterion = Text(example="method")
    alpha = Number(
        "Krippendorff's alpha, with the interval metric: 1 is full agreement, and 0 that of "
        "chance. Null where nothing varies.",
        example=0.85,
        allow_none=True,
    )


class DisagreementSchema(ResponseSchema):
    key = Text(example="S-001")
    criterion = Text(example="method")
    low = Number("The lowest mark.", example=1)
    high = Number("The highest mark.", example=5)
    moderated = Boolean("Whether an agreed mark stands in for them.", example=False)


class AgreementSchema(ResponseSchema):
    period = Text("Null in a problem with no calendar.", example=None, allow_none=True)
    progress = List(EvaluatorProgressSchema, "Of those who are active, or have ratings.")
    criteria = List(CriterionAgreementSchema, "Those that are rated.")
    widest = List(DisagreementSchema, "The widest first, as a share of each criterion's scale.")


class EvaluatorRankingSchema(ResponseSchema):
    evaluator = Text(example="Engineering")
    winners_alone = List(
        Text(),
        "Who is first on their own marks, with the committee's value where they gave none. Empty "
        "if they gave none at all.",
        example=["S-002"],
    )
    winners_without = List(
        Text(), "Who is first on the others' marks and the moderations.", example=["S-001"]
    )


class EvaluatorRankingsSchema(ResponseSchema):
    winners = List(Text(), "Who is first in the evaluation.", example=["S-001"])
    items = List(EvaluatorRankingSchema, "Empty if it had no committee.")
    warnings = List(NoticeSchema, example=[])


class DisputeSchema(ResponseSchema):
    key = Text(example="S-001")
    vetoed_by = List(Text(), "The profiles' ids.", example=["prf_c47e19a05d8b3f62e1d9"])


class CollectiveLevelsSchema(ResponseSchema):
    levels = Map(LevelSchema, example={"price": vars(Level(110, 80))})
    weights = Map(
        Number(), "The mean of the profiles' shares, each among its siblings.", example={"price": 1}
    )
    group_minimums = Map(Number(), "By the same rule, where a profile with none has 0.", example={})
    disputed = List(
        DisputeSchema,
        f"Those that some profiles veto and others pass: the first {MAX_LISTED:,} by key.",
    )
    disputed_count = Integer(example=1)
    vetoed_by_all = List(Text(), f"The first {MAX_LISTED:,} by key.", example=[])
    vetoed_by_all_count = Integer(example=0)
    warnings = List(NoticeSchema, example=[])

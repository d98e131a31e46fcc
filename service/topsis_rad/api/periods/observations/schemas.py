"""The requests and replies of observations."""

from typing import get_args

from topsis_rad.api.common_schemas import NoticeSchema
from topsis_rad.api.plumbing.fields import (
    Choice,
    DataclassList,
    Date,
    Integer,
    Key,
    List,
    Map,
    Number,
    PeriodName,
    Text,
)
from topsis_rad.api.plumbing.schemas import (
    PageQuerySchema,
    PageSchema,
    RequestSchema,
    ResponseSchema,
)
from topsis_rad.api.problems.alternatives.schemas import BatchCountsSchema
from topsis_rad.api.problems.bulk_lists import BulkList
from topsis_rad.operations.observations.batches import ObservationBatch
from topsis_rad.operations.observations.listing import ObservationQuery
from topsis_rad.operations.periods.entries import EntryQuery
from topsis_rad.operations.problems.alternatives import BatchMode


def mode_input() -> Choice:
    return Choice(
        get_args(BatchMode),
        "`merge` changes only what the observations name. `replace` first empties each period "
        "that any of them is in, whichever feed filled it.",
        load_default="merge",
    )


class ObservationInputSchema(RequestSchema):
    key = Key("The alternative's key. An unknown one becomes an alternative.", required=True)
    date = Date("From 1900 to 2199.", required=True)
    values = Map(
        Number(allow_none=True),
        "By the key of an observed criterion. Null erases a stored value.",
        required=True,
    )
    reference = Key(
        "Your own name for this one observation, such as an order and its line number. It is "
        "unique in the problem.",
        allow_none=True,
    )
    quantity = Number(
        "What `weighted_mean` and `per_quantity` go by. With a reference, leaving it out keeps the "
        "stored one.",
        allow_none=True,
    )


class ObservationBatchSchema(RequestSchema):
    target = ObservationBatch

    items = BulkList(ObservationInputSchema, required=True)
    mode = mode_input()


class ObservationQuerySchema(PageQuerySchema):
    target = ObservationQuery

    key = Key("Only those of the alternative with this key.")
    period = PeriodName("Only those in this period, which need not be of the calendar's kind.")
    reference = Key("Only the one with this reference.")


class EntryQuerySchema(PageQuerySchema):
    target = EntryQuery

    key = Key("The alternative's key.", required=True)
    criterion = Key("Only those behind this criterion's value.")


class ObservationSchema(ResponseSchema):
    id = Text(example="obs_4d68a0c100000000019c")
    key = Text(example="S-001")
    date = Date(example="2026-03-17")
    values = Map(
        Number(allow_none=True),
        "By criterion key. One that it lacks is left out.",
        example={"on_time": 1},
    )
    reference = Text(example="PO-4711/2", allow_none=True)
    quantity = Number(example=990, allow_none=True)


class ObservationPageSchema(PageSchema):
    items = DataclassList(ObservationSchema, "By date.")


class ObservationCountsSchema(BatchCountsSchema):
    alternatives_created = Integer("How many keys were unknown.", example=1)
    periods = List(Text(), "Those whose observations changed, oldest first.", example=["2026-03"])
    warnings = List(NoticeSchema, example=[])

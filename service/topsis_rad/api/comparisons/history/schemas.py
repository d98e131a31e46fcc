"""The query and reply of an alternative's history."""

from topsis_rad.api.common_schemas import EXAMPLE_SCALE_ID
from topsis_rad.api.plumbing.fields import Boolean, DataclassList, Date, Integer, Key, Number, Text
from topsis_rad.api.plumbing.schemas import PageQuerySchema, PageSchema, ResponseSchema
from topsis_rad.operations.comparisons.history import HistoryQuery
from topsis_rad.text import MAX_KEY_LENGTH


class HistoryQuerySchema(PageQuerySchema):
    target = HistoryQuery

    key = Key("The alternative's key. It need not exist any more.", required=True)
    profile_id = Text(
        "Score each version's values on this profile, with `topsis_rad`.", most=MAX_KEY_LENGTH
    )


class HistoryPointSchema(ResponseSchema):
    version = Integer(example=2)
    as_of = Date("The date that the data speaks of.", example="2026-06-30")
    period = Text("Null if the problem has no calendar.", example="2026-Q2", allow_none=True)
    label = Text(example="Q2 2026", allow_none=True)
    status = Text("`ranked`, `vetoed` or `incomplete`.", example="ranked")
    rank = Integer("Null unless ranked, and with `profile_id`.", example=1, allow_none=True)
    score = Number("Null unless ranked.", example=0.75, allow_none=True)
    standing = Text(example="Preferred", allow_none=True)
    scale_id = Text("The scale that `score` is on.", example=EXAMPLE_SCALE_ID)
    comparable_to_previous = Boolean(
        "False marks a break in scale. Null on the first point.", example=True, allow_none=True
    )
    score_change = Number(
        "Since the point before. Null unless comparable and ranked in both.",
        example=0.05,
        allow_none=True,
    )


class HistoryPageSchema(PageSchema):
    items = DataclassList(
        HistoryPointSchema, "The evaluations in force that hold it, by period or else by version."
    )

"""The query and reply of a comparison."""

from topsis_rad.api.common_schemas import EXAMPLE_SCALE_ID, ResultSchema
from topsis_rad.api.plumbing.fields import (
    Boolean,
    Choice,
    DataclassList,
    Integer,
    List,
    Number,
    Object,
    Text,
)
from topsis_rad.api.plumbing.schemas import PageQuerySchema, PageSchema, ResponseSchema
from topsis_rad.engine.explaining.standing_changes import STANDING_CHANGES
from topsis_rad.operations.comparisons.comparisons import CHANGES, ChangeQuery
from topsis_rad.operations.comparisons.versions import ComparisonQuery


class ChangeQuerySchema(PageQuerySchema):
    target = ChangeQuery

    change = Choice(CHANGES, "Only the alternatives with this change. The summary covers all.")
    standing_change = Choice(STANDING_CHANGES, "Only those whose standing went this way.")


class ComparisonQuerySchema(ChangeQuerySchema):
    target = ComparisonQuery

    base = Integer(
        "The version to compare from. By default the one that the target restates, or else the "
        "last before it that is not a restatement."
    )
    target_version = Integer(
        "The version to compare to. By default the latest.", data_key="target", attribute="target"
    )
    restate = Boolean(
        "First score the base's data on the target's fixed scale.", load_default=False
    )


class ScaleDifferenceSchema(ResponseSchema):
    code = Text("For programs. More codes may come.", example="veto_changed")
    criterion = Text("The criterion that it is about.", example="price", allow_none=True)
    detail = Text(example="The veto of price went from 120 to 110.")


class ComparisonSummarySchema(ResponseSchema):
    added = Integer("Only in the target.", example=0)
    removed = Integer("Only in the base.", example=0)
    newly_vetoed = Integer("Vetoed in the target, and not in the base.", example=0)
    requalified = Integer("Vetoed in the base, and ranked in the target.", example=0)
    changed = Integer("None of the above, with a value that differs.", example=0)
    unchanged = Integer("All the others.", example=1)
    reversals = Integer(
        "Pairs, ranked on both sides and with unchanged values, whose strict order flipped.",
        most=2**53,
        example=0,
    )
    promoted = Integer("Those whose `standing_change` is `up`, whatever their `change`.", example=0)
    demoted = Integer("Those whose `standing_change` is `down`.", example=0)


class ComparedAlternativeSchema(ResponseSchema):
    key = Text(example="S-001")
    change = Text(
        "The first that fits of `added`, `removed`, `newly_vetoed`, `requalified`, `changed` and "
        "`unchanged`.",
        example="unchanged",
    )
    changed_criteria = List(Text(), "The criteria on which its value differs.", example=[])
    base = Object(ResultSchema, "Null if it was added.", allow_none=True)
    target = Object(ResultSchema, "Null if it was removed.", allow_none=True)
    score_change = Number(
        "The target's score less the base's. Null unless comparable and ranked on both sides.",
        example=0,
        allow_none=True,
    )
    rank_change = Integer(
        "The target's rank less the base's, so a climb is negative. Null unless ranked on both.",
        least=-(2**31),
        example=0,
        allow_none=True,
    )
    standing_change = Text(
        "`up` or `down`, with each side under its own bands. Falling to no standing or to a veto "
        "is `down`. Null if it stands as it did, or is on one side only.",
        example=None,
        allow_none=True,
    )


class ComparisonSchema(PageSchema):
    base_version = Integer(example=1)
    target_version = Integer("Null if the target is not stored.", example=2, allow_none=True)
    base_scale_id = Text("The target's, if the base was restated.", example=EXAMPLE_SCALE_ID)
    target_scale_id = Text(example=EXAMPLE_SCALE_ID)
    comparable = Boolean("Whether both sides are on one scale.", example=True)
    reasons = List(ScaleDifferenceSchema, "How the scales differ. Empty if comparable.", example=[])
    summary = Object(ComparisonSummarySchema, "Of the whole list, whatever the filters.")
    items = DataclassList(
        ComparedAlternativeSchema, "In the target's order, then those that were removed."
    )

"""The query and reply of a debrief."""

from topsis_rad.api.common_schemas import EXAMPLE_TIME, VetoSchema
from topsis_rad.api.evaluations.explanations.schemas import (
    CriterionWorkingsSchema,
    GroupExplanationSchema,
)
from topsis_rad.api.plumbing.fields import (
    Boolean,
    Choice,
    Date,
    Integer,
    Key,
    List,
    Map,
    Number,
    Object,
    Text,
    Timestamp,
)
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.operations.evaluations.debriefs import DISCLOSURES, DebriefQuery


class DebriefQuerySchema(RequestSchema):
    target = DebriefQuery

    key = Key("The bidder's key.", required=True)
    disclosure = Choice(
        DISCLOSURES,
        "`own` shows nothing of any rival. `winner_score` adds the winner's name and total, and "
        "`winner_details` its values too.",
        load_default="own",
    )
    winner = Key("The key of the one that won. Needed only in a tie for first with no decision.")
    include_notes = Boolean(
        "Add the bidder's own evidence notes, or why it was excluded. Read them first: they can "
        "name a rival or an evaluator.",
        load_default=False,
    )


class DebriefCriterionSchema(CriterionWorkingsSchema):
    name = Text(example="Unit price", allow_none=True)
    unit = Text(example="EUR", allow_none=True)
    direction = Text("`benefit`, `cost` or `target`.", example="cost")
    group = Text("The key of the group that it is in.", example=None, allow_none=True)
    weight = Number("Its nominal share of the whole.", example=0.6)
    veto = Number("Null under `topsis`.", example=120, allow_none=True)
    desired = Number("Null under `topsis`.", example=80, allow_none=True)
    upper_desired = Number("Null but for a target.", example=None, allow_none=True)
    upper_veto = Number("Null but for a target.", example=None, allow_none=True)


class DebriefWinnerSchema(ResponseSchema):
    name = Text("Its name, or its key if it has none.", example="Dogwood Forge")
    score = Number(example=0.9)
    values = Map(
        Number(allow_none=True), "Null below `winner_details`.", example=None, allow_none=True
    )


class DebriefDecisionSchema(ResponseSchema):
    decided_at = Timestamp(example=EXAMPLE_TIME)
    is_awarded = Boolean("Whether this bidder was.", example=False)
    superseded = Boolean("Whether a later decision rests on another version.", example=False)


class DebriefSchema(ResponseSchema):
    disclosure = Text(example="winner_score")
    version = Integer(example=1)
    as_of = Date(example="2026-03-31")
    method = Text(example="topsis_rad")
    profile_locked_at = Timestamp(
        "When the rules were frozen, if they were.", example=EXAMPLE_TIME, allow_none=True
    )
    key = Text(example="S-001")
    name = Text(example="Alder Castings", allow_none=True)
    status = Text("`ranked`, `vetoed`, `incomplete` or `excluded`.", example="ranked")
    rank = Integer("Null unless ranked.", example=2, allow_none=True)
    score = Number("Null unless ranked.", example=0.75, allow_none=True)
    standing = Text(example="Preferred", allow_none=True)
    vetoes = List(VetoSchema, "Every veto that it breaks.", example=[])
    missing = List(Text(), "The criteria that it lacks a value for.", example=[])
    imputed = List(Text(), "The criteria where `if_missing` stood in.", example=[])
    skipped = List(Text(), "The optional criteria that it is scored without.", example=[])
    tie_breakers = List(Text(), "The criteria that part equal scores, in order.", example=[])
    criteria = List(DebriefCriterionSchema, "Those that count, or break ties.")
    groups = List(GroupExplanationSchema, "Their scores are null under `topsis`.", example=[])
    withdrawn = Boolean("Whether the evaluation was.", example=False)
    exclusion_reason = Text("Null without `include_notes`.", example=None, allow_none=True)
    decision = Object(DebriefDecisionSchema, "The latest on this version.", allow_none=True)
    decided_version = Integer(
        "The version that the standing decision rests on. If it is another, debrief that one.",
        example=1,
        allow_none=True,
    )
    winner = Object(
        DebriefWinnerSchema,
        "The best ranked that was awarded or, with no decision, the first. Null under `own`, and "
        "if there is none.",
        allow_none=True,
    )
    other_winners = List(DebriefWinnerSchema, "Where several were awarded.", example=[])

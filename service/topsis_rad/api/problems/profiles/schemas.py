"""The requests and replies of profiles."""

from topsis_rad.api.common_schemas import (
    EXAMPLE_LEVELS,
    CriterionSchema,
    GroupSchema,
    LevelInputSchema,
    group_minimums_input,
    name_input,
    standings_input,
    tie_breakers_input,
    weights_input,
)
from topsis_rad.api.plumbing.fields import (
    Boolean,
    Integer,
    List,
    Map,
    Number,
    SentFields,
    Text,
    Timestamp,
)
from topsis_rad.api.plumbing.schemas import PageSchema, RequestSchema, ResponseSchema
from topsis_rad.engine.model import Level
from topsis_rad.operations.problems.profiles import NewProfile


class ProfileCreateSchema(RequestSchema):
    target = NewProfile

    name = name_input("For display.", least=1, required=True)
    levels = Map(LevelInputSchema, "For every criterion, by key.", required=True)
    weights = weights_input()
    standings = standings_input()
    group_minimums = group_minimums_input()
    tie_breakers = tie_breakers_input()


class ProfileUpdateSchema(RequestSchema):
    name = name_input("For display.", least=1)
    levels = Map(
        SentFields(LevelInputSchema, allow_none=True),
        "Each entry replaces that criterion's levels; null removes them.",
    )
    weights = weights_input()
    standings = standings_input(if_null=list)
    group_minimums = group_minimums_input()
    tie_breakers = tie_breakers_input()


class LevelSchema(ResponseSchema):
    not_in_old_records = ("upper_desired", "upper_veto", "optional")

    veto = Number(example=120)
    desired = Number(example=80)
    if_missing = Number(example=None, allow_none=True)
    upper_desired = Number("Null but for a target.", example=None, allow_none=True)
    upper_veto = Number("Null but for a target.", example=None, allow_none=True)
    optional = Boolean("Whether it is skipped where it has no value.", example=False)


class StandingSchema(ResponseSchema):
    name = Text(example="Preferred")
    min_score = Number(example=0.7)


class ProfileSchema(ResponseSchema):
    not_in_old_records = ("group_minimums", "tie_breakers", "locked_groups")

    id = Text(example="prf_c47e19a05d8b3f62e1d9")
    name = Text(example="Purchasing standard")
    revision = Integer("Starts at 1 and rises with each change.", example=1)
    levels = Map(
        LevelSchema,
        example={
            key: vars(Level(level["veto"], level["desired"]))
            for key, level in EXAMPLE_LEVELS.items()
        },
    )
    weights = Map(Number(), "Null where the criteria's own apply.", example=None, allow_none=True)
    standings = List(StandingSchema)
    group_minimums = Map(Number(), "By group key, the lowest score that passes.", example={})
    tie_breakers = List(Text(), "The criteria that part equal scores, in order.", example=[])
    locked_at = Timestamp("Null until it is locked.", example=None, allow_none=True)
    locked_by = Text("The name of the API key that locked it.", example=None, allow_none=True)
    locked_scale_id = Text(
        "The `scale_id` of every `topsis_rad` evaluation on it, once locked.",
        example=None,
        allow_none=True,
    )
    locked_criteria = List(
        CriterionSchema, "The criteria, with weights, at the lock.", example=None, allow_none=True
    )
    locked_groups = List(GroupSchema, "The groups at the lock. Empty until then.", example=[])


class ProfilePageSchema(PageSchema):
    items = List(ProfileSchema)

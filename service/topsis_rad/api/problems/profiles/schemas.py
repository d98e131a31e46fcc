"""The requests and replies of profiles."""

from topsis_rad.api.common_schemas import (
    EXAMPLE_LEVELS,
    CriterionSchema,
    LevelInputSchema,
    name_input,
    standings_input,
    weights_input,
)
from topsis_rad.api.plumbing.fields import Integer, List, Map, Number, Object, Text, Timestamp
from topsis_rad.api.plumbing.schemas import PageSchema, RequestSchema, ResponseSchema
from topsis_rad.operations.problems.profiles import NewProfile


class ProfileCreateSchema(RequestSchema):
    target = NewProfile

    name = name_input("For display.", least=1, required=True)
    levels = Map(LevelInputSchema, "For every criterion, by key.", required=True)
    weights = weights_input()
    standings = standings_input()


class ProfileUpdateSchema(RequestSchema):
    name = name_input("For display.", least=1)
    levels = Map(
        Object(LevelInputSchema, allow_none=True),
        "Each entry replaces that criterion's levels; null removes them.",
    )
    weights = weights_input()
    standings = standings_input(allow_none=True)


class LevelSchema(ResponseSchema):
    veto = Number(example=120)
    desired = Number(example=80)
    if_missing = Number(example=None, allow_none=True)


class StandingSchema(ResponseSchema):
    name = Text(example="Preferred")
    min_score = Number(example=0.7)


class ProfileSchema(ResponseSchema):
    id = Text(example="prf_c47e19a05d8b3f62e1d9")
    name = Text(example="Purchasing standard")
    revision = Integer("Starts at 1 and rises with each change.", example=1)
    levels = Map(
        LevelSchema,
        example={key: {**level, "if_missing": None} for key, level in EXAMPLE_LEVELS.items()},
    )
    weights = Map(Number(), "Null where the criteria's own apply.", example=None, allow_none=True)
    standings = List(StandingSchema)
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


class ProfilePageSchema(PageSchema):
    items = List(ProfileSchema)

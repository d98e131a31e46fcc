"""The queries and replies of suggested weights and levels."""

from topsis_rad.api.common_schemas import EXAMPLE_LEVELS, EXAMPLE_WEIGHTS, NoticeSchema
from topsis_rad.api.plumbing.fields import Choice, Integer, List, Map, Number, Text
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.api.problems.profiles.schemas import LevelSchema
from topsis_rad.engine.percentile_levels import Percentiles
from topsis_rad.engine.weighting.from_data import DATA_METHODS
from topsis_rad.operations.analysis.suggestions import WeightQuery


def _percentile(level: str, default: float) -> Number:
    description = f"Where {level} lies, from the worst value (0) to the best (100)."
    return Number(description, least=0, most=100, load_default=default)


class WeightQuerySchema(RequestSchema):
    target = WeightQuery

    method = Choice(
        DATA_METHODS,
        "`entropy` favours criteria whose values differ most in ratio, and takes none below 0. "
        "`critic` favours those that are widely spread and disagree with the others, and gives "
        "a target 0.",
        load_default=WeightQuery.method,
    )


class LevelQuerySchema(RequestSchema):
    target = Percentiles

    veto_percentile = _percentile("the veto", Percentiles.veto_percentile)
    desired_percentile = _percentile("the desired level", Percentiles.desired_percentile)


class SuggestedWeightsSchema(ResponseSchema):
    weights = Map(
        Number(),
        "They fit a profile's `weights`. The criteria's sum to 1, and each group has the sum of "
        "its members'.",
        example=EXAMPLE_WEIGHTS,
    )
    method = Text("`entropy` or `critic`.", example="critic")
    alternatives_used = Integer("Those that have every value that is weighed.", example=2)
    warnings = List(NoticeSchema, example=[])


class LevelEffectSchema(ResponseSchema):
    criterion = Text(example="price")
    known = Integer("Alternatives that have a value for it.", example=40)
    vetoed = Integer("Those that its veto would take.", example=1)
    at_desired = Integer("Those at its desired level or better.", example=4)


class SuggestedLevelsSchema(ResponseSchema):
    veto_percentile = Number(example=5)
    desired_percentile = Number(example=90)
    levels = Map(
        LevelSchema,
        "They fit a profile's `levels`. A target, or a criterion with no values, is left out.",
        example={key: {**level, "if_missing": None} for key, level in EXAMPLE_LEVELS.items()},
    )
    alternative_count = Integer("How many the problem has.", example=40)
    vetoed = Integer("How many these levels would veto, on any criterion.", example=2)
    criteria = List(LevelEffectSchema)
    warnings = List(NoticeSchema, example=[])

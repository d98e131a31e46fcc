"""The routes that suggest weights and levels."""

from topsis_rad.api.analysis.suggestions.schemas import (
    LevelQuerySchema,
    SuggestedLevelsSchema,
    SuggestedWeightsSchema,
    WeightQuerySchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.engine.percentile_levels import Percentiles, SuggestedLevels
from topsis_rad.engine.weighting.from_data import SuggestedWeights
from topsis_rad.operations.analysis import suggestions

blueprint = Blueprint(
    "suggestions", PROBLEM_PATH, "Weights and levels from today's data, to freeze in a profile."
)


@blueprint.get("/suggested-weights")
@blueprint.reads("suggestWeights")
@blueprint.query(WeightQuerySchema)
@blueprint.replies(200, SuggestedWeightsSchema)
def suggest_weights(query: suggestions.WeightQuery, problem_id: str) -> SuggestedWeights:
    """Suggest weights by how much each criterion tells the alternatives apart."""
    return suggestions.suggest_weights(current_scope(), problem_id, query)


@blueprint.get("/suggested-levels")
@blueprint.reads("suggestLevels")
@blueprint.query(LevelQuerySchema)
@blueprint.replies(200, SuggestedLevelsSchema)
def suggest_levels(percentiles: Percentiles, problem_id: str) -> SuggestedLevels:
    """Suggest veto and desired levels from percentiles of the values."""
    return suggestions.suggest_levels(current_scope(), problem_id, percentiles)

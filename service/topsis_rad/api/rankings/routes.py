"""The route that ranks the alternatives in its request."""

from topsis_rad.api.common_schemas import EXAMPLE_ALTERNATIVES, EXAMPLE_CRITERIA, EXAMPLE_LEVELS
from topsis_rad.api.plumbing.blueprint import Blueprint
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.api.rankings.schemas import RankingRequestSchema, RankingSchema
from topsis_rad.operations.evaluations import rankings
from topsis_rad.operations.evaluations.rankings import RankingReport, RankingRequest

blueprint = Blueprint("rankings", "/v1/rankings", "A ranking in one call, with nothing stored.")

_EXAMPLE = {
    "criteria": EXAMPLE_CRITERIA,
    "alternatives": EXAMPLE_ALTERNATIVES,
    "profile": {"levels": EXAMPLE_LEVELS},
}


@blueprint.post("")
@blueprint.reads("rankAlternatives")
@blueprint.body(RankingRequestSchema, example=_EXAMPLE)
@blueprint.replies(200, RankingSchema)
def rank_alternatives(request: RankingRequest) -> RankingReport:
    """Rank the alternatives in the request, and store nothing."""
    return rankings.rank_alternatives(current_settings(), request)

"""Routes that look across all the problems of a workspace."""

from topsis_rad.api.overview.schemas import (
    OverviewPageSchema,
    ScorecardPageSchema,
    ScorecardQuerySchema,
)
from topsis_rad.api.plumbing.blueprint import Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.problems.schemas import ProblemQuerySchema
from topsis_rad.operations.overview.overview import ProblemOverview, list_overview
from topsis_rad.operations.overview.scorecard import ScorecardEntry, ScorecardQuery, list_scorecard
from topsis_rad.operations.paging import Page
from topsis_rad.operations.search import SearchQuery

blueprint = Blueprint("overview", "/v1", "Every problem at a glance, and one supplier in them all.")


@blueprint.get("/overview")
@blueprint.reads("getOverview")
@blueprint.query(ProblemQuerySchema)
@blueprint.replies(200, OverviewPageSchema)
def get_overview(query: SearchQuery) -> Page[ProblemOverview]:
    """List each problem's latest evaluation, its leader, what changed, and what is due."""
    return list_overview(current_scope(), query)


@blueprint.get("/scorecard")
@blueprint.reads("getScorecard")
@blueprint.query(ScorecardQuerySchema)
@blueprint.replies(200, ScorecardPageSchema)
def get_scorecard(query: ScorecardQuery) -> Page[ScorecardEntry]:
    """List one supplier's latest result in every problem, and how it moved.

    A problem is listed if it has the key today, or its latest evaluation in force does.
    """
    return list_scorecard(current_scope(), query)

"""The route that lists one alternative's results across evaluations."""

from topsis_rad.api.comparisons.history.schemas import HistoryPageSchema, HistoryQuerySchema
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.comparisons import history
from topsis_rad.operations.comparisons.history import HistoryPoint, HistoryQuery
from topsis_rad.operations.paging import Page

blueprint = Blueprint("history", PROBLEM_PATH, "One alternative across evaluations.")


@blueprint.get("/history")
@blueprint.reads("listHistory", errors=[409])
@blueprint.query(HistoryQuerySchema)
@blueprint.replies(200, HistoryPageSchema)
def list_history(query: HistoryQuery, problem_id: str) -> Page[HistoryPoint]:
    """List one alternative's results across evaluations, with the breaks in scale marked."""
    return history.list_history(current_scope(), problem_id, query)

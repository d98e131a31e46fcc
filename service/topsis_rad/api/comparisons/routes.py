"""The route that compares two evaluations."""

from topsis_rad.api.comparisons.schemas import ComparisonQuerySchema, ComparisonSchema
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.comparisons.comparisons import Comparison
from topsis_rad.operations.comparisons.versions import ComparisonQuery, compare_versions

blueprint = Blueprint("comparisons", PROBLEM_PATH, "What changed from one evaluation to another.")


@blueprint.get("/comparison")
@blueprint.reads("compareEvaluations")
@blueprint.query(ComparisonQuerySchema)
@blueprint.replies(200, ComparisonSchema)
def compare_evaluations(query: ComparisonQuery, problem_id: str) -> Comparison:
    """Compare two evaluations: who came, left or changed, and how scores and ranks moved."""
    return compare_versions(current_scope(), problem_id, query)

"""Routes that show the tables behind the scores, and explain one alternative's result."""

from topsis_rad.api.evaluations.explanations.schemas import (
    ExplanationQuerySchema,
    ExplanationSchema,
    StepPageSchema,
)
from topsis_rad.api.plumbing.blueprint import EVALUATION_PATH, Blueprint
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.evaluations import steps
from topsis_rad.operations.evaluations.explanations import Explanation, ExplanationQuery, explain
from topsis_rad.operations.paging import PageRequest

blueprint = Blueprint("explanations", EVALUATION_PATH, "How an evaluation's scores came about.")


@blueprint.get("/steps")
@blueprint.reads("listSteps")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, StepPageSchema)
def list_steps(page: PageRequest, problem_id: str, version: int) -> steps.Steps:
    """List the normalized and weighted values behind the scores."""
    return steps.list_steps(current_scope(), problem_id, version, page)


@blueprint.get("/explanation")
@blueprint.reads("explainResult")
@blueprint.query(ExplanationQuerySchema)
@blueprint.replies(200, ExplanationSchema)
def explain_result(query: ExplanationQuery, problem_id: str, version: int) -> Explanation:
    """Explain one alternative's result, criterion by criterion.

    It is for the buyer, and reveals rivals' figures. Send a bidder its debrief instead.
    """
    return explain(current_scope(), problem_id, version, query)

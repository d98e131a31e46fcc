"""Routes that add, read, change and delete evaluators."""

from topsis_rad.api.committees.evaluators.schemas import (
    EvaluatorCreateSchema,
    EvaluatorPageSchema,
    EvaluatorSchema,
    EvaluatorUpdateSchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.problems.schemas import ForceQuerySchema
from topsis_rad.operations.committees import evaluators
from topsis_rad.operations.committees.evaluators import Evaluator, EvaluatorChanges, NewEvaluator
from topsis_rad.operations.paging import Page, PageRequest

blueprint = Blueprint(
    "evaluators", PROBLEM_PATH + "/evaluators", "The people who mark rated criteria."
)


@blueprint.get("")
@blueprint.reads("listEvaluators")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, EvaluatorPageSchema)
def list_evaluators(page: PageRequest, problem_id: str) -> Page[Evaluator]:
    """List the evaluators."""
    return evaluators.list_evaluators(current_scope(), problem_id, page)


@blueprint.post("")
@blueprint.writes("createEvaluator", errors=[409])
@blueprint.body(EvaluatorCreateSchema, example={"name": "Finance"})
@blueprint.replies(201, EvaluatorSchema, etag=True)
def create_evaluator(new: NewEvaluator, problem_id: str) -> Tagged[Evaluator]:
    """Add an evaluator, who then owes a rating of every alternative on every rated criterion."""
    evaluator = evaluators.create_evaluator(current_scope(), problem_id, new)
    return created(evaluator, evaluator.id)


@blueprint.get("/<evaluator_id>")
@blueprint.reads("getEvaluator")
@blueprint.replies(200, EvaluatorSchema, etag=True)
def get_evaluator(problem_id: str, evaluator_id: str) -> Tagged[Evaluator]:
    """Read an evaluator."""
    return tagged(evaluators.get_evaluator(current_scope(), problem_id, evaluator_id))


@blueprint.patch("/<evaluator_id>")
@blueprint.writes("updateEvaluator", errors=[409], conditional=True)
@blueprint.body(EvaluatorUpdateSchema, example={"weight": 2})
@blueprint.replies(200, EvaluatorSchema, etag=True)
def update_evaluator(
    changes: EvaluatorChanges, problem_id: str, evaluator_id: str
) -> Tagged[Evaluator]:
    """Change an evaluator. Their ratings and their key follow a new name."""
    scope, preconditions = current_scope(), take_preconditions()
    return tagged(
        evaluators.update_evaluator(scope, problem_id, evaluator_id, changes, preconditions)
    )


@blueprint.delete("/<evaluator_id>")
@blueprint.writes("deleteEvaluator", errors=[409], conditional=True)
@blueprint.query(ForceQuerySchema)
@blueprint.replies(204)
def delete_evaluator(query: dict[str, bool], problem_id: str, evaluator_id: str) -> None:
    """Delete an evaluator. One who has ratings needs `force`, which erases them."""
    evaluators.delete_evaluator(
        current_scope(), problem_id, evaluator_id, take_preconditions(), **query
    )

"""Routes that create, read, change and delete problems."""

from topsis_rad.api.common_schemas import EXAMPLE_CRITERIA
from topsis_rad.api.plumbing.blueprint import Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.problems.schemas import (
    ForceQuerySchema,
    ProblemCreateSchema,
    ProblemPageSchema,
    ProblemQuerySchema,
    ProblemSchema,
    ProblemUpdateSchema,
)
from topsis_rad.operations.paging import Page
from topsis_rad.operations.problems import problems
from topsis_rad.operations.problems.problems import NewProblem, Problem, ProblemChanges
from topsis_rad.operations.search import SearchQuery

blueprint = Blueprint("problems", "/v1/problems", "Decisions to make, each with its criteria.")


@blueprint.get("")
@blueprint.reads("listProblems")
@blueprint.query(ProblemQuerySchema)
@blueprint.replies(200, ProblemPageSchema)
def list_problems(query: SearchQuery) -> Page[Problem]:
    """List the problems, oldest first."""
    return problems.list_problems(current_scope(), query)


@blueprint.post("")
@blueprint.writes("createProblem")
@blueprint.body(ProblemCreateSchema, example={"name": "Castings", "criteria": EXAMPLE_CRITERIA})
@blueprint.replies(201, ProblemSchema, etag=True)
def create_problem(new: NewProblem) -> Tagged[Problem]:
    """Create a problem."""
    problem = problems.create_problem(current_scope(), new)
    return created(problem, problem.id)


@blueprint.get("/<problem_id>")
@blueprint.reads("getProblem")
@blueprint.replies(200, ProblemSchema, etag=True)
def get_problem(problem_id: str) -> Tagged[Problem]:
    """Read a problem."""
    return tagged(problems.get_problem(current_scope(), problem_id))


@blueprint.patch("/<problem_id>")
@blueprint.writes("updateProblem", errors=[409], conditional=True)
@blueprint.body(ProblemUpdateSchema, example={"name": "Machined castings"})
@blueprint.query(ForceQuerySchema)
@blueprint.replies(200, ProblemSchema, etag=True)
def update_problem(
    changes: ProblemChanges, query: dict[str, bool], problem_id: str
) -> Tagged[Problem]:
    """Change a problem.

    Dropping a criterion that has values or notes needs `force`. A `min` or `max` that a stored
    value, observation or mark is past is a 409.
    """
    return tagged(
        problems.update_problem(current_scope(), problem_id, changes, take_preconditions(), **query)
    )


@blueprint.delete("/<problem_id>")
@blueprint.writes("deleteProblem", errors=[409], conditional=True)
@blueprint.query(ForceQuerySchema)
@blueprint.replies(204)
def delete_problem(query: dict[str, bool], problem_id: str) -> None:
    """Delete a problem and all that it holds.

    One with evaluations, observations, marks or a locked profile needs `force`.
    """
    problems.delete_problem(current_scope(), problem_id, take_preconditions(), **query)

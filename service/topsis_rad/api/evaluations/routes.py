"""Routes that create evaluations, and read them and their results."""

from topsis_rad.api.evaluations.schemas import (
    EvaluationCreateSchema,
    EvaluationPageSchema,
    EvaluationSchema,
    ResultPageSchema,
    ResultQuerySchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint, Tagged, created, tagged
from topsis_rad.api.plumbing.http.preconditions import take_preconditions
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.evaluations import reading
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest, evaluate
from topsis_rad.operations.evaluations.reading import Evaluation, ListedEvaluation, ResultQuery
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.paging import Page, PageRequest

blueprint = Blueprint(
    "evaluations", PROBLEM_PATH + "/evaluations", "Stored rankings, which never change."
)


@blueprint.get("")
@blueprint.reads("listEvaluations")
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, EvaluationPageSchema)
def list_evaluations(page: PageRequest, problem_id: str) -> Page[ListedEvaluation]:
    """List the evaluations, newest first, without their results."""
    return reading.list_evaluations(current_scope(), problem_id, page)


@blueprint.post("")
@blueprint.writes("createEvaluation", errors=[409], conditional=True)
@blueprint.body(EvaluationCreateSchema, example={"label": "Q1 2026", "as_of": "2026-03-31"})
@blueprint.replies(201, EvaluationSchema, etag=True)
def create_evaluation(request: EvaluationRequest, problem_id: str) -> Tagged[Evaluation]:
    """Rank the alternatives and store the result as the next version.

    While evaluators owe ratings it is a 409, unless `allow_unrated` is sent.

    `If-Match` takes the `ETag` of `listAlternatives`, or of the last batch or import.
    """
    evaluation = evaluate(current_scope(), problem_id, request, take_preconditions())
    return created(evaluation, evaluation.version)


@blueprint.get("/latest")
@blueprint.reads("getLatestEvaluation")
@blueprint.replies(200, EvaluationSchema, etag=True)
def get_latest_evaluation(problem_id: str) -> Tagged[Evaluation]:
    """Read the evaluation in force for the latest period or, with no calendar, the newest one."""
    return tagged(reading.get_latest_evaluation(current_scope(), problem_id))


@blueprint.get("/<int:version>")
@blueprint.reads("getEvaluation")
@blueprint.replies(200, EvaluationSchema, etag=True)
def get_evaluation(problem_id: str, version: int) -> Tagged[Evaluation]:
    """Read an evaluation."""
    return tagged(reading.get_evaluation(current_scope(), problem_id, version))


@blueprint.get("/<int:version>/results")
@blueprint.reads("listResults")
@blueprint.query(ResultQuerySchema)
@blueprint.replies(200, ResultPageSchema)
def list_results(query: ResultQuery, problem_id: str, version: int) -> Page[Result]:
    """List an evaluation's results."""
    return reading.list_results(current_scope(), problem_id, version, query)

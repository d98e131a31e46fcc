"""Routes that show where a committee's members agree and differ."""

from topsis_rad.api.committees.agreement.schemas import (
    AgreementQuerySchema,
    AgreementSchema,
    CollectiveLevelsRequestSchema,
    CollectiveLevelsSchema,
    EvaluatorRankingsSchema,
)
from topsis_rad.api.plumbing.blueprint import PROBLEM_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.committees import agreement, evaluator_rankings
from topsis_rad.operations.committees.agreement import Agreement, AgreementQuery
from topsis_rad.operations.committees.collective_levels import (
    CollectiveLevels,
    CollectiveRequest,
    combine_profiles,
)
from topsis_rad.operations.committees.evaluator_rankings import EvaluatorRankings

blueprint = Blueprint("agreement", PROBLEM_PATH, "Where a committee's members agree and differ.")


@blueprint.get("/agreement")
@blueprint.reads("getAgreement")
@blueprint.query(AgreementQuerySchema)
@blueprint.replies(200, AgreementSchema)
def get_agreement(query: AgreementQuery, problem_id: str) -> Agreement:
    """Read who still owes ratings, how far the evaluators agree, and where they differ most."""
    return agreement.get_agreement(current_scope(), problem_id, query)


@blueprint.get("/evaluations/<int:version>/evaluator-rankings")
@blueprint.reads("getEvaluatorRankings")
@blueprint.replies(200, EvaluatorRankingsSchema)
def get_evaluator_rankings(problem_id: str, version: int) -> EvaluatorRankings:
    """Find who would win on each evaluator's marks alone, and who without them."""
    return evaluator_rankings.get_evaluator_rankings(current_scope(), problem_id, version)


@blueprint.post("/collective-levels")
@blueprint.reads("combineProfiles", errors=[409])
@blueprint.body(
    CollectiveLevelsRequestSchema,
    example={"profile_ids": ["prf_c47e19a05d8b3f62e1d9"], "rule": "median"},
)
@blueprint.replies(200, CollectiveLevelsSchema)
def combine(request: CollectiveRequest, problem_id: str) -> CollectiveLevels:
    """Make levels and weights from several people's profiles, for you to store as a profile.

    It also finds who is vetoed by whom, on today's values and the latest observations and marks.
    """
    return combine_profiles(current_scope(), problem_id, request)

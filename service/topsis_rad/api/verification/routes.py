"""The route that verifies an evaluation and the versions before it."""

from topsis_rad.api.plumbing.blueprint import EVALUATION_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.api.verification.schemas import VerificationQuerySchema, VerificationSchema
from topsis_rad.operations.verification import chain_checks
from topsis_rad.operations.verification.chain_checks import Verification, VerificationQuery

blueprint = Blueprint("verifications", EVALUATION_PATH, "Whether an evaluation is as it was made.")


@blueprint.get("/verification")
@blueprint.reads("verifyEvaluation")
@blueprint.query(VerificationQuerySchema)
@blueprint.replies(200, VerificationSchema)
def verify_evaluation(query: VerificationQuery, problem_id: str, version: int) -> Verification:
    """Compute an evaluation's results and digests again, and check the versions before it.

    A failed check is a 200 with `valid` false.
    """
    return chain_checks.verify_evaluation(current_scope(), problem_id, version, query)

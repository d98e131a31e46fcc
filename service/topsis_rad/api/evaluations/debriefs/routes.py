"""The route that reads one bidder's debrief."""

from topsis_rad.api.evaluations.debriefs.schemas import DebriefQuerySchema, DebriefSchema
from topsis_rad.api.plumbing.blueprint import EVALUATION_PATH, Blueprint
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.operations.evaluations.debriefs import Debrief, DebriefQuery, debrief

blueprint = Blueprint("debriefs", EVALUATION_PATH, "What may be sent to a bidder.")


@blueprint.get("/debrief")
@blueprint.reads("getDebrief", errors=[409])
@blueprint.query(DebriefQuerySchema)
@blueprint.replies(200, DebriefSchema)
def get_debrief(query: DebriefQuery, problem_id: str, version: int) -> Debrief:
    """Read what may be sent to one bidder about its result.

    Under `topsis` the scale is made of rivals' values, so every figure of a criterion but its
    weight and the bidder's own value is null. The scores are always given, and with few bids or
    criteria they can be solved for a rival's values.
    """
    return debrief(current_scope(), problem_id, version, query)

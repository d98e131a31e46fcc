"""The routes that derive weights from judgements."""

from topsis_rad.api.analysis.weights.schemas import (
    AhpRequestSchema,
    AhpWeightsSchema,
    BwmRequestSchema,
    BwmWeightsSchema,
    DerivedWeightsSchema,
    RocRequestSchema,
)
from topsis_rad.api.plumbing.blueprint import Blueprint
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.engine.weighting.ahp import AhpWeights
from topsis_rad.engine.weighting.bwm import BestWorst, BwmWeights
from topsis_rad.operations.analysis import weighting
from topsis_rad.operations.analysis.weighting import AhpRequest, RocRequest, RocWeights

blueprint = Blueprint("weights", "/v1/weights", "Weights from judgements, with nothing stored.")

_AHP_EXAMPLE = {"criteria": ["price", "quality"], "comparisons": [[1, 1.5], [0.67, 1]]}
_BWM_EXAMPLE = {
    "best": "price",
    "worst": "quality",
    "best_to_others": {"price": 1, "quality": 1.5},
    "others_to_worst": {"price": 1.5, "quality": 1},
}


@blueprint.post("/roc")
@blueprint.reads("deriveRocWeights")
@blueprint.body(RocRequestSchema, example={"order": ["price", "quality"]})
@blueprint.replies(200, DerivedWeightsSchema)
def derive_roc_weights(request: RocRequest) -> RocWeights:
    """Derive weights from an order of importance: the rank-order centroid."""
    return weighting.weigh_by_roc(current_settings(), request)


@blueprint.post("/ahp")
@blueprint.reads("deriveAhpWeights")
@blueprint.body(AhpRequestSchema, example=_AHP_EXAMPLE)
@blueprint.replies(200, AhpWeightsSchema)
def derive_ahp_weights(request: AhpRequest) -> AhpWeights:
    """Derive weights from pairwise comparisons: the analytic hierarchy process."""
    return weighting.weigh_by_ahp(current_settings(), request)


@blueprint.post("/bwm")
@blueprint.reads("deriveBwmWeights")
@blueprint.body(BwmRequestSchema, example=_BWM_EXAMPLE)
@blueprint.replies(200, BwmWeightsSchema)
def derive_bwm_weights(ratings: BestWorst) -> BwmWeights:
    """Derive weights from comparisons with the best and the worst criterion: linear BWM."""
    return weighting.weigh_by_bwm(current_settings(), ratings)

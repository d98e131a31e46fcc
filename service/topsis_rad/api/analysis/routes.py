"""The routes that analyse a stored evaluation."""

from topsis_rad.api.analysis.requests import (
    ReversalQuerySchema,
    RobustnessRequestSchema,
    StabilityQuerySchema,
    SweepRequestSchema,
    WhatIfRequestSchema,
)
from topsis_rad.api.analysis.schemas import (
    ReversalAuditSchema,
    RobustnessSchema,
    StabilitySchema,
    SweepSchema,
    WhatIfSchema,
)
from topsis_rad.api.comparisons.schemas import ChangeQuerySchema
from topsis_rad.api.plumbing.blueprint import EVALUATION_PATH, Blueprint
from topsis_rad.api.plumbing.schemas import PageQuerySchema
from topsis_rad.api.plumbing.transactions import current_scope
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.operations.analysis import reversals, robustness, stability, sweeps
from topsis_rad.operations.analysis.what_if import WhatIf, WhatIfRequest, what_if
from topsis_rad.operations.comparisons.comparisons import ChangeQuery
from topsis_rad.operations.paging import PageRequest

blueprint = Blueprint(
    "analysis", EVALUATION_PATH, "How sure the winner is. None of these stores anything."
)


@blueprint.post("/what-if")
@blueprint.reads("runWhatIf")
@blueprint.body(
    WhatIfRequestSchema,
    example={"weights": {"price": 1, "quality": 2}, "levels": {"price": {"veto": 130}}},
)
@blueprint.query(ChangeQuerySchema)
@blueprint.replies(200, WhatIfSchema)
def run_what_if(
    request: WhatIfRequest, query: ChangeQuery, problem_id: str, version: int
) -> WhatIf:
    """Rank with other weights, levels, method or alternatives, beside the stored ranking."""
    return what_if(current_scope(), problem_id, version, request, query)


@blueprint.post("/sweep")
@blueprint.reads("runSweep")
@blueprint.body(SweepRequestSchema, example={"criterion": "price", "parameter": "weight"})
@blueprint.replies(200, SweepSchema)
def run_sweep(request: sweeps.SweepRequest, problem_id: str, version: int) -> sweeps.SweepReport:
    """Move one weight or level over a range, and find where the winner changes."""
    return sweeps.run_sweep(current_scope(), problem_id, version, request)


@blueprint.get("/stability")
@blueprint.reads("getStability")
@blueprint.query(StabilityQuerySchema)
@blueprint.replies(200, StabilitySchema)
def get_stability(
    query: stability.StabilityQuery, problem_id: str, version: int
) -> stability.Stability:
    """Find the exact range of each weight within which the leaders keep their places."""
    return stability.find_stability(current_scope(), problem_id, version, query)


@blueprint.post("/robustness")
@blueprint.reads("simulateRobustness")
@blueprint.body(RobustnessRequestSchema, example={"samples": 1000, "weight_spread": 0.2})
@blueprint.query(PageQuerySchema)
@blueprint.replies(200, RobustnessSchema)
def simulate_robustness(
    sampling: Sampling, page: PageRequest, problem_id: str, version: int
) -> robustness.Robustness:
    """Draw weights and levels at random, and count how often each alternative leads."""
    return robustness.simulate_robustness(current_scope(), problem_id, version, sampling, page)


@blueprint.get("/reversals")
@blueprint.reads("auditReversals")
@blueprint.query(ReversalQuerySchema)
@blueprint.replies(200, ReversalAuditSchema)
def audit_reversals(
    query: reversals.ReversalQuery, problem_id: str, version: int
) -> reversals.ReversalReport:
    """List the single removals that reorder the other alternatives or change the winner."""
    return reversals.find_reversals(current_scope(), problem_id, version, query)

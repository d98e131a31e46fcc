"""TOPSIS-RAD: the buyer's veto and desired levels take the place of the worst and best values.

An alternative that is worse than any veto is vetoed, and a value better than its desired level
counts as that level. The scale comes from the levels alone, so a newcomer moves no other score.

Reference: Costa, Costa, Lima and Rodrigues, "TOPSIS-RAD: Ranking According to Desires" (preprint).
"""

from topsis_rad.engine.methods.description import Method
from topsis_rad.engine.scale import scale_from_levels

TOPSIS_RAD = Method(
    name="topsis_rad",
    title="TOPSIS-RAD",
    summary="A supplier that is worse than any veto level is vetoed, and a value beyond the "
    "desired level earns nothing more. A score depends on that supplier's own values alone.",
    needs_levels=True,
    vetoes=True,
    levels_are_bounds=False,
    fixed_scale=True,
    default_normalization=None,
    draw_scale=lambda model, _values: scale_from_levels(model),
    scale_warnings=lambda _scale: (),
)

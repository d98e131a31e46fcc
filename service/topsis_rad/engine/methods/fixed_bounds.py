"""TOPSIS on fixed bounds: the two levels are the ends of each criterion's range.

It scores as TOPSIS-RAD does, but neither vetoes nor caps: a value outside its range is an error.
"""

from topsis_rad.engine.methods.description import Method
from topsis_rad.engine.scale import scale_from_levels

FIXED_BOUNDS = Method(
    name="topsis_fixed",
    title="TOPSIS on fixed bounds",
    summary="A score depends on that supplier's own values alone.",
    needs_levels=True,
    vetoes=False,
    levels_are_bounds=True,
    fixed_scale=True,
    default_normalization=None,
    draw_scale=lambda model, _values: scale_from_levels(model),
    scale_warnings=lambda _scale: (),
)

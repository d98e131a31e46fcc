"""Classic TOPSIS: the ideal and the anti-ideal are made of the best and worst values in the data.

`normalization` chooses each criterion's divisor: the column's length (`vector`), its range
(`minmax`), its largest size (`max`) or the sum of its sizes (`sum`). The scale follows the data, so
adding or removing an alternative can move every score.

Reference: Hwang and Yoon (1981).
"""

from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.methods.description import Method
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale, row_blocks
from topsis_rad.text import quote

# Adding and then subtracting one of these rounds a share to a multiple of 2**-30 or 2**-60.
_COARSE_GRID = 1.5 * 2.0**22
_FINE_GRID = 1.5 * 2.0**-8


def _scale_from_data(model: Model, values: Floats) -> Scale:
    """The scale between the extremes of the complete alternatives."""
    considered = model.considered
    extremes = [(block.min(axis=1), block.max(axis=1)) for block in _complete_blocks(model, values)]
    low, high, divisor = np.zeros((3, len(model.keys)))
    if extremes:
        low[considered], high[considered] = (
            np.min(extremes, axis=(0, 1)),
            np.max(extremes, axis=(0, 1)),
        )
        divisor[considered] = _divisors(model, values, low[considered], high[considered])
    best, worst = np.where(model.is_cost, low, high), np.where(model.is_cost, high, low)
    return Scale(model, best, worst, divisor)


def _complete_blocks(model: Model, values: Floats) -> Iterator[Floats]:
    """Copies of the complete alternatives' values, with a row for each criterion that counts."""
    columns = np.flatnonzero(model.considered)
    for rows in row_blocks(values):
        block = values[rows].T[columns]
        is_missing = np.isnan(block)
        if is_missing.any():
            block = block[:, ~is_missing.any(axis=0)]
        if block.size:
            yield block


def _divisors(model: Model, values: Floats, low: Floats, high: Floats) -> Floats:
    """The normalizing divisor of each criterion that counts, given its extreme values."""
    if model.normalization == "minmax":
        return high - low
    largest: Floats = np.maximum(np.abs(low), np.abs(high))
    if model.normalization == "max":
        return largest
    is_vector = model.normalization == "vector"
    unit = np.where(largest > 0, largest, 1.0)[:, None]
    coarse, fine = np.zeros((2, len(largest)))
    for shares in _complete_blocks(model, values):
        shares /= unit  # dividing first keeps the squares of huge values finite
        (np.square if is_vector else np.abs)(shares, out=shares)
        # Sums on a grid are exact, so the divisor depends on neither row order nor processor.
        for total, grid in ((coarse, _COARSE_GRID), (fine, _FINE_GRID)):
            on_grid = shares + grid
            on_grid -= grid
            shares -= on_grid
            total += on_grid.sum(axis=1)
    return largest * (np.sqrt(coarse + fine) if is_vector else coarse + fine)


def _scale_warnings(scale: Scale) -> Iterator[Notice]:
    model = scale.model
    for column in np.flatnonzero(model.considered & (scale.normalized_span == 0)):
        key = model.keys[column]
        yield Notice(
            "constant_criterion",
            f"All ranked alternatives have the same {quote(key)}, so it adds nothing.",
            key,
        )
    if not scale.normalized_span.any():
        yield Notice("no_discrimination", "Nothing separates the alternatives, so each scores 0.5.")


CLASSIC = Method(
    name="topsis",
    title="Classic TOPSIS",
    summary="The best and worst values are drawn from the suppliers, so a score can move when "
    "another supplier is added or removed.",
    needs_levels=False,
    vetoes=False,
    levels_are_bounds=False,
    fixed_scale=False,
    default_normalization="vector",
    draw_scale=_scale_from_data,
    scale_warnings=_scale_warnings,
)

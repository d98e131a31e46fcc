"""The tables between values and a score: the paper's R and T."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.kernel import attainment
from topsis_rad.engine.scale import Scale


@dataclass(frozen=True)
class Workings:
    """Each is shaped like the values, with NaN where there is no such figure."""

    capped: Floats
    normalized: Floats
    weighted: Floats
    gap_shares: Floats


def work_out(scale: Scale, values: Floats) -> Workings:
    model = scale.model
    capped = np.where(np.isnan(values) & model.considered, model.if_missing, values)
    if model.method.vetoes:
        limited = np.minimum(capped * model.signs, model.desired * model.signs)
        capped = limited * model.signs + 0.0
    attained = attainment(scale, values) + 0.0
    if model.method.vetoes:
        attained[capped * model.signs < model.veto * model.signs] = np.nan
    if not model.method.fixed_scale:
        # An incomplete alternative had no part in the scale, and may lie far outside it.
        attained[np.isnan(attained).any(axis=1)] = np.nan
    normalized = attained
    if not _counts_from_worst(scale):
        normalized = np.where(np.isnan(attained), np.nan, _in_divisors(scale, values))
    return Workings(
        capped=capped,
        normalized=np.where(model.considered, normalized, np.nan),
        weighted=np.where(model.considered, normalized * model.weights + 0.0, np.nan),
        gap_shares=_shares_of_squares((scale.reach - attained) * model.weights),
    )


def reference_points(scale: Scale) -> tuple[Floats, Floats]:
    """The ideal and the anti-ideal, in the terms of `Workings.weighted`."""
    best, worst = scale.reach, np.zeros_like(scale.reach)
    if not _counts_from_worst(scale):
        best, worst = _in_divisors(scale, scale.best), _in_divisors(scale, scale.worst)
    return best * scale.model.weights + 0.0, worst * scale.model.weights + 0.0


def _counts_from_worst(scale: Scale) -> bool:
    """The other normalizations only divide, as in the textbooks, so a cost's ideal is its least."""
    return scale.model.normalization in (None, "minmax")


def _in_divisors(scale: Scale, values: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return values / np.where(scale.divisor > 0, scale.divisor, 1.0)


def _shares_of_squares(gaps: Floats) -> Floats:
    largest = np.abs(gaps).max(axis=1, keepdims=True)
    squares = np.square(gaps / np.where(largest == 0, 1.0, largest))
    shares: Floats = squares / np.maximum(squares.sum(axis=1, keepdims=True), 1.0)
    return shares

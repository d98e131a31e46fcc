"""What value on one criterion alone would reach a score, on a fixed scale."""

import math
from decimal import ROUND_CEILING, Context, Decimal

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.kernel import score_rows
from topsis_rad.engine.scale import Scale

_MAGNITUDE_BITS = np.int64(2**63 - 1)
_TIDY_DIGITS = 7
_DECIMAL = Context(prec=60, rounding=ROUND_CEILING)


def values_needed(
    scale: Scale, values: Floats, target: float, valid_ranges: tuple[Floats, Floats] | None = None
) -> Floats:
    """For each criterion, the least demanding valid value with which this row scores `target`.

    NaN where not even the desired level does. A formula could miss by a rounding error, so this
    bisects the floats between the levels with the kernel itself, whose score is monotone. A target
    criterion is searched on the side where its value lies.
    """
    model = scale.model
    is_upper = values > model.desired / 2 + model.upper_desired / 2
    signs = np.where(is_upper, -1.0, model.signs)
    worst = np.where(is_upper, model.upper_veto, scale.worst)
    best = np.where(is_upper, model.upper_desired, scale.best)
    spans = np.abs(best - worst)
    if valid_ranges:
        worst, best = worst.clip(*valid_ranges), best.clip(*valid_ranges)

    def scores(signed: Floats) -> Floats:
        trials = np.tile(values, (len(values), 1))
        np.fill_diagonal(trials, signed * signs)
        scored = score_rows(scale, trials)
        return np.where(scored.below_worst, np.nan, scored.score)

    # Signed, so that more is better.
    worst, best = worst * signs, best * signs
    fails, reaches = _sortable_bits(worst.view(np.int64)) - 1, _sortable_bits(best.view(np.int64))
    while (fails + 1 < reaches).any():
        middle = (fails | reaches) - ((fails ^ reaches) >> 1)  # rounds up, and cannot overflow
        is_enough = scores(_sortable_bits(middle).view(np.float64)) >= target
        fails, reaches = np.where(is_enough, fails, middle), np.where(is_enough, middle, reaches)

    least = _sortable_bits(reaches).view(np.float64)
    score = scores(least)
    # The score's rounding leaves slack, in which 85 would come out as 84.99999999998.
    tidy = np.array(list(map(_round_up, least.tolist(), spans.tolist())))
    is_as_good = (scores(tidy) == score) & (least > worst) & (tidy <= best)
    needed = np.where(is_as_good, tidy, least) * signs + 0.0
    return np.where((score >= target) & model.considered, needed, np.nan)


def _sortable_bits(bits: Indices) -> Indices:
    """Map the bits of floats to integers that sort as the floats do. It is its own inverse."""
    return bits ^ ((bits >> 63) & _MAGNITUDE_BITS)


def _round_up(signed: float, span: float) -> float:
    """Round a signed value up, to `_TIDY_DIGITS` digits below the leading digit of `span`."""
    if not span:
        return signed
    step = Decimal(1).scaleb(math.floor(math.log10(span)) - _TIDY_DIGITS)
    return float(_DECIMAL.quantize(Decimal(repr(signed)), step))

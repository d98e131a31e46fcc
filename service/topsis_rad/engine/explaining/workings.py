"""The intermediate tables of a score, such as the normalized (R) and weighted (T) matrices."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.kernel import attainment, row_weights, score_rows
from topsis_rad.engine.scale import Scale


@dataclass(frozen=True)
class Workings:
    """The steps from values to distances, each shaped like the values, NaN where it has no entry.

    `weights` are the row's own: the effective ones, unless it skips a criterion.
    `gap_shares` is each criterion's share of the row's squared distance to the ideal.
    """

    capped: Floats
    normalized: Floats
    weights: Floats
    weighted: Floats
    gap_shares: Floats


def work_out(scale: Scale, values: Floats) -> Workings:
    """Compute the intermediate tables for some rows, to explain their scores."""
    model = scale.model
    capped = np.where(np.isnan(values) & model.considered, model.if_missing, values)
    if model.method.vetoes:
        limited = np.minimum(capped * model.signs, model.desired * model.signs)
        capped = np.where(model.is_target, capped, limited * model.signs) + 0.0
    attained = attainment(scale, values) + 0.0
    if model.method.vetoes:
        attained[capped * model.signs < model.veto * model.signs] = np.nan
        attained[capped > model.upper_veto] = np.nan
    if not model.method.fixed_scale:
        # An incomplete alternative had no part in the scale, and may lie far outside it.
        attained[np.isnan(attained).any(axis=1)] = np.nan
    normalized = attained
    if not _subtracts_worst(scale):
        normalized = np.where(np.isnan(attained), np.nan, _divided(scale, values))
    weights, is_skipped = row_weights(scale, values), np.isnan(values) & model.is_optional
    gaps = np.where(is_skipped, 0.0, scale.normalized_span - attained) * weights
    if model.group_minimums:
        gaps[score_rows(scale, values).below_worst] = np.nan
    return Workings(
        capped=capped,
        normalized=np.where(model.considered, normalized, np.nan),
        weights=weights,
        weighted=np.where(model.considered, normalized * weights + 0.0, np.nan),
        gap_shares=np.where(is_skipped, np.nan, _shares_of_squares(gaps)),
    )


def reference_points(scale: Scale) -> tuple[Floats, Floats]:
    """The ideal and the anti-ideal, in the terms of `Workings.weighted`."""
    best, worst = scale.normalized_span, np.zeros_like(scale.normalized_span)
    if not _subtracts_worst(scale):
        best, worst = _divided(scale, scale.best), _divided(scale, scale.worst)
    return best * scale.model.weights + 0.0, worst * scale.model.weights + 0.0


def _subtracts_worst(scale: Scale) -> bool:
    """Whether normalizing measures from the worst value.

    The other normalizations only divide, as in the textbooks, so a cost's ideal is its least value.
    """
    return scale.model.normalization in (None, "minmax")


def _divided(scale: Scale, values: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return values / np.where(scale.divisor > 0, scale.divisor, 1.0)


def _shares_of_squares(gaps: Floats) -> Floats:
    """Each entry's share of its row's sum of squares. A row of zeros stays zero."""
    largest = np.abs(gaps).max(axis=1, keepdims=True)
    squares = np.square(gaps / np.where(largest == 0, 1.0, largest))
    shares: Floats = squares / np.maximum(squares.sum(axis=1, keepdims=True), 1.0)
    return shares

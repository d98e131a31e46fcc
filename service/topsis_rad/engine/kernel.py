"""The one place where values become distances and scores."""

import math
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.groups.skipping import SkippedWeights
from topsis_rad.engine.groups.tree import WeightTree
from topsis_rad.engine.normalizing import Normalizer
from topsis_rad.engine.scale import Scale, row_blocks

# Every score is a whole multiple of 1 / SCORE_STEPS.
SCORE_STEPS = 10**12


@dataclass(frozen=True)
class RowScores:
    """Each row's distances and score, and whether it is worse than the scale allows.

    It is `below_worst` if a value is worse than the scale's worst, or a group is below its minimum.
    The distances and score are then meaningless. They are NaN if the row is incomplete.
    """

    to_ideal: Floats
    to_anti_ideal: Floats
    score: Floats
    below_worst: Flags


def score_rows(scale: Scale, values: Floats) -> RowScores:
    """Score each row by itself: no row's floats depend on the other rows or on memory layout."""
    model = scale.model
    whole = _Distances(scale, model.tree)
    normalizer = Normalizer(scale, whole.columns)
    minimums = [
        (_Distances(scale, model.group_trees[group]), minimum)
        for group, minimum in model.group_minimums.items()
        if group in model.group_trees
    ]
    distances = np.empty((2, len(values)))
    below_worst = np.empty(len(values), np.bool_)
    with np.errstate(over="ignore", invalid="ignore"):
        for rows in row_blocks(values):
            table, below_worst[rows] = normalizer.normalize(values[rows])
            for part, minimum in minimums:
                own_rows = table[list(map(whole.columns.index, part.columns))]
                below_worst[rows] |= closeness(*part.measure(own_rows)) < minimum
            distances[:, rows] = whole.measure(table)
    to_ideal, to_anti_ideal = np.ldexp(distances, whole.exponent)
    return RowScores(to_ideal, to_anti_ideal, closeness(*distances), below_worst)


def score_groups(scale: Scale, values: Floats) -> Floats:
    """Each row's score over each group's members alone, with a column for each group.

    It is NaN where a member is missing or worse than its worst, or none with weight is left.
    """
    model = scale.model
    scores = np.full((len(values), len(model.tree.groups)), np.nan)
    with np.errstate(over="ignore", invalid="ignore"):
        for group, tree in model.group_trees.items():
            part = _Distances(scale, tree)
            normalizer = Normalizer(scale, part.columns)
            for rows in row_blocks(values):
                table, below_worst = normalizer.normalize(values[rows])
                own = np.where(below_worst, np.nan, closeness(*part.measure(table)))
                scores[rows, group - len(model.keys)] = own
    if model.group_trees and not model.method.fixed_scale:
        # An incomplete alternative had no part in the scale, and may lie far outside it.
        scores[(np.isnan(values) & model.considered).any(axis=1)] = np.nan
    return scores


def attainment(scale: Scale, values: Floats) -> Floats:
    """Each value's normalized distance from the worst: 0 to `scale.normalized_span`.

    Imputed and capped as the score sees it, shaped like `values`, NaN where a value is missing or
    skipped, and negative where it breaks a veto. A criterion that the method ignores is 0.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        table, _ = Normalizer(scale, range(values.shape[1])).normalize(values)
    table[~scale.model.considered] = 0.0
    return table.T


def row_weights(scale: Scale, values: Floats) -> Floats:
    """The effective weights that each row is scored with, shaped like `values`.

    What a row skips has 0. All are NaN if it skips everything that has weight.
    """
    model = scale.model
    if not model.is_optional.any():
        return np.broadcast_to(model.weights, values.shape)
    columns, weights = model.tree.columns, np.empty_like(values)
    skipped_weights = SkippedWeights(model.tree, columns, model.is_optional)
    total = np.zeros(len(values))
    for column, own in zip(columns, skipped_weights.weigh(values.T[columns]), strict=True):
        weights[:, column] = own
        total += own
    return weights / skipped_weights.divisor(total)[:, None]


def closeness(to_ideal: Floats, to_anti_ideal: Floats) -> Floats:
    """The score d- / (d+ + d-) to 12 decimals, or 0.5 where the ideal is the anti-ideal."""
    # Every step of this form is monotone, so rounding never lets a better value score lower.
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        score = 1 / (1 + to_ideal / to_anti_ideal)
    score[(to_ideal == 0) & (to_anti_ideal == 0)] = 0.5
    rounded: Floats = np.rint(score * SCORE_STEPS) / SCORE_STEPS
    return rounded


def score_change(before: float | None, after: float | None) -> float | None:
    """The difference of two scores, rounded to 12 decimals as they are. None if either is."""
    return None if before is None or after is None else round(after - before, 12)


class _Distances:
    """Measures distances over the criteria that count under a tree's root.

    Those are `columns`, in the order of their keys. The distances are divided by 2**exponent.
    """

    def __init__(self, scale: Scale, tree: WeightTree) -> None:
        model, considered = scale.model, scale.model.considered.tolist()
        self.columns = [column for column in tree.columns if considered[column]]
        chosen = np.array(self.columns)
        normalized_span, weights = scale.normalized_span[chosen, None], tree.effective[chosen, None]
        self._is_optional = model.is_optional[chosen].tolist()
        if any(self._is_optional):
            self._skipped_weights = SkippedWeights(tree, self.columns, model.is_optional)
            self.exponent = 0
            return
        # A power of two changes no digit, and keeps the squares of tiny weights from vanishing.
        self.exponent = max(math.frexp((weights * normalized_span).max())[1], -1000)
        self._weights = np.ldexp(weights, -self.exponent)
        self._ideal = self._weights * normalized_span

    def measure(self, table: Floats) -> Floats:
        """The distances to the ideal and the anti-ideal, in two rows. The table is overwritten."""
        if any(self._is_optional):
            return self._measure_with_skips(table)
        squares = np.zeros((2, table.shape[1]))
        table *= self._weights
        _add_squares(table - self._ideal, squares[0])
        _add_squares(table, squares[1])
        return np.sqrt(squares, out=squares)

    def _measure_with_skips(self, table: Floats) -> Floats:
        """The same steps with each one's own weights, which on a fixed scale are its ideal."""
        sums = np.zeros((4, table.shape[1]))
        to_ideal, to_anti_ideal, total, gaps = sums
        own_weights = self._skipped_weights.weigh(table)
        for weights, row, is_optional in zip(own_weights, table, self._is_optional, strict=True):
            row *= weights
            if is_optional:
                np.fmin(row, weights, out=row)  # where it is skipped, 0 takes the place of NaN
            to_ideal += np.square(np.subtract(row, weights, out=gaps), out=gaps)
            to_anti_ideal += np.square(row, out=row)
            total += weights
        distances: Floats = np.sqrt(sums[:2]) / self._skipped_weights.divisor(total)
        return distances


def _add_squares(table: Floats, total: Floats) -> None:
    """Add the squares of the table's rows to `total`, one by one. The table is overwritten."""
    # Not sum(): its order of addition, and so its last bits, depend on the table's shape.
    np.square(table, out=table)
    for row in table:
        total += row

"""The one place where values become distances and scores."""

import math
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.scale import Scale, row_blocks, scoring_order

# Every score is a whole multiple of 1 / SCORE_STEPS.
SCORE_STEPS = 10**12


@dataclass(frozen=True)
class RowScores:
    """Each row's distances and score, and whether a value of it is worse than the scale's worst.

    The distances and score are NaN if a value is missing, and meaningless if `below_worst`.
    """

    to_ideal: Floats
    to_anti_ideal: Floats
    score: Floats
    below_worst: Flags


def score_rows(scale: Scale, values: Floats) -> RowScores:
    """Score each row by itself: no row's floats depend on the other rows or on memory layout."""
    normalizer, weights, ideal, exponent = _scoring_terms(scale)
    squares = np.zeros((2, len(values)))
    below_worst = np.empty(len(values), np.bool_)
    with np.errstate(over="ignore", invalid="ignore"):
        for rows in row_blocks(values):
            table = normalizer.margins(values[rows])
            np.less(np.fmin.reduce(table, axis=0), 0, out=below_worst[rows])
            normalizer.normalize(table)
            table *= weights
            _add_squares(table - ideal, squares[0, rows])
            _add_squares(table, squares[1, rows])
        to_ideal, to_anti_ideal = np.sqrt(squares)
    return RowScores(
        to_ideal=np.ldexp(to_ideal, exponent),
        to_anti_ideal=np.ldexp(to_anti_ideal, exponent),
        score=closeness(to_ideal, to_anti_ideal),
        below_worst=below_worst,
    )


def attainment(scale: Scale, values: Floats) -> Floats:
    """Each value's normalized distance from the worst: 0 to `scale.normalized_span`.

    Imputed and capped as the score sees it, shaped like `values`, NaN where a value is missing and
    negative where it breaks a veto. A criterion that the method ignores is 0.
    """
    normalizer = _Normalizer(scale, np.arange(values.shape[1]))
    with np.errstate(over="ignore", invalid="ignore"):
        table = normalizer.margins(values)
        normalizer.normalize(table)
    table[~scale.model.considered] = 0.0
    return table.T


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


class _Normalizer:
    """Normalizes some columns of a decision matrix, as a table with a row per criterion."""

    def __init__(self, scale: Scale, columns: np.ndarray) -> None:
        self._columns = columns
        self._worst = scale.worst[columns, None]
        self._signs = scale.model.signs[columns, None]
        self._divisor = np.where(scale.divisor > 0, scale.divisor, 1.0)[columns, None]
        self._normalized_span = scale.normalized_span[columns, None]
        self._if_missing = scale.model.if_missing[columns]
        self._imputable = np.flatnonzero(~np.isnan(self._if_missing))
        self._gates = np.flatnonzero(scale.gates[columns])

    def margins(self, values: Floats) -> Floats:
        """By how much each value beats the worst, in its own unit. The sign is exact."""
        table: Floats = values.T[self._columns]
        for row in self._imputable:
            table[row, np.isnan(table[row])] = self._if_missing[row]
        table -= self._worst
        table *= self._signs
        return table

    def normalize(self, margins: Floats) -> None:
        """Divide the margins by their divisors and cap them, in place. Passing a gate gives 1."""
        for row in self._gates:
            margins[row, margins[row] >= 0] = 1.0
        margins /= self._divisor
        np.minimum(margins, self._normalized_span, out=margins)


def _scoring_terms(scale: Scale) -> tuple[_Normalizer, Floats, Floats, int]:
    """Return the normalizer, the weights, the ideal and an exponent, for the criteria that count.

    All are in scoring order. The weights and the ideal are divided by 2**exponent.
    """
    columns = np.array(scoring_order(scale.model))
    normalized_span = scale.normalized_span[columns, None]
    weights = scale.model.weights[columns, None]
    # A power of two changes no digit, and keeps the squares of tiny weights from vanishing.
    exponent = max(math.frexp((weights * normalized_span).max())[1], -1000)
    weights = np.ldexp(weights, -exponent)
    return _Normalizer(scale, columns), weights, weights * normalized_span, exponent


def _add_squares(table: Floats, total: Floats) -> None:
    """Add the squares of the table's rows to `total`, one by one. The table is overwritten."""
    # Not sum(): its order of addition, and so its last bits, depend on the table's shape.
    np.square(table, out=table)
    for row in table:
        total += row

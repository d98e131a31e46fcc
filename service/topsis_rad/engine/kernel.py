"""The one place where values become distances and scores."""

import math
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.scale import Scale, row_blocks, scoring_order

SCORE_STEPS = 10**12


@dataclass(frozen=True)
class Measures:
    """One entry per row. Figures are NaN where a value is missing, and void below the worst."""

    to_ideal: Floats
    to_anti_ideal: Floats
    score: Floats
    below_worst: Flags


def measure(scale: Scale, values: Floats) -> Measures:
    """Score each row by itself: no row's floats depend on the other rows or on memory layout."""
    axes, weights, ideal, exponent = _prepare(scale)
    squares = np.zeros((2, len(values)))
    below_worst = np.empty(len(values), np.bool_)
    with np.errstate(over="ignore", invalid="ignore"):
        for rows in row_blocks(values):
            table = axes.margins(values[rows])
            np.less(np.fmin.reduce(table, axis=0), 0, out=below_worst[rows])
            axes.normalize(table)
            table *= weights
            _add_squares(table - ideal, squares[0, rows])
            _add_squares(table, squares[1, rows])
        to_ideal, to_anti_ideal = np.sqrt(squares)
    return Measures(
        to_ideal=np.ldexp(to_ideal, exponent),
        to_anti_ideal=np.ldexp(to_anti_ideal, exponent),
        score=closeness(to_ideal, to_anti_ideal),
        below_worst=below_worst,
    )


def attainment(scale: Scale, values: Floats) -> Floats:
    """How far each value has come from the worst, in divisors: 0 to `scale.reach`.

    Imputed and capped as the score sees it, shaped like `values`, NaN where a value is missing
    and negative where it breaks a veto. A criterion that the method ignores is 0.
    """
    axes = _Axes(scale, np.arange(values.shape[1]))
    with np.errstate(over="ignore", invalid="ignore"):
        table = axes.margins(values)
        axes.normalize(table)
    table[~scale.model.considered] = 0.0
    return table.T


def closeness(to_ideal: Floats, to_anti_ideal: Floats) -> Floats:
    """d- / (d+ + d-) to 12 decimals, or 0.5 where the ideal is the anti-ideal."""
    # Every step of this form is monotone, so rounding never lets a better value score lower.
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        score = 1 / (1 + to_ideal / to_anti_ideal)
    score[(to_ideal == 0) & (to_anti_ideal == 0)] = 0.5
    rounded: Floats = np.rint(score * SCORE_STEPS) / SCORE_STEPS
    return rounded


def score_change(before: float | None, after: float | None) -> float | None:
    """To 12 decimals, like the scores themselves."""
    return None if before is None or after is None else round(after - before, 12)


class _Axes:
    """Some of a scale's criteria, laid out for tables that have a row per criterion."""

    def __init__(self, scale: Scale, columns: np.ndarray) -> None:
        self._columns = columns
        self._worst = scale.worst[columns, None]
        self._signs = scale.model.signs[columns, None]
        self._divisor = np.where(scale.divisor > 0, scale.divisor, 1.0)[columns, None]
        self._reach = scale.reach[columns, None]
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
        for row in self._gates:
            margins[row, margins[row] >= 0] = 1.0
        margins /= self._divisor
        np.minimum(margins, self._reach, out=margins)


def _prepare(scale: Scale) -> tuple[_Axes, Floats, Floats, int]:
    """The axes in scoring order; the weights and the ideal over a power of two; its exponent."""
    columns = np.array(scoring_order(scale.model))
    reach = scale.reach[columns, None]
    weights = scale.model.weights[columns, None]
    # A power of two changes no digit, and keeps the squares of tiny weights from vanishing.
    exponent = max(math.frexp((weights * reach).max())[1], -1000)
    weights = np.ldexp(weights, -exponent)
    return _Axes(scale, columns), weights, weights * reach, exponent


def _add_squares(table: Floats, total: Floats) -> None:
    # Not sum(): its order of addition, and so its last bits, depend on the table's shape.
    np.square(table, out=table)
    for row in table:
        total += row

"""Distances split into one criterion's part and the rest, for moving one weight or level."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Self

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.kernel import SCORE_STEPS, attainment
from topsis_rad.engine.scale import Scale, row_blocks, scoring_order

# Scores that differ by less than this mostly round to the same twelve decimals.
TIE_TOLERANCE = 0.5 / SCORE_STEPS
# In place of the score of an alternative that is not ranked.
UNRANKED_SCORE = -1.0


@dataclass(frozen=True)
class Tradeoff:
    """Squared distances to the ideal and the anti-ideal, in two rows, by alternative.

    `own` is on the one criterion and `others` on the rest, each in units of the length of its own
    ideal. The criterion's *influence*, from 0 to 1, is its share of the two lengths, once weighted.
    It rises with the weight, and is well spread even where weights or columns differ vastly in
    size. In a group, `own` and `others` are the squares at a share of 1 and of 0.
    """

    own: Floats
    others: Floats
    own_length: float
    others_length: float

    def influence_at(self, weight: float) -> float:
        return _share(weight * self.own_length, (1 - weight) * self.others_length)

    def weight_at(self, influence: float) -> float:
        return _share(influence * self.others_length, (1 - influence) * self.own_length)

    def take(self, rows: Indices) -> Self:
        return replace(self, own=self.own.take(rows, axis=1), others=self.others.take(rows, axis=1))

    def scores(self, influence: Floats | float) -> Floats:
        """Each alternative's unrounded score when the criterion has this influence."""
        return unrounded_scores(self.own * influence**2 + self.others * (1 - influence) ** 2)


def unrounded_scores(squares: Floats) -> Floats:
    """The scores for two rows of squared distances, before the kernel's rounding."""
    to_ideal, to_anti_ideal = np.sqrt(squares)
    total = to_ideal + to_anti_ideal
    scores: Floats = np.divide(to_anti_ideal, total, out=np.full_like(total, 0.5), where=total > 0)
    return scores


def quadratic_roots(a: Floats, b: Floats, c: Floats) -> Floats:
    """Solve a x^2 + b x + c = 0, giving the roots in two rows. A missing root is not finite."""
    with np.errstate(all="ignore"):
        # This form subtracts no near equals, and serves where a is 0.
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        return np.array([q / a, c / q])


def least_passing_score(minimum: float) -> float:
    """The lowest score, of twelve decimals, that is not below a group's minimum."""
    steps = round(minimum * SCORE_STEPS)
    return (steps + (steps / SCORE_STEPS < minimum)) / SCORE_STEPS


def attained_shares(scale: Scale, values: Floats, rows: Indices) -> Floats:
    """The share of each criterion's span that these rows attain, with a row for each criterion."""
    shares = np.empty((values.shape[1], len(rows)))
    for block in row_blocks(shares.T):
        shares[:, block] = attainment(scale, values[rows[block]]).T
    shares /= np.where(scale.normalized_span > 0, scale.normalized_span, 1.0)[:, None]
    return shares


class Tradeoffs:
    """Builds the `Tradeoff` of any criterion, for some rows that are all ranked on a scale.

    The model must have no groups and nothing optional. `NestedTradeoffs` takes those.
    """

    def __init__(self, scale: Scale, values: Floats, rows: Indices) -> None:
        self._scale = scale
        self._columns = scoring_order(scale.model)
        self._normalized_span = np.where(scale.normalized_span > 0, scale.normalized_span, 1.0)
        self._shares = attained_shares(scale, values, rows)
        self._ideal = scale.model.weights * scale.normalized_span

    def of(self, column: int) -> Tradeoff:
        others = np.zeros((2, self._shares.shape[1]))
        unit = float(np.delete(self._ideal, column).max(initial=0)) or 1.0
        for other in self._columns:
            if other != column:
                others += self._weighted(other, unit)
        return self._tradeoff(column, others, unit)

    def each(self, wanted: set[int]) -> Iterator[tuple[int, Tradeoff]]:
        """Yield each of these criteria that counts, as its column and its tradeoff."""
        return (pair for pair in self._each() if pair[0] in wanted)

    def _each(self) -> Iterator[tuple[int, Tradeoff]]:
        heaviest = max(self._columns, key=self._ideal.__getitem__)
        yield heaviest, self.of(heaviest)  # beside it, the others' squares may vanish
        unit = float(self._ideal[heaviest]) or 1.0
        if columns := [column for column in self._columns if column != heaviest]:
            yield from self._each_among(columns, self._weighted(heaviest, unit), unit)

    def _each_among(
        self, columns: list[int], outside: Floats, unit: float
    ) -> Iterator[tuple[int, Tradeoff]]:
        """Yield the tradeoffs of `columns`, given the summed squares of the criteria `outside`.

        Taking a term back out of a total would cancel digits, so this sums by halves instead, which
        holds few sums at once.
        """
        if len(columns) == 1:
            yield columns[0], self._tradeoff(columns[0], outside, unit)
            return
        for half, other_half in permutations((columns[::2], columns[1::2])):
            others = sum((self._weighted(column, unit) for column in other_half), outside)
            yield from self._each_among(half, others, unit)

    def _own(self, column: int) -> Floats:
        shares = self._shares[column]
        return np.square([(self._scale.normalized_span[column] > 0) - shares, shares])

    def _weighted(self, column: int, unit: float) -> Floats:
        squares: Floats = self._own(column) * (self._ideal[column] / unit) ** 2
        return squares

    def _tradeoff(self, column: int, others: Floats, unit: float) -> Tradeoff:
        length = math.hypot(*(np.delete(self._ideal, column) / unit))
        weight = math.fsum(np.delete(self._scale.model.weights, column))
        if not length:
            return Tradeoff(self._own(column), others, float(self._normalized_span[column]), 1.0)
        return Tradeoff(
            own=self._own(column),
            others=others / length**2,
            own_length=float(self._normalized_span[column]),
            others_length=max(length * (unit / weight), math.ulp(0.0)),
        )


def _share(part: float, rest: float) -> float:
    return part / (part + rest) if part else 0.0

"""What removing one alternative does to the order of the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.inversions import count_reversals
from topsis_rad.engine.analysis.ties import Winners, distinct_rows
from topsis_rad.engine.analysis.work import ranking_work
from topsis_rad.engine.kernel import SCORE_STEPS, attainment, closeness
from topsis_rad.engine.ranking import MAX_ROWS, Ranking, rank
from topsis_rad.engine.tie_breakers import tie_precedence

_BLOCK_CELLS = 65_536
# Drawing a classic scale anew, and ranking on it, costs about this many plain rankings.
_RANKINGS_A_RESCALE = 3
# Lower than any merit.
_REMOVED = -1


@dataclass(frozen=True)
class Removal:
    """What removing the alternative in `row` does to the others.

    `displaced` is the best-placed row to be passed, and `challenger` the best that passes it.
    """

    row: int
    reversals: int
    displaced: int | None
    challenger: int | None
    winners_before: Winners
    winners_after: Winners


@dataclass(frozen=True)
class RemovalEffects:
    """For each place in the ranking, what removing its alternative does.

    It `reorders` if an alternative whose rank was in the top is passed.
    """

    reorders: Flags
    changes_winner: Flags


class RemovalAnalysis:
    """Tries removing each alternative from a ranking whose scale follows the data.

    Arrays here are indexed by *place*, the position in that ranking's order, and not by row.

    Removing the only holder of an extreme moves the ideal, and the rest are ranked anew. Any other
    removal only shrinks divisors, which acts as a change of weights: a small one, that can bring
    only those near the top into it. Scoring just those keeps the work linear.

    A *merit* is a score and then the precedence in a tie, as one integer: the higher ranks first.
    """

    def __init__(self, ranking: Ranking, values: Floats, keys: Sequence[str], top: int) -> None:
        self._scale, self._values, self._keys, self._top = ranking.scale, values, keys, top
        self._rows = ranking.order[: ranking.counts.ranked]
        self._ranks = ranking.rank[self._rows]
        model = self._scale.model
        # No removal changes who wins a tie, so ranking anew need not work that out again.
        self._unbroken_model = replace(model, tie_breakers=())
        self._precedence = np.zeros(len(self._rows), np.int64)
        if model.tie_breakers:
            self._precedence = tie_precedence(model, values[self._rows])
        self._columns = np.flatnonzero(self._scale.normalized_span > 0)
        table = values[np.ix_(self._rows, self._columns)]
        self._holds_extreme = np.zeros(len(table), np.bool_)
        for extremes in (self._scale.best, self._scale.worst):
            holds = table == extremes[self._columns]
            self._holds_extreme |= holds[:, holds.sum(axis=0) == 1].any(axis=1)
        self._factors = self._weight_factors(table)

        spread = self._factors.max(axis=1) / self._factors.min(axis=1)
        scores = ranking.score[self._rows]
        # Without the winner, the runner-up's place is at stake whatever the top.
        last_top_score = scores[min(max(top, 2), len(scores)) - 1] - 1 / SCORE_STEPS
        thresholds = (
            last_top_score / (last_top_score + spread**2 * (1 - last_top_score)) - 2 / SCORE_STEPS
        )
        # A removal's depth is how many places, from the first, it could bring into the top.
        self._depths = np.where(spread > 1, np.searchsorted(-scores, -thresholds, side="right"), 0)
        self._first_places, self._distinct_index, self._copy_counts = distinct_rows(
            table[: self._depths.max()], self._precedence[: self._depths.max()]
        )
        self._distinct_counts = np.searchsorted(self._first_places, self._depths)

        normalized_span = self._scale.normalized_span[self._columns]
        ideal = model.weights[self._columns] * normalized_span
        shares = (
            attainment(self._scale, values[self._rows[self._first_places]])[:, self._columns]
            / normalized_span
        )
        self._squares = np.square(np.array([1 - shares, shares]) * (ideal / (ideal.max() or 1.0)))

    @property
    def least_work(self) -> int:
        """The part of `work` that no lower `top` can save."""
        return (
            _RANKINGS_A_RESCALE * ranking_work(*self._values.shape) * int(self._holds_extreme.sum())
        )

    @property
    def work(self) -> int:
        """The cost of `effects`, in values scored."""
        return self.least_work + ranking_work(int(self._distinct_counts.sum()), len(self._columns))

    @property
    def work_to_describe(self) -> int:
        """The most that `describe` costs for a removal that holds no extreme."""
        return ranking_work(int(self._depths.max()), len(self._columns))

    def effects(self) -> RemovalEffects:
        """Mark the removals that reorder the top, and those that change the winner."""
        found = np.zeros((2, len(self._rows)), np.bool_)
        for place in np.flatnonzero(self._holds_extreme).tolist():
            found[:, [place]] = self._effects_of(self._ranks, self._ranked_anew(place)[None])
        for places, distinct_count in self._blocks():
            ranks = self._ranks[self._first_places[:distinct_count]]
            merits = self._reweighted(places, distinct_count)
            near = np.flatnonzero(places < self._depths[places[0]])
            distinct_index = self._distinct_index[places[near]]
            is_alone = self._copy_counts[distinct_index] == 1
            merits[near[is_alone], distinct_index[is_alone]] = _REMOVED
            found[:, places] = self._effects_of(ranks, merits)
        return RemovalEffects(*found)

    def describe(self, place: int) -> Removal:
        """Give the details of a removal that `effects` marks."""
        if self._holds_extreme[place]:
            merits = self._ranked_anew(place)
        else:
            distinct_index = self._distinct_index[: self._depths[place]]
            merits = self._reweighted(np.array([place]), self._distinct_counts[place])[
                0, distinct_index
            ]
        rest = np.flatnonzero(np.arange(len(merits)) != place)
        rows, ranks, merits = self._rows[rest], self._ranks[rest], merits[rest]
        passed = np.flatnonzero(self._passed(ranks, merits[None])[0])
        reversals, displaced, challenger = 0, None, None
        if len(passed):
            below = np.flatnonzero(ranks > ranks[passed[0]])
            displaced, challenger = int(rows[passed[0]]), int(rows[below[np.argmax(merits[below])]])
            involved = merits >= merits[passed].min()
            reversals = _reversals_among(ranks, merits, involved)
            reversals -= _reversals_among(ranks, merits, involved & (ranks > self._top))
        before, after = rows[ranks == ranks[0]], rows[merits == merits.max()]
        return Removal(
            int(self._rows[place]),
            reversals,
            displaced,
            challenger,
            Winners.of(before),
            Winners.of(after),
        )

    def _weight_factors(self, table: Floats) -> Floats:
        """By how much each removal multiplies each weight, in effect."""
        normalization = self._scale.model.normalization
        if normalization not in ("vector", "sum"):
            return np.ones((len(table), 1))
        power = 2 if normalization == "vector" else 1
        shares: Floats = np.abs(table)
        shares /= self._scale.divisor[self._columns]
        shares **= power
        # Any other row has at most half of a column's total, so no digits cancel.
        shares[self._holds_extreme] = 0.0
        np.subtract(1, shares, out=shares)
        shares **= -1 / power
        return shares

    def _blocks(self) -> Iterator[tuple[Indices, int]]:
        """Yield blocks of removals, deepest first, with how many distinct rows each must score."""
        places = np.argsort(-self._depths)[: np.count_nonzero(self._depths)]
        while len(places):
            distinct_count = int(self._distinct_counts[places[0]])
            block, places = np.split(places, [_BLOCK_CELLS // distinct_count + 1])
            yield block, distinct_count

    def _reweighted(self, places: Indices, distinct_count: int) -> Indices:
        """The first distinct rows' merits under the weights that each removal gives in effect."""
        squares = np.einsum(
            "rc,dkc->drk", self._factors[places] ** 2, self._squares[:, :distinct_count]
        )
        precedence = self._precedence[self._first_places[:distinct_count]]
        return _merits(closeness(*np.sqrt(squares)), precedence)

    def _ranked_anew(self, place: int) -> Indices:
        """The merits by place after one removal."""
        values = self._values.copy()
        values[self._rows[place]] = np.nan  # an incomplete alternative has no influence
        ranking = rank(self._unbroken_model, values, self._keys)
        merits = _merits(ranking.score[self._rows], self._precedence)
        merits[place] = _REMOVED
        return merits

    def _effects_of(self, ranks: Indices, merits: Indices) -> Flags:
        """The two flags of `RemovalEffects` for each row of new merits."""
        remains = merits != _REMOVED
        was_winner = (ranks == ranks[np.argmax(remains, axis=1), None]) & remains
        is_winner = merits == merits.max(axis=1, keepdims=True)
        return np.array(
            [self._passed(ranks, merits).any(axis=1), (was_winner != is_winner).any(axis=1)]
        )

    def _passed(self, ranks: Indices, merits: Indices) -> Flags:
        """For those in the top, whether one who was strictly behind is now strictly ahead."""
        first_behind = np.searchsorted(ranks, ranks[ranks <= self._top], side="right")
        first_behind = first_behind[first_behind < len(ranks)]
        best_from = np.maximum.accumulate(merits[:, ::-1], axis=1)[:, ::-1]
        own = merits[:, : len(first_behind)]
        passed: Flags = (best_from[:, first_behind] > own) & (own != _REMOVED)
        return passed


def can_reverse(ranking: Ranking) -> bool:
    """Whether a removal could reorder others: the scale follows the data, and 3 or more rank.

    Those must also differ on some criterion.
    """
    scale = ranking.scale
    follows_data = not scale.model.method.fixed_scale
    return follows_data and ranking.counts.ranked > 2 and bool(scale.normalized_span.any())


def _merits(scores: Floats, precedence: Indices) -> Indices:
    merits: Indices = np.rint(scores * SCORE_STEPS).astype(np.int64)
    merits *= MAX_ROWS
    merits += MAX_ROWS - 1 - precedence
    return merits


def _reversals_among(ranks: Indices, merits: Indices, among: Flags) -> int:
    """Count the pairs of marked places whose new merits reverse their old ranks."""
    falling = -merits[among]
    return count_reversals(ranks[among], np.searchsorted(np.sort(falling), falling) + 1)

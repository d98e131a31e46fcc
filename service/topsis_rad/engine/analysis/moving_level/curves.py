"""Scores as one veto or desired level moves, and the exact levels at which the winners change."""

import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.sweep_events import NEGLIGIBLE_SHARE, WinnerInterval
from topsis_rad.engine.analysis.tradeoff import (
    TIE_TOLERANCE,
    UNRANKED_SCORE,
    quadratic_roots,
    unrounded_scores,
)
from topsis_rad.engine.kernel import closeness


@dataclass(frozen=True)
class LevelCurves:
    """Each row's score, overall or in a group, as a function of one veto or desired level.

    `values` are on that criterion, and `fixed_level` is the level at the other end of the ramp.
    All are signed so that more is better, and no score then rises with the moving level. A row's
    squared distances are its `factors` times those on the criterion, plus its `rest`. It is vetoed
    past its entry of `last_levels`.
    """

    values: Floats
    factors: Floats
    rest: Floats
    last_levels: Floats
    fixed_level: float
    moves_veto: bool

    def take(self, rows: Indices) -> Self:
        return replace(
            self,
            values=self.values[rows],
            factors=self.factors[rows],
            rest=self.rest.take(rows, axis=1),
            last_levels=self.last_levels[rows],
        )

    def scores(self, level: Floats | float) -> Floats:
        """The unrounded scores at a level, with `UNRANKED_SCORE` for the rows that it vetoes."""
        scores = unrounded_scores(self._squares(level))
        scores[self.last_levels < level] = UNRANKED_SCORE
        return scores

    def last_levels_scoring(self, minimum: float, low: float, high: float) -> Floats:
        """The last level in a range at which each row scores `minimum`. Infinite if it always does.

        The attainment that it takes is the root of a quadratic.
        """
        factors, (near, far) = self.factors, self.rest
        lack = minimum**2 * near - (1 - minimum) ** 2 * far
        spread = factors * (factors * (minimum * (1 - minimum)) ** 2 + (1 - 2 * minimum) * lack)
        own, gaps = factors * minimum**2, self.values - self.fixed_level
        with np.errstate(all="ignore"):
            needed = ((lack + own) / (own + np.sqrt(np.maximum(spread, 0.0)))).clip(0, 1)
            levels = self.fixed_level + gaps / (1 - needed if self.moves_veto else needed)
        levels = np.fmin(np.fmax(levels, low), high)
        # Between levels that are large and close, one float is a visible step in the score.
        levels = np.where(self._misses(minimum, levels), np.nextafter(levels, low), levels)
        strictest = np.minimum(self.values, high) if self.moves_veto else high
        return np.where(self._misses(minimum, strictest) & (factors > 0), levels, np.inf)

    def _misses(self, minimum: float, level: Floats | float) -> Flags:
        return closeness(*np.sqrt(self._squares(level))) < minimum

    def _squares(self, level: Floats | float) -> Floats:
        veto, desired = (level, self.fixed_level) if self.moves_veto else (self.fixed_level, level)
        margins, span = self.values.clip(veto, desired) - veto, np.subtract(desired, veto)
        shares = np.divide(margins, span, out=np.ones_like(margins), where=span > 0)
        squares: Floats = np.square([1 - shares, shares]) * self.factors + self.rest
        return squares


@dataclass(frozen=True)
class LevelInterval(WinnerInterval):
    """An interval whose winners are known to hold from the level `first` to the level `last`."""

    first: float
    last: float


@dataclass(frozen=True)
class _LeaderAndRivals:
    """A leader against rivals, who start behind it or share its rank."""

    leader: LevelCurves
    rivals: LevelCurves
    is_tied: Flags
    loses_ties: Flags

    def reordered(self, level: Floats | float) -> Indices:
        """The rivals whose order with the leader is no longer what it was."""
        leader = self.leader.take(np.zeros(np.size(level), np.int64))
        lead = leader.scores(level) - self.rivals.scores(level)
        # A tie takes more to break than to form, so rounding cannot make it flicker.
        breaks, forms = 1.25 * TIE_TOLERANCE, 0.75 * TIE_TOLERANCE
        catches_up = lead < np.where(self.loses_ties, -breaks, forms)
        return np.flatnonzero(np.where(self.is_tied, np.abs(lead) > breaks, catches_up))

    def take(self, rows: Indices) -> Self:
        return replace(
            self,
            rivals=self.rivals.take(rows),
            is_tied=self.is_tied[rows],
            loses_ties=self.loses_ties[rows],
        )


def winners_by_level(
    curves: LevelCurves, precedence: Indices, low: float, high: float
) -> Iterator[LevelInterval]:
    """Yield each interval of unchanging winners from `low` up to `high`, both included.

    Among equal scores, the lowest `precedence` wins.
    """
    level = since = low
    while True:
        scores = curves.scores(level)
        is_winner = scores >= scores.max(initial=0) - TIE_TOLERANCE
        best = precedence[is_winner].min(initial=np.iinfo(np.int64).max)
        is_winner &= precedence == best
        winners = np.flatnonzero(is_winner)
        if level == high or not len(winners):
            yield LevelInterval(since, winners, level, high)
            return
        leader = curves.take(winners[np.argmax(scores[winners], keepdims=True)])
        end = min(high, float(curves.last_levels[winners].min()))
        rivals = np.flatnonzero(scores >= leader.scores(end)[0] - TIE_TOLERANCE)
        pairs = _LeaderAndRivals(
            leader, curves.take(rivals), is_winner[rivals], precedence[rivals] > best
        )
        unchanged = _last_unchanged_level(pairs, level, end)
        yield LevelInterval(since, winners, level, unchanged)
        if unchanged == high:
            return
        tolerance = abs(unchanged - curves.fixed_level) * NEGLIGIBLE_SHARE
        marks = np.append(pairs.rivals.values, pairs.rivals.last_levels)
        since = _snap_to_value(marks, unchanged, tolerance, level, end)
        level = just_past(unchanged, curves.fixed_level, high)


def just_past(level: float, fixed_level: float, high: float) -> float:
    """The level, `high` at most, at which the changes that count as one with `level` are over."""
    tolerance = abs(level - fixed_level) * NEGLIGIBLE_SHARE
    return min(max(level + tolerance, math.nextafter(level, math.inf)), high)


def _last_unchanged_level(pairs: _LeaderAndRivals, low: float, high: float) -> float:
    """The highest level up to which every rival keeps its order with the leader."""
    changed = math.inf
    for breakpoints in _breakpoints(pairs.leader, pairs.rivals):
        levels = np.where((breakpoints > low) & (breakpoints < high), breakpoints, high)
        changed = min(changed, float(levels[pairs.reordered(levels)].min(initial=math.inf)))
    if len(pairs.reordered(high)):
        changed = min(changed, high)
    if changed == math.inf:
        return high
    # No order changes twice before the first breakpoint that shows a change, so we can bisect.
    unchanged, pairs = low, pairs.take(pairs.reordered(changed))
    while (middle := middle_float(unchanged, changed)) != unchanged:
        if len(reordered := pairs.reordered(middle)):
            changed, pairs = middle, pairs.take(reordered)
        else:
            unchanged = middle
    return unchanged


def _breakpoints(leader: LevelCurves, rivals: LevelCurves) -> Iterator[Floats]:
    """Yield up to five levels per rival that divide the range into stretches.

    Within a stretch, the rival's order with the leader changes at most once. The first levels are
    where either is capped or vetoed. Elsewhere both lie at some x and r * x of the way from the
    fixed level to the moving one. Their scores are then equal at the roots of a cubic in x, and the
    last two levels are that cubic's stationary points.
    """
    yield rivals.values
    if (np.isfinite(rivals.last_levels) & (rivals.last_levels != rivals.values)).any():
        yield rivals.last_levels
    yield np.broadcast_to(leader.values, rivals.values.shape)
    outward = -1.0 if leader.moves_veto else 1.0
    gaps = [
        np.maximum((curves.values - curves.fixed_level) * outward, 0.0)
        for curves in (leader, rivals)
    ]
    widest, own_a, own_b = np.maximum(gaps[0], gaps[1]), leader.factors, rivals.factors
    (near_a, far_a), (near_b, far_b) = (each.rest[:: -int(outward)] for each in (leader, rivals))
    with np.errstate(all="ignore"):
        a, b = gaps[0] / widest, gaps[1] / widest
        # The factors differ where the two skip different criteria.
        k_a, k_b = (own / np.maximum(own_a, own_b) for own in (own_a, own_b))
        roots = quadratic_roots(
            -3 * own_a * k_b * a * b * (a - b),
            k_a * a**2 * (own_b + far_b - near_b) - k_b * b**2 * (own_a + far_a - near_a),
            k_a * near_b * a - k_b * near_a * b,
        )
        levels = leader.fixed_level + outward * widest / roots
    yield from levels


def middle_float(low: float, high: float) -> float:
    """The float halfway between two by count, so 64 halvings reach neighbours at any size."""
    ends = [struct.unpack("<q", struct.pack("<d", abs(end)))[0] for end in (low, high)]
    middle = ((ends[0] if low > 0 else -ends[0]) + (ends[1] if high > 0 else -ends[1])) // 2
    return math.copysign(struct.unpack("<d", struct.pack("<q", abs(middle)))[0], middle)


def _snap_to_value(values: Floats, level: float, within: float, low: float, high: float) -> float:
    """Return the nearest alternative's value if it is `within` of the level, or else the level.

    A change that a veto or a cap makes lies exactly at that alternative's value.
    """
    nearest = float(values[np.argmin(np.abs(values - level))])
    return nearest if abs(nearest - level) <= within and low <= nearest <= high else level

"""Scores as one veto or desired level moves, and the exact levels at which the winners change."""

import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.crossings import NEGLIGIBLE_SHARE, WinnerInterval, quadratic_roots
from topsis_rad.engine.analysis.tradeoff import TIE_TOLERANCE, UNRANKED_SCORE, unrounded_scores


@dataclass(frozen=True)
class LevelCurves:
    """Each row's score as a function of one criterion's veto or desired level.

    `values` are on that criterion, and `fixed_level` is its level that stays. Both are signed so
    that more is better, and no score then rises with the moving level. `others` and `influence` are
    as in `Tradeoff`.
    """

    values: Floats
    others: Floats
    influence: float
    fixed_level: float
    moves_veto: bool

    def take(self, rows: Indices) -> Self:
        return replace(self, values=self.values[rows], others=self.others.take(rows, axis=1))

    def scores(self, level: Floats | float) -> Floats:
        """The unrounded scores at a level, with `UNRANKED_SCORE` for the rows that it vetoes."""
        veto, desired = (level, self.fixed_level) if self.moves_veto else (self.fixed_level, level)
        margins, span = self.values.clip(veto, desired) - veto, np.subtract(desired, veto)
        shares = np.divide(margins, span, out=np.ones_like(margins), where=span > 0)
        own = np.square([1 - shares, shares])
        scores = unrounded_scores(own * self.influence**2 + self.others * (1 - self.influence) ** 2)
        scores[self.values < veto] = UNRANKED_SCORE
        return scores


@dataclass(frozen=True)
class _LeaderAndRivals:
    """A leader against rivals, who start behind it or tied with it."""

    leader: LevelCurves
    rivals: LevelCurves
    is_tied: Flags

    def reordered(self, level: Floats | float) -> Indices:
        """The rivals whose order with the leader is no longer what it was."""
        leader = self.leader.take(np.zeros(np.size(level), np.int64))
        lead = leader.scores(level) - self.rivals.scores(level)
        # A tie takes more to break than to form, so rounding cannot make it flicker.
        return np.flatnonzero(
            np.where(self.is_tied, np.abs(lead) > 1.25 * TIE_TOLERANCE, lead < 0.75 * TIE_TOLERANCE)
        )

    def take(self, rows: Indices) -> Self:
        return replace(self, rivals=self.rivals.take(rows), is_tied=self.is_tied[rows])


def winners_by_level(curves: LevelCurves, low: float, high: float) -> Iterator[WinnerInterval]:
    """Yield each interval of unchanging winners from `low` up to `high`, both included."""
    level = since = low
    while True:
        scores = curves.scores(level)
        is_winner = scores >= scores.max(initial=0) - TIE_TOLERANCE
        yield WinnerInterval(since, np.flatnonzero(is_winner))
        if level == high or not is_winner.any():
            return
        leader = curves.take(np.argmax(scores, keepdims=True))
        end = min(high, float(curves.values[is_winner].min())) if curves.moves_veto else high
        rivals = np.flatnonzero(scores >= leader.scores(end)[0] - TIE_TOLERANCE)
        unchanged = _last_unchanged_level(
            _LeaderAndRivals(leader, curves.take(rivals), is_winner[rivals]), level, end
        )
        if unchanged == high:
            return
        tolerance = abs(unchanged - curves.fixed_level) * NEGLIGIBLE_SHARE
        since = _snap_to_value(curves.values[rivals], unchanged, tolerance, level, end)
        level = min(max(unchanged + tolerance, math.nextafter(unchanged, math.inf)), high)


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
    while (middle := _middle_float(unchanged, changed)) != unchanged:
        if len(reordered := pairs.reordered(middle)):
            changed, pairs = middle, pairs.take(reordered)
        else:
            unchanged = middle
    return unchanged


def _breakpoints(leader: LevelCurves, rivals: LevelCurves) -> Iterator[Floats]:
    """Yield four levels per rival that divide the range into stretches.

    Within a stretch, the rival's order with the leader changes at most once. Two of the levels are
    where either is capped or vetoed. Elsewhere both lie at some x and r * x of the way from the
    fixed level to the moving one. Their scores are then equal at the roots of a cubic in x, and the
    other two levels are that cubic's stationary points.
    """
    yield rivals.values
    yield np.broadcast_to(leader.values, rivals.values.shape)
    outward = -1.0 if leader.moves_veto else 1.0
    gaps = [
        np.maximum((curves.values - curves.fixed_level) * outward, 0.0)
        for curves in (leader, rivals)
    ]
    widest, own = np.maximum(gaps[0], gaps[1]), leader.influence**2
    (near_a, far_a), (near_b, far_b) = (
        curves.others[:: -int(outward)] * (1 - curves.influence) ** 2 for curves in (leader, rivals)
    )
    with np.errstate(all="ignore"):
        a, b = gaps[0] / widest, gaps[1] / widest
        roots = quadratic_roots(
            -3 * own * a * b * (a - b),
            a**2 * (own + far_b - near_b) - b**2 * (own + far_a - near_a),
            near_b * a - near_a * b,
        )
        levels = leader.fixed_level + outward * widest / roots
    yield from levels


def _middle_float(low: float, high: float) -> float:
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

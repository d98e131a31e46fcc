"""The exact weights at which two alternatives swap places.

The search runs over a criterion's influence, which `tradeoff.py` defines, in place of its weight.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.tradeoff import TIE_TOLERANCE, Tradeoff

# Influences closer than this are one point, as far as the roots' precision can tell.
SAME_INFLUENCE = 1e-10
# Changes closer than this share of a range count as one, so the brief tie at a crossing is skipped.
NEGLIGIBLE_SHARE = 1e-8


@dataclass(frozen=True)
class WinnerInterval:
    """The rows that share the first rank from `start` until the next interval starts."""

    start: float
    winners: Indices


@dataclass(frozen=True)
class Overtaking:
    """Past `influence`, the row `challenger` is ahead of the row `displaced`."""

    influence: float
    challenger: int
    displaced: int


class OrderedPairs:
    """Pairs of rows whose order may change as one criterion's influence moves.

    In each pair, `ahead` starts with a higher score than `behind`, or the same if it is `tied`.
    """

    def __init__(self, tradeoff: Tradeoff, ahead: Indices, behind: Indices, tied: Flags) -> None:
        crossings = _crossings(tradeoff.take(ahead), tradeoff.take(behind))
        can_swap = np.flatnonzero(tied | (crossings[1] > 0))
        self._tradeoff = tradeoff
        self._ahead, self._behind, self._tied = ahead[can_swap], behind[can_swap], tied[can_swap]
        self._crossings = crossings[:, can_swap]

    def first_overtaking(self, start: float, end: float, *, ties: bool = True) -> Overtaking | None:
        """Find the first change of order as the influence goes from `start` to `end`, if any.

        With `ties`, a tie that breaks either way counts, and does so from the start.
        """
        crossings = self._crossings.clip(min(start, end), max(start, end))
        pairs = np.flatnonzero(self._tied | ((crossings != start) & (crossings != end)).any(axis=0))
        if start == end or not len(pairs):
            return None
        ahead, behind, tied = self._ahead[pairs], self._behind[pairs], self._tied[pairs] & ties
        near, far = crossings[:, pairs] if start < end else crossings[::-1, pairs]
        first, second = self._tradeoff.take(ahead), self._tradeoff.take(behind)

        # The order is fixed between crossings. Probing each stretch skips a crossing that rounding
        # hides: one where the scores only touch, or one made by noise between equals.
        influences, leads = np.full(len(pairs), np.nan), np.zeros(len(pairs))
        for opening, closing in ((far, end), (near, far), (start, near)):
            middle = (opening + closing) / 2
            lead = first.scores(middle) - second.scores(middle)
            is_reordered = (opening != closing) & (
                (lead < -TIE_TOLERANCE) | (tied & (lead > TIE_TOLERANCE))
            )
            influences = np.where(is_reordered, opening, influences)
            leads = np.where(is_reordered, lead, leads)
        influences[tied & ~np.isnan(influences)] = start
        if np.isnan(influences).all():
            return None
        challengers = np.where(leads > 0, ahead, behind)
        return self._earliest(influences, challengers, ahead + behind - challengers, start, end)

    def _earliest(
        self, influences: Floats, challengers: Indices, displaced: Indices, start: float, end: float
    ) -> Overtaking:
        """Pick the overtaking nearest `start`. Of several there, pick the best just past it."""
        influence = float(influences[np.nanargmin(np.abs(influences - start))])
        together = np.flatnonzero(np.abs(influences - influence) <= SAME_INFLUENCE)
        scores = self._tradeoff.take(challengers[together]).scores(
            influence + (end - influence) * 1e-4
        )
        best = together[np.argmax(scores >= scores.max() - TIE_TOLERANCE)]
        return Overtaking(influence, int(challengers[best]), int(displaced[best]))


def winners_by_weight(tradeoff: Tradeoff, start: float, stop: float) -> Iterator[WinnerInterval]:
    """Yield each interval of unchanging winners strictly between two weights."""
    influence, end = tradeoff.influence_at(start), tradeoff.influence_at(stop)
    rows = np.arange(tradeoff.own.shape[1])
    if not len(rows):
        yield WinnerInterval(start, rows)
        return
    leader = int(np.argmax(tradeoff.scores(influence + (end - influence) * NEGLIGIBLE_SHARE)))
    since = start
    seen_leaders = {(leader, influence)}
    while True:
        ahead = np.full(len(rows), leader)
        tied = (
            tradeoff.scores(influence) >= tradeoff.take(ahead[:1]).scores(influence) - TIE_TOLERANCE
        )
        overtaking = OrderedPairs(tradeoff, ahead, rows, tied).first_overtaking(
            influence, end, ties=False
        )
        if overtaking and (overtaking.challenger, overtaking.influence) in seen_leaders:
            overtaking = None  # only noise leads back to a leader of the same point
        until = overtaking.influence if overtaking else end
        if overtaking is None or abs(until - influence) > NEGLIGIBLE_SHARE * abs(end - influence):
            yield WinnerInterval(since, _tied_throughout(tradeoff, leader, influence, until))
            since = tradeoff.weight_at(until)
        if overtaking is None:
            return
        leader, influence = overtaking.challenger, until
        seen_leaders.add((leader, influence))


def _tied_throughout(tradeoff: Tradeoff, leader: int, start: float, end: float) -> Indices:
    """The rows that tie with the leader all the way. Others meet it at two points at most."""
    probes = np.array(
        [tradeoff.scores(start + (end - start) * fraction) for fraction in (0.25, 0.5, 0.75)]
    )
    return np.flatnonzero((np.abs(probes - probes[:, leader, None]) <= TIE_TOLERANCE).all(axis=0))


def quadratic_roots(a: Floats, b: Floats, c: Floats) -> Floats:
    """Solve a x^2 + b x + c = 0, giving the roots in two rows. A missing root is not finite."""
    with np.errstate(all="ignore"):
        # This form subtracts no near equals, and serves where a is 0.
        q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        return np.array([q / a, c / q])


def _crossings(first: Tradeoff, second: Tradeoff) -> Floats:
    """The two influences at which each pair scores the same, the lower first. A missing one is 0.

    With x = (influence / (1 - influence))^2, each squared distance is `others + x * own`, and the
    scores are equal where the cross products of those are: a x^2 + b x + c = 0.
    """
    a = _cross(first.own, second.own)
    b = _cross(first.own, second.others) + _cross(first.others, second.own)
    c = _cross(first.others, second.others)
    with np.errstate(all="ignore"):
        odds = np.sqrt(quadratic_roots(a, b, c))
        influences = np.fmax(odds / (1 + odds), 0.0)
    return np.array([influences.min(axis=0), influences.max(axis=0)])


def _cross(first: Floats, second: Floats) -> Floats:
    product: Floats = first[1] * second[0] - first[0] * second[1]
    return product

"""The exact weights at which two alternatives swap places.

The search runs over a criterion's influence, which `tradeoff.py` defines, in place of its weight.
"""

from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.moving_weight.contest import Contest
from topsis_rad.engine.analysis.tradeoff import TIE_TOLERANCE, Tradeoff, quadratic_roots

# Influences closer than this are one point, as far as the roots' precision can tell.
SAME_INFLUENCE = 1e-10


@dataclass(frozen=True)
class Overtaking:
    """Past `influence`, the row `challenger` is ahead of the row `displaced`, or has joined it."""

    influence: float
    challenger: int
    displaced: int


class OrderedPairs:
    """Pairs of rows whose order may change as one criterion's influence moves.

    In each pair, `ahead` is known to start with the higher score, unless the pair `is_close`. A
    pair counts wherever `behind` is ranked. If `ranks` are given, by row, it is a change too when
    a shared rank parts, or when a pair that did not share one comes to tie for good.
    """

    def __init__(
        self,
        contest: Contest,
        ahead: Indices,
        behind: Indices,
        is_close: Flags,
        ranks: Indices | None = None,
    ) -> None:
        crossings = _crossings(contest.tradeoff.take(ahead), contest.tradeoff.take(behind))
        can_swap = is_close | (crossings[1] > 0)
        if contest.windows is not None:
            low, high = contest.edges[:, behind]
            can_swap = (can_swap | np.isfinite(low) | np.isfinite(high)) & (low < high)
        pairs = np.flatnonzero(can_swap)
        self._contest, self._ranks, self._crossings = contest, ranks, crossings[:, pairs]
        self._ahead, self._behind, self._is_close = ahead[pairs], behind[pairs], is_close[pairs]

    def first_overtaking(self, start: float, end: float) -> Overtaking | None:
        """Find the first change of order as the influence goes from `start` to `end`, if any."""
        contest, low, high = self._contest, min(start, end), max(start, end)
        crossings = self._crossings.clip(low, high)
        is_live = self._is_close | ((crossings != start) & (crossings != end)).any(axis=0)
        if contest.windows is not None:
            is_live |= contest.edges[int(start > end), self._behind].clip(low, high) != start
        pairs = np.flatnonzero(is_live)
        if start == end or not len(pairs):
            return None
        ahead, behind, is_close = self._ahead[pairs], self._behind[pairs], self._is_close[pairs]
        edges = contest.edges[:, behind].clip(low, high)
        if contest.windows is not None:  # a window that only noise keeps open is shut
            edges[1] = np.where(edges[1] - edges[0] > SAME_INFLUENCE, edges[1], edges[0])
        points = [edges[0], *crossings[:, pairs].clip(*edges), edges[1]]
        entry, near, far, departure = points if start < end else points[::-1]
        first, second = contest.tradeoff.take(ahead), contest.tradeoff.take(behind)
        tied = is_close & (self._ranks is not None and self._ranks[ahead] == self._ranks[behind])

        # The order is fixed between crossings. Probing each stretch skips a crossing that rounding
        # hides: one where the scores only touch, or one made by noise between equals.
        influences, leads = np.full(len(pairs), np.nan), np.zeros(len(pairs))
        first_leads = np.zeros(len(pairs))
        for opening, closing in ((far, departure), (near, far), (entry, near)):
            middle = (opening + closing) / 2
            lead = first.scores(middle) - second.scores(middle)
            is_apart = (opening != closing) & (np.abs(lead) > TIE_TOLERANCE)
            is_reordered = is_apart & (tied | (lead < 0))
            influences = np.where(is_reordered, opening, influences)
            leads = np.where(is_reordered, lead, leads)
            first_leads = np.where(is_apart, lead, first_leads)
        if self._ranks is not None:
            loses_ties = contest.precedence[behind] > contest.precedence[ahead]
            joins = (first_leads == 0) & ~tied & ~loses_ties & (entry != departure)
            parts = np.where(tied, first_leads != 0, first_leads < 0)
            # Equal scores part at once, and a tie that lasts is there from the first.
            influences = np.where(is_close & (parts | joins), entry, influences)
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
        scores = self._contest.tradeoff.take(challengers[together]).scores(
            influence + (end - influence) * 1e-4
        )
        together = together[scores >= scores.max() - TIE_TOLERANCE]
        best = together[np.argmin(self._contest.precedence[challengers[together]])]
        return Overtaking(influence, int(challengers[best]), int(displaced[best]))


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

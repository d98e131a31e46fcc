"""The winners and the dropouts as one criterion's or group's share moves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.moving_weight.contest import Contest, Contests, contenders
from topsis_rad.engine.analysis.moving_weight.shares import find_obstacle, with_share
from topsis_rad.engine.analysis.moving_weight.winners import winners_by_weight
from topsis_rad.engine.analysis.sweep_events import Dropouts, WinnerInterval
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import RANKED, VETOED, Ranking, rank
from topsis_rad.lazy import cached_property


@dataclass(frozen=True)
class WeightSweep:
    """One node's share among its siblings, moving from `start` to `stop`.

    The two ends are ranked by the kernel. At 0 or 1 a criterion may be ignored, a group may drop
    out for one that skips the rest of it, or an alternative may have no weighted criterion left.
    """

    model: Model
    node: int
    values: Floats
    keys: Sequence[str]
    start: float
    stop: float

    is_searched_backwards = False

    @property
    def current(self) -> float:
        return float(self.model.tree.shares[self.node])

    def ranking_at(self, value: float) -> Ranking:
        model = self.model if self._is_idle else with_share(self.model, self.node, value)
        return rank(model, self.values, self.keys)

    def winners(self) -> Iterator[WinnerInterval]:
        """Yield the winners from `start` to `stop`."""
        if self._is_idle:
            return
        yield WinnerInterval(self.start, np.flatnonzero(self.ranking_at(self.start).rank == 1))
        for interval in winners_by_weight(self._contest, self.start, self.stop):
            yield WinnerInterval(interval.start, self._rows[interval.winners])
        yield WinnerInterval(self.stop, np.flatnonzero(self.ranking_at(self.stop).rank == 1))

    def dropouts(self) -> Dropouts:
        """Find who is ranked in only a part of the range."""
        low, high = sorted((self.start, self.stop))
        if self._is_idle or low == high:
            return Dropouts.none()
        edges = np.full((2, len(self.values)), [[np.inf], [-np.inf]])
        windows = self._contest.windows
        edges[:, self._rows] = [[-np.inf], [np.inf]] if windows is None else windows.edges
        is_ranked_inside = (edges[0] < high) & (edges[1] > low) & (edges[0] <= edges[1])
        at_ends = np.array([self.ranking_at(end).status for end in (low, high)])
        differs = (at_ends == RANKED) != is_ranked_inside
        # Row by row, and in each the low end before the high.
        rows, sides = np.nonzero(differs.T)
        leaves = is_ranked_inside[rows]
        inside = self._interior.status[rows]
        inside[inside == RANKED] = VETOED  # its window lies outside the range
        found = Dropouts(
            rows=rows,
            values=np.where(
                leaves, edges[sides, rows].clip(low, high), np.take([low, high], sides)
            ),
            statuses=np.where(leaves, at_ends[sides, rows], inside),
            is_out_above=leaves == (sides == 1),
        )
        if windows is None:
            return found
        return found.take(np.argsort(np.abs(found.values - self.start), kind="stable"))

    @cached_property
    def _is_idle(self) -> bool:
        return find_obstacle(self.model, self.node) is not None

    @cached_property
    def _interior(self) -> Ranking:
        """A ranking with the scale and the contenders that all shares between 0 and 1 give."""
        return self.ranking_at(0.5)

    @cached_property
    def _rows(self) -> Indices:
        return np.flatnonzero(contenders(self._interior, self.values, self.keys))

    @cached_property
    def _contest(self) -> Contest:
        return Contests(self._interior.scale, self.values, self._rows).of(self.node)

"""All that decides a ranking while one share moves strictly between 0 and 1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.moving_weight.nested import NestedTradeoffs, is_nested
from topsis_rad.engine.analysis.moving_weight.windows import Windows
from topsis_rad.engine.analysis.tradeoff import TIE_TOLERANCE, UNRANKED_SCORE, Tradeoff, Tradeoffs
from topsis_rad.engine.groups.tree import TOP
from topsis_rad.engine.ranking import RANKED, Ranking, rank
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.tie_breakers import tie_precedence
from topsis_rad.lazy import cached_property


@dataclass(frozen=True)
class Contest:
    """Some alternatives' scores, who wins their ties, and where they meet the group minimums.

    The lower `precedence` wins a tie. `windows` is None if everyone is ranked at every share.
    """

    tradeoff: Tradeoff
    precedence: Indices
    windows: Windows | None = None

    @cached_property
    def edges(self) -> Floats:
        """The lowest and the highest influence at which each is ranked, in two rows."""
        if self.windows is None:
            return np.broadcast_to([[-np.inf], [np.inf]], (2, len(self.precedence)))
        return self.windows.influences(self.tradeoff)

    def is_ranked_past(self, influence: float, *, rising: bool) -> Flags:
        """Who is ranked just above an influence, or just below it."""
        is_past = self.edges <= influence if rising else self.edges < influence
        is_ranked: Flags = is_past[0] & ~is_past[1]
        return is_ranked

    def best(self, among: Flags, influence: float) -> int | None:
        """The one of these that ranks first at an influence, if there is any."""
        if not among.any():
            return None
        scores = np.where(among, self.tradeoff.scores(influence), UNRANKED_SCORE)
        places = np.flatnonzero(scores >= scores.max() - TIE_TOLERANCE)
        return int(places[np.argmin(self.precedence[places])])

    def weight_at(self, influence: float) -> float:
        """The share that gives an influence. At a window's edge it is that edge, to the bit."""
        if self.windows is not None and len(edges := self.windows.edges[self.edges == influence]):
            return float(edges[0])
        return self.tradeoff.weight_at(influence)


def contenders(ranking: Ranking, values: Floats, keys: Sequence[str]) -> Flags:
    """Who is ranked, or would be but for a group minimum."""
    model = ranking.scale.model
    if model.group_minimums and ranking.counts.vetoed:
        ranking = rank(replace(model, group_minimums={}), values, keys)
    is_ranked: Flags = ranking.status == RANKED
    return is_ranked


class Contests:
    """Builds the contest of any node, among some `rows` of contenders and in their order."""

    def __init__(self, scale: Scale, values: Floats, rows: Indices) -> None:
        model = scale.model
        self._minimums = model.group_minimums
        self._precedence = np.zeros(len(rows), np.int64)
        if model.tie_breakers:
            self._precedence = tie_precedence(model, values)[rows]
        self._misses: dict[int, Flags] = {}
        self._tradeoffs: Tradeoffs | NestedTradeoffs
        if is_nested(model):
            self._tradeoffs = nested = NestedTradeoffs(scale, values, rows)
            self._misses = {group: nested.misses_minimum(group) for group in self._minimums}
        else:
            self._tradeoffs = Tradeoffs(scale, values, rows)

    def of(self, node: int) -> Contest:
        return self._contest(self._tradeoffs.of(node))

    def each(self, nodes: set[int]) -> Iterator[tuple[int, Contest]]:
        """Yield each of these nodes with its contest. They must all count in the model."""
        for node, tradeoffs in self._tradeoffs.each(nodes):
            yield node, self._contest(tradeoffs)

    def _contest(self, tradeoffs: Tradeoff | dict[int, Tradeoff]) -> Contest:
        if isinstance(tradeoffs, Tradeoff):
            return Contest(tradeoffs, self._precedence)
        whole = tradeoffs.pop(TOP)
        is_out = np.zeros(len(self._precedence), np.bool_)
        for group in self._misses.keys() - tradeoffs.keys():
            is_out |= self._misses[group]
        if not tradeoffs and not is_out.any():
            return Contest(whole, self._precedence)
        return Contest(whole, self._precedence, Windows.of(tradeoffs, self._minimums, is_out))

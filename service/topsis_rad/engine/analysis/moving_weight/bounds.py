"""The nearest share on each side at which the leaders no longer keep their places."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.moving_weight.contest import Contest
from topsis_rad.engine.analysis.moving_weight.crossings import (
    SAME_INFLUENCE,
    OrderedPairs,
    Overtaking,
)
from topsis_rad.engine.analysis.tradeoff import TIE_TOLERANCE
from topsis_rad.lazy import cached_property

# In place of the rank of a contender that has none.
NO_RANK = np.iinfo(np.int64).max
# Who takes whose place is judged this share of the remaining way past a bound.
_JUST_PAST = 1e-6


@dataclass(frozen=True)
class Bound:
    """One end of a weight's range, past which the row `challenger` passes the row `displaced`.

    Either may be None. If `vetoed_by` names a group, `displaced` falls below its minimum there.
    If `admitted_by` does, `challenger` comes to meet it.
    """

    weight: float
    challenger: int | None = None
    displaced: int | None = None
    vetoed_by: int | None = None
    admitted_by: int | None = None


@dataclass(frozen=True)
class Lineup:
    """The rows of a contest, in ranking order, with their ranks. Leaders have `top` or better.

    `scores` are NaN where they are not known: for one with no rank, or if they may leap.
    """

    rows: Indices
    ranks: Indices
    scores: Floats
    top: int

    @cached_property
    def leader_count(self) -> int:
        return int(np.count_nonzero(self.ranks <= min(self.top, NO_RANK - 1)))

    @cached_property
    def pairs(self) -> tuple[Indices, Indices, Flags]:
        """The places ahead and behind that the first change is between, and if they are close."""
        # Those are neighbouring leaders, or the last leader and anyone below.
        behind = np.arange(1, len(self.rows) if self.leader_count else 0)
        ahead = np.minimum(behind, self.leader_count) - 1
        return ahead, behind, ~(self.scores[ahead] > self.scores[behind])


def find_bounds(contest: Contest, lineup: Lineup, weight: float) -> tuple[Bound, Bound]:
    """Find the first change below and above the share `weight`, at which the lineup stands."""
    pairs = OrderedPairs(contest, *lineup.pairs, lineup.ranks)
    lower, upper = (_Side(contest, lineup, weight, end).bound(pairs) for end in (0.0, 1.0))
    return lower, upper


@dataclass(frozen=True)
class _Side:
    """The way from the share `weight` to `end`, which is 0 or 1."""

    contest: Contest
    lineup: Lineup
    weight: float
    end: float

    def bound(self, pairs: OrderedPairs) -> Bound:
        if self._current == self.end:
            return Bound(self.end)
        # Of changes at one point, the one found first is told.
        changes = [*self._first_exit(), *self._first_entry()]
        if overtaking := pairs.first_overtaking(self._current, self.end):
            changes.append(self._overtaking(overtaking))
        if not changes:
            return Bound(self.end)
        distances = np.abs([influence - self._current for influence, _ in changes])
        return changes[np.argmax(distances <= distances.min() + SAME_INFLUENCE)][1]

    def _first_exit(self) -> Iterator[tuple[float, Bound]]:
        """Where a leader first falls below a group's minimum, if one does."""
        windows, count = self.contest.windows, self.lineup.leader_count
        if windows is None or not count:
            return
        entries, exits = self._distances[:, :count]
        # One whose score leaps as the share leaves 0 may be out at once.
        is_out = entries > _JUST_PAST
        place = int(np.argmin(np.where(is_out, -np.inf, exits)))
        if not is_out[place] and exits[place] >= abs(self.end - self._current):
            return
        side = int(self.end) ^ int(is_out[place])
        influence = self._current if is_out[place] else self._edge(side, place)
        past = self._just_past(influence)
        is_behind = self.lineup.ranks >= self.lineup.ranks[place]
        is_behind &= self.contest.is_ranked_past(past, rising=self.end == 1)
        successor = self.contest.best(is_behind, past)
        bound = self._bound(influence, successor, place)
        yield influence, replace(bound, vetoed_by=int(windows.groups[side, place]))

    def _first_entry(self) -> Iterator[tuple[float, Bound]]:
        """Where an unranked one first enters, if the leaders are so few that it must join them."""
        if self.lineup.leader_count >= self.lineup.top or self.lineup.ranks[-1] != NO_RANK:
            return
        entries, exits = self._distances.clip(0, abs(self.end - self._current))
        enters = (self.lineup.ranks == NO_RANK) & (exits - entries > SAME_INFLUENCE)
        if enters.any():
            first = np.argmin(np.where(enters, entries, np.inf))
            influence = self._edge(1 - int(self.end), int(first))
            enters &= entries <= entries[first] + SAME_INFLUENCE
            if (place := self.contest.best(enters, self._just_past(influence))) is not None:
                yield influence, self._entry(influence, place)

    def _overtaking(self, overtaking: Overtaking) -> tuple[float, Bound]:
        influence, place = overtaking.influence, overtaking.challenger
        if self.lineup.ranks[place] == NO_RANK:
            entry = self._edge(1 - int(self.end), place)
            if abs(entry - influence) <= SAME_INFLUENCE:
                return influence, self._entry(influence, place)
        return influence, self._bound(influence, place, overtaking.displaced)

    def _entry(self, influence: float, place: int) -> Bound:
        """The bound where an unranked one enters, and the best leader that it passes or joins."""
        contest, count = self.contest, self.lineup.leader_count
        scores = contest.tradeoff.scores(self._just_past(influence))
        leads = scores[:count] - scores[place]
        wins_ties = contest.precedence[:count] < contest.precedence[place]
        passed = np.flatnonzero(leads < np.where(wins_ties, -TIE_TOLERANCE, TIE_TOLERANCE))
        bound = self._bound(influence, place, int(passed[0]) if len(passed) else None)
        side = 1 - int(self.end)
        if contest.windows is None or not np.isfinite(contest.windows.edges[side, place]):
            return bound
        return replace(bound, admitted_by=int(contest.windows.groups[side, place]))

    @cached_property
    def _current(self) -> float:
        return self.contest.tradeoff.influence_at(self.weight)

    @cached_property
    def _distances(self) -> Floats:
        """How far along the way each row enters and leaves, in two rows."""
        edges = self.contest.edges
        return edges - self._current if self.end else self._current - edges[::-1]

    def _edge(self, side: int, place: int) -> float:
        """A row's low or high edge, kept on the way."""
        low, high = sorted((self._current, self.end))
        return min(max(float(self.contest.edges[side, place]), low), high)

    def _just_past(self, influence: float) -> float:
        return influence + (self.end - influence) * _JUST_PAST

    def _bound(self, influence: float, challenger: int | None, displaced: int | None) -> Bound:
        weight = self.weight if influence == self._current else self.contest.weight_at(influence)
        weight = max(weight, self.weight) if self.end else min(weight, self.weight)
        rows = (
            None if place is None else int(self.lineup.rows[place])
            for place in (challenger, displaced)
        )
        return Bound(weight, *rows)

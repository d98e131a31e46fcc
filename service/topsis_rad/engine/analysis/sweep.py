"""The ranking at each step as one weight, veto or desired level moves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.crossings import WinnerInterval, winners_by_weight
from topsis_rad.engine.analysis.level_curves import LevelCurves, winners_by_level
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.analysis.tradeoff import Tradeoffs, is_sole_criterion, with_weight
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import INCOMPLETE, RANKED, VETOED, Ranking, rank
from topsis_rad.lazy import cached_property

Parameter = Literal["weight", "veto", "desired"]
PARAMETERS: tuple[Parameter, ...] = get_args(Parameter)


@dataclass(frozen=True)
class WinnerChange:
    """The weight or level at which the winners change, and who they are on each side."""

    value: float
    before: Winners
    after: Winners


@dataclass(frozen=True)
class Dropouts:
    """Rows that are ranked in only a part of a sweep: up to their `values`, then of `status`."""

    rows: Indices
    values: Floats
    status: int


@dataclass(frozen=True)
class Sweep:
    """One criterion's weight, veto or desired level, moving from `start` to `stop`.

    The range must be one that `sweep_range` gives. Rows are in the order of their keys.
    """

    model: Model
    values: Floats
    keys: Sequence[str]
    column: int
    parameter: Parameter
    start: float
    stop: float

    @property
    def current(self) -> float:
        """The parameter's value in the model."""
        settings = getattr(self.model, "weights" if self.parameter == "weight" else self.parameter)
        return float(settings[self.column])

    def points(self, steps: int) -> list[float]:
        """Space `steps` values evenly, without binary noise: 0.3, not 0.30000000000000004."""
        exact = np.linspace(self.start, self.stop, steps).tolist()
        slack = abs(self.stop - self.start) * 1e-12
        tidy = (float(f"{point:.14g}") for point in exact[1:-1])
        inner = [
            rounded if abs(rounded - point) <= slack else point
            for rounded, point in zip(tidy, exact[1:-1], strict=True)
        ]
        return [self.start, *inner, self.stop]

    def ranking_at(self, value: float) -> Ranking:
        if self.parameter == "weight":
            return rank(with_weight(self.model, self.column, value), self.values, self.keys)
        levels = getattr(self.model, self.parameter).copy()
        levels[self.column] = value
        return rank(replace(self.model, **{self.parameter: levels}), self.values, self.keys)

    def winner_changes(self, limit: int) -> tuple[list[WinnerChange], bool]:
        """Return the changes in the sweep's order, and whether the list is complete.

        The search stops after `limit`.
        """
        if self.start == self.stop:
            return [], True
        is_weight = self.parameter == "weight"
        pairs = pairwise(self._winners_by_weight() if is_weight else self._winners_by_level())
        changes = [
            WinnerChange(after.start, Winners.of(before.winners), Winners.of(after.winners))
            for before, after in islice(pairs, limit)
            if not np.array_equal(before.winners, after.winners)
        ]
        if not is_weight and self.start * self._sign > self.stop * self._sign:
            changes = [
                WinnerChange(change.value, change.after, change.before)
                for change in reversed(changes)
            ]
        return changes, next(pairs, None) is None

    def dropouts(self) -> Dropouts:
        """Find who is ranked in only a part of the range, in the order in which they leave."""
        if self.parameter == "weight":
            return self._weight_dropouts()
        is_ranked = [self.ranking_at(end).status == RANKED for end in (self.start, self.stop)]
        rows = np.flatnonzero(is_ranked[0] != is_ranked[1])
        rows = rows[np.argsort(self.values[rows, self.column] * self._sign, kind="stable")]
        return Dropouts(rows, self.values[rows, self.column], VETOED)

    @property
    def _sign(self) -> float:
        return float(self.model.signs[self.column])

    @cached_property
    def _interior_ranking(self) -> Ranking:
        """A ranking with the statuses and scale that all weights strictly between 0 and 1 give."""
        return self.ranking_at(0.5 if self.start != self.stop else self.start)

    def _weight_dropouts(self) -> Dropouts:
        # At 0 the criterion may be ignored, and at 1 the others, with the values that they lack.
        ends = np.full(len(self.values), np.nan)
        for end in (self.stop, self.start):
            ends[
                (self.ranking_at(end).status == RANKED) & (self._interior_ranking.status != RANKED)
            ] = end
        rows = np.flatnonzero(~np.isnan(ends))
        return Dropouts(rows, ends[rows], INCOMPLETE)

    def _winners_by_weight(self) -> Iterator[WinnerInterval]:
        if is_sole_criterion(self.model, self.column):
            return
        rows = np.flatnonzero(self._interior_ranking.status == RANKED)
        # The scale is the same at every weight inside, and the others' proportions are too.
        tradeoff = Tradeoffs(self._interior_ranking.scale, self.values, rows).of(self.column)
        yield WinnerInterval(self.start, np.flatnonzero(self.ranking_at(self.start).rank == 1))
        for interval in winners_by_weight(tradeoff, self.start, self.stop):
            yield WinnerInterval(interval.start, rows[interval.winners])
        yield WinnerInterval(self.stop, np.flatnonzero(self.ranking_at(self.stop).rank == 1))

    def _winners_by_level(self) -> Iterator[WinnerInterval]:
        """Yield the winners from the loosest level to the strictest, however the sweep runs."""
        model, column, sign = self.model, self.column, self._sign
        if not model.considered[column]:
            return
        low, high = sorted((self.start * sign, self.stop * sign))
        loosest = self.ranking_at(low * sign)
        rows = np.flatnonzero(loosest.status == RANKED)
        tradeoff = Tradeoffs(loosest.scale, self.values, rows).of(column)
        own = self.values[rows, column]
        moves_veto = self.parameter == "veto"
        curves = LevelCurves(
            values=np.where(np.isnan(own), model.if_missing[column], own) * sign,
            others=tradeoff.others,
            influence=tradeoff.influence_at(float(model.weights[column])),
            fixed_level=float((model.desired if moves_veto else model.veto)[column]) * sign,
            moves_veto=moves_veto,
        )
        for interval in winners_by_level(curves, low, high):
            yield WinnerInterval(interval.start * sign + 0.0, rows[interval.winners])

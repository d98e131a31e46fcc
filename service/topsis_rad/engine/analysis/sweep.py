"""The ranking at each step as one weight, veto or desired level moves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.crossings import Reign, weight_reigns
from topsis_rad.engine.analysis.level_curves import LevelCurves, level_reigns
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.analysis.tradeoff import Tradeoffs, is_sole, with_weight
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import INCOMPLETE, RANKED, VETOED, Ranking, rank
from topsis_rad.lazy import cached_property

Parameter = Literal["weight", "veto", "desired"]
PARAMETERS: tuple[Parameter, ...] = get_args(Parameter)


@dataclass(frozen=True)
class WinnerChange:
    value: float
    before: Winners
    after: Winners


@dataclass(frozen=True)
class Exits:
    """Rows that are ranked at their `values` and have `status` beyond them."""

    rows: Indices
    values: Floats
    status: int


@dataclass(frozen=True)
class Sweep:
    """The range must be one that `sweep_range` gives. Rows are in the order of their keys."""

    model: Model
    values: Floats
    keys: Sequence[str]
    column: int
    parameter: Parameter
    start: float
    stop: float

    @property
    def current(self) -> float:
        figures = getattr(self.model, "weights" if self.parameter == "weight" else self.parameter)
        return float(figures[self.column])

    def points(self, steps: int) -> list[float]:
        """Evenly spaced, without the noise of binary fractions: 0.3, not 0.30000000000000004."""
        exact = np.linspace(self.start, self.stop, steps).tolist()
        slack = abs(self.stop - self.start) * 1e-12
        tidy = (float(f"{point:.14g}") for point in exact[1:-1])
        inner = [t if abs(t - at) <= slack else at for t, at in zip(tidy, exact[1:-1], strict=True)]
        return [self.start, *inner, self.stop]

    def ranking_at(self, value: float) -> Ranking:
        if self.parameter == "weight":
            return rank(with_weight(self.model, self.column, value), self.values, self.keys)
        levels = getattr(self.model, self.parameter).copy()
        levels[self.column] = value
        return rank(replace(self.model, **{self.parameter: levels}), self.values, self.keys)

    def winner_changes(self, most: int) -> tuple[list[WinnerChange], bool]:
        """In the order of the sweep, and whether they are all: the search stops after `most`."""
        if self.start == self.stop:
            return [], True
        is_weight = self.parameter == "weight"
        pairs = pairwise(self._weight_reigns() if is_weight else self._level_reigns())
        changes = [
            WinnerChange(after.start, Winners.of(before.winners), Winners.of(after.winners))
            for before, after in islice(pairs, most)
            if not np.array_equal(before.winners, after.winners)
        ]
        if not is_weight and self.start * self._sign > self.stop * self._sign:
            changes = [WinnerChange(at.value, at.after, at.before) for at in reversed(changes)]
        return changes, next(pairs, None) is None

    def exits(self) -> Exits:
        """Who is ranked in only a part of the range, in the order in which they leave."""
        if self.parameter == "weight":
            return self._weight_exits()
        is_ranked = [self.ranking_at(end).status == RANKED for end in (self.start, self.stop)]
        rows = np.flatnonzero(is_ranked[0] != is_ranked[1])
        rows = rows[np.argsort(self.values[rows, self.column] * self._sign, kind="stable")]
        return Exits(rows, self.values[rows, self.column], VETOED)

    @property
    def _sign(self) -> float:
        return float(self.model.signs[self.column])

    @cached_property
    def _inside(self) -> Ranking:
        """A ranking of the field that every weight strictly between 0 and 1 has."""
        return self.ranking_at(0.5 if self.start != self.stop else self.start)

    def _weight_exits(self) -> Exits:
        # At 0 the criterion may be ignored, and at 1 the others, with the values that they lack.
        ends = np.full(len(self.values), np.nan)
        for end in (self.stop, self.start):
            ends[(self.ranking_at(end).status == RANKED) & (self._inside.status != RANKED)] = end
        rows = np.flatnonzero(~np.isnan(ends))
        return Exits(rows, ends[rows], INCOMPLETE)

    def _weight_reigns(self) -> Iterator[Reign]:
        if is_sole(self.model, self.column):
            return
        rows = np.flatnonzero(self._inside.status == RANKED)
        # The scale is the same at every weight inside, and the others' proportions are too.
        tradeoff = Tradeoffs(self._inside.scale, self.values, rows).of(self.column)
        yield Reign(self.start, np.flatnonzero(self.ranking_at(self.start).rank == 1))
        for reign in weight_reigns(tradeoff, self.start, self.stop):
            yield Reign(reign.start, rows[reign.winners])
        yield Reign(self.stop, np.flatnonzero(self.ranking_at(self.stop).rank == 1))

    def _level_reigns(self) -> Iterator[Reign]:
        """From the least demanding level to the most, whichever way the sweep runs."""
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
            pull=tradeoff.pull_at(float(model.weights[column])),
            fixed_level=float((model.desired if moves_veto else model.veto)[column]) * sign,
            moves_veto=moves_veto,
        )
        for reign in level_reigns(curves, low, high):
            yield Reign(reign.start * sign + 0.0, rows[reign.winners])

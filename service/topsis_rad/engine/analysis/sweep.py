"""The ranking at each step as one weight, veto or desired level moves."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.analysis.moving_level.level import LevelName, MovingLevel
from topsis_rad.engine.analysis.moving_level.level_sweep import LevelSweep
from topsis_rad.engine.analysis.moving_weight.weight_sweep import WeightSweep
from topsis_rad.engine.analysis.sweep_events import Dropouts
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import Ranking
from topsis_rad.lazy import cached_property

Parameter = Literal["weight", LevelName]
PARAMETERS: tuple[Parameter, ...] = get_args(Parameter)


@dataclass(frozen=True)
class WinnerChange:
    """The weight or level at which the winners change, and who they are on each side."""

    value: float
    before: Winners
    after: Winners


@dataclass(frozen=True)
class Sweep:
    """A criterion's or a group's share, or a criterion's level, moving from `start` to `stop`.

    The range must be one that `sweep_range` gives. Rows are in the order of their keys.
    """

    model: Model
    values: Floats
    keys: Sequence[str]
    node: int
    parameter: Parameter
    start: float
    stop: float

    @property
    def current(self) -> float:
        """The parameter's value in the model."""
        return self._search.current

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
        return self._search.ranking_at(value)

    def winner_changes(self, limit: int) -> tuple[list[WinnerChange], bool]:
        """Return the changes in the sweep's order, and whether the list is complete.

        The search stops after `limit`.
        """
        if self.start == self.stop:
            return [], True
        pairs = pairwise(self._search.winners())
        changes = [
            WinnerChange(after.start, Winners.of(before.winners), Winners.of(after.winners))
            for before, after in islice(pairs, limit)
            if not np.array_equal(before.winners, after.winners)
        ]
        if self._search.is_searched_backwards:
            changes = [
                WinnerChange(change.value, change.after, change.before)
                for change in reversed(changes)
            ]
        return changes, next(pairs, None) is None

    def dropouts(self) -> Dropouts:
        """Find who is ranked in only a part of the range."""
        return self._search.dropouts()

    @cached_property
    def _search(self) -> WeightSweep | LevelSweep:
        if self.parameter == "weight":
            return WeightSweep(self.model, self.node, self.values, self.keys, self.start, self.stop)
        level = MovingLevel(self.model, self.node, self.parameter)
        return LevelSweep(level, self.values, self.keys, self.start, self.stop)

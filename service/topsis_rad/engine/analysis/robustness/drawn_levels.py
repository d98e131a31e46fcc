"""Each sample's levels, and the attainments that follow from them."""

from collections.abc import Callable

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.kernel import attainment
from topsis_rad.engine.model import Model
from topsis_rad.engine.scale import Scale, scoring_order

# Gives a column's attainment by sample and row: negative past a veto, and NaN with no value.
# If it is the same in every sample, one row stands for all.
Attainments = Callable[[int], Floats]


class StoredLevels:
    """Gives every sample the evaluation's own levels."""

    def __init__(self, scale: Scale, values: Floats) -> None:
        self._table = attainment(scale, values).T

    def draw(self, _samples: int) -> Attainments:
        return lambda column: self._table[column : column + 1]


class DrawnLevels:
    """Draws the levels of the criteria that count. A target has a pair on each of its sides."""

    def __init__(self, model: Model, values: Floats, sampling: Sampling) -> None:
        self._spread = sampling.level_spread
        columns = scoring_order(model)
        targets = [column for column in columns if model.is_target[column]]
        self._sides = [_Side(model, values, column, is_upper=False) for column in columns]
        self._sides += [_Side(model, values, column, is_upper=True) for column in targets]
        self._sides_of: dict[int, list[int]] = {column: [] for column in columns}
        for index, column in enumerate(columns + targets):
            self._sides_of[column].append(index)
        self._generator = np.random.default_rng([sampling.seed, 1])

    def draw(self, samples: int) -> Attainments:
        """Draw the levels of the next samples."""
        offsets = self._spread * (1 - 2 * self._generator.random((samples, len(self._sides), 2)))

        def attainments(column: int) -> Floats:
            first, *upper = (
                self._sides[s].attainment(offsets[:, s]) for s in self._sides_of[column]
            )
            return np.minimum(first, upper[0], out=first) if upper else first

        return attainments


class _Side:
    """A veto and a desired level that are drawn, rescaled so that they are stored as 0 and 1."""

    def __init__(self, model: Model, table: Floats, column: int, *, is_upper: bool) -> None:
        values, if_missing = table[:, column], model.if_missing[column]
        veto = (model.upper_veto if is_upper else model.veto)[column]
        gap = abs((model.upper_desired if is_upper else model.desired)[column] - veto)
        self._imputed = np.flatnonzero(np.isnan(values) & ~np.isnan(if_missing))
        margins = np.where(np.isnan(values), if_missing, values) - veto
        margins *= -1.0 if is_upper else model.signs[column]
        self._highest_veto, self._lowest_desired, self._highest_desired = np.inf, -np.inf, np.inf
        if not gap:  # further than any level can move, so a gate stays as it is
            self._positions = np.where(margins == 0, 1.0, np.sign(margins)) * 2
            return
        with np.errstate(over="ignore"):
            self._positions = (margins / gap).clip(-2, 2)
            half_range = (model.upper_desired[column] - model.desired[column]) / 2 / gap
        if model.method.levels_are_bounds:
            self._highest_veto = np.fmin.reduce(self._positions, initial=np.inf)
        if model.is_target[column]:
            # Its two desired levels stop halfway between them, and so never cross.
            self._highest_desired = 1 + half_range
        elif model.method.levels_are_bounds:
            self._lowest_desired = np.fmax.reduce(self._positions, initial=-np.inf)

    def attainment(self, offsets: Floats) -> Floats:
        """The attainment by sample and row, given each sample's offsets of the two levels."""
        veto = np.minimum(offsets[:, :1], self._highest_veto)
        desired = np.maximum(1 + offsets[:, 1:], self._lowest_desired)
        np.minimum(desired, self._highest_desired, out=desired)
        shares: Floats = self._positions - veto
        shares /= desired - veto
        np.minimum(shares, 1.0, out=shares)
        shares[:, self._imputed] = np.maximum(shares[:, self._imputed], 0.0)
        return shares

"""Seeded random inputs for a ranking, with missing values, gates, ties and zero weights."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.model import Criterion, Level
from topsis_rad.engine.ranking import rank
from topsis_rad.engine.rules import build_model


@dataclass
class Scenario:
    """All that one ranking takes: criteria, levels, a decision matrix and a method."""

    criteria: list
    levels: dict
    values: np.ndarray
    method: str
    normalization: str | None = None

    @property
    def keys(self):
        return [f"A{row:05}" for row in range(len(self.values))]

    @property
    def model(self):
        return build_model(self.criteria, self.method, self.normalization, self.levels)

    def rank(self):
        return rank(self.model, self.values, self.keys)

    def rows(self):
        """The values by alternative and criterion key, as `reference_ranking` takes them."""
        names = [criterion.key for criterion in self.criteria]
        return {
            key: {
                name: None if np.isnan(value) else value
                for name, value in zip(names, row, strict=True)
            }
            for key, row in zip(self.keys, self.values.tolist(), strict=True)
        }


def random_scenario(seed, method, normalization=None, rows=None):
    rng = np.random.default_rng(seed)
    rows = rows or int(rng.integers(1, 25))
    criteria, levels, columns = [], {}, []
    for index in range(rng.integers(1, 13)):
        key = f"C{index}"
        is_cost = rng.random() < 0.5
        weight = 0.0 if index and rng.random() < 0.15 else rng.uniform(0.1, 9)
        unit = 10.0 ** rng.integers(-3, 7)
        low = rng.integers(-5, 5) * unit
        high = low if rng.random() < 0.1 else low + rng.uniform(1, 9) * unit
        shares = rng.uniform(-0.03, 1.2, rows)
        if rng.random() < 0.3:
            shares = shares.round()
        column = high - shares * (high - low) if is_cost else low + shares * (high - low)
        if method == "topsis_fixed":
            column = column.clip(low, high)
        column[rng.random(rows) < 0.03] = np.nan
        if_missing = rng.uniform(low, high) if rng.random() < 0.3 else None
        criteria.append(Criterion(key, "cost" if is_cost else "benefit", weight))
        levels[key] = Level(high, low, if_missing) if is_cost else Level(low, high, if_missing)
        columns.append(column)
    return Scenario(criteria, levels, np.column_stack(columns), method, normalization)

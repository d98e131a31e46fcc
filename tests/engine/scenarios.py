"""Seeded random inputs for a ranking, with missing values, gates, ties and zero weights."""

from dataclasses import dataclass, field, replace

import numpy as np

from topsis_rad.engine.model import Criterion, Group, Level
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
    groups: list = field(default_factory=list)
    group_minimums: dict = field(default_factory=dict)
    tie_breakers: list = field(default_factory=list)

    @property
    def keys(self):
        return [f"A{row:05}" for row in range(len(self.values))]

    @property
    def model(self):
        return build_model(
            self.criteria,
            self.method,
            self.normalization,
            self.levels,
            groups=self.groups,
            group_minimums=self.group_minimums,
            tie_breakers=self.tie_breakers,
        )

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


def random_tender(seed, method="topsis_rad", normalization=None, rows=None):
    """A random scenario with nested groups and tie breakers.

    Where the method takes them, it has targets, optional criteria and group minimums too.
    """
    plain, rng = (
        random_scenario(seed, method, normalization, rows),
        np.random.default_rng([seed, 1]),
    )
    groups = []
    for index in range(rng.integers(0, 5)):
        weight = 0.0 if index and rng.random() < 0.15 else rng.uniform(0.1, 9)
        groups.append(Group(f"G{index}", weight, group=_any_key(rng, groups)))
    criteria = [replace(c, group=_any_key(rng, groups)) for c in plain.criteria]
    criteria[0] = replace(criteria[0], group=_any_key(rng, groups[:1]))  # keeps some weight
    levels, values = dict(plain.levels), plain.values
    for column, criterion in enumerate(criteria if method != "topsis" else ()):
        level = levels[criterion.key]
        if criterion.direction == "benefit" and rng.random() < 0.4:
            gap = level.desired - level.veto or 1.0
            upper_desired = level.desired + gap * rng.choice([0, 0.5])
            upper_veto = upper_desired + gap * rng.choice([0, 0.5, 2])
            level = replace(level, upper_desired=upper_desired, upper_veto=upper_veto)
            criteria[column] = replace(criterion, direction="target")
            shares = rng.uniform(-0.02, 1.02, len(values))
            drawn = level.veto + shares * (upper_veto - level.veto)
            values[:, column] = (
                drawn.clip(level.veto, upper_veto) if method == "topsis_fixed" else drawn
            )
        if rng.random() < 0.35:
            level = replace(level, if_missing=None, optional=True)
            values[rng.random(len(values)) < 0.35, column] = np.nan
        levels[criterion.key] = level
    minimums = {
        g.key: rng.uniform(0, 0.5) for g in groups if method == "topsis_rad" and rng.random() < 0.4
    }
    tie_breakers = [criteria[c].key for c in rng.permutation(len(criteria))[: rng.integers(0, 3)]]
    return Scenario(criteria, levels, values, method, normalization, groups, minimums, tie_breakers)


def _any_key(rng, groups):
    return [None, *(group.key for group in groups)][rng.integers(len(groups) + 1)]

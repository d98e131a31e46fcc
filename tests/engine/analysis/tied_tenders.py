"""Small seeded tenders on few grades, so that ties and scores right at a minimum are common."""

from dataclasses import replace

import numpy as np

from tests.engine.scenarios import Scenario
from topsis_rad.engine.model import Criterion, Group, Level


def tied_tender(seed, method, normalization=None):
    """Two or three criteria score, and the rest only break ties."""
    rng = np.random.default_rng([seed, 2])
    rows, weighted = rng.integers(3, 20), rng.integers(2, 4)
    values = rng.integers(0, rng.integers(2, 6), (rows, weighted + 2)).astype(float)
    groups = [Group("G", 1.0), Group("B", 2.0, group="G")][: rng.integers(3)]
    parents = [None, *(group.key for group in groups)]
    has_rules = method != "topsis" and rng.random() < 0.5
    criteria, levels = [], {}
    for column in range(weighted + 2):
        key, direction = (
            f"C{column}",
            ["cost", "benefit", "target"][rng.integers(2 + (method != "topsis"))],
        )
        weight = float(rng.integers(1, 3)) if column < weighted else 0.0
        criteria.append(
            Criterion(key, direction, weight, group=parents[rng.integers(len(parents))])
        )
        levels[key] = {
            "cost": Level(4.0, 0.0),
            "benefit": Level(0.0, 4.0),
            "target": Level(0.0, 2.0, None, float(rng.integers(2, 5)), 4.0),
        }[direction]
        if rng.random() < 0.4:
            values[rng.random(rows) < 0.3, column] = np.nan
            levels[key] = replace(
                levels[key], **{"optional": True} if has_rules else {"if_missing": 1.0}
            )
    minimums = {group.key: rng.choice([0.25, 0.5]) for group in groups if has_rules}
    tie_breakers = [criteria[c].key for c in rng.permutation(len(criteria))[: rng.integers(1, 5)]]
    return Scenario(criteria, levels, values, method, normalization, groups, minimums, tie_breakers)

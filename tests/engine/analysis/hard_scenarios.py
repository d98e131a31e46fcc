"""Small seeded scenarios that are hard on an analysis, for checks against the kernel."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pytest

from tests.engine.scenarios import Scenario, random_scenario
from topsis_rad.engine.model import NORMALIZATIONS, Criterion, Level

FIXED = ("topsis_rad", "topsis_fixed")
# Successive seeds cycle through a scale's variants.
_VARIANTS = {
    "fixed": [(method, None) for method in FIXED],
    "classic": [("topsis", normalization) for normalization in NORMALIZATIONS],
}


def graded_scenario(seed, method, normalization):
    """Few criteria and grades: ties, duplicates, gates, missing values and values at a level."""
    rng = np.random.default_rng(seed)
    rows, width = rng.integers(1, 12), rng.integers(1, 5)
    values = rng.integers(0, 6, (rows, width)).astype(float)
    criteria, levels = [], {}
    for column in range(width):
        is_cost, weight = rng.random() < 0.5, rng.integers(0 if column else 1, 3)
        low, high = sorted(rng.choice([0.0, 0.0, 1.0, 4.0, 5.0], 2, replace=False))
        if method == "topsis_fixed":
            values[:, column] = values[:, column].clip(low, high)
        if_missing = (low + high) / 2 if rng.random() < 0.2 else None
        criteria.append(Criterion(f"C{column}", "cost" if is_cost else "benefit", float(weight)))
        levels[f"C{column}"] = Level(*((high, low) if is_cost else (low, high)), if_missing)
    values[rng.random(values.shape) < 0.05] = np.nan
    return Scenario(criteria, levels, values, method, normalization)


def close_scenario(seed, method, normalization):
    """Each alternative trades one criterion for another, so the lead changes often."""
    rng = np.random.default_rng(seed)
    rows, width = rng.integers(3, 25), rng.integers(2, 5)
    values = np.sqrt(rng.dirichlet(np.ones(width), rows))
    criteria = [Criterion(f"C{column}", "benefit", rng.uniform(0.1, 1)) for column in range(width)]
    levels = {criterion.key: Level(0.0, 1.0) for criterion in criteria}
    return Scenario(criteria, levels, values, method, normalization)


def extreme_scenario(seed, method, normalization):
    """Columns near the largest and the smallest sizes that are allowed."""
    scenario = close_scenario(seed, method, normalization)
    units = np.random.default_rng(seed).choice(
        [1e-300, -1e-300, 1e300, -1e300], len(scenario.criteria)
    )
    pairs = list(zip(scenario.criteria, units.tolist(), strict=True))
    return replace(
        scenario,
        criteria=[
            replace(criterion, direction="cost" if unit < 0 else "benefit")
            for criterion, unit in pairs
        ],
        levels={criterion.key: Level(0.0, unit) for criterion, unit in pairs},
        values=scenario.values * units,
    )


def with_scenarios(
    *scales, makers=(random_scenario, graded_scenario, close_scenario, extreme_scenario)
):
    """Parametrize a test's `scenarios` by maker and by scale. Most seeds are marked slow."""
    cases = [
        pytest.param(
            _SeededScenarios(make, scale, seeds), id=f"{make.__name__}-{scale}-{seeds}", marks=marks
        )
        for make in makers
        for scale in scales or _VARIANTS
        for seeds, marks in ((range(4), ()), (range(4, 32), pytest.mark.slow))
    ]
    return pytest.mark.parametrize("scenarios", cases)


@dataclass
class _SeededScenarios:
    make: Callable
    scale: str
    seeds: range

    def __iter__(self):
        variants = _VARIANTS[self.scale]
        for seed in self.seeds:
            print("seed", seed)
            yield self.make(seed, *variants[seed % len(variants)])


def with_share(scenario, column, share):
    """The scenario that a user would store to give a criterion this share of the weight."""
    others = sum(
        criterion.weight for index, criterion in enumerate(scenario.criteria) if index != column
    )
    if not others:
        return scenario
    weights = [criterion.weight / others * (1 - share) for criterion in scenario.criteria]
    weights[column] = share
    return with_weights(scenario, weights)


def with_weights(scenario, weights):
    pairs = zip(scenario.criteria, weights, strict=True)
    return replace(
        scenario, criteria=[replace(criterion, weight=weight) for criterion, weight in pairs]
    )


def with_level(scenario, column, **change):
    key = scenario.criteria[column].key
    return replace(
        scenario, levels={**scenario.levels, key: replace(scenario.levels[key], **change)}
    )

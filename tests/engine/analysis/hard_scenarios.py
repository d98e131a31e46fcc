"""Small seeded scenarios that are hard on an analysis, for checks against the kernel."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pytest

from tests.engine.scenarios import Scenario, random_scenario, random_tender
from topsis_rad.engine.model import NORMALIZATIONS, Criterion, Group, Level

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


def graded_tender(seed, method, normalization):
    """Few grades under every rule: scores at a minimum, lasting ties, and whole groups skipped."""
    rng = np.random.default_rng(seed)
    rows, width = rng.integers(2, 14), rng.integers(2, 6)
    groups = [Group("G0", 1.0), Group("G1", float(rng.integers(3)), group=rng.choice([None, "G0"]))]
    values = rng.integers(0, 5, (rows, width)).astype(float)
    criteria, levels = [], {}
    for column in range(width):
        key, weight = f"C{column}", float(rng.integers(0 if column else 1, 3))
        group = rng.choice([None, "G0", "G1"]) if column else "G0"
        direction = str(rng.choice(["benefit", "cost", "target"][: 3 - (method == "topsis")]))
        ends = {"benefit": (0, 4), "cost": (4, 0), "target": (0, int(rng.integers(3)), None, 2, 4)}
        levels[key] = Level(*ends[direction], optional=method != "topsis" and rng.random() < 0.4)
        values[rng.random(rows) < (0.4 if levels[key].optional else 0.02), column] = np.nan
        criteria.append(Criterion(key, direction, weight, group=group))
    minimums = {
        g.key: rng.choice([0, 0.25, 0.5, 0.5, 0.6, 1]) for g in groups if rng.random() < 0.6
    }
    tie_breakers = [f"C{column}" for column in rng.permutation(width)[: rng.integers(3)]]
    return Scenario(criteria, levels, values, method, normalization, groups, minimums, tie_breakers)


def close_tender(seed, method, normalization):
    """A close field in nested groups, whose minimums cut through the leaders."""
    rng = np.random.default_rng(seed)
    rows = rng.integers(3, 25)
    groups = [Group("G0", rng.uniform(0.5, 2)), Group("G1", rng.uniform(0.5, 2), group="G0")]
    criteria = [
        Criterion(f"C{column}", "benefit", rng.uniform(0.3, 1), group=group)
        for column, group in enumerate(["G1", "G1", "G0", "G0", None])
    ]
    values = np.sqrt(rng.dirichlet(np.ones(len(criteria)), rows))
    is_optional = (rng.random(len(criteria)) < 0.3) & (method != "topsis")
    values[(rng.random(values.shape) < 0.3) & is_optional] = np.nan
    levels = {
        criterion.key: Level(0.0, 1.0, optional=bool(optional))
        for criterion, optional in zip(criteria, is_optional, strict=True)
    }
    minimums = {group.key: rng.uniform(0.3, 0.5) for group in groups}
    return Scenario(criteria, levels, values, method, normalization, groups, minimums)


TENDERS = (random_tender, graded_tender, close_tender)


def with_scenarios(
    *scales, makers=(random_scenario, graded_scenario, close_scenario, extreme_scenario), quick=4
):
    """Parametrize a test's `scenarios` by maker and by scale. Most seeds are marked slow."""
    cases = [
        pytest.param(
            _SeededScenarios(make, scale, seeds), id=f"{make.__name__}-{scale}-{seeds}", marks=marks
        )
        for make in makers
        for scale in scales or _VARIANTS
        for seeds, marks in ((range(quick), ()), (range(quick, 32), pytest.mark.slow))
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


def with_share(scenario, node, share):
    """The scenario that a user would store to give a criterion or group this share."""
    nodes = [*scenario.criteria, *scenario.groups]

    def takes_weight(one):
        members = (member for member in nodes if member.group == one.key and member.weight)
        return isinstance(one, Criterion) or any(map(takes_weight, members))

    moved = nodes[node]
    siblings = [n for n in nodes if n.group == moved.group and n != moved and n.weight]
    siblings = list(filter(takes_weight, siblings))
    if not siblings or not takes_weight(moved):
        return scenario
    others = sum(sibling.weight for sibling in siblings)
    weights = {one.key: one.weight / others * (1 - share) for one in siblings} | {moved.key: share}
    nodes = [replace(one, weight=weights.get(one.key, one.weight)) for one in nodes]
    count = len(scenario.criteria)
    return replace(scenario, criteria=nodes[:count], groups=nodes[count:])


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

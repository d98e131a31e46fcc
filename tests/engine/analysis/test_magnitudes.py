"""Sizes from the least to the greatest, mixed in one matrix. NumPy's warnings are errors here."""

from dataclasses import replace

import numpy as np

from tests.engine.analysis.hard_scenarios import FIXED, with_scenarios
from tests.engine.scenarios import Scenario
from topsis_rad.engine.analysis.reversals import RemovalAnalysis, can_reverse
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.analysis.robustness.simulation import simulate
from topsis_rad.engine.analysis.stability import weight_ranges
from topsis_rad.engine.analysis.sweep import Sweep
from topsis_rad.engine.analysis.sweep_range import sweep_range
from topsis_rad.engine.model import Criterion, Group, Level

SIZES = np.array([0, 5e-324, 1e-300, 1e-160, 1, 1 + 2**-52, 3, 1e160, 1e300])


def wild_scenario(seed, method, normalization):
    rng = np.random.default_rng(seed)
    width = rng.integers(1, 4)
    values = rng.choice([*SIZES, *-SIZES[1:]], (rng.integers(3, 8), width))
    weights = [rng.choice(SIZES[1:]), *rng.choice(SIZES, width - 1)]
    criteria = [Criterion(f"C{column}", "benefit", weight) for column, weight in enumerate(weights)]
    bounds = np.sort(values, axis=0)[[0, -1] if method == "topsis_fixed" else [1, -2]]
    levels = {
        criterion.key: Level(*ends)
        for criterion, ends in zip(criteria, bounds.T.tolist(), strict=True)
    }
    return Scenario(criteria, levels, values, method, normalization)


def wild_tender(seed, method, normalization):
    """The same sizes in nested groups, with minimums and optional criteria."""
    scenario, rng = wild_scenario(seed, method, normalization), np.random.default_rng([seed, 1])
    groups = [Group("G0", rng.choice(SIZES[1:])), Group("G1", rng.choice(SIZES[1:]), group="G0")]
    criteria = [replace(c, group=rng.choice([None, "G0", "G1", "G1"])) for c in scenario.criteria]
    levels = {key: replace(level, optional=True) for key, level in scenario.levels.items()}
    scenario.values[rng.random(scenario.values.shape) < 0.15] = np.nan
    minimums = {"G0": rng.choice([1e-300, 0.5, 1]), "G1": 0.3}
    return replace(
        scenario, criteria=criteria, levels=levels, groups=groups, group_minimums=minimums
    )


@with_scenarios(makers=[wild_scenario, wild_tender])
def test_every_range_and_change_is_finite_and_in_its_range(scenarios):
    for scenario in scenarios:
        model, values, keys = scenario.model, scenario.values, scenario.keys
        ranges = weight_ranges(scenario.rank(), values, keys, 2)
        for weight, bounds in zip(model.tree.shares, ranges, strict=True):
            assert 0 <= bounds.lower.weight <= weight <= bounds.upper.weight <= 1

        for parameter in ["weight", "veto", "desired"] if scenario.method in FIXED else ["weight"]:
            low, high = sweep_range(model, values, 0, parameter, None, None)
            sweep = Sweep(model, values, keys, 0, parameter, low, high)
            changes, is_complete = sweep.winner_changes(100)
            assert is_complete
            for value in [
                *sweep.points(5),
                *(change.value for change in changes),
                *sweep.dropouts().values,
            ]:
                assert low <= value <= high


@with_scenarios(makers=[wild_scenario])
def test_every_result_is_finite_and_in_its_range(scenarios):
    for seed, scenario in enumerate(scenarios):
        values, keys, method = scenario.values, scenario.keys, scenario.method
        ranking = scenario.rank()
        for distribution, spread in (("around", 0.5 * (method in FIXED)), ("uniform", 0.0)):
            tally = simulate(ranking, values, Sampling(20, seed, distribution, 1.0, spread))
            assert spread or tally.ranks[:, 0].sum() >= 20 * bool(ranking.counts.ranked)

        if can_reverse(ranking):
            analysis = RemovalAnalysis(ranking, values, keys, 100)
            for place in np.flatnonzero(analysis.effects().reorders):
                assert analysis.describe(place).reversals > 0

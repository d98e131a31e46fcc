"""Properties that every ranking has, on seeded random scenarios."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.reference import reference_ranking
from tests.engine.scenarios import random_scenario
from topsis_rad.engine.model import NORMALIZATIONS, Level
from topsis_rad.engine.ranking import RANKED, STATUSES

FIXED = [("topsis_rad", None), ("topsis_fixed", None)]
EVERY = FIXED + [("topsis", normalization) for normalization in NORMALIZATIONS]
SEEDS = range(60)

on_fixed_scales = pytest.mark.parametrize("variant", FIXED, ids=str)
on_every_scale = pytest.mark.parametrize("variant", EVERY, ids=str)


def bits(ranking, rows=slice(None)):
    """The bytes of the rows' statuses, scores and distances, for exact comparison."""
    floats = (ranking.score, ranking.distance_to_ideal, ranking.distance_to_anti_ideal)
    return [array[rows].tobytes() for array in (ranking.status, *floats)]


def mapped(level, change):
    if_missing = None if level.if_missing is None else change(level.if_missing)
    return Level(change(level.veto), change(level.desired), if_missing)


@on_every_scale
def test_the_engine_agrees_with_the_plain_reference(variant):
    for seed in SEEDS:
        scenario = random_scenario(seed, *variant)
        ranking = scenario.rank()
        expected = reference_ranking(scenario.criteria, scenario.rows(), *variant, scenario.levels)
        for row, key in enumerate(scenario.keys):
            assert STATUSES[ranking.status[row]] == expected[key].pop("status"), seed
            for field, value in expected[key].items():
                assert getattr(ranking, field)[row] == pytest.approx(value, abs=1e-12), seed


@on_every_scale
def test_ranks_count_those_strictly_ahead_and_equals_keep_their_order(variant):
    for seed in SEEDS:
        ranking = random_scenario(seed, *variant, rows=300 if seed < 5 else None).rank()
        rows = range(len(ranking.score))
        scores = ranking.score[ranking.status == RANKED]
        assert ranking.rank.tolist() == [
            1 + (scores > ranking.score[row]).sum() if ranking.status[row] == RANKED else 0
            for row in rows
        ]
        assert ranking.order.tolist() == sorted(
            rows, key=lambda row: (ranking.status[row], ranking.rank[row], row)
        )


@on_fixed_scales
def test_adding_or_removing_alternatives_changes_no_bit(variant):
    for seed in range(12):
        scenario = random_scenario(seed, *variant, rows=40_000)
        whole = scenario.rank()
        rng = np.random.default_rng(seed)
        for size in (1, 2, 7, 9_000):
            kept = rng.choice(len(scenario.values), size, replace=False)
            assert bits(replace(scenario, values=scenario.values[kept]).rank()) == bits(whole, kept)


@on_every_scale
def test_the_order_of_rows_criteria_and_memory_changes_no_bit(variant):
    for seed in SEEDS:
        scenario = random_scenario(seed, *variant, rows=9_000 if seed < 5 else None)
        rng = np.random.default_rng(seed)
        rows, columns = (rng.permutation(size) for size in scenario.values.shape)
        shuffled = replace(
            scenario,
            criteria=[scenario.criteria[column] for column in columns],
            values=np.asarray(scenario.values[rows][:, columns], order="FC"[seed % 2]),
        ).rank()
        assert bits(shuffled) == bits(scenario.rank(), rows)
        assert shuffled.scale.id == scenario.rank().scale.id


@on_every_scale
def test_adding_a_criterion_with_no_weight_changes_no_bit(variant):
    for seed in SEEDS:
        scenario = random_scenario(seed, *variant)
        extra = replace(scenario.criteria[0], key="C1a", direction="benefit", weight=0)
        wider = replace(
            scenario,
            criteria=[*scenario.criteria, extra],
            levels={**scenario.levels, "C1a": Level(0, 30)},
            values=np.column_stack([scenario.values, np.arange(len(scenario.values))]),
        )
        assert bits(wider.rank()) == bits(scenario.rank())


@on_fixed_scales
@pytest.mark.parametrize("share", [1e-15, 1e-12, 1e-6, 0.4])
def test_improving_a_value_never_lowers_a_score(variant, share):
    for seed in SEEDS:
        scenario = random_scenario(seed, *variant, rows=500)
        column = seed % len(scenario.criteria)
        level = scenario.levels[scenario.criteria[column].key]
        better = scenario.values.copy()
        better[:, column] += share * (level.desired - level.veto)
        if scenario.method == "topsis_fixed":
            better[:, column] = better[:, column].clip(*sorted([level.veto, level.desired]))
        before, after = scenario.rank(), replace(scenario, values=better).rank()
        assert (after.score >= before.score).all()
        assert (after.status[before.status == RANKED] == RANKED).all()


@on_every_scale
def test_a_cost_equals_its_negated_benefit(variant):
    opposite = {"cost": "benefit", "benefit": "cost"}
    for seed in SEEDS:
        scenario = random_scenario(seed, *variant)
        negated = replace(
            scenario,
            criteria=[replace(c, direction=opposite[c.direction]) for c in scenario.criteria],
            levels={
                key: mapped(level, lambda value: -value) for key, level in scenario.levels.items()
            },
            values=-scenario.values,
        )
        assert bits(negated.rank()) == bits(scenario.rank())


@on_every_scale
@pytest.mark.parametrize("factor", [1e-290, 0.001, 2.54, 1e290])
def test_units_do_not_matter(variant, factor):
    for seed in SEEDS:
        scenario = random_scenario(seed, *variant)
        converted = replace(
            scenario,
            levels={
                key: mapped(level, lambda value: value * factor)
                for key, level in scenario.levels.items()
            },
            values=scenario.values * factor,
        )
        assert converted.rank().score == pytest.approx(scenario.rank().score, abs=2e-12), seed

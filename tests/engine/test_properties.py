from dataclasses import replace

import numpy as np
import pytest

from tests.engine.panels import random_panel
from tests.engine.reference import reference_ranking
from topsis_rad.engine.model import NORMALIZATIONS, Level
from topsis_rad.engine.ranking import RANKED, STATUSES

FIXED = [("topsis_rad", None), ("topsis_fixed", None)]
EVERY = FIXED + [("topsis", normalization) for normalization in NORMALIZATIONS]
SEEDS = range(60)

on_fixed_scales = pytest.mark.parametrize("variant", FIXED, ids=str)
on_every_scale = pytest.mark.parametrize("variant", EVERY, ids=str)


def bits(ranking, rows=slice(None)):
    figures = (ranking.score, ranking.distance_to_ideal, ranking.distance_to_anti_ideal)
    return [array[rows].tobytes() for array in (ranking.status, *figures)]


def mapped(level, change):
    stand_in = None if level.if_missing is None else change(level.if_missing)
    return Level(change(level.veto), change(level.desired), stand_in)


@on_every_scale
def test_the_engine_agrees_with_the_plain_reference(variant):
    for seed in SEEDS:
        panel = random_panel(seed, *variant)
        ranking = panel.rank()
        expected = reference_ranking(panel.criteria, panel.rows(), *variant, panel.levels)
        for row, key in enumerate(panel.keys):
            assert STATUSES[ranking.status[row]] == expected[key].pop("status"), seed
            for field, figure in expected[key].items():
                assert getattr(ranking, field)[row] == pytest.approx(figure, abs=1e-12), seed


@on_every_scale
def test_ranks_count_those_strictly_ahead_and_equals_keep_their_order(variant):
    for seed in SEEDS:
        ranking = random_panel(seed, *variant, rows=300 if seed < 5 else None).rank()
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
        panel = random_panel(seed, *variant, rows=40_000)
        whole = panel.rank()
        rng = np.random.default_rng(seed)
        for size in (1, 2, 7, 9_000):
            kept = rng.choice(len(panel.values), size, replace=False)
            assert bits(replace(panel, values=panel.values[kept]).rank()) == bits(whole, kept)


@on_every_scale
def test_the_order_of_rows_criteria_and_memory_changes_no_bit(variant):
    for seed in SEEDS:
        panel = random_panel(seed, *variant, rows=9_000 if seed < 5 else None)
        rng = np.random.default_rng(seed)
        rows, columns = (rng.permutation(size) for size in panel.values.shape)
        shuffled = replace(
            panel,
            criteria=[panel.criteria[column] for column in columns],
            values=np.asarray(panel.values[rows][:, columns], order="FC"[seed % 2]),
        ).rank()
        assert bits(shuffled) == bits(panel.rank(), rows)
        assert shuffled.scale.id == panel.rank().scale.id


@on_every_scale
def test_adding_a_criterion_with_no_weight_changes_no_bit(variant):
    for seed in SEEDS:
        panel = random_panel(seed, *variant)
        extra = replace(panel.criteria[0], key="C1a", direction="benefit", weight=0)
        wider = replace(
            panel,
            criteria=[*panel.criteria, extra],
            levels={**panel.levels, "C1a": Level(0, 30)},
            values=np.column_stack([panel.values, np.arange(len(panel.values))]),
        )
        assert bits(wider.rank()) == bits(panel.rank())


@on_fixed_scales
@pytest.mark.parametrize("share", [1e-15, 1e-12, 1e-6, 0.4])
def test_improving_a_value_never_lowers_a_score(variant, share):
    for seed in SEEDS:
        panel = random_panel(seed, *variant, rows=500)
        column = seed % len(panel.criteria)
        level = panel.levels[panel.criteria[column].key]
        better = panel.values.copy()
        better[:, column] += share * (level.desired - level.veto)
        if panel.method == "topsis_fixed":
            better[:, column] = better[:, column].clip(*sorted([level.veto, level.desired]))
        before, after = panel.rank(), replace(panel, values=better).rank()
        assert (after.score >= before.score).all()
        assert (after.status[before.status == RANKED] == RANKED).all()


@on_every_scale
def test_a_cost_equals_its_negated_benefit(variant):
    opposite = {"cost": "benefit", "benefit": "cost"}
    for seed in SEEDS:
        panel = random_panel(seed, *variant)
        negated = replace(
            panel,
            criteria=[replace(c, direction=opposite[c.direction]) for c in panel.criteria],
            levels={key: mapped(level, lambda g: -g) for key, level in panel.levels.items()},
            values=-panel.values,
        )
        assert bits(negated.rank()) == bits(panel.rank())


@on_every_scale
@pytest.mark.parametrize("factor", [1e-290, 0.001, 2.54, 1e290])
def test_units_do_not_matter(variant, factor):
    for seed in SEEDS:
        panel = random_panel(seed, *variant)
        converted = replace(
            panel,
            levels={
                key: mapped(level, lambda g: g * factor) for key, level in panel.levels.items()
            },
            values=panel.values * factor,
        )
        assert converted.rank().score == pytest.approx(panel.rank().score, abs=2e-12), seed

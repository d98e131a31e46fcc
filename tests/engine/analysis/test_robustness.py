"""The Monte Carlo counts, against ranking each sample with the kernel."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.analysis.hard_scenarios import with_level, with_scenarios, with_weights
from tests.engine.analysis.tied_tenders import tied_tender
from tests.engine.scenarios import Scenario, random_tender
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.analysis.robustness.simulation import simulate
from topsis_rad.engine.model import Criterion, Group, Level
from topsis_rad.engine.ranking import VETOED
from topsis_rad.engine.scale import scoring_order

TENDERS = (random_tender, tied_tender)


def draws(scenario, sampling):
    """Yield each sample as a scenario, drawn by the distributions in the docs."""
    model, scale = scenario.model, scenario.rank().scale
    columns = scoring_order(model)
    nodes = [*scenario.criteria, *scenario.groups]
    if scenario.groups or model.is_optional.any():
        drawn = sorted(range(len(nodes)), key=lambda node: nodes[node].key)
        stored = np.array([node.weight for node in nodes])
    else:
        counts = model.weights * scale.normalized_span > 0
        drawn = [column for column in columns if sampling.level_spread or counts[column]]
        stored = model.weights
    targets = [column for column in columns if model.is_target[column]]
    for_weights, for_levels = (np.random.default_rng([sampling.seed, stream]) for stream in (0, 1))
    for _ in range(sampling.samples):
        weights = stored.copy()
        if sampling.weight_distribution == "uniform":
            weights[drawn] = for_weights.standard_exponential(len(drawn)) * (weights[drawn] > 0)
        else:
            weights[drawn] *= 1 + sampling.weight_spread * (1 - 2 * for_weights.random(len(drawn)))
        sample = with_node_weights(scenario, weights.tolist())
        if sampling.level_spread:
            offsets = sampling.level_spread * (
                1 - 2 * for_levels.random((len(columns + targets), 2))
            )
            upper_offsets = dict(zip(targets, offsets[len(columns) :], strict=True))
            for column, own in zip(columns, offsets, strict=False):
                sample = with_moved_levels(sample, column, own, upper_offsets.get(column))
        yield sample


def with_node_weights(scenario, weights):
    nodes = zip([*scenario.criteria, *scenario.groups], weights, strict=True)
    nodes, count = [replace(node, weight=weight) for node, weight in nodes], len(scenario.criteria)
    return replace(scenario, criteria=nodes[:count], groups=nodes[count:])


def with_moved_levels(scenario, column, offsets, upper_offsets):
    level = scenario.levels[scenario.criteria[column].key]
    moved = np.array([level.veto, level.desired]) + offsets * (level.desired - level.veto)
    if upper_offsets is not None:
        upper = np.array([level.upper_veto, level.upper_desired])
        upper += upper_offsets * (level.upper_desired - level.upper_veto)
        halfway = (level.desired + level.upper_desired) / 2
        moved = np.array([moved[0], min(moved[1], halfway), max(upper[1], halfway), upper[0]])
    values, ends = scenario.values[:, column], moved[[0, -1]]
    if level.if_missing is not None:
        values = np.nan_to_num(values, nan=level.if_missing)
    if scenario.method == "topsis_fixed":
        ends[np.argsort(ends)] = np.nanmin([*ends, *values]), np.nanmax([*ends, *values])
        moved[[0, -1]] = ends
    if_missing = None if level.if_missing is None else np.clip(level.if_missing, *sorted(ends))
    named = zip(("veto", "desired", "upper_desired", "upper_veto"), moved.tolist(), strict=False)
    return with_level(scenario, column, **dict(named), if_missing=if_missing)


def check(scenario, sampling):
    rankings = [sample.rank() for sample in draws(scenario, sampling)]
    ranks = np.array([ranking.rank for ranking in rankings])
    for block_cells in (1, 10_000):
        tally = simulate(scenario.rank(), scenario.values, sampling, block_cells)
        assert (tally.ranks == (ranks[:, :, None] == np.arange(sampling.top) + 1).sum(axis=0)).all()
        assert (tally.vetoed == sum(ranking.status == VETOED for ranking in rankings)).all()


@with_scenarios()
@pytest.mark.parametrize(
    "change", [{"weight_spread": 1.0}, {"weight_distribution": "uniform"}], ids=str
)
def test_sampled_weights_give_the_kernels_ranks_in_blocks_of_any_size(scenarios, change):
    for seed, scenario in enumerate(scenarios):
        check(scenario, replace(Sampling(samples=10, seed=seed, top=seed % 5 + 1), **change))


@with_scenarios("fixed")
def test_sampled_levels_give_the_kernels_ranks_and_vetoes(scenarios):
    for seed, scenario in enumerate(scenarios):
        check(scenario, Sampling(samples=10, seed=seed, level_spread=0.5))


@with_scenarios()
def test_no_spread_gives_the_stored_ranks_with_their_ties(scenarios):
    for scenario in scenarios:
        check(scenario, Sampling(samples=1, weight_spread=0.0, top=20))


@with_scenarios()
@pytest.mark.parametrize("distribution", ["around", "uniform"])
def test_weights_of_vastly_different_sizes_give_the_kernels_ranks(scenarios, distribution):
    for scenario in scenarios:
        weights = [1e150, 1e-150, 1e140, *[0] * 9][: len(scenario.criteria)]
        check(
            with_weights(scenario, weights), Sampling(samples=2, weight_distribution=distribution)
        )


@with_scenarios(makers=TENDERS)
def test_every_rule_holds_in_each_sample_of_weights(scenarios):
    for seed, scenario in enumerate(scenarios):
        check(scenario, Sampling(8, seed, weight_spread=1.0, top=seed % 5 + 1))
        check(scenario, Sampling(8, seed, "uniform", top=20))
        check(scenario, Sampling(samples=1, weight_spread=0.0, top=20))


@with_scenarios("fixed", makers=TENDERS)
def test_every_rule_holds_in_each_sample_of_levels_and_none_cross(scenarios):
    for seed, scenario in enumerate(scenarios):
        check(scenario, Sampling(samples=12, seed=seed, level_spread=0.5, top=seed % 4 * 5 + 1))


@with_scenarios(makers=[tied_tender])
def test_siblings_of_vastly_different_weights_give_the_kernels_ranks(scenarios):
    for seed, scenario in enumerate(scenarios):
        nodes = [*scenario.criteria, *scenario.groups]
        sizes = np.random.default_rng(seed).choice([1e-45, 1.0, 1e45], len(nodes)).tolist()
        weights = [node.weight * size for node, size in zip(nodes, sizes, strict=True)]
        check(with_node_weights(scenario, weights), Sampling(samples=3))


@pytest.mark.parametrize("distribution", ["around", "uniform"])
def test_many_members_make_a_group_no_steadier(distribution):
    def first_shares(members):
        parts = [Criterion(f"Q{part}", "benefit", group="quality") for part in range(members)]
        criteria = [Criterion("price", "benefit", 0.9), *parts]
        levels = {criterion.key: Level(0.0, 1.0) for criterion in criteria}
        values = np.array([[1.0] + [0.0] * members, [0.0] + [1.0] * members])
        scenario = Scenario(criteria, levels, values, "topsis_rad", groups=[Group("quality")])
        return (
            simulate(scenario.rank(), values, Sampling(20_000, 0, distribution)).ranks[:, 0]
            / 20_000
        )

    # The first wins if price outweighs quality: 0.9 u > v for u and v from 0.8 to 1.2.
    expected = 0.5 if distribution == "uniform" else (1.08 - 0.8) ** 2 / 2 / 0.9 / 0.4**2
    for members in (1, 12):
        assert first_shares(members) == pytest.approx([expected, 1 - expected], abs=0.012)


def test_a_targets_drawn_levels_decide_which_side_wins_a_tie():
    criteria = [Criterion("price", "benefit"), Criterion("crew", "target", 0.0)]
    levels = {"price": Level(0.0, 1.0), "crew": Level(0.0, 4.0, None, 6.0, 10.0)}
    values = np.array([[0.9, 3.0], [0.9, 7.1]])
    scenario = Scenario(criteria, levels, values, "topsis_rad", tie_breakers=["crew"])
    sampling = Sampling(samples=20, level_spread=0.1)
    check(scenario, sampling)
    wins = simulate(scenario.rank(), values, sampling).ranks[:, 0]
    assert wins.all()
    assert wins.sum() == 20

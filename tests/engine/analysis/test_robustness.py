"""The Monte Carlo counts, against ranking each sample with the kernel."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.analysis.hard_scenarios import with_level, with_scenarios, with_weights
from topsis_rad.engine.analysis.robustness import Sampling, simulate
from topsis_rad.engine.ranking import VETOED
from topsis_rad.engine.scale import scoring_order


def draws(scenario, sampling):
    """Yield each sample as a scenario, drawn by the distributions in the docs."""
    model, scale = scenario.model, scenario.rank().scale
    columns = scoring_order(model)
    if not sampling.level_spread:
        columns = [
            column for column in columns if model.weights[column] * scale.normalized_span[column]
        ]
    for_weights, for_levels = (np.random.default_rng([sampling.seed, stream]) for stream in (0, 1))
    for _ in range(sampling.samples):
        weights = model.weights.copy()
        if sampling.weight_distribution == "uniform":
            weights[columns] = for_weights.standard_exponential(len(columns)) * (
                weights[columns] > 0
            )
        else:
            weights[columns] *= 1 + sampling.weight_spread * (
                1 - 2 * for_weights.random(len(columns))
            )
        sample = with_weights(scenario, weights.tolist())
        for column in columns if sampling.level_spread else ():
            sample = with_moved_levels(
                sample, column, sampling.level_spread * (1 - 2 * for_levels.random(2))
            )
        yield sample


def with_moved_levels(scenario, column, offsets):
    level = scenario.levels[scenario.criteria[column].key]
    ends = np.array([level.veto, level.desired]) + offsets * (level.desired - level.veto)
    values = scenario.values[:, column]
    if level.if_missing is not None:
        values = np.nan_to_num(values, nan=level.if_missing)
    if scenario.method == "topsis_fixed":
        ends[np.argsort(ends)] = np.nanmin([*ends, *values]), np.nanmax([*ends, *values])
    if_missing = None if level.if_missing is None else np.clip(level.if_missing, *sorted(ends))
    return with_level(scenario, column, veto=ends[0], desired=ends[1], if_missing=if_missing)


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

"""The analysis of removals, against removing each alternative and ranking anew."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.analysis.hard_scenarios import close_scenario, with_scenarios
from tests.engine.analysis.tied_tenders import tied_tender
from tests.engine.scenarios import Scenario, random_tender
from topsis_rad.engine.analysis.reversals import Removal, RemovalAnalysis, can_reverse
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.model import NORMALIZATIONS, Criterion


def removals(scenario):
    """Each row, the rest, and their ranks before and after it is removed."""
    before = scenario.rank()
    ranked = before.order[: before.counts.ranked]
    for row in ranked.tolist() if len(ranked) > 1 else ():
        after = replace(scenario, values=np.delete(scenario.values, row, axis=0)).rank()
        rest = ranked[ranked != row]
        yield row, rest, before.rank[rest], np.insert(after.rank, row, 0)[rest]


def brute_force(tried, top):
    """Every removal that matters, from comparing every pair."""
    for row, rest, old, new in tried:
        flips = (old[:, None] < old) & (new[:, None] > new) & (old[:, None] <= top)
        displaced = challenger = None
        if flips.any():
            first = np.argmax(flips.any(axis=1))
            displaced, challenger = rest[first], rest[flips[first]][np.argmin(new[flips[first]])]
        winners_before, winners_after = rest[old == old.min()], rest[new == 1]
        if flips.any() or set(winners_before) != set(winners_after):
            yield Removal(
                row,
                flips.sum(),
                displaced,
                challenger,
                Winners.of(winners_before),
                Winners.of(winners_after),
            )


def analysed(scenario, top):
    """Every removal that matters, as the engine finds them."""
    ranking = scenario.rank()
    if can_reverse(ranking):
        analysis = RemovalAnalysis(ranking, scenario.values, scenario.keys, top)
        effects = analysis.effects()
        for place in np.flatnonzero(effects.reorders | effects.changes_winner):
            removal = analysis.describe(place)
            assert effects.reorders[place] == (removal.reversals > 0)
            assert effects.changes_winner[place] == (
                removal.winners_before != removal.winners_after
            )
            yield removal


def check(scenario, *tops):
    tried = list(removals(scenario))
    found = [removal for top in tops for removal in analysed(scenario, top)]
    assert found == [removal for top in tops for removal in brute_force(tried, top)]
    return found


@with_scenarios("classic")
def test_the_analysis_finds_just_what_removing_each_and_ranking_anew_finds(scenarios):
    found = sum(len(check(scenario, 1, 3, 100)) for scenario in scenarios)
    assert found or len(scenarios.seeds) < 10


@with_scenarios(makers=[random_tender, tied_tender])
def test_groups_and_tie_breakers_hold_before_and_after_each_removal(scenarios):
    for scenario in scenarios:
        check(scenario, 1, 3, 100)


@pytest.mark.parametrize("normalization", NORMALIZATIONS)
def test_a_removal_that_parts_a_tie_against_its_tie_breaker_is_a_reversal(normalization):
    values = np.array([[4.0, 2.0], [2.0, 4.0], [1.0, 2.0], [2.0, 1.0], [2.0, 2.0]])
    criteria = [Criterion("x", "benefit"), Criterion("y", "benefit")]
    tied = Scenario(criteria, {}, values, "topsis", normalization)
    assert not [removal for removal in check(tied, 1) if removal.reversals]
    found = check(replace(tied, tie_breakers=["x"]), 1)
    flips = [(removal.displaced, removal.challenger) for removal in found if removal.reversals]
    assert flips == [(0, 1)]


@with_scenarios("fixed")
def test_no_removal_reorders_anyone_on_a_fixed_scale(scenarios):
    for scenario in scenarios:
        assert check(scenario, 100) == []


@pytest.mark.parametrize("normalization", ["vector", "sum"])
@pytest.mark.parametrize("tail", [0.2, 2.0])
def test_a_large_matrix_with_duplicates_and_outliers_is_analysed_from_its_top(normalization, tail):
    values = np.random.default_rng(5).lognormal(0, tail, (120, 3))
    values[::10] = values[1::10]
    scenario = close_scenario(0, "topsis", normalization)
    assert check(replace(scenario, criteria=scenario.criteria[:3], values=values), 40)


def test_the_work_grows_no_faster_than_the_number_of_alternatives():
    def work(rows, grades):
        values = np.random.default_rng(0).integers(1, grades, (rows, 3)).astype(float)
        scenario = close_scenario(0, "topsis", "vector")
        scenario = replace(scenario, criteria=scenario.criteria[:3], values=values)
        return RemovalAnalysis(scenario.rank(), values, scenario.keys, 100).work

    assert work(20_000, 10**9) < 11 * work(2000, 10**9)
    assert work(20_000, 4) < 11 * work(2000, 4)

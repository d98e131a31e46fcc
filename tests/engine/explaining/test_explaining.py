"""What explains a score: the values needed, the workings and the differences of two scales."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.scenarios import Scenario, random_scenario
from topsis_rad.engine.explaining.scale_differences import scale_differences
from topsis_rad.engine.explaining.values_needed import values_needed
from topsis_rad.engine.explaining.workings import reference_points, work_out
from topsis_rad.engine.model import NORMALIZATIONS, Criterion, Level
from topsis_rad.engine.ranking import RANKED

FIXED = [("topsis_rad", None), ("topsis_fixed", None)]
EVERY = FIXED + [("topsis", normalization) for normalization in NORMALIZATIONS]


def scores_with(scenario, row, trials):
    """The row's score with each criterion in turn set to its trial value, or -1 if unranked."""
    values = np.tile(row, (len(row), 1))
    np.fill_diagonal(values, trials)
    ranking = replace(scenario, values=values).rank()
    return np.where(ranking.status == RANKED, ranking.score, -1)


@pytest.mark.parametrize("variant", FIXED, ids=str)
def test_the_value_needed_reaches_the_target_and_a_worse_one_does_not(variant):
    directions_solved = []
    for seed in range(60):
        scenario = random_scenario(seed, *variant)
        ranking, model = scenario.rank(), scenario.model
        row = scenario.values[0]
        target = ranking.score[np.argsort(abs(ranking.score - ranking.score[0]))[:3]].max()
        needed = values_needed(ranking.scale, row, target)
        found = ~np.isnan(needed)
        reached = scores_with(scenario, row, np.where(found, needed, model.desired)) >= target
        assert (reached == found)[model.considered].all(), seed

        inside = found & (needed != model.veto)
        assert (scores_with(scenario, row, needed)[inside] == target).all(), seed
        worse = np.where(inside, needed + (model.veto - needed) * 1e-3, model.veto)
        assert (scores_with(scenario, row, worse)[inside] < target).all(), seed
        directions_solved += model.is_cost[inside].tolist()
    assert min(directions_solved.count(True), directions_solved.count(False)) > 20


@pytest.mark.parametrize(
    ("veto", "desired"),
    [(-1e300, 1e300), (1e300, -1e300), (1e-300, 3e-300), (0, 5e-324), (1e16, 1e16 + 2), (-1, 0)],
)
@pytest.mark.parametrize("target", [0, 1e-12, 0.5, 0.999999999999, 1])
def test_the_value_needed_is_found_at_any_magnitude(veto, desired, target):
    criteria = [Criterion("a", "benefit" if desired > veto else "cost")]
    row = np.array([veto], float)
    scenario = Scenario(criteria, {"a": Level(veto, desired)}, row[None], "topsis_fixed")
    needed = values_needed(scenario.rank().scale, row, target)
    assert scores_with(scenario, row, needed) >= target


@pytest.mark.parametrize("variant", EVERY, ids=str)
def test_the_workings_lead_to_the_distances_and_share_out_the_gap(variant):
    for seed in range(40):
        scenario = random_scenario(seed, *variant)
        ranking, considered = scenario.rank(), scenario.model.considered
        ranked = ranking.status == RANKED
        workings = work_out(ranking.scale, scenario.values)
        ideal, anti_ideal = (
            np.square(workings.weighted - point)[ranked][:, considered]
            for point in reference_points(ranking.scale)
        )
        assert anti_ideal.sum(axis=1) == pytest.approx(ranking.distance_to_anti_ideal[ranked] ** 2)
        shared = workings.gap_shares * ranking.distance_to_ideal[:, None] ** 2
        assert shared[ranked][:, considered] == pytest.approx(ideal), seed
        assert np.isnan(workings.gap_shares[~ranked]).all(), seed


def test_two_scales_have_differences_exactly_when_their_ids_differ():
    for seed in range(25):
        scenario = random_scenario(seed, "topsis_fixed")
        last = scenario.criteria[-1]
        variants = [
            *(
                replace(scenario, method=method, normalization=normalization)
                for method, normalization in EVERY
            ),
            replace(scenario, criteria=scenario.criteria[::-1], values=scenario.values[:, ::-1]),
            replace(scenario, method="topsis", values=scenario.values[1:]),
            replace(
                scenario, criteria=[*scenario.criteria[:-1], replace(last, weight=last.weight + 1)]
            ),
        ]
        scales = [variant.rank().scale for variant in variants]
        for base in scales:
            for target in scales:
                assert bool(scale_differences(base, target)) == (base.id != target.id), seed

"""Sweeps of a weight or level, against ranking with the kernel along the way."""

from functools import cache, partial
from itertools import pairwise

import numpy as np
import pytest

from tests.engine.analysis.hard_scenarios import with_level, with_scenarios, with_share
from tests.engine.scenarios import Scenario
from topsis_rad.engine.analysis.sweep import Sweep
from topsis_rad.engine.analysis.sweep_range import sweep_range
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.model import Criterion, Level
from topsis_rad.errors import InvalidError


def sweep_of(scenario, column, parameter, start=None, stop=None, backwards=False):
    ends = sweep_range(scenario.model, scenario.values, column, parameter, start, stop)
    ends = ends[::-1] if backwards else ends
    return Sweep(scenario.model, scenario.values, scenario.keys, column, parameter, *ends)


def ranking_if_stored(scenario, sweep, value):
    if sweep.parameter == "weight":
        return with_share(scenario, sweep.node, value).rank()
    return with_level(scenario, sweep.node, **{sweep.parameter: value}).rank()


def check(scenario, sweep, parts=(1e-3, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-3)):
    kernel, swept = cache(partial(ranking_if_stored, scenario, sweep)), cache(sweep.ranking_at)

    def winners(value):
        return Winners.of(np.flatnonzero(kernel(value).rank == 1))

    changes, is_complete = sweep.winner_changes(100)
    assert is_complete
    successive_winners = [winners(sweep.start), *(change.after for change in changes)]
    assert [change.before for change in changes] == successive_winners[:-1]
    assert successive_winners[-1] == winners(sweep.stop)
    edges = [sweep.start, *(change.value for change in changes), sweep.stop]
    assert edges == sorted(edges, reverse=sweep.start > sweep.stop)
    for expected, (opening, closing) in zip(successive_winners, pairwise(edges), strict=True):
        # Where scores only touch, they agree to twelve decimals over a sliver of the range.
        if abs(closing - opening) > abs(sweep.stop - sweep.start) * 1e-4:
            for part in parts:
                assert winners(opening + (closing - opening) * part) == expected, (changes, part)

    dropouts = sweep.dropouts()
    points = sweep.points(4)
    rankings = [kernel(value) for value in points]
    is_ranked = np.array([ranking.rank > 0 for ranking in rankings])
    assert sorted(dropouts.rows) == list(
        np.flatnonzero(is_ranked.any(axis=0) > is_ranked.all(axis=0))
    )
    for row, value, status in zip(
        dropouts.rows, dropouts.values.tolist(), dropouts.statuses, strict=True
    ):
        beside = [np.nextafter(value, end).item() for end in (sweep.start, sweep.stop)]
        assert kernel(value).rank[row] > 0
        assert status in (swept(neighbour).status[row] for neighbour in beside)
    for value, ranking in zip(points, rankings, strict=True):
        assert swept(value).score == pytest.approx(ranking.score, abs=2e-12)
    return changes


@with_scenarios()
def test_a_weight_sweep_finds_the_kernels_winners_all_the_way(scenarios):
    for index, scenario in enumerate(scenarios):
        ends = (0.3, 0.9) if index % 3 == 2 else ()
        column = index % len(scenario.criteria)
        check(scenario, sweep_of(scenario, column, "weight", *ends, backwards=index // 2 % 2))


@with_scenarios("fixed")
@pytest.mark.parametrize("parameter", ["veto", "desired"])
def test_a_level_sweep_finds_the_kernels_winners_all_the_way(scenarios, parameter):
    for index, scenario in enumerate(scenarios):
        column = index % len(scenario.criteria)
        check(scenario, sweep_of(scenario, column, parameter, backwards=index // 2 % 2))


def unit_scenario(values, weights, method="topsis_rad", if_missing=None):
    criteria = [Criterion(f"C{column}", "benefit", weight) for column, weight in enumerate(weights)]
    levels = {criterion.key: Level(0.0, 1.0, if_missing) for criterion in criteria}
    return Scenario(criteria, levels, np.array(values, float), method)


@pytest.mark.parametrize(
    ("parameter", "start", "stop"), [("veto", -1e9, 0.4), ("desired", 0.5, 1e9)]
)
def test_a_lead_far_shorter_than_any_step_is_found(parameter, start, stop):
    scenario = unit_scenario([[0.9, 0.3], [0.7, 0.6], [0.45, 0.7]], [2, 1])
    wide = check(scenario, sweep_of(scenario, 0, parameter, start, stop), ())
    narrow = check(scenario, sweep_of(scenario, 0, parameter, max(start, -9), min(stop, 9)))
    assert len(narrow) >= 2
    assert [change.value for change in wide] == pytest.approx(
        [change.value for change in narrow], rel=1e-9
    )


@pytest.mark.parametrize(
    ("options", "obstacle"),
    [
        ({"if_missing": 0.2}, r"its if_missing \(0.2\)"),
        ({"method": "topsis_fixed"}, r"bounds \(0.3\)"),
    ],
)
def test_a_veto_cannot_be_swept_past_what_must_stay_within_the_levels(options, obstacle):
    with pytest.raises(InvalidError, match=obstacle):
        sweep_of(unit_scenario([[0.3], [0.8]], [1], **options), 0, "veto", 0, 0.5)

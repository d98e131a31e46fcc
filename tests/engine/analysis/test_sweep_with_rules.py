"""Sweeps under groups, minimums, optional criteria, targets and tie breakers, against a scan."""

from functools import cache, partial
from itertools import pairwise

import numpy as np
import pytest

from tests.engine.analysis.hard_scenarios import TENDERS, with_scenarios
from tests.engine.analysis.test_sweep import ranking_if_stored, sweep_of
from tests.engine.scenarios import Scenario
from topsis_rad.engine.analysis.sweep import PARAMETERS
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.model import Criterion, Level


def check(scenario, sweep, scan=7):
    if sweep.start == sweep.stop:
        return
    kernel = cache(partial(ranking_if_stored, scenario, sweep))
    low, high = sorted((sweep.start, sweep.stop))
    # Irrational steps miss the single points at which graded scores cross.
    points = (low + (high - low) * (np.arange(scan) + 0.5**0.5) / scan).tolist()
    check_winner_changes(sweep, kernel, points)
    check_dropouts(sweep, kernel, [low, *points, high])


def check_winner_changes(sweep, kernel, points):
    def winners(value):
        return Winners.of(np.flatnonzero(kernel(value).rank == 1))

    changes, is_complete = sweep.winner_changes(100)
    assert is_complete
    in_turn = [winners(sweep.start), *(change.after for change in changes)]
    assert [change.before for change in changes] == in_turn[:-1]
    assert in_turn[-1] == winners(sweep.stop)
    edges = [sweep.start, *(change.value for change in changes), sweep.stop]
    assert edges == sorted(edges, reverse=sweep.start > sweep.stop)
    for expected, ends in zip(in_turn, pairwise(edges), strict=True):
        low, high = sorted(ends)
        # Where scores only touch, they agree to twelve decimals over a sliver of the range.
        if (margin := (high - low) * 3e-3) > abs(sweep.stop - sweep.start) * 1e-5:
            for value in (low + margin, high - margin, *(p for p in points if low < p < high)):
                assert winners(value) == expected, (value, changes)


def check_dropouts(sweep, kernel, points):
    """The dropouts must tell who is ranked at every point, and be exact."""
    low, high, found = points[0], points[-1], sweep.dropouts()
    is_ranked = np.array([kernel(value).rank > 0 for value in points])
    listed = np.isin(np.arange(is_ranked.shape[1]), found.rows)
    assert (is_ranked[:, ~listed] == is_ranked[0, ~listed]).all()
    entries = zip(
        found.rows, found.values.tolist(), found.statuses, found.is_out_above, strict=True
    )
    for row, value, status, is_above in entries:
        outward = (high - low) * (1 if is_above else -1)
        if value == (high if is_above else low):
            assert sweep.parameter == "weight"
            assert kernel(value).status[row] == status != 0
            assert kernel(value - outward * 1e-4).rank[row] > 0
            continue
        assert kernel(value).rank[row] > 0
        assert kernel(min(max(value + outward * 1e-3, low), high)).rank[row] == 0
        assert status in (kernel(end).status[row] for end in (low, high, points[1], points[-2]))
    for row in np.unique(found.rows):
        own, values = found.rows == row, np.array(points[1:-1])[:, None]
        is_out = np.where(
            found.is_out_above[own], values > found.values[own], values < found.values[own]
        )
        assert (is_ranked[1:-1, row] != is_out.any(axis=1)).all()


def level_sweeps(scenario, backwards):
    for column, criterion in enumerate(scenario.criteria):
        for parameter in PARAMETERS[1 : 5 if criterion.direction == "target" else 3]:
            yield sweep_of(scenario, column, parameter, backwards=backwards)


@with_scenarios(makers=TENDERS, quick=2)
def test_a_weight_sweep_agrees_with_a_scan(scenarios):
    for index, scenario in enumerate(scenarios):
        ends = (0.25, 0.9) if index % 3 == 2 else ()
        for node in range(len(scenario.model.tree.keys))[index % 3 :: 3]:
            check(scenario, sweep_of(scenario, node, "weight", *ends, backwards=index // 2 % 2))


@with_scenarios("fixed", makers=TENDERS, quick=2)
def test_a_level_sweep_agrees_with_a_scan(scenarios):
    for index, scenario in enumerate(scenarios):
        for sweep in list(level_sweeps(scenario, index // 2 % 2))[index % 3 :: 3]:
            check(scenario, sweep)


def test_a_lead_that_is_lost_and_regained_is_found_where_the_two_skip_different_criteria():
    # The moved criterion has 0.469 of the first row's squared weights, and 0.726 of the second's.
    weights = {"moved": 1.0, "first": 1.065, "second": 0.6137}
    criteria = [Criterion(key, "benefit", weight) for key, weight in weights.items()]
    levels = dict.fromkeys(weights, Level(0.0, 1.0, optional=True))
    values = np.array([[0.3622, 0.7887, np.nan], [0.607, np.nan, 0.516]])
    scenario = Scenario(criteria, levels, values, "topsis_rad")
    sweep = sweep_of(scenario, 0, "veto", -3, 0.29)
    assert len(sweep.winner_changes(100)[0]) == 2
    check(scenario, sweep)


@pytest.mark.parametrize("method", ["topsis_rad", "topsis_fixed"])
@pytest.mark.parametrize("sizes", [[0, 2, 3, 4, 5, 8, np.nan], [0, 1, 2, 3, 3, 2, 1]])
def test_a_target_that_breaks_ties_is_followed_as_its_own_levels_move(method, sizes):
    criteria = [
        Criterion("same", "benefit"),
        Criterion("size", "target", 0.0),
        Criterion("age", "cost", 0.0),
    ]
    levels = {
        "same": Level(0, 1),
        "size": Level(1, 4, None, 6, 9, optional=True),
        "age": Level(9, 0),
    }
    values = np.column_stack([np.ones(7), sizes, [3, 0, 1, 2, 2, 0, 0]])
    scenario = Scenario(criteria, levels, values, method, tie_breakers=["size", "age"])
    for parameter in PARAMETERS[1:]:
        check(scenario, sweep_of(scenario, 1, parameter))

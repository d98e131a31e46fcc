"""Stability under groups, minimums, optional criteria, targets and tie breakers."""

import numpy as np

from tests.engine.analysis.hard_scenarios import TENDERS, with_scenarios, with_share
from tests.engine.rules_reference import reference_rules_ranking
from topsis_rad.engine.analysis.stability import weight_ranges
from topsis_rad.engine.ranking import STATUSES


def leaders(ranks, top):
    return {row: rank for row, rank in enumerate(ranks) if 0 < rank <= top}


def reference_outcome(scenario):
    """Each row's rank or 0, and its status. The plain reference has only the default method."""
    if scenario.method != "topsis_rad":
        ranking = scenario.rank()
        return ranking.rank.tolist(), [STATUSES[status] for status in ranking.status]
    results = reference_rules_ranking(
        scenario.criteria,
        scenario.groups,
        scenario.levels,
        scenario.rows(),
        scenario.group_minimums,
        scenario.tie_breakers,
    ).values()
    return [one.get("rank", 0) for one in results], [one["status"] for one in results]


def check_range(scenario, node, bounds, top):
    before = scenario.rank()
    held, low, high = leaders(before.rank, top), bounds.lower.weight, bounds.upper.weight
    assert 0 <= low <= scenario.model.tree.shares[node] <= high <= 1
    # Towards 0 and 1, scores that converge come to agree to twelve decimals.
    parts = (1e-3 if low else 0.03, 0.2, 0.45, 0.7, 0.97 if high == 1 else 1 - 1e-3)
    for part in parts if high - low > 1e-6 else ():
        after = with_share(scenario, node, low + (high - low) * part).rank()
        assert leaders(after.rank, top) == held, (node, part, bounds)
    for bound, end in ((bounds.lower, 0), (bounds.upper, 1)):
        if bound.challenger is None and bound.displaced is None:
            assert bound.weight == end or bounds.warning
            continue
        step = (end - bound.weight) * (1e-4 if bound.weight else 3e-3)
        ranks, statuses = reference_outcome(with_share(scenario, node, bound.weight + step))
        assert leaders(ranks, top) != held, (node, bound)
        if bound.vetoed_by is not None:
            assert statuses[bound.displaced] == "vetoed"
        elif bound.challenger is not None and bound.displaced is not None:
            assert 0 < ranks[bound.challenger] <= (ranks[bound.displaced] or np.inf), (node, bound)
        if bound.admitted_by is not None:
            assert before.rank[bound.challenger] == 0
            assert 0 < ranks[bound.challenger] <= top


@with_scenarios(makers=TENDERS, quick=3)
def test_the_leaders_hold_just_inside_each_bound_and_change_just_outside(scenarios):
    for index, scenario in enumerate(scenarios):
        top = (1, 2, 3, 1, 99)[index % 5]
        ranges = weight_ranges(scenario.rank(), scenario.values, scenario.keys, top)
        for node, bounds in enumerate(ranges):
            check_range(scenario, node, bounds, top)

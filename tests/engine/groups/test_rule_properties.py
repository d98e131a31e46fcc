"""Seeded properties of groups, targets, optional criteria and tie breakers."""

from dataclasses import replace

import numpy as np
import pytest

from tests.engine.reference import reference_ranking
from tests.engine.rules_reference import reference_rules_ranking, reference_weights
from tests.engine.scenarios import random_scenario, random_tender
from topsis_rad.engine.explaining.scale_differences import scale_differences
from topsis_rad.engine.kernel import score_groups
from topsis_rad.engine.model import Group
from topsis_rad.engine.ranking import RANKED, STATUSES

FIGURES = ("score", "distance_to_ideal", "distance_to_anti_ideal")
METHODS = ("topsis_rad", "topsis_fixed", "topsis")
ROUNDING = 2e-12

fixed_scales = pytest.mark.parametrize("method", METHODS[:2])


def figures(ranking):
    return np.column_stack([ranking.status, *(getattr(ranking, name) for name in FIGURES)])


def test_statuses_scores_ranks_and_group_scores_are_the_references():
    seen = set()
    for seed in range(150):
        tender = random_tender(seed, rows=12)
        ranking = tender.rank()
        group_scores = score_groups(ranking.scale, tender.values)
        rules = (tender.group_minimums, tender.tie_breakers)
        expected = reference_rules_ranking(
            tender.criteria, tender.groups, tender.levels, tender.rows(), *rules
        )
        for row, wanted in enumerate(expected.values()):
            seen.add(wanted["status"])
            assert (STATUSES[ranking.status[row]], ranking.rank[row]) == (
                wanted["status"],
                wanted.get("rank", 0),
            ), seed
            for name in FIGURES:
                assert getattr(ranking, name)[row] == pytest.approx(
                    wanted.get(name, 0), abs=ROUNDING
                )
            own = np.array(list(wanted["group_scores"].values()), float)
            np.testing.assert_allclose(group_scores[row], own, rtol=0, atol=ROUNDING)
        places = [(ranking.status[row], ranking.rank[row], row) for row in ranking.order]
        assert places == sorted(places)
    assert seen == set(STATUSES)


@pytest.mark.parametrize("normalization", ["vector", "minmax"])
def test_classic_topsis_scores_groups_with_the_effective_weights(normalization):
    for seed in range(40):
        tender = random_tender(seed, "topsis", normalization)
        weights = reference_weights(tender.criteria, tender.groups)
        flat = [replace(c, weight=weights[c.key]) for c in tender.criteria]
        expected = reference_ranking(flat, tender.rows(), "topsis", normalization)
        wanted = [expected[key].get("score", 0) for key in tender.keys]
        assert tender.rank().score == pytest.approx(wanted, abs=1e-11)


@pytest.mark.parametrize("method", METHODS)
def test_splitting_a_criterion_into_a_group_of_copies_moves_no_score(method):
    for seed in range(60):
        tender, rng = random_tender(seed, method), np.random.default_rng(seed)
        column = int(rng.integers(len(tender.criteria)))
        whole = tender.criteria[column]
        copies = [
            replace(whole, key=f"copy {index}", weight=rng.uniform(0.1, 9), group=whole.key)
            for index in range(rng.integers(1, 5))
        ]
        others = [c for c in range(len(tender.criteria)) if c != column]
        criteria = [tender.criteria[c] for c in others] + copies
        split = replace(
            tender,
            criteria=criteria,
            groups=[*tender.groups, Group(whole.key, whole.weight, group=whole.group)],
            levels={c.key: tender.levels.get(c.key, tender.levels[whole.key]) for c in criteria},
            values=tender.values[:, others + [column] * len(copies)],
            tie_breakers=[],
        )
        before, after = tender.rank(), split.rank()
        assert after.status.tolist() == before.status.tolist()
        assert after.score == pytest.approx(before.score, abs=ROUNDING)


@fixed_scales
def test_skipping_a_criterion_equals_a_problem_without_it(method):
    compared = 0
    for seed in range(80):
        tender = random_tender(seed, method, rows=6)
        ranking = tender.rank()
        for row in np.flatnonzero(ranking.status == RANKED):
            kept = np.flatnonzero(~(np.isnan(tender.values[row]) & tender.model.is_optional))
            criteria = [tender.criteria[column] for column in kept]
            without = replace(
                tender,
                criteria=criteria,
                levels={c.key: replace(tender.levels[c.key], optional=False) for c in criteria},
                values=tender.values[row, kept][None],
                tie_breakers=[],
            )
            skips = len(kept) < len(tender.criteria)
            compared += skips
            # One that skips nothing is scored to the bit as if nothing were optional.
            wanted = pytest.approx(figures(without.rank())[0], rel=0, abs=ROUNDING * skips)
            assert figures(ranking)[row] == wanted, seed
    assert compared > 50


@fixed_scales
def test_no_bit_depends_on_the_others_or_on_any_order(method):
    for seed in range(60):
        tender, rng = random_tender(seed, method, rows=20), np.random.default_rng(seed)
        rows = rng.permutation(20)[: rng.integers(1, 20)]
        columns = rng.permutation(len(tender.criteria))
        shuffled = replace(
            tender,
            criteria=[tender.criteria[column] for column in columns],
            groups=tender.groups[::-1],
            values=tender.values[np.ix_(rows, columns)],
        )
        before, after = tender.rank(), shuffled.rank()
        assert figures(after).tobytes() == figures(before)[rows].tobytes()
        assert after.scale.id == before.scale.id
        np.testing.assert_array_equal(
            score_groups(after.scale, shuffled.values)[:, ::-1],
            score_groups(before.scale, tender.values)[rows],
        )


def test_no_bit_depends_on_how_many_blocks_the_rows_fill():
    tender = random_tender(4, rows=50_000)
    tender.group_minimums = {group.key: 0.3 for group in tender.groups}
    assert (tender.model.is_optional.any(), bool(tender.model.group_trees)) == (True, True)
    last = replace(tender, values=tender.values[-50:])
    assert figures(last.rank()).tobytes() == figures(tender.rank())[-50:].tobytes()


@pytest.mark.parametrize("method", METHODS)
def test_groups_that_change_no_weight_change_no_score_and_no_scale_id(method):
    for seed in range(30):
        plain = random_scenario(seed, method)
        criteria = [replace(criterion, group="all") for criterion in plain.criteria]
        wrapped = replace(plain, criteria=criteria, groups=[Group("all", 7), Group("empty", 3)])
        before, after = plain.rank(), wrapped.rank()
        assert (after.scale.id, figures(after).tobytes()) == (
            before.scale.id,
            figures(before).tobytes(),
        )


def test_scales_with_one_id_score_alike_and_others_have_a_reason():
    outcomes = set()
    for seed in range(200):
        tender, rng = random_tender(seed), np.random.default_rng(seed)
        moved = int(rng.integers(1, len(tender.criteria) + 1))
        group = [None, *(group.key for group in tender.groups)][seed % (len(tender.groups) + 1)]
        criteria = [
            replace(c, group=group) if n == moved else c for n, c in enumerate(tender.criteria)
        ]
        before, after = tender.rank(), replace(tender, criteria=criteria).rank()
        outcomes.add(is_same := before.scale.id == after.scale.id)
        if is_same:
            assert figures(after) == pytest.approx(figures(before), abs=ROUNDING), seed
        else:
            assert "group_changed" in {
                reason.code for reason in scale_differences(before.scale, after.scale)
            }
    assert outcomes == {True, False}


def test_weights_of_vastly_different_sizes_still_score_what_is_left():
    for seed in range(40):
        tender, rng = random_tender(seed, rows=8), np.random.default_rng(seed)
        tender.criteria = [
            replace(c, weight=c.weight * 10.0 ** rng.integers(-140, 140)) for c in tender.criteria
        ]
        tender.group_minimums = {}
        expected = reference_rules_ranking(
            tender.criteria, tender.groups, tender.levels, tender.rows()
        )
        wanted = [result.get("score", 0) for result in expected.values()]
        assert tender.rank().score == pytest.approx(wanted, abs=ROUNDING), seed

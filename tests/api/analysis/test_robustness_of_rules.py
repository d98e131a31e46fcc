"""Robustness and reversals over HTTP, with groups and the other rules."""

import pytest

from tests.support.client import assert_refused, by_key
from tests.support.hall_tender import LEVELS, store_tender


def evaluated(client, problem, levels=LEVELS, method="topsis_rad", **rules):
    profile = client.ok("POST", f"{problem}/profiles", {"name": "Rules", "levels": levels, **rules})
    return client.create(f"{problem}/evaluations", {"profile_id": profile["id"], "method": method})


def simulate(client, evaluation, **request):
    return client.ok("POST", f"{evaluation}/robustness", request)


def codes(answer):
    return [(warning["code"], warning["criterion"]) for warning in answer["warnings"]]


def test_a_group_minimum_vetoes_in_some_samples_with_no_level_spread(client):
    # With full marks on one member and none on the other, a group scores that member's share.
    bids = {"Fine": (5, 80, 2), "Crew": (0, 80, 5), "Fair": (4, 110, None), "Void": (None,) * 3}
    evaluation = evaluated(client, store_tender(client, bids=bids), group_minimums={"quality": 0.6})
    answer = simulate(client, evaluation, samples=20_000, weight_distribution="uniform")
    found = by_key(answer["items"])
    assert [found[key]["status"] for key in bids] == ["ranked", "vetoed", "ranked", "incomplete"]
    assert [found[key]["vetoed"]["share"] for key in bids] == pytest.approx(
        [0.6, 0.6, 0, 0], abs=0.012
    )
    assert [found[key]["in_top"]["share"] for key in bids] == pytest.approx(
        [0.4, 0.4, 1, 0], abs=0.012
    )
    assert answer["warnings"] == []


@pytest.mark.parametrize("level_spread", [0, 0.2])
@pytest.mark.parametrize(("tie_breakers", "firsts"), [([], [1, 1]), (["price"], [0, 1])])
def test_a_tie_breaker_decides_every_sample(client, level_spread, tie_breakers, firsts):
    problem = store_tender(client, bids={"A": (4, 60, 5), "B": (4, 50, 5)})
    evaluation = evaluated(client, problem, tie_breakers=tie_breakers)
    found = by_key(simulate(client, evaluation, level_spread=level_spread)["items"])
    assert [found[key]["ranks"][0]["share"] for key in "AB"] == firsts


def test_levels_that_are_not_drawn_as_asked_are_named(client):
    levels = {
        **LEVELS,
        "finish": {"veto": 1, "desired": 1},
        "crew": {"veto": 2, "desired": 5, "upper_desired": 6, "upper_veto": 6},
    }
    evaluation = evaluated(client, store_tender(client), levels, group_minimums={"quality": 0.5})
    not_drawn = [("level_not_drawn", key) for key in ("finish", "crew", "quality")]
    assert codes(simulate(client, evaluation)) == []
    assert codes(simulate(client, evaluation, level_spread=0.1)) == not_drawn
    wide = codes(simulate(client, evaluation, level_spread=0.2))
    assert sorted(wide) == [("level_draws_cut", "crew"), *sorted(not_drawn)]


def test_a_simulation_that_can_show_nothing_says_so(client):
    problem = store_tender(client, bids={"Void": (None,) * 3})
    weights = {"price": 0, "quality": 1, "finish": 1, "people": 0, "crew": 1}
    rules = {"weights": weights, "group_minimums": {"quality": 0.5}}
    evaluation = evaluated(client, problem, method="topsis_fixed", **rules)
    ignored, nobody = ("rule_ignored", "quality"), ("nothing_ranked", None)
    assert codes(simulate(client, evaluation)) == [ignored, ("sole_criterion", "finish"), nobody]
    assert codes(simulate(client, evaluation, weight_spread=0))[1] == ("nothing_varies", None)


def test_the_limit_on_work_counts_the_rules(client, client_with):
    rules = {"group_minimums": {"quality": 0.5}, "tie_breakers": ["price"]}
    evaluation = evaluated(client, store_tender(client), **rules)
    # Two groups, three optional criteria, a target, a minimum and a tie breaker.
    limited = client_with(max_analysis_work=10 * (5 * (3 + 5) + 50 * (2 + 3 + 1 + 2 + 5)))
    assert simulate(limited, evaluation, samples=10)["total"] == 5
    response = limited.post(f"{evaluation}/robustness", json={"samples": 11})
    assert_refused(response, 422, "Lower samples to 10", code="limit_exceeded")


def test_a_reversal_under_groups_and_tie_breakers_is_what_a_what_if_shows(client):
    criteria = [{"key": key, "direction": "benefit", "group": "all"} for key in "xy"]
    bids = {"A": (2, 4), "B": (4, 2), "C": (1, 2), "D": (2, 1), "E": (2, 2)}
    problem = store_tender(client, criteria, [{"key": "all"}], bids)
    levels = {key: {"veto": 0, "desired": 5} for key in "xy"}
    evaluation = evaluated(client, problem, levels, "topsis", tie_breakers=["x"])
    found = by_key(client.read_all(f"{evaluation}/reversals"))
    assert [key for key, removal in found.items() if removal["changes_winner"]] == ["C"]
    assert found["C"]["winners_before"] == {"count": 1, "keys": ["B"]}
    assert found["C"]["winners_after"] == {"count": 1, "keys": ["A"]}
    for key in bids:
        after = client.ok("POST", f"{evaluation}/what-if", {"remove": [key]})
        assert after["summary"]["reversals"] == found.get(key, {"reversals": 0})["reversals"]
        assert after["items"][0]["key"] == ("A" if key in "BC" else "B")

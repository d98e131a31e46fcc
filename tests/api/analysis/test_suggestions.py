"""Weights and levels suggested from a problem's data."""

import pytest

from tests.support.client import CRITERIA, assert_refused
from tests.support.hall_tender import LEVELS, store_tender


def store(client, rows, criteria=CRITERIA):
    keys = [criterion["key"] for criterion in criteria]
    items = [
        {"key": f"S{index:03}", "values": dict(zip(keys, row, strict=True))}
        for index, row in enumerate(rows)
    ]
    return client.store_problem(criteria, items, None)


def codes(answer):
    return [(warning["code"], warning["criterion"]) for warning in answer["warnings"]]


def test_suggested_levels_veto_as_many_as_they_say_and_stay_frozen(client):
    problem = store(client, [(100 + step, step * 37 % 101) for step in range(101)])
    answer = client.read(f"{problem}/suggested-levels", veto_percentile=10, desired_percentile=75)
    assert answer["levels"] == {
        "price": {"veto": 190, "desired": 125, "if_missing": None},
        "quality": {"veto": 10, "desired": 75, "if_missing": None},
    }
    assert answer["criteria"] == [
        {"criterion": key, "known": 101, "vetoed": 10, "at_desired": 26} for key in answer["levels"]
    ]
    client.create(f"{problem}/profiles", {"name": "First", "levels": answer["levels"]})
    evaluation = client.evaluate(problem)
    assert evaluation["counts"]["vetoed"] == answer["vetoed"] == 19

    client.upsert(problem, [{"key": "New", "values": {"price": 1, "quality": 999}}])
    assert client.evaluate(problem)["scale_id"] == evaluation["scale_id"]


def test_the_default_levels_veto_nobody_among_few_alternatives(client):
    answer = client.read(f"{client.store_problem()}/suggested-levels")
    assert answer["levels"]["price"] == {"veto": 125, "desired": 85, "if_missing": None}
    assert (answer["alternative_count"], answer["vetoed"], answer["warnings"]) == (4, 0, [])
    assert [effect["known"] for effect in answer["criteria"]] == [4, 3]


def test_a_rare_strength_keeps_its_credit_and_a_common_one_becomes_a_gate(client):
    problem = store(client, [(0, 1)] + [(0, 0)] * 39 + [(1, 0)])
    answer = client.read(f"{problem}/suggested-levels")
    assert [(level["veto"], level["desired"]) for level in answer["levels"].values()] == [
        (0, 0),
        (0, 1),
    ]
    assert codes(answer) == [("equal_levels", "price")]


def test_a_criterion_with_no_values_gets_no_levels(client):
    answer = client.read(f"{store(client, [(1, None), (2, None)])}/suggested-levels")
    assert list(answer["levels"]) == ["price"]
    assert codes(answer) == [("no_values", "quality")]


def test_levels_that_veto_most_alternatives_give_a_warning(client):
    problem = store(client, [(step, step) for step in range(11)])
    answer = client.read(f"{problem}/suggested-levels", veto_percentile=30)
    assert (answer["vetoed"], codes(answer)) == (6, [("most_vetoed", None)])


def test_percentiles_in_the_wrong_order_are_refused(client):
    response = client.get(f"{client.store_problem()}/suggested-levels?veto_percentile=95")
    assert_refused(response, 422, "must be below desired_percentile", pointer="/veto_percentile")


def test_entropy_refuses_negative_data_and_names_it(client):
    problem = store(client, [(1, None), (2, 3), (1, -4)])
    response = client.get(f"{problem}/suggested-weights?method=entropy")
    assert_refused(response, 422, '"S002" has -4 for "quality"', "critic", code="negative_value")


@pytest.mark.parametrize("method", ["entropy", "critic"])
@pytest.mark.parametrize("rows", [[], [(1, 2)], [(1, 2), (1, 2)], [(1, 2), (3, None)]])
def test_weights_need_two_complete_alternatives_that_differ(client, method, rows):
    response = client.get(f"{store(client, rows)}/suggested-weights?method={method}")
    assert_refused(response, 422, "Add data", code="not_enough_data")


@pytest.mark.parametrize("method", ["entropy", "critic"])
def test_incomplete_alternatives_and_constant_criteria_count_for_nothing(client, method):
    problem = store(client, [(5, 1), (5, 3), (9, None)])
    answer = client.read(f"{problem}/suggested-weights", method=method)
    assert (answer["weights"], answer["alternatives_used"]) == ({"price": 0, "quality": 1}, 2)
    assert codes(answer)[:2] == [("incomplete_left_out", None), ("constant_criterion", "price")]


def test_critic_reads_a_cost_as_agreeing_with_a_benefit_that_falls_as_it_rises(client):
    answer = client.read(f"{store(client, [(1, 9), (2, 8), (4, 6)])}/suggested-weights")
    assert answer["weights"] == pytest.approx({"price": 0.5, "quality": 0.5})
    assert codes(answer) == [("no_conflict", None)]


BIDS = {"A": (5, 80, 5), "B": (4, 100, 3), "C": (2, 90, 8), "D": (1, 85, 4), "E": (3, 95, 7)}


@pytest.mark.parametrize("method", ["entropy", "critic"])
def test_weights_with_groups_can_be_stored_and_keep_the_datas_shares(client, method):
    problem = store_tender(client, bids=BIDS)
    weights = client.read(f"{problem}/suggested-weights", method=method)["weights"]
    client.create(f"{problem}/profiles", {"name": "Data", "levels": LEVELS, "weights": weights})
    directions = {"finish": "benefit", "price": "cost", "crew": "benefit"}
    flat = [{"key": key, "direction": direction} for key, direction in directions.items()]
    width = 3 if method == "entropy" else 2
    plain = store(client, [row[:width] for row in BIDS.values()], flat[:width])
    expected = client.read(f"{plain}/suggested-weights", method=method)["weights"]
    assert client.evaluate(problem)["weights"] == pytest.approx({"crew": 0, **expected}, rel=1e-14)


def test_critic_says_why_a_target_has_no_weight_and_does_not_need_its_values(client):
    problem = store_tender(client, bids={**BIDS, "F": (2, 99, None)})
    answer = client.read(f"{problem}/suggested-weights", method="critic")
    assert (answer["alternatives_used"], codes(answer)) == (6, [("target_left_out", "crew")])
    assert (answer["weights"]["crew"], answer["weights"]["people"]) == (0, 0)


def test_critic_refuses_a_problem_of_targets_alone(client):
    problem = store(client, [(1,), (2,)], [{"key": "crew", "direction": "target"}])
    response = client.get(f"{problem}/suggested-weights")
    assert_refused(response, 422, "Only entropy weighs a target", code="not_enough_data")
    assert client.read(f"{problem}/suggested-weights", method="entropy")["weights"] == {"crew": 1}


def test_a_criterion_that_many_lack_is_named(client):
    rows = [(1, 2), (2, 5), (None, 3), (4, None), (5, None)]
    answer = client.read(f"{store(client, rows)}/suggested-weights")
    assert codes(answer) == [("incomplete_left_out", None), ("many_missing", "quality")]
    response = client.get(f"{store(client, rows[1:])}/suggested-weights")
    assert_refused(response, 422, 'Many lack "quality".', code="not_enough_data")


def test_a_target_gets_no_levels_and_vetoes_nobody(client):
    problem = store_tender(client, bids=BIDS)
    answer = client.read(f"{problem}/suggested-levels", veto_percentile=25)
    assert list(answer["levels"]) == ["finish", "price"]
    assert (answer["vetoed"], codes(answer)) == (2, [("target_left_out", "crew")])
    levels = {**answer["levels"], "crew": LEVELS["crew"]}
    client.create(f"{problem}/profiles", {"name": "Data", "levels": levels})
    assert client.evaluate(problem)["counts"]["vetoed"] == 2

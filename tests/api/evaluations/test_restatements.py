import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import CRITERIA, LEVELS, assert_refused, by_key

PAPER = load_cases("paper")
PRICE, QUALITY = CRITERIA
SPEED = {"key": "speed", "direction": "benefit"}


def restate(client, problem, version, levels, **profile):
    new = client.ok("POST", f"{problem}/profiles", {"name": "New", "levels": levels, **profile})
    restated = client.evaluate(problem, restates=version, profile_id=new["id"])
    assert client.read(f"{problem}/evaluations/{restated['version']}/verification")["valid"]
    return restated


def results_of(evaluation):
    return by_key(evaluation["results"]["items"])


def test_example_b_restated_on_the_profile_of_example_c_gives_table_13(client):
    problem, request = store_case(client, PAPER["example-b"])
    original = client.evaluate(problem, **request, as_of="2025-03-31")
    client.upsert(problem, [{"key": "A1", "values": {"C1": 0}}], mode="replace")

    case = PAPER["example-c"]
    restated = restate(client, problem, 1, case["request"]["profile"]["levels"])
    assert results_of(restated).keys() == case["expected"].keys()
    for key, expected in case["expected"].items():
        result = {field: results_of(restated)[key][field] for field in expected}
        assert result == pytest.approx(expected, abs=case["tolerance"])
    assert (restated["version"], restated["restates"], restated["as_of"]) == (2, 1, "2025-03-31")
    assert restated["inputs_digest"] == original["inputs_digest"]
    assert client.read(f"{problem}/evaluations/1") == original
    assert client.read(f"{problem}/evaluations/latest") == original


def test_a_criterion_that_the_old_data_lacks_is_missing_or_imputed(client):
    problem = client.store_problem()
    client.evaluate(problem)
    client.ok("PATCH", problem, {"criteria": [SPEED, PRICE, QUALITY]})
    client.upsert(problem, [{"key": "North", "values": {"speed": 5}}])

    level = {"veto": 0, "desired": 9}
    north = results_of(restate(client, problem, 1, {**LEVELS, "speed": level}))["North"]
    assert (north["status"], north["missing"]) == ("incomplete", ["speed"])
    lenient = {**LEVELS, "speed": {**level, "if_missing": 6.75}}
    north = results_of(restate(client, problem, 1, lenient))["North"]
    assert (north["score"], north["imputed"]) == (0.75, ["speed"])


def test_a_dropped_criterion_is_ignored_and_never_poses_as_its_successor(client):
    problem = client.store_problem()
    first = client.evaluate(problem)
    client.ok("PATCH", f"{problem}?force=true", {"criteria": [PRICE]})
    price = {"price": LEVELS["price"]}
    assert results_of(restate(client, problem, 1, price))["West"]["score"] == 0.875

    client.ok("PATCH", problem, {"criteria": [PRICE, SPEED]})
    restated = restate(client, problem, 1, {**price, "speed": LEVELS["quality"]})
    assert results_of(restated)["North"]["missing"] == ["speed"]

    # Version 2 did not score quality, but it still holds those values.
    client.ok("PATCH", problem, {"criteria": [SPEED | {"weight": 0}, QUALITY, PRICE]})
    gate = {"speed": {"veto": 0, "desired": 0, "if_missing": 0}}
    again = results_of(restate(client, problem, 2, {**LEVELS, **gate}))
    assert {key: value["score"] for key, value in again.items()} == {
        key: value["score"] for key, value in results_of(first).items()
    }


def test_restating_a_restatement_still_uses_the_original_data_and_date(client):
    problem = client.store_problem()
    first = client.evaluate(problem, as_of="2025-03-31")
    client.upsert(problem, [], mode="replace")
    client.evaluate(problem, restates=1, method="topsis")
    third = client.evaluate(problem, restates=2)
    assert (third["restates"], third["as_of"]) == (2, "2025-03-31")
    assert (third["results"], third["results_digest"]) == (
        first["results"],
        first["results_digest"],
    )


def test_a_restatement_keeps_values_that_a_locked_profile_ignored(client):
    problem = client.store_problem()
    client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    client.ok("PATCH", problem, {"criteria": [PRICE, QUALITY, SPEED]})
    client.upsert(problem, [{"key": "North", "values": {"speed": 3}}])
    client.evaluate(problem)
    restated = restate(client, problem, 1, {**LEVELS, "speed": {"veto": 0, "desired": 4}})
    assert results_of(restated)["North"]["score"] == 0.75


def test_a_refused_restatement_stores_nothing(client, stored_rows):
    problem = client.store_problem()
    client.evaluate(problem, as_of="2025-03-31")
    before, path = stored_rows(), f"{problem}/evaluations"
    assert_refused(client.post(path, json={"restates": 9}), 404, "version 9")
    response = client.post(path, json={"restates": 1, "as_of": "2026-01-01"})
    assert_refused(response, 422, "2025-03-31", pointer="/as_of")
    response = client.post(path, json={"restates": 1, "method": "topsis_fixed"})
    assert_refused(response, 422, '"East"', code="value_out_of_bounds")
    assert stored_rows() == before


def test_a_snapshot_outlives_a_change_that_follows_the_restatement_of_an_older_one(client):
    problem = client.store_problem()
    client.evaluate(problem)
    client.upsert(problem, [{"key": "North", "values": {"price": 91}}])
    second = client.evaluate(problem)
    client.evaluate(problem, restates=1)
    client.upsert(problem, [{"key": "North", "values": {"price": 92}}])
    assert client.read(f"{problem}/evaluations/2") == second

import pytest

from tests.support.client import CRITERIA, assert_refused, by_key

PRICE, QUALITY = CRITERIA
SPEED = {"key": "speed", "direction": "benefit"}


def values_of(client, problem, key="North"):
    return client.read(f"{problem}/alternatives", key=key)["items"][0]["values"]


def test_a_problem_reads_back_with_its_defaults(client):
    problem = client.read(client.create("/v1/problems", {"name": "A", "criteria": [SPEED]}))
    unset = dict.fromkeys(["name", "unit", "grades", "group", "min", "max"])
    stored = {"source": "stored", "aggregate": "mean", "min_count": 1}
    assert problem["criteria"] == [{**SPEED, "weight": 1, **unset, **stored}]
    assert (problem["groups"], problem["calendar"]) == ([], None)
    assert problem["created_at"] == problem["updated_at"]
    assert problem["created_at"].endswith("Z")


def test_problems_are_paged_oldest_first(client):
    for name in "edcba":
        client.create("/v1/problems", {"name": name, "criteria": [SPEED]})
    assert [problem["name"] for problem in client.read_all("/v1/problems", limit=2)] == [*"edcba"]
    assert client.read("/v1/problems", limit=2)["total"] == 5
    assert client.read("/v1/problems", limit=5)["next_cursor"] is None


def test_a_patch_replaces_only_what_it_names(client):
    problem = client.create("/v1/problems", {"name": "A", "description": "B", "criteria": [SPEED]})
    before = client.read(problem)
    assert client.ok("PATCH", problem, {"name": "A"}) == before
    after = client.ok("PATCH", problem, {"description": None})
    assert after == {**before, "description": None, "updated_at": after["updated_at"]}
    assert after["updated_at"] != before["updated_at"]


def test_a_new_criterion_is_missing_on_existing_alternatives(client):
    problem = client.store_problem()
    client.ok("PATCH", problem, {"criteria": [SPEED, QUALITY, PRICE]})
    assert values_of(client, problem) == {"speed": None, "quality": 8, "price": 90}
    results = by_key(client.evaluate(problem, method="topsis")["results"]["items"])
    assert results["North"]["missing"] == ["speed"]


@pytest.mark.parametrize("data", [{"values": {"quality": 0}}, {"notes": {"quality": "Audit"}}])
def test_dropping_a_criterion_that_has_data_needs_force(client, data):
    problem = client.store_problem(alternatives=[{"key": "North", **data}])
    response = client.patch(problem, json={"criteria": [PRICE]})
    assert_refused(response, 409, '"quality"', "force=true", code="criterion_has_values")
    client.ok("PATCH", f"{problem}?force=true", {"criteria": [PRICE]})
    (north,) = client.read_all(f"{problem}/alternatives")
    assert (north["values"], north["notes"]) == ({"price": None}, {})


def test_an_unused_criterion_drops_freely(client):
    problem = client.store_problem([SPEED, PRICE, QUALITY], levels=None)
    client.ok("PATCH", problem, {"criteria": CRITERIA})
    assert values_of(client, problem) == {"price": 90, "quality": 8}


def test_a_dropped_criterion_s_values_never_show_under_another(client):
    problem = client.store_problem()
    client.ok("PATCH", f"{problem}?force=true", {"criteria": [SPEED, QUALITY]})
    assert values_of(client, problem) == {"speed": None, "quality": 8}
    client.ok("PATCH", problem, {"criteria": [SPEED, QUALITY, PRICE]})
    assert values_of(client, problem) == {"speed": None, "quality": 8, "price": None}


def test_grades_can_only_be_added_once_alternatives_exist(client):
    def regrade(grades):
        return client.patch(problem, json={"criteria": [{**SPEED, "grades": grades}]})

    problem = client.store_problem([{**SPEED, "grades": {"Good": 1}}], [], None)
    assert regrade({"Good": 2}).is_success
    client.upsert(problem, [{"key": "North", "values": {"speed": 2}}])
    assert regrade({"Good": 2, "Fine": 3}).is_success
    for grades in ({"Good": 1, "Fine": 3}, {"Fine": 3}, None):
        assert_refused(regrade(grades), 409, '"Good"', code="grade_in_use")


def test_deleting_an_evaluated_problem_needs_force_and_leaves_the_others_whole(client):
    kept, problem = client.store_problem(), client.store_problem()
    evaluation = client.evaluate(kept)
    client.evaluate(problem)
    assert_refused(client.delete(problem), 409, "force=true", code="problem_has_evaluations")
    client.ok("DELETE", f"{problem}?force=true")
    assert_refused(client.get(problem), 404, problem.split("/")[-1])
    assert client.read(f"{kept}/evaluations/1") == evaluation
    assert client.read_all(client.store_problem(alternatives=[]) + "/alternatives") == []


def test_one_problem_s_parts_are_not_found_under_another(client):
    one, other = client.store_problem(), client.store_problem()
    for collection in ("alternatives", "profiles"):
        assert_refused(client.get(client.first(f"{one}/{collection}").replace(one, other)), 404)

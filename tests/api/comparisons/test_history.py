import pytest
from sqlalchemy import event

from tests.support.client import CRITERIA, LEVELS, assert_refused
from topsis_rad.store.packing.records import CHUNK_ROWS

STANDINGS = [{"name": "Good", "min_score": 0.6}]


def north(price, quality=8, **others):
    return [{"key": "North", "values": {"price": price, "quality": quality, **others}}]


def columns(points, *names):
    return [tuple(point[name] for name in names) for point in points]


@pytest.fixture
def problem(client):
    """North is ranked, gone, back, restated, held to a new standard and then vetoed."""
    problem = client.store_problem(standings=STANDINGS)
    client.evaluate(problem, label="Q1", as_of="2025-03-31")
    client.ok("DELETE", client.first(f"{problem}/alternatives", key="North"))
    client.evaluate(problem)
    client.upsert(problem, north(110, 6))
    client.evaluate(problem)
    stricter = {"levels": {"price": {"veto": 112, "desired": 80}}}
    client.ok("PATCH", client.first(f"{problem}/profiles"), stricter)
    client.evaluate(problem, restates=1)
    client.evaluate(problem)
    client.upsert(problem, north(115))
    client.evaluate(problem)
    return problem


def test_a_history_runs_across_deletion_and_marks_the_breaks_in_scale(client, problem):
    points = client.read(f"{problem}/history", key="North")["items"]
    assert columns(points, "version", "comparable_to_previous", "score_change") == [
        (1, None, None),
        (3, True, -0.5),
        (5, False, None),
        (6, True, None),
    ]
    assert columns(points[:1], "label", "as_of", "standing") == [("Q1", "2025-03-31", "Good")]
    for point in points:
        path = f"{problem}/evaluations/{point['version']}"
        results = client.read(f"{path}/results", key="North")["items"]
        shared = ("status", "rank", "score", "standing")
        assert columns([point], *shared) == columns(results, *shared)
        assert point["scale_id"] == client.read(path)["scale_id"]


def test_with_a_profile_each_score_is_what_a_restatement_gives(client, problem):
    profile_id = client.first(f"{problem}/profiles").split("/")[-1]
    points = client.read(f"{problem}/history", key="North", profile_id=profile_id)["items"]
    assert columns(points, "rank", "comparable_to_previous") == [(None, None)] + [(None, True)] * 3
    for point in points:
        path = client.create(f"{problem}/evaluations", {"restates": point["version"]})
        results = client.read(f"{path}/results", key="North")["items"]
        shared = ("status", "score", "standing")
        assert columns([point], *shared) == columns(results, *shared)
        assert point["scale_id"] == client.read(path)["scale_id"]


@pytest.mark.parametrize("limit", [1, 3])
def test_the_first_point_of_a_page_is_compared_with_the_page_before(client, problem, limit):
    whole = client.read(f"{problem}/history", key="North")
    assert client.read_all(f"{problem}/history", key="North", limit=limit) == whole["items"]
    assert whole["total"] == 4


def test_a_criterion_that_old_data_lacks_is_missing_even_in_a_reused_column(client):
    problem = client.store_problem()
    client.evaluate(problem, method="topsis")
    criteria = [CRITERIA[0], {"key": "speed", "direction": "benefit"}]
    client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria})
    client.upsert(problem, [{"key": "North", "values": {"speed": 8}}])
    client.evaluate(problem, method="topsis")
    levels = {"price": LEVELS["price"], "speed": {"veto": 0, "desired": 9}}
    profile = client.ok("POST", f"{problem}/profiles", {"name": "New", "levels": levels})
    points = client.read(f"{problem}/history", key="North", profile_id=profile["id"])["items"]
    assert [point["status"] for point in points] == ["incomplete", "ranked"]

    outgrown = client.first(f"{problem}/profiles").split("/")[-1]
    response = client.get(f"{problem}/history", params={"key": "North", "profile_id": outgrown})
    assert_refused(response, 409, code="profile_outgrown")


def test_an_unknown_key_or_profile_is_named(client):
    problem = client.store_problem()
    path = f"{problem}/history"
    assert_refused(client.get(path), 422, pointer="/key")
    assert_refused(client.get(path, params={"key": "A/S Nord"}), 404, '"A/S Nord"')
    assert_refused(client.get(path, params={"key": "North", "profile_id": "x"}), 404, '"x"')
    profile_id = client.first(f"{problem}/profiles").split("/")[-1]
    for query in ({}, {"profile_id": profile_id}):
        assert client.read(path, key="North", **query)["items"] == []


def test_a_history_takes_no_statement_per_version_wherever_the_supplier_ranks(client, service):
    others = [{"key": f"S{n}", "values": {"price": 100, "quality": 8}} for n in range(CHUNK_ROWS)]
    problem = client.store_problem(alternatives=others)
    counts, statements = [], []

    def record(*arguments):
        statements.append(arguments)

    for _ in range(2):
        for price in (90, 110):
            client.upsert(problem, north(price))
            client.evaluate(problem)
        event.listen(service.database.engine, "before_cursor_execute", record)
        try:
            points = client.read(f"{problem}/history", key="North")["items"]
        finally:
            event.remove(service.database.engine, "before_cursor_execute", record)
        counts.append(len(statements) - sum(counts))
    assert [point["rank"] for point in points] == [1, CHUNK_ROWS + 1] * 2
    assert counts[0] == counts[1] > 0

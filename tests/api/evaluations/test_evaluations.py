import random

import pytest

from tests.support.client import CRITERIA, LEVELS, assert_refused, by_key
from topsis_rad.store.alternative_writer import WRITE_CHUNK_ROWS
from topsis_rad.store.models import now

STANDINGS = [{"name": "Fair", "min_score": 0.3}, {"name": "Good", "min_score": 0.6}]


def test_adding_a_supplier_leaves_other_scores_unchanged(client):
    problem = client.store_problem()
    first = client.evaluate(problem)
    client.upsert(problem, [{"key": "Mid", "values": {"price": 1, "quality": 100}}])
    second = client.evaluate(problem)
    later = by_key(second["results"]["items"])
    assert second["scale_id"] == first["scale_id"]
    assert later["Mid"]["rank"] == 1
    for result in first["results"]["items"]:
        assert later[result["key"]] == {**result, "rank": result["rank"] and result["rank"] + 1}


def test_versions_count_up_and_chain_their_digests(client):
    problem = client.store_problem()
    client.evaluate(client.store_problem())
    made = [client.evaluate(problem, label=label) for label in "abc"]
    assert [evaluation["version"] for evaluation in made] == [1, 2, 3]
    assert [e["previous_digest"] for e in made] == [None, made[0]["digest"], made[1]["digest"]]
    assert client.read(f"{problem}/evaluations/latest") == made[2]
    summaries = [{name: value for name, value in e.items() if name != "results"} for e in made]
    listed = [{**summary, "in_force": True, "withdrawn": False} for summary in summaries]
    assert client.read_all(f"{problem}/evaluations", limit=2) == listed[::-1]


def test_a_snapshot_reads_the_same_whatever_happens_later(client):
    problem = client.store_problem(standings=STANDINGS)
    made = client.post(f"{problem}/evaluations", json={})
    profile = client.first(f"{problem}/profiles")
    changed = [
        {"key": key, "name": "New", "values": {"price": 1, "quality": 6}}
        for key in ("East", "West")
    ]
    later_changes = [
        ("POST", f"{problem}/alternatives/batch", {"items": changed}),
        ("DELETE", client.first(f"{problem}/alternatives", key="North"), None),
        ("PATCH", profile, {"levels": {"price": {"veto": 200, "desired": 0}}, "standings": None}),
        ("PATCH", f"{problem}?force=true", {"criteria": [{"key": "speed", "direction": "cost"}]}),
        ("POST", f"{problem}/alternatives", {"key": "North", "values": {"speed": 3}}),
        ("DELETE", profile, None),
        ("POST", f"{problem}/alternatives/batch", {"items": [], "mode": "replace"}),
    ]
    north = client.read(f"{problem}/evaluations/1/results", key="North")
    for change in later_changes:
        client.ok(*change)
        read = client.get(made.headers["Location"])
        assert (read.content, read.headers["ETag"]) == (made.content, made.headers["ETag"])
        assert client.read(f"{problem}/evaluations/1/results", key="North") == north


@pytest.mark.parametrize("method", ["PATCH", "DELETE", "PUT"])
def test_an_evaluation_cannot_be_changed(client, method):
    path = client.create(client.store_problem() + "/evaluations", {})
    assert_refused(client.request(method, path, json={}), 405)


def test_the_date_defaults_to_today(client):
    problem = client.store_problem()
    before = now().date().isoformat()
    assert before <= client.evaluate(problem)["as_of"] <= now().date().isoformat()
    assert client.evaluate(problem, as_of="2025-03-31")["as_of"] == "2025-03-31"


@pytest.mark.parametrize("as_of", ["2025-02-30", "20250331", "31/03/2025", 2025, "2025-W01-1"])
def test_a_date_in_another_form_is_refused(client, as_of):
    response = client.post(client.store_problem() + "/evaluations", json={"as_of": as_of})
    assert_refused(response, 422, pointer="/as_of")


def test_the_profile_must_be_named_unless_there_is_exactly_one(client):
    problem = client.store_problem(levels=None)
    path = f"{problem}/evaluations"
    assert_refused(client.post(path, json={}), 422, "none", pointer="/profile_id")
    for name in "AB":
        profile = client.ok("POST", f"{problem}/profiles", {"name": name, "levels": LEVELS})
    assert_refused(client.post(path, json={}), 422, "several", pointer="/profile_id")
    assert_refused(client.post(path, json={"profile_id": "B"}), 404, '"B"')
    evaluation = client.evaluate(problem, profile_id=profile["id"])
    assert (evaluation["version"], evaluation["profile"]) == (1, profile)


def test_classic_topsis_uses_a_profile_only_if_it_is_named(client):
    problem = client.store_problem(weights={"price": 1, "quality": 1}, standings=STANDINGS)
    plain = client.evaluate(problem, method="topsis")
    assert (plain["profile"], plain["weights"]["price"]) == (None, 0.6)
    profile_id = client.first(f"{problem}/profiles").split("/")[-1]
    named = client.evaluate(problem, method="topsis", profile_id=profile_id)
    assert (named["weights"]["price"], named["standing_counts"]) == (0.5, [])


def test_a_refused_evaluation_takes_no_version(client, stored_rows):
    problem = client.store_problem()
    before = stored_rows()
    response = client.post(f"{problem}/evaluations", json={"method": "topsis_fixed"})
    assert_refused(response, 422, '"East"', '"price"')
    assert stored_rows() == before


def test_an_unknown_version_is_named(client):
    problem = client.store_problem(alternatives=[])
    assert_refused(client.get(f"{problem}/evaluations/latest"), 404, "not been evaluated")
    assert client.evaluate(problem)["results"] == {"items": [], "total": 0, "next_cursor": None}
    assert_refused(client.get(f"{problem}/evaluations/7/results"), 404, "version 7", "1 to 1")


def test_an_unknown_standing_is_told_the_known_ones(client):
    path = client.create(client.store_problem(standings=STANDINGS) + "/evaluations", {})
    assert_refused(client.get(f"{path}/results?standing=Best"), 422, '"Best"', '"Good", "Fair"')


def test_pages_and_filters_of_a_large_snapshot_match_the_stateless_ranking(client):
    chance = random.Random(1)
    items = [
        {
            "key": f"S{chance.random()}",
            "values": {"price": chance.randint(70, 130), "quality": chance.choice([None, 5, 7, 9])},
        }
        for _ in range(WRITE_CHUNK_ROWS + 500)
    ]
    profile = {"levels": LEVELS, "standings": STANDINGS}
    request = {"criteria": CRITERIA, "alternatives": items, "profile": profile}
    expected = client.ok("POST", "/v1/rankings", request)["items"]
    problem = client.store_problem(alternatives=items, **profile)
    first_page = client.evaluate(problem)["results"]
    path = f"{problem}/evaluations/1/results"

    assert first_page["items"] == expected[:100]
    assert client.read(path, cursor=first_page["next_cursor"])["items"] == expected[100:200]
    for filters in (
        {},
        {"status": "vetoed"},
        {"status": "incomplete"},
        {"standing": "Good"},
        {"standing": "Fair", "status": "ranked"},
        {"standing": "Fair", "status": "vetoed"},
        {"key": items[0]["key"]},
        {"key": items[-1]["key"]},
        {"key": expected[0]["key"], "status": "vetoed"},
        {"key": "nobody"},
    ):
        matching = [result for result in expected if filters.items() <= result.items()]
        assert client.read_all(path, limit=777, **filters) == matching
        assert client.read(path, limit=1, **filters)["total"] == len(matching)


def test_a_problem_takes_no_other_problem_s_evaluations_for_its_own(client):
    problem, other = client.store_problem(), client.store_problem()
    for _ in range(2):
        client.evaluate(other)
    assert_refused(client.get(f"{problem}/evaluations/latest"), 404, "not been evaluated")
    own = client.evaluate(problem)
    assert client.read(f"{problem}/evaluations/latest") == own
    assert client.read(f"{problem}/evaluations")["total"] == 1

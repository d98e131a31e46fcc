"""If-Match and If-None-Match on every operation in the spec."""

import pytest

from tests.support.client import CRITERIA, Client, assert_refused
from tests.support.walks import VERSIONED, call, each, ids_for, one_of_everything, takes

# What an operation's examples lack to succeed.
QUERIES = {"compareEvaluations": {"base": 1, "target": 1}, "deleteProblem": {"force": "true"}}
# Where the ETag of a POST's target is read, under the problem. Any other's is at its own path.
TARGETS = {
    "createAlternative": "/alternatives",
    "upsertAlternatives": "/alternatives",
    "importAlternatives": "/alternatives",
    "createEvaluation": "/alternatives",
    "createProfile": "",
    "lockProfile": "/profiles/{profile_id}",
}
HOLDING = {"If-Match": "*", "If-None-Match": '"0123"'}


@pytest.fixture
def ids(client):
    ids = one_of_everything(client)
    # The example that createAlternative sends must be new again.
    problem = f"/v1/problems/{ids['problem_id']}"
    client.ok("DELETE", f"{problem}/alternatives/{ids['alternative_id']}")
    other = client.ok("POST", f"{problem}/alternatives", {"key": "Z", "values": {"price": 99}})
    client.upsert(problem, [{"key": "Z", "values": {"quality": 6}}])
    return ids | {"alternative_id": other["id"]}


def send(client, entry, ids, headers):
    return call(client, entry, ids, headers, **QUERIES.get(entry[2]["operationId"], {}))


def test_no_operation_ignores_a_tag_that_it_does_not_know(client, ids, stored_rows):
    before = stored_rows()
    for entry in VERSIONED:
        for tags in ('"0123"', 'W/"0123", "4567"', '"*"', '""', ""):
            assert_refused(send(client, entry, ids, {"If-Match": tags}), 412, "If-Match")
    assert stored_rows() == before


def test_no_write_goes_ahead_if_none_may_exist(client, ids, stored_rows):
    before = stored_rows()
    for entry in VERSIONED:
        if entry[0] != "GET":
            assert_refused(send(client, entry, ids, {"If-None-Match": "*"}), 412, "If-None-Match")
    assert stored_rows() == before


def test_conditions_that_hold_let_every_read_through(client, ids):
    for entry in VERSIONED:
        if not entry[2]["x-writes"]:
            assert send(client, entry, ids, HOLDING).is_success, entry[1]


@each(lambda method, path, operation: operation["x-writes"])
def test_conditions_that_hold_let_a_write_through(client, ids, entry):
    assert send(client, entry, ids, HOLDING).is_success


def test_what_does_not_exist_is_a_404_whatever_the_conditions(client):
    for entry in VERSIONED:
        if "{" in entry[1]:
            for headers in ({"If-Match": '"0123"'}, {"If-Match": "*"}, {"If-None-Match": "*"}):
                assert_refused(send(client, entry, {}, headers), 404)


@each(lambda method, path, operation: takes(operation, "If-Match"))
def test_a_write_compares_both_headers_with_its_targets_tag(client, ids, entry):
    name = entry[2]["operationId"]
    target = "/v1/problems/{problem_id}" + TARGETS[name] if name in TARGETS else entry[1]
    etag = client.get(target.format(**ids_for(entry[2], ids))).headers["ETag"]
    assert_refused(send(client, entry, ids, {"If-None-Match": etag}), 412, "If-None-Match")
    assert send(client, entry, ids, {"If-Match": f'"0123", W/{etag}'}).is_success


@pytest.fixture(params=["in process", "real workers"])
def reader(request, client, shared_server):
    with Client(shared_server.url) as remote:
        yield client if request.param == "in process" else remote


def test_a_copy_that_is_current_gets_a_304(reader, ids):
    entries = [entry for entry in VERSIONED if takes(entry[2], "If-None-Match")]
    assert len(entries) >= 6
    for entry in entries:
        whole = call(reader, entry, ids)
        etag = whole.headers["ETag"]
        for method in ("GET", "HEAD"):
            for tags in (etag, f'"0123", W/{etag}', "*"):
                reply = reader.request(method, whole.url, headers={"If-None-Match": tags})
                assert (reply.status_code, reply.content) == (304, b"")
                assert reply.headers["ETag"] == etag
                assert "Content-Type" not in reply.headers
        assert reader.get(whole.url, headers={"If-Match": etag}).content == whole.content
        both = {"If-Match": '"0123"', "If-None-Match": etag}
        assert_refused(reader.get(whole.url, headers=both), 412)


def test_a_304_is_only_for_who_may_read(client, client_as):
    problem = client.store_problem()
    held = {"If-None-Match": client.get(problem).headers["ETag"]}
    assert client_as("viewer").get(problem, headers=held).status_code == 304
    assert_refused(client_as("admin", "south").get(problem, headers=held), 404)
    assert_refused(client.get(problem, headers=held), 401)


def test_a_304_hides_no_change(client):
    problem = client.store_problem()
    client.evaluate(problem)
    north, profile = client.first(f"{problem}/alternatives", key="North"), f"{problem}/profiles"
    profile = client.first(profile)
    ends = ("", "/alternatives", "/alternatives?limit=1", "/evaluations/latest", "/evaluations/1")
    paths = [north, profile, *(problem + end for end in ends)]
    size = {"key": "size", "direction": "cost"}
    for method, path, body in [
        ("POST", f"{problem}/evaluations", {}),
        ("POST", f"{problem}/alternatives", {"key": "Zulu"}),
        ("PATCH", north, {"notes": {"price": "Quoted in May"}}),
        ("PATCH", profile, {"name": "Strict"}),
        ("POST", f"{profile}/lock", None),
        ("PATCH", problem, {"criteria": [*CRITERIA, size]}),
        ("PATCH", problem, {"criteria": CRITERIA}),
    ]:
        copies = [client.get(each) for each in paths]
        client.ok(method, path, body)
        for copy in copies:
            again = client.get(copy.url, headers={"If-None-Match": copy.headers["ETag"]})
            is_same = client.get(copy.url).content == copy.content
            assert again.status_code == 200 or is_same, (path, copy.url)


def test_a_probe_takes_no_conditions(client):
    assert client.get("/healthz", headers={"If-Match": '"0123"'}).status_code == 200

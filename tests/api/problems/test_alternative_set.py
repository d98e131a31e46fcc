"""The ETag of all of a problem's alternatives."""

import pytest

from tests.support.client import CRITERIA, LEVELS, SUPPLIERS, assert_refused

FILE = "Supplier,price,quality\nNorth,91,8\n"
WRITES = {
    "create": ("alternatives", {"json": {"key": "Mid"}}),
    "merge": ("alternatives/batch", {"json": {"items": [{"key": "Mid"}]}}),
    "import": ("imports", {"content": FILE}),
    "evaluate": ("evaluations", {"json": {}}),
}
REPLACEMENTS = {
    "replace": ("alternatives/batch", {"json": {"items": [{"key": "Mid"}], "mode": "replace"}}),
    "import to replace": ("imports?mode=replace", {"content": FILE}),
}
EVERY_WRITE = WRITES | REPLACEMENTS


@pytest.fixture
def problem(client):
    return client.store_problem()


@pytest.fixture
def write(client, problem):
    def send(name, etag, **headers):
        path, body = EVERY_WRITE[name]
        return client.post(f"{problem}/{path}", **body, headers={"If-Match": etag, **headers})

    return send


def etag_at(client, path, **params):
    return client.get(path, params=params).headers["ETag"]


def is_current(client, problem, etag):
    return client.get(f"{problem}/alternatives", headers={"If-Match": etag}).status_code == 200


@pytest.mark.parametrize("name", EVERY_WRITE)
def test_a_stale_tag_stores_nothing(client, problem, write, stored_rows, name):
    stale = etag_at(client, f"{problem}/alternatives")
    client.upsert(problem, [{"key": "Latecomer"}])
    before = stored_rows()
    assert_refused(write(name, stale), 412, "List them again", code="precondition_failed")
    assert stored_rows() == before
    assert write(name, etag_at(client, f"{problem}/alternatives", key="Nobody")).is_success


def test_every_change_gives_a_tag_that_the_set_never_had(client, problem):
    path, batch = f"{problem}/alternatives", f"{problem}/alternatives/batch"
    north, tags = client.first(path, key="North"), []
    for method, target, body in [
        ("PATCH", north, {"name": "North plc"}),
        ("PATCH", north, {"values": {"price": 91}}),
        ("PATCH", north, {"notes": {"price": "Quoted"}}),
        ("PATCH", north, {"attributes": {"country": "PT"}}),
        ("PATCH", problem, {"criteria": [*CRITERIA, {"key": "size", "direction": "cost"}]}),
        ("PATCH", f"{problem}?force=true", {"criteria": CRITERIA[:1]}),
        ("POST", path, {"key": "Mid"}),
        ("DELETE", north, None),
        ("POST", path, {"key": "North"}),
        ("POST", batch, {"items": [], "mode": "replace"}),
        ("POST", batch, {"items": [{"key": "North"}]}),
    ]:
        tags.append(etag_at(client, path))
        client.ok(method, target, body)
        assert not any(is_current(client, problem, tag) for tag in tags), (target, body)


def test_what_changes_no_alternative_keeps_the_tag(client, problem):
    tag = etag_at(client, f"{problem}/alternatives")
    client.upsert(problem, SUPPLIERS)
    client.upsert(problem, SUPPLIERS, mode="replace")
    client.ok("PATCH", client.first(f"{problem}/alternatives"), {})
    client.ok("POST", f"{problem}/imports?dry_run=true", content=FILE)
    client.evaluate(problem)
    client.ok("PATCH", problem, {"name": "Forgings"})
    assert etag_at(client, f"{problem}/alternatives") == tag


def test_another_problems_tag_will_not_do(client, write):
    twin = client.store_problem()
    assert_refused(write("replace", etag_at(client, f"{twin}/alternatives")), 412)


def test_a_pages_tag_follows_its_bytes_and_stands_for_the_set(client, problem):
    path = f"{problem}/alternatives"
    tags = [etag_at(client, path), etag_at(client, path, limit=1)]
    client.ok("PATCH", problem, {"criteria": CRITERIA[::-1]})
    tags.append(etag_at(client, path))
    assert len(set(tags)) == 3
    assert all(is_current(client, problem, tag) for tag in tags)
    assert client.get(path, headers={"If-None-Match": tags[0]}).status_code == 200


def test_each_reply_gives_the_tag_for_the_next_write(client, problem, write):
    tag = etag_at(client, f"{problem}/alternatives")
    for name in ("merge", "import", "replace", "import to replace"):
        used, tag = tag, write(name, tag).headers["ETag"]
        assert not is_current(client, problem, used)
    assert write("evaluate", tag).status_code == 201


def test_a_dry_run_gives_the_tag_of_what_stays_stored(client, problem, write):
    tag = client.post(f"{problem}/imports?dry_run=true", content=FILE).headers["ETag"]
    assert is_current(client, problem, tag)
    client.upsert(problem, [{"key": "Latecomer"}])
    assert_refused(write("import to replace", tag), 412)


@pytest.mark.parametrize("name", EVERY_WRITE)
def test_a_retry_gets_its_reply_although_its_tag_is_stale_by_then(client, problem, write, name):
    tag, key = etag_at(client, f"{problem}/alternatives"), {"Idempotency-Key": "order-17"}
    assert_refused(write(name, '"0123"', **key), 412)
    first = write(name, tag, **key)
    client.upsert(problem, [{"key": "Latecomer"}])
    retry = write(name, tag, **key)
    assert (retry.content, retry.headers["ETag"]) == (first.content, first.headers["ETag"])
    assert retry.headers["Idempotent-Replayed"] == "true"


@pytest.mark.parametrize("name", WRITES)
def test_the_problems_own_tag_vouches_for_no_alternative(client, problem, write, stored_rows, name):
    before = stored_rows()
    assert_refused(write(name, etag_at(client, problem)), 412, "such as the problem")
    assert stored_rows() == before


def test_a_profile_is_not_made_for_a_problem_that_has_changed(client, problem):
    stale, body = {"If-Match": etag_at(client, problem)}, {"name": "Strict", "levels": LEVELS}
    client.ok("PATCH", problem, {"name": "Forgings"})
    assert_refused(client.post(f"{problem}/profiles", json=body, headers=stale), 412, "problem")

import json
import random
from base64 import urlsafe_b64decode
from datetime import timedelta

import pytest
from sqlalchemy.exc import DBAPIError

from tests.support.client import CRITERIA, assert_refused, by_key
from tests.support.committee import Tender
from tests.support.order_lines import Panel, line
from topsis_rad.operations.problems.upserts import upsert
from topsis_rad.operations.scope import find_problem
from topsis_rad.store.alternative_writer import WRITE_CHUNK_ROWS
from topsis_rad.store.models import now

EVENTS = "/v1/audit-events"


def newest(client):
    return client.read(EVENTS, limit=1)["items"][0]


def changes(client, event, **query):
    return client.read_all(f"{EVENTS}/{event['id']}/changes", **query)


def states(client, problem):
    return {
        item["key"]: {name: value for name, value in item.items() if name not in ("id", "key")}
        for item in client.read_all(f"{problem}/alternatives", limit=10_000)
    }


@pytest.mark.parametrize("kind", ["problem", "alternative", "profile"])
def test_an_event_holds_the_resource_before_and_after(client_as, kind):
    admin = client_as("admin", name="ana")
    problem = admin.store_problem()
    path = problem if kind == "problem" else admin.first(f"{problem}/{kind}s")
    before, after = admin.read(path), admin.ok("PATCH", path, {"name": "Renamed"})
    event = newest(admin)
    assert (event["action"], event["actor"]) == (f"{kind}.updated", "ana")
    assert (event["target_id"], event["problem_id"]) == (after["id"], problem.split("/")[-1])
    assert (event["before"][kind], event["after"][kind]) == (before, after)
    assert admin.read(f"{EVENTS}/{event['id']}") == event

    admin.ok("DELETE", path)
    event = newest(admin)
    assert (event["action"], event["before"][kind]) == (f"{kind}.deleted", after)
    assert event["after"] is None


def test_the_trail_outlives_a_deleted_problem(client):
    problem = client.store_problem()
    bids, evaluation = states(client, problem), client.evaluate(problem)
    client.ok("DELETE", problem, params={"force": "true"})
    deleted, evaluated, _, batch, created = client.read_all(
        EVENTS, problem_id=evaluation["problem_id"], limit=2
    )
    assert (created["action"], deleted["action"]) == ("problem.created", "problem.deleted")
    del evaluation["results"]
    assert evaluated["after"]["evaluation"] == evaluation
    assert {change["key"]: change["after"] for change in changes(client, batch)} == bids


def test_replaying_the_changes_gives_each_state_of_the_problem(client):
    chance, criteria = random.Random(4), ["price", "quality"]
    problem, replayed = client.store_problem(alternatives=[], levels=None), {}

    def item(key):
        values = {key: chance.choice([None, 0, 1.5, -1e300]) for key in criteria}
        parts = {
            "values": dict(chance.sample(sorted(values.items()), chance.randint(0, 2))),
            "name": chance.choice([None, "Müller\n& Söhne"]),
            "notes": {chance.choice(criteria): chance.choice([None, "audit"])},
            "attributes": {"country": chance.choice([None, "PT"])},
        }
        return {"key": key, **dict(chance.sample(sorted(parts.items()), chance.randint(0, 4)))}

    for step in range(12):
        if step % 4 == 3:  # the first drops a criterion, and the next one takes its column
            criteria = [criteria[-1], f"new{step}"]
            listed = [{"key": key, "direction": "cost"} for key in criteria]
            client.ok("PATCH", problem, {"criteria": listed}, params={"force": "true"})
        else:
            items = [item(f"S{number}") for number in chance.sample(range(150), 80)]
            counts = client.upsert(problem, items, mode=chance.choice(["merge", "replace"]))
            del counts["unchanged"]
            assert newest(client)["counts"] == counts
        for change in changes(client, newest(client), limit=37):
            assert change["before"] == replayed.pop(change["key"], None) != change["after"]
            kind = "created" if not change["before"] else "updated"
            assert change["change"] == (kind if change["after"] else "deleted")
            if change["after"]:
                replayed[change["key"]] = change["after"]
        for state in replayed.values():
            assert not any(state["values"][key] for key in state["values"].keys() - criteria)
            state["values"] = {key: state["values"].get(key) for key in criteria}
        assert replayed == states(client, problem)


def test_a_long_batch_is_one_event_with_paged_changes(client):
    count = WRITE_CHUNK_ROWS + 50
    items = [{"key": f"S{n:05}", "values": {"price": n, "quality": 1}} for n in range(count)]
    problem = client.store_problem(alternatives=items, levels=None)
    client.upsert(problem, [{"key": item["key"], "values": {"quality": 2}} for item in items])
    event = newest(client)
    assert client.read(EVENTS)["total"] == 3
    assert event["counts"] == {"created": 0, "updated": count, "deleted": 0}
    found = changes(client, event, limit=3000)
    assert [change["before"]["values"] for change in found] == [item["values"] for item in items]
    last = items[-1]["key"]
    assert changes(client, event, key=last) == [by_key(found)[last]]
    assert changes(client, event, key="nobody") == []


def test_what_changes_nothing_leaves_no_event(client):
    problem = client.store_problem()
    before = client.read(EVENTS)
    client.ok("PATCH", problem, {"name": "Castings"})
    client.ok("PATCH", client.first(f"{problem}/profiles"), {})
    client.upsert(problem, [{"key": "North", "values": {"price": 90}}])
    refused = {"items": [{"key": "Mid", "values": {"colour": 1}}], "mode": "replace"}
    assert_refused(client.post(f"{problem}/alternatives/batch", json=refused), 422)
    assert client.read(EVENTS) == before


def test_events_can_be_filtered(client_as):
    admin, editor = client_as("admin"), client_as("editor")
    admin.store_problem()
    editor.create("/v1/problems", {"name": "Other", "criteria": CRITERIA})
    today, day = now().date(), timedelta(days=1)
    for query, total in (
        ({"actor": "editor"}, 1),
        ({"action": "problem.created"}, 2),
        ({"action": "api_key.created"}, 2),
        ({"since": today - day, "until": today}, 6),
        ({"since": today + day, "until": "9999-12-31"}, 0),
        ({"since": "0001-01-01", "until": today - 2 * day}, 0),
    ):
        page = admin.read(EVENTS, **{name: str(value) for name, value in query.items()})
        assert page["total"] == len(page["items"]) == total


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE audit_events SET actor = 'x'",
        "UPDATE audit_chunks SET stop = 0",
        "UPDATE api_keys SET name = 'x'",
        "DELETE FROM audit_events",
        "DELETE FROM audit_chunks",
        "UPDATE audit_observations SET stop = 0",
        "DELETE FROM audit_observations",
        "UPDATE audit_ratings SET stop = 0",
        "DELETE FROM audit_ratings",
        "DELETE FROM api_keys",
    ],
)
def test_the_database_itself_refuses_to_rewrite_the_trail(client_as, service, statement):
    editor = client_as("editor")
    Panel(editor).send(line("Alder", "2026-03-02", price=90))
    Tender(editor, evaluators=["Ana"]).mark(Alder=[4])
    with pytest.raises(DBAPIError, match="append-only"), service.database.engine.begin() as link:
        link.exec_driver_sql(statement)


def test_changed_alternatives_cannot_be_committed_without_their_event(client, service, stored_rows):
    problem_id = client.store_problem().split("/")[-1]
    before = stored_rows()
    with (
        pytest.raises(DBAPIError, match=r"(?i)foreign key"),
        service.transaction(writes=True) as scope,
    ):
        upsert(scope, find_problem(scope, problem_id, lock=True), [{"key": "Mid"}])
    assert stored_rows() == before


def test_a_cursor_names_an_event_of_its_own_workspace_and_nothing_else(client_as):
    north, south = client_as("admin", "north"), client_as("admin", "south")
    for client in (north, south, north):
        client.store_problem()
    page = north.read("/v1/audit-events", limit=1)
    marks = json.loads(urlsafe_b64decode(page["next_cursor"] + "=="))
    assert marks == ["audit-events", page["items"][0]["id"]]
    assert len(north.read_all("/v1/audit-events", limit=2)) == page["total"]
    assert south.read("/v1/audit-events", cursor=page["next_cursor"])["items"] == []

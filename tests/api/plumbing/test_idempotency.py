from datetime import timedelta

import pytest
from sqlalchemy import select, update

from tests.support.client import CRITERIA, LEVELS, assert_refused
from topsis_rad.store.models import IdempotencyRow, now

KEY = {"Idempotency-Key": "order-17"}
PROBLEM = {"name": "Castings", "criteria": CRITERIA}


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/problems", PROBLEM),
        ("{}/alternatives", {"key": "Mid", "name": "Mid Ltd"}),
        ("{}/alternatives/batch", {"items": [{"key": "Mid"}]}),
        ("{}/profiles", {"name": "Strict", "levels": LEVELS}),
        ("{}/evaluations", {"label": "Q1"}),
    ],
)
def test_a_repeat_gets_the_first_response_and_stores_nothing(client, stored_rows, path, body):
    path = path.format(client.store_problem())
    first = client.post(path, json=body, headers=KEY)
    before = stored_rows()
    repeat = client.post(path, json=dict(reversed(body.items())), headers=KEY)
    assert first.is_success
    assert (repeat.status_code, repeat.content) == (first.status_code, first.content)
    for header in ("Location", "ETag", "Content-Type"):
        assert repeat.headers.get(header) == first.headers.get(header)
    assert repeat.headers["Idempotent-Replayed"] == "true"
    assert stored_rows() == before


def test_a_key_cannot_serve_another_body_or_path(client):
    one, other = (client.store_problem() + "/evaluations" for _ in range(2))
    client.ok("POST", one, {}, headers=KEY)
    for path, body in ((one, {"label": "Q2"}), (other, {})):
        response = client.post(path, json=body, headers=KEY)
        assert_refused(response, 422, "order-17", code="idempotency_key_reused")


def test_a_refused_request_leaves_its_key_free(client):
    path = client.store_problem() + "/alternatives"
    assert_refused(client.post(path, json={"key": "North"}, headers=KEY), 409)
    assert client.post(path, json={"key": "Mid"}, headers=KEY).status_code == 201


@pytest.mark.parametrize("key", ["", "x" * 256, "a\tb"])
def test_an_unusable_key_is_refused(client, key):
    response = client.post("/v1/problems", json=PROBLEM, headers={"Idempotency-Key": key})
    assert_refused(response, 422, "Idempotency-Key")


def test_a_key_is_kept_for_two_days(client, service):
    for key, hours in (("old", 49), ("recent", 47), ("new", 0)):
        client.ok("POST", "/v1/problems", PROBLEM, headers={"Idempotency-Key": key})
        with service.database.engine.begin() as connection:
            aged = update(IdempotencyRow).values(created_at=now() - timedelta(hours=hours))
            connection.execute(aged.where(IdempotencyRow.key == key))
    with service.database.engine.connect() as connection:
        assert set(connection.scalars(select(IdempotencyRow.key))) == {"recent", "new"}


def test_two_workspaces_that_use_one_key_each_get_their_own_reply_again(client_as):
    clients = [client_as("editor", workspace) for workspace in ("north", "south")]
    firsts = [client.post("/v1/problems", json=PROBLEM, headers=KEY) for client in clients]
    assert firsts[0].json()["id"] != firsts[1].json()["id"]
    for client, first in zip(clients, firsts, strict=True):
        repeat = client.post("/v1/problems", json=PROBLEM, headers=KEY)
        assert (repeat.content, repeat.headers["Idempotent-Replayed"]) == (first.content, "true")
        assert repeat.headers["Location"] == first.headers["Location"]


def test_a_key_serves_the_same_query_in_any_order_and_no_other(client):
    def send(query):
        return client.post(f"{problem}/imports?{query}", content=text, headers=KEY)

    problem, text = client.store_problem(), "Supplier,price,quality\nNorth,91,8\nSouth,99,7\n"
    assert send("mode=merge&decimal=.").is_success
    assert send("decimal=.&mode=merge").headers["Idempotent-Replayed"] == "true"
    assert_refused(send("mode=replace&decimal=."), 422, code="idempotency_key_reused")

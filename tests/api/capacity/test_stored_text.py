"""Notes and attributes can be large where the rows and the request are small."""

import pytest
from sqlalchemy import select

from tests.support.client import assert_refused
from tests.support.large_work import other_large_work
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.packed import AuditChunkRow, BlockRow


def wordy(count, attributes):
    texts = {f"fact {number}": "x" * 10_000 for number in range(attributes)}
    return [{"key": f"S{number:03}", "attributes": texts} for number in range(count)]


def priced(count):
    return {"items": [{"key": f"S{number:03}", "values": {"price": 90}} for number in range(count)]}


def column_of(service, *columns):
    with service.database.engine.connect() as connection:
        return connection.execute(select(*columns)).all()


def test_reading_much_text_takes_a_turn_and_reading_little_of_it_does_not(client_with, shared_app):
    client = client_with(threads=2)  # so that nothing waits for the turn
    problem = client.store_problem(alternatives=wordy(640, 3))
    client.evaluate(problem)
    (event,) = client.read("/v1/audit-events", action="alternatives.upserted")["items"]
    large = [
        f"{problem}/alternatives?limit=1000",
        f"{problem}/evaluations/1/export?format=json",
        f"{problem}/evaluations/1/verification",
        f"/v1/audit-events/{event['id']}/changes?limit=1000",
    ]
    with other_large_work(shared_app):
        for path in large:
            assert_refused(client.get(path), 503, code="busy")
        client.read(f"{problem}/alternatives")
        client.read(f"{problem}/evaluations/1/results", limit=1000)
        client.evaluate(problem)
    assert all(client.get(path).is_success for path in large)
    assert client.read(large[-1])["items"][-1]["after"]["attributes"]["fact 2"] == "x" * 10_000


def test_writes_that_bring_or_meet_much_text_go_in_small_chunks(client, service, shared_app):
    problem = client.store_problem(alternatives=wordy(640, 3))
    with other_large_work(shared_app):
        assert client.ok("POST", f"{problem}/alternatives/batch", priced(640))["updated"] == 640
    chunks = column_of(service, AuditChunkRow.start, AuditChunkRow.stop)
    assert sorted(stop - start for start, stop in chunks) == [128] * 10
    last = client.read(f"{problem}/alternatives", key="S639")["items"][0]
    assert (last["values"]["price"], len(last["attributes"])) == (90, 3)


def test_a_write_among_very_long_texts_takes_a_turn_only_if_it_is_free(
    client_with, shared_app, stored_rows
):
    client = client_with(lock_timeout_seconds=600)
    problem = client.store_problem(alternatives=wordy(9, 200))
    before = stored_rows()
    with other_large_work(shared_app):
        refused = client.post(f"{problem}/alternatives/batch", json=priced(1))
    assert_refused(refused, 503, code="busy")
    assert stored_rows() == before
    assert client.ok("POST", f"{problem}/alternatives/batch", priced(1))["updated"] == 1


def test_an_audit_chunk_of_much_text_is_inflated_to_its_end(client):
    items = wordy(9, 200)
    client.store_problem(alternatives=items)
    (event,) = client.read("/v1/audit-events", action="alternatives.upserted")["items"]
    changes = client.read(f"/v1/audit-events/{event['id']}/changes")["items"]
    assert [change["after"]["attributes"] for change in changes] == [
        item["attributes"] for item in items
    ]


@pytest.mark.parametrize("field", ["notes", "attributes"])
def test_a_problems_text_has_a_limit_and_may_always_shrink(client, client_with, service, field):
    def item(key, letters):
        return {"key": key, field: {"price": "é" * letters}}

    problem = client.store_problem(alternatives=[item("A", 400), item("B", 400)])
    strict, batch = client_with(max_text_bytes=1000), f"{problem}/alternatives/batch"
    strict.upsert(problem, [item("A", 300), {"key": "B", "values": {"price": 90}}])
    refused = strict.post(batch, json={"items": [item("A", 301)]})
    assert_refused(refused, 422, "TOPSIS_RAD_MAX_TEXT_BYTES", "1,000", code="limit_exceeded")
    strict.ok("DELETE", client.first(f"{problem}/alternatives", key="B"))
    strict.upsert(problem, [item("A", 450)])
    ((details,),) = column_of(service, BlockRow.details)
    assert column_of(service, ProblemRow.text_bytes) == [(len(details.encode()),)]

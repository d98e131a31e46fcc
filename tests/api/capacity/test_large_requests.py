"""What keeps a worker's memory bounded."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from tests.support.client import CRITERIA, assert_refused
from tests.support.large_work import other_large_work
from tests.support.servers import wait_until
from topsis_rad.api.capacity import large_request_lock
from topsis_rad.operations.scope import find_problem

MANY = [{"key": f"S{n}", "values": {"price": 90, "quality": n % 5 + 5}} for n in range(23_000)]
JSON = {"Content-Type": "application/json"}


def test_large_requests_take_turns_and_small_ones_do_not_wait(client_with, shared_app):
    client = client_with(lock_timeout_seconds=1)
    large, small = client.store_problem(alternatives=MANY), client.store_problem()
    with other_large_work(shared_app):
        for problem in (large, small):
            client.evaluate(problem)
            client.read(f"{problem}/evaluations/1/results")
        assert client.get(f"{small}/evaluations/1/export").is_success
        assert_refused(client.get(f"{large}/evaluations/1/export"), 503, code="busy")
        batch = client.post(f"{small}/alternatives/batch", json={"items": MANY})
        assert_refused(batch, 503, code="busy")
    assert client.get(f"{large}/evaluations/1/export").is_success


def test_a_refused_large_request_gives_its_turn_back(client_with):
    client = client_with(lock_timeout_seconds=1)
    for _ in range(2):
        request = {"criteria": CRITERIA, "alternatives": MANY}
        assert_refused(client.post("/v1/rankings", json=request), 422, code="profile_required")


@pytest.mark.parametrize("part", [b"[", b'{"a":', b"1.5,"])
def test_a_body_of_too_many_parts_is_refused_unparsed(client_with, part):
    def send(parts):
        body = b"[" + part * (parts - 1)  # never closed, so parsing it gives a 400
        return client_with(max_body_parts=500).post("/v1/rankings", content=body, headers=JSON)

    assert_refused(send(500), 400)
    assert_refused(send(501), 413, "501 values", "may have 500")


def test_a_body_that_waits_on_disk_is_read_whole_or_refused(client, monkeypatch, tmp_path):
    def send():
        body = b'{"items": [' + b" " * 9 * 2**20 + b'{"key": "Last"}]}'
        return client.post(f"{problem}/alternatives/batch", content=body, headers=JSON)

    problem = client.store_problem()
    assert send().json()["created"] == 1
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert_refused(send(), 503, "temporary folder")


def test_a_large_request_that_would_take_the_last_slot_is_refused(client_with, shared_app):
    client = client_with(threads=3, lock_timeout_seconds=600)
    problem = client.store_problem(alternatives=MANY)
    client.evaluate(problem)
    with ThreadPoolExecutor(2) as pool:
        with other_large_work(shared_app):
            exports = [pool.submit(client.get, f"{problem}/evaluations/1/export") for _ in range(2)]
            refused = next(as_completed(exports, 60)).result()
            assert_refused(refused, 503, "large requests", code="busy")
            assert refused.headers["Retry-After"] == "2"
        assert sorted(export.result().status_code for export in exports) == [200, 503]


def test_a_workbook_with_no_temporary_folder_is_a_503(client, monkeypatch, tmp_path):
    problem = client.store_problem()
    client.evaluate(problem)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    refused = client.get(f"{problem}/evaluations/1/export?format=xlsx")
    assert_refused(refused, 503, "temporary folder", "csv")


def test_the_last_slot_may_wait_behind_work_that_is_brief(client_with, shared_app, monkeypatch):
    monkeypatch.setattr(large_request_lock, "_BRIEF_SECONDS", 600)
    client = client_with(threads=2)
    problem = client.store_problem(alternatives=MANY)
    client.evaluate(problem)
    with ThreadPoolExecutor(1) as pool:
        with other_large_work(shared_app):
            waiting = pool.submit(client.get, f"{problem}/evaluations/1/stability")
            wait_until(lambda: len(large_request_lock._LOCK._line) == 2)
        assert waiting.result().is_success


def test_a_small_ranking_is_a_read_and_passes_the_writes_that_wait(client_with, service):
    client = client_with(threads=2, lock_timeout_seconds=600)
    problem = client.store_problem()
    ranking = {"criteria": CRITERIA, "alternatives": MANY[:3], "method": "topsis"}
    with ThreadPoolExecutor(3) as pool:
        with service.transaction(writes=True) as scope:
            find_problem(scope, problem.rpartition("/")[2], lock=True)
            writes = [pool.submit(client.evaluate, problem) for _ in range(2)]
            time.sleep(0.3)  # for both to reach the lock, if they were let in
            assert pool.submit(client.post, "/v1/rankings", json=ranking).result(20).is_success
        assert sorted(write.result()["version"] for write in writes) == [1, 2]

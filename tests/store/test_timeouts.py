"""A request that cannot get at the database gives up with a 503, and the next one works."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.client import assert_refused
from tests.support.databases import SERVER_URL
from topsis_rad.errors import UnavailableError
from topsis_rad.operations.scope import find_problem


def test_a_write_gives_up_on_a_held_lock_while_reads_go_on(client_with, service):
    client = client_with(lock_timeout_seconds=1)
    problem = client.store_problem()
    retry = {"json": {}, "headers": {"Idempotency-Key": "a"}}
    with service.transaction(writes=True) as scope:
        find_problem(scope, problem.split("/")[-1], lock=True)
        refused = client.post(f"{problem}/evaluations", **retry)
        assert_refused(refused, 503, code="database_unavailable")
        assert client.read(f"{problem}/evaluations")["total"] == 0
    assert client.post(f"{problem}/evaluations", **retry).json()["version"] == 1


def test_a_request_gives_up_on_an_empty_pool(service_with):
    service = service_with(threads=1, pool_timeout_seconds=1)
    connect = service.database.engine.connect
    with connect(), connect(), pytest.raises(UnavailableError):
        service.check_ready()
    service.check_ready()


def test_readiness_has_a_connection_while_every_thread_holds_one(service_with):
    service = service_with(threads=1, pool_timeout_seconds=1)
    with service.database.engine.connect():
        service.check_ready()


def test_checks_of_readiness_that_overlap_share_a_query(service_with, monkeypatch):
    service, queries = service_with(), []

    def fail_slowly(*query):
        queries.append(query)
        time.sleep(0.5)
        raise sqlite3.OperationalError

    monkeypatch.setattr(service.database, "fetch_one", fail_slowly)
    with ThreadPoolExecutor(8) as pool:
        checks = [pool.submit(service.check_ready) for _ in range(8)]
    assert {check.exception().code for check in checks} == {"database_unavailable"}
    assert len(queries) < 8
    monkeypatch.undo()
    service.check_ready()


@pytest.mark.skipif(not SERVER_URL, reason="SQLite has no time-out for statements")
def test_a_long_statement_is_cancelled(service_with):
    service = service_with(statement_timeout_seconds=1)
    with pytest.raises(UnavailableError) as refusal, service.transaction(writes=False) as scope:
        scope.session.connection().exec_driver_sql("SELECT pg_sleep(20)")
    assert "statement timeout" in str(refusal.value.__cause__)
    service.check_ready()

"""Waiting on a server that lags or is silent. tests/processes has the same on a real one."""

import ctypes
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from threading import Timer

import psycopg
import pytest
from sqlalchemy.exc import OperationalError

from tests.support.links import StandIn
from tests.support.servers import wait_until
from topsis_rad.settings import Settings
from topsis_rad.store.connections.database import Database, is_outage
from topsis_rad.store.connections.deadlines import SilenceError
from topsis_rad.store.connections.postgresql import driver_of

REPLY_SECONDS = 0.3


@pytest.fixture
def server():
    with StandIn() as server:
        yield server


@pytest.fixture
def database(server):
    settings = Settings(
        server.url, reply_timeout_seconds=REPLY_SECONDS, statement_timeout_seconds=0.7
    )
    with closing(Database(settings)) as database:
        assert answers(database)
        yield database


def answers(database):
    with suppress(SilenceError):
        return database.fetch_one("SELECT ?", "version") == (StandIn.VERSION,)
    return False


@pytest.mark.parametrize(
    ("step", "writes", "seconds"),
    [
        ("begin", True, 0.3),
        ("rollback", True, 0.3),
        ("commit", False, 0.3),
        ("commit", True, 1.0),
        ("statement", False, 1.0),
    ],
)
def test_each_wait_has_its_deadline(server, database, step, writes, seconds):
    with database.engine.connect().execution_options(writes=writes) as connection:
        if step != "begin":
            connection.begin()
        server.flowing.clear()
        act = getattr(connection, step, lambda: connection.exec_driver_sql("SELECT 1"))
        with pytest.raises(OperationalError, match=f"silent for {seconds} s") as failure:
            act()
    assert is_outage(failure.value)
    server.flowing.set()
    wait_until(lambda: answers(database))


def test_a_migration_may_outlast_any_deadline(server, database):
    with database.engine.connect() as connection, connection.begin():
        server.lag = 1.3
        with driver_of(connection).without_statement_deadline():
            assert connection.exec_driver_sql("SELECT 1").scalar() == StandIn.VERSION
        server.lag = 0
        assert driver_of(connection).statement_seconds == 0.7


def test_after_silence_no_other_connection_is_waited_on_and_one_attempt_is_shared(server, database):
    with database.engine.connect(), database.engine.connect():
        server.flowing.clear()
    with pytest.raises(SilenceError, match="silent"):
        database.fetch_one("SELECT 1")
    for _ in range(3):
        with pytest.raises(SilenceError, match="gave no connection"):
            database.fetch_one("SELECT 1")
    wait_until(lambda: len(server.peers) == 3)
    server.flowing.set()
    wait_until(lambda: answers(database))
    assert len(server.peers) == 3


def test_an_attempt_that_was_given_up_and_then_failed_is_not_held_against_the_next(
    server, database
):
    server.flowing.clear()
    assert not answers(database)
    assert not answers(database)
    wait_until(lambda: len(server.peers) == 2)
    server.hang_up()
    server.flowing.set()
    time.sleep(0.3)  # for the attempt to notice
    wait_until(lambda: answers(database))


def test_an_idle_connection_is_tested_and_replaced_unnoticed(server, database):
    server.hang_up()
    time.sleep(1.1)
    assert answers(database)


def test_a_link_that_turns_slow_is_used_again(server, database):
    server.lag = 2 * REPLY_SECONDS
    assert not answers(database)
    wait_until(lambda: answers(database), 20)
    assert [answers(database), answers(database)] == [True, True]


def test_time_without_the_gil_is_not_taken_for_silence(server, database):
    hold_the_gil = ctypes.PyDLL(None).usleep  # the stand-in cannot answer meanwhile either
    with ThreadPoolExecutor(1) as pool, database.engine.connect() as connection:
        for ask in (driver_of(connection).ping, lambda: database.fetch_one("SELECT 1")):
            server.flowing.clear()
            asked = pool.submit(ask)
            time.sleep(0.02)
            hold_the_gil(int(2 * REPLY_SECONDS * 1e6))
            time.sleep(0.02)
            server.flowing.set()
            assert asked.exception() is None


def test_the_first_connection_has_the_whole_connect_time_out(server):
    server.flowing.clear()
    Timer(3 * REPLY_SECONDS, server.flowing.set).start()
    with closing(Database(Settings(server.url, reply_timeout_seconds=REPLY_SECONDS))) as database:
        assert answers(database)


def test_a_server_that_hangs_up_on_a_new_session_is_an_outage(server):
    server.lag = 0.2
    Timer(0.3, server.hang_up).start()
    with (
        closing(Database(Settings(server.url))) as database,
        pytest.raises(psycopg.OperationalError),
    ):
        database.fetch_one("SELECT 1")

"""The SQLite file's mode, and its write-ahead log."""

import os
import sqlite3
import stat
from contextlib import ExitStack, closing

import pytest

from tests.support.databases import execute
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings
from topsis_rad.store.connections import sqlite

MIB = 2**20


@pytest.fixture
def open_service(tmp_path):
    with ExitStack() as stack:
        stack.callback(os.umask, os.umask(0o022))

        def make(name="{}/a.db"):
            service = Service(Settings(f"sqlite:///{name.format(tmp_path)}"))
            stack.enter_context(closing(service)).migrate()
            execute(service, "CREATE TABLE IF NOT EXISTS filler (bytes BLOB)")
            return service

        yield make


def modes(folder):
    return {path.name: stat.S_IMODE(path.stat().st_mode) for path in folder.glob("a*")}


def write(service, size):
    with service.transaction(writes=True) as scope:
        scope.session.connection().exec_driver_sql(f"INSERT INTO filler VALUES (zeroblob({size}))")


@pytest.mark.parametrize("name", ["{}/a.db", "{}/link", "file:{}/a.db?uri=true&mode=rwc"])
def test_a_new_file_and_its_log_are_for_the_owner_alone(open_service, tmp_path, name):
    (tmp_path / "link").symlink_to("a.db")
    open_service(name)
    assert modes(tmp_path) == dict.fromkeys(["a.db", "a.db-wal", "a.db-shm"], 0o600)


def test_a_file_that_exists_keeps_its_mode(open_service, tmp_path):
    (tmp_path / "a.db").touch(0o640)
    open_service()
    assert set(modes(tmp_path).values()) == {0o640}


def test_only_a_writer_that_holds_the_lock_copies_the_log(open_service, tmp_path, monkeypatch):
    service, path, checkpoints = open_service(), tmp_path / "a.db", []
    connect = sqlite3.connect

    def try_to_write(statement):
        if "wal_checkpoint" in statement:
            with closing(connect(path, timeout=0)) as rival:
                try:
                    rival.execute("BEGIN IMMEDIATE")
                    checkpoints.append("open to writers")
                except sqlite3.OperationalError as error:
                    checkpoints.append(error.sqlite_errorname)

    def traced(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_trace_callback(try_to_write)
        return connection

    monkeypatch.setattr(sqlite3, "connect", traced)
    size = path.stat().st_size
    write(service, 3 * sqlite.LOG_BYTES)
    # Neither the commit nor another connection's close has copied anything.
    with closing(connect(path)) as reader:
        assert reader.execute("SELECT count(*) FROM filler").fetchone() == (1,)
    assert (path.stat().st_size, checkpoints) == (size, [])
    write(service, 1)
    assert checkpoints == ["SQLITE_BUSY"]
    assert path.stat().st_size > 3 * sqlite.LOG_BYTES


@pytest.mark.parametrize("name", ["{}/a.db", "{}/link"])
def test_the_log_stays_small_and_shrinks_once_a_long_read_ends(open_service, tmp_path, name):
    (tmp_path / "link").symlink_to("a.db")
    services, log = [open_service(name), open_service(name)], tmp_path / "a.db-wal"
    for turn in range(16):
        write(services[turn % 2], MIB)
        assert log.stat().st_size < sqlite.LOG_BYTES + 1.1 * MIB
    with services[0].transaction(writes=False) as scope:
        count = scope.session.connection().exec_driver_sql
        assert count("SELECT count(*) FROM filler").scalar() == 16
        for _ in range(8):
            write(services[1], MIB)
        assert count("SELECT count(*) FROM filler").scalar() == 16
    assert log.stat().st_size > 8 * MIB
    write(services[0], 1)
    assert log.stat().st_size == sqlite.LOG_BYTES

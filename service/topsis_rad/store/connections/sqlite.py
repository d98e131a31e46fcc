"""Connections to a SQLite file: who may read it, and when its log is copied into it."""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from threading import Lock
from typing import Any
from urllib.parse import unquote, urlsplit

from sqlalchemy import URL, Connection, Engine, event
from sqlalchemy.pool import ConnectionPoolEntry

from topsis_rad.settings import Settings
from topsis_rad.store.connections.urls import is_sqlite_uri

# About where SQLite would checkpoint by itself.
LOG_BYTES = 4 * 2**20

# Closing any descriptor of a file drops the whole process's locks on it, SQLite's too.
_CREATING = Lock()


def connect_options(settings: Settings) -> dict[str, Any]:
    return {"isolation_level": None, "timeout": settings.lock_timeout_seconds}


def manage_connections(engine: Engine) -> None:
    """Create the file for its owner alone, set up each connection, and begin its transactions."""
    event.listen(engine, "do_connect", lambda *_: _create_privately(engine.url))
    event.listen(engine, "connect", _configure)
    event.listen(engine, "begin", _begin)


def _create_privately(url: URL) -> None:
    """Create the file if it is missing. SQLite gives the `-wal` and `-shm` files the same mode."""
    name = url.database or ""
    if is_sqlite_uri(url) and name.startswith("file:"):
        if url.query.get("mode", "rwc") != "rwc":
            return
        name = unquote(urlsplit(name).path)
    # If it cannot be made, SQLite says so next.
    with _CREATING, suppress(OSError):
        os.close(os.open(os.path.realpath(name), os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))


def _configure(connection: sqlite3.Connection, entry: ConnectionPoolEntry) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA wal_autocheckpoint = 0")
    # A log that starts over is cut back to this, so a longer file means that it has filled again.
    connection.execute(f"PRAGMA journal_size_limit = {LOG_BYTES}")
    # The triggers of migration 0003 call it, and so refuse a release that lacks it.
    connection.create_function("topsis_rad_checks_schema", 0, lambda: True)
    connection.execute("PRAGMA trusted_schema = ON")
    (path,) = connection.execute("SELECT CAST(file AS BLOB) FROM pragma_database_list").fetchone()
    entry.info["path"] = os.fsdecode(path)


def _begin(connection: Connection) -> None:
    if not connection.get_execution_options().get("writes"):
        connection.exec_driver_sql("BEGIN")
        return
    # A deferred transaction that later writes fails at once if another wrote meanwhile.
    connection.exec_driver_sql("BEGIN IMMEDIATE")
    path = connection.info["path"]
    if _is_log_full(path) and _checkpoint(path):
        # Only a transaction that began after the checkpoint starts the log over.
        connection.exec_driver_sql("ROLLBACK")
        connection.exec_driver_sql("BEGIN IMMEDIATE")


def _is_log_full(path: str) -> bool:
    try:
        return Path(f"{path}-wal").stat().st_size > LOG_BYTES
    except FileNotFoundError:
        return False


def _checkpoint(path: str) -> bool:
    """Copy the log into the file, and return whether readers let all of it be copied.

    The caller holds the write lock. Before 3.51.3, SQLite can lose commits if one starts the log
    over as a checkpoint begins. Its automatic checkpoint does not take that lock, and its FULL one
    goes on without it after a time-out. The one at the last close has the file to itself.
    """
    # A connection cannot checkpoint inside its own transaction.
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("PRAGMA synchronous = FULL")
        is_busy, frames, copied = other.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
    return not is_busy and bool(copied == frames)

"""Connections and transactions that behave the same on SQLite and PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import orjson
import psycopg
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.orm import Session

from topsis_rad.errors import InvalidError
from topsis_rad.settings import Settings
from topsis_rad.store import bulk, postgresql

_OUTAGES = (
    PoolTimeoutError,
    psycopg.InterfaceError,
    psycopg.OperationalError,
    psycopg.errors.InsufficientPrivilege,
    sqlite3.OperationalError,
)


class Database:
    """A pool of connections to the database that the settings name."""

    def __init__(self, settings: Settings) -> None:
        self.engine = _create_engine(settings)
        self.lock_timeout = settings.lock_timeout_seconds
        self._is_sqlite = self.engine.dialect.name == "sqlite"
        if self._is_sqlite:
            self._reading = self.engine
            # A deferred transaction that later writes fails at once if another wrote meanwhile.
            self._writing = self.engine.execution_options(sqlite_begin="BEGIN IMMEDIATE")
        else:
            # A read sees one moment. A write sees the latest, once it holds its problem's lock.
            self._reading = self.engine.execution_options(
                isolation_level="REPEATABLE READ", postgresql_readonly=True
            )
            self._writing = self.engine.execution_options(isolation_level="READ COMMITTED")

    @property
    def name(self) -> str:
        """The database's name for messages: a file's whole path, or a name without secrets."""
        name = self.engine.url.database or ""
        return str(Path(name).resolve()) if self._is_sqlite else f"The database {name}".strip()

    @contextmanager
    def transaction(self, *, writes: bool) -> Iterator[Session]:
        """Open a transaction that commits on leaving, or rolls back on an exception.

        It connects at its first statement.
        """
        engine = self._writing if writes else self._reading
        with Session(engine, expire_on_commit=False) as session, session.begin():
            yield session

    def fetch_one(self, statement: str, *parameters: Any) -> Any:
        """Run a query with `?` placeholders. Return its first row, or None if no row or table.

        It goes straight to the driver, which takes a fraction of the time of a transaction.
        """
        pooled = self.engine.raw_connection()
        driver: Any = pooled.driver_connection
        try:
            if self._is_sqlite:
                rows = driver.execute(statement, parameters).fetchall()
                return rows[0] if rows else None
            with_placeholders = statement.replace("?", "%s")
            return postgresql.run_alone(driver, with_placeholders, *parameters).fetchone()
        except (psycopg.Error, sqlite3.Error) as error:
            if isinstance(error, psycopg.errors.UndefinedTable) or "no such table" in str(error):
                return None
            pooled.invalidate()
            raise
        finally:
            pooled.close()

    def close(self) -> None:
        self.engine.dispose()


def is_outage(error: Exception) -> bool:
    """Whether the database is lost, busy or unwritable, and not the statement at fault."""
    if isinstance(error, DBAPIError):
        return error.connection_invalidated or (
            isinstance(error.orig, Exception) and is_outage(error.orig)
        )
    # SQLite raises the plain kind for a file that is damaged or is no database.
    return isinstance(error, _OUTAGES) or type(error) is sqlite3.DatabaseError


def _parse_url(text: str) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.drivername in ("sqlite", "sqlite+pysqlite") and url.database not in (
        None,
        "",
        ":memory:",
    ):
        return url
    raise InvalidError(
        "TOPSIS_RAD_DATABASE_URL must name a SQLite file (sqlite:///path/to/file.db) or a "
        "PostgreSQL database (postgresql://user:password@host/name)."
    )


def _create_engine(settings: Settings) -> Engine:
    url = _parse_url(settings.database_url)
    is_sqlite = url.get_backend_name() == "sqlite"
    engine = create_engine(
        url,
        connect_args=(
            {"isolation_level": None, "timeout": settings.lock_timeout_seconds}
            if is_sqlite
            else postgresql.connect_options(url, settings)
        ),
        pool_size=settings.threads,
        max_overflow=0,
        pool_timeout=settings.pool_timeout_seconds,
        hide_parameters=True,  # they are bids, and errors end up in logs
        json_serializer=lambda value: orjson.dumps(value).decode(),
        json_deserializer=orjson.loads,
    )
    if is_sqlite:
        event.listen(engine, "connect", _configure_sqlite)
        event.listen(engine, "begin", _begin_sqlite)
    else:
        postgresql.watch_connections(engine, settings)
        bulk.use_bulk_protocols(engine)
    return engine


def _configure_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")


def _begin_sqlite(connection: Connection) -> None:
    connection.exec_driver_sql(connection.get_execution_options().get("sqlite_begin", "BEGIN"))

"""Connections and transactions that behave the same on SQLite and PostgreSQL."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import orjson
import psycopg
from sqlalchemy import Connection, Engine, create_engine, event
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.orm import Session, sessionmaker

from topsis_rad.settings import Settings
from topsis_rad.store import bulk, revisions
from topsis_rad.store.connections import postgresql, sqlite
from topsis_rad.store.connections.urls import malformed_url, parse_url
from topsis_rad.store.packing.stored_text import call_before_much_text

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
        self._reading, self._writing = (
            sessionmaker(self.engine.execution_options(writes=writes), expire_on_commit=False)
            for writes in (False, True)
        )
        event.listen(self._writing, "after_begin", _admit_writer)

    @property
    def name(self) -> str:
        """The database's name for messages: a file's whole path, or a name without secrets."""
        name = self.engine.url.database or ""
        return str(Path(name).resolve()) if self._is_sqlite else f"The database {name}".strip()

    @contextmanager
    def transaction(
        self, *, writes: bool, before_much_text: Callable[[], None] | None = None
    ) -> Iterator[Session]:
        """Open a transaction that commits on leaving, or rolls back on an exception.

        It connects at its first statement. One that writes is refused then, unless the schema is
        this release's. `before_much_text` is called before it reads many notes or attributes.
        """
        with (self._writing if writes else self._reading).begin() as session:
            if before_much_text:
                call_before_much_text(session, before_much_text)
            yield session

    def fetch_one(self, statement: str, *parameters: Any) -> Any:
        """Run a trivial query with `?` placeholders. Return a row, or None if there is none.

        It goes straight to the driver, which takes a fraction of the time of a transaction. A table
        or column that the schema lacks gives None too.
        """
        pooled = self.engine.raw_connection()
        driver: Any = pooled.driver_connection
        try:
            if self._is_sqlite:
                rows = driver.execute(statement, parameters).fetchall()
                return rows[0] if rows else None
            return postgresql.fetch_promptly(driver, statement.replace("?", "%s"), parameters)
        except (psycopg.Error, sqlite3.Error) as error:
            undefined = (psycopg.errors.UndefinedTable, psycopg.errors.UndefinedColumn)
            if isinstance(error, undefined) or str(error).startswith(
                ("no such table", "no such column")
            ):
                return None
            if not isinstance(error, psycopg.errors.LockNotAvailable):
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


def _create_engine(settings: Settings) -> Engine:
    url = parse_url(settings.database_url)
    is_sqlite = url.get_backend_name() == "sqlite"
    try:
        engine = create_engine(
            url,
            connect_args=(
                sqlite.connect_options(settings)
                if is_sqlite
                else postgresql.connect_options(url, settings)
            ),
            pool_size=settings.threads,
            max_overflow=1,  # for the check of readiness, while every thread holds one
            pool_timeout=settings.pool_timeout_seconds,
            hide_parameters=True,  # they are bids, and errors end up in logs
            json_serializer=lambda value: orjson.dumps(value).decode(),
            json_deserializer=orjson.loads,
            **({} if is_sqlite else {"use_native_hstore": False}),
        )
    except (ArgumentError, ValueError):  # hosts and ports that do not pair up
        raise malformed_url() from None
    if is_sqlite:
        sqlite.manage_connections(engine)
    else:
        postgresql.manage_connections(engine, settings)
        bulk.use_bulk_protocols(engine)
    return engine


def _admit_writer(_session: Session, _transaction: Any, connection: Connection) -> None:
    revisions.admit_writer(connection)

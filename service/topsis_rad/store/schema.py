"""Bringing a database to the schema that this code expects, and refusing one that is unfit."""

import sqlite3
import time

from alembic import command
from sqlalchemy import Connection, inspect
from sqlalchemy.exc import DBAPIError

from topsis_rad.errors import UnavailableError
from topsis_rad.store.connections.database import Database
from topsis_rad.store.connections.postgresql import driver_of
from topsis_rad.store.models import Base
from topsis_rad.store.revisions import (
    alembic_config,
    check_revision,
    early_revision,
    exclude_writers,
    is_behind,
    read_revision,
)
from topsis_rad.text import quote_all

# Every release must take the same advisory lock.
_MIGRATION_LOCK = int.from_bytes(b"topsisrd")


def migrate(database: Database) -> None:
    """Apply the missing migrations, all or none. Of several callers, one does and the rest wait."""
    with database.engine.connect().execution_options(writes=True) as connection:
        if connection.dialect.name == "sqlite":
            _migrate_sqlite(connection, database.lock_timeout)
        else:
            _migrate_postgresql(connection)


def check_usable(database: Database) -> None:
    """Refuse a database that would fail some requests, or all."""
    with database.engine.connect() as connection:
        if connection.dialect.name == "sqlite":
            _use_write_ahead_log(connection, database.lock_timeout)
        else:
            _check_server(connection)
        check_revision(read_revision(connection))
        if missing := Base.metadata.tables.keys() - inspect(connection).get_table_names():
            raise UnavailableError(
                f"The database lacks the tables {quote_all(sorted(missing))}. Restore a backup.",
                code="database_unfit",
            )
    with database.transaction(writes=True) as session:
        # It changes nothing, and fails wherever a write would.
        session.connection().exec_driver_sql("UPDATE problems SET name = name WHERE 1 = 0")


def _check_server(connection: Connection) -> None:
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar_one()
    if encoding != "UTF8":
        raise UnavailableError(
            f"The database's encoding is {encoding}, which cannot hold every name. Create it with "
            "`CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0`.",
            code="database_unfit",
        )


def _migrate_postgresql(connection: Connection) -> None:
    with driver_of(connection).without_statement_deadline(), connection.begin():
        _check_server(connection)
        # Waiting for another's migration may take long. Waiting for writers or a table may not,
        # since every request would queue behind it.
        connection.exec_driver_sql("SET LOCAL statement_timeout = 0")
        lock_timeout = connection.exec_driver_sql("SHOW lock_timeout").scalar_one()
        connection.exec_driver_sql("SET LOCAL lock_timeout = 0")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
        connection.exec_driver_sql("SELECT set_config('lock_timeout', %s, true)", (lock_timeout,))
        if is_behind(read_revision(connection)):
            exclude_writers(connection)
            _upgrade(connection)


def _migrate_sqlite(connection: Connection, timeout_seconds: float) -> None:
    _use_write_ahead_log(connection, timeout_seconds)
    # With foreign keys on, rebuilding a table would delete its children. They cannot be turned
    # off inside a transaction.
    driver = connection.connection.cursor()
    driver.execute("PRAGMA foreign_keys = OFF")
    try:
        with connection.begin():
            if not is_behind(read_revision(connection)):
                return
            _upgrade(connection)
            if orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                raise UnavailableError(
                    f"The migration was undone: a row of {orphan[0]} lost its {orphan[2]}."
                )
    finally:
        driver.execute("PRAGMA foreign_keys = ON")


def _use_write_ahead_log(connection: Connection, timeout_seconds: float) -> None:
    """Switch SQLite to its write-ahead log, trying again until the time is up.

    SQLite fails this at once, whatever its busy time-out, if another process is doing the same.
    """
    deadline = time.monotonic() + timeout_seconds
    while True:
        try:
            connection.connection.cursor().execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _upgrade(connection: Connection) -> None:
    config, early = alembic_config(), early_revision(connection)
    config.attributes.update(connection=connection, early_revision=early)
    try:
        if early:
            command.stamp(config, early)
        command.upgrade(config, "head")
    except DBAPIError as error:
        reason = str(error.orig).partition("\n")[0]
        raise UnavailableError(f"The migration failed and was undone: {reason}") from None

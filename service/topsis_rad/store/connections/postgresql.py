"""Sessions on PostgreSQL that behave alike on any server, and are replaced when they are lost."""

import time
from typing import Any, cast

import psycopg
from sqlalchemy import URL, Connection, Engine, event
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import DisconnectionError, InvalidatePoolError
from sqlalchemy.pool import ConnectionPoolEntry

from topsis_rad.settings import Settings
from topsis_rad.store.connections.connector import Connector
from topsis_rad.store.connections.deadlines import WatchedConnection

# A connection that worked this recently is used without a round trip to test it.
_TRUSTED_SECONDS = 1.0
# The server was demoted to a standby, or it ended an idle transaction.
_LOST_STATES = ("25006", "25P03")
_SESSION_SETTINGS = {
    # A server, database or role may set these, and they change what is read or written.
    "DateStyle": "ISO, YMD",
    "IntervalStyle": "postgres",
    "TimeZone": "UTC",
    "array_nulls": "on",
    "bytea_output": "hex",
    "client_min_messages": "warning",
    "default_transaction_isolation": "read committed",
    "extra_float_digits": "3",
    "standard_conforming_strings": "on",
    "transform_null_equals": "off",
    # A replica that froze in a transaction must not hold its problem's lock for ever.
    "idle_in_transaction_session_timeout": "300s",
    # The triggers of migration 0003 ask for it, and so refuse a release that lacks it.
    "topsis_rad.checks_schema": "on",
}
# By the `writes` option. A read sees one moment; a write the latest, once it holds its lock.
_BEGIN = {
    False: "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
    True: "BEGIN ISOLATION LEVEL READ COMMITTED",
}


def connect_options(url: URL, settings: Settings) -> dict[str, Any]:
    """Our defaults for the driver's options, without those that the URL sets."""
    defaults = {
        "application_name": "topsis-rad",
        "connect_timeout": settings.connect_timeout_seconds,
        # Without these, a server that vanished is waited on for a quarter of an hour.
        "keepalives_idle": 10,
        "keepalives_interval": 5,
        "keepalives_count": 3,
        "tcp_user_timeout": 25_000,
    }
    unset = {name: value for name, value in defaults.items() if name not in url.query}
    return {
        **unset,
        "client_encoding": "utf8",
        # The driver would send BEGIN as part of the first statement, under that one's deadline.
        "autocommit": True,
        # Only a plan made for its parameters hashes a long list of keys.
        "prepare_threshold": None,
    }


def manage_connections(engine: Engine, settings: Settings) -> None:
    """Open the pool's connections, begin their transactions, and replace those that are lost."""
    session_settings = {
        **_SESSION_SETTINGS,
        "statement_timeout": f"{settings.statement_timeout_seconds}s",
        "lock_timeout": f"{settings.lock_timeout_seconds}s",
    }
    connector = Connector(
        settings, ";".join(f"SET {name} = '{value}'" for name, value in session_settings.items())
    )

    def test(connection: WatchedConnection, entry: ConnectionPoolEntry, _proxy: Any) -> None:
        used_at = entry.info.pop("used_at", None)
        if used_at is None:
            return
        if used_at < connector.silent_at:
            raise DisconnectionError  # rather than wait to learn that it is silent too
        if time.monotonic() - used_at > _TRUSTED_SECONDS:
            try:
                connection.ping()
            except psycopg.Error as error:
                raise InvalidatePoolError from error

    event.listen(engine, "do_connect", lambda *arguments: connector.connect(arguments[-1]))
    event.listen(engine, "engine_disposed", lambda _engine: connector.close())
    event.listen(engine, "checkin", _note_use)
    event.listen(engine, "checkout", test)
    event.listen(engine, "begin", _begin)
    event.listen(engine, "handle_error", _notice_loss)


def driver_of(connection: Connection) -> WatchedConnection:
    return cast(WatchedConnection, connection.connection.driver_connection)


def fetch_promptly(connection: WatchedConnection, statement: str, parameters: Any) -> Any:
    """Run a trivial query outside any transaction, in one round trip, and return its first row."""
    # The server must give up on a lock before we do, or each try would leave a session waiting.
    limit = f"SET LOCAL lock_timeout = {connection.reply_seconds * 500:.0f};"
    with connection.expecting_prompt_reply(), psycopg.ClientCursor(connection) as cursor:
        cursor.execute(limit + statement, parameters).nextset()
        return cursor.fetchone()


def _begin(connection: Connection) -> None:
    writes = connection.get_execution_options().get("writes", True)
    driver = driver_of(connection)
    driver.is_reading = not writes
    with driver.expecting_prompt_reply():
        connection.exec_driver_sql(_BEGIN[writes])


def _note_use(_connection: Any, entry: ConnectionPoolEntry) -> None:
    entry.info["used_at"] = time.monotonic()


def _notice_loss(context: ExceptionContext) -> None:
    if getattr(context.original_exception, "sqlstate", None) in _LOST_STATES:
        context.is_disconnect = True

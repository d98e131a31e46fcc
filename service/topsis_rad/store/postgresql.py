"""Connections to PostgreSQL that give up in time, and that are replaced when they are lost."""

import time
from typing import Any

import psycopg
from sqlalchemy import URL, Engine, event
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import InvalidatePoolError
from sqlalchemy.pool import ConnectionPoolEntry

from topsis_rad.settings import Settings

# A connection that worked this recently is used without a round trip to test it.
_TRUSTED_SECONDS = 1.0
# A replica that froze in a transaction must not hold its problem's lock for ever.
_IDLE_TRANSACTION_SECONDS = 300
# The server was demoted to a standby, or it ended an idle transaction.
_LOST_STATES = ("25006", "25P03")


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
    # Nothing is prepared, since only a plan made for its parameters hashes a long list of keys.
    return {**unset, "client_encoding": "utf8", "prepare_threshold": None}


def watch_connections(engine: Engine, settings: Settings) -> None:
    """Set time-outs on each new connection, and have the pool replace those that are lost."""

    def set_timeouts(connection: psycopg.Connection[Any], _entry: ConnectionPoolEntry) -> None:
        run_alone(
            connection,
            f"SET statement_timeout = '{settings.statement_timeout_seconds}s';"
            f"SET lock_timeout = '{settings.lock_timeout_seconds}s';"
            f"SET idle_in_transaction_session_timeout = '{_IDLE_TRANSACTION_SECONDS}s'",
        )

    event.listen(engine, "connect", set_timeouts)
    event.listen(engine, "checkin", _note_use)
    event.listen(engine, "checkout", _test_if_idle)
    event.listen(engine, "handle_error", _notice_loss)


def run_alone(connection: Any, statement: str, *parameters: Any) -> Any:
    """Run a statement outside any transaction, which takes one round trip and not three."""
    connection.autocommit = True
    try:
        return connection.execute(statement, parameters or None)
    finally:
        if not connection.closed:
            connection.autocommit = False


def _note_use(_connection: Any, entry: ConnectionPoolEntry) -> None:
    entry.info["used_at"] = time.monotonic()


def _test_if_idle(connection: Any, entry: ConnectionPoolEntry, _proxy: Any) -> None:
    used_at = entry.info.pop("used_at", None)
    if used_at is not None and time.monotonic() - used_at > _TRUSTED_SECONDS:
        try:
            run_alone(connection, "SELECT 1")
        except psycopg.Error as error:
            raise InvalidatePoolError from error


def _notice_loss(context: ExceptionContext) -> None:
    if getattr(context.original_exception, "sqlstate", None) in _LOST_STATES:
        context.is_disconnect = True

"""Opening connections to PostgreSQL, without keeping a request waiting on a silent server."""

import re
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from math import inf
from threading import Thread
from typing import Any

import psycopg

from topsis_rad.settings import Settings
from topsis_rad.store.connections.deadlines import SilenceError, WatchedConnection
from topsis_rad.store.connections.urls import malformed_option, malformed_url

_TICK_SECONDS = 0.05
# How psycopg and libpq refuse an option's value, before they reach any server.
_BAD_VALUE = re.compile(r"(?:bad value for|connection is bad: (?:.* failed: )?invalid) (.*)")

Attempt = Future[WatchedConnection]


class Connector:
    """Opens each connection in a thread of its own, which has the whole connect time-out.

    A caller waits little longer than connecting has been seen to take. If it gives up, later
    callers are refused at once until its attempt ends, and then take it over. So a server that is
    only slow is still reached.
    """

    def __init__(self, settings: Settings, session_setup: str) -> None:
        self._settings, self._session_setup = settings, session_setup
        self._abandoned: deque[Attempt] = deque()
        self._fastest_seconds = inf  # so the first, at a process's start, is waited out
        self._is_in_doubt = False
        # When an open connection last went silent.
        self.silent_at = -inf

    def connect(self, options: dict[str, Any]) -> WatchedConnection:
        if (attempt := self._take_over()) is None:
            attempt = self._start(options)
            # A caller may have used most of its time on a silent connection.
            share = 0.25 if self._is_in_doubt else 1
            _wait(attempt, share * self._settings.reply_timeout_seconds + 2 * self._fastest_seconds)
        # One that was taken over is overdue already, and others may be in line behind this caller.
        if not attempt.done():
            self._abandoned.append(attempt)
            self._is_in_doubt = True
            raise SilenceError("The server gave no connection in time.")
        return attempt.result()

    def close(self) -> None:
        """Drop the abandoned attempts."""
        for attempt in self._drain():
            attempt.add_done_callback(_close_result)

    def _drain(self) -> Iterator[Attempt]:
        with suppress(IndexError):
            while True:
                yield self._abandoned.popleft()

    def _take_over(self) -> Attempt | None:
        """Return an abandoned attempt that is still under way, or whose connection works."""
        for attempt in self._drain():
            try:
                if attempt.done():
                    attempt.result().ping()
                return attempt
            except psycopg.Error:
                _close_result(attempt)
        return None

    def _start(self, options: dict[str, Any]) -> Attempt:
        attempt = Attempt()

        def run() -> None:
            try:
                attempt.set_result(self._open(options))
            except Exception as error:
                attempt.set_exception(error)

        # A daemon, so that a process that is leaving does not wait for it.
        Thread(target=run, name="connect", daemon=True).start()
        return attempt

    def _open(self, options: dict[str, Any]) -> WatchedConnection:
        started_at = time.monotonic()
        connection = _connect(options)
        # The first exchange shows how slow the link is, so it cannot be hurried.
        connection.reply_seconds = self._settings.connect_timeout_seconds
        try:
            with connection.expecting_prompt_reply():
                connection.execute(self._session_setup)
        except psycopg.Error:
            connection.close()
            raise
        connection.reply_seconds = self._settings.reply_timeout_seconds
        connection.statement_seconds = self._settings.statement_timeout_seconds
        connection.on_silence = self._note_silence
        self._fastest_seconds = min(self._fastest_seconds, time.monotonic() - started_at)
        self._is_in_doubt = False
        return connection

    def _note_silence(self) -> None:
        self.silent_at, self._is_in_doubt = time.monotonic(), True
        self.close()


def _connect(options: dict[str, Any]) -> WatchedConnection:
    try:
        return WatchedConnection.connect(**options)
    except (OverflowError, UnicodeError):
        raise malformed_url() from None
    except psycopg.Error as error:
        if refusal := _BAD_VALUE.match(str(error)):
            # The driver's message quotes the value, into which a typo may have run the password.
            words = re.findall(r"\w+", re.sub(r'(value:?|number:) ".*?"', "", refusal[1]))
            if name := next((word for word in words if word in options), None):
                raise malformed_option(name) from None
        raise


def _wait(attempt: Attempt, seconds: float) -> None:
    """Wait for an attempt. Time in which this process was kept from running does not count."""
    while seconds > 0 and not attempt.done():
        started_at = time.monotonic()
        wait([attempt], _TICK_SECONDS)
        if time.monotonic() - started_at < 2 * _TICK_SECONDS:
            seconds -= _TICK_SECONDS


def _close_result(attempt: Attempt) -> None:
    with suppress(psycopg.Error):
        attempt.result().close()

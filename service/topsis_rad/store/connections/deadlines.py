"""A connection to PostgreSQL that gives up on a server that has gone silent.

The server's own time-outs cannot end such a wait, and TCP's do not if its kernel still answers.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen

_TICK_SECONDS = 0.1

T = TypeVar("T")


class SilenceError(psycopg.OperationalError):
    """The server did not answer in time."""


class WatchedConnection(psycopg.Connection[Any]):
    """Closes itself once the server is silent for too long, whatever it is waiting for.

    Silence is counted in polls of the socket that found nothing, not by the clock. So time that
    this process spends without a core or the GIL is not held against the server.
    """

    # The silence allowed in a statement, and in an exchange that gives the server nothing to do.
    statement_seconds = inf
    reply_seconds = inf
    on_silence: Callable[[], None] | None = None
    is_reading = False

    _is_trivial = False
    # How long the last trivial exchange took. A slow link or a busy server earns more patience.
    _lag_seconds = 0.0

    @contextmanager
    def expecting_prompt_reply(self) -> Iterator[None]:
        self._is_trivial = True
        try:
            yield
        finally:
            self._is_trivial = False

    @contextmanager
    def without_statement_deadline(self) -> Iterator[None]:
        seconds, self.statement_seconds = self.statement_seconds, inf
        try:
            yield
        finally:
            self.statement_seconds = seconds

    def ping(self) -> None:
        with self.expecting_prompt_reply():
            self.execute("SELECT 1")

    def commit(self) -> None:
        if self.is_reading:
            with self.expecting_prompt_reply():
                super().commit()
        else:
            super().commit()  # it waits for the disk, and perhaps for a standby

    def rollback(self) -> None:
        with self.expecting_prompt_reply():
            super().rollback()

    def wait(self, gen: PQGen[T], interval: float = 0, *others: Any, **options: Any) -> T:
        """Wait as psycopg does, which sends every exchange through here, COPY and pipelines too."""
        try:
            return super().wait(self._watch(gen), _TICK_SECONDS, *others, **options)
        except SilenceError:
            # A request to cancel would go unanswered as well.
            self.close()
            if self.on_silence:
                self.on_silence()
            raise

    def _watch(self, exchange: PQGen[T]) -> PQGen[T]:
        limit = self.reply_seconds + 2 * self._lag_seconds
        if not self._is_trivial:
            limit += self.statement_seconds
        ticks = most_ticks = 0
        try:
            awaited = next(exchange)
            while True:
                if ready := (yield awaited):
                    ticks, most_ticks = 0, max(ticks, most_ticks)
                    if self._is_trivial:
                        self._lag_seconds = most_ticks * _TICK_SECONDS
                    awaited = exchange.send(ready)
                elif (ticks := ticks + 1) * _TICK_SECONDS >= limit:
                    raise SilenceError(f"The server was silent for {limit:.1f} s.")
        except StopIteration as finished:
            result: T = finished.value
            return result

"""A client's connection, which keeps track of how long the client makes the worker wait."""

import errno
import os
import select
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import BinaryIO, TypeVar

from gunicorn.http.errors import LimitRequestHeaders

MOST_HEAD_BYTES = 2**16
# Each of these that a client sends or takes makes up for a second of waiting.
LEAST_BYTES_PER_SECOND = 500
_RETRY_SECONDS = 1.0

_Result = TypeVar("_Result")


class ClientSocket:
    """The part of a socket that gunicorn uses. It gives up on a client that falls far behind.

    A time-out on each call would not do, since a client could send one byte just before it.
    """

    def __init__(self, connection: socket.socket, patience_seconds: float) -> None:
        connection.setblocking(False)
        self._socket, self._patience = connection, patience_seconds
        self._closing = Lock()
        self._timeout: float | None = None
        self._seconds_behind = 0.0
        self._head_bytes: int | None = None
        # While a thread waits for the client: the time that the client's progress has reached.
        self.behind_since: float | None = None

    def begin_head(self) -> None:
        """Start a request, whose line and headers come first."""
        self._seconds_behind, self._head_bytes = 0.0, 0

    def end_head(self) -> None:
        self._head_bytes = None

    def recv(self, size: int) -> bytes:
        if self._head_bytes is not None and self._head_bytes >= MOST_HEAD_BYTES:
            raise LimitRequestHeaders(f"the headers are over {MOST_HEAD_BYTES:,} bytes")
        data = self._when_ready(select.POLLIN, self._socket.recv, size)
        if self._head_bytes is None:
            self._credit(len(data))
        else:  # a head earns no time, so the whole of it has a deadline
            self._head_bytes += len(data)
        return data

    def sendall(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            sent = self._when_ready(select.POLLOUT, self._socket.send, rest)
            self._credit(sent)
            rest = rest[sent:]

    send = sendall

    def sendfile(self, file: BinaryIO, offset: int, count: int) -> None:
        while count and (
            sent := self._when_ready(
                select.POLLOUT, os.sendfile, self.fileno(), file.fileno(), offset, count
            )
        ):
            self._credit(sent)
            offset, count = offset + sent, count - sent

    def settimeout(self, seconds: float | None) -> None:
        self._timeout = seconds

    def gettimeout(self) -> float | None:
        return self._timeout

    def setblocking(self, blocking: bool) -> None:
        self._timeout = None if blocking else 0.0

    def fileno(self) -> int:
        return self._socket.fileno()

    def shutdown(self, how: int) -> None:
        self._socket.shutdown(how)

    def close(self) -> None:
        with self._closing:
            self._socket.close()

    def hang_up(self) -> None:
        """End the connection from another thread, which wakes the one that waits for it."""
        # The lock keeps the descriptor from being closed, and reused, meanwhile.
        with self._closing, suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def _when_ready(self, event: int, call: Callable[..., _Result], *arguments: object) -> _Result:
        """Make a call that must not block, and wait for the client until it can be made."""
        most_behind = self._patience
        if self._timeout is not None:
            most_behind = min(most_behind, self._seconds_behind + self._timeout)
        while True:
            with suppress(BlockingIOError):
                return call(*arguments)
            if (seconds := most_behind - self._seconds_behind) <= 0:
                # With this number, gunicorn takes it for a client that left, and logs no stack.
                raise TimeoutError(errno.ENOTCONN, "The client is too slow.")
            # The kernel reports room to send only once there is much, long after there is some.
            self._wait(event, min(seconds, _RETRY_SECONDS) if event == select.POLLOUT else seconds)

    def _wait(self, event: int, seconds: float) -> None:
        poller = select.poll()
        poller.register(self._socket, event)
        self.behind_since = since = time.monotonic() - self._seconds_behind
        poller.poll(seconds * 1000)
        self.behind_since, self._seconds_behind = None, time.monotonic() - since

    def _credit(self, size: int) -> None:
        self._seconds_behind = max(self._seconds_behind - size / LEAST_BYTES_PER_SECOND, 0)

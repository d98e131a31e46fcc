"""A lock that lets each worker serve one large request at a time, to bound its memory.

It costs no speed: a worker's threads share one processor.
"""

import time
from threading import Condition

from flask import g

from topsis_rad.allocator import release_free_memory
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.errors import UnavailableError

# Work that is over this soon is worth waiting for, even in the last slot.
_BRIEF_SECONDS = 0.5


class _LockWithShortLine:
    """A lock that goes to callers in order, and turns the last away while its holder takes long."""

    def __init__(self) -> None:
        self._moved = Condition()
        self._line: list[object] = []  # the first holds the lock
        self._held_since = 0.0

    def acquire(self, most_callers: int, timeout_seconds: float) -> bool:
        caller, deadline = object(), time.monotonic() + timeout_seconds
        with self._moved:
            if not self._line:
                self._held_since = time.monotonic()
            self._line.append(caller)
            while place := self._line.index(caller):
                until = deadline
                if place >= most_callers:
                    until = min(deadline, self._held_since + _BRIEF_SECONDS)
                if (seconds := until - time.monotonic()) <= 0:
                    self._line.remove(caller)
                    self._moved.notify_all()
                    return False
                self._moved.wait(seconds)
            return True

    def release(self) -> None:
        with self._moved:
            del self._line[0]
            self._held_since = time.monotonic()
            self._moved.notify_all()


_LOCK = _LockWithShortLine()


def acquire_large_request_lock(*, waits: bool = True) -> None:
    """Wait for the lock, unless this request holds it already. Refuse if that takes too long.

    Waiters keep their slots, so one in the worker's last slot waits only behind brief work.
    A caller with a lock in the database must not wait, since the holder may be waiting for that.
    """
    if "holds_large_request_lock" in g:
        return
    settings = current_settings()
    seconds = settings.lock_timeout_seconds if waits else 0
    if not _LOCK.acquire(max(settings.threads - 1, 1), seconds):
        raise UnavailableError(
            "The service is busy with other large requests. Try again shortly.", code="busy"
        )
    g.holds_large_request_lock = True
    release_free_memory()


def release_large_request_lock() -> None:
    """Release the lock, if this request holds it."""
    if g.pop("holds_large_request_lock", False):
        release_free_memory()  # another worker may need it before this one does
        _LOCK.release()

"""A lock that lets each worker serve one large request at a time, to bound its memory.

It costs no speed: a worker's threads share one processor.
"""

from threading import Lock

from flask import g

from topsis_rad.allocator import release_free_memory
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.errors import UnavailableError


class _LockWithShortLine:
    """A lock that turns callers away once enough of them hold it or wait for it."""

    def __init__(self) -> None:
        self._lock, self._counting, self._callers = Lock(), Lock(), 0

    def acquire(self, most_callers: int, timeout_seconds: float) -> bool:
        if self._count(+1) <= most_callers and self._lock.acquire(timeout=timeout_seconds):
            return True
        self._count(-1)
        return False

    def release(self) -> None:
        self._count(-1)
        self._lock.release()

    def _count(self, change: int) -> int:
        with self._counting:
            self._callers += change
            return self._callers


_LOCK = _LockWithShortLine()


def acquire_large_request_lock(*, waits: bool = True) -> None:
    """Wait for the lock, unless this request holds it already. Refuse if that takes too long.

    Waiters keep their slots, so one that would take the worker's last slot is refused at once.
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
        _LOCK.release()

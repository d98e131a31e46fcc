"""A lock that lets each worker serve one large request at a time, to bound its memory.

It costs no speed: a worker's threads share one processor.
"""

from threading import Lock

from flask import g

from topsis_rad.allocator import release_free_memory
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.errors import UnavailableError

_LOCK = Lock()


def acquire_large_request_lock() -> None:
    """Wait for the lock, unless this request holds it already. Refuse if that takes too long.

    Never call it while holding a lock in the database, which this lock's holder may be waiting for.
    """
    if "holds_large_request_lock" in g:
        return
    if not _LOCK.acquire(timeout=current_settings().lock_timeout_seconds):
        raise UnavailableError(
            "The service is busy with other large requests. Try again shortly.", code="busy"
        )
    g.holds_large_request_lock = True
    release_free_memory()


def release_large_request_lock() -> None:
    """Release the lock, if this request holds it."""
    if g.pop("holds_large_request_lock", False):
        _LOCK.release()

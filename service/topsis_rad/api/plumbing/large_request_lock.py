"""Large requests take turns in a worker, so that its memory is that of one and not of several.

They lose no speed by it: a worker's threads share one processor.
"""

from threading import Lock

from flask import g

from topsis_rad.allocator import release_free_memory
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.errors import UnavailableError

_LOCK = Lock()


def acquire_large_request_lock() -> None:
    """Never call it while holding a lock in the database: the turn's holder may want that lock."""
    if "holds_large_request_lock" in g:
        return
    if not _LOCK.acquire(timeout=current_settings().lock_timeout_seconds):
        raise UnavailableError(
            "The service is busy with other large requests. Try again shortly.", code="busy"
        )
    g.holds_large_request_lock = True
    release_free_memory()


def release_large_request_lock() -> None:
    if g.pop("holds_large_request_lock", False):
        _LOCK.release()

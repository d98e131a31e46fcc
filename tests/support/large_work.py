"""Holds the worker's large-request lock, as another request would."""

from contextlib import contextmanager

from topsis_rad.api.capacity.large_request_lock import (
    acquire_large_request_lock,
    release_large_request_lock,
)


@contextmanager
def other_large_work(app):
    """Under a context that no later request shares."""
    with app.app_context() as context:
        acquire_large_request_lock()
    try:
        yield
    finally:
        with context:
            release_large_request_lock()

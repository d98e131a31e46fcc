"""A limit on each key's requests, counted in this process."""

import math
import time
from collections.abc import Callable
from threading import Lock

from werkzeug.exceptions import TooManyRequests

from topsis_rad.operations.access.callers import Caller

_WINDOW_SECONDS = 60


class RateLimit:
    """Counts each key's requests in windows of a minute, which start with its first request.

    Flask-Limiter is not used: its hooks, and the thread that its store starts every 10 ms, take a
    large share of a small request's time.
    """

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute, self._clock = per_minute, clock
        # Only a valid key gets here, so callers cannot make this grow.
        self._windows: dict[Caller, tuple[float, int]] = {}
        self._lock = Lock()

    def count(self, caller: Caller) -> None:
        """Count one request, and refuse it if the key is over its limit."""
        with self._lock:
            now = self._clock()
            ends_at, used = self._windows.get(caller, (now, 0))
            if ends_at <= now:
                ends_at, used = now + _WINDOW_SECONDS, 0
            self._windows[caller] = ends_at, used + 1
        if used >= self._per_minute:
            wait = min(math.ceil(ends_at - now), _WINDOW_SECONDS)
            raise TooManyRequests(
                f"The key is over its limit of {self._per_minute:,} requests a minute. Wait "
                f"{wait} s, and send many alternatives as one batch.",
                retry_after=wait,
            )

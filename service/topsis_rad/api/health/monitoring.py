"""Gives each request an id, logs it and counts it in the metrics."""

import logging
import os
import re
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from random import getrandbits
from tempfile import mkdtemp
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Request, g
from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest, values
from prometheus_client.multiprocess import MultiProcessCollector

from topsis_rad.logs import REQUEST_ID, write_line

EXTENSION = "topsis_rad.metrics"

_FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
_USABLE_ID = re.compile(r"[A-Za-z0-9._:=/+-]{1,128}")
_BUCKET_SECONDS = (0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60)
_PROBES = ("/healthz", "/readyz", "/metrics")

logger = logging.getLogger("topsis_rad.requests")


class Metrics:
    """Prometheus counts and durations of requests, by method and route."""

    def __init__(self) -> None:
        self._registry = CollectorRegistry()
        requests = Counter(
            "topsis_rad_requests",
            "Requests answered.",
            ["method", "route", "status"],
            registry=self._registry,
        )
        seconds = Histogram(
            "topsis_rad_request_duration_seconds",
            "The time from a request's headers to its response.",
            ["method", "route"],
            buckets=_BUCKET_SECONDS,
            registry=self._registry,
        )
        self._requests, self._seconds = cache(requests.labels), cache(seconds.labels)

    def count(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests(method, route, status).inc()
        self._seconds(method, route).observe(seconds)

    def text(self) -> bytes:
        """Render the metrics in Prometheus's text format, over all workers if there are several."""
        if _FOLDER_VARIABLE not in os.environ:
            return generate_latest(self._registry)
        every_worker = CollectorRegistry()
        MultiProcessCollector(every_worker)
        return generate_latest(every_worker)


@contextmanager
def metrics_across_workers() -> Iterator[None]:
    """Make the workers forked inside this block share their metrics, in a temporary folder."""
    master = os.getpid()
    folder = os.environ[_FOLDER_VARIABLE] = mkdtemp(prefix="topsis-rad-metrics-")
    values.ValueClass = values.get_value_class()  # the library chose when it was imported
    try:
        yield
    finally:
        if os.getpid() == master:  # a worker's exit passes through here too
            shutil.rmtree(folder, ignore_errors=True)


def monitor_requests(app: Flask) -> None:
    """Give every request an id, a line in the log and a count in the metrics.

    It wraps the WSGI application, which costs each request less than Flask's hooks would.
    """
    metrics = app.extensions[EXTENSION] = Metrics()
    wsgi_app = app.wsgi_app

    def monitored(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = time.perf_counter()
        given = environ.get("HTTP_X_REQUEST_ID", "")
        request_id = given if _USABLE_ID.fullmatch(given) else f"{getrandbits(96):024x}"

        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            seconds = time.perf_counter() - started
            _record_request(metrics, environ["werkzeug.request"], int(status[:3]), seconds)
            return start_response(status, [*headers, ("X-Request-Id", request_id)], *error)

        token = REQUEST_ID.set(request_id)
        try:
            return wsgi_app(environ, start)
        finally:
            REQUEST_ID.reset(token)

    app.wsgi_app = monitored  # type: ignore[method-assign]


def _record_request(metrics: Metrics, request: Request, status: int, seconds: float) -> None:
    """Count and log a request, without its query or error detail, which can hold users' data."""
    rule = request.url_rule
    # Labels come from the routes alone, so that no caller can make up more of them.
    method, route = (request.method, rule.rule) if rule else ("other", "unmatched")
    metrics.count(method, route, status, seconds)
    is_routine = status == 200 and route in _PROBES
    if logger.isEnabledFor(logging.DEBUG if is_routine else logging.INFO):
        request_globals = vars(g)
        caller = request_globals.get("caller")
        fields = {
            "method": request.method,
            "path": request.path[:200],
            "status": status,
            "code": request_globals.get("failure_code"),
            "duration_ms": round(seconds * 1000, 2),
            "workspace": caller and caller.workspace,
            "actor": caller and caller.name,
            "client": request.remote_addr,
        }
        write_line("debug" if is_routine else "info", logger.name, "request", fields)

"""Gives each request an id, logs it and counts it in the metrics."""

import logging
import re
import time
from collections.abc import Iterable
from random import getrandbits
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Request, g

from topsis_rad.api.health.metrics import UNMATCHED, Metrics
from topsis_rad.logs import REQUEST_ID, write_line

EXTENSION = "topsis_rad.metrics"

_USABLE_ID = re.compile(r"[A-Za-z0-9._:=/+-]{1,128}")
_PROBES = ("/healthz", "/readyz", "/metrics")

logger = logging.getLogger("topsis_rad.requests")


def monitor_requests(app: Flask) -> None:
    """Give every request an id, a line in the log and a count in the metrics.

    Call it once the routes are in place. It wraps the WSGI application, which costs each request
    less than Flask's hooks would.
    """
    metrics = app.extensions[EXTENSION] = Metrics(
        (method, rule.rule) for rule in app.url_map.iter_rules() for method in rule.methods or ()
    )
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
    method, route = (request.method, rule.rule) if rule else UNMATCHED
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

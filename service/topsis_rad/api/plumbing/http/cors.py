"""Lets the pages of the origins in the settings call the API (CORS)."""

import re
from collections.abc import Collection

from flask import Flask, Response, request
from flask_cors import CORS

_SHARED_PATHS = re.compile(r"/v1/|/openapi\.json$")
_EXPOSED_HEADERS = (
    "Allow",
    "Content-Disposition",
    "ETag",
    "Idempotent-Replayed",
    "Location",
    "Retry-After",
    "WWW-Authenticate",
    "X-Request-Id",
)
_PREFLIGHT_CACHE_SECONDS = 600


def allow_origins(app: Flask, origins: Collection[str]) -> None:
    """Answer these origins' preflights, and let them read replies. Call it before `guard_routes`.

    Cookies are never allowed, so a page must send a key of its own.
    """
    if not origins:
        return
    CORS(
        app,
        resources=_SHARED_PATHS,
        # As text, an origin with an IPv6 address would be taken for a pattern.
        origins=[re.compile(re.escape(origin) + r"\Z") for origin in origins],
        methods=["GET", "HEAD", "POST", "PATCH", "DELETE"],
        expose_headers=_EXPOSED_HEADERS,
        max_age=_PREFLIGHT_CACHE_SECONDS,
        always_send=False,
        vary_header=False,
    )

    @app.before_request
    def answer_preflight() -> Response | None:
        # It carries no key. Any path gets a yes, so that the page can then read a 404.
        is_preflight = (
            request.method == "OPTIONS" and "Access-Control-Request-Method" in request.headers
        )
        return Response(status=204) if is_preflight and request.origin in origins else None

    app.after_request(_vary_by_origin)


def _vary_by_origin(response: Response) -> Response:
    """Mark every reply, or a cache could give a listed origin one that lacks the headers."""
    response.vary.add("Origin")
    return response

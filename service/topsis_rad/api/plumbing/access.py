"""The access check before every /v1 route. It runs before any body is read."""

import ipaddress
import re
from collections.abc import Collection

from flask import Flask, Request, g, request

from topsis_rad.api.plumbing.rate_limit import RateLimit
from topsis_rad.errors import ForbiddenError
from topsis_rad.operations.service import Service
from topsis_rad.text import quote

GUARDED_PREFIX = "/v1"

_LOCAL_HOST = re.compile(r"(localhost|127(\.[0-9]{1,3}){3}|\[::1\])(:[0-9]{1,5})?", re.IGNORECASE)
_CURE = "To serve others, make a key with `topsis-rad keys create`."


def guard_routes(app: Flask, service: Service) -> None:
    """Identify the caller of every /v1 request, and refuse one that may not come in.

    A caller with a key is held to the rate limit. One without is checked for where it comes from.
    """
    rate_limit = RateLimit(service.settings.max_requests_per_minute)

    @app.before_request
    def admit() -> None:
        if not request.path.startswith(GUARDED_PREFIX):
            return
        scheme, _, secret = request.environ.get("HTTP_AUTHORIZATION", "").partition(" ")
        caller = g.caller = service.identify(secret.strip() if scheme.lower() == "bearer" else None)
        if caller.authenticated:
            rate_limit.count(caller)
        elif service.settings.auth == "off":
            _refuse_other_sites(request, service.settings.cors_origins)
        else:
            _refuse_non_local(request)


def is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address.lower() == "localhost"


def _refuse_non_local(incoming: Request) -> None:
    """Refuse a request that names another host, came through a proxy or has another origin.

    A web page can make a browser call loopback: across origins, or by DNS rebinding. An origin
    that is listed for CORS is refused too: the list alone makes no page an admin.
    """
    environ = incoming.environ
    host, origin = environ.get("HTTP_HOST", "localhost"), environ.get("HTTP_ORIGIN")
    if not _LOCAL_HOST.fullmatch(host):
        raise ForbiddenError(
            f"With no API key made, the service answers only as localhost, not as {quote(host)}. "
            + _CURE,
            code="foreign_host",
        )
    if "HTTP_X_FORWARDED_FOR" in environ or "HTTP_FORWARDED" in environ:
        raise ForbiddenError(
            f"With no API key made, the service does not answer through a proxy. {_CURE}",
            code="foreign_host",
        )
    if origin is not None and origin.lower() != f"http://{host.lower()}":
        raise ForbiddenError(
            f"With no API key made, the service answers only its own pages, not {quote(origin)}. "
            + _CURE,
            code="foreign_origin",
        )


def _refuse_other_sites(incoming: Request, listed: Collection[str]) -> None:
    """Refuse any method but GET and HEAD from a page of another origin, unless that is `listed`.

    It goes by Sec-Fetch-Site. A proxy may rewrite Host, so comparing Origin with it proves nothing.
    """
    site = incoming.environ.get("HTTP_SEC_FETCH_SITE")
    is_foreign = site in ("cross-site", "same-site") and incoming.origin not in listed
    if is_foreign and incoming.method not in ("GET", "HEAD"):
        raise ForbiddenError(
            "A page of another origin may not send this without an API key. Send a key.",
            code="foreign_origin",
        )

"""Has each /v1 request hold a slot while it works, and none while it waits for its client.

The probes, the metrics and the pages need none, so they answer however busy the worker is.
"""

from collections.abc import Iterable
from functools import partial
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, request
from werkzeug.wsgi import ClosingIterator

from topsis_rad.api.capacity.slots import Slots, Ticket
from topsis_rad.api.plumbing.access import GUARDED_PREFIX
from topsis_rad.settings import Settings

LARGE_BODY_BYTES = 2**19

_CLAIM = "topsis_rad.claim"
# A reply this small is sent without a slot, however much else is in transit.
_SMALL_REPLY_BYTES = 2**16


def limit_requests_at_work(app: Flask, settings: Settings) -> None:
    """Let `threads` requests work at once. Call it before the access check, which needs a slot.

    It wraps the WSGI application, since Flask is done with a request before its reply is sent.
    """
    slots = Slots(settings.threads, settings.lock_timeout_seconds)
    wsgi_app = app.wsgi_app

    @app.before_request
    def take_slot() -> None:
        if request.path.startswith(GUARDED_PREFIX):
            ticket: Ticket = request.environ[_CLAIM][1]
            ticket.is_read = _is_read(app)
            slots.take(ticket)

    def limited(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        ticket, size = Ticket(is_read=False), 0
        environ[_CLAIM] = slots, ticket

        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            nonlocal size
            size = int(dict(headers).get("Content-Length", 0))
            return start_response(status, headers, *error)

        try:
            reply = wsgi_app(environ, start)
        except BaseException:
            slots.leave(ticket)
            raise
        if not ticket.has_slot or size <= _SMALL_REPLY_BYTES:
            slots.leave(ticket)
            return reply
        slots.stand_aside(ticket, size)
        return ClosingIterator(reply, partial(slots.leave, ticket))

    app.wsgi_app = limited  # type: ignore[method-assign]


def _is_read(app: Flask) -> bool:
    """Whether the request stores nothing, and has no body that is large or may prove so."""
    route = app.view_functions.get(request.endpoint or "")
    is_chunked = "HTTP_TRANSFER_ENCODING" in request.environ
    is_small = (request.content_length or 0) <= LARGE_BODY_BYTES and not is_chunked
    return is_small and not getattr(route, "writes", False)


def stand_aside(size: int) -> None:
    """Free this request's slot while its body arrives, up to `size` bytes in all."""
    slots, ticket = request.environ[_CLAIM]
    slots.stand_aside(ticket, size)


def take_slot_back() -> None:
    """Wait to go on working, after `stand_aside`."""
    slots, ticket = request.environ[_CLAIM]
    slots.take_back(ticket)

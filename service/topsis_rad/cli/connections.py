"""Handles what gunicorn does not: clients that stall, and the bodies of refused requests."""

import socket
import struct
import time
from contextlib import suppress
from typing import Any

from gunicorn.http.errors import ParseException

_DISCARD_SECONDS = 20
_DISCARD_SILENCE_SECONDS = 3


def set_client_timeout(listener: socket.socket, seconds: int) -> None:
    """Time out reads and writes on every connection that the listener accepts.

    gunicorn would wait for ever on a client that stalls.
    """
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", seconds, 0))


def discard_refused_body(_worker: Any, request: Any, environ: dict[str, Any], reply: Any) -> None:
    """After a refusal is sent, let the client finish sending, and keep none of it.

    Most clients read nothing until then. gunicorn would hang up on a large body, so they would
    see a broken pipe in place of the 401, 413 or 503.
    """
    if (getattr(reply, "status_code", None) or 0) < 400:
        return
    peer, deadline = environ["gunicorn.socket"], time.monotonic() + _DISCARD_SECONDS
    with suppress(OSError, ParseException):
        peer.settimeout(_DISCARD_SILENCE_SECONDS)
        try:
            while time.monotonic() < deadline and request.body.read(2**16):
                pass
        finally:
            peer.settimeout(None)

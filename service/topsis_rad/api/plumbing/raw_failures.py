"""Problem+json for the requests that gunicorn refuses before the application sees them."""

from socket import socket

import orjson
from gunicorn import util

from topsis_rad.api.plumbing.failures import MEDIA_TYPE, describe_failure

_CURES = {
    414: "Shorten the query: an import may name a column by its letter, as in @B.",
    431: "Send fewer or shorter headers.",
}


def replace_html_errors() -> None:
    """Make gunicorn write its errors as problem+json. It has no hook for that, so it is patched."""
    util.write_error = _write_failure


def _write_failure(sock: socket, status_int: int, reason: str, mesg: str) -> None:
    detail = f"{mesg or reason}. {_CURES.get(status_int, '')}".strip()
    body = orjson.dumps(describe_failure(status_int, reason.lower().replace(" ", "_"), detail))
    head = (
        f"HTTP/1.1 {status_int} {reason}\r\nConnection: close\r\n"
        f"Content-Type: {MEDIA_TYPE}\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    util.write_nonblock(sock, head.encode() + body)

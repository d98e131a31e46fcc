"""Reads a request's body whole, and refuses one that is too large or unreadable."""

import codecs
import hashlib
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile
from typing import Any

import orjson
from flask import g, request

from topsis_rad.api.capacity.admission import LARGE_BODY_BYTES, stand_aside, take_slot_back
from topsis_rad.api.capacity.large_request_lock import acquire_large_request_lock
from topsis_rad.api.plumbing.context import current_settings
from topsis_rad.errors import (
    InvalidError,
    TooLargeError,
    UnavailableError,
    UnreadableError,
    UnsupportedFormatError,
)

IDEMPOTENCY_HEADER = "Idempotency-Key"
_READ_BYTES = 2**17
_IN_MEMORY_BYTES = 2**23


def read_body() -> bytes:
    """Read the raw bytes, which can be done once. A large body takes the large-request lock."""
    declared = request.content_length or 0
    if request.content_encoding not in (None, "", "identity"):
        raise UnsupportedFormatError("The body has a Content-Encoding. Send it uncompressed.")
    if 0 < declared <= LARGE_BODY_BYTES:
        return b"".join(_receive(declared))
    # The largest bodies go to disk, so that they take no memory while waiting for the lock.
    try:
        with SpooledTemporaryFile(_IN_MEMORY_BYTES) as body:
            for piece in _receive(declared):
                body.write(piece)
            if body.tell() > LARGE_BODY_BYTES:
                acquire_large_request_lock()
            body.seek(0)
            return body.read()
    except OSError as error:
        raise UnavailableError(
            "The service has no room for a large body in its temporary folder. Try again, or send "
            "it in parts."
        ) from error


def _receive(declared: int) -> Iterator[bytes]:
    """Yield the body in pieces. Refuse it if it is over the limit or shorter than declared."""
    limit, size = current_settings().max_body_bytes, 0
    try:
        # A chunked body declares no length, so only reading past the limit shows that it is over.
        while max(size, declared) <= limit:
            stand_aside(min(size + _READ_BYTES, declared or limit))
            if not (piece := request.stream.read(_READ_BYTES)):
                break
            size += len(piece)
            yield piece
    except OSError as error:
        raise UnreadableError("The body broke off or is badly chunked. Send it again.") from error
    if max(size, declared) > limit:
        raise TooLargeError(f"The body is over the limit of {limit:,} bytes. Send it in parts.")
    if size < declared:
        raise UnreadableError(
            f"The body ended after {size:,} of {declared:,} bytes. Send it again."
        )
    take_slot_back()


def read_json() -> Any:
    """Read the body and parse it as JSON."""
    body = read_body()
    if not body:
        raise UnreadableError(
            "The body is empty. Send a JSON object: {} if there is nothing to set."
        )
    if not request.is_json:
        raise UnsupportedFormatError(
            "This route takes JSON. Send the header Content-Type: application/json."
        )
    _refuse_too_many_parts(body)
    try:
        document = orjson.loads(body.removeprefix(codecs.BOM_UTF8))
        if IDEMPOTENCY_HEADER in request.headers:
            # A retry may be serialized afresh, with other spacing or another order of fields.
            note_content(orjson.dumps(document, option=orjson.OPT_SORT_KEYS))
    except orjson.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        if "infinity" in error.msg:
            raise InvalidError(f"The number at {where} is over the limit of 1e300.") from error
        raise UnreadableError(f"The body is not valid JSON: {error.msg}, at {where}.") from error
    except orjson.JSONEncodeError as error:
        raise UnreadableError("The body is nested too deeply to be any valid request.") from error
    return document


def _refuse_too_many_parts(body: bytes) -> None:
    """Refuse JSON with too many values, objects and lists, before it is parsed.

    Once parsed, a part of a few bytes can take over two hundred.
    """
    most = current_settings().max_body_parts
    if len(body) > most and (parts := sum(map(body.count, b",{["))) > most:
        raise TooLargeError(
            f"The body has some {parts:,} values, objects and lists, and may have {most:,}. Store "
            "the alternatives in a problem: as a file, or in several batches in merge mode."
        )


def note_content(content: bytes, name: str = "") -> None:
    """Record a digest of the body's content, and a file's `name`, for `request_fingerprint`."""
    g.content_digest = hashlib.sha256(content).hexdigest() + name


def request_fingerprint() -> str:
    """Hash the method, path, query and content, to tell a retry from a different request."""
    query = sorted(request.args.lists())
    parts = [request.method, request.path, query, g.get("content_digest")]
    return hashlib.sha256(orjson.dumps(parts)).hexdigest()

"""Takes an uploaded file from a request: the raw body, or the multipart field `file`."""

from dataclasses import dataclass
from pathlib import PureWindowsPath

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.sansio.multipart import Data, Epilogue, Field, File, MultipartDecoder

from topsis_rad.api.plumbing import fields
from topsis_rad.api.plumbing.blueprint import Blueprint, Decorator
from topsis_rad.api.plumbing.body import note_content, read_body
from topsis_rad.api.plumbing.schemas import RequestSchema
from topsis_rad.errors import InvalidError, UnreadableError
from topsis_rad.spreadsheets.formats.grid import single_line_of
from topsis_rad.text import MAX_NAME_LENGTH, quote_all

ANY_FILE = "application/octet-stream"
_FIELD = "file"
_MAX_PARTS = 10
BINARY = {"type": "string", "format": "binary"}
_EXAMPLE = "Supplier,Price,Quality\nAlder Castings,90,8\nBirch Precision,125,9\nDirection,-,+\n"


class _Binary(fields.Field):
    spec = BINARY


class FileUploadSchema(RequestSchema):
    file = _Binary("A CSV, TSV or XLSX file.", required=True)


@dataclass(frozen=True)
class Upload:
    content: bytes
    # The file's name, without folder and extension. Empty if none was sent.
    stem: str = ""


def takes_file(blueprint: Blueprint, example: str = _EXAMPLE) -> Decorator:
    """Documents the body that `read_upload` reads."""
    # Generated clients use the first form, and Java's sends a file correctly only in that one.
    body = {
        "description": "A CSV, TSV or XLSX file, told apart by its content: the raw body under any "
        "content type, or the multipart field `file`.",
        "required": True,
        "content": {
            "multipart/form-data": {"schema": FileUploadSchema},
            ANY_FILE: {"schema": BINARY, "example": example},
        },
    }
    # x-group-parameters gives the Java client a builder in place of some twenty arguments.
    return blueprint.describe(requestBody=body, **{"x-group-parameters": True})


def read_upload() -> Upload:
    """Return the request's file, and register it as the content for idempotency checks."""
    body = read_body()
    upload = _from_form(body) if request.mimetype == "multipart/form-data" else Upload(body)
    # A retried form has another boundary, so retries are compared by the file, not the body.
    note_content(upload.content, upload.stem)
    return upload


def _from_form(body: bytes) -> Upload:
    try:
        parts = _split_parts(body, request.mimetype_params["boundary"].encode("ascii"))
    except (KeyError, ValueError, RequestEntityTooLarge) as error:
        raise UnreadableError(
            "The body is not a valid multipart form with one file. Let your HTTP client set the "
            "Content-Type and its boundary, or send the file as the raw body."
        ) from error
    names = [str(head.name) for head, _ in parts]
    if names != [_FIELD]:
        raise InvalidError.at(
            f"/{_FIELD}",
            f'The form must hold the one field "{_FIELD}", but it has '
            f"{quote_all(names) or 'none'}. Options go in the query string.",
        )
    head, chunks = parts[0]
    # A browser calls a file with no name "blob".
    file_name = head.filename if isinstance(head, File) and head.filename != "blob" else ""
    return Upload(
        b"".join(chunks), single_line_of(PureWindowsPath(file_name).stem)[:MAX_NAME_LENGTH]
    )


def _split_parts(body: bytes, boundary: bytes) -> list[tuple[Field | File, list[bytes]]]:
    """Split a multipart body into the header and the data chunks of each part.

    Flask's own parser would decode a part with no file name as text, and so damage it.
    """
    decoder = MultipartDecoder(boundary, max_parts=_MAX_PARTS)
    decoder.receive_data(body)
    decoder.receive_data(None)
    parts: list[tuple[Field | File, list[bytes]]] = []
    while not isinstance(event := decoder.next_event(), Epilogue):
        if isinstance(event, Field | File):
            parts.append((event, []))
        elif isinstance(event, Data):
            parts[-1][1].append(event.data)
    return parts

"""Every failure as application/problem+json (RFC 9457)."""

import logging
from collections.abc import Sequence
from http import HTTPStatus

from flask import Flask, Response, g, jsonify, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from topsis_rad import errors
from topsis_rad.api.plumbing.fields import Integer, List, Text
from topsis_rad.api.plumbing.schemas import ResponseSchema
from topsis_rad.text import quote

MEDIA_TYPE = "application/problem+json"
RETRY_AFTER_SECONDS = 2

_STATUSES: dict[type[errors.ServiceError], int] = {
    errors.UnreadableError: 400,
    errors.UnauthenticatedError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.StaleError: 412,
    errors.TooLargeError: 413,
    errors.UnsupportedFormatError: 415,
    errors.InvalidError: 422,
    errors.UnavailableError: 503,
}
# Python 3.13 renamed these, and v1 keeps the titles that it was released with.
_TITLES = {
    413: "Request Entity Too Large",
    414: "Request-URI Too Long",
    416: "Requested Range Not Satisfiable",
    422: "Unprocessable Entity",
}

logger = logging.getLogger(__name__)


class FaultSchema(ResponseSchema):
    pointer = Text(
        "A JSON Pointer into the body, or `/name` for a query parameter.",
        example="/criteria/0/weight",
    )
    detail = Text(example="criteria[0].weight must be a number, not text.")


class FailureSchema(ResponseSchema):
    type = Text("`urn:topsis-rad:error:` and the code.", example="urn:topsis-rad:error:invalid")
    title = Text("The name of the status.", example="Unprocessable Entity")
    status = Integer(example=422)
    detail = Text(
        "The cause and the cure.", example="criteria[0].weight must be a number, not text."
    )
    code = Text("What went wrong, for programs. More codes may come.", example="invalid")
    errors = List(FaultSchema, "Each fault in the request, up to 100. It may be empty.")


def register_failure_handlers(app: Flask) -> None:
    """Answer our own refusals, Flask's HTTP errors and unhandled exceptions in one format."""
    app.register_error_handler(errors.ServiceError, _refusal)
    app.register_error_handler(HTTPException, _http_failure)
    app.register_error_handler(Exception, _internal_error)


def describe_failure(
    status: int, code: str, detail: str, faults: Sequence[errors.Fault] = ()
) -> dict[str, object]:
    """Build the body of a failure's response."""
    return {
        "type": f"urn:topsis-rad:error:{code}",
        "title": _TITLES.get(status) or HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
        "code": code,
        "errors": list(faults),
    }


def failure(status: int, code: str, detail: str, faults: Sequence[errors.Fault] = ()) -> Response:
    """Build a failure's response, and keep its code for the request's line in the log."""
    g.failure_code = code
    response = jsonify(describe_failure(status, code, detail, faults))
    response.status_code, response.mimetype = status, MEDIA_TYPE
    return response


def _refusal(error: errors.ServiceError) -> Response:
    status = next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
    response = failure(status, error.code, error.detail, error.faults)
    if status == 401:
        invalid = "" if error.code == "key_required" else ', error="invalid_token"'
        response.headers["WWW-Authenticate"] = f'Bearer realm="topsis-rad"{invalid}'
    if status == 503:
        # The driver's later lines can quote a row.
        logger.warning("Unavailable: %s", str(error.__cause__ or error.detail).partition("\n")[0])
        response.headers["Retry-After"] = str(RETRY_AFTER_SECONDS)
    return response


def _http_failure(error: HTTPException) -> Response:
    detail, root = error.description or error.name, request.script_root
    path = quote(root + request.path)
    if error.code == 404:
        detail = f"There is nothing at {path}. The routes are listed at {root}/docs."
    elif isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        detail = f"{path} does not take {request.method}. It takes {allowed}."
    response = failure(error.code or 500, error.name.lower().replace(" ", "_"), detail)
    response.headers.extend(header for header in error.get_headers() if header[0] != "Content-Type")
    return response


def _internal_error(error: Exception) -> Response:
    logger.error("Unhandled error", exc_info=error)
    return failure(500, "internal_error", "The service failed. The cause is in its log.")

"""Logs as a line of JSON each, on standard error, with no API key and no bid in them."""

import logging
import os
import re
import traceback
import warnings
from contextlib import suppress
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

REQUEST_ID: ContextVar[str | None] = ContextVar("request_id", default=None)

_API_KEY = re.compile(rb"trk_[0-9a-f]{8,}")
_FORMAT = orjson.OPT_UTC_Z | orjson.OPT_APPEND_NEWLINE
_STANDARD_ERROR = 2


def log_as_json(level: str) -> None:
    """Send every logger's records, and warnings, to `write_line`."""
    logging.basicConfig(handlers=[_JsonHandler()], level=logging.WARNING, force=True)
    warnings.showwarning = _log_warning
    for name in ("topsis_rad", "alembic.runtime"):
        logging.getLogger(name).setLevel(level.upper())


def write_line(level: str, logger: str, message: str, fields: dict[str, Any]) -> None:
    """Write one line of JSON to the log, with any API key hidden.

    It is a single write, so that the lines of several workers do not mix.
    """
    line = {
        "time": datetime.now(UTC),
        "level": level,
        "logger": logger,
        "pid": os.getpid(),
        "request_id": REQUEST_ID.get(),
        "message": message,
        **fields,
    }
    with suppress(OSError):  # a log that cannot be written must not fail the request
        os.write(_STANDARD_ERROR, _API_KEY.sub(b"trk_[hidden]", orjson.dumps(line, option=_FORMAT)))


class _JsonHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage().encode(errors="replace").decode()
        error = record.exc_info and record.exc_info[1]
        fields = {"errors": _describe_error(error)} if error else {}
        write_line(record.levelname.lower(), record.name, message, fields)


def _log_warning(
    message: Warning | str,
    category: type[Warning],
    filename: str,
    lineno: int,
    file: object = None,
    line: object = None,
) -> None:
    """Log a warning's kind and place, but not its message, which can quote a workbook's cell."""
    logging.getLogger("py.warnings").warning("%s at %s:%d", category.__name__, filename, lineno)


def _describe_error(error: BaseException) -> list[dict[str, Any]]:
    """An error and its causes, without their messages, which can quote a bid."""
    chain: list[BaseException] = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return [
        {
            "type": f"{type(link).__module__}.{type(link).__qualname__}",
            "stack": [
                f"{frame.filename}:{frame.lineno} in {frame.name}"
                for frame in traceback.extract_tb(link.__traceback__)
            ],
        }
        for link in chain
    ]

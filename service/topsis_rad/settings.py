"""Settings, read from TOPSIS_RAD_* environment variables."""

import os
import re
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from typing import Any, Self

from topsis_rad.errors import InvalidError
from topsis_rad.text import quote, quote_all

PREFIX = "TOPSIS_RAD_"
MOST_CRITERIA = 10_000
_SWITCH_WORDS = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}
_PATH_PREFIX = re.compile(r"(/(?!\.\.?(/|$))([\w.~!$&'()*+,;=:@-]|%[0-9A-Fa-f]{2})+)*", re.ASCII)
_ORIGIN = re.compile(r"(https?)://([a-z0-9_.-]+|\[[0-9a-f:]+\])(?::([1-9][0-9]{0,4}))?/?")
_DEFAULT_PORTS = {"http": "80", "https": "443"}


def _count(default: int, *, least: int = 1, most: int = 2**31 - 1) -> int:
    """Declare a setting that is a whole number within bounds."""
    return field(default=default, metadata={"least": least, "most": most})


def _word(default: str, *others: str) -> str:
    """Declare a setting that is one of a few words."""
    return field(default=default, metadata={"words": (default, *others)})


def _parse_path_prefix(variable: str, text: str) -> str:
    """Check a path prefix, and drop its final slash."""
    if not _PATH_PREFIX.fullmatch(prefix := text.removesuffix("/")):
        raise InvalidError(
            f"{variable} must be a path as it stands in a URL, such as /ranking, not {quote(text)}."
        )
    return prefix


def _parse_origins(variable: str, text: str) -> tuple[str, ...]:
    """Check a list of origins, and spell each as a browser does."""
    if text.lower() == "off":
        return ()
    origins = []
    for entry in text.replace(",", " ").split():
        if not (found := _ORIGIN.fullmatch(entry.lower())) or int(found[3] or 0) > 65535:
            raise InvalidError(
                f"{variable} must be off, or origins such as https://erp.example.com:8443 with "
                f"commas between them and no path or wildcard, not {quote(entry)}."
            )
        scheme, host, port = found.groups()
        has_port = port not in (None, _DEFAULT_PORTS[scheme])
        origins.append(f"{scheme}://{host}:{port}" if has_port else f"{scheme}://{host}")
    return tuple(origins)


@dataclass(frozen=True)
class Settings:
    """The service's settings. The field `log_level` is TOPSIS_RAD_LOG_LEVEL, and so on."""

    database_url: str = field(default="sqlite:///topsis-rad.db", repr=False)
    migrate: bool = True
    auth: str = _word("auto", "on", "off")
    cors_origins: tuple[str, ...] = field(default=(), metadata={"parse": _parse_origins})
    path_prefix: str = field(
        default="", metadata={"parse": _parse_path_prefix, "fallback": "SCRIPT_NAME"}
    )
    log_level: str = _word("info", "debug", "warning", "error")
    workers: int = _count(2, most=256)
    threads: int = _count(4, most=256)
    client_timeout_seconds: int = _count(30, most=3600)
    keep_alive_seconds: int = _count(75, most=86_400)
    connect_timeout_seconds: int = _count(5, least=2, most=3600)
    reply_timeout_seconds: int = _count(1, most=3600)
    pool_timeout_seconds: int = _count(10, most=3600)
    lock_timeout_seconds: int = _count(30, most=3600)
    statement_timeout_seconds: int = _count(60, most=3600)
    shutdown_timeout_seconds: int = _count(30, most=3600)
    max_requests_per_minute: int = _count(60_000)
    max_criteria: int = _count(200, most=MOST_CRITERIA)
    max_alternatives: int = _count(200_000, most=8_000_000)  # the engine sorts at most 2**23 rows
    max_cells: int = _count(5_000_000)
    max_observations: int = _count(5_000_000)
    max_observed_cells: int = _count(100_000_000, most=10**12)
    max_upload_lines: int = _count(600_000)
    max_ratings: int = _count(500_000)
    max_text_bytes: int = _count(256 * 2**20, most=10**12)
    max_body_bytes: int = _count(64 * 2**20)
    max_body_parts: int = _count(2_500_000)
    max_file_cells: int = _count(6_000_000)
    max_unpacked_bytes: int = _count(256 * 2**20)
    max_analysis_work: int = _count(3_000_000_000, most=10**15)

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        """Read and check the settings. A variable that is unset or blank keeps its default."""
        given = {}
        for setting in fields(cls):
            for variable in (PREFIX + setting.name.upper(), setting.metadata.get("fallback")):
                if variable and (text := environment.get(variable, "").strip()):
                    given[setting.name] = _parse(setting, variable, text)
                    break
        return cls(**given)


def _parse(setting: Field[Any], variable: str, text: str) -> Any:
    if parse := setting.metadata.get("parse"):
        return parse(variable, text)
    if setting.type is bool:
        if text.lower() not in _SWITCH_WORDS:
            raise InvalidError(f"{variable} must be on or off, not {quote(text)}.")
        return _SWITCH_WORDS[text.lower()]
    if setting.type is int:
        least, most = setting.metadata["least"], setting.metadata["most"]
        if not (text.isdecimal() and len(text) < 20 and least <= int(text) <= most):
            raise InvalidError(
                f"{variable} must be a whole number from {least} to {most}, not {quote(text)}."
            )
        return int(text)
    if words := setting.metadata.get("words"):
        if text.lower() not in words:
            raise InvalidError(f"{variable} must be one of {quote_all(words)}, not {quote(text)}.")
        return text.lower()
    return text

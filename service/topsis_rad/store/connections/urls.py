"""Reading the database's URL. No message quotes a value from it, which could be a password."""

import logging
import re
from collections.abc import Collection
from urllib.parse import unquote

from psycopg import pq
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from topsis_rad.errors import InvalidError
from topsis_rad.text import quote

_VARIABLE = "TOPSIS_RAD_DATABASE_URL"
_HOSTS = re.compile(r"postgres[\w+]*://(?:[^:/]*(?::[^@]*)?@)?(?P<hosts>[^/?]*)")
_HOST = re.compile(r"(?:\[(?P<address>[^\]]+)\]|(?P<name>[^:@\[\]]+))(?::(?P<port>[0-9]{1,5}))?")
_OPTION_NAME = re.compile(r"[A-Za-z_-]{1,40}")
# These are the driver's, and the service sets them itself.
_OVERRULED_ON_POSTGRESQL = ("autocommit", "prepare_threshold")
_OVERRULED_ON_SQLITE = ("check_same_thread", "isolation_level", "timeout")
_TRUE, _FALSE = "true|yes|on|y|t|1", "false|no|off|n|f|0"
_SQLITE_VALUES = {
    "uri": f"{_TRUE}|{_FALSE}",
    "cached_statements": "[0-9]{1,9}",
    "detect_types": "[0-3]",
}

logger = logging.getLogger(__name__)


def parse_url(text: str) -> URL:
    """Return the URL as SQLAlchemy takes it, or refuse it."""
    try:
        url = _with_several_hosts(text) or make_url(text)
    except (ArgumentError, ValueError):
        raise malformed_url() from None
    if "%00" in text:
        raise malformed_url()
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return _for_postgresql(url)
    if url.drivername in ("sqlite", "sqlite+pysqlite"):
        return _for_sqlite(url)
    raise malformed_url()


def malformed_url() -> InvalidError:
    return InvalidError(
        f"{_VARIABLE} must name a SQLite file (sqlite:///path/to/file.db) or a PostgreSQL "
        "database (postgresql://user:password@host:port/name, or with host:port,host:port for "
        "several hosts). Percent-encode the password: @ is %40."
    )


def malformed_option(name: str) -> InvalidError:
    return InvalidError(
        f"{_VARIABLE} gives {quote(name)} a value that it cannot have. Correct or remove it."
    )


def _with_several_hosts(text: str) -> URL | None:
    """Read libpq's list of hosts, each with its own port. Return None for any other URL."""
    found = _HOSTS.match(text)
    # SQLAlchemy reads `a,b:5433` itself, as that port on both, and deployments may rely on it.
    if not found or not re.search(r":.*,|,\[", found["hosts"]):
        return None
    hosts, ports = [], []
    for item in found["hosts"].split(","):
        if not (host := _HOST.fullmatch(item)):
            raise malformed_url()
        hosts.append(host["address"] or unquote(host["name"]))
        ports.append(host["port"] or "")
    url = make_url(text[: found.start("hosts")] + text[found.end("hosts") :])
    return url.set(query={"host": ",".join(hosts), "port": ",".join(ports), **url.query})


def _for_postgresql(url: URL) -> URL:
    url = _without(url, _OVERRULED_ON_POSTGRESQL).set(drivername="postgresql+psycopg")
    # What follows a bare @ in a password is taken for the host, which messages would name.
    if "@" in (url.host or "")[1:]:
        raise malformed_url()
    known = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    for name, value in url.query.items():
        if name not in known:
            if not _OPTION_NAME.fullmatch(name) or "@" in "".join(value):
                raise malformed_url()
            raise InvalidError(
                f"{_VARIABLE} has the option {quote(name)}, which PostgreSQL's libpq does not "
                "know. Correct or remove it."
            )
        if not isinstance(value, str) and name not in ("host", "port"):
            url = url.update_query_dict({name: value[-1]})  # as libpq does
    if url.host and url.host.upper().startswith("%2F"):  # a socket's folder
        url = url.set(host=unquote(url.host))
    return url


def _for_sqlite(url: URL) -> URL:
    if url.username or url.password or url.host or url.port:
        raise malformed_url()
    for name, pattern in _SQLITE_VALUES.items():
        value = url.query.get(name, "0")
        if not (isinstance(value, str) and re.fullmatch(pattern, value, re.IGNORECASE)):
            raise malformed_option(name)
    url = _without(url, _OVERRULED_ON_SQLITE)
    if not is_sqlite_uri(url):
        url = _without(url, url.query.keys() - _SQLITE_VALUES.keys())
    if url.database in (None, "", ":memory:", "file::memory:") or url.query.get("mode") == "memory":
        raise malformed_url()
    return url


def is_sqlite_uri(url: URL) -> bool:
    """Whether the URL asks for SQLite's own `file:` names, which take options of their own."""
    return str(url.query.get("uri")).lower() in _TRUE.split("|")


def _without(url: URL, names: Collection[str]) -> URL:
    """Drop options that have no effect, with a warning."""
    for name in sorted(url.query.keys() & set(names)):
        shown = quote(name) if _OPTION_NAME.fullmatch(name) else "with an unreadable name"
        logger.warning("%s has the option %s, which has no effect. Remove it.", _VARIABLE, shown)
    return url.difference_update_query(names)

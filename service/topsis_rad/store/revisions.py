"""The schema's revision: where it is kept, which ones are known, and holding writers to it."""

from functools import cache
from pathlib import Path

from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect

from topsis_rad import __version__
from topsis_rad.errors import UnavailableError
from topsis_rad.text import quote

NOT_MIGRATED = "not_migrated"
VERSION_TABLE = "topsis_rad_version"

_PACKAGE = Path(__file__).resolve().parent.parent
# Writers share this advisory lock and a migration takes it alone, in every release.
_WRITERS_LOCK = int.from_bytes(b"topsiswr")


def read_revision(connection: Connection) -> str | None:
    """The database's migration revision, or None if it was never migrated."""
    if inspect(connection).has_table(VERSION_TABLE):
        return _stored_revision(connection)
    return early_revision(connection)


def early_revision(connection: Connection) -> str | None:
    """The revision of a database from before our version table, or None for any other.

    It goes by the tables, since what `alembic_version` holds may be another application's.
    """
    tables = set(inspect(connection).get_table_names())
    if VERSION_TABLE in tables or not tables >= {"key_orders", "result_chunks", "seat_chunks"}:
        return None
    return "0002" if "audit_chunks" in tables else "0001"


def check_revision(revision: str | None) -> None:
    """Refuse a revision that is older or newer than this release's."""
    if is_behind(revision):
        raise UnavailableError(
            "The database does not have this release's schema. Run `topsis-rad migrate`.",
            code=NOT_MIGRATED,
        )


def is_behind(revision: str | None) -> bool:
    """Whether migrations are missing. A revision that this release does not know is refused."""
    known = _revisions()
    if revision is not None and revision not in known:
        raise UnavailableError(
            f"The database is newer than this code: its schema is {quote(revision)}, and "
            f"topsis-rad {__version__} knows up to {quote(known[0])}. Run the newer release, or "
            "restore a backup from before the upgrade.",
            code="database_newer",
        )
    return revision != known[0]


def admit_writer(connection: Connection) -> None:
    """Keep migrations out until the transaction ends, and refuse it if one came first.

    It comes before any other lock, so a writer that waits here holds nothing that a migration
    needs. On SQLite, the transaction's own write lock does the keeping out.
    """
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock_shared({_WRITERS_LOCK})")
    # A statement of its own, which sees what was committed during the wait.
    check_revision(_stored_revision(connection))


def exclude_writers(postgresql: Connection) -> None:
    """Wait for the writers under way, and keep others waiting until the transaction ends."""
    postgresql.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")


def alembic_config() -> Config:
    # A wheel carries the migrations inside the package; a checkout keeps them at its root.
    folder = _PACKAGE / "migrations"
    if not folder.is_dir():
        folder = _PACKAGE.parent.parent / "migrations"
    config = Config(attributes={"version_table": VERSION_TABLE})
    config.set_main_option("script_location", str(folder).replace("%", "%%"))
    return config


def _stored_revision(connection: Connection) -> str | None:
    return connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()


@cache
def _revisions() -> list[str]:
    """The revisions that this release knows, newest first."""
    scripts = ScriptDirectory.from_config(alembic_config())
    return [script.revision for script in scripts.walk_revisions()]

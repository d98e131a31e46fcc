"""Looks up an API key in one statement, since every request needs it."""

from datetime import UTC, datetime
from typing import NamedTuple

from topsis_rad.store.connections.database import Database
from topsis_rad.store.revisions import VERSION_TABLE

_STATEMENT = f"""
SELECT version_num, EXISTS (SELECT 1 FROM api_keys), name, role, workspace, expires_at,
    revoked_at IS NOT NULL, problem_id, evaluator_id
FROM {VERSION_TABLE} LEFT JOIN api_keys ON digest = ?
"""


class FoundKey(NamedTuple):
    """What is needed of a stored key to let its caller in."""

    name: str
    role: str
    workspace: str
    expires_at: datetime | None
    is_revoked: bool
    problem_id: str | None
    evaluator_id: str | None


class KeyLookup(NamedTuple):
    """The schema's revision, whether any key was ever made, and the key if it was found."""

    revision: str
    has_keys: bool
    key: FoundKey | None


def look_up(database: Database, digest: str) -> KeyLookup | None:
    """Look up the key with this digest. Return None if the tables are not as expected."""
    row = database.fetch_one(_STATEMENT, digest)
    if row is None:
        return None
    revision, has_keys, name, role, workspace, expires_at, is_revoked, *appointment = row
    if isinstance(expires_at, str):  # as SQLite holds it
        expires_at = datetime.fromisoformat(expires_at).replace(tzinfo=UTC)
    key = FoundKey(name, role, workspace, expires_at, bool(is_revoked), *appointment)
    return KeyLookup(revision, bool(has_keys), None if name is None else key)

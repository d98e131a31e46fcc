"""Idempotency keys. A key and its response commit with the change, or not at all."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, select, tuple_, update
from sqlalchemy.dialects import postgresql, sqlite

from topsis_rad.errors import InvalidError
from topsis_rad.operations.scope import Scope
from topsis_rad.store.bulk import is_sqlite
from topsis_rad.store.models import IdempotencyRow, now
from topsis_rad.text import quote

RETENTION_HOURS = 48
_FORGOTTEN_AT_ONCE = 100


@dataclass(frozen=True)
class Reply:
    """A stored response, which is sent again when its request is repeated."""

    status: int
    headers: dict[str, str]
    body: bytes


def claim(scope: Scope, key: str, fingerprint: str) -> Reply | None:
    """Take the key, or return the reply it already has. A concurrent repeat waits here."""
    insert = sqlite.insert if is_sqlite(scope.session) else postgresql.insert
    stored_key = _own(scope, key)
    # The update changes nothing; it locks and returns the row that won.
    statement = (
        insert(IdempotencyRow)
        .values(
            workspace=scope.workspace, key=stored_key, fingerprint=fingerprint, created_at=now()
        )
        .on_conflict_do_update(index_elements=["workspace", "key"], set_={"key": stored_key})
        .returning(IdempotencyRow)
    )
    row = scope.session.scalars(statement).one()
    if row.fingerprint != fingerprint:
        raise InvalidError(
            f"The Idempotency-Key {quote(key)} was used for a different request. Repeat that "
            "request exactly, or use a new key.",
            code="idempotency_key_reused",
        )
    return None if row.status is None else Reply(row.status, row.headers or {}, row.body or b"")


def remember(scope: Scope, key: str, reply: Reply) -> None:
    """Store the reply of a claimed key, and delete a few keys that have expired."""
    connection = scope.session.connection()
    connection.execute(
        update(IdempotencyRow)
        .where(IdempotencyRow.workspace == scope.workspace, IdempotencyRow.key == _own(scope, key))
        .values(status=reply.status, headers=reply.headers, body=reply.body)
    )
    identity = (IdempotencyRow.workspace, IdempotencyRow.key)
    expired = (
        select(*identity)
        .where(IdempotencyRow.created_at < now() - timedelta(hours=RETENTION_HOURS))
        .limit(_FORGOTTEN_AT_ONCE)
        .with_for_update(skip_locked=True)
    )
    connection.execute(delete(IdempotencyRow).where(tuple_(*identity).in_(expired)))


def _own(scope: Scope, key: str) -> str:
    """Give each evaluator keys of their own, so that none can replay or block another's."""
    # No client's key has a tab.
    return f"{scope.appointment.evaluator_id}\t{key}" if scope.appointment else key

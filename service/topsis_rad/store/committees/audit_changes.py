"""The ratings that an audit event changed, before and after."""

import zlib
from collections.abc import Iterator, Sequence
from typing import Any

import orjson
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from topsis_rad.store.bulk import fetch_all, insert_rows
from topsis_rad.store.models.committees import AuditRatingsRow as Row

_CHANGES_IN_A_ROW = 500


def write_changes(session: Session, event_id: str, changes: Sequence[tuple[Any, Any]]) -> None:
    """Add pairs of a rating before and after to an event that is yet to be written."""
    first, rows = count_changes(session, event_id), []
    for offset in range(0, len(changes), _CHANGES_IN_A_ROW):
        some, start = changes[offset : offset + _CHANGES_IN_A_ROW], first + offset
        rows.append((event_id, start, start + len(some), zlib.compress(orjson.dumps(some), 1)))
    insert_rows(session, Row, rows)


def count_changes(session: Session, event_id: str) -> int:
    return session.scalar(select(func.max(Row.stop)).where(Row.event_id == event_id)) or 0


def read_changes(session: Session, event_id: str, positions: range) -> Iterator[list[Any]]:
    """The pairs at some positions, as JSON."""
    overlaps = (Row.event_id == event_id, Row.start < positions.stop, Row.stop > positions.start)
    statement = select(Row.start, Row.changes).where(*overlaps).order_by(Row.start)
    for start, changes in fetch_all(session, statement):
        pairs = orjson.loads(zlib.decompress(changes))
        yield from pairs[max(positions.start - start, 0) : positions.stop - start]

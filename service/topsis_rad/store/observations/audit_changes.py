"""The observations that an audit event changed, before and after.

A stored format. `texts` is deflated JSON: the keys by row number, then each side's criteria and
references. Each side's numbers are packed as in a chunk, and the two are matched by id.
"""

import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import orjson
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from topsis_rad.store.bulk import fetch_all, insert_rows
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.observations import AuditObservationsRow as Row
from topsis_rad.store.observations.table import ObservationTable
from topsis_rad.store.packing.observation_chunks import CHUNK_OBSERVATIONS, pack, unpack
from topsis_rad.store.packing.row_numbers import keys_by_row_number


class ObservationChanges(NamedTuple):
    """Some observations before and after. One that was created or deleted is on one side only."""

    criteria: list[str]
    keys_by_row_number: dict[int, str]
    ids: list[int]
    before: ObservationTable
    after: ObservationTable


def write_changes(
    session: Session,
    problem: ProblemRow,
    event_id: str,
    criteria: Sequence[str],
    before: ObservationTable,
    after: ObservationTable,
) -> None:
    """Add changes to those of an event."""
    keys = keys_by_row_number(session, problem.pk, np.append(before.row_numbers, after.row_numbers))
    tables = [table.take(table.ids.argsort()) for table in (before, after)]
    ids = np.sort(np.append(before.ids[~np.isin(before.ids, after.ids)], after.ids))
    position, rows = count_changes(session, event_id), []
    for start in range(0, len(ids), CHUNK_OBSERVATIONS):
        own = ids[start : start + CHUNK_OBSERVATIONS]
        sides = [each.take(slice(*each.ids.searchsorted([own[0], own[-1] + 1]))) for each in tables]
        numbers = set(np.concatenate([side.row_numbers for side in sides]).tolist())
        packed = [pack(side, criteria) for side in sides]
        texts = [[[number, keys[number]] for number in numbers], [each[::2] for each in packed]]
        deflated = zlib.compress(orjson.dumps(texts), 1)
        span = (position + start, position + start + len(own))
        rows.append((event_id, *span, deflated, *(each[1] for each in packed)))
    insert_rows(session, Row, rows)


def count_changes(session: Session, event_id: str) -> int:
    return session.scalar(select(func.max(Row.stop)).where(Row.event_id == event_id)) or 0


def read_changes(session: Session, event_id: str, positions: range) -> Iterator[ObservationChanges]:
    """The changes at a range of positions. `ids` lists those, and the tables may hold more."""
    statement = (
        select(Row.start, Row.texts, Row.packed_before, Row.packed_after)
        .where(Row.event_id == event_id, Row.start < positions.stop, Row.stop > positions.start)
        .order_by(Row.start)
    )
    for start, deflated, *numbers in fetch_all(session, statement):
        keys, sides = orjson.loads(zlib.decompress(deflated))
        criteria = list(dict.fromkeys(key for own, _ in sides for key in own))
        before, after = (
            unpack(own, packed, references, criteria)
            for (own, references), packed in zip(sides, numbers, strict=True)
        )
        wanted = slice(max(positions.start - start, 0), positions.stop - start)
        ids = np.union1d(before.ids, after.ids)[wanted].tolist()
        yield ObservationChanges(criteria, dict(keys), ids, before, after)

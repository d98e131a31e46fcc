"""Observations in immutable chunks.

A stored format. A chunk's `packed` is little-endian columns, end to end: ids (int64), quantities
(float64), the values of each of its criteria (float64), row numbers and days (int32).
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, groupby
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy import ColumnElement, null, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices
from topsis_rad.periods import months_of
from topsis_rad.store.bulk import among, fetch_all
from topsis_rad.store.models.observations import ObservationChunkRow as Row
from topsis_rad.store.observations.table import ObservationTable
from topsis_rad.store.packing.blocks import BLOCK_ROWS

CHUNK_OBSERVATIONS = 4096
# About how many numbers are held in memory at once. An observation has a few besides its values.
_CELLS_AT_ONCE = 1_500_000
_CELLS_OF_AN_OBSERVATION = 15
_ROW_GROUP_BITS = 24

IS_CURRENT = Row.retired.is_(None)


class ChunkHeader(NamedTuple):
    number: int
    month: int
    row_group: int
    written: int
    size: int
    digest: bytes
    packed_criteria: str

    @property
    def partition(self) -> int:
        return self.month << _ROW_GROUP_BITS | self.row_group


def partitions_of(row_numbers: Indices, days: Indices) -> Indices:
    """The number of each observation's partition. They sort by month, then by row group."""
    return months_of(days) << _ROW_GROUP_BITS | row_numbers // BLOCK_ROWS


def split_partition(partition: int) -> tuple[int, int]:
    """A partition's month and row group."""
    return divmod(partition, 1 << _ROW_GROUP_BITS)


def find_headers(
    session: Session, problem_pk: int, *conditions: ColumnElement[bool]
) -> list[ChunkHeader]:
    """The chunks that meet the conditions, by month, then row group, then age."""
    statement = (
        select(Row.number, Row.month, Row.row_group, Row.written)
        .add_columns(Row.count, Row.digest, Row.criteria)
        .where(Row.problem_pk == problem_pk, *conditions)
    )
    headers = map(ChunkHeader._make, fetch_all(session, statement))
    return sorted(headers, key=lambda header: (header.month, header.row_group, header.number))


def observations_at_once(width: int) -> int:
    return _CELLS_AT_ONCE // (width + _CELLS_OF_AN_OBSERVATION)


def in_turns(
    headers: Iterable[ChunkHeader], width: int, unit: Callable[[ChunkHeader], int]
) -> Iterator[list[ChunkHeader]]:
    """Split chunks into turns that fit in memory. Neighbours of one `unit` stay together."""
    turn: list[ChunkHeader] = []
    size = 0
    for _, members in groupby(headers, unit):
        together = list(members)
        turn += together
        size += sum(header.size for header in together)
        if size >= observations_at_once(width):
            yield turn
            turn, size = [], 0
    if turn:
        yield turn


def read_chunks(
    session: Session,
    problem_pk: int,
    headers: Sequence[ChunkHeader],
    criteria: Sequence[str],
    *,
    references: bool = True,
) -> ObservationTable:
    """The observations of these chunks, in their order."""
    stored = _fetch(session, problem_pk, headers, references=references)
    tables = [
        unpack(orjson.loads(header.packed_criteria), *stored.pop(header.number), criteria)
        for header in headers
    ]
    return ObservationTable.joined([ObservationTable.empty(len(criteria)), *tables])


def digest_afresh(session: Session, problem_pk: int, headers: Sequence[ChunkHeader]) -> list[bytes]:
    """The digests of what these chunks hold, whatever was stored as their digests."""
    stored = _fetch(session, problem_pk, headers, references=True)
    return [_digest(header.packed_criteria, *stored[header.number]) for header in headers]


def chunk_columns(table: ObservationTable, criteria: Sequence[str]) -> tuple[Any, ...]:
    """The columns of a chunk that hold these observations, from `count` on."""
    own_criteria, packed, references = pack(table, criteria)
    listed = orjson.dumps(own_criteria).decode()
    lowest, highest = int(table.ids.min()), int(table.ids.max())
    digest = _digest(listed, packed, references)
    return len(table), lowest, highest, digest, listed, packed, references


def pack(table: ObservationTable, criteria: Sequence[str]) -> tuple[list[str], bytes, str | None]:
    """The criteria that have any value, the packed numbers, and the references if any."""
    has_values = np.any(~np.isnan(table.values), axis=0)
    parts = (
        table.ids.astype("<i8"),
        table.quantities.astype("<f8"),
        table.values.T[has_values].astype("<f8"),
        table.row_numbers.astype("<i4"),
        table.days.astype("<i4"),
    )
    references = table.references.tolist()
    return (
        list(compress(criteria, has_values)),
        b"".join([part.tobytes() for part in parts]),
        orjson.dumps(references).decode() if any(references) else None,
    )


def unpack(
    own_criteria: Sequence[str], packed: bytes, references: str | None, criteria: Sequence[str]
) -> ObservationTable:
    """The table of `criteria`. One that was not packed is missing."""
    numbers = np.frombuffer(packed, "<f8").reshape(len(own_criteria) + 3, -1)
    size = numbers.shape[1]
    values = np.full((size, len(criteria)), np.nan)
    column_of = {key: column for column, key in enumerate(criteria)}
    for key, own_values in zip(own_criteria, numbers[2:-1], strict=True):
        if key in column_of:
            values[:, column_of[key]] = own_values
    row_numbers, days = numbers[-1].view("<i4").reshape(2, size).astype(np.int64)
    texts = np.empty(size, object)
    if references:
        texts[:] = orjson.loads(references)
    return ObservationTable(
        numbers[0].view("<i8").copy(), row_numbers, days, numbers[1].copy(), texts, values
    )


def _fetch(
    session: Session, problem_pk: int, headers: Sequence[ChunkHeader], *, references: bool
) -> dict[int, tuple[bytes, str | None]]:
    if not headers:
        return {}
    wanted = among(session, Row.number, [header.number for header in headers])
    statement = select(Row.number, Row.packed, Row.packed_references if references else null())
    found = fetch_all(session, statement.where(Row.problem_pk == problem_pk, wanted))
    return {number: (packed, texts) for number, packed, texts in found}


def _digest(criteria: str, packed: bytes, references: str | None) -> bytes:
    return hashlib.sha256(f"[{criteria},{references or 'null'}]".encode() + packed).digest()

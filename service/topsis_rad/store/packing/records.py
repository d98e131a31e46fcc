"""A snapshot's results as fixed-width records, in chunks, with an index by row number."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import case, func, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import OUTCOME
from topsis_rad.store.bulk import among, fetch_all, insert_rows
from topsis_rad.store.models.packed import PositionChunkRow, ResultChunkRow

# These layouts and the chunk size are stored formats: changing one needs a migration.
# `key_index` is the alternative's place in the order of keys.
RECORD = np.dtype(
    [("block", "<i8"), ("row_number", "<u4"), ("key_index", "<u4"), ("outcome", OUTCOME)]
)
INDEX_ENTRY = np.dtype([("row_number", "<u4"), ("position", "<u4")])
CHUNK_ROWS = 1024

Records = NDArray[np.void]


def write_records(session: Session, evaluation_pk: int, records: Records) -> None:
    """Store records that are in result order."""
    for table, chunks in _layout(records):
        insert_rows(session, table, [(evaluation_pk, *chunk) for chunk in chunks.items()])


def is_stored_as_written(session: Session, evaluation_pk: int, records: Records) -> bool:
    """Whether the chunks and the index are exactly what `write_records` makes of these."""
    for table, chunks in _layout(records):
        statement = select(table.number, table.packed).where(table.evaluation_pk == evaluation_pk)
        if dict(fetch_all(session, statement)) != chunks:
            return False
    return True


def _layout(
    records: Records,
) -> list[tuple[type[ResultChunkRow | PositionChunkRow], dict[int, bytes]]]:
    results = {
        start // CHUNK_ROWS: records[start : start + CHUNK_ROWS].tobytes()
        for start in range(0, len(records), CHUNK_ROWS)
    }
    return [(ResultChunkRow, results), (PositionChunkRow, _position_index(records))]


def _position_index(records: Records) -> dict[int, bytes]:
    """The packed index entries for each range of CHUNK_ROWS row numbers that has any."""
    by_row_number = np.sort(records["row_number"].astype(np.int64) << 32 | np.arange(len(records)))
    entries = np.empty(len(records), INDEX_ENTRY)
    entries["row_number"], entries["position"] = by_row_number >> 32, by_row_number & 0xFFFFFFFF
    starts = np.flatnonzero(np.diff(entries["row_number"] // CHUNK_ROWS)) + 1
    return {
        int(chunk["row_number"][0]) // CHUNK_ROWS: chunk.tobytes()
        for chunk in np.split(entries, starts)
        if len(chunk)
    }


def read_records(session: Session, evaluation_pk: int, positions: range) -> Records:
    """The records at a range of positions in result order. It reads only their chunks."""
    if not positions:
        return np.empty(0, RECORD)
    first, skipped = divmod(positions.start, CHUNK_ROWS)
    statement = (
        select(ResultChunkRow.packed)
        .where(
            ResultChunkRow.evaluation_pk == evaluation_pk,
            ResultChunkRow.number.between(first, positions[-1] // CHUNK_ROWS),
        )
        .order_by(ResultChunkRow.number)
    )
    packed = b"".join([chunk for (chunk,) in fetch_all(session, statement)])
    return np.frombuffer(packed, RECORD)[skipped : skipped + len(positions)]


def read_one_record_of_each(session: Session, positions: Mapping[int, int]) -> Records:
    """For each snapshot, the record at its position. The database cuts it out of its chunk."""
    starts: dict[int, dict[int, int]] = defaultdict(dict)
    for evaluation_pk, position in positions.items():
        chunk, place = divmod(position, CHUNK_ROWS)
        starts[chunk][evaluation_pk] = place * RECORD.itemsize + 1
    owner = ResultChunkRow.evaluation_pk
    found: dict[int, bytes] = {}
    for chunk, start_of in starts.items():
        record = func.substr(ResultChunkRow.packed, case(start_of, value=owner), RECORD.itemsize)
        statement = select(owner, record).where(
            among(session, owner, list(start_of)), ResultChunkRow.number == chunk
        )
        found.update(fetch_all(session, statement))
    return np.frombuffer(b"".join([found[evaluation_pk] for evaluation_pk in positions]), RECORD)


def find_positions(
    session: Session, evaluation_pks: Sequence[int], row_number: int
) -> dict[int, int]:
    """Where a row's record is in each of the snapshots that hold it."""
    statement = select(PositionChunkRow.evaluation_pk, PositionChunkRow.packed).where(
        among(session, PositionChunkRow.evaluation_pk, evaluation_pks),
        PositionChunkRow.number == row_number // CHUNK_ROWS,
    )
    positions = {}
    for evaluation_pk, packed in fetch_all(session, statement):
        entries = np.frombuffer(packed, INDEX_ENTRY)
        for position in entries["position"][entries["row_number"] == row_number].tolist():
            positions[evaluation_pk] = position
    return positions


def in_key_order(records: Records) -> Records:
    """All of a snapshot's records, put from result order into the order of keys."""
    positions = np.zeros(len(records), np.int64)
    positions[records["key_index"]] = np.arange(len(records))
    return records.take(positions)

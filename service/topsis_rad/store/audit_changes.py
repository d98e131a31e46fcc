"""The alternatives that an audit event changed, before and after, packed a chunk at a time.

A stored format. `keys` and `texts` are deflated JSON. Each table of values is a bit for every cell,
then the float64s of the cells whose bit is set: in `values_after` those that are not missing, and
in `values_before` those that differ from after.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy import select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Flags, Floats
from topsis_rad.store.bulk import fetch_all, insert_rows
from topsis_rad.store.models.packed import AuditChunkRow
from topsis_rad.store.packing.blocks import PackedAlternative
from topsis_rad.store.packing.columns import FLOAT, ColumnIndexes, unpack_values
from topsis_rad.store.packing.stored_text import MUCH_TEXT_BYTES, announce_text


@dataclass(frozen=True)
class Changes:
    """What one write changed. Operations count these and store them, and never look inside."""

    # Before and after. None where the alternative did not exist.
    pairs: Sequence[tuple[PackedAlternative | None, PackedAlternative | None]]
    column_indexes: ColumnIndexes

    def __len__(self) -> int:
        return len(self.pairs)

    def counts(self) -> dict[str, int]:
        created = [old for old, _ in self.pairs].count(None)
        deleted = [new for _, new in self.pairs].count(None)
        return {"created": created, "updated": len(self) - created - deleted, "deleted": deleted}


class AlternativeStates(NamedTuple):
    """Before or after. A row's texts are its name, notes and attributes, or None if absent."""

    texts: list[Any]
    values: Floats


class ChangeChunk(NamedTuple):
    """Some of an event's changes, with a row for each key and a column for each criterion."""

    criteria: list[str]
    keys: list[str]
    before: AlternativeStates
    after: AlternativeStates


def write_changes(session: Session, event_id: str, start: int, changes: Changes) -> None:
    """Store changes as those of an event, from the position `start` on."""
    pairs, columns = changes.pairs, changes.column_indexes
    criteria = list(columns)
    keys = [either.key for old, new in pairs if (either := old or new)]
    before = _states([old for old, _ in pairs], criteria, columns)
    after = _states([new for _, new in pairs], criteria, columns)
    has_after = ~np.isnan(after.values)
    differs = (before.values != after.values) & (has_after | ~np.isnan(before.values))
    differs[[old is None for old, _ in pairs]] = False
    packed = (
        _deflate(keys),
        _deflate([criteria, before.texts, after.texts]),
        _pack_cells(after.values, has_after),
        _pack_cells(before.values, differs),
    )
    insert_rows(session, AuditChunkRow, [(event_id, start, start + len(pairs), *packed)])


def read_changes(session: Session, event_id: str, positions: range) -> list[ChangeChunk]:
    """The changes at a range of positions. It reads only their chunks."""
    row = AuditChunkRow
    statement = (
        select(row.start, row.keys, row.texts, row.values_after, row.values_before)
        .where(row.event_id == event_id, row.start < positions.stop, row.stop > positions.start)
        .order_by(row.start)
    )
    chunks, text_bytes = [], 0
    for start, keys, deflated, after, before in fetch_all(session, statement):
        # Its size is known only once it is inflated, so that goes in two steps.
        inflater = zlib.decompressobj()
        texts = inflater.decompress(deflated, MUCH_TEXT_BYTES + 1)
        announce_text(session, text_bytes := text_bytes + len(texts))
        rows = slice(max(positions.start - start, 0), positions.stop - start)
        chunks.append(_unpack(rows, keys, texts + inflater.flush(), after, before))
    return chunks


def find_change(session: Session, event_id: str, key: str) -> int | None:
    """The position of an alternative among an event's changes."""
    row = AuditChunkRow
    for start, packed in fetch_all(
        session, select(row.start, row.keys).where(row.event_id == event_id)
    ):
        if key in (keys := _inflate(packed)):
            return int(start + keys.index(key))
    return None


def _states(
    alternatives: Sequence[PackedAlternative | None], criteria: list[str], columns: ColumnIndexes
) -> AlternativeStates:
    values = np.full((len(alternatives), len(criteria)), np.nan, FLOAT)
    if present := [packed.packed_values for packed in alternatives if packed]:
        values[[packed is not None for packed in alternatives]] = unpack_values(
            present, criteria, columns
        )
    texts = [packed and (packed.name, packed.notes, packed.attributes) for packed in alternatives]
    return AlternativeStates(texts, values)


def _unpack(rows: slice, keys: bytes, texts: bytes, after: bytes, before: bytes) -> ChangeChunk:
    criteria, texts_before, texts_after = orjson.loads(texts)
    values_after = _unpack_cells(np.full((len(texts_after), len(criteria)), np.nan), after)
    values_before = _unpack_cells(values_after.copy(), before)
    return ChangeChunk(
        criteria,
        _inflate(keys)[rows],
        AlternativeStates(texts_before[rows], values_before[rows]),
        AlternativeStates(texts_after[rows], values_after[rows]),
    )


def _pack_cells(table: Floats, chosen: Flags) -> bytes:
    return np.packbits(chosen).tobytes() + table[chosen].tobytes()


def _unpack_cells(table: Floats, packed: bytes) -> Floats:
    bits = np.frombuffer(packed, np.uint8, -(-table.size // 8))
    chosen = np.unpackbits(bits, count=table.size).astype(bool).reshape(table.shape)
    table[chosen] = np.frombuffer(packed[len(bits) :], FLOAT)
    return table


def _deflate(document: Any) -> bytes:
    return zlib.compress(orjson.dumps(document), 1)


def _inflate(packed: bytes) -> Any:
    return orjson.loads(zlib.decompress(packed))

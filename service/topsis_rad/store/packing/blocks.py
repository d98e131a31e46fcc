"""Alternatives' contents, in immutable blocks.

A row group is BLOCK_ROWS neighbouring row numbers, and a block is what one held at one time. A
change writes a new block. Snapshots point into blocks, and so share those that did not change.
A row group with no alternative left has no current block, or an empty one from schema 0002.
Values that an evaluation formed are in blocks that were never current, with negative numbers.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy import ColumnElement, null, select
from sqlalchemy.orm import InstrumentedAttribute, Session

from topsis_rad.arrays import Indices
from topsis_rad.lazy import cached_property
from topsis_rad.store.bulk import among, fetch_all, insert_rows
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing.columns import FLOAT, join_at_width, width_of
from topsis_rad.store.packing.records import Records
from topsis_rad.store.packing.retiring import retire
from topsis_rad.store.packing.stored_text import MUCH_TEXT_BYTES, announce_text, text_sizes

# Stored formats: changing one needs a migration.
BLOCK_ROWS = 64
DIGEST_BYTES = 32

BLOCKS_AT_ONCE = 128

IS_CURRENT = BlockRow.current_row_group.is_not(None)
# What blocks are looked up by: their number, or their row group while they are current.
BlockColumn = InstrumentedAttribute[Any]


class PackedAlternative(NamedTuple):
    key: str
    name: str | None
    notes: dict[str, str]
    attributes: dict[str, str]
    counts: dict[str, int]
    digest: bytes
    packed_values: bytes


@dataclass
class Block:
    """A row of the table as the driver gives it. Each part is decoded at its first use."""

    number: int
    current_row_group: int | None
    width: int
    packed_digests: bytes
    packed_values: bytes
    packed_keys: str
    packed_names: str | None
    packed_details: str | None

    def __len__(self) -> int:
        return len(self.packed_digests) // DIGEST_BYTES

    @cached_property
    def keys(self) -> list[str | None]:
        """The key in each row, or None where the alternative is deleted."""
        keys: list[str | None] = orjson.loads(self.packed_keys)
        return keys

    @cached_property
    def _names(self) -> list[str | None]:
        return orjson.loads(self.packed_names) if self.packed_names else [None] * len(self)

    @cached_property
    def _details(self) -> list[Any]:
        return orjson.loads(self.packed_details) if self.packed_details else [None] * len(self)

    def alternative(self, row_number: int) -> PackedAlternative | None:
        index = row_number % BLOCK_ROWS
        if index >= len(self.keys) or (key := self.keys[index]) is None:
            return None
        notes, attributes, *formed = self._details[index] or ({}, {})
        counts = formed[0] if formed else {}
        digest = self.packed_digests[index * DIGEST_BYTES : (index + 1) * DIGEST_BYTES]
        size = self.width * FLOAT.itemsize
        values = self.packed_values[index * size : (index + 1) * size]
        return PackedAlternative(key, self._names[index], notes, attributes, counts, digest, values)

    def is_whole(self) -> bool:
        """Whether its parts agree in length. If not, joining blocks would misplace later rows."""
        sizes = (len(self.packed_digests), len(self.packed_values))
        rows = len(self.keys)
        return sizes == (rows * DIGEST_BYTES, rows * self.width * FLOAT.itemsize)

    def with_only(self, rows: Indices) -> "Block":
        """A copy with just some rows' keys, digests and values, moved up to the start."""
        digests = np.frombuffer(self.packed_digests, f"V{DIGEST_BYTES}")[rows]
        values = np.frombuffer(self.packed_values, FLOAT).reshape(-1, self.width)[rows]
        keys = orjson.dumps([self.keys[row] for row in rows.tolist()]).decode()
        return Block(
            self.number, None, self.width, digests.tobytes(), values.tobytes(), keys, None, None
        )

    def values_at_width(self, width: int) -> bytes:
        if width == self.width:
            return self.packed_values
        table = np.full((len(self), max(width, self.width)), np.nan, FLOAT)
        table[:, : self.width] = np.frombuffer(self.packed_values, FLOAT).reshape(-1, self.width)
        return table[:, :width].tobytes()


def read_blocks(
    session: Session, problem_pk: int, which: ColumnElement[bool], *, details: bool
) -> list[Block]:
    """Read some of a problem's blocks. Only `details` brings notes and attributes."""
    statement = select(
        BlockRow.number,
        BlockRow.current_row_group,
        BlockRow.width,
        BlockRow.digests,
        BlockRow.packed_values,
        BlockRow.keys,
        BlockRow.names,
        BlockRow.details if details else null(),
    ).where(BlockRow.problem_pk == problem_pk, which)
    return [Block(*row) for row in fetch_all(session, statement)]


def read_blocks_in_turn(
    session: Session, problem_pk: int, column: BlockColumn, ids: Sequence[int], *, details: bool
) -> Iterator[Block]:
    """Read the blocks that have these ids in `column`, a few at a time and in no set order.

    Deletions can leave one alternative in each, and all of them at once may then not fit in memory.
    """
    for start in range(0, len(ids), BLOCKS_AT_ONCE):
        which = among(session, column, ids[start : start + BLOCKS_AT_ONCE])
        yield from read_blocks(session, problem_pk, which, details=details)


def read_current_alternatives(
    session: Session, problem_pk: int, row_numbers: Sequence[int]
) -> list[PackedAlternative]:
    """The alternatives that are in these rows now, in the same order."""
    groups = [row_number // BLOCK_ROWS for row_number in row_numbers]
    column = BlockRow.current_row_group
    return _read_alternatives(session, problem_pk, column, groups, row_numbers, details=True)


def read_frozen_alternatives(
    session: Session, problem_pk: int, records: Records, *, details: bool
) -> list[PackedAlternative]:
    """The alternatives that a snapshot's records point to, in the order of those records."""
    return read_from_blocks(
        session, problem_pk, records["block"], records["row_number"], details=details
    )


def read_from_blocks(
    session: Session, problem_pk: int, blocks: Indices, row_numbers: Indices, *, details: bool
) -> list[PackedAlternative]:
    """The alternative in each row, from the block with the matching number."""
    numbers, rows = blocks.tolist(), row_numbers.tolist()
    return _read_alternatives(session, problem_pk, BlockRow.number, numbers, rows, details=details)


def _read_alternatives(
    session: Session,
    problem_pk: int,
    column: BlockColumn,
    ids: Sequence[int],
    row_numbers: Sequence[int],
    *,
    details: bool,
) -> list[PackedAlternative]:
    """The alternative in each row, from the block with the matching id in `column`."""
    places: dict[int, list[int]] = defaultdict(list)
    for place, block_id in enumerate(ids):
        places[block_id].append(place)
    if details:
        _announce_details(session, problem_pk, among(session, column, sorted(places)))
    found: list[Any] = [None] * len(ids)
    for block in read_blocks_in_turn(session, problem_pk, column, sorted(places), details=details):
        if not block.is_whole():
            raise ValueError(f"The parts of block {block.number} differ in length.")
        for place in places[getattr(block, column.key)]:
            found[place] = block.alternative(row_numbers[place])
    if not all(found):
        raise LookupError(f"No block holds row {row_numbers[found.index(None)]}.")
    return found


class CurrentBlocks:
    """What some of a problem's rows hold now, to read or to change by row number."""

    def __init__(self, session: Session, problem: ProblemRow, row_numbers: Iterable[int]) -> None:
        self._session, self._problem = session, problem
        wanted = among(session, BlockRow.current_row_group, _row_groups(row_numbers))
        if problem.text_bytes > MUCH_TEXT_BYTES:
            _announce_details(session, problem.pk, wanted)
        blocks = read_blocks(session, problem.pk, wanted, details=True)
        self._blocks = {block.current_row_group: block for block in blocks}

    def __getitem__(self, row_number: int) -> PackedAlternative | None:
        block = self._blocks.get(row_number // BLOCK_ROWS)
        return None if block is None else block.alternative(row_number)

    def save(self, changes: Mapping[int, PackedAlternative | None]) -> None:
        """Write new blocks for these rows. This object is out of date afterwards."""
        problem, groups = self._problem, _row_groups(changes)
        old = [self._blocks[group] for group in groups if group in self._blocks]
        self._retire([block.number for block in old])
        width, blocks = width_of(problem.column_indexes), []
        for number, group in enumerate(groups, problem.last_block + 1):
            rows = range(group * BLOCK_ROWS, min((group + 1) * BLOCK_ROWS, problem.row_count))
            alternatives = [changes[row] if row in changes else self[row] for row in rows]
            if any(alternatives):
                blocks.append((problem.pk, number, group, width, *pack_block(alternatives, width)))
        insert_rows(self._session, BlockRow, blocks)
        problem.last_block += len(groups)
        problem.text_bytes += _size_of(details for *_, details in blocks)
        problem.text_bytes -= _size_of(block.packed_details for block in old)

    def _retire(self, numbers: list[int]) -> None:
        """Delete superseded blocks, except those that a snapshot may hold."""
        session, problem = self._session, self._problem
        held = [number for number in numbers if number <= problem.last_evaluated_block]
        unused = [number for number in numbers if number > problem.last_evaluated_block]
        retire(session, BlockRow, problem.pk, held, unused, current_row_group=None)


def _announce_details(session: Session, problem_pk: int, which: ColumnElement[bool]) -> None:
    announce_text(session, sum(size for _, size in text_sizes(session, problem_pk, which)))


def _size_of(packed_details: Iterable[str | None]) -> int:
    return sum(len(details.encode()) for details in packed_details if details)


def _row_groups(row_numbers: Iterable[int]) -> list[int]:
    return sorted({row_number // BLOCK_ROWS for row_number in row_numbers})


def _details_of(row: PackedAlternative) -> tuple[Any, ...] | None:
    if row.counts:
        return row.notes, row.attributes, row.counts
    return (row.notes, row.attributes) if row.notes or row.attributes else None


def pack_block(rows: Sequence[PackedAlternative | None], width: int) -> tuple[Any, ...]:
    """The columns of a block that hold its rows, from `digests` on."""
    names = [row and row.name for row in rows]
    details = [row and _details_of(row) for row in rows]
    return (
        b"".join([row.digest if row else bytes(DIGEST_BYTES) for row in rows]),
        join_at_width([row.packed_values if row else b"" for row in rows], width),
        orjson.dumps([row and row.key for row in rows]).decode(),
        orjson.dumps(names).decode() if any(name is not None for name in names) else None,
        orjson.dumps(details).decode() if any(details) else None,
    )

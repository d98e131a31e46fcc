"""Builds a decision matrix from whole blocks, with no work for each alternative."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices
from topsis_rad.lazy import cached_property
from topsis_rad.store.bulk import among
from topsis_rad.store.matrix import ABSENT, DecisionMatrix, RowLocations
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing.blocks import (
    BLOCK_ROWS,
    BLOCKS_AT_ONCE,
    DIGEST_BYTES,
    Block,
    BlockColumn,
    read_blocks,
    read_blocks_in_turn,
)
from topsis_rad.store.packing.columns import ColumnIndexes, unpack_joined, width_of


def read_matrix_of_rows(
    session: Session,
    problem_pk: int,
    row_numbers: Indices,
    criteria: Sequence[str],
    columns: ColumnIndexes,
) -> DecisionMatrix:
    """The matrix of what some rows hold now."""
    groups = row_numbers // BLOCK_ROWS
    rows = _read_rows(session, problem_pk, BlockRow.current_row_group, groups, row_numbers)
    return _join(rows, row_numbers, criteria, columns)


def read_frozen_matrix(
    session: Session, problem_pk: int, locations: RowLocations, criteria: Sequence[str]
) -> DecisionMatrix:
    """The matrix of some rows of one snapshot."""
    row_numbers = locations.row_numbers
    rows = _read_rows(session, problem_pk, BlockRow.number, locations.blocks, row_numbers)
    return _join(rows, row_numbers, criteria, locations.column_indexes)


class _RowsInBlocks(NamedTuple):
    """Blocks and, for each row that was asked for, the index of its block and its place in that."""

    blocks: list[Block]
    block_indexes: Indices
    places: Indices


def _read_rows(
    session: Session, problem_pk: int, column: BlockColumn, ids: Indices, row_numbers: Indices
) -> _RowsInBlocks:
    """Read each row's block, by its id in `column`. The rows of one row group share a block."""
    groups, places = np.divmod(row_numbers, BLOCK_ROWS)
    id_of_group = np.full(groups.max(initial=0) + 1, ABSENT)
    id_of_group[groups] = ids
    is_used = id_of_group != ABSENT
    block_indexes, wanted = np.cumsum(is_used)[groups] - 1, id_of_group[is_used].tolist()
    if len(wanted) <= BLOCKS_AT_ONCE or 2 * len(row_numbers) > len(wanted) * BLOCK_ROWS:
        blocks = read_blocks(session, problem_pk, among(session, column, wanted), details=False)
        found = {getattr(block, column.key): block for block in blocks}
    else:  # most of what the blocks hold is not wanted, so it is let go as they are read
        is_kept = np.zeros((len(wanted), BLOCK_ROWS), bool)
        is_kept[block_indexes, places] = True
        places = is_kept.cumsum(axis=1, dtype=np.int8)[block_indexes, places].astype(np.int64) - 1
        kept, found = dict(zip(wanted, is_kept, strict=True)), {}
        for block in read_blocks_in_turn(session, problem_pk, column, wanted, details=False):
            block_id = getattr(block, column.key)
            found[block_id] = block.with_only(np.flatnonzero(kept[block_id]))
    return _RowsInBlocks([found[block_id] for block_id in wanted], block_indexes, places)


def _join(
    found: _RowsInBlocks, row_numbers: Indices, criteria: Sequence[str], columns: ColumnIndexes
) -> DecisionMatrix:
    blocks, block_indexes, places = found
    rows = np.cumsum([0, *map(len, blocks)])[block_indexes] + places
    width = width_of(columns)
    values = unpack_joined(
        b"".join([block.values_at_width(width) for block in blocks]), criteria, columns
    )
    digests = np.frombuffer(
        b"".join([block.packed_digests for block in blocks]), f"V{DIGEST_BYTES}"
    )
    if len(rows) != len(values) or (rows != np.arange(len(rows))).any():
        values, digests = values.take(rows, axis=0), digests.take(rows)
    numbers = np.array([block.number for block in blocks], np.int64)[block_indexes]
    keys = _LazyKeys([block.packed_keys for block in blocks], rows)
    return DecisionMatrix(
        keys, values, digests.tobytes(), RowLocations(row_numbers, numbers, columns)
    )


class _LazyKeys(Sequence[str]):
    """Keys that are decoded at the first use, since scoring needs none unless it refuses one."""

    def __init__(self, packed: list[str], rows: Indices) -> None:
        self._packed, self._rows = packed, rows

    @cached_property
    def _keys(self) -> list[str]:
        every = [key for packed in self._packed for key in orjson.loads(packed)]
        return [every[row] for row in self._rows.tolist()]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        return self._keys[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

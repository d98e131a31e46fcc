"""Builds a decision matrix from whole blocks, with no work for each alternative."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import orjson
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices
from topsis_rad.lazy import cached_property
from topsis_rad.store.matrix import DecisionMatrix, RowLocations
from topsis_rad.store.packing.blocks import BLOCK_ROWS, DIGEST_BYTES, Block, read_numbered_blocks
from topsis_rad.store.packing.columns import ColumnIndexes, unpack_joined, width_of


def read_frozen_matrix(
    session: Session, problem_pk: int, locations: RowLocations, criteria: Sequence[str]
) -> DecisionMatrix:
    """The matrix of some rows of one snapshot."""
    groups = locations.row_numbers // BLOCK_ROWS
    # Within one snapshot, a row group has one block.
    block_of_group = np.zeros(groups.max(initial=0) + 1, np.int64)
    block_of_group[groups] = locations.blocks
    numbers = block_of_group[block_of_group > 0].tolist()
    found = read_numbered_blocks(session, problem_pk, numbers, details=False)
    block_indexes = np.cumsum(block_of_group > 0)[groups] - 1
    blocks = [found[number] for number in numbers]
    return join_blocks(
        blocks, block_indexes, locations.row_numbers, criteria, locations.column_indexes
    )


def join_blocks(
    blocks: Sequence[Block],
    block_indexes: Indices,
    row_numbers: Indices,
    criteria: Sequence[str],
    columns: ColumnIndexes,
) -> DecisionMatrix:
    """The matrix of these row numbers. `block_indexes` says which of the blocks holds each."""
    starts = np.cumsum([0, *map(len, blocks)])
    rows = starts[block_indexes] + row_numbers % BLOCK_ROWS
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

"""Many alternatives at once, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Self

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.store.packing.columns import ColumnIndexes

# In place of a row, for an alternative that is not there.
ABSENT = -1
# Values are compared this many at a time, so that memory does not grow with the problem.
CELLS_AT_ONCE = 500_000
# In place of a block, for values that were never stored.
_NO_BLOCK = 0


@dataclass(frozen=True)
class RowLocations:
    """Where each row of a matrix is stored. Operations use its methods, and never its fields."""

    row_numbers: Indices
    blocks: Indices
    column_indexes: ColumnIndexes

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def criteria(self) -> list[str]:
        """Every criterion that the rows can have a value for."""
        return list(self.column_indexes)

    def take(self, rows: Indices) -> Self:
        return replace(self, row_numbers=self.row_numbers[rows], blocks=self.blocks[rows])

    def of_edited_copy(self, sources: Indices, edited: Sequence[int]) -> Self:
        """The locations of a copy whose rows came from `sources` and had `edited` rows changed.

        A source that is ABSENT makes a new row.
        """
        row_numbers = np.append(self.row_numbers, ABSENT)[sources]
        blocks = np.append(self.blocks, _NO_BLOCK)[sources]
        blocks[list(edited)] = _NO_BLOCK
        return replace(self, row_numbers=row_numbers, blocks=blocks)

    def followed_by(self, other: Self) -> Self:
        """These rows and then the other's. Only the texts of the other's can be read from it."""
        return replace(
            self,
            row_numbers=np.concatenate([self.row_numbers, other.row_numbers]),
            blocks=np.concatenate([self.blocks, other.blocks]),
        )

    def rows_in(self, other: Self) -> Indices:
        """For each row, the other's row of the same alternative, or ABSENT."""
        return other.rows_of(self.row_numbers)

    def rows_of(self, row_numbers: Indices) -> Indices:
        """The row of the alternative with each row number, or ABSENT."""
        highest = max(row_numbers.max(initial=0), self.row_numbers.max(initial=0))
        rows = np.full(highest + 2, ABSENT)
        rows[self.row_numbers] = np.arange(len(self))
        rows[ABSENT] = ABSENT  # an alternative that was never stored matches none
        return rows[row_numbers]

    def rows_that_may_differ(self, other: Self) -> Indices:
        """The rows whose values may differ in `other`, which has the same alternatives row by row.

        They come in the order that is cheapest to read.
        """
        rows = np.flatnonzero((self.blocks != other.blocks) | (self.blocks == _NO_BLOCK))
        by_row_number: Indices = np.sort(self.row_numbers[rows] << 32 | rows) & 0xFFFFFFFF
        return by_row_number


@dataclass(frozen=True)
class DecisionMatrix:
    """A row for each alternative, and a column for each criterion that was asked for.

    Only the store makes one, since a snapshot keeps its `locations` and not its `values`.
    """

    keys: Sequence[str]
    values: Floats
    # Each alternative's digest, end to end.
    digests: bytes
    locations: RowLocations

    def take(self, is_kept: Flags) -> Self:
        if is_kept.all():
            return self
        rows, keys = np.flatnonzero(is_kept), list(compress(self.keys, is_kept.tolist()))
        digests = np.frombuffer(self.digests, np.uint8).reshape(len(is_kept), -1)[rows].tobytes()
        return type(self)(keys, self.values[rows], digests, self.locations.take(rows))

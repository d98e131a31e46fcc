"""A long table's columns and rows, which read like lists but are held as codes."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Flags, Indices
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow

Codes = NDArray[np.uint32]

# In an array of this type, a short text takes a quarter of the memory of a Python object.
TEXT = np.dtypes.StringDType()

_CELLS_AT_ONCE = 2**14


class CodedCells(Sequence[Cell]):
    """A column: `codes` has, for each row, the place of its cell in `distinct`.

    Work on a cell is done for `distinct` alone. That may hold cells which no row has and, where
    there are very many, a cell more than once.
    """

    def __init__(self, distinct: NDArray[Any] | Sequence[Cell], codes: Codes) -> None:
        # The distinct cells, as `TEXT` or as objects.
        self.packed = distinct if isinstance(distinct, np.ndarray) else np.array(distinct, object)
        self.codes = codes

    @property
    def distinct(self) -> list[Cell]:
        cells: list[Cell] = self.packed.tolist()
        return cells

    def take(self, rows: Indices | Flags | slice) -> "CodedCells":
        """The column of some of the rows."""
        codes = self.codes[rows]
        if 2 * len(codes) > len(self.packed):
            return CodedCells(self.packed, codes)
        used, places = np.unique(codes, return_inverse=True)
        return CodedCells(self.packed[used], places.astype(np.uint32))

    def flags(self, test: Callable[[Cell], object]) -> Flags:
        """Flag the rows whose cell passes a test."""
        passes = np.fromiter(map(bool, map(test, self.distinct)), np.bool_, len(self.packed))
        return passes[self.codes]

    @property
    def is_filled(self) -> Flags:
        filled: Flags = (self.packed != "")[self.codes]
        return filled

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[Cell]:
        starts = range(0, len(self), _CELLS_AT_ONCE)
        return chain.from_iterable(self[start : start + _CELLS_AT_ONCE] for start in starts)

    @overload
    def __getitem__(self, index: int) -> Cell: ...

    @overload
    def __getitem__(self, index: slice | Indices) -> list[Cell]: ...

    def __getitem__(self, index: int | slice | Indices) -> Cell | list[Cell]:
        found = self.packed[self.codes[index]]
        cells: Cell | list[Cell] = found.tolist() if isinstance(found, np.ndarray) else found
        return cells


class CodedRows(Sequence[GridRow]):
    """Rows that are held by column. `widths` says how many cells each has in the file."""

    def __init__(self, numbers: Codes, widths: Codes, columns: Sequence[CodedCells]) -> None:
        self.numbers, self.widths, self.columns = numbers, widths, columns

    def take(self, rows: Indices | Flags | slice) -> "CodedRows":
        columns = [column.take(rows) for column in self.columns]
        return CodedRows(self.numbers[rows], self.widths[rows], columns)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[GridRow]:
        step = _CELLS_AT_ONCE // (len(self.columns) + 1)
        starts = range(0, len(self), step)
        return chain.from_iterable(self[start : start + step] for start in starts)

    @overload
    def __getitem__(self, index: int) -> GridRow: ...

    @overload
    def __getitem__(self, index: slice | Indices) -> list[GridRow]: ...

    def __getitem__(self, index: int | slice | Indices) -> GridRow | list[GridRow]:
        if isinstance(index, int):
            columns = self.columns[: self.widths[index]]
            return GridRow(int(self.numbers[index]), tuple(each[index] for each in columns))
        rows = zip(*(column[index] for column in self.columns), strict=True)
        numbers, widths = self.numbers[index].tolist(), self.widths[index].tolist()
        return [
            GridRow(number, cells[:width])
            for number, width, cells in zip(numbers, widths, rows, strict=True)
        ]

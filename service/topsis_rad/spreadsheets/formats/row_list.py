"""A list of rows that stays small when a file has millions of them."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise, starmap
from typing import overload

from topsis_rad.spreadsheets.formats.grid import Cell, GridRow

_UNPACKED_ROWS = 2**18


class RowList(Sequence[GridRow]):
    """Rows that can be added to and read, but not changed.

    The first are kept as they are, which is quickest. The rest are packed, since a row's own
    objects take nine times the memory of two cells in one long list.
    """

    def __init__(self, rows: Iterable[GridRow] = ()) -> None:
        self._first: list[GridRow] = []
        self._numbers, self._bounds = array("I"), array("I", [0])
        self._cells: list[Cell] = []
        self.extend(rows)

    def extend(self, rows: Iterable[GridRow]) -> None:
        first = self._first
        for row in rows:
            if len(first) < _UNPACKED_ROWS:
                first.append(row)
            else:
                self._cells += row.cells
                self._numbers.append(row.number)
                self._bounds.append(len(self._cells))

    def __len__(self) -> int:
        return len(self._first) + len(self._numbers)

    def __iter__(self) -> Iterator[GridRow]:
        cells = map(self._cells.__getitem__, starmap(slice, pairwise(self._bounds)))
        return chain(self._first, map(GridRow, self._numbers, cells))

    @overload
    def __getitem__(self, index: int) -> GridRow: ...

    @overload
    def __getitem__(self, index: slice) -> list[GridRow]: ...

    def __getitem__(self, index: int | slice) -> GridRow | list[GridRow]:
        if not self._numbers:
            return self._first[index]
        places = range(len(self))[index]
        return self._row(places) if isinstance(places, int) else list(map(self._row, places))

    def _row(self, place: int) -> GridRow:
        if (packed := place - len(self._first)) < 0:
            return self._first[place]
        start, end = self._bounds[packed], self._bounds[packed + 1]
        return GridRow(self._numbers[packed], self._cells[start:end])

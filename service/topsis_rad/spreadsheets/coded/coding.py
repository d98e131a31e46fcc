"""Codes rows, and joins the pieces of a table that were coded one by one."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import count, islice, zip_longest
from typing import Any

import numpy as np

from topsis_rad.spreadsheets.coded.cells import TEXT, CodedCells, CodedRows
from topsis_rad.spreadsheets.formats.grid import Amount, Cell, GridRow

# More would set off the garbage collector.
_ROWS_AT_ONCE = 256
# Up to so many cells in all columns are made distinct again, when pieces are joined.
_MERGED_CELLS = 2**20


def code_rows(rows: Iterable[GridRow], *, is_text: bool) -> CodedRows:
    """Code the rows of a text file or of a workbook."""
    numbers, widths, unread = array("I"), array("I"), iter(rows)
    columns: list[tuple[dict[Hashable, int], array[int]]] = []
    while batch := list(islice(unread, _ROWS_AT_ONCE)):
        pieces = list(zip_longest(*(row.cells for row in batch), fillvalue=""))
        for _ in pieces[len(columns) :]:
            columns.append(
                (defaultdict(count(1).__next__, {"": 0}), array("I", [0]) * len(numbers))
            )
        pieces += [("",) * len(batch)] * (len(columns) - len(pieces))
        for (known, codes), cells in zip(columns, pieces, strict=True):
            codes.extend(map(known.__getitem__, cells if is_text else map(_with_unit, cells)))
        numbers.extend(row.number for row in batch)
        widths.extend(len(row.cells) for row in batch)
    coded = [
        CodedCells(
            np.array(list(known), TEXT) if is_text else list(map(_as_cell, known)), np.array(codes)
        )
        for known, codes in columns
    ]
    return CodedRows(np.array(numbers), np.array(widths), coded)


def join_pieces(pieces: list[CodedRows]) -> CodedRows:
    """Join the pieces of a text file, without its empty rows. The list is emptied as they are."""
    numbers = np.concatenate([np.empty(0, np.uint32), *(piece.numbers for piece in pieces)])
    widths = np.concatenate([np.empty(0, np.uint32), *(piece.widths for piece in pieces)])
    unjoined = [(len(piece), list(piece.columns)) for piece in pieces]
    pieces.clear()
    width = max((len(own) for _, own in unjoined), default=0)
    columns, is_empty = [], np.ones(len(numbers), np.bool_)
    for _ in range(width):
        parts = [own.pop(0) if own else _blank(length) for length, own in unjoined]
        columns.append(_joined(parts, _MERGED_CELLS // width))
        if is_empty.any():
            is_empty &= ~columns[-1].is_filled
    rows = CodedRows(numbers, widths, columns)
    return rows.take(~is_empty) if is_empty.any() else rows


def _blank(length: int) -> CodedCells:
    return CodedCells(np.array([""], TEXT), np.zeros(length, np.uint32))


def _joined(parts: Sequence[CodedCells], most_merged: int) -> CodedCells:
    starts = np.cumsum([0, *(len(part.packed) for part in parts[:-1])]).tolist()
    packed = np.concatenate([part.packed for part in parts])
    codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=True)])
    if len(packed) > most_merged:
        return CodedCells(packed, codes)
    known: dict[Cell, int] = defaultdict(count().__next__)
    merged = np.fromiter(map(known.__getitem__, packed.tolist()), np.uint32, len(packed))
    return CodedCells(list(known), merged[codes])


def _with_unit(cell: Cell) -> Hashable:
    """A key for a workbook's cell. As numbers, 5% and 5 are equal."""
    return (float(cell), cell.unit) if isinstance(cell, Amount) else cell


def _as_cell(key: Any) -> Cell:
    cell: Cell = Amount(*key) if isinstance(key, tuple) else key
    return cell

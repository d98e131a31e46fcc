"""Streams the cells of a worksheet.

openpyxl's own row reader pads every gap with empty cells, keeps a whole row's XML however long it
is, and cannot tell a formula with no saved result from an empty cell.
"""

import io
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, XMLPullParser
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.xml.constants import SHEET_MAIN_NS

from topsis_rad.errors import TooLargeError
from topsis_rad.spreadsheets.formats.cell_formats import CellFormatter
from topsis_rad.spreadsheets.formats.grid import (
    MAX_COLUMNS,
    UNCALCULATED,
    Cell,
    Grid,
    GridRow,
    check_grid_size,
    denoise,
)
from topsis_rad.spreadsheets.options import FileLimits

_ROW, _VALUE, _FORMULA, _INLINE, _TEXT, _RUN, _STRING, _COLUMN, _MERGE = (
    f"{{{SHEET_MAIN_NS}}}{name}"
    for name in ("row", "v", "f", "is", "t", "r", "si", "col", "mergeCell")
)
# Parsing stops at these elements, which come after the cells and can be long.
_PAST_THE_CELLS = {
    f"{{{SHEET_MAIN_NS}}}{name}"
    for name in ("mergeCells", "conditionalFormatting", "dataValidation", "hyperlink")
}
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_CHUNK = 2**16
_MAX_ELEMENT_BYTES = 2 * 2**20
_MAX_ROWS = 2**20


@dataclass
class SheetReader:
    """Reads a workbook's sheets into grids, given its shared strings and number formats."""

    archive: ZipFile
    strings: Sequence[str]
    formatters: Sequence[CellFormatter | None]
    # Set by programs that write formulas without working them out. They save 0 as each result.
    awaits_calculation: bool
    limits: FileLimits
    _zero_results: list[tuple[list[Cell], int]] = field(default_factory=list)
    _has_results: bool = False

    def read(self, name: str, part: str, max_rows: int | None = None) -> Grid:
        grid = Grid(name)
        self._zero_results, self._has_results = [], False
        merges: list[str] = []
        number = width = 0
        for element in _stream(self.archive, part, {_ROW, _COLUMN, _MERGE}, 2 * _MAX_ROWS):
            if element.tag == _MERGE:
                merges.append(element.attrib["ref"])
            elif element.tag == _COLUMN:
                grid.hidden_columns.update(_hidden_columns(element))
            else:
                number = int(element.get("r") or number + 1)
                if cells := self._cells(element, name):
                    _add_row(grid, GridRow(number, cells), _is_hidden(element))
                    width = max(width, len(cells))
                    check_grid_size(len(grid.rows) * width, width, self.limits, name)
                    if len(grid.rows) == max_rows:
                        break
        if self.awaits_calculation and not self._has_results:
            for cells, column in self._zero_results:
                cells[column] = UNCALCULATED
        _fill_merges(grid, merges, self.limits)
        return grid

    def _cells(self, row: Element, sheet: str) -> list[Cell]:
        cells: list[Cell] = []
        column = -1
        for element in row:
            address = element.get("r")
            column = (
                column_index_from_string(address.rstrip("0123456789")) - 1
                if address
                else column + 1
            )
            if not len(element) or (cell := self._cell(element)) == "":
                continue
            if column != len(cells):
                check_grid_size(0, column + 1, self.limits, sheet)
                if column < len(cells):
                    raise ValueError("cells out of order")
                cells.extend([""] * (column - len(cells)))
            cells.append(cell)
            if self.awaits_calculation and element.find(_FORMULA) is not None:
                if element.findtext(_VALUE) == "0":
                    self._zero_results.append((cells, column))
                else:
                    self._has_results = True
        return cells

    def _cell(self, element: Element) -> Cell:
        kind = element.get("t", "n")
        if kind == "inlineStr":
            inline = element.find(_INLINE)
            return "" if inline is None else _rich_text(inline)
        saved = element.findtext(_VALUE)
        if not saved:
            is_formula = element.find(_FORMULA) is not None
            return UNCALCULATED if is_formula and (saved is None or kind != "str") else ""
        if kind == "n":
            value = denoise(float(saved)) if len(saved) > 16 else float(saved)
            style = int(element.get("s") or 0)
            formatter = self.formatters[style] if style < len(self.formatters) else None
            return formatter(value) if formatter else value
        if kind == "s":
            return self.strings[int(saved)]
        if kind == "b":
            return "TRUE" if saved in ("1", "true") else "FALSE"
        return saved.removesuffix("T00:00:00") if kind == "d" else _unescape(saved)


def read_strings(archive: ZipFile, part: str, limits: FileLimits) -> list[str]:
    """Read the workbook's shared strings, to which text cells refer by index."""
    return [_rich_text(item) for item in _stream(archive, part, {_STRING}, limits.max_cells // 2)]


def _stream(archive: ZipFile, part: str, tags: set[str], max_elements: int) -> Iterator[Element]:
    """Yield the elements with these tags, and empty each after use to save memory."""
    with archive.open(part) as source:
        # A document type, and so any entity, can only come before the first element.
        head = source.read(_CHUNK)
    next(iterparse(io.BytesIO(head), events=("start",), forbid_dtd=True))
    parser: XMLPullParser[Element] = XMLPullParser(("end",))
    pending_bytes = yielded = uncleared = 0
    with archive.open(part) as source:
        while chunk := source.read(_CHUNK):
            parser.feed(chunk)
            pending_bytes += len(chunk)
            for event in parser.read_events():
                element: Element = event[-1]  # type: ignore[assignment]
                uncleared += 1
                if element.tag in tags:
                    yield element
                    uncleared -= sum(1 for _ in element.iter())
                    element.clear()
                    pending_bytes, yielded = 0, yielded + 1
                elif element.tag in _PAST_THE_CELLS:
                    return
            if (
                pending_bytes > _MAX_ELEMENT_BYTES
                or yielded > max_elements
                or uncleared > _MAX_ROWS
            ):
                raise TooLargeError(
                    "The workbook holds more in one sheet, row or cell than can be read. Copy the "
                    "table into a new workbook, or save it as CSV."
                )
    parser.close()


def _rich_text(item: Element) -> str:
    """The text and its runs, without the phonetic guides."""
    runs = (run.findtext(_TEXT) or "" for run in item.findall(_RUN))
    return _unescape((item.findtext(_TEXT) or "") + "".join(runs))


def _unescape(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.strip()


def _is_hidden(element: Element) -> bool:
    return element.get("hidden") in ("1", "true")


def _hidden_columns(element: Element) -> range:
    if not _is_hidden(element):
        return range(0)
    return range(
        max(int(element.attrib["min"]) - 1, 0), min(int(element.attrib["max"]), MAX_COLUMNS)
    )


def _add_row(grid: Grid, row: GridRow, is_hidden: bool) -> None:
    if not (grid.rows[-1].number if grid.rows else 0) < row.number <= _MAX_ROWS:
        raise ValueError("rows out of order")
    grid.rows.append(row)
    if is_hidden:
        grid.hidden_rows.add(row.number)


def _fill_merges(grid: Grid, merges: Sequence[str], limits: FileLimits) -> None:
    """Copy text that is merged down a column into each of its rows.

    A supplier's name may be merged beside its order lines. A merged number stays in its first row
    alone, since a sum would count it again.
    """
    numbers = [row.number for row in grid.rows]
    filled = 0
    for merge in merges:
        left, top, _, bottom = range_boundaries(merge)
        if not (left and top and bottom):
            continue
        rows = grid.rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        filled += len(rows)
        check_grid_size(filled, 0, limits, grid.sheet)
        text = rows[0].cell(left - 1) if rows and rows[0].number == top else ""
        if text and isinstance(text, str):
            for row in rows[1:]:
                row.cells.extend([""] * (left - len(row.cells)))
                row.cells[left - 1] = text

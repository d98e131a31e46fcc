"""Streams the cells of a worksheet.

openpyxl's own row reader pads every gap with empty cells, keeps a whole row's XML however long it
is, and cannot tell a formula with no saved result from an empty cell.
"""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string, range_boundaries

from topsis_rad.spreadsheets.formats.cell_formats import CellFormatter
from topsis_rad.spreadsheets.formats.expansion import (
    TextTally,
    check_cell_count,
    check_grid_size,
    text_size,
)
from topsis_rad.spreadsheets.formats.grid import (
    MAX_COLUMNS,
    UNCALCULATED,
    Cell,
    Grid,
    GridRow,
    StopCheck,
    denoise,
)
from topsis_rad.spreadsheets.formats.xml_stream import (
    child_text,
    find_child,
    stream_elements,
    tag_of,
)
from topsis_rad.spreadsheets.options import FileLimits

_ROW, _VALUE, _FORMULA, _INLINE, _TEXT, _RUN, _STRING, _COLUMN, _MERGE = map(
    tag_of, ("row", "v", "f", "is", "t", "r", "si", "col", "mergeCell")
)
_IN_A_SHEET = {tag_of("sheetData"): _ROW, tag_of("cols"): _COLUMN, tag_of("mergeCells"): _MERGE}
# Parsing stops at these elements, which come after the cells and can be long.
_PAST_THE_CELLS = set(
    map(tag_of, ("mergeCells", "conditionalFormatting", "dataValidation", "hyperlink"))
)
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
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
    # It runs on from sheet to sheet, so that looking into many costs no more than reading one.
    text: TextTally
    # The rows with formulas that gave 0, and the columns of those.
    _zero_results: list[tuple[list[Cell], "array[int]"]] = field(default_factory=list)
    _has_results: bool = False

    def read(self, name: str, part: str, should_stop: StopCheck) -> Grid:
        rows: list[GridRow] = []
        grid = Grid(name, rows)
        self._zero_results, self._has_results = [], False
        merges: list[str] = []
        number = width = 0
        elements = stream_elements(
            self.archive,
            part,
            _IN_A_SHEET,
            2 * _MAX_ROWS,
            self.limits.wait_for_memory,
            _PAST_THE_CELLS,
        )
        for element in elements:
            if element.tag == _MERGE:
                merges.append(element.attrib["ref"])
                self.text.add(text_size(merges[-1]))
            elif element.tag == _COLUMN:
                grid.hidden_columns.update(_hidden_columns(element))
            else:
                number = int(element.get("r") or number + 1)
                if cells := self._cells(element, name):
                    _add_row(rows, GridRow(number, cells))
                    if _is_hidden(element):
                        grid.hidden_rows.add(number)
                    width = max(width, len(cells))
                    check_grid_size(len(rows), width, self.limits, name)
                    if should_stop(grid):
                        break
        if self.awaits_calculation and not self._has_results:
            for cells, columns in self._zero_results:
                for column in columns:
                    cells[column] = UNCALCULATED
        _fill_merges(grid, merges, self.limits, self.text)
        return grid

    def _cells(self, row: Element, sheet: str) -> list[Cell]:
        cells: list[Cell] = []
        column, size = -1, 0
        for element in row:
            address = element.get("r")
            column = (
                column_index_from_string(address.rstrip("0123456789")) - 1
                if address
                else column + 1
            )
            if not len(element) or (cell := self._cell(element)) == "":
                continue
            if column != len(cells) or column == MAX_COLUMNS:
                check_grid_size(0, column + 1, self.limits, sheet)
                if column < len(cells):
                    raise ValueError("cells out of order")
                cells.extend([""] * (column - len(cells)))
            cells.append(cell)
            if isinstance(cell, str):
                size += text_size(cell)
            if self.awaits_calculation and find_child(element, _FORMULA) is not None:
                if child_text(element, _VALUE) == "0":
                    self._note_zero_result(cells, column)
                else:
                    self._has_results = True
        self.text.add(size)
        return cells

    def _note_zero_result(self, cells: list[Cell], column: int) -> None:
        if not self._zero_results or self._zero_results[-1][0] is not cells:
            self._zero_results.append((cells, array("H")))
        self._zero_results[-1][1].append(column)

    def _cell(self, element: Element) -> Cell:
        kind = element.get("t", "n")
        if kind == "inlineStr":
            inline = find_child(element, _INLINE)
            return "" if inline is None else _rich_text(inline)
        saved = child_text(element, _VALUE)
        if not saved:
            is_formula = find_child(element, _FORMULA) is not None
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
    strings, tally = [], TextTally(limits)
    # The table itself is an element too.
    wanted, most = {tag_of("sst"): _STRING}, limits.max_cells // 2 + 1
    for item in stream_elements(archive, part, wanted, most, limits.wait_for_memory):
        strings.append(_rich_text(item))
        tally.add(text_size(strings[-1]))
    return strings


def _rich_text(item: Element) -> str:
    """The text and its runs, without the phonetic guides."""
    runs = (child_text(run, _TEXT) or "" for run in item if run.tag == _RUN)
    return _unescape((child_text(item, _TEXT) or "") + "".join(runs))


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


def _add_row(rows: list[GridRow], row: GridRow) -> None:
    if not (rows[-1].number if rows else 0) < row.number <= _MAX_ROWS:
        raise ValueError("rows out of order")
    rows.append(row)


def _fill_merges(grid: Grid, merges: Sequence[str], limits: FileLimits, tally: TextTally) -> None:
    """Copy text that is merged down a column into each of its rows, and note what is merged across.

    A supplier's name may be merged beside its order lines. A merged number stays in its first row
    alone, since a sum would count it again.
    """
    numbers = [row.number for row in grid.rows]
    filled = 0
    for merge in merges:
        left, top, right, bottom = range_boundaries(merge)
        if not (left and top and right and bottom):
            continue
        rows = grid.rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        filled += len(rows)
        check_cell_count(filled, limits, grid.sheet)
        text = rows[0].cell(left - 1) if rows and rows[0].number == top else ""
        if not isinstance(text, str) and right > left:
            grid.merged_across.extend((top, left - 1, min(right, MAX_COLUMNS) - 1))
        elif text and isinstance(text, str):
            tally.add(text_size(text) * (len(rows) - 1))
            for row in rows if right > left else ():
                grid.merged_across.extend((row.number, left - 1, min(right, MAX_COLUMNS) - 1))
            for row in rows[1:]:
                cells = row.cells if isinstance(row.cells, list) else list(row.cells)
                cells.extend([""] * (left - len(cells)))
                cells[left - 1] = text
                row.cells = cells

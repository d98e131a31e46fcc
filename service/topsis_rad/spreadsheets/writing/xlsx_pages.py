"""Sets several tables one under another on a sheet, so that they print on few and full pages.

The tables differ in their columns, so the sheet is a grid of narrow ones, which each cell spans.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from typing import Any

from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.fitting import cut_to_width, wrap
from topsis_rad.spreadsheets.writing.tables import Row, Table
from topsis_rad.spreadsheets.writing.xlsx_cells import Cells

_FONT_SIZE = 9
# A little less than A4 has within its margins, since programs differ on a column's width.
_COLUMNS, _COLUMN_PIXELS, _PAGE_POINTS = 92, 7, 740
_PAGE_DIGITS = 98
_LINE_POINTS, _ROW_PADDING, _GAP = 11.5, 2, 7
# A row's height has a limit, so a longer text goes on in the next row.
_MOST_LINES = 20
_CAPTION_SCALES = {"section": 1.45, "remark": 1.0}
# A long table starts on a page that has room for these, and a short one stays whole.
_KEPT_ROWS = 3


class PagesWriter:
    """Writes such a sheet. It breaks the pages itself, to repeat a table's headings on each."""

    def __init__(self, book: Any, name: str) -> None:
        self.cells = Cells(book, name, _FONT_SIZE)
        self.worksheet = self.cells.worksheet
        self.worksheet.set_column_pixels(0, _COLUMNS - 1, _COLUMN_PIXELS)
        self.row, self.used = -1, 0.0
        self.breaks: list[int] = []

    def table(self, table: Table, rows: Sequence[Row]) -> None:
        for index, widths in enumerate(cut_to_width(table, rows, _PAGE_DIGITS)):
            part = _Part(table, widths)
            lines = [line for row in rows for line in part.lines_of(row)]
            heights = [height for _, height in lines]
            captions = [
                *_caption_rows(table.name + ", continued" * bool(index), "section"),
                *_caption_rows(table.remark * (not index), "remark"),
            ]
            is_short = sum(heights) < _PAGE_POINTS / 3
            opening = part.header_height + sum(heights if is_short else heights[:_KEPT_ROWS])
            self._make_room(_GAP + sum(height for *_, height in captions) + opening)
            self._start_row(_GAP)
            for text, look, height in captions:
                self._start_row(height)
                self.cells.caption(self.row, text, look, _COLUMNS)
            self._header(part)
            for values, height in lines:
                if self._make_room(height):
                    self._header(part)
                self._start_row(height)
                for (heading, start, span), value in zip(part.columns, values, strict=True):
                    self.cells.value(self.row, start, heading, value, span)

    def finish(self, footer: str, hint: str) -> None:
        """Set up the pages. The `hint` is for the screen, and is not printed."""
        self.cells.set_up_page(self.row, footer)
        self.worksheet.print_area(0, 0, self.row, _COLUMNS - 1)
        self.worksheet.center_horizontally()
        self.worksheet.set_h_pagebreaks(self.breaks)
        self.cells.caption(self.row + 2, hint, "remark")

    def _header(self, part: "_Part") -> None:
        self._start_row(part.header_height)
        for heading, start, span in part.columns:
            self.cells.heading(self.row, start, heading, span)

    def _start_row(self, height: float) -> None:
        self._make_room(height)
        self.row, self.used = self.row + 1, self.used + height
        self.worksheet.set_row(self.row, height)
        # A row that holds nothing is not written, and would lose its height.
        self.cells.caption(self.row, "", "remark")

    def _make_room(self, height: float) -> bool:
        """Start a new page if this one has less room left. Returns whether it did."""
        if not self.used or self.used + height <= _PAGE_POINTS:
            return False
        self.breaks.append(self.row + 1)
        self.used = 0
        return True


class _Part:
    """Those of a table's columns that stand side by side, each with its place on the grid."""

    def __init__(self, table: Table, widths: dict[int, float]) -> None:
        scale = _COLUMNS / _PAGE_DIGITS
        edges = [round(edge * scale) for edge in accumulate(widths.values(), initial=0)]
        self.columns = [
            (table.headings[column], edges[place], edges[place + 1] - edges[place])
            for place, column in enumerate(widths)
        ]
        self.widths = {
            column: span / scale for column, (_, _, span) in zip(widths, self.columns, strict=True)
        }
        lines = (wrap(heading.text, span / scale) for heading, _, span in self.columns)
        self.header_height = _height(min(max(map(len, lines)), _MOST_LINES))

    def lines_of(self, row: Row) -> Iterator[tuple[list[Value], float]]:
        """The sheet's rows for one of the table's, each with its height. Most have one."""
        cells: list[Sequence[tuple[Value, int]]] = [
            _cut(value, width) if isinstance(value := row[column], str) and value else [(value, 1)]
            for column, width in self.widths.items()
        ]
        for pieces in zip_longest(*cells, fillvalue=(None, 1)):
            yield [value for value, _ in pieces], _height(max(lines for _, lines in pieces))


def _caption_rows(text: str, look: str) -> list[tuple[str, str, float]]:
    """A caption's rows, each with its look and its height."""
    scale = _CAPTION_SCALES[look]
    pieces = _cut(text, _PAGE_DIGITS / scale)
    return [(piece, look, scale * lines * _LINE_POINTS + _ROW_PADDING) for piece, lines in pieces]


def _cut(text: str, width: float) -> list[tuple[str, int]]:
    """A text in pieces that fit a row, each with its number of lines."""
    lines = wrap(text, width)
    if 0 < len(lines) <= _MOST_LINES:
        return [(text, len(lines))]
    pieces = (lines[start : start + _MOST_LINES] for start in range(0, len(lines), _MOST_LINES))
    return [("".join(piece), len(piece)) for piece in pieces]


def _height(lines: int) -> float:
    return lines * _LINE_POINTS + _ROW_PADDING

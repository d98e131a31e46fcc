"""Writes titled tables as a workbook that is fit to print."""

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, islice
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from topsis_rad.errors import InvalidError, UnavailableError
from topsis_rad.spreadsheets.writing.fitting import PADDING, share_width, spans_of, wrap
from topsis_rad.spreadsheets.writing.tables import BarChart, Row, Table
from topsis_rad.spreadsheets.writing.xlsx_cells import FONT, Cells, chart_height
from topsis_rad.spreadsheets.writing.xlsx_pages import PagesWriter

# With more cells than these, the tables fill pages of their own.
MOST_CELLS_TOGETHER = 5_000

_TOGETHER = "Report"
_HIDDEN_SHEETS = (
    "To sort or copy a table, unhide the sheet of its name: right-click this one's tab."
)
_MAX_ROWS = 2**20
_HEADER_ROW = 3
_MEASURED_ROWS = 200
_LINE_HEIGHT, _TITLE_HEIGHT = 13, 22
_CHART_WIDTH, _WIDE_CHART_WIDTH, _DIGIT_PIXELS = 480, 600, 7
_ROWS_ABOVE_A_CHART, _TALL_CHART = 14, 1.5
# What A4 holds across, in digits, at no less than nine tenths of their size.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 100, 150


@dataclass(frozen=True)
class Workbook:
    """Tables under one title, each for a sheet. `footer` is on every printed page."""

    title: str
    subtitle: str
    footer: str
    created: datetime
    tables: Sequence[Table]


def write_workbook(workbook: Workbook) -> bytes:
    """Return an XLSX file with a sheet for each table. That of an empty table is hidden.

    A sheet starts a new page. So if the tables are short, all their sheets but the first are
    hidden, and a last one shows those tables together.
    """
    output = io.BytesIO()
    try:
        # Rows go to temporary files as they are written, so a long table takes little memory.
        with TemporaryDirectory() as folder:
            options = {"constant_memory": True, "tmpdir": folder, "default_format_properties": FONT}
            book = xlsxwriter.Workbook(output, options)
            try:
                book.set_properties({"created": workbook.created})
                _write_sheets(book, workbook)
                book.close()
            finally:
                _close_row_files(book)
    except (OSError, FileCreateError) as error:
        raise UnavailableError(
            "The service has no room for a workbook in its temporary folder. Try again, or export "
            "csv or json."
        ) from error
    return output.getvalue()


def _write_sheets(book: Any, workbook: Workbook) -> None:
    sheets = [_SheetWriter(book, table) for table in workbook.tables]
    cells = sum(len(sheet.first_rows) * len(sheet.table.headings) for sheet in sheets)
    are_short = cells <= MOST_CELLS_TOGETHER
    # The first stays the active sheet, which programs read unless they name another.
    first, *others = sheets
    first.write(workbook)
    for sheet in others:
        sheet.write(workbook)
        if are_short or not sheet.first_rows:
            sheet.worksheet.hide()
    if are_short:
        pages = PagesWriter(book, _TOGETHER)
        for sheet in others:
            if sheet.first_rows:
                pages.table(sheet.table, sheet.first_rows)
        pages.finish(workbook.footer, _HIDDEN_SHEETS)


def _close_row_files(book: Any) -> None:
    """Close what a failed workbook leaves open, since an open file keeps its room on the disk."""
    for worksheet in book.worksheets():
        with suppress(OSError):
            worksheet.row_data_fh.close()


def _widths(table: Table, rows: Sequence[Row]) -> list[int]:
    """The columns' widths. Texts wrap if that gets the table on one page across."""
    spans = spans_of(table.headings, rows[:_MEASURED_ROWS])
    # Numbers in the rows that were not measured may have more digits.
    spare = 1 + 2 * (len(rows) > _MEASURED_ROWS)
    room = _LANDSCAPE_WIDTH - (spare + 1) * len(spans)
    widths = [
        span.least if heading.notation else min(span.most, _LANDSCAPE_WIDTH / 3)
        for heading, span in zip(table.headings, spans, strict=True)
    ]
    if sum(span.least for span in spans) < room:
        room = min(room, math.ceil(sum(span.most for span in spans)))
        widths = list(share_width(dict(enumerate(spans)), room).values())
    return [math.ceil(width) + spare for width in widths]


class _SheetWriter:
    """Writes one table on a sheet of its own, with a cell for each value."""

    def __init__(self, book: Any, table: Table) -> None:
        self.table, self.cells = table, Cells(book, table.name)
        self.worksheet = self.cells.worksheet
        self.later_rows: Iterator[Row] = iter(table.rows)
        enough = max(_MEASURED_ROWS, MOST_CELLS_TOGETHER // len(table.headings) + 1)
        self.first_rows = list(islice(self.later_rows, enough))
        self.last_row = _HEADER_ROW
        self.widths = _widths(table, self.first_rows)

    def write(self, workbook: Workbook) -> None:
        table, cells = self.table, self.cells
        self.worksheet.set_row(0, _TITLE_HEIGHT)
        cells.caption(0, f"{table.name}: {workbook.title}", "title")
        cells.caption(1, f"{workbook.subtitle} {table.remark}".rstrip(), "remark")
        self._fit_height(_HEADER_ROW, [heading.text for heading in table.headings])
        for column, heading in enumerate(table.headings):
            self.worksheet.set_column(column, column, self.widths[column])
            cells.heading(_HEADER_ROW, column, heading)
        last = _HEADER_ROW
        for values in chain(self.first_rows, self.later_rows):
            last += 1
            if last == _MAX_ROWS:
                raise InvalidError.at("/format", "That is more rows than a sheet holds. Use csv.")
            self._fit_height(last, values)
            for column, value in enumerate(values):
                cells.value(last, column, table.headings[column], value)
        self.last_row = last
        if table.chart and table.chart.rows:
            self._add_chart(table.chart)
        self._set_up_page(workbook.footer)

    def _add_chart(self, described: BarChart) -> None:
        """Put the chart under a short table, to fill its page, and beside a long one, unprinted."""
        chart = self.cells.chart(described, self.table.name, _HEADER_ROW + 1, self.first_rows)
        options = {"object_position": 2, "description": described.title}
        if len(self.first_rows) <= _ROWS_ABOVE_A_CHART:
            width = max(sum(self.widths) * _DIGIT_PIXELS, _WIDE_CHART_WIDTH)
            chart.set_size({"width": width, "height": _TALL_CHART * chart_height(described)})
            self.worksheet.insert_chart(self.last_row + 2, 0, chart, options)
            return
        chart.set_size({"width": _CHART_WIDTH, "height": chart_height(described)})
        self.worksheet.insert_chart(
            _HEADER_ROW, len(self.widths), chart, options | {"x_offset": 20}
        )
        # With the chart, every page would shrink.
        self.worksheet.print_area(0, 0, self.last_row, len(self.widths) - 1)

    def _fit_height(self, row: int, values: Row) -> None:
        lines = [
            len(wrap(value, width))
            for value, width in zip(values, self.widths, strict=True)
            if isinstance(value, str) and (2 * len(value) + PADDING > width or "\n" in value)
        ]
        if max(lines, default=1) > 1:
            self.worksheet.set_row(row, min(max(lines), 30) * _LINE_HEIGHT + 2)

    def _set_up_page(self, footer: str) -> None:
        worksheet, width = self.worksheet, sum(self.widths)
        self.cells.set_up_page(self.last_row, footer)
        worksheet.repeat_rows(_HEADER_ROW)
        if not self.table.chart:
            worksheet.freeze_panes(_HEADER_ROW + 1, 0)
        if width > _PORTRAIT_WIDTH:
            worksheet.set_landscape()
        if width > _LANDSCAPE_WIDTH:
            worksheet.repeat_columns(0, self.table.leading_columns - 1)
        else:
            worksheet.fit_to_pages(1, 0)

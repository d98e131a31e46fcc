"""Writes titled tables as a workbook that is fit to print."""

import io
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from itertools import chain, islice
from tempfile import TemporaryDirectory
from typing import Any, Self

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from topsis_rad.errors import InvalidError, UnavailableError
from topsis_rad.spreadsheets.writing.csv_writing import Value

_MAX_ROWS = 2**20
_ACCENT_COLOR, _BORDER_COLOR, _FLAG_COLOR = "#1F3A5F", "#D5DBE3", "#FBE0DD"
_TITLE = {"bold": True, "font_size": 15, "font_color": _ACCENT_COLOR}
_SUBTITLE = {"font_color": "#555555"}
_HEADER = {"bold": True, "font_color": "white", "bg_color": _ACCENT_COLOR, "text_wrap": True}
_BODY = {"bottom": 1, "bottom_color": _BORDER_COLOR}
_HEADER_ROW = 3
_MEASURED_ROWS = 200
_MAX_WIDTH = 80
_HEADER_WIDTH = 13
_LINE_HEIGHT = 15
_CHART_BARS = 15
_CHART_WIDTH = 480
_A4 = 9
_MAX_DECIMALS = 6

# A number format with thousands marks, and with as many decimals as the column's numbers have.
AMOUNT = "#,##0"


@dataclass(frozen=True)
class Heading:
    text: str
    # None for a column of text.
    number_format: str | None = None


class Flagged(float):
    """A number that is highlighted."""


class TreeLabel(str):
    """A text that is indented by its depth in a tree, and is bold if it heads a branch."""

    __slots__ = ("depth", "is_branch")
    depth: int
    is_branch: bool

    @classmethod
    def of(cls, text: str, depth: int, is_branch: bool) -> Self:
        label = cls(text)
        label.depth, label.is_branch = depth, is_branch
        return label


@dataclass(frozen=True)
class BarChart:
    """A chart of values from 0 to 1 in a sheet's first `rows`.

    `labels` and `values` are column indices.
    """

    title: str
    labels: int
    values: int
    rows: int


@dataclass(frozen=True)
class Sheet:
    """A titled table, with a chart beside it if one is given."""

    name: str
    title: str
    subtitle: str
    headings: Sequence[Heading]
    rows: Iterable[Sequence[Value]]
    chart: BarChart | None = None


def write_workbook(sheets: Iterable[Sheet], created: datetime, footer: str) -> bytes:
    """Return an XLSX file of the sheets, with `footer` on each printed page."""
    output = io.BytesIO()
    try:
        # Rows go to temporary files as they are written, so a long table takes little memory.
        with TemporaryDirectory() as folder:
            book = xlsxwriter.Workbook(output, {"constant_memory": True, "tmpdir": folder})
            try:
                book.set_properties({"created": created})
                for sheet in sheets:
                    _SheetWriter(book, sheet).write(footer)
                book.close()
            finally:
                _close_row_files(book)
    except (OSError, FileCreateError) as error:
        raise UnavailableError(
            "The service has no room for a workbook in its temporary folder. Try again, or export "
            "csv or json."
        ) from error
    return output.getvalue()


def _close_row_files(book: Any) -> None:
    """Close what a failed workbook leaves open, since an open file keeps its room on the disk."""
    for worksheet in book.worksheets():
        with suppress(OSError):
            worksheet.row_data_fh.close()


class _SheetWriter:
    def __init__(self, book: Any, sheet: Sheet) -> None:
        self.book, self.sheet = book, sheet
        self.worksheet = book.add_worksheet(sheet.name)
        self.style = cache(self._style)
        self.decimals: list[int] = []

    def write(self, footer: str) -> None:
        rows = iter(self.sheet.rows)
        first_rows = list(islice(rows, _MEASURED_ROWS))
        self.decimals = [_decimals(column) for column in zip(*first_rows, strict=True)]
        widths = [self._width(column, first_rows) for column in range(len(self.sheet.headings))]
        self._write_title_and_header(widths)
        last = _HEADER_ROW
        for values in chain(first_rows, rows):
            last += 1
            if last == _MAX_ROWS:
                raise InvalidError.at("/format", "That is more rows than a sheet holds. Use csv.")
            self._write_row(last, values, widths)
        if self.sheet.chart and self.sheet.chart.rows:
            self._draw_chart(self.sheet.chart, first_rows)
        self._set_up_page(sum(widths), last, footer)

    def _width(self, column: int, rows: Sequence[Sequence[Value]]) -> int:
        lengths = (self._length(column, row[column]) for row in rows)
        longest = round(max(lengths, default=0) * 1.15)
        header = min(len(self.sheet.headings[column].text), _HEADER_WIDTH)
        return min(max(header, longest) + 4, _MAX_WIDTH)

    def _length(self, column: int, value: Value) -> int:
        if isinstance(value, str):
            return _text_width(value)
        is_amount = self.sheet.headings[column].number_format == AMOUNT
        places = self.decimals[column] if is_amount else 4 * bool((value or 0) % 1)
        return min(len(f"{value or 0:,.{places}f}"), 20)

    def _number_format(self, column: int, value: Value) -> str | None:
        """A cell's number format, or None for text.

        A number that its column's decimals would round is shown in full.
        """
        if isinstance(value, str):
            return None
        given, places = self.sheet.headings[column].number_format, self.decimals[column]
        if given != AMOUNT or value is None:
            return given or "General"
        if abs(value) >= 1e12 or round(value, places) != value:
            return "General"
        return f"{AMOUNT}.{'0' * places}" if places else AMOUNT

    def _write_title_and_header(self, widths: Sequence[int]) -> None:
        self._write_text(0, 0, self.sheet.title, self.book.add_format(_TITLE))
        self._write_text(1, 0, self.sheet.subtitle, self.book.add_format(_SUBTITLE))
        self._fit_height(_HEADER_ROW, [heading.text for heading in self.sheet.headings], widths)
        for column, heading in enumerate(self.sheet.headings):
            self.worksheet.set_column(column, column, widths[column])
            style = self.book.add_format({**_HEADER, **_alignment(heading.number_format)})
            self._write_text(_HEADER_ROW, column, heading.text, style)

    def _write_row(self, row: int, values: Sequence[Value], widths: Sequence[int]) -> None:
        self._fit_height(row, values, widths)
        for column, value in enumerate(values):
            place = (value.depth, value.is_branch) if type(value) is TreeLabel else ()
            number_format = self._number_format(column, value)
            style = self.style(column, number_format, type(value) is Flagged, *place)
            if isinstance(value, str):
                self._write_text(row, column, value, style)
            elif value is None:
                self.worksheet.write_blank(row, column, None, style)
            else:
                self.worksheet.write_number(row, column, value, style)

    def _write_text(self, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and write it unescaped.
            self.worksheet.write_rich_string(row, column, text[:1], style, text[1:], style)
        else:
            self.worksheet.write_string(row, column, text, style)

    def _fit_height(self, row: int, values: Sequence[Value], widths: Sequence[int]) -> None:
        lines = [
            math.ceil(_text_width(value) / (width - 2)) + value.count("\n")
            for value, width in zip(values, widths, strict=True)
            if isinstance(value, str)
        ]
        if max(lines, default=1) > 1:
            self.worksheet.set_row(row, min(max(lines), 25) * _LINE_HEIGHT + 2)

    def _style(
        self,
        column: int,
        number_format: str | None,
        is_flagged: bool,
        depth: int = 0,
        is_branch: bool = False,
    ) -> Any:
        style = {**_BODY, **_alignment(self.sheet.headings[column].number_format)}
        # The prefix keeps text from turning into a formula or a number when the cell is edited.
        as_text = {"text_wrap": True, "quote_prefix": True}
        style |= {"num_format": number_format} if number_format else as_text
        style |= {"bg_color": _FLAG_COLOR, "bold": True} if is_flagged else {}
        style |= {"indent": 1 + depth} if depth else {}
        style |= {"bold": True} if is_branch else {}
        return self.book.add_format(style)

    def _draw_chart(self, spec: BarChart, first_rows: Sequence[Sequence[Value]]) -> None:
        bars, top = min(spec.rows, _CHART_BARS), _HEADER_ROW + 1
        chart = self.book.add_chart({"type": "bar"})
        chart.add_series(
            {
                "categories": [self.sheet.name, top, spec.labels, top + bars - 1, spec.labels],
                "values": [self.sheet.name, top, spec.values, top + bars - 1, spec.values],
                # Viewers that do not recalculate draw from these.
                "categories_data": [row[spec.labels] for row in first_rows[:bars]],
                "values_data": [row[spec.values] for row in first_rows[:bars]],
                "fill": {"color": _ACCENT_COLOR},
                "data_labels": {"value": True, "num_format": "0.0000"},
                "gap": 50,
            }
        )
        title = spec.title if bars == spec.rows else f"{spec.title}, first {bars}"
        chart.set_title({"name": title, "name_font": {"size": 12, "color": _ACCENT_COLOR}})
        chart.set_legend({"none": True})
        chart.set_y_axis({"reverse": True, "interval_unit": 1, "major_tick_mark": "none"})
        axis = {"min": 0, "max": 1, "major_unit": 0.25, "num_format": "0.00"}
        chart.set_x_axis({**axis, "major_gridlines": {"visible": False}})
        chart.set_chartarea({"border": {"color": _BORDER_COLOR}})
        chart.set_size({"width": _CHART_WIDTH, "height": 110 + 26 * bars})
        options = {"x_offset": 20, "object_position": 2, "description": title}
        self.worksheet.insert_chart(_HEADER_ROW, len(self.sheet.headings), chart, options)

    def _set_up_page(self, width: int, last_row: int, footer: str) -> None:
        worksheet = self.worksheet
        worksheet.hide_gridlines(2)
        if not self.sheet.chart:
            worksheet.freeze_panes(_HEADER_ROW + 1, 0)
        worksheet.ignore_errors({"number_stored_as_text": f"A1:XFD{last_row + 1}"})
        worksheet.set_landscape()
        worksheet.set_paper(_A4)
        worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        worksheet.fit_to_pages(math.ceil(width / 220), 0)
        worksheet.repeat_rows(_HEADER_ROW)
        worksheet.set_footer(f"&L&8&A&C&8{footer.replace('&', '&&')}&R&8Page &P of &N")


def _text_width(text: str) -> int:
    return len(text) + (2 * text.depth if type(text) is TreeLabel else 0)


def _decimals(column: Iterable[Value]) -> int:
    """The most decimals that a number in the column needs, ignoring endless ones such as 1/3."""
    needs = (
        next((places for places in range(_MAX_DECIMALS + 1) if round(value, places) == value), 0)
        for value in column
        if isinstance(value, float)
    )
    return max(needs, default=0)


def _alignment(number_format: str | None) -> dict[str, Any]:
    # LibreOffice honours an indent from the right in some cells and not in others.
    horizontal = {"align": "right"} if number_format else {"align": "left", "indent": 1}
    return {**horizontal, "valign": "top"}

"""The cells and the chart of a worksheet, in one style."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.notations import Figure
from topsis_rad.spreadsheets.writing.tables import BarChart, Heading, Row, TreeLabel

# Where Arial is missing, Liberation Sans has its widths. So a page breaks alike everywhere.
FONT = {"font_name": "Arial", "font_size": 10}
CHART_BARS = 10

_ACCENT_COLOR, _BORDER_COLOR, _FLAG_COLOR = "#1F3A5F", "#D5DBE3", "#FBE0DD"
_DIVIDER = {"left": 1, "left_color": _BORDER_COLOR}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _ACCENT_COLOR},
    "section": {"bold": True, "font_size": 12, "font_color": _ACCENT_COLOR},
    "remark": {"font_color": "#555555"},
    "header": {"bold": True, "font_color": "white", "bg_color": _ACCENT_COLOR, **_DIVIDER},
    "body": {"bottom": 1, "bottom_color": _BORDER_COLOR},
    "flagged": {"bottom": 1, "bottom_color": _BORDER_COLOR, "bg_color": _FLAG_COLOR, "bold": True},
    "branch": {"bottom": 1, "bottom_color": _BORDER_COLOR, "bold": True},
}
_A4 = 9


class Cells:
    """Writes to one new worksheet. A cell that has a `span` covers that many columns."""

    def __init__(self, book: Any, name: str, font_size: int = 10) -> None:
        self.book, self.worksheet, self.font_size = book, book.add_worksheet(name), font_size
        self.style = cache(self._style)

    def caption(self, row: int, text: str, look: str, span: int = 1) -> None:
        """Write a title, a section's name or a remark. It wraps if it has a span."""
        self._write(row, 0, span, text, self.style(look, wraps=span > 1))

    def heading(self, row: int, column: int, heading: Heading, span: int = 1) -> None:
        style = self.style(
            "header", indent=int(heading.notation is None), is_right=bool(heading.notation)
        )
        self._write(row, column, span, heading.text, style)

    def value(self, row: int, column: int, heading: Heading, value: Value, span: int = 1) -> None:
        look, code, indent = "body", None, int(heading.notation is None)
        if type(value) is TreeLabel:
            look, indent = "branch" if value.is_branch else look, 1 + value.depth
        elif value is not None and not isinstance(value, str):
            code = heading.notation_of(value).code(value)
            look = "flagged" if type(value) is Figure and value.is_flagged else look
        self._write(row, column, span, value, self.style(look, code, indent, not indent))

    def chart(self, spec: BarChart, sheet: str, top: int, rows: Sequence[Row]) -> Any:
        """A chart of the table that a sheet holds from row `top` on. `rows` are its first."""
        bars = min(spec.rows, CHART_BARS)
        chart = self.book.add_chart({"type": "bar"})
        chart.add_series(
            {
                "categories": [sheet, top, spec.labels, top + bars - 1, spec.labels],
                "values": [sheet, top, spec.values, top + bars - 1, spec.values],
                # Viewers that do not recalculate draw from these.
                "categories_data": [row[spec.labels] for row in rows[:bars]],
                "values_data": [repr(row[spec.values]) for row in rows[:bars]],
                "fill": {"color": _ACCENT_COLOR},
                "gap": 50,
            }
        )
        font = {"name": FONT["font_name"], "size": 9}
        title = spec.title if bars == spec.rows else f"{spec.title}, first {bars}"
        chart.set_title({"name": title, "name_font": {**font, "color": _ACCENT_COLOR}})
        chart.set_legend({"none": True})
        labels = {"reverse": True, "interval_unit": 1, "major_tick_mark": "none"}
        chart.set_y_axis({**labels, "num_font": font})
        axis = {"min": 0, "max": 1, "major_unit": 0.25, "num_format": "0.00", "num_font": font}
        lines = {"visible": True, "line": {"color": _BORDER_COLOR}}
        chart.set_x_axis({**axis, "major_gridlines": lines})
        chart.set_chartarea({"border": {"none": True}})
        return chart

    def set_up_page(self, last_row: int, footer: str) -> None:
        worksheet = self.worksheet
        worksheet.hide_gridlines(2)
        worksheet.ignore_errors({"number_stored_as_text": f"A1:XFD{last_row + 1}"})
        worksheet.set_paper(_A4)
        worksheet.set_margins(0.5, 0.5, 0.5, 0.7)
        worksheet.set_footer(f"&L&8{footer.replace('&', '&&')}&R&8Page &P of &N")

    def _write(self, row: int, column: int, span: int, value: Value, style: Any) -> None:
        worksheet = self.worksheet
        if span > 1:
            worksheet.merge_range(row, column, row, column + span - 1, None, style)
        if value is None:
            worksheet.write_blank(row, column, None, style)
        elif not isinstance(value, str):
            worksheet.write_number(row, column, value, style)
        elif value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would take this for its own markup, and write it unescaped.
            worksheet.write_rich_string(row, column, value[:1], style, value[1:], style)
        else:
            worksheet.write_string(row, column, value, style)

    def _style(
        self,
        look: str,
        code: str | None = None,
        indent: int = 0,
        is_right: bool = False,
        wraps: bool = True,
    ) -> Any:
        # LibreOffice honours an indent from the right in some cells and not in others.
        style = {"align": "right" if is_right else "left", "indent": indent, "valign": "top"}
        # The prefix keeps text from turning into a formula or a number when the cell is edited.
        as_text = {"text_wrap": wraps, "quote_prefix": True}
        # A number that is wider than those that were measured must not turn into ###.
        style |= {"num_format": code, "shrink": True} if code else as_text
        return self.book.add_format({"font_size": self.font_size, **style, **_LOOKS[look]})


def chart_height(spec: BarChart) -> int:
    """In pixels."""
    return 60 + 24 * min(spec.rows, CHART_BARS)

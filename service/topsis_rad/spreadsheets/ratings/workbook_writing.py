"""Writes the workbook that an evaluator fills in.

Its first sheet is a plain table under one header row, so that it can be sorted, and a script can
fill it in. The guide and the record are on sheets of their own.
"""

import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.columns.roles import matching_criteria
from topsis_rad.spreadsheets.options import StoredCriterion
from topsis_rad.spreadsheets.ratings.mark_cells import abstention_word
from topsis_rad.spreadsheets.ratings.workbook_record import (
    GUIDE_SHEET,
    MARKS_SHEET,
    RECORD_SHEET,
    WorkbookRecord,
    record_cells,
)
from topsis_rad.spreadsheets.writing.fitting import text_width, wrap
from topsis_rad.spreadsheets.writing.xlsx_cells import FONT, Cells
from topsis_rad.text import number

_ACCENT, _BORDER, _PALE, _TO_DO = "#1F3A5F", "#B8C2CF", "#EEF2F7", "#FFF6D6"
_CELL = {"border": 1, "border_color": _BORDER, "valign": "vcenter", "text_wrap": True}
# The format keeps what is typed there from turning into a formula, a number or a date.
_TEXT = {**_CELL, "num_format": "@", "align": "left", "indent": 1}
_HEADER = {"bold": True, "font_color": "white", "bg_color": _ACCENT}
_STYLES: dict[str, dict[str, Any]] = {
    "text": _TEXT,
    "key": {**_TEXT, "bold": True, "bg_color": _PALE},
    "name": {**_TEXT, "bg_color": _PALE},
    "mark": {**_CELL, "align": "center"},
    "header": {**_TEXT, **_HEADER},
    "mark_header": {**_CELL, **_HEADER, "align": "center", "num_format": "@"},
    "comment_header": {**_TEXT, "font_color": _ACCENT, "bg_color": "#D5DEEA"},
    "plain": {"num_format": "@"},
}
_INSTRUCTIONS = (
    "Give a mark in each yellow cell, and say why in the comment beside it.",
    'To abstain, as for a conflict of interest, write "abstain".',
    "An empty cell is not a zero: that mark stays as it was, or still to be given.",
    "You may sort the rows. Leave the keys and the headers as they are.",
    "Save it as an Excel workbook (.xlsx), and upload it or send it to the chair.",
)
_BETTER = {"benefit": "higher", "cost": "lower", "target": "on target"}
_COMMENT_WIDTH, _LINE_HEIGHT, _MOST_LINES = 26, 13, 30
# In characters, on A4 or Letter turned sideways, at the smallest scale that reads well.
_PAGE_WIDTH, _PRINT_SCALE = 180, 72
_LEGEND_CRITERIA = 12

# A cell, and the name of its style.
_Styled = tuple[str | float, str]


class FormCriterion(NamedTuple):
    stored: StoredCriterion
    direction: str
    group: str | None


@dataclass(frozen=True)
class RatingForm:
    """What a workbook shows. The marks are those of its record."""

    problem: str
    evaluator: str
    criteria: Sequence[FormCriterion]
    names: Mapping[str, str | None]
    # By supplier and criterion.
    comments: Mapping[tuple[str, str], str]
    record: WorkbookRecord

    @property
    def title(self) -> str:
        period = f", {self.record.period}" if self.record.period else ""
        return f"Marks of {self.evaluator}: {self.problem}{period}"


def write_rating_workbook(form: RatingForm) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(
        output, {"in_memory": True, "default_format_properties": FONT}
    ) as book:
        _FormWriter(book, form).write()
    return output.getvalue()


class _Sheet(Cells):
    """A worksheet of boxed cells."""

    def __init__(self, book: Any, name: str) -> None:
        super().__init__(book, name)
        self.styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def put(self, row: int, column: int, cell: str | float, style: str) -> None:
        self._write(row, column, 1, None if cell == "" else cell, self.styles[style])

    def table(self, top: int, rows: Iterable[Sequence[_Styled]], widths: Sequence[int]) -> None:
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        for row, cells in enumerate(rows, top):
            # LibreOffice does not fit these rows to their text when it opens the file.
            texts = zip(cells, widths, strict=True)
            lines = max(len(wrap(str(cell), width - 1)) for (cell, _), width in texts)
            self.worksheet.set_row(row, min(max(lines, 2), _MOST_LINES) * _LINE_HEIGHT + 4)
            for column, (cell, style) in enumerate(cells):
                self.put(row, column, cell, style)


class _FormWriter:
    def __init__(self, book: Any, form: RatingForm) -> None:
        self.form = form
        self.marks, self.guide, self.record = (
            _Sheet(book, name) for name in (MARKS_SHEET, GUIDE_SHEET, RECORD_SHEET)
        )
        self.to_do = book.add_format({"bg_color": _TO_DO})
        self.has_names = any(form.names.values())
        self.first_mark = 1 + self.has_names

    def write(self) -> None:
        self._write_marks()
        self._write_guide()
        for sheet in (self.marks, self.guide):
            last_row = max(len(self.form.names), len(self.form.criteria) + 10)
            sheet.set_up_page(last_row, _cut(self.form.title, 100))
            sheet.worksheet.set_landscape()
        for row, text in enumerate(record_cells(self.form.record)):
            self.record.put(row, 0, text, "plain")
        self.record.worksheet.hide()

    def _write_marks(self) -> None:
        form, first = self.form, self.first_mark
        header: list[_Styled] = [(self._unused("Key", "Supplier ID", "Vendor ID"), "header")]
        widths = [_width(form.names, 10, 30)]
        if self.has_names:
            header.append((self._unused("Name", "Supplier name", "Vendor name"), "header"))
            widths.append(_width([name or "" for name in form.names.values()], 10, 30))
        for criterion, *_ in form.criteria:
            # A mark's header is the bare key, for scripts. The name goes beside it.
            name = f"\n({_cut(criterion.name, 80)})" if criterion.name else ""
            comment = self._unused(f"Comment on {criterion.key}{name}", f"{criterion.key} remarks")
            header += [(criterion.key, "mark_header"), (comment, "comment_header")]
            widths += [_width([criterion.key, *criterion.grades], 10, 20), _COMMENT_WIDTH]
        self.marks.table(0, [header, *map(self._row_of, form.names)], widths)
        for place, each in enumerate(form.criteria):
            self._guard_column(first + 2 * place, each, 1 + place)
        self.marks.worksheet.freeze_panes(1, first)
        self.marks.worksheet.set_selection(1, first, 1, first)
        self._break_pages(widths)
        self._add_legend(sum(widths[first:]))

    def _unused(self, *headers: str) -> str:
        """The first of the headers that would not be read as a criterion's."""
        criteria = [each.stored for each in self.form.criteria]
        return next((text for text in headers if not matching_criteria(criteria, text)), "")

    def _row_of(self, key: str) -> list[_Styled]:
        row: list[_Styled] = [(key, "key")]
        row += [(self.form.names[key] or "", "name")] if self.has_names else []
        for criterion, *_ in self.form.criteria:
            given = self.form.record.ratings[key].get(criterion.key)
            comment = self.form.comments.get((key, criterion.key), "")
            row += [(_shown(given.value, criterion) if given else "", "mark"), (comment, "text")]
        return row

    def _guard_column(self, column: int, criterion: FormCriterion, list_column: int) -> None:
        """Offer a criterion's grades or hold it to its range, and colour what is still to do."""
        stored, word = criterion.stored, abstention_word(criterion.stored)
        if stored.grades:
            choices = [*stored.grades, word]
            for row, choice in enumerate(choices):
                self.record.put(row, list_column, choice, "plain")
            cells = xl_range_abs(0, list_column, len(choices) - 1, list_column)
            rule = {"validate": "list", "source": f"='{RECORD_SHEET}'!{cells}"}
        else:
            cell = xl_rowcol_to_cell(1, column)
            bounds = ((">=", stored.min), ("<=", stored.max))
            tests = [f"{cell}{sign}{number(end)}" for sign, end in bounds if end is not None]
            is_valid = ",".join([f"ISNUMBER({cell})", *tests])
            rule = {"validate": "custom", "value": f'=OR(AND({is_valid}),LOWER({cell})="{word}")'}
        advice = f'{_cut(_describe(criterion), 200)}.\nOr "{word}".'
        rule |= {
            "input_title": _cut(stored.name or stored.key, 32),
            "input_message": advice,
            "error_title": "That is not a mark here",
            "error_message": advice,
        }
        span = (1, column, max(len(self.form.names), 1), column)
        self.marks.worksheet.data_validation(*span, rule)
        self.marks.worksheet.conditional_format(*span, {"type": "blanks", "format": self.to_do})

    def _break_pages(self, widths: Sequence[int]) -> None:
        """Print a wide table on several pages, each with the suppliers and whole criteria."""
        sheet, first = self.marks.worksheet, self.first_mark
        sheet.repeat_rows(0)
        if sum(widths) <= _PAGE_WIDTH * 1.15:
            sheet.fit_to_pages(1, 0)
            return
        breaks, used = [], sum(widths[:first])
        for column in range(first, len(widths), 2):
            used += (pair := widths[column] + widths[column + 1])
            if used > _PAGE_WIDTH:
                breaks.append(column)
                used = sum(widths[:first]) + pair
        sheet.repeat_columns(0, first - 1)
        sheet.set_v_pagebreaks(breaks)
        sheet.set_print_scale(_PRINT_SCALE)

    def _add_legend(self, marks_width: int) -> None:
        """Say under the table what to do. In a box, it is in the way of no sorting or script."""
        scales = [
            _cut(f"{_label(each.stored)}: {_describe(each)}.", 300)
            for each in self.form.criteria[:_LEGEND_CRITERIA]
        ]
        if len(self.form.criteria) > _LEGEND_CRITERIA:
            scales = [f'The sheet "{GUIDE_SHEET}" has the scale of each criterion.']
        lines = [_cut(self.form.title, 300), "", *_INSTRUCTIONS, "", *scales]
        width = max(min(marks_width, 110), 80)
        box = {
            "width": 7 * width,
            "height": 16 * sum(len(wrap(line, width)) or 1 for line in lines) + 24,
            "font": {"name": FONT["font_name"], "size": 10, "color": _ACCENT},
            "fill": {"color": _PALE},
            "line": {"color": _BORDER},
            "description": f'Instructions, which the sheet "{GUIDE_SHEET}" has too.',
        }
        # Under the keys, a strip of it would stay on screen, and be on every printed page.
        self.marks.worksheet.insert_textbox(
            len(self.form.names) + 2, self.first_mark, "\n".join(lines), box
        )

    def _write_guide(self) -> None:
        sheet = self.guide
        sheet.caption(0, self.form.title, "title")
        lines = [f'Fill in the sheet "{MARKS_SHEET}".', *_INSTRUCTIONS]
        for row, line in enumerate(lines, 2):
            sheet.put(row, 0, line, "plain")
        table = [["Column", "Criterion", "Part of", "Marks", "Better is"]]
        table += [
            [stored.key, stored.name or "", group or "", _scale(stored), _BETTER[direction]]
            for stored, direction, group in self.form.criteria
        ]
        columns = [column for column in zip(*table, strict=True) if any(column[1:])]
        rows = [
            [(cell, "text" if place else "header") for cell in cells]
            for place, cells in enumerate(zip(*columns, strict=True))
        ]
        sheet.table(len(lines) + 3, rows, [_width(each, 18, 45) for each in columns])
        sheet.worksheet.fit_to_pages(1, 0)


def _shown(value: float | None, criterion: StoredCriterion) -> str | float:
    """A mark as its cell holds it: by its grade, if it has one."""
    if value is None:
        return abstention_word(criterion)
    if label := next((label for label, each in criterion.grades.items() if each == value), None):
        return label
    # Bare, it would be read as the grade that is spelled so.
    return f"+{number(value)}" if number(value) in map(words.fold, criterion.grades) else value


def _label(criterion: StoredCriterion) -> str:
    return f"{criterion.key} ({criterion.name})" if criterion.name else criterion.key


def _scale(criterion: StoredCriterion) -> str:
    if criterion.grades:
        return ", ".join(f"{label} ({number(value)})" for label, value in criterion.grades.items())
    low, high = (end if end is None else number(end) for end in (criterion.min, criterion.max))
    span = (f"from {low} " if low else "") + (f"{'' if low else 'up '}to {high} " if high else "")
    return f"A number {span}{f'({criterion.unit})' if criterion.unit else ''}".strip()


def _describe(criterion: FormCriterion) -> str:
    return f"{_scale(criterion.stored)}; {_BETTER[criterion.direction]} is better"


def _cut(text: str, length: int) -> str:
    """A text on one line, and no longer than Excel allows. It counts in UTF-16."""
    plain = "".join(sign if sign.isprintable() else " " for sign in text)
    sizes = accumulate(1 + (ord(sign) > 0xFFFF) for sign in plain)
    fitting = sum(size < length for size in sizes)
    return plain if fitting == len(plain) else plain[:fitting] + "…"


def _width(texts: Iterable[str], least: int, most: int) -> int:
    return min(max(round(max(map(text_width, texts), default=0) * 1.1) + 3, least), most)

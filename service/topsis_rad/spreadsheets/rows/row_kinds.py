"""Sorts a table's rows into suppliers, settings and what is left out."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import dataclass, field

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import Findings, list_rows
from topsis_rad.spreadsheets.formats.grid import Cell, Grid, Row, line_of
from topsis_rad.spreadsheets.layout.header_row import holds_directions, setting_above
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.spreadsheets.rows.non_supplier_rows import check_title
from topsis_rad.spreadsheets.rows.summaries import find_summaries
from topsis_rad.spreadsheets.table import LeftOutRow
from topsis_rad.text import quote_all

_NOTE = re.compile(
    r"[#*¹²†]|//|```|-{3}|={3}|(notes?|source|legend|page \d|generated|exported|printed|prepared)\b"
    r"|\(?\d+ (rows?|records?)\b|.*:( |$)|(\S+ ){6}",
    re.IGNORECASE,
)
# Spares nearly every row of a long table the full look at its label.
_MAY_BE_SETTING = re.compile("|".join({label.split()[0][:3] for label in words.SETTINGS}), re.I)
_RULE = re.compile(r"[-=_:+ ]{3,}")
_REASONS = {
    "title": "above the header",
    "note": "as notes",
    "summary": "as totals or averages",
    "repeated_header": "as repeats of the header",
    "skipped": "as asked",
}


@dataclass
class Layout:
    data: list[Row] = field(default_factory=list)
    settings: dict[str, Row] = field(default_factory=dict)
    left_out: list[LeftOutRow] = field(default_factory=list)

    def leave_out(self, row: Row, reason: str) -> None:
        self.left_out.append(LeftOutRow(row.number, reason, line_of(row.filled[0])[:200]))


def sort_rows(
    grid: Grid,
    index: int,
    key: int,
    labels: Set[str],
    stored: Set[str],
    options: ReadOptions,
    findings: Findings,
) -> Layout:
    """`index` is the header's and `key` a column. `labels` and `stored` are grades and keys."""
    layout = Layout()
    header, kept, skipped = grid.rows[index], set(options.keep_row), set(options.skip_row)
    for row in grid.rows[:index]:
        kind = None if row.number in skipped or len(row.filled) < 2 else setting_above(row)
        if kind:
            _add_setting(layout, kind, row, findings)
        else:
            layout.leave_out(row, "title")
            if row.number not in skipped:
                check_title(row, findings)
    heading, last_row = header.at(key), options.last_row or grid.rows[-1].number
    for row in grid.rows[index + 1 :]:
        if row.number in skipped or row.number > last_row:
            layout.leave_out(row, "skipped")
        elif row.number in kept:
            layout.data.append(row)
        elif row.at(key) == heading and row.filled == header.filled:
            layout.leave_out(row, "repeated_header")
        elif kind := _setting(row, key, is_first=row.number == header.number + 1):
            _add_setting(layout, kind, row, findings)
        else:
            layout.data.append(row)
    _drop(layout, find_summaries(layout.data, key, kept, stored, findings), "summary")
    _drop(layout, _notes(layout.data, key, labels) - kept, "note")
    _report_left_out(layout, findings)
    _doubt_settings(layout, findings)
    return layout


def _setting(row: Row, key: int, *, is_first: bool) -> str | None:
    has_key = (label := row.at(key)) != ""
    if not has_key:
        label = row.filled[0]
    if _MAY_BE_SETTING.match(str(label)) and (kind := words.SETTINGS.get(words.label_of(label))):
        return kind if len(row.filled) > 1 else None
    last = row.cells[-1] or row.filled[-1]
    if has_key and not (isinstance(last, str) and last.lower() in words.DIRECTIONS):
        return None
    if words.fold(row.at(key)) not in words.DIRECTIONS and holds_directions(row):
        return "direction"
    if not has_key and is_first and not any(map(is_number, row.filled)):
        return None if any(words.fold(cell) in words.YES_NO for cell in row.filled) else "unit"
    return None


def _add_setting(layout: Layout, kind: str, row: Row, findings: Findings) -> None:
    first = layout.settings.setdefault(kind, row)
    if first is not row:
        findings.error(
            "repeated_setting",
            f"This is a second {kind} row, after row {first.number}. Leave one out, as in "
            f"`skip_row={row.number}`.",
            row=row.number,
            option="skip_row",
        )


def _doubt_settings(layout: Layout, findings: Findings) -> None:
    """A supplier may be named Unit or Peso."""
    for kind, row in layout.settings.items():
        cure = f"If it is a supplier, set `keep_row={row.number}`."
        if kind == "unit" and all(map(is_number, row.filled[1:])) and len(row.filled) > 1:
            findings.error(
                "ambiguous_row",
                f"It reads like a row of units, but holds numbers. {cure} If not, set "
                f"`skip_row={row.number}`.",
                row=row.number,
                option="keep_row",
            )
        elif layout.data and layout.data[0].number < row.number < layout.data[-1].number:
            findings.warn(
                "doubtful_setting",
                f"It stands between suppliers, but is read as the {kind} row. {cure}",
                row=row.number,
                option="keep_row",
            )


def _notes(rows: Sequence[Row], key: int, labels: Set[str]) -> set[int]:
    """Rows with no values that read like prose, or that stand apart below the table."""

    def is_value(cell: Cell) -> bool:
        word = words.fold(cell)
        return is_number(cell) or word in words.YES_NO or word in labels or words.is_missing(word)

    def has_values(row: Row) -> bool:
        return any(is_value(cell) for at, cell in enumerate(row.cells) if at != key and cell != "")

    def is_prose(row: Row) -> bool:
        return _NOTE.match(line_of(row.filled[0])) is not None

    notes = {
        row.number
        for row in rows
        if len(row.cells) - row.cells.count("") == 1
        if is_prose(row) or (row.at(key) == "" and not has_values(row))
    }
    notes.update(row.number for row in rows if _is_rule(row))
    end = len(rows)
    while end and (not has_values(rows[end - 1]) or line_of(rows[end - 1].filled[0]).endswith(":")):
        end -= 1
    if not end:
        return notes
    is_below = False
    for before, row in zip(rows[end - 1 :], rows[end:], strict=False):
        is_short = len(row.filled) < len(rows[end - 1].filled)
        is_below = is_below or row.number > before.number + 1
        if is_prose(row) or (is_below and (is_short or len(row.filled) == 1)):
            notes.add(row.number)
    return notes


def _is_rule(row: Row) -> bool:
    first = row.cells[0] or row.filled[0]
    if not (isinstance(first, str) and _RULE.fullmatch(first)):
        return False
    return all(_RULE.fullmatch(str(cell)) for cell in row.filled)


def _drop(layout: Layout, numbers: Set[int], reason: str) -> None:
    if not numbers:
        return
    for row in layout.data:
        if row.number in numbers:
            layout.leave_out(row, reason)
    layout.data = [row for row in layout.data if row.number not in numbers]


def _report_left_out(layout: Layout, findings: Findings) -> None:
    layout.left_out.sort(key=lambda each: each.row)
    by_reason = defaultdict(list)
    for each in layout.left_out:
        by_reason[each.reason].append(each)
    for reason, rows in by_reason.items():
        detail = (
            f"Left out {_REASONS[reason]}: {list_rows([each.row for each in rows])} "
            f"({quote_all((each.text for each in rows), 3)})."
        )
        if reason in ("note", "summary"):
            detail += f" If a row is a supplier, keep it, as in `keep_row={rows[0].row}`."
        findings.warn(f"{reason}_rows_left_out", detail)

"""Classifies a table's rows as suppliers, settings or left out."""

import re
from array import array
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import dataclass, field
from itertools import islice, pairwise

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector, list_rows, spoken
from topsis_rad.spreadsheets.formats.grid import Cell, Grid, GridRow, single_line_of
from topsis_rad.spreadsheets.formats.row_list import RowList
from topsis_rad.spreadsheets.layout.setting_rows import (
    GROUP_KINDS,
    bare_bound_of,
    setting_kind_below_header,
    setting_kind_of,
)
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.spreadsheets.rows.non_supplier_rows import check_title_is_not_weights
from topsis_rad.spreadsheets.rows.range_rows import find_range_rows
from topsis_rad.spreadsheets.rows.summaries import find_summary_rows, summary_label
from topsis_rad.spreadsheets.table import LeftOutRow, SettingRow
from topsis_rad.text import quote_all

_NOTE = re.compile(
    r"[#*¹²†]|//|```|-{3}|={3}|(notes?|source|legend|page \d|generated|exported|printed|prepared)\b"
    r"|\(?\d+ (rows?|records?)\b|.*:( |$)|(\S+ ){6}",
    re.IGNORECASE,
)
_DIVIDER = re.compile(r"[-=_:+ ]{3,}")
MAX_LEFT_OUT_ROWS = 100
# Merged across columns, another setting holds for each. A weight would be for all of them together.
_NOT_SPREAD = {"weight", "tie_breaker", "unit"}
_REASONS = {
    "title": "above the header",
    "note": "as notes",
    "summary": "as totals or averages",
    "repeated_header": "as repeats of the header",
    "skipped": "as asked",
}


@dataclass
class ClassifiedRows:
    """The suppliers' rows (`data`), the setting rows by kind, and the rows left out."""

    data: Sequence[GridRow] = ()
    settings: dict[str, GridRow] = field(default_factory=dict)
    # The kinds of which there is a row for each depth of groups.
    group_settings: dict[str, list[GridRow]] = field(
        default_factory=lambda: {kind: [] for kind in GROUP_KINDS}
    )
    # The last rows above the header that are left out, though not by an option. Some may be groups.
    titles: deque[GridRow] = field(default_factory=lambda: deque(maxlen=MAX_GROUP_DEPTH))
    # The first `MAX_LEFT_OUT_ROWS` for each reason, since `last_row` may leave out millions.
    left_out: list[LeftOutRow] = field(default_factory=list)
    left_out_numbers: dict[str, "array[int]"] = field(
        default_factory=lambda: defaultdict(lambda: array("I"))
    )

    def leave_out(self, row: GridRow, reason: str) -> None:
        numbers = self.left_out_numbers[reason]
        numbers.append(row.number)
        if len(numbers) <= MAX_LEFT_OUT_ROWS:
            text = single_line_of(row.filled[0])[:200]
            self.left_out.append(LeftOutRow(row.number, reason, text))

    @property
    def setting_rows(self) -> list[SettingRow]:
        rows = [SettingRow(row.number, kind) for kind, row in self.settings.items()]
        for kind, listed in self.group_settings.items():
            rows += [SettingRow(row.number, kind) for row in listed]
        return sorted(rows, key=lambda each: each.row)

    def take_as_groups(self, titles: Sequence[GridRow], findings: FindingCollector) -> None:
        """Take back rows that were left out as titles, once the columns show them to be groups."""
        if not titles:
            return
        self.group_settings["group"] += titles
        numbers = {row.number for row in titles}
        self.left_out = [each for each in self.left_out if each.row not in numbers]
        self.left_out_numbers["title"] = array(
            "I", (number for number in self.left_out_numbers["title"] if number not in numbers)
        )
        findings.warnings[:] = [
            each for each in findings.warnings if each.code != "title_rows_left_out"
        ]
        _report_left_out(self, findings, only="title")


def classify_rows(
    grid: Grid,
    header_index: int,
    key_column: int,
    grade_labels: Set[str],
    stored_keys: Set[str],
    options: ReadOptions,
    findings: FindingCollector,
    find_summaries: Callable[[Sequence[GridRow]], set[int]] | None = None,
    classified: ClassifiedRows | None = None,
) -> ClassifiedRows:
    """Classify every row but the header, and warn of those that are left out.

    If the grid has only some of the table's rows, `find_summaries` must judge totals by them all,
    and `classified` has those that are left out already.
    """
    classified = classified or ClassifiedRows()
    kept, skipped = set(options.keep_row), set(options.skip_row)
    bounds_above = []
    for row in islice(grid.rows, header_index):
        kind = None if row.number in skipped or len(row.filled) < 2 else setting_kind_of(row)
        if kind and kind == words.BARE_BOUNDS.get(words.label_of(row.filled[0])):
            bounds_above.append((kind, row))
        elif kind:
            _add_setting(classified, kind, row, findings)
        else:
            classified.leave_out(row, "title")
            if row.number not in skipped:
                check_title_is_not_weights(row, findings)
                classified.titles.append(row)
    classified.data = RowList(
        _sort_body(
            classified, grid, header_index, key_column, grade_labels, stored_keys, options, findings
        )
    )
    _take_range_rows(classified, bounds_above, key_column, kept, stored_keys, findings)
    if find_summaries:
        summaries = find_summaries(classified.data)
    else:
        summaries = find_summary_rows(classified.data, key_column, kept, stored_keys, findings)
    _leave_out_rows(classified, summaries, "summary")
    _leave_out_rows(
        classified, _find_notes(classified.data, key_column, grade_labels) - kept, "note"
    )
    _report_left_out(classified, findings)
    _check_settings_are_not_suppliers(classified, findings)
    for kind in classified.settings.keys() - _NOT_SPREAD:
        classified.settings[kind] = grid.spread(classified.settings[kind])
    return classified


def _sort_body(
    classified: ClassifiedRows,
    grid: Grid,
    header_index: int,
    key_column: int,
    grade_labels: Set[str],
    stored_keys: Set[str],
    options: ReadOptions,
    findings: FindingCollector,
) -> Iterator[GridRow]:
    """Yield the rows under the header that may be suppliers, and classify the others."""
    header, kept, skipped = grid.rows[header_index], set(options.keep_row), set(options.skip_row)
    heading, last_row = header.cell(key_column), options.last_row or grid.rows[-1].number
    for row in islice(grid.rows, header_index + 1, None):
        if row.number in skipped or row.number > last_row:
            classified.leave_out(row, "skipped")
        elif row.number in kept:
            yield row
        elif row.cell(key_column) == heading and row.filled == header.filled:
            classified.leave_out(row, "repeated_header")
        elif kind := setting_kind_below_header(
            row, key_column, grade_labels, stored_keys, is_first=row.number == header.number + 1
        ):
            _add_setting(classified, kind, row, findings)
        else:
            yield row


def _take_range_rows(
    classified: ClassifiedRows,
    above: Sequence[tuple[str, GridRow]],
    key_column: int,
    kept: Set[int],
    stored_keys: Set[str],
    findings: FindingCollector,
) -> None:
    """Make settings of the Min and Max rows that give the valid range, and drop those above."""
    settings = [each.row for each in classified.setting_rows]
    found = find_range_rows(
        above, classified.data, settings, key_column, kept, stored_keys, findings
    )
    for kind, row in found:
        _add_setting(classified, kind, row, findings)
    numbers = {row.number for _, row in found}
    for _, row in above:
        if row.number not in numbers:
            classified.leave_out(row, "title")
    if numbers:
        classified.data = RowList(row for row in classified.data if row.number not in numbers)


class SureSuppliers:
    """Tells, row after row, those that `classify_rows` takes for suppliers whatever follows."""

    def __init__(self, header: GridRow, key_column: int) -> None:
        self._headers, self._width, self.key_column = header.filled, len(header.cells), key_column
        # The last row with no gap between it and the values above. Notes stand below a gap.
        self._last_attached = header.number

    def includes(self, row: GridRow) -> bool:
        """Judge a row that has a key."""
        filled, key_column = row.filled, self.key_column
        if (
            filled == self._headers
            or setting_kind_below_header(row, key_column)
            or bare_bound_of(row, key_column)
            or summary_label(row, key_column) is not None
            or _is_divider(row)
        ):
            return False
        first = single_line_of(filled[0])
        is_prose = _NOTE.match(first) is not None
        others = (cell for column, cell in enumerate(row.cells) if column != key_column)
        if (row.number == self._last_attached + 1 and not is_prose) or (
            not first.endswith(":") and any(map(is_number, others))
        ):
            self._last_attached = row.number
            return True
        return not is_prose and len(filled) >= max(self._width, 2)


def _add_setting(
    classified: ClassifiedRows, kind: str, row: GridRow, findings: FindingCollector
) -> None:
    if kind in GROUP_KINDS:
        if len(classified.group_settings[kind]) <= MAX_GROUP_DEPTH:
            classified.group_settings[kind].append(row)
        else:
            detail = f"Groups nest at most {MAX_GROUP_DEPTH} deep. Delete some of their rows."
            findings.error("repeated_setting", detail, row=row.number)
    elif (first := classified.settings.setdefault(kind, row)) is not row:
        findings.error(
            "repeated_setting",
            f"This is a second {spoken(kind)} row, after row {first.number}. Leave one out, as in "
            f"`skip_row={row.number}`.",
            row=row.number,
            option="skip_row",
        )


def _check_settings_are_not_suppliers(
    classified: ClassifiedRows, findings: FindingCollector
) -> None:
    """Report setting rows that may be suppliers, since a firm may be named Unit or Peso."""
    of_groups = [(kind, row) for kind, rows in classified.group_settings.items() for row in rows]
    for kind, row in [*classified.settings.items(), *of_groups]:
        advice = f"If it is a supplier, set `keep_row={row.number}`."
        if kind == "unit" and all(map(is_number, row.filled[1:])) and len(row.filled) > 1:
            findings.error(
                "ambiguous_row",
                f"It reads like a row of units, but holds numbers. {advice} If not, set "
                f"`skip_row={row.number}`.",
                row=row.number,
                option="keep_row",
            )
        elif (
            classified.data and classified.data[0].number < row.number < classified.data[-1].number
        ):
            findings.warn(
                "doubtful_setting",
                f"It stands between suppliers, but is read as the {spoken(kind)} row. {advice}",
                row=row.number,
                option="keep_row",
            )


def _find_notes(rows: Sequence[GridRow], key_column: int, grade_labels: Set[str]) -> set[int]:
    """The numbers of the rows with no values that read like prose or stand below the table."""

    def is_value(cell: Cell) -> bool:
        word = words.fold(cell)
        return (
            is_number(cell)
            or word in words.YES_NO
            or word in grade_labels
            or words.is_missing(word)
        )

    def has_values(row: GridRow) -> bool:
        return any(
            is_value(cell)
            for column, cell in enumerate(row.cells)
            if column != key_column and cell != ""
        )

    def is_prose(row: GridRow) -> bool:
        return _NOTE.match(single_line_of(row.filled[0])) is not None

    notes = {
        row.number
        for row in rows
        if _is_divider(row)
        or (
            len(row.cells) - row.cells.count("") == 1
            and (is_prose(row) or (row.cell(key_column) == "" and not has_values(row)))
        )
    }
    end = len(rows)
    while end and (
        not has_values(rows[end - 1]) or single_line_of(rows[end - 1].filled[0]).endswith(":")
    ):
        end -= 1
    if not end:
        return notes
    is_below = False
    for before, row in pairwise(map(rows.__getitem__, range(end - 1, len(rows)))):
        is_short = len(row.filled) < len(rows[end - 1].filled)
        is_below = is_below or row.number > before.number + 1
        if is_prose(row) or (is_below and (is_short or len(row.filled) == 1)):
            notes.add(row.number)
    return notes


def _is_divider(row: GridRow) -> bool:
    """Whether the row only draws a line, as under the header of a Markdown table."""
    first = row.cells[0] or row.filled[0]
    if not (isinstance(first, str) and _DIVIDER.fullmatch(first)):
        return False
    return all(_DIVIDER.fullmatch(str(cell)) for cell in row.filled)


def _leave_out_rows(classified: ClassifiedRows, numbers: Set[int], reason: str) -> None:
    if not numbers:
        return
    for row in classified.data:
        if row.number in numbers:
            classified.leave_out(row, reason)
    classified.data = RowList(row for row in classified.data if row.number not in numbers)


def _report_left_out(
    classified: ClassifiedRows, findings: FindingCollector, only: str | None = None
) -> None:
    classified.left_out.sort(key=lambda each: each.row)
    by_reason = defaultdict(list)
    for each in classified.left_out:
        if only in (None, each.reason):
            by_reason[each.reason].append(each)
    for reason, rows in by_reason.items():
        numbers = classified.left_out_numbers[reason]
        texts = [each.text for each in rows] + [""] * (len(numbers) - len(rows))
        detail = f"Left out {_REASONS[reason]}: {list_rows(numbers)} ({quote_all(texts, 3)})."
        if reason in ("note", "summary"):
            detail += f" If a row is a supplier, keep it, as in `keep_row={rows[0].row}`."
        findings.warn(f"{reason}_rows_left_out", detail)

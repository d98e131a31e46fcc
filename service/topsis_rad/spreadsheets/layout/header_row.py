"""Finds the header row among titles."""

import re
from collections.abc import Sequence

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.formats.grid import GridRow, text_of
from topsis_rad.spreadsheets.layout.setting_rows import repeats_groups, setting_kind_of
from topsis_rad.spreadsheets.numbers.numerals import is_bare_number, is_number

SEARCHED_ROWS = 120

_YEAR = re.compile(r"(19|20)\d\d")


def find_header(rows: Sequence[GridRow]) -> int | None:
    """The index of the fullest row of text above the first full row of numbers."""
    sample = {
        index: row
        for index, row in enumerate(rows[:SEARCHED_ROWS])
        if len(row.filled) > 1 and not setting_kind_of(row) and not _is_comment(row)
    }
    candidates = [index for index, row in sample.items() if _could_be_header(row)]
    data = [index for index in sample if index not in candidates]
    if data:
        widths = sorted(len(sample[index].filled) for index in data)
        usual = widths[len(widths) * 3 // 4]
        first = next(index for index in data if len(sample[index].filled) >= 0.6 * usual)
        wide = [index for index in candidates if len(sample[index].filled) >= 0.5 * usual]
        candidates = [index for index in wide if index < first]
        if not any(names_suppliers(sample[index]) for index in candidates):
            candidates = _header_below_title_block(sample, wide, data) or candidates
    candidates = _without_group_rows(rows, candidates)
    best = max(candidates, key=lambda index: _likelihood(sample[index]), default=None)
    if best is None:
        return _single_cell_header(rows, data[0]) if data else None
    has_second = best + 1 in candidates and _is_second_header_row(rows[best], rows[best + 1])
    return max(best + has_second, _last_header_row(rows, best, [sample[each] for each in data]))


def _without_group_rows(rows: Sequence[GridRow], candidates: list[int]) -> list[int]:
    """Drop a Group row that would beat the header below it only by coming first."""
    others = [index for index in candidates if not repeats_groups(rows[index])]
    return [
        index
        for index in candidates
        if index in others
        or all(
            each < index or _likelihood(rows[each]) < _likelihood(rows[index]) for each in others
        )
    ]


def _last_header_row(rows: Sequence[GridRow], top: int, data: Sequence[GridRow]) -> int:
    """The lowest row of a header that names a column of numbers which those above leave blank."""
    last, first = top, rows[top]
    start = first.cells.index(first.filled[0])
    named = {column for column, cell in enumerate(first.cells) if cell != ""}
    for index in range(top + 1, min(top + 1 + MAX_GROUP_DEPTH, len(rows))):
        row = rows[index]
        is_indented = row.cell(start) == "" or first.cells[0] == row.cells[0] == ""
        is_next = bool(row.filled) and row.number == first.number + index - top
        if not (is_next and is_indented) or setting_kind_of(row) or not _could_be_header(row):
            break
        new = {column for column, cell in enumerate(row.cells) if cell != ""} - named
        if any(is_number(each.cell(column)) for column in new for each in data):
            last = index
        named |= new
    return last


def _single_cell_header(rows: Sequence[GridRow], first: int) -> int | None:
    """Find a header with one filled cell, which a table with one criterion may have.

    `first` is the index of the first row of data.
    """
    above, row = rows[first - 1], rows[first]
    is_lone = first and len(above.filled) == 1 and len(row.filled) == 2
    heading = above.cell(row.cells.index(row.filled[1])) if is_lone else ""
    return first - 1 if heading != "" and not is_number(heading) else None


def _is_second_header_row(upper: GridRow, lower: GridRow) -> bool:
    """Whether the lower row names the columns under headings that span several."""
    start = upper.cells.index(upper.filled[0])
    fills_gaps = any(
        cell != "" and upper.cell(column) == "" for column, cell in enumerate(lower.cells)
    )
    return lower.number == upper.number + 1 and lower.cell(start) == "" and fills_gaps


def _header_below_title_block(
    sample: dict[int, GridRow], wide: list[int], data: list[int]
) -> list[int]:
    """Find a header below title lines that look like data, such as "Budget, 5000".

    Returns its index in a list, which is empty if there is none.
    """
    for index in wide:
        above = [each for each in data if each < index]
        row = sample[index]
        if names_suppliers(row) and len(above) < min(len(data), 4):
            is_set_apart = all(sample[each].number < row.number - 1 for each in above)
            is_wider = all(len(sample[each].filled) < len(row.filled) for each in above)
            return [index] if is_set_apart or is_wider else []
    return []


def _likelihood(row: GridRow) -> tuple[int, bool]:
    """Rate a row as the header: by its filled cells, then by whether it names suppliers."""
    is_named = names_suppliers(row)
    # A header often leaves its first cell empty, and a supplier's row of words must not beat it.
    return len(row.filled) + (row.cells[0] == "" or is_named), is_named


def names_suppliers(row: GridRow) -> bool:
    """Whether a row has a header such as Supplier."""
    return any(
        words.names_supplier(cell) and not text_of(cell).endswith(":") for cell in row.filled
    )


def _is_comment(row: GridRow) -> bool:
    return (
        re.match(r"(#|//) ?\w+ \w", text_of(row.filled[0])) is not None
        and not any(map(words.names_supplier, row.filled))
        and not any(map(is_number, row.filled))
    )


def _could_be_header(row: GridRow) -> bool:
    numbers = [text_of(cell) for cell in row.filled if is_bare_number(cell)]
    if numbers:
        return names_suppliers(row) and all(map(_YEAR.fullmatch, numbers))
    rest = [words.fold(cell) for cell in row.filled[1:]]
    is_data = any(is_number(cell) for cell in row.filled) or all(
        word in words.YES_NO or words.is_missing(word) for word in rest
    )
    return not is_data or names_suppliers(row)

"""Finds the header row among titles, and tells rows of settings from the others."""

import re
from collections.abc import Sequence

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow, text_of
from topsis_rad.spreadsheets.numbers.numerals import is_number, parse_numeral

SEARCHED_ROWS = 120

_YEAR = re.compile(r"(19|20)\d\d")
# A supplier's row could hold these as well: as numbers, gaps or school grades.
_WEAK_DIRECTIONS = re.compile(
    r"[-+\u2212\u2013bc↑↓]|positive|negative|higher|lower|[-\u2212+]?1(\.0)?"
)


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
        if not any(_names_suppliers(sample[index]) for index in candidates):
            candidates = _header_below_title_block(sample, wide, data) or candidates
    best = max(candidates, key=lambda index: _likelihood(sample[index]), default=None)
    if best is None:
        return _single_cell_header(rows, data[0]) if data else None
    if best + 1 in candidates and _is_second_header_row(rows[best], rows[best + 1]):
        return best + 1
    return best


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
        if _names_suppliers(row) and len(above) < min(len(data), 4):
            is_set_apart = all(sample[each].number < row.number - 1 for each in above)
            is_wider = all(len(sample[each].filled) < len(row.filled) for each in above)
            return [index] if is_set_apart or is_wider else []
    return []


def _likelihood(row: GridRow) -> tuple[int, bool]:
    """Rate a row as the header: by its filled cells, then by whether it names suppliers."""
    names_suppliers = _names_suppliers(row)
    # A header often leaves its first cell empty, and a supplier's row of words must not beat it.
    return len(row.filled) + (row.cells[0] == "" or names_suppliers), names_suppliers


def _names_suppliers(row: GridRow) -> bool:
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
    numbers = [text_of(cell) for cell in row.filled if _is_bare_number(cell)]
    if numbers:
        return _names_suppliers(row) and all(map(_YEAR.fullmatch, numbers))
    rest = [words.fold(cell) for cell in row.filled[1:]]
    is_data = any(is_number(cell) for cell in row.filled) or all(
        word in words.YES_NO or words.is_missing(word) for word in rest
    )
    return not is_data or _names_suppliers(row)


def _is_bare_number(cell: Cell) -> bool:
    """Whether the cell is a number with no word for a unit. "30 days" can head a column."""
    numeral = parse_numeral(cell)
    return numeral is not None and not numeral.unit.isalpha()


def setting_kind_of(row: GridRow) -> str | None:
    """Return the kind of setting that a row holds, such as "weight", or None.

    The label alone does not decide, since a header may start with one, as in "Type, Supplier".
    """
    kind = words.SETTINGS.get(words.label_of(row.filled[0]))
    rest = row.filled[1:]
    if kind is None:
        return "direction" if holds_directions(row) else None
    if kind == "direction":
        return kind if any(words.fold(cell) in words.DIRECTIONS for cell in rest[:1]) else None
    if kind == "unit":
        return None if any(map(words.names_supplier, rest)) else kind
    return kind if any(map(is_number, rest)) else None


def holds_directions(row: GridRow) -> bool:
    """Whether a row's cells, whatever its label, can only be directions."""
    filled = row.filled
    if len(filled) < 2 or not all(words.fold(cell) in words.DIRECTIONS for cell in filled[1:]):
        return False
    label, *rest = map(words.fold, filled)
    if label in words.DIRECTIONS and row.cells[0] == "":
        return not {label, *rest} <= {"-", "1"}
    is_unmistakable = any(not _WEAK_DIRECTIONS.fullmatch(word) for word in rest)
    return is_unmistakable and len(rest) > 1 and not words.names_supplier(label)

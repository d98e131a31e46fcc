"""Catches a separator too many or too few, which moves every later value to the wrong column."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import cache, partial
from itertools import compress, islice

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector, counted, list_rows
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow, single_line_of
from topsis_rad.spreadsheets.formats.row_list import RowList
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.text import quote

_SIGNS = "-($€£ "
_THOUSANDS_GROUP = re.compile(r"([0-9]{3})(\.[0-9]+)?[) €]*")
STARTS_WITH_DIGIT = re.compile(r"[-($€£ ]*[0-9]")
_BARE_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?%?")
SAMPLE_ROWS = 200
# About the root of 1,000: beyond it, the joined number is nearer to the others than its first part.
_FAR_SMALLER_FACTOR = 30


def check_alignment(
    header: GridRow,
    rows: Sequence[GridRow],
    delimiter: str,
    kept: Set[int],
    findings: FindingCollector,
) -> None:
    """Report the rows of a text file whose cells do not line up with the header.

    `kept` are the numbers of the rows that the user has confirmed with `keep_row`.
    """
    check_widths(header, Counter(len(row.cells) for row in rows), rows, findings)
    if delimiter == ",":
        _check_split_thousands(header, rows, kept, findings)
        if ends_in_remarks(header):
            column = len(header.cells) - 1
            pushed = [row.number for row in rows if is_pushed_number(row.cell(column))]
            check_numbers_in_remarks(column, pushed, len(rows), kept, findings)


def check_widths(
    header: GridRow, widths: Counter[int], rows: Sequence[GridRow], findings: FindingCollector
) -> None:
    """Report those of the `rows` that are too wide or short. `widths` counts the whole table's."""
    width = len(header.cells)
    if widths.keys() <= {width}:
        return
    usual = widths.most_common(1)[0][0]
    for row in rows:
        if len(row.cells) > width and (len(row.cells) > usual or any(row.cells[width:])):
            findings.error(
                "too_many_cells",
                f"The row of {quote(single_line_of(row.filled[0]))} has {len(row.cells)} cells, "
                f"but the header has {width}. Put quotation marks round any cell that holds the "
                "separator, or add the missing header.",
                row=row.number,
            )
    short = [row.number for row in rows if len(row.cells) < min(width, usual)]
    if short:
        findings.warn(
            "short_rows",
            f"Fewer cells than the header's {counted(width, 'column')} are in {list_rows(short)}. "
            "The last columns count as missing there; check that no cell before them was lost.",
        )


def _check_split_thousands(
    header: GridRow, rows: Sequence[GridRow], kept: Set[int], findings: FindingCollector
) -> None:
    ends = [_last_number_column(row) if len(row.cells) <= len(header.cells) else 0 for row in rows]
    last = max(ends, default=0)
    shorter = (index for index, end in enumerate(ends) if 0 < end < last)
    others = [rows[index] for index in islice(shorter, SAMPLE_ROWS)]
    longer = cache(lambda: RowList(compress(rows, (end == last for end in ends))))

    def rows_with(column: int, test: Callable[[Cell], bool]) -> Iterator[GridRow]:
        return (row for row in longer() if test(row.cells[column]))

    check_split_thousands(header, last, others, rows_with, kept, findings)


def check_split_thousands(
    header: GridRow,
    last: int,
    others: Sequence[GridRow],
    rows_with: Callable[[int, Callable[[Cell], bool]], Iterable[GridRow]],
    kept: Set[int],
    findings: FindingCollector,
) -> None:
    """Report a number such as 1,250 that its unquoted comma has split in two.

    If the last column was empty, the row is no wider than the header, so its width shows nothing.
    `last` is the last column with a number, and `others` are some rows whose numbers end before it.
    `rows_with` gives the rows that reach it, and whose cell in a column passes a test.
    """
    is_for_remarks = words.label_of(header.cell(last)) in words.REMARK_HEADERS | {""}
    if not (others or is_for_remarks):
        return
    for column in range(last):
        ceiling = _magnitude_range(others, column)[0] / _FAR_SMALLER_FACTOR if others else 1_000
        leading_groups = {str(number) for number in range(1, 1_000) if number < ceiling}
        next_lowest, next_highest = _magnitude_range(others, column + 1)
        for row in rows_with(column, partial(_is_among, leading_groups)) if leading_groups else ():
            tail = _THOUSANDS_GROUP.fullmatch(str(row.cells[column + 1]))
            if not tail or row.number in kept:
                continue
            if is_for_remarks or not next_lowest / 2 <= int(tail[1]) <= next_highest * 2:
                whole = f"{row.cells[column]},{tail[0]}"
                findings.error(
                    "split_number",
                    f"{quote(whole)} seems to be one number, split in two by its comma. Put "
                    "quotation marks round it, or take the comma out. If these are two values, "
                    f"set `keep_row={row.number}`.",
                    row=row.number,
                    column=column,
                    option="keep_row",
                )


def _is_among(leading_groups: Set[str], cell: Cell) -> bool:
    return str(cell).lstrip(_SIGNS) in leading_groups


def ends_in_remarks(header: GridRow) -> bool:
    return words.label_of(header.cells[-1]) in words.REMARK_HEADERS


def is_pushed_number(cell: Cell) -> bool:
    return _BARE_NUMBER.fullmatch(str(cell)) is not None


def check_numbers_in_remarks(
    column: int, pushed: Sequence[int], row_count: int, kept: Set[int], findings: FindingCollector
) -> None:
    """Report the `pushed` rows, which have a bare number in a last column of remarks.

    An unquoted 12,5 looks like any two numbers, but pushes the row's last number into that column.
    """
    settled = {error.row for error in findings.errors} | kept
    for number in pushed if len(pushed) <= row_count / 2 else []:
        if number not in settled:
            findings.error(
                "split_number",
                "It holds a bare number, as when a comma has split a number before it. Put "
                f"quotation marks round that number, or set `keep_row={number}` if all is well.",
                row=number,
                column=column,
                option="keep_row",
            )


def _last_number_column(row: GridRow) -> int:
    column = len(row.cells) - 1
    while column and not STARTS_WITH_DIGIT.match(str(row.cells[column])):
        column -= 1
    return column


def _magnitude_range(rows: Sequence[GridRow], column: int) -> tuple[float, float]:
    """The lowest and the highest absolute value in the column, or NaN."""
    sizes = abs(parse_cells([row.cell(column) for row in rows]).with_point)
    return np.fmin.reduce(sizes, initial=np.nan), np.fmax.reduce(sizes, initial=np.nan)

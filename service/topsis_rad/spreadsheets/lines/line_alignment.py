"""Runs the checks of `misaligned_cells` on order lines, for just the rows that they may refuse."""

from collections import Counter
from collections.abc import Callable, Set

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.spreadsheets.coded.cells import CodedRows
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow
from topsis_rad.spreadsheets.layout import misaligned_cells


def check_line_alignment(
    header: GridRow, lines: CodedRows, delimiter: str, kept: Set[int], findings: FindingCollector
) -> None:
    """Report the lines of a text file whose cells do not line up with the header."""
    _check_widths(header, lines, findings)
    if delimiter != ",":
        return
    ends = _last_number_columns(lines, len(header.cells))
    last = int(ends.max(initial=0))
    others = lines[np.flatnonzero((ends > 0) & (ends < last))[: misaligned_cells.SAMPLE_ROWS]]

    def rows_with(column: int, test: Callable[[Cell], bool]) -> CodedRows:
        return lines.take((ends == last) & lines.columns[column].flags(test))

    misaligned_cells.check_split_thousands(header, last, others, rows_with, kept, findings)
    if misaligned_cells.ends_in_remarks(header):
        column = len(header.cells) - 1
        pushed = lines.numbers[lines.columns[column].flags(misaligned_cells.is_pushed_number)]
        misaligned_cells.check_numbers_in_remarks(
            column, pushed.tolist(), len(lines), kept, findings
        )


def _check_widths(header: GridRow, lines: CodedRows, findings: FindingCollector) -> None:
    counts = np.bincount(lines.widths, minlength=1)
    is_odd = lines.widths != counts.argmax()
    for column in lines.columns[len(header.cells) :]:
        is_odd |= column.is_filled
    widths = Counter({width: count for width, count in enumerate(counts.tolist()) if count})
    misaligned_cells.check_widths(header, widths, lines.take(is_odd), findings)


def _last_number_columns(lines: CodedRows, width: int) -> Indices:
    """For each line, the last column that starts with a digit. 0 for a line that is too wide."""
    ends = np.zeros(len(lines), np.int64)
    unsettled = np.flatnonzero(lines.widths <= width)
    for column in range(width - 1, 0, -1):
        cells = lines.columns[column].take(unsettled)
        is_number = cells.flags(lambda cell: misaligned_cells.STARTS_WITH_DIGIT.match(str(cell)))
        ends[unsettled[is_number]] = column
        unsettled = unsettled[~is_number]
    return ends

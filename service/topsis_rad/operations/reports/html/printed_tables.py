"""A table as the page prints it: of bounded length, and cut into parts that fit the paper."""

from dataclasses import dataclass
from itertools import islice

from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.fitting import cut_to_width
from topsis_rad.spreadsheets.writing.notations import Figure
from topsis_rad.spreadsheets.writing.tables import Heading, Table, TreeLabel

# A table within these limits is printed whole, and any other only begun.
MOST_ROWS, MOST_CELLS = 250, 8_000
_FIRST_ROWS = 50

# What A4 holds across, in digits of the tables' type.
_PAGE_DIGITS = 100
_DEEPEST = 4


@dataclass(frozen=True)
class Cell:
    text: str
    # The names of its styles.
    kind: str


@dataclass(frozen=True)
class Part:
    # In percent.
    widths: list[float]
    headings: list[Cell]
    rows: list[list[Cell]]


@dataclass(frozen=True)
class PrintedTable:
    name: str
    remark: str
    # There are none for a table with no rows.
    parts: list[Part]
    row_count: int
    has_more_rows: bool


def for_print(table: Table, *, whatever_its_length: bool = False) -> PrintedTable:
    most = max(min(MOST_ROWS, MOST_CELLS // len(table.headings)), 1)
    rows = list(table.rows if whatever_its_length else islice(table.rows, most + 1))
    if has_more_rows := len(rows) > most and not whatever_its_length:
        rows = rows[: min(most, _FIRST_ROWS)]
    parts = [
        Part(
            [round(100 * width / _PAGE_DIGITS, 1) for width in widths.values()],
            [_cell(table.headings[column], table.headings[column].text) for column in widths],
            [[_cell(table.headings[column], row[column]) for column in widths] for row in rows],
        )
        for widths in (cut_to_width(table, rows, _PAGE_DIGITS) if rows else ())
    ]
    return PrintedTable(table.name, table.remark, parts, len(rows), has_more_rows)


def _cell(heading: Heading, value: Value) -> Cell:
    kinds = ["number"] * bool(heading.notation)
    if type(value) is Figure and value.is_flagged:
        kinds.append("flagged")
    if type(value) is TreeLabel:
        kinds += [f"depth-{min(value.depth, _DEEPEST)}", *["branch"] * value.is_branch]
    return Cell(heading.show(value), " ".join(kinds))

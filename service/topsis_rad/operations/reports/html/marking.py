"""What the page says of a committee's marks."""

from collections.abc import Iterator
from dataclasses import dataclass

from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.reports.committee_tables import MarkTables
from topsis_rad.operations.reports.html.printed_tables import PrintedTable, for_print

# Each is some 30 pages. The supplier that passes one is the last whose marks are printed.
MOST_MARK_ROWS, MOST_COMMENT_SIGNS = 1_500, 150_000


@dataclass(frozen=True)
class MarkedSupplier:
    result: Result
    marks: PrintedTable
    comments: PrintedTable


def marked_suppliers(tables: MarkTables) -> Iterator[MarkedSupplier]:
    """Each supplier's marks and comments, in the order of the results, as far as there is room."""
    rows = signs = 0
    for result, values in tables.report.contents.rows():
        marks = for_print(tables.marks_of(result, values))
        comments = for_print(tables.comments_on(result.key))
        yield MarkedSupplier(result, marks, comments)
        rows += sum(len(part.rows) + 1 for part in (*marks.parts, *comments.parts))
        signs += sum(len(row[-1].text) for part in comments.parts for row in part.rows)
        if rows > MOST_MARK_ROWS or signs > MOST_COMMENT_SIGNS:
            return

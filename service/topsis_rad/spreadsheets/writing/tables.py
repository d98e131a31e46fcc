"""A titled table, as a workbook or a page is to show it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.notations import WHOLE, Figure, Notation

Row = Sequence[Value]


@dataclass(frozen=True)
class Heading:
    text: str
    # None for a column of text.
    notation: Notation | None = None

    def notation_of(self, value: float) -> Notation:
        return value.notation if type(value) is Figure else self.notation or WHOLE

    def show(self, value: Value) -> str:
        """One of its column's cells as a reader sees it."""
        if value is None or isinstance(value, str):
            return value or ""
        return self.notation_of(value).text(float(value))


class TreeLabel(str):
    """A text that is indented by its depth in a tree, and is bold if it heads a branch."""

    __slots__ = ("depth", "is_branch")
    depth: int
    is_branch: bool

    @classmethod
    def of(cls, text: str, depth: int, is_branch: bool) -> Self:
        label = cls(text)
        label.depth, label.is_branch = depth, is_branch
        return label


@dataclass(frozen=True)
class BarChart:
    """A chart of values from 0 to 1 in a table's first `rows`.

    `labels` and `values` are column indices.
    """

    title: str
    labels: int
    values: int
    rows: int


@dataclass(frozen=True)
class Table:
    """Rows under headings. The rows may be read only once."""

    name: str
    remark: str
    headings: Sequence[Heading]
    rows: Iterable[Row]
    # The first columns say what a row is about, and are repeated where a wide table is cut.
    leading_columns: int = 1
    # A column that starts a new part if the table must be cut.
    cut_before: int | None = None
    chart: BarChart | None = None

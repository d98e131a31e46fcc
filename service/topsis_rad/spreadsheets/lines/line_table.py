"""The result of reading order lines."""

from collections.abc import Sequence
from dataclasses import dataclass

from topsis_rad.arrays import Floats, Indices
from topsis_rad.spreadsheets.table import Table


@dataclass(frozen=True)
class Lines:
    """Parallel arrays with an entry for each line. NaN and None mean missing."""

    # Row numbers in the file.
    rows: Sequence[int]
    # The place of each line's supplier in the table's `suppliers`.
    owners: Indices
    # As `date.toordinal()` gives them. In a table with errors, 0 stands for a faulty date.
    days: Indices
    # A column for each criterion, in the file's order.
    values: Floats
    references: list[str | None] | None
    quantities: Floats | None


@dataclass(frozen=True, kw_only=True)
class LineTable(Table):
    """A file of order lines. Its `suppliers` have keys, names and attributes, but no values."""

    lines: Lines
    # In which order the dates were read, if that matters.
    date_order: str | None

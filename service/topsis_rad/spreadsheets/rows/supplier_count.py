"""Counts suppliers while a long file is read, to stop once it is certain to be refused.

The count is a lower bound. It passes over every row that later ones could show to be a total or a
note, so it never refuses a file for suppliers that the full reading would not find.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.findings import Finding, FindingCollector
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, Cell, Grid, GridRow, single_line_of
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.options import Destination, FileLimits, ReadOptions
from topsis_rad.spreadsheets.outline import Outline, find_outline, header_index_of
from topsis_rad.spreadsheets.rows.aggregation import MAX_REPEATS_SHOWN, repeated_key_cure
from topsis_rad.spreadsheets.rows.filters import DateStyle, select_rows
from topsis_rad.spreadsheets.rows.row_kinds import SureSuppliers
from topsis_rad.text import quote

# A file this short is read to its end, however low the limit.
_FEW_ROWS = 1_000
_BATCH_ROWS = 256
_REMEMBERED_CELLS = 2**16
# A file may have this many subtotals and notes, or two for each supplier that it may have.
_OTHER_ROWS = 100_000


@dataclass(frozen=True)
class EarlyRefusal:
    """Why a file was not read to its end, and how many rows and suppliers it has at least."""

    errors: list[Finding]
    rows: int = 0
    suppliers: int = 0


@dataclass
class SupplierCount:
    """Watches a grid grow. It does nothing until there are more rows than suppliers may be."""

    options: ReadOptions
    limits: FileLimits
    destination: Destination | None = None
    # The column that was counted, once counting has begun.
    key_column: int | None = None
    refusal: EarlyRefusal | None = None
    _outline: Outline | None = None
    _sure: SureSuppliers | None = None
    _is_off: bool = False
    _counted_to: int = 0
    _rows: int = 0
    # For each filtered column: whether a cell passes.
    _passes: dict[int, dict[Cell, bool]] = field(default_factory=dict)
    _first_rows: dict[str, int] = field(default_factory=dict)
    _second_rows: dict[str, int] = field(default_factory=dict)
    _keyless_rows: list[int] = field(default_factory=list)
    # The rows that read like totals or notes.
    _doubtful_rows: list[int] = field(default_factory=list)

    def is_refused(self, grid: Grid) -> bool:
        """Count the rows that are new, and say whether the file is certain to be refused."""
        is_short = len(grid.rows) <= max(self.limits.max_alternatives, _FEW_ROWS)
        if is_short or self._is_off:
            return False
        if self._outline is None:
            self._begin(grid)
        if not (self._outline and self._sure):
            return self.refusal is not None
        while not self.refusal and self._counted_to + _BATCH_ROWS < len(grid.rows):
            rows = grid.rows[self._counted_to : self._counted_to + _BATCH_ROWS]
            self._counted_to += _BATCH_ROWS
            self._count(self._selected(rows, grid, self._outline), grid, self._sure)
            findings = FindingCollector(grid.sheet, self._outline.headers.texts)
            if errors := self._errors(self._outline, findings):
                self.refusal = EarlyRefusal(errors, self._rows, len(self._first_rows))
        return self.refusal is not None

    def _begin(self, grid: Grid) -> None:
        """Outline the table, once the header and the rows that show its key have been read."""
        if grid.rows[-SEARCHED_ROWS - 1].number < (self.options.header_row or 0):
            return
        if (header_index := header_index_of(grid, self.options)) is None:
            # The reader has a fuller message, but a file that is cut short must have an error.
            self.refusal = EarlyRefusal([Finding("no_table", "No header row was found.")])
            return
        try:
            self._outline = find_outline(
                grid, header_index, self.options, self.destination, FindingCollector()
            )
        except InvalidError:
            # An option may name a column that has its first cell further down.
            self._is_off = True
            return
        self.key_column = self._outline.key_columns.key
        self._sure = SureSuppliers(grid.rows[self._outline.header_index], self.key_column)
        self._counted_to = self._outline.header_index + 1

    def _selected(self, rows: Sequence[GridRow], grid: Grid, outline: Outline) -> Sequence[GridRow]:
        """The rows that the options are certain to leave in."""
        last_row, skipped = self.options.last_row, set(self.options.skip_row)
        if last_row or skipped:
            last_row = last_row or rows[-1].number
            rows = [row for row in rows if row.number <= last_row and row.number not in skipped]
        for column, values in outline.choices.filters.items():
            cells = [row.cell(column) for row in rows]
            style = DateStyle(
                outline.choices.date_order, grid.epoch, [outline.headers.texts[column]]
            )
            rows = list(compress(rows, map(self._judged(cells, column, values, style).get, cells)))
        return rows

    def _judged(
        self, cells: list[Cell], column: int, values: Sequence[str], style: DateStyle
    ) -> dict[Cell, bool]:
        """Whether each cell passes a filter. Those that only other rows can settle are left out."""
        passes = self._passes.setdefault(column, {})
        if len(passes) > _REMEMBERED_CELLS:
            passes.clear()
        if new := [cell for cell in set(cells) if cell not in passes]:
            findings = FindingCollector()
            selected = select_rows([new], {0: values}, style, findings).tolist()
            if all(error.code != "ambiguous_date" for error in findings.errors):
                passes.update(zip(new, selected, strict=True))
        return passes

    def _count(self, rows: Sequence[GridRow], grid: Grid, sure: SureSuppliers) -> None:
        is_aggregated = bool(self.options.aggregate)
        for row in rows:
            cell = row.cell(sure.key_column)
            if is_aggregated and cell in self._first_rows:
                self._rows += 1
            elif cell == "":
                # In a sheet, a merged range that comes after the cells may yet fill it in.
                if grid.sheet is None:
                    self._keyless_rows.append(row.number)
            elif cell != UNCALCULATED and sure.includes(row):
                self._rows += 1
                key = single_line_of(cell)
                is_repeat = self._first_rows.setdefault(key, row.number) != row.number
                if is_repeat and len(self._second_rows) < MAX_REPEATS_SHOWN:
                    self._second_rows.setdefault(key, row.number)
            else:
                self._doubtful_rows.append(row.number)

    def _errors(self, outline: Outline, findings: FindingCollector) -> list[Finding]:
        most, suppliers = self.limits.max_alternatives, len(self._first_rows)
        if self._rows > most and not self.options.aggregate:
            cure = repeated_key_cure(may_be_lines=outline.has_dates and not self.destination)
            for key, row in self._second_rows.items():
                findings.error(
                    "repeated_key",
                    f"{quote(key)} is in row {self._first_rows[key]} too. {cure}",
                    row=row,
                    column=self.key_column,
                    option="aggregate",
                )
        most_others = max(2 * most, _OTHER_ROWS)
        if len(self._doubtful_rows) > most_others:
            findings.error(
                "ambiguous_row",
                f"It is the first of at least {len(self._doubtful_rows):,} rows that read like "
                "totals or notes. Delete them, end the table with `last_row=`, or choose another "
                "column with `key_column=`.",
                row=self._doubtful_rows[0],
                column=self.key_column,
                option="key_column",
            )
        if len(self._keyless_rows) > most_others:
            findings.error(
                "missing_key",
                f"It is the first of at least {len(self._keyless_rows):,} rows that name no "
                "supplier. Fill in the cells, leave the rows out with `filter=HEADER:value`, or "
                "choose another column with `key_column=`.",
                row=self._keyless_rows[0],
                column=self.key_column,
                option="key_column",
            )
        over_limit = [limit_passed(suppliers, most, "alternatives")] if suppliers > most else []
        return findings.errors + over_limit


def limit_passed(count: int, limit: int, what: str) -> Finding:
    """The error for a limit on a problem's size, where `count` is only what was found so far."""
    return Finding(
        "limit_exceeded",
        f"That makes at least {count:,} {what}, and a problem may have at most {limit:,}. "
        "Split the problem, or ask the operator to raise the limit.",
    )

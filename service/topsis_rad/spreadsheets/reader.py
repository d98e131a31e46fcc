"""Reads a table of suppliers from an opened file, by calling each step in order."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest

from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets import table_warnings
from topsis_rad.spreadsheets.columns.early_stop import EarlyStop, RefusedEarlyError
from topsis_rad.spreadsheets.columns.roles import RoleAssigner
from topsis_rad.spreadsheets.columns.valid_ranges import check_values
from topsis_rad.spreadsheets.criteria_reader import CriteriaReader, grade_labels
from topsis_rad.spreadsheets.findings import Finding, FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.formats.row_list import RowList
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.layout.misaligned_cells import check_alignment
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.outline import find_outline, refuse_no_table
from topsis_rad.spreadsheets.rows.aggregation import aggregate_by_key, repeated_key_cure
from topsis_rad.spreadsheets.rows.filters import DateStyle, select_rows
from topsis_rad.spreadsheets.rows.non_supplier_rows import check_first_and_last_rows
from topsis_rad.spreadsheets.rows.row_kinds import ClassifiedRows, classify_rows
from topsis_rad.spreadsheets.rows.supplier_count import EarlyRefusal
from topsis_rad.spreadsheets.rows.supplier_rows import gather_supplier_rows
from topsis_rad.spreadsheets.source import Source, recount
from topsis_rad.spreadsheets.table import Column, SupplierRows, Table

# A table of fewer cells is quick to read, so it is read to its end whatever is wrong with it.
_MANY_CELLS = 100_000
# How much of a file that was refused early is shown.
_SHOWN_ROWS = 200
# More would set off the garbage collector, which walks every cell.
_ROWS_AT_ONCE = 256


def read_table(source: Source, destination: Destination | None = None) -> Table:
    """Return the file's table, or raise an error that lists all that is wrong with it.

    `destination` is the existing problem that the file goes into, or None for a new problem.
    """
    table = preview_table(source, destination)
    if table.errors:
        raise FindingCollector(errors=table.errors).as_error()
    return table


def preview_table(source: Source, destination: Destination | None = None) -> Table:
    """Return the file's table with its errors listed in it.

    Raises only for a bad option, or for a file with no table in it.
    """
    if destination:
        source = recount(source, destination)
    first_rows = _first_rows(source)
    if refusal := source.refusal:
        refusal = replace(refusal, errors=[*source.findings.errors, *refusal.errors])
    else:
        try:
            return _TableReader(source, destination).table()
        except RefusedEarlyError as stop:
            refusal = EarlyRefusal(stop.errors)
    return _refused_table(first_rows, destination, refusal)


def _first_rows(source: Source) -> Source:
    """A copy of a source that has not been read yet, with only the top of its table."""
    end = (source.header_index or 0) + 1 + _SHOWN_ROWS
    grid = replace(source.grid, rows=RowList(islice(source.grid.rows, end)))
    found = source.findings
    findings = FindingCollector(found.sheet, errors=[*found.errors], warnings=[*found.warnings])
    return replace(source, grid=grid, findings=findings)


def _refused_table(
    first_rows: Source, destination: Destination | None, refusal: EarlyRefusal
) -> Table:
    """The table of a file's first rows, with the errors that stopped the reading.

    What else those rows show is dropped, since the others might have settled it.
    """
    partly_read = Finding(
        "partly_read",
        "Reading stopped once the file was certain to be refused, so it may have other faults. "
        "The columns are described from the first rows alone, and the counts are lower bounds.",
    )
    warnings = [*first_rows.findings.warnings, partly_read]
    table = _TableReader(first_rows, destination, may_stop=False).table()
    return replace(
        table,
        rows_read=max(table.rows_read, refusal.rows),
        suppliers_at_least=max(len(set(table.suppliers.keys)), refusal.suppliers),
        warnings=warnings,
        errors=refusal.errors[:MAX_FAULTS],
    )


class _TableReader:
    """One reading of a file. Creating it finds the header and the rows; `table` does the rest."""

    def __init__(
        self, source: Source, destination: Destination | None, *, may_stop: bool = True
    ) -> None:
        options, findings = source.options, source.findings
        self.source, self.destination, self.findings = source, destination, findings
        grid = source.grid
        if source.header_index is None:
            refuse_no_table(grid, options, findings)
        outline = find_outline(grid, source.header_index, options, destination, findings)
        header_index, self.headers = outline.header_index, outline.headers
        self.outline, self.choices, self.key_columns = outline, outline.choices, outline.key_columns
        self.header_row = grid.rows[header_index].number
        self.stored_keys = destination.keys if destination else frozenset()
        self.tidied_keys = outline.tidied_keys
        self.classified = classify_rows(
            grid,
            header_index,
            self.key_columns.key,
            grade_labels(self.choices, destination),
            self.stored_keys,
            options,
            findings,
        )
        if source.delimiter:
            kept = set(options.keep_row)
            check_alignment(
                grid.rows[header_index], self.classified.data, source.delimiter, kept, findings
            )
        self.row_numbers = array("I", (row.number for row in self.classified.data))
        self.cells = _cells_by_column(self.classified, self.headers)
        # The columns have the cells from here on.
        grid.rows = self.classified.data = ()
        self.dates = DateStyle(self.choices.date_order, grid.epoch, self.headers.texts)
        self.criteria_reader = CriteriaReader(
            source,
            destination,
            self.choices,
            self.classified,
            self.header_row,
            self.row_numbers,
            self.cells,
        )
        self.may_stop = may_stop and len(self.row_numbers) * len(self.cells) > _MANY_CELLS

    def table(self) -> Table:
        findings, settings = self.findings, self.classified.settings
        assigner = RoleAssigner(
            self.headers, self.key_columns, self.choices, settings, self.destination, findings
        )
        columns = assigner.assign(self.cells, self._early_stop(assigner.parsed_columns))
        criteria = [column for column in columns if column.role == "criterion"]
        self.criteria_reader.check_not_empty(columns)
        selected = select_rows(self.cells, self.choices.filters, self.dates, findings)
        read = self.criteria_reader.read(columns, assigner.parsed_columns, selected)
        rows_read = gather_supplier_rows(
            columns, self.cells, self.row_numbers, read.values, selected, self.tidied_keys, findings
        )
        check_first_and_last_rows(
            rows_read, set(self.source.options.keep_row), self.stored_keys, findings
        )
        key = next(column for column in columns if column.role == "key")
        suppliers = aggregate_by_key(rows_read, key, criteria, self._repeated_key_cure, findings)
        check_values(
            criteria, rows_read, suppliers, settings, self.choices, self.destination, findings
        )
        self._add_warnings(columns, criteria, rows_read, suppliers)
        return Table(
            format=self.source.format,
            encoding=self.source.encoding,
            delimiter=self.source.delimiter,
            decimal=read.decimal,
            sheet=self.source.grid.sheet,
            sheets=self.source.sheets,
            header_row=self.header_row,
            columns=columns,
            groups=read.groups,
            tie_breakers=read.tie_breakers,
            setting_rows=self.classified.setting_rows,
            left_out=self.classified.left_out,
            rows_read=len(rows_read.rows),
            suppliers=suppliers,
            warnings=findings.warnings,
            errors=findings.errors,
        )

    def _early_stop(
        self, parsed_columns: Mapping[int, ParsedCells]
    ) -> Callable[[Sequence[Column]], None]:
        """What to call with the criteria so far. It stops only a table that `may_stop`."""
        if not self.may_stop:
            return lambda _criteria: None
        return EarlyStop(
            self.cells[self.key_columns.key],
            # It is not yet time to report on the filters.
            partial(select_rows, self.cells, self.choices.filters, self.dates, FindingCollector()),
            parsed_columns,
            self.criteria_reader.series_of,
            self.source.limits,
            self.destination,
            self.findings,
        ).check

    def _repeated_key_cure(self) -> str:
        return repeated_key_cure(may_be_lines=not self.destination and self.outline.has_dates)

    def _add_warnings(
        self,
        columns: Sequence[Column],
        criteria: Sequence[Column],
        rows_read: SupplierRows,
        suppliers: SupplierRows,
    ) -> None:
        findings = self.findings
        table_warnings.warn_of_columns(columns, self.destination is None, findings)
        table_warnings.warn_of_hidden(self.source.grid, columns, rows_read.rows, findings)
        table_warnings.warn_of_similar_keys(suppliers, self.tidied_keys, findings)
        table_warnings.warn_of_currencies(rows_read.attributes, findings)
        table_warnings.warn_of_fractions(rows_read, criteria, findings)
        if not findings.errors:
            table_warnings.warn_of_missing_values(suppliers, criteria, findings)
        if self.destination:
            table_warnings.warn_of_stored_mismatches(
                criteria, self.classified.setting_rows, self.destination, findings
            )
        else:
            table_warnings.warn_of_directions(criteria, findings)


def _cells_by_column(classified: ClassifiedRows, headers: Headers) -> list[Sequence[Cell]]:
    columns: list[list[Cell]] = [[] for _ in headers.texts]
    # Zipping all rows at once would hold an iterator for each.
    unread = iter(classified.data)
    while rows := [row.cells for row in islice(unread, _ROWS_AT_ONCE)]:
        pieces = zip_longest(*rows, fillvalue="")
        for column in columns:
            column += next(pieces, ("",) * len(rows))
    return list(columns)

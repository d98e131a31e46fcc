"""Reads a table of suppliers from an opened file, by calling each step in order."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.spreadsheets import table_warnings, words
from topsis_rad.spreadsheets.choices import ColumnChoices, refuse_criterion_options, resolve_choices
from topsis_rad.spreadsheets.columns.criterion_settings import apply_settings, setting_series
from topsis_rad.spreadsheets.columns.key_columns import find_key_columns
from topsis_rad.spreadsheets.columns.roles import RoleAssigner
from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.layout.headers import Headers, read_headers
from topsis_rad.spreadsheets.layout.misaligned_cells import check_alignment
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader, advice_for_non_numbers
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.rows.aggregation import aggregate_by_key
from topsis_rad.spreadsheets.rows.filters import select_rows
from topsis_rad.spreadsheets.rows.non_supplier_rows import check_first_and_last_rows
from topsis_rad.spreadsheets.rows.row_kinds import ClassifiedRows, classify_rows
from topsis_rad.spreadsheets.rows.supplier_rows import gather_supplier_rows
from topsis_rad.spreadsheets.source import Source, locate_header
from topsis_rad.spreadsheets.table import Column, SupplierRows, Table
from topsis_rad.text import quote_all


def read_table(source: Source, destination: Destination | None = None) -> Table:
    """Return the file's table, or raise an error that lists all that is wrong with it.

    `destination` is the existing problem that the file goes into, or None for a new problem.
    """
    table = preview_table(source, destination)
    if table.errors:
        raise source.findings.as_error()
    return table


def preview_table(source: Source, destination: Destination | None = None) -> Table:
    """Return the file's table with its errors listed in it.

    Raises only for a bad option, or for a file with no table in it.
    """
    return _TableReader(source, destination).table()


class _TableReader:
    """One reading of a file. Creating it finds the header and the rows; `table` does the rest."""

    def __init__(self, source: Source, destination: Destination | None) -> None:
        options, findings = source.options, source.findings
        self.source, self.destination, self.findings = source, destination, findings
        grid = source.grid
        header_index = locate_header(grid, options, findings)
        self.header_row = grid.rows[header_index].number
        self.headers = read_headers(grid, header_index)
        findings.headers = self.headers.texts
        self.choices = resolve_choices(options, self.headers)
        if destination:
            refuse_criterion_options(options)
        self.stored_keys = destination.keys if destination else frozenset()
        # Maps each stored key to how it would be read from a cell: without no-break spaces, say.
        self.tidied_keys = {key: single_line_of(key) for key in self.stored_keys}
        body, stored_keys = grid.rows[header_index + 1 :], set(self.tidied_keys.values())
        self.key_columns = find_key_columns(
            self.headers, body, options, self._columns_with_other_roles(), stored_keys, findings
        )
        self.classified = classify_rows(
            grid,
            header_index,
            self.key_columns.key,
            self._grade_labels(),
            self.stored_keys,
            options,
            findings,
        )
        if source.delimiter:
            kept = set(options.keep_row)
            check_alignment(
                grid.rows[header_index], self.classified.data, source.delimiter, kept, findings
            )
        self.row_numbers = [row.number for row in self.classified.data]
        self.cells = _cells_by_column(self.classified, self.headers)

    def table(self) -> Table:
        findings, settings = self.findings, self.classified.settings
        assigner = RoleAssigner(
            self.headers, self.key_columns, self.choices, settings, self.destination, findings
        )
        columns = assigner.assign(self.cells)
        criteria = [column for column in columns if column.role == "criterion"]
        self._check_not_empty(criteria)
        selected = select_rows(self.cells, self.choices.filters, findings)
        values, decimal = self._read_values(criteria, assigner.parsed_columns, selected)
        rows_read = gather_supplier_rows(
            columns, self.cells, self.row_numbers, values, selected, self.tidied_keys, findings
        )
        check_first_and_last_rows(
            rows_read, set(self.source.options.keep_row), self.stored_keys, findings
        )
        key = next(column for column in columns if column.role == "key")
        suppliers = aggregate_by_key(rows_read, key, criteria, findings)
        setting_rows = {kind: row.number for kind, row in settings.items()}
        self._add_warnings(columns, criteria, rows_read, suppliers, setting_rows)
        return Table(
            format=self.source.format,
            encoding=self.source.encoding,
            delimiter=self.source.delimiter,
            decimal=decimal,
            sheet=self.source.grid.sheet,
            sheets=self.source.sheets,
            header_row=self.header_row,
            columns=columns,
            setting_rows=setting_rows,
            left_out=self.classified.left_out,
            rows_read=len(rows_read.rows),
            suppliers=suppliers,
            warnings=findings.warnings,
            errors=findings.errors,
        )

    def _columns_with_other_roles(self) -> set[int]:
        """The columns that cannot be the key or the name, unless an option says so."""
        stored = self.destination.criteria if self.destination else ()
        names = {words.squeeze(name) for each in stored for name in (each.key, each.name) if name}
        matched = {
            column for column, text in enumerate(self.headers.texts) if words.squeeze(text) in names
        }
        return matched.union(self.choices.scored, self.choices.ignored, self.choices.attributes)

    def _grade_labels(self) -> set[str]:
        """The folded words that stand for numbers, from the options and the stored criteria."""
        stored = self.destination.criteria if self.destination else ()
        grades = [self.choices.grades, *(each.grades for each in stored)]
        return {words.fold(label) for each in grades for label in each}

    def _check_not_empty(self, criteria: Sequence[Column]) -> None:
        if not self.row_numbers:
            detail = "There is no supplier under the header. Add a row for each."
            self.findings.error("no_rows", detail, row=self.header_row)
        elif not criteria and self.destination:
            known = quote_all(each.key for each in self.destination.criteria)
            self.findings.error(
                "no_criteria",
                f"No header matches a criterion of the problem: {known}. Rename the columns, or "
                "match each with `column=HEADER:criterion`.",
                row=self.header_row,
                option="column",
            )
        elif not criteria:
            self.findings.error(
                "no_criteria",
                "No column holds numbers, so there is nothing to rank by. Check `header_row=`, or "
                "give words their numbers, as in `grade=Good:3`.",
                row=self.header_row,
            )

    def _read_values(
        self, criteria: Sequence[Column], parsed_columns: Mapping[int, ParsedCells], selected: Flags
    ) -> tuple[Floats, str | None]:
        """Return the values, a column for each criterion, and the file's decimal mark.

        Also fills in each criterion's unit and range and, for a new problem, its settings.
        """
        criterion_series = [
            self._series_of(column, parsed_columns[column.index], selected) for column in criteria
        ]
        settings = setting_series(criteria, self.classified.settings, self.choices)
        reader = ValueReader(
            [*criterion_series, *settings.values()],
            self.choices.decimal,
            self.source.delimiter == ",",
            self.findings,
        )
        values = np.empty((len(self.row_numbers), len(criteria)))
        for position, (column, series) in enumerate(zip(criteria, criterion_series, strict=True)):
            result = reader.read(series)
            values[:, position], column.decimal, column.unit = (
                result.values,
                result.decimal,
                result.unit,
            )
            _set_range_and_aggregate(column, result.values[selected], self.choices)
        if self.destination is None:
            rows = self.classified.settings
            apply_settings(criteria, rows, settings, self.choices, reader, self.findings)
        return values, reader.decimal

    def _series_of(self, column: Column, parsed: ParsedCells, selected: Flags) -> CellSeries:
        advice = advice_for_non_numbers(
            column.reference, column.grades, self.destination is not None
        )
        columns = [column.index] * len(self.row_numbers)
        return CellSeries(
            self.cells[column.index], parsed, self.row_numbers, columns, selected, advice
        )

    def _add_warnings(
        self,
        columns: Sequence[Column],
        criteria: Sequence[Column],
        rows_read: SupplierRows,
        suppliers: SupplierRows,
        setting_rows: dict[str, int],
    ) -> None:
        findings = self.findings
        table_warnings.warn_of_columns(columns, self.destination is None, findings)
        table_warnings.warn_of_hidden(self.source.grid, columns, rows_read.rows, findings)
        table_warnings.warn_of_similar_keys(suppliers, self.tidied_keys, findings)
        table_warnings.warn_of_currencies(rows_read, findings)
        table_warnings.warn_of_fractions(rows_read, criteria, findings)
        if not findings.errors:
            table_warnings.warn_of_missing_values(suppliers, criteria, findings)
        if self.destination:
            table_warnings.warn_of_stored_mismatches(
                criteria, setting_rows, self.destination, findings
            )
        else:
            table_warnings.warn_of_directions(criteria, findings)


def _cells_by_column(classified: ClassifiedRows, headers: Headers) -> list[Sequence[Cell]]:
    columns: list[Sequence[Cell]] = list(
        zip_longest(*(row.cells for row in classified.data), fillvalue="")
    )
    return columns + [("",) * len(classified.data)] * (len(headers.texts) - len(columns))


def _set_range_and_aggregate(column: Column, values: Floats, choices: ColumnChoices) -> None:
    known = values[~np.isnan(values)]
    column.missing = len(values) - len(known)
    if len(known):
        column.minimum, column.maximum = float(known.min()), float(known.max())
    column.aggregate = choices.aggregates.get(column.index, choices.default_aggregate)

"""Reads a table of suppliers from an opened file, by calling each step in order."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets import table_warnings, words
from topsis_rad.spreadsheets.choices import BOUNDS, ColumnChoices
from topsis_rad.spreadsheets.columns.criterion_rules import apply_optional, find_tie_breakers
from topsis_rad.spreadsheets.columns.criterion_settings import (
    apply_settings,
    read_setting,
    setting_series,
)
from topsis_rad.spreadsheets.columns.early_stop import EarlyStop, RefusedEarlyError
from topsis_rad.spreadsheets.columns.roles import RoleAssigner
from topsis_rad.spreadsheets.columns.valid_ranges import check_ranges, check_values
from topsis_rad.spreadsheets.findings import Finding, FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.formats.row_list import RowList
from topsis_rad.spreadsheets.groups.bands import find_tiers
from topsis_rad.spreadsheets.groups.grouping import Grouping
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.layout.misaligned_cells import check_alignment
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader, advice_for_non_numbers
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.outline import find_outline, refuse_no_table
from topsis_rad.spreadsheets.rows.aggregation import aggregate_by_key
from topsis_rad.spreadsheets.rows.filters import select_rows
from topsis_rad.spreadsheets.rows.non_supplier_rows import check_first_and_last_rows
from topsis_rad.spreadsheets.rows.row_kinds import ClassifiedRows, classify_rows
from topsis_rad.spreadsheets.rows.supplier_count import EarlyRefusal
from topsis_rad.spreadsheets.rows.supplier_rows import gather_supplier_rows
from topsis_rad.spreadsheets.source import Source, recount
from topsis_rad.spreadsheets.table import Column, ColumnGroup, SupplierRows, Table
from topsis_rad.text import quote_all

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
        self.choices, self.key_columns = outline.choices, outline.key_columns
        self.header_row = grid.rows[header_index].number
        self.stored_keys = destination.keys if destination else frozenset()
        self.tidied_keys = outline.tidied_keys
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
        self.row_numbers = array("I", (row.number for row in self.classified.data))
        self.cells = _cells_by_column(self.classified, self.headers)
        # The columns have the cells from here on.
        grid.rows = self.classified.data = ()
        self.may_stop = may_stop and len(self.row_numbers) * len(self.cells) > _MANY_CELLS

    def table(self) -> Table:
        findings, settings = self.findings, self.classified.settings
        assigner = RoleAssigner(
            self.headers, self.key_columns, self.choices, settings, self.destination, findings
        )
        columns = assigner.assign(self.cells, self._early_stop(assigner.parsed_columns))
        criteria = [column for column in columns if column.role == "criterion"]
        self._check_not_empty(criteria)
        selected = select_rows(self.cells, self.choices.filters, findings)
        grouping = self._find_groups(columns)
        values, reader = self._read_values(criteria, assigner.parsed_columns, selected, grouping)
        groups, tie_breakers = self._read_rules(criteria, grouping, reader)
        rows_read = gather_supplier_rows(
            columns, self.cells, self.row_numbers, values, selected, self.tidied_keys, findings
        )
        check_first_and_last_rows(
            rows_read, set(self.source.options.keep_row), self.stored_keys, findings
        )
        key = next(column for column in columns if column.role == "key")
        suppliers = aggregate_by_key(rows_read, key, criteria, findings)
        check_values(
            criteria, rows_read, suppliers, settings, self.choices, self.destination, findings
        )
        self._add_warnings(columns, criteria, rows_read, suppliers)
        return Table(
            format=self.source.format,
            encoding=self.source.encoding,
            delimiter=self.source.delimiter,
            decimal=reader.decimal,
            sheet=self.source.grid.sheet,
            sheets=self.source.sheets,
            header_row=self.header_row,
            columns=columns,
            groups=groups,
            tie_breakers=tie_breakers,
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
            partial(select_rows, self.cells, self.choices.filters, FindingCollector()),
            parsed_columns,
            self._series_of,
            self.source.limits,
            self.destination,
            self.findings,
        ).check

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

    def _find_groups(self, columns: Sequence[Column]) -> Grouping:
        """Sort the criteria into groups, by the rows that name them and by the options."""
        classified, choices = self.classified, self.choices.groups
        tiers = find_tiers(
            self.source.grid,
            columns,
            self.header_row,
            classified,
            self.findings,
            reads_bands=self.destination is None and choices.reads_file,
            may_ask=not choices.paths,
        )
        taken = [tier.row for tier in tiers]
        classified.take_as_groups([row for row in classified.titles if row in taken], self.findings)
        return Grouping(columns, tiers, classified.group_settings, choices, self.findings)

    def _read_rules(
        self, criteria: Sequence[Column], grouping: Grouping, reader: ValueReader
    ) -> tuple[list[ColumnGroup], list[str]]:
        """Return a new problem's groups and tie breakers, and mark its optional criteria."""
        if self.destination or not criteria:
            return [], []
        rows, choices, findings = self.classified.settings, self.choices, self.findings
        check_ranges(criteria, rows, findings)
        apply_optional(criteria, rows.get("optional"), choices, findings)
        tie_breakers = find_tie_breakers(criteria, rows.get("tie_breaker"), choices, findings)
        return grouping.finish(reader), tie_breakers

    def _read_values(
        self,
        criteria: Sequence[Column],
        parsed_columns: Mapping[int, ParsedCells],
        selected: Flags,
        grouping: Grouping,
    ) -> tuple[Floats, ValueReader]:
        """Return the values, a column for each criterion, and the reader that settled their marks.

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
            apply_settings(
                criteria,
                rows,
                settings,
                self.choices,
                reader,
                self.findings,
                is_grouped=grouping.has_groups,
            )
        else:
            for kind in BOUNDS:
                if kind in settings:
                    read_setting(kind, criteria, settings[kind], reader, self.findings)
        return values, reader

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


def _set_range_and_aggregate(column: Column, values: Floats, choices: ColumnChoices) -> None:
    known = values[~np.isnan(values)]
    column.missing = len(values) - len(known)
    if len(known):
        column.minimum, column.maximum = float(known.min()), float(known.max())
    column.aggregate = choices.aggregates.get(column.index, choices.default_aggregate)

"""Reads a file of suppliers: the steps, in order."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.spreadsheets import table_warnings, words
from topsis_rad.spreadsheets.choices import Choices, check_leaves_criteria_alone, read_choices
from topsis_rad.spreadsheets.columns.criterion_settings import apply_settings, setting_runs
from topsis_rad.spreadsheets.columns.key_columns import find_identity
from topsis_rad.spreadsheets.columns.roles import RoleFinder
from topsis_rad.spreadsheets.formats.grid import Cell, line_of
from topsis_rad.spreadsheets.layout.headers import Headers, read_headers
from topsis_rad.spreadsheets.layout.misaligned_cells import check_shifts
from topsis_rad.spreadsheets.numbers.number_columns import Figures
from topsis_rad.spreadsheets.numbers.values import Run, ValueReader, cure_for_words
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.rows.aggregation import one_per_key
from topsis_rad.spreadsheets.rows.filters import select_rows
from topsis_rad.spreadsheets.rows.non_supplier_rows import check_edges
from topsis_rad.spreadsheets.rows.row_kinds import Layout, sort_rows
from topsis_rad.spreadsheets.rows.supplier_rows import gather_records
from topsis_rad.spreadsheets.source import Source, locate_header
from topsis_rad.spreadsheets.table import Column, Records, Table
from topsis_rad.text import quote_all


def read_table(source: Source, destination: Destination | None = None) -> Table:
    """The table, or a refusal that lists all that is wrong with it."""
    table = preview_table(source, destination)
    if table.errors:
        raise source.findings.refusal()
    return table


def preview_table(source: Source, destination: Destination | None = None) -> Table:
    """The table with its errors. Refuses only a bad option, or a file with no table in it."""
    return _Reading(source, destination).table()


class _Reading:
    def __init__(self, source: Source, destination: Destination | None) -> None:
        options, findings = source.options, source.findings
        self.source, self.destination, self.findings = source, destination, findings
        grid = source.grid
        index = locate_header(grid, options, findings)
        self.header_row = grid.rows[index].number
        self.headers = read_headers(grid, index)
        findings.headers = self.headers.texts
        self.choices = read_choices(options, self.headers)
        if destination:
            check_leaves_criteria_alone(options)
        self.stored = destination.keys if destination else frozenset()
        # Each stored key as a cell that holds it reads: without no-break spaces and the like.
        self.tidied = {key: line_of(key) for key in self.stored}
        body, known = grid.rows[index + 1 :], set(self.tidied.values())
        self.identity = find_identity(self.headers, body, options, self._taken(), known, findings)
        self.layout = sort_rows(
            grid, index, self.identity.key, self._labels(), self.stored, options, findings
        )
        if source.delimiter:
            kept = set(options.keep_row)
            check_shifts(grid.rows[index], self.layout.data, source.delimiter, kept, findings)
        self.rows = [row.number for row in self.layout.data]
        self.cells = _by_column(self.layout, self.headers)

    def table(self) -> Table:
        findings, settings = self.findings, self.layout.settings
        finder = RoleFinder(
            self.headers, self.identity, self.choices, settings, self.destination, findings
        )
        columns = finder.assign(self.cells)
        criteria = [column for column in columns if column.role == "criterion"]
        self._check_not_empty(criteria)
        wanted = select_rows(self.cells, self.choices.filters, findings)
        values, decimal = self._values(criteria, finder.figures, wanted)
        lines = gather_records(
            columns, self.cells, self.rows, values, wanted, self.tidied, findings
        )
        check_edges(lines, set(self.source.options.keep_row), self.stored, findings)
        key = next(column for column in columns if column.role == "key")
        records = one_per_key(lines, key, criteria, findings)
        setting_rows = {kind: row.number for kind, row in settings.items()}
        self._caution(columns, criteria, lines, records, setting_rows)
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
            left_out=self.layout.left_out,
            rows_read=len(lines.rows),
            records=records,
            warnings=findings.warnings,
            errors=findings.errors,
        )

    def _taken(self) -> set[int]:
        """The columns that cannot be the key or the name, unless an option says so."""
        stored = self.destination.criteria if self.destination else ()
        names = {words.squeeze(name) for each in stored for name in (each.key, each.name) if name}
        matched = {at for at, text in enumerate(self.headers.texts) if words.squeeze(text) in names}
        return matched.union(self.choices.scored, self.choices.ignored, self.choices.attributes)

    def _labels(self) -> set[str]:
        stored = self.destination.criteria if self.destination else ()
        grades = [self.choices.grades, *(each.grades for each in stored)]
        return {words.fold(label) for each in grades for label in each}

    def _check_not_empty(self, criteria: Sequence[Column]) -> None:
        if not self.rows:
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

    def _values(
        self, criteria: Sequence[Column], figures: Mapping[int, Figures], wanted: Flags
    ) -> tuple[Floats, str | None]:
        runs = [self._run(column, figures[column.index], wanted) for column in criteria]
        settings = setting_runs(criteria, self.layout.settings, self.choices)
        reader = ValueReader(
            [*runs, *settings.values()],
            self.choices.decimal,
            self.source.delimiter == ",",
            self.findings,
        )
        values = np.empty((len(self.rows), len(criteria)))
        for at, (column, run) in enumerate(zip(criteria, runs, strict=True)):
            read = reader.read(run)
            values[:, at], column.decimal, column.unit = read.values, read.decimal, read.unit
            _describe(column, read.values[wanted], self.choices)
        if self.destination is None:
            rows = self.layout.settings
            apply_settings(criteria, rows, settings, self.choices, reader, self.findings)
        return values, reader.decimal

    def _run(self, column: Column, figures: Figures, wanted: Flags) -> Run:
        cure = cure_for_words(column.reference, column.grades, self.destination is not None)
        places = [column.index] * len(self.rows)
        return Run(self.cells[column.index], figures, self.rows, places, wanted, cure)

    def _caution(
        self,
        columns: Sequence[Column],
        criteria: Sequence[Column],
        lines: Records,
        records: Records,
        setting_rows: dict[str, int],
    ) -> None:
        findings = self.findings
        table_warnings.warn_of_columns(columns, self.destination is None, findings)
        table_warnings.warn_of_hidden(self.source.grid, columns, lines.rows, findings)
        table_warnings.warn_of_twins(records, self.tidied, findings)
        table_warnings.warn_of_currencies(lines, findings)
        table_warnings.warn_of_fractions(lines, criteria, findings)
        if not findings.errors:
            table_warnings.warn_of_gaps(records, criteria, findings)
        if self.destination:
            table_warnings.check_against_stored(criteria, setting_rows, self.destination, findings)
        else:
            table_warnings.warn_of_directions(criteria, findings)


def _by_column(layout: Layout, headers: Headers) -> list[Sequence[Cell]]:
    columns: list[Sequence[Cell]] = list(
        zip_longest(*(row.cells for row in layout.data), fillvalue="")
    )
    return columns + [("",) * len(layout.data)] * (len(headers.texts) - len(columns))


def _describe(column: Column, values: Floats, choices: Choices) -> None:
    known = values[~np.isnan(values)]
    column.missing = len(values) - len(known)
    if len(known):
        column.minimum, column.maximum = float(known.min()), float(known.max())
    column.aggregate = choices.aggregates.get(column.index, choices.default_aggregate)

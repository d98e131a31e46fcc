"""Reads order lines from an opened file, by calling each step in order."""

import datetime
from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from topsis_rad.arrays import Flags, Indices
from topsis_rad.spreadsheets import table_warnings
from topsis_rad.spreadsheets.coded.cells import CodedRows
from topsis_rad.spreadsheets.columns.valid_ranges import check_values
from topsis_rad.spreadsheets.criteria_reader import CriteriaReader, grade_labels
from topsis_rad.spreadsheets.findings import Finding, FindingCollector
from topsis_rad.spreadsheets.layout.header_row import SEARCHED_ROWS
from topsis_rad.spreadsheets.lines import line_aggregates, line_warnings
from topsis_rad.spreadsheets.lines.line_alignment import check_line_alignment
from topsis_rad.spreadsheets.lines.line_dates import DayReader, ParsedDates
from topsis_rad.spreadsheets.lines.line_outline import find_line_outline
from topsis_rad.spreadsheets.lines.line_references import ReferenceReader, without_repeats
from topsis_rad.spreadsheets.lines.line_roles import LineRoleAssigner
from topsis_rad.spreadsheets.lines.line_rows import LineSorter
from topsis_rad.spreadsheets.lines.line_source import check_line_count
from topsis_rad.spreadsheets.lines.line_table import Lines, LineTable
from topsis_rad.spreadsheets.lines.line_texts import LineTexts
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.values import CellSeries
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.outline import refuse_no_table
from topsis_rad.spreadsheets.rows.filters import DateStyle, select_rows
from topsis_rad.spreadsheets.source import Source
from topsis_rad.spreadsheets.table import Column, SupplierRows


def read_lines(source: Source, destination: Destination | None = None) -> LineTable:
    """Return the file's lines, or raise an error that lists all that is wrong with them.

    `source` is from `open_lines`. `destination` is the existing problem that they go into, or None.
    """
    table = preview_lines(source, destination)
    if table.errors:
        raise FindingCollector(errors=table.errors).as_error()
    return table


def preview_lines(source: Source, destination: Destination | None = None) -> LineTable:
    """Return the file's lines with their errors listed.

    Raises only for a bad option, for too many lines, or for a file with no table in it.
    """
    return _LineReader(source, destination).table()


class _LineReader:
    """One reading of a file. Creating it finds the header and the lines; `table` does the rest."""

    def __init__(self, source: Source, destination: Destination | None) -> None:
        options, findings, grid = source.options, source.findings, source.grid
        self.source, self.destination, self.findings = source, destination, findings
        if (header_index := source.header_index) is None:
            refuse_no_table(grid, options, findings)
        rows = cast(CodedRows, grid.rows)
        body, self.header = rows.take(slice(header_index + 1, None)), rows[header_index]
        # The grid keeps only what shows the headers: the first rows, and the widest.
        grid.rows = rows[: header_index + 1 + SEARCHED_ROWS]
        top = replace(grid, rows=[*grid.rows, body[int(body.widths.argmax())]]) if body else grid
        self.outline = find_line_outline(top, header_index, body, options, destination, findings)
        self.choices, date = self.outline.choices, self.outline.date
        if date is None:
            dates = ParsedDates([None], np.zeros(len(body), np.uint32))
        else:
            dates = ParsedDates.of(body.columns[date], grid.epoch)
        is_line, self.classified = LineSorter(
            grid,
            header_index,
            body,
            dates.flags(bool),
            self.outline.key_columns.key,
            date,
            set(self.outline.tidied_keys.values()),
            options,
            findings,
        ).sort(grade_labels(self.choices, destination))
        self.body, self.dates = body if is_line.all() else body.take(is_line), dates.take(is_line)
        check_line_count(source.limits, len(self.body))
        self.row_numbers = array("I", self.body.numbers.tobytes())
        if source.delimiter:
            kept = set(options.keep_row)
            check_line_alignment(self.header, self.body, source.delimiter, kept, findings)

    def table(self) -> LineTable:
        source, outline, findings = self.source, self.outline, self.findings
        cells, choices = self.body.columns, self.choices
        roles = LineRoleAssigner(
            outline.headers,
            outline.key_columns,
            choices,
            self.classified.settings,
            self.destination,
            findings,
            outline=outline,
            is_quantity_named=source.options.quantity_column is not None,
        )
        columns = roles.assign(cells, lambda _criteria: None)
        criteria = [column for column in columns if column.role == "criterion"]
        by_index = {column.index: column for column in columns}
        quantities = [by_index[index] for index in roles.quantities if index in by_index]
        quantity = next((each for each in quantities if each.index == roles.quantity), None)
        reader = CriteriaReader(
            source,
            self.destination,
            choices,
            self.classified,
            self.header.number,
            self.row_numbers,
            cells,
        )
        reader.check_not_empty(columns)
        style = DateStyle(
            choices.date_order,
            source.grid.epoch,
            outline.headers.texts,
            outline.date,
            reads_lines=True,
        )
        selected = select_rows(cells, choices.filters, style, findings)
        body = self.body if selected.all() else self.body.take(selected)
        rows = array("I", body.numbers.tobytes())
        days, date_order = self._read_days(selected)
        series = self._quantity_series(quantity, selected) if quantity else None
        read = reader.read(columns, roles.parsed_columns, selected, series)
        del series
        roles.parsed_columns.clear()  # the texts need the memory
        texts = LineTexts(columns, body.columns, rows, findings)
        suppliers, owners = texts.suppliers(outline.tidied_keys)
        lines = Lines(
            rows=rows,
            owners=owners,
            days=days,
            values=read.values if selected.all() else read.values[selected],
            references=ReferenceReader(body.columns, rows, findings).read(outline.references),
            quantities=None if read.quantities is None else read.quantities[selected],
        )
        lines = self._without_repeats(lines, columns, body)
        line_aggregates.set_aggregates(criteria, choices, self.destination, quantities, findings)
        # A line with a reference may have got its quantity from another file.
        if quantities or not (self.destination and lines.references):
            line_aggregates.check_quantities(criteria, lines, quantities, findings)
        line_aggregates.warn_of_quantities(
            quantity,
            [column for column in columns if column.reason == "other_quantity"],
            is_named=roles.is_quantity_named,
            findings=findings,
        )
        self._check_and_warn(columns, criteria, suppliers, lines)
        return LineTable(
            format=source.format,
            encoding=source.encoding,
            delimiter=source.delimiter,
            decimal=read.decimal,
            sheet=source.grid.sheet,
            sheets=source.sheets,
            header_row=self.header.number,
            columns=columns,
            groups=read.groups,
            tie_breakers=read.tie_breakers,
            setting_rows=self.classified.setting_rows,
            left_out=self.classified.left_out,
            rows_read=len(lines.rows),
            suppliers=suppliers,
            warnings=findings.warnings,
            errors=list(map(_with_option, findings.errors)),
            lines=lines,
            date_order=date_order,
        )

    def _read_days(self, selected: Flags) -> tuple[Indices, str | None]:
        """The selected lines' days, and the order in which they were read."""
        if (column := self.outline.date) is None:
            return np.zeros(np.count_nonzero(selected), np.int64), None
        reader = DayReader(
            self.dates,
            self.body.columns[column],
            self.row_numbers,
            selected,
            column,
            self.choices.date_order,
            self.findings,
            is_in_doubt=self.outline.is_date_in_doubt,
        )
        return reader.read(datetime.datetime.now(datetime.UTC).date()), reader.order

    def _without_repeats(self, lines: Lines, columns: Sequence[Column], body: CodedRows) -> Lines:
        if not (parts := self.outline.references):
            return lines
        name = self.outline.headers.reference(parts[0])
        cure = (
            "Add the line's number with another `reference_column=`, or give none."
            if self.source.options.reference_column
            else f"Set `reference_column={name}` and another for the line's number, or "
            f"`ignore={name}`."
        )
        unread = [
            body.columns[column.index]
            for column in columns
            if column.role == "ignored" and column.reason != "option"
        ]
        return without_repeats(lines, unread, parts[0], cure, self.findings)

    def _quantity_series(self, column: Column, selected: Flags) -> CellSeries:
        cells = self.body.columns[column.index]
        advice = (
            "is not a number, but this is the column of quantities. Correct it, or empty the cell "
            "if the quantity is unknown. If the column holds something else, set "
            f"`ignore={column.reference}`."
        )
        columns = array("H", [column.index]) * len(cells)
        return CellSeries(cells, parse_cells(cells), self.row_numbers, columns, selected, advice)

    def _check_and_warn(
        self,
        columns: Sequence[Column],
        criteria: Sequence[Column],
        suppliers: SupplierRows,
        lines: Lines,
    ) -> None:
        findings, destination, settings = self.findings, self.destination, self.classified.settings
        keys = np.array(suppliers.keys, object)[lines.owners].tolist()
        by_line = SupplierRows(lines.rows, keys, None, lines.values, {})
        check_values(criteria, by_line, by_line, settings, self.choices, destination, findings)
        table_warnings.warn_of_columns(columns, destination is None, findings)
        table_warnings.warn_of_hidden(self.source.grid, columns, lines.rows, findings)
        table_warnings.warn_of_similar_keys(suppliers, self.outline.tidied_keys, findings)
        table_warnings.warn_of_fractions(by_line, criteria, findings)
        line_warnings.warn_of_ids(criteria, lines, findings)
        if self.source.options.key_column is None:
            line_warnings.warn_of_doubtful_key(columns, suppliers, findings)
        if not findings.errors:
            line_warnings.warn_of_blanks(criteria, len(keys), findings)
            line_warnings.warn_of_credits(lines, findings)
        if destination:
            line_warnings.warn_of_new_suppliers(suppliers, destination.keys, findings)
            table_warnings.warn_of_stored_mismatches(
                criteria, self.classified.setting_rows, destination, findings
            )
        else:
            table_warnings.warn_of_directions(criteria, findings)


def _with_option(error: Finding) -> Finding:
    """Give an error that only a change to the file would mend the option that gets round it."""
    if error.option:
        return error
    if error.code in ("no_rows", "no_criteria"):
        return replace(error, option="header_row")
    return replace(error, option="skip_row" if error.row else "ignore")

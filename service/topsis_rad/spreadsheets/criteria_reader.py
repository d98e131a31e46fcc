"""Reads the criteria's values, settings and groups, once each column has its role.

These steps are the same for a table of suppliers and for order lines.
"""

from array import array
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import BOUNDS, ColumnChoices
from topsis_rad.spreadsheets.columns.criterion_rules import apply_optional, find_tie_breakers
from topsis_rad.spreadsheets.columns.criterion_settings import (
    apply_settings,
    read_setting,
    setting_series,
)
from topsis_rad.spreadsheets.columns.valid_ranges import check_ranges
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.groups.bands import find_tiers
from topsis_rad.spreadsheets.groups.grouping import Grouping
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader, advice_for_non_numbers
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.rows.row_kinds import ClassifiedRows
from topsis_rad.spreadsheets.source import Source
from topsis_rad.spreadsheets.table import Column, ColumnGroup
from topsis_rad.spreadsheets.table_warnings import OTHER_SOURCE_CURES
from topsis_rad.text import quote_all


def grade_labels(choices: ColumnChoices, destination: Destination | None) -> set[str]:
    """The folded words that stand for numbers, from the options and the stored criteria."""
    stored = destination.criteria if destination else ()
    grades = [choices.grades, *(each.grades for each in stored)]
    return {words.fold(label) for each in grades for label in each}


@dataclass(frozen=True)
class CriteriaRead:
    """The values, with a column for each criterion, and what else the criteria's cells settle."""

    values: Floats
    quantities: Floats | None
    decimal: str | None
    groups: list[ColumnGroup]
    tie_breakers: list[str]


@dataclass(frozen=True)
class CriteriaReader:
    """Reads the criteria of one table. `cells` are by column, for the rows in `row_numbers`."""

    source: Source
    destination: Destination | None
    choices: ColumnChoices
    classified: ClassifiedRows
    header_row: int
    row_numbers: Sequence[int]
    cells: Sequence[Sequence[Cell]]

    @property
    def findings(self) -> FindingCollector:
        return self.source.findings

    def read(
        self,
        columns: Sequence[Column],
        parsed_columns: Mapping[int, ParsedCells],
        selected: Flags,
        quantities: CellSeries | None = None,
    ) -> CriteriaRead:
        """Read the values, and fill in each criterion's column. `quantities` share their marks."""
        criteria = [column for column in columns if column.role == "criterion"]
        grouping = self._find_groups(columns)
        others = [quantities] if quantities else []
        values, reader = self._read_values(criteria, parsed_columns, selected, grouping, others)
        amounts = reader.read(quantities).values if quantities else None
        groups, tie_breakers = self._read_rules(criteria, grouping, reader)
        return CriteriaRead(values, amounts, reader.decimal, groups, tie_breakers)

    def check_not_empty(self, columns: Sequence[Column]) -> None:
        """Report a table with no rows or no criteria."""
        criteria = [column for column in columns if column.role == "criterion"]
        misdirected = [column for column in columns if column.reason in OTHER_SOURCE_CURES]
        if not self.row_numbers:
            detail = "There is no supplier under the header. Add a row for each."
            self.findings.error("no_rows", detail, row=self.header_row)
        elif not criteria and misdirected:
            detail = (
                f"No column can be imported here, since {OTHER_SOURCE_CURES[misdirected[0].reason]}"
            )
            self.findings.error("no_criteria", detail, column=misdirected[0].index, option="column")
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
        others: Sequence[CellSeries],
    ) -> tuple[Floats, ValueReader]:
        """Return the values, a column for each criterion, and the reader that settled their marks.

        Also fills in each criterion's unit and range and, for a new problem, its settings.
        """
        criterion_series = [
            self.series_of(column, parsed_columns[column.index], selected) for column in criteria
        ]
        settings = setting_series(criteria, self.classified.settings, self.choices)
        reader = ValueReader(
            [*criterion_series, *settings.values(), *others],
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

    def series_of(self, column: Column, parsed: ParsedCells, selected: Flags) -> CellSeries:
        advice = advice_for_non_numbers(
            column.reference, column.grades, self.destination is not None
        )
        columns = array("H", [column.index]) * len(self.row_numbers)
        return CellSeries(
            self.cells[column.index], parsed, self.row_numbers, columns, selected, advice
        )


def _set_range_and_aggregate(column: Column, values: Floats, choices: ColumnChoices) -> None:
    known = values[~np.isnan(values)]
    column.missing = len(values) - len(known)
    if len(known):
        column.minimum, column.maximum = float(known.min()), float(known.max())
    column.aggregate = choices.aggregates.get(column.index, choices.default_aggregate)

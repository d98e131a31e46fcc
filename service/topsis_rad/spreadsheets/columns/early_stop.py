"""Stops the reading of a large table once its criteria so far make a refusal certain."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from topsis_rad.arrays import Flags
from topsis_rad.lazy import cached_property
from topsis_rad.spreadsheets.findings import Finding, FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader
from topsis_rad.spreadsheets.options import Destination, FileLimits
from topsis_rad.spreadsheets.rows.supplier_count import limit_passed
from topsis_rad.spreadsheets.table import Column

_MANY_BAD_CELLS = 10_000


class RefusedEarlyError(Exception):
    """Carries the errors that stopped the reading."""

    def __init__(self, errors: list[Finding]) -> None:
        self.errors = errors


@dataclass
class EarlyStop:
    """Watches the criteria as they are found. `keys` has a cell for each row."""

    keys: Sequence[Cell]
    # The rows that pass the filters.
    select_rows: Callable[[], Flags]
    parsed_columns: Mapping[int, ParsedCells]
    series_of: Callable[[Column, ParsedCells, Flags], CellSeries]
    limits: FileLimits
    destination: Destination | None
    findings: FindingCollector
    _bad_cells: int = 0

    def check(self, criteria: Sequence[Column]) -> None:
        """Stop if the criteria so far are too many, or have many more faults than can be listed."""
        findings = self.findings
        if bad_places := self.parsed_columns[criteria[-1].index].non_number_places:
            self._bad_cells += int(self._selected[np.asarray(bad_places)].sum())
        if self._bad_cells > _MANY_BAD_CELLS:
            reader = ValueReader([], None, False, findings)
            for column in criteria:
                parsed = self.parsed_columns[column.index]
                reader.check_non_numbers(self.series_of(column, parsed, self._selected))
            raise RefusedEarlyError(findings.errors)
        count = len(self.destination.criteria if self.destination else criteria)
        if passed := self._limit_passed(count):
            raise RefusedEarlyError([*findings.errors, passed])

    def _limit_passed(self, criteria: int) -> Finding | None:
        if criteria > self.limits.max_criteria:
            return limit_passed(criteria, self.limits.max_criteria, "criteria")
        most = self.limits.max_problem_cells
        if criteria * len(self.keys) > most and criteria * self._suppliers > most:
            cells = criteria * self._suppliers
            return limit_passed(cells, most, "cells (alternatives times criteria)")
        return None

    @cached_property
    def _suppliers(self) -> int:
        return len(set(map(single_line_of, compress(self.keys, self._selected.tolist()))))

    @cached_property
    def _selected(self) -> Flags:
        return self.select_rows()

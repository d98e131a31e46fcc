"""Gives the columns of order lines their roles."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

import numpy as np

from topsis_rad.lazy import cached_property
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.coded.cells import CodedCells
from topsis_rad.spreadsheets.columns.roles import RoleAssigner
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.lines.line_outline import LineOutline, identifies_lines
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.table import Column

_SAMPLE_CELLS = 2_000


@dataclass(kw_only=True)
class LineRoleAssigner(RoleAssigner):
    """Adds the roles date, reference and quantity, and keeps ids from being scored."""

    reads_lines: ClassVar[bool] = True

    outline: LineOutline
    # Whether an option names the quantity.
    is_quantity_named: bool

    @cached_property
    def quantities(self) -> list[int]:
        """The columns that may be the quantity. A weight or a level makes one a criterion."""
        found = self.outline.quantities
        return [each for each in found if self.is_quantity_named or not self._is_scored(each)]

    @cached_property
    def quantity(self) -> int | None:
        """The column of quantities: the only one, or the only one with a plain header."""
        plain = [
            column
            for column in self.quantities
            if words.label_of(self.headers.texts[column]) in words.QUANTITY_WORDS
        ]
        found = plain or self.quantities
        return found[0] if len(found) == 1 else None

    def _fixed_role(self, index: int) -> tuple[str, str] | None:
        fixed = super()._fixed_role(index)
        if fixed and fixed[1] != "row_numbers":
            return fixed
        if index == self.outline.date:
            return "date", "dates"
        if index in self.outline.references:
            return "reference", "identifies_lines"
        return fixed

    def _role_by_content(self, column: Column, cells: Sequence[Cell]) -> tuple[str, str]:
        index, stored = column.index, self._stored_criterion(column, reports=False)
        if (stored and (stored.is_observed or index != self.quantity)) or self._is_scored(index):
            return super()._role_by_content(column, cells)
        if index == self.quantity:
            return "quantity", "quantities"
        if index in self.quantities:
            return "ignored", "other_quantity"
        if index in self.outline.other_dates or _identifies_lines(column.header):
            return "ignored", "filter" if index in self.choices.filters else "line_identifier"
        # Words are slow to parse, and a column with no number in so many cells is no criterion.
        coded = cast(CodedCells, cells)
        if (step := len(filled := np.flatnonzero(coded.is_filled)) // _SAMPLE_CELLS) > 1:
            role, reason = super()._role_by_content(column, coded[filled[::step]])
            if reason == "text":
                return role, reason
            self.parsed_columns.pop(index, None)
            column.criterion = column.grades = None
        return super()._role_by_content(column, cells)

    def _unmatched_role(
        self, column: Column, parsed: ParsedCells, cells: Sequence[Cell]
    ) -> tuple[str, str]:
        role, reason = super()._unmatched_role(column, parsed, cells)
        is_code = words.label_of(column.header) in words.MAYBE_IDENTIFIER_HEADERS
        if reason == "identifier" or (
            reason == "numbers" and is_code and all(map(str.isdecimal, column.samples))
        ):
            return "ignored", "line_identifier"
        return role, reason

    def _is_scored(self, index: int) -> bool:
        """Whether an option or a setting row makes the column a new problem's criterion."""
        return not self.destination and (index in self.choices.scored or self.has_settings(index))


def _identifies_lines(header: str) -> bool:
    """A supplier's country or tax number is an attribute, as in any other table."""
    parts = words.words_of(header)
    is_of_supplier = not words.SUPPLIER_WORDS.isdisjoint(parts) or " ".join(
        parts
    ) in words.CURRENCY_HEADERS | {"country", "land"}
    return identifies_lines(header) and not is_of_supplier

"""Gives the columns of order lines their roles."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, cast

import numpy as np

from topsis_rad.lazy import cached_property
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.coded.cells import CodedCells
from topsis_rad.spreadsheets.columns.roles import RoleAssigner
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.lines import line_headers
from topsis_rad.spreadsheets.lines.line_outline import LineOutline
from topsis_rad.spreadsheets.numbers.answers import distinct_words, with_plain_answers
from topsis_rad.spreadsheets.numbers.number_columns import ParsedCells
from topsis_rad.spreadsheets.table import Column

_SAMPLE_CELLS = 2_000
# Padded with zeros, or a date such as 20260331.
_LONG_CODE = re.compile(r"0\d+|\d{8}")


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
            if line_headers.is_plain_quantity(self.headers.texts[column])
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
        coded = cast(CodedCells, cells)
        graded = {
            *map(words.fold, stored.grades if stored and stored.grades else self.choices.grades)
        }
        if (stored and (stored.is_observed or index != self.quantity)) or self._is_scored(index):
            return super()._role_by_content(
                column, with_plain_answers(coded, graded, is_scored=True)
            )
        if index == self.quantity:
            return "quantity", "quantities"
        if index in self.quantities:
            return "ignored", "other_quantity"
        coded = with_plain_answers(coded, graded, is_scored=False)
        if index in self.outline.other_dates or _identifies_lines(column.header, coded):
            return "ignored", "filter" if index in self.choices.filters else "line_identifier"
        # Words are slow to parse, and a column with no number in so many cells is no criterion.
        if (step := len(filled := np.flatnonzero(coded.is_filled)) // _SAMPLE_CELLS) > 1:
            role, reason = super()._role_by_content(column, coded[filled[::step]])
            if reason == "text":
                return role, reason
            self.parsed_columns.pop(index, None)
            column.criterion = column.grades = None
        return super()._role_by_content(column, coded)

    def _unmatched_role(
        self, column: Column, parsed: ParsedCells, cells: Sequence[Cell]
    ) -> tuple[str, str]:
        role, reason = super()._unmatched_role(column, parsed, cells)
        if not isinstance(cells, CodedCells):  # only a sample
            return role, reason
        if reason == "identifier" and _is_measure(column.header, cells):
            return (
                ("ignored", "no_such_criterion") if self.destination else ("criterion", "numbers")
            )
        if reason == "identifier" or (reason == "numbers" and _holds_codes(column.header, cells)):
            return "ignored", "line_identifier"
        return role, reason

    def _is_scored(self, index: int) -> bool:
        """Whether an option or a setting row makes the column a new problem's criterion."""
        return not self.destination and (index in self.choices.scored or self.has_settings(index))


def _is_measure(header: str, cells: CodedCells) -> bool:
    """Whether a column measures something, though its header may end like an id's or a date's."""
    found = distinct_words(cells)
    is_yes_or_no = bool(found) and found <= words.YES_NO.keys()
    return is_yes_or_no or (
        line_headers.measures(header) and not any(map(_LONG_CODE.fullmatch, found))
    )


def _identifies_lines(header: str, cells: CodedCells) -> bool:
    """A supplier's country or tax number is an attribute, as in any other table."""
    return line_headers.identifies_lines(header) and not (
        line_headers.describes_supplier(header) or _is_measure(header, cells)
    )


def _holds_codes(header: str, cells: CodedCells) -> bool:
    """Whether a column has whole numbers under a header like Warehouse. 1 and 0 are answers."""
    if not line_headers.heads_codes(header):
        return False
    found = distinct_words(cells)
    return all(map(str.isdecimal, found)) and not ("0" in found and found <= {"0", "1"})

"""Decides what each column is: key, name, criterion, attribute or ignored."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import ClassVar

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import UPPER_LEVELS, ColumnChoices
from topsis_rad.spreadsheets.columns.key_columns import KeyColumns, is_id_header
from topsis_rad.spreadsheets.findings import FindingCollector, bad_option
from topsis_rad.spreadsheets.formats.grid import (
    UNCALCULATED,
    Cell,
    GridRow,
    column_letter,
    single_line_of,
)
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.numbers.grading import parse_with_grades
from topsis_rad.spreadsheets.numbers.number_columns import (
    ParsedCells,
    parse_cells,
    with_few_repeats,
)
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.options import Destination, StoredCriterion
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import MAX_KEY_LENGTH, quote, quote_all

_MAX_SAMPLES = 5
_MAX_LABELS = 20
# The settings that only a criterion has. A year or an order number may have a unit or a range.
_SCORED_BY = ("weight", "direction", "veto", "desired", *UPPER_LEVELS)
_ZERO_PADDED = re.compile(r"0\d\d+")
_PACKED_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
# Such as 14l0.25, 1.2k, <5 and 10-12. A date has more parts.
_NEARLY_A_NUMBER = re.compile(
    r"(?!\d\d?\.\d\d?\.\d{4}$)[<>~≈≤≥=$€£ ]*\d[\d.,]*( ?[a-zA-Z+\-] ?[\d.,]*)?[ %€]*"
)
# A column of these is meant to be scored, even if none of them can be read.
_A_MEASURE = re.compile(
    r"[<>~≈≤≥]=? ?\d.{0,20}|[$€£] ?\d.{0,20}|\d[\d.,]{0,15} ?([%$€£].{0,15}|[kK]|/ ?(5|10|100))"
    r"|[1-9]\d? ?[-\u2013] ?[1-9]\d?( \w+)?"
)


@dataclass
class RoleAssigner:
    """Gives each column its role and the reason for it, from options, headers and cells."""

    reads_lines: ClassVar[bool] = False

    headers: Headers
    key_columns: KeyColumns
    choices: ColumnChoices
    settings: Mapping[str, GridRow]
    destination: Destination | None
    findings: FindingCollector
    # Each criterion's parsed cells by column index, kept so that they are parsed only once.
    parsed_columns: dict[int, ParsedCells] = field(default_factory=dict)

    def assign(
        self, cells: Sequence[Sequence[Cell]], check: Callable[[list[Column]], None]
    ) -> list[Column]:
        """Describe each column that is not blank. `cells` are the suppliers', by column.

        `check` is given the criteria so far after each new one, and may raise to stop the work.
        """
        self._check_key_columns()
        columns: list[Column] = []
        for index, header in enumerate(self.headers.texts):
            if header or index == self.key_columns.key or any(cell != "" for cell in cells[index]):
                columns.append(self._column(index, cells[index]))
                if columns[-1].role == "criterion":
                    check([column for column in columns if column.role == "criterion"])
        _check_criterion_keys(columns, self.findings)
        return columns

    def _check_key_columns(self) -> None:
        taken = self.choices.scored | self.choices.ignored
        for option, index in (
            ("key_column", self.key_columns.key),
            ("name_column", self.key_columns.name),
        ):
            if index is not None and index in taken:
                raise bad_option(
                    option,
                    f"The column {quote(self.headers.reference(index))} names the suppliers, so "
                    f"it cannot also be a criterion or ignored. Choose another with `{option}=`.",
                )

    def _column(self, index: int, cells: Sequence[Cell]) -> Column:
        filled = (single_line_of(cell)[:MAX_KEY_LENGTH] for cell in cells if cell != "")
        column = Column(
            index=index,
            letter=column_letter(index),
            header=self.headers.texts[index],
            reference=self.headers.reference(index),
            role="",
            reason="",
            samples=list(dict.fromkeys(islice(filled, 200)))[:_MAX_SAMPLES],
        )
        column.role, column.reason = self._fixed_role(index) or self._role_by_content(column, cells)
        return column

    def _fixed_role(self, index: int) -> tuple[str, str] | None:
        if index == self.key_columns.key:
            return "key", "names_suppliers"
        if index == self.key_columns.name:
            return "name", "names_suppliers"
        if index in self.choices.ignored:
            return "ignored", "option"
        if index in self.choices.attributes:
            return "attribute", "option"
        if index in self.key_columns.row_number_columns:
            return "ignored", "row_numbers"
        return None

    def _role_by_content(self, column: Column, cells: Sequence[Cell]) -> tuple[str, str]:
        index = column.index
        stored = self._stored_criterion(column)
        if stored and stored.is_rated:
            return "ignored", "rated"
        if stored and stored.is_observed != self.reads_lines:
            return "ignored", "observed" if stored.is_observed else "not_observed"
        parsed, grades = parse_with_grades(
            cells, stored.grades if stored else {}, self.choices.grades
        )
        labels = _first_distinct(parsed.non_numbers, _MAX_LABELS)
        column.labels = [single_line_of(label)[:MAX_KEY_LENGTH] for label in labels]
        if stored:
            role, reason = "criterion", "matches_criterion"
        else:
            role, reason = self._unmatched_role(column, parsed, cells)
        if role == "criterion":
            self.parsed_columns[index] = parsed
            column.grades = grades
            column.criterion = (
                stored.key if stored else self.choices.criteria.get(index, column.header)
            )
        return role, reason

    def _unmatched_role(
        self, column: Column, parsed: ParsedCells, cells: Sequence[Cell]
    ) -> tuple[str, str]:
        """The role and the reason of a column that matches no stored criterion."""
        index, is_new_problem = column.index, self.destination is None
        if is_new_problem and index in self.choices.scored:
            return "criterion", "option"
        if column.header.endswith(words.GROUP_SCORE_ENDING):
            return "ignored", "group_score"
        if is_new_problem and self._is_weighted_total(column):
            return "ignored", "weighted_total"
        if is_new_problem and self.has_settings(index):
            return "criterion", "has_settings"
        numbers = int(parsed.is_number.sum())
        if not numbers and not parsed.non_numbers:
            return "ignored", "empty"
        is_numeric = _is_numeric(numbers, parsed)
        if not column.header:
            is_full = is_numeric and numbers > len(cells) / 2
            return (
                ("criterion", "numbers") if is_full and is_new_problem else ("ignored", "no_header")
            )
        if index in self.choices.filters:
            return "attribute", "filter"
        if not is_numeric:
            return "attribute", "some_numbers" if numbers or _count_near_numbers(parsed) else "text"
        if _is_identifier(column.header, cells):
            return "attribute", "identifier"
        return ("criterion", "numbers") if is_new_problem else ("ignored", "no_such_criterion")

    def _is_weighted_total(self, column: Column) -> bool:
        """Whether the column is a scorecard's total, whose weight is the sum of the others.

        Scoring it would count every criterion twice.
        """
        row = self.settings.get("weight")
        if row is None or words.label_of(column.header) not in words.RESULT_HEADERS | {
            "score",
            "sum",
        }:
            return False
        parsed = parse_cells([row.cell(index) for index in range(len(self.headers.texts))])
        weights = parsed.values_with(parsed.decimal_mark)
        own = weights[column.index]
        is_sum = np.isclose(np.nansum(weights), 2 * own, rtol=0.01)
        return bool(own in (1, 100) and is_sum and parsed.is_number.sum() > 2)

    def has_settings(self, index: int) -> bool:
        return any(_is_setting(kind, row.cell(index)) for kind, row in self.settings.items())

    def _stored_criterion(self, column: Column, *, reports: bool = True) -> StoredCriterion | None:
        if self.destination is None:
            return None
        criteria, chosen = self.destination.criteria, self.choices.criteria
        found = matching_criteria(criteria, chosen.get(column.index, column.header))
        if column.index not in chosen:
            found = self._beside_results(column.header, criteria, found)
        if column.index in chosen and len(found) != 1:
            raise bad_option(
                "column",
                f"There is no criterion {quote(chosen[column.index])}. The criteria are "
                f"{quote_all(each.key for each in criteria)}.",
            )
        if len(found) > 1 and reports:
            self.findings.error(
                "ambiguous_header",
                f"The header fits the criteria {quote_all(each.key for each in found)}. Say which, "
                f"as in `column={column.reference}:{found[0].key}`.",
                column=column.index,
                option="column",
            )
        return found[0] if found else None

    def _beside_results(
        self, header: str, criteria: Sequence[StoredCriterion], found: list[StoredCriterion]
    ) -> list[StoredCriterion]:
        """Mend a header's matches: an export has a criterion "score" under "score (value)"."""
        stem = header.removesuffix(words.VALUE_ENDING)
        pair = (stem, stem + words.VALUE_ENDING)
        if any(text not in self.headers.texts for text in pair):
            return found
        exported = [each for each in criteria if each.key == stem]
        if not exported or matching_criteria(criteria, pair[1]):
            return found
        return [] if header == stem else exported


def _first_distinct(texts: Sequence[str], count: int) -> list[str]:
    found: dict[str, None] = {}
    for text in with_few_repeats(texts):
        found[text] = None
        if len(found) == count:
            break
    return list(found)


def _is_setting(kind: str, cell: Cell) -> bool:
    """Whether a cell of a setting row holds a setting, and not a label, dash or remark."""
    word = words.fold(cell)
    if kind not in _SCORED_BY or words.is_missing(word) or words.label_of(cell) in words.SETTINGS:
        return False
    if kind == "direction":
        return word in words.DIRECTIONS or word in words.TARGETS
    return kind != "weight" or is_number(cell)


def matching_criteria(criteria: Sequence[StoredCriterion], text: str) -> list[StoredCriterion]:
    loose = words.squeeze(text)
    return (
        [each for each in criteria if each.key == text]
        or [each for each in criteria if loose and words.squeeze(each.key) == loose]
        or [each for each in criteria if loose and words.squeeze(each.name or "") == loose]
    )


def _count_near_numbers(parsed: ParsedCells) -> int:
    return sum(
        text == UNCALCULATED or (len(text) < 40 and _NEARLY_A_NUMBER.fullmatch(text) is not None)
        for text in parsed.non_numbers
    )


def _is_numeric(numbers: int, parsed: ParsedCells) -> bool:
    """Whether a column is meant to hold numbers.

    A third of its cells is enough, since a column wrongly taken for text drops out of the ranking.
    """
    if not numbers:
        texts = parsed.non_numbers
        measures = sum(_A_MEASURE.fullmatch(text) is not None for text in texts)
        return UNCALCULATED in texts or measures > len(texts) / 2
    return 3 * (numbers + _count_near_numbers(parsed)) >= numbers + len(parsed.non_numbers)


def _is_identifier(header: str, cells: Sequence[Cell]) -> bool:
    """Whether the numbers identify something, as an order number or a postcode does."""
    label = words.label_of(header)
    # Spend to date is no date.
    ending = "" if label.endswith(" to date") else label.rpartition(" ")[2]
    if (
        is_id_header(header)
        or label in words.IDENTIFIER_HEADERS
        or ending in words.IDENTIFIER_ENDINGS
    ):
        return True
    filled = [single_line_of(cell) for cell in cells[:200] if cell != ""]
    if filled and all(map(_PACKED_DATE.fullmatch, filled)):
        return True
    return all(map(str.isdecimal, filled)) and any(map(_ZERO_PADDED.fullmatch, filled))


def _check_criterion_keys(columns: Sequence[Column], findings: FindingCollector) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        if (name := column.criterion) is None:
            continue
        first = seen.setdefault(name, column)
        if not name:
            cause = "It has values but no header."
        elif len(name) > MAX_KEY_LENGTH:
            cause = f"The header is longer than {MAX_KEY_LENGTH} characters."
        elif first is not column:
            cause = f"Column {first.letter} is {quote(name)} too."
        else:
            continue
        findings.error(
            "unusable_header",
            f"{cause} Give it a header of its own, name it with `column=@{column.letter}:criterion`"
            f", or leave it out with `ignore=@{column.letter}`.",
            column=column.index,
            option="column",
        )

"""Reads cells as marks: numbers, grades and abstentions."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.choices import ColumnChoices
from topsis_rad.spreadsheets.findings import FindingCollector, counted
from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.numbers.grading import parse_with_grades
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader
from topsis_rad.spreadsheets.options import StoredCriterion
from topsis_rad.text import quote, quote_all

ABSTENTIONS = (
    *("abstain", "abstained", "abstains", "abstention", "recused", "recuse"),
    *("conflict of interest", "enthaltung", "abstención", "abstenção", "astenuto", "onthouding"),
)
_MINUS_SIGNS = "-\u2212\u2013"


class MarkCell(NamedTuple):
    cell: Cell
    row: int
    column: int


def is_abstention(cell: Cell) -> bool:
    return isinstance(cell, str) and words.fold(cell).strip("().") in ABSTENTIONS


def abstention_word(criterion: StoredCriterion) -> str:
    """The word that abstains on a criterion: the first that is none of its grades."""
    grades = _grade_words(criterion)
    return next((word for word in ABSTENTIONS if word not in grades), ABSTENTIONS[0])


def read_marks(
    cells: Mapping[str, Sequence[MarkCell]],
    criteria: Mapping[str, StoredCriterion],
    choices: ColumnChoices,
    is_comma_separated: bool,
    findings: FindingCollector,
) -> dict[tuple[int, int], float | None]:
    """Read each criterion's cells. Returns the marks by row and column, where None abstains."""
    marks: dict[tuple[int, int], float | None] = {}
    all_series = []
    for key, own in cells.items():
        grades = _grade_words(criteria[key])
        abstaining = {
            cell
            for cell in {each.cell for each in own}
            if is_abstention(cell) and words.fold(cell) not in grades
        }
        marks |= {(row, column): None for cell, row, column in own if cell in abstaining}
        given = [each for each in own if each.cell not in abstaining]
        all_series.append(_series(given, criteria[key], choices.grades))
    reader = ValueReader(all_series, choices.decimal, is_comma_separated, findings)
    for series in all_series:
        values = reader.read(series).values
        for index in np.flatnonzero(~np.isnan(values)).tolist():
            marks[series.rows[index], series.columns[index]] = float(values[index])
        for index in np.flatnonzero(values < 0).tolist():
            if (text := single_line_of(series.cells[index]))[0] not in _MINUS_SIGNS:
                findings.error(
                    "ambiguous_mark",
                    f"{quote(text)} may be a weak mark or a negative one. Write a plain number.",
                    row=series.rows[index],
                    column=series.columns[index],
                )
    if signs := [sign for series in all_series for sign in _signs_of_no_mark(series)]:
        cell, row, column = signs[0]
        others = f", and so do {counted(len(signs) - 1, 'more cell')}" if signs[1:] else ""
        findings.warn(
            "not_a_mark",
            f"{quote(single_line_of(cell))} counts as a blank{others}. To abstain, write "
            f'"{ABSTENTIONS[0]}".',
            row=row,
            column=column,
        )
    return marks


def _grade_words(criterion: StoredCriterion) -> set[str]:
    return set(map(words.fold, criterion.grades))


def _series(
    given: Sequence[MarkCell], criterion: StoredCriterion, option_grades: Mapping[str, float]
) -> CellSeries:
    cells = [each.cell for each in given]
    parsed, grades = parse_with_grades(cells, criterion.grades, option_grades)
    if grades and not criterion.grades and not option_grades:
        # Yes would be 1, on a scale that may run to 5.
        parsed = parsed if criterion.max == 1 else parse_cells(cells)
    kinds = f"one of the grades {quote_all(criterion.grades)}" if criterion.grades else "a number"
    advice = (
        f"is not {kinds}. Correct it, write {quote(abstention_word(criterion))} to abstain, or "
        "empty the cell to mark it later."
    )
    rows, columns = [each.row for each in given], [each.column for each in given]
    return CellSeries(cells, parsed, rows, columns, np.ones(len(cells), np.bool_), advice)


def _signs_of_no_mark(series: CellSeries) -> Iterator[MarkCell]:
    """The cells such as n/a or a dash, whose writer may have meant to abstain."""
    faulty = set(series.parsed.non_number_places)
    for index in np.flatnonzero(~series.parsed.is_number).tolist():
        if index not in faulty:
            yield MarkCell(series.cells[index], series.rows[index], series.columns[index])

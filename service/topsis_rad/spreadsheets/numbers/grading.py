"""Turns words such as Yes and Good into numbers."""

from collections import Counter
from collections.abc import Mapping, Sequence

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.coded.cells import CodedCells
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.numbers.number_columns import (
    ParsedCells,
    parse_cells,
    with_few_repeats,
)

YES_NO_GRADES = {"Yes": 1.0, "No": 0.0}


def parse_with_grades(
    cells: Sequence[Cell], stored: Mapping[str, float], given: Mapping[str, float]
) -> tuple[ParsedCells, dict[str, float] | None]:
    """Parse a column with its words replaced by numbers, and return the grades that were used.

    `stored` are the criterion's own grades. `given` are the option's, for any column that has none.
    """
    if stored:
        return parse_cells(_apply_grades(cells, stored)), dict(stored)
    parsed = parse_cells(cells)
    labels = {_word(label) for label in given}
    found = (labels | words.YES_NO.keys()).intersection(
        map(_word, with_few_repeats(parsed.non_numbers))
    )
    grades = dict(given) if labels & found else {}
    # Yes and No are grades only among numbers from 0 to 1. Among prices, No would be the lowest.
    numbers = parsed.with_point[parsed.is_number]
    if words.YES_NO.keys() & found and ((numbers >= 0) & (numbers <= 1)).all():
        taken = {words.YES_NO.get(label) for label in labels if grades}
        grades |= {label: value for label, value in YES_NO_GRADES.items() if value not in taken}
    if not grades:
        return parsed, None
    return parse_cells(_apply_grades(cells, grades)), grades


def _word(cell: Cell) -> str:
    return words.fold(cell).removesuffix(".")


def _apply_grades(cells: Sequence[Cell], grades: Mapping[str, float]) -> Sequence[Cell]:
    if isinstance(cells, CodedCells):
        return CodedCells(_apply_grades(cells.distinct, grades), cells.codes)
    exact = {label: float(value) for label, value in grades.items()}
    occurrences = Counter(map(_word, grades))
    loose = {
        _word(label): value for label, value in exact.items() if occurrences[_word(label)] == 1
    }
    # Y, TRUE and Ja are all the grade Yes.
    answers = {
        words.YES_NO[label]: value for label, value in loose.items() if label in words.YES_NO
    }
    if loose.keys() & {"yes", "no"} or loose.keys() <= words.YES_NO.keys():
        loose = {
            word: answers[answer] for word, answer in words.YES_NO.items() if answer in answers
        } | loose
    graded = {cell: exact.get(str(cell), loose.get(_word(cell), cell)) for cell in set(cells)}
    return [cell if graded[cell] == cell else graded[cell] for cell in cells]

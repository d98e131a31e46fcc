"""Further spellings of Yes and No, which order lines have from ERPs and foreign spreadsheets."""

from collections.abc import Set

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.coded.cells import CodedCells

_WORDS = {
    **dict.fromkeys(
        words.word_set("sì, tak, да, 是, ✅, verdadero, verdadeiro, vero, waar, prawda, истина"),
        "Yes",
    ),
    **dict.fromkeys(words.word_set("nej, nei, nie, нет, 否, ❌, falso, onwaar, fałsz, ложь"), "No"),
}
_LETTERS = ({"t": "Yes", "f": "No"}, {"j": "Yes", "n": "No"})
# These also stand for Old and New, or South and North.
_DOUBTFUL_LETTERS = ({"o": "Yes", "n": "No"}, {"s": "Yes", "n": "No"})
_MOST_WORDS = 20


def distinct_words(cells: CodedCells) -> set[str]:
    """A column's distinct cells that are not missing, folded. Only some, if there are many."""
    used = np.flatnonzero(np.bincount(cells.codes))[:_MOST_WORDS]
    folded = map(words.fold, cells.packed[used].tolist())
    return {word for word in folded if not words.is_missing(word)}


def with_plain_answers(cells: CodedCells, graded: Set[str], *, is_scored: bool) -> CodedCells:
    """The column with Yes and No in place of such spellings, unless it has `graded` words.

    Letters count only if the column has nothing else, and both unless it `is_scored` anyway.
    """
    found = distinct_words(cells)
    answers = _WORDS if is_scored or found <= _WORDS.keys() | words.YES_NO.keys() else {}
    for pair in _LETTERS + (_DOUBTFUL_LETTERS if is_scored else ()):
        if found == pair.keys() or (is_scored and found < pair.keys()):
            answers = answers | pair
    spelled = found & answers.keys()
    if not spelled or spelled & graded:
        return cells
    return CodedCells([answers.get(words.fold(cell), cell) for cell in cells.distinct], cells.codes)

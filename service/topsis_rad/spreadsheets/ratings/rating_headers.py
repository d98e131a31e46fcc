"""What the headers of a file of ratings say."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.columns.roles import matching_criteria
from topsis_rad.spreadsheets.formats.grid import Cell
from topsis_rad.spreadsheets.options import StoredCriterion
from topsis_rad.spreadsheets.words import word_set
from topsis_rad.text import number, quote

_EVALUATORS = word_set(
    "evaluator, evaluators, rater, assessor, reviewer, marker, scorer, judge, panelist, panellist, "
    "panel member, committee member, member, respondent, expert, decision maker, rated by, "
    "marked by, scored by, evaluated by, assessed by, bewerter, gutachter, evaluateur, evaluador, "
    "avaliador, valutatore, beoordelaar"
)
_CRITERIA = words.CRITERION_HEADERS | word_set("question, sub criterion, subcriterion")
_PERIODS = (words.PERIOD_HEADERS - word_set("day, tag, jour, dia")) | word_set(
    "quarter, half year, year, quartal, jahr, trimestre, annee"
)
_MARKS = word_set(
    "mark, marks, score, scores, rating, ratings, value, grade, points, punkte, bewertung, wert, "
    "puntuacion, nota, punteggio"
)
_COMMENTS = words.REMARK_HEADERS | word_set(
    "reason, reasons, rationale, justification, note, begrundung, kommentare, bemerkungen, "
    "commentaire, commentaires, comentario, comentarios, commento, toelichting"
)
_PADDING = words.NAMES | words.IDS | {"of", "the"}
_ROLES = {
    "evaluator": _EVALUATORS,
    "criterion": _CRITERIA,
    "period": _PERIODS,
    "mark": _MARKS,
    "comment": _COMMENTS,
}
_WORKED_OUT = (
    words.TOTALS | words.AVERAGES | words.STATISTICS | words.RESULT_HEADERS | {"score", "spread"}
)
_SETTINGS = words.SETTINGS.keys() | words.RULES.keys() | word_set("scale, out of, weighted")
_WORD = re.compile(r"[^\W_]+")
_LINKS = word_set("on, for, of, zu, sur")
_SEPARATORS = " :,;/-_.()[]\u2013\u2014"
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
# As in "Method (0-5)", "Method /10" and "Method (30%)". "Method (audit)" may be something else.
_SCALE = re.compile(
    rf"[ (\[,]+(?:{_NUMBER} ?(?:[-\u2013]|to|bis|\.\.) ?{_NUMBER}|(?:/|out of|max\.?) ?{_NUMBER}"
    rf"|(?:weight:? )?{_NUMBER} ?%|{_NUMBER} (?:points|pts|marks)|pass ?/ ?fail|yes ?/ ?no|y/n)"
    r"[)\]]?$",
    re.IGNORECASE,
)
_TOP = re.compile(rf"(?:\d ?(?:[-\u2013]|to|bis|\.\.)|/|out of|max\.?) ?({_NUMBER})", re.IGNORECASE)
_LONGEST_HEADER = 800


class CriterionHeader(NamedTuple):
    """The criteria that a header fits, and whether it stands over their marks or comments."""

    criteria: list[StoredCriterion]
    is_comment: bool
    is_exact: bool


def role_of(header: Cell) -> str | None:
    """`evaluator`, `criterion`, `period`, `mark` or `comment`, if the header reads like one."""
    parts = words.words_of(header)
    # Some programs tell repeated headers apart with a number.
    label = " ".join(word for word in parts if word not in _PADDING and not word.isdecimal())
    role = next((role for role, labels in _ROLES.items() if label in labels), None)
    # Evaluator 1 heads one person's marks.
    return role if role == "comment" or not any(map(str.isdecimal, parts)) else None


class CriterionIndex:
    """Matches headers to criteria, by key or by name."""

    def __init__(self, criteria: Sequence[StoredCriterion]) -> None:
        self._criteria = criteria
        texts = [text for each in criteria for text in (each.key, each.name) if text]
        self._spellings = set(map(words.squeeze, texts))

    def find(self, text: str) -> list[StoredCriterion]:
        is_known = words.squeeze(text) in self._spellings
        return matching_criteria(self._criteria, text) if is_known else []

    def match(self, header: str) -> CriterionHeader | None:
        """Match a header such as "Method", "Method score (0-5)" or "Comment on method"."""
        if found := self.find(header):
            return CriterionHeader(found, is_comment=False, is_exact=True)
        for stem, is_comment in stems_of(header):
            if found := self.find(stem):
                return CriterionHeader(found, is_comment, is_exact=False)
        return None


def describe_other_scale(header: str, match: CriterionHeader) -> str | None:
    """Say that a header's marks run up to another top than its criterion's, if they do."""
    criterion, scale = match.criteria[0], _SCALE.search(header)
    top = _TOP.search(scale[0]) if scale and not (match.is_exact or match.is_comment) else None
    if top is None or criterion.max in (None, float(top[1].replace(",", "."))):
        return None
    return (
        f"{quote(header)} is marked up to {top[1]}, and {quote(criterion.key)} up to "
        f"{number(criterion.max or 0)}."
    )


def stems_of(header: str) -> Iterator[tuple[str, bool]]:
    """What a header may be about, without its scale or a word such as Score or Comment.

    The flag says that the word was one for a comment.
    """
    if len(header) > _LONGEST_HEADER:
        return
    yield from _without_role_word(header)
    if (bare := _SCALE.sub("", header)) != header:
        yield bare, False
        yield from _without_role_word(bare)


def _without_role_word(header: str) -> Iterator[tuple[str, bool]]:
    if len(found := list(_WORD.finditer(header))) < 2:
        return
    first, second, last = found[0], found[1], found[-1]
    ends = [(first[0], header[second.end() :])] if second[0].casefold() in _LINKS else []
    ends += [(first[0], header[first.end() :]), (last[0], header[: last.start()])]
    for word, rest in ends:
        if (label := words.label_of(word)) in _COMMENTS or label in _MARKS:
            for stem in (rest.strip(), rest.strip(_SEPARATORS), _SCALE.sub("", rest.rstrip(" :-"))):
                yield stem, label in _COMMENTS
        # As in "Comment on method (Method statement)".
        while label in _COMMENTS and (rest := rest.rpartition(" (")[0]):
            yield rest.strip(), True


def is_worked_out(label: Cell) -> bool:
    """Whether a label reads like Total, Average or Weight, whose numbers are nobody's marks."""
    parts = words.words_of(label)
    core = " ".join(word for word in parts if word not in _MARKS)
    return any(text in _WORKED_OUT or text in _SETTINGS for text in (" ".join(parts), core))

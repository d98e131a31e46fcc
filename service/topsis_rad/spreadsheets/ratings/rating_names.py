"""Matches a file's cells to the evaluators, suppliers, criteria and periods of a committee."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from topsis_rad.periods import Calendar, Period
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.dates.spellings import parse_date
from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.ratings.mark_cells import is_abstention
from topsis_rad.spreadsheets.ratings.rating_headers import (
    CriterionHeader,
    CriterionIndex,
    describe_other_scale,
)
from topsis_rad.spreadsheets.ratings.rating_table import Committee, Part
from topsis_rad.text import quote, quote_all

_NUMBERED_EVALUATOR = re.compile(r"(?:evaluator|rater|assessor) ?#?(\d+)")
_PART_OF_YEAR = re.compile(r"(\d{4})[-/ ]?([qh]\d)|([qh]\d)[-/ ]?(\d{4})")


class NameIndex:
    """Matches a cell to a key, or else to a name. Case matters only where it parts two."""

    def __init__(self, names: Mapping[str, str | None]) -> None:
        self._keys = names.keys()
        named = [(name, key) for key, name in names.items() if name]
        self._by_tidied_key = _grouped((single_line_of(key), key) for key in names)
        self._by_folded_key = _grouped((words.fold(key), key) for key in names)
        self._by_name = _grouped((words.fold(name), key) for name, key in named)

    def find(self, cell: Cell) -> list[str]:
        """The keys that fit the cell best. More than one leave it in doubt."""
        if isinstance(cell, str) and cell in self._keys:
            return [cell]
        return (
            self._by_tidied_key.get(single_line_of(cell))
            or self._by_folded_key.get(words.fold(cell))
            or self.find_named(cell)
        )

    def find_named(self, cell: Cell) -> list[str]:
        return self._by_name.get(words.fold(cell), [])


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    keys = defaultdict(list)
    for text, key in pairs:
        if text:
            keys[text].append(key)
    return dict(keys)


class RatingNames:
    """Finds what a cell names. It remembers each answer, since a file repeats its names."""

    def __init__(self, committee: Committee) -> None:
        self.committee = committee
        self.suppliers = NameIndex(committee.suppliers)
        self.rated = CriterionIndex(committee.criteria)
        self.unrated = CriterionIndex(committee.other_criteria)
        self._evaluators = NameIndex(dict.fromkeys(committee.evaluators))
        self._grades = {words.fold(label) for each in committee.criteria for label in each.grades}
        self.find = cache(self._find)

    def _find(self, part: Part, cell: Cell) -> list[str]:
        """The keys or names that fit a cell. More than one leave it in doubt."""
        if part == "key":
            return self.suppliers.find(cell)
        if part == "evaluator":
            numbered = _NUMBERED_EVALUATOR.fullmatch(words.fold(cell))
            return self._evaluators.find(cell) or self._evaluators.find(
                numbered[1] if numbered else ""
            )
        if part == "criterion":
            match = self.match_rated(single_line_of(cell))
            if not match or match.is_comment or describe_other_scale(single_line_of(cell), match):
                return []
            return [each.key for each in match.criteria]
        period = _period_of(cell, self.committee.calendar)
        return [period.name] if period else []

    def match_rated(self, header: str) -> CriterionHeader | None:
        """Match a header to the rated criteria, unless it names another criterion outright."""
        match = self.rated.match(header)
        return match if match and (match.is_exact or not self.unrated.find(header)) else None

    def reads_like_mark(self, cell: Cell) -> bool:
        return is_number(cell) or is_abstention(cell) or words.fold(cell) in self._grades

    def describe_unknown(self, part: Part, cell: Cell) -> str:
        """Say why a cell names nothing, or more than one."""
        text = single_line_of(cell)
        if found := self.find(part, cell):
            return f"{quote(text)} fits {quote_all(found)} alike."
        if part == "evaluator":
            return self.committee.describe_stranger(text)
        if part == "criterion":
            match = self.match_rated(text)
            misfit = describe_other_scale(text, match) if match else None
            return misfit or self.describe_unrated(text)
        if part == "key":
            return f"The problem has no supplier with the key or name {quote(text)}."
        return f"{quote(text)} is no period in the form 2026-03, 2026-Q1, 2026-H1 or 2026."

    def describe_unrated(self, text: str) -> str:
        rated = quote_all(each.key for each in self.committee.criteria)
        return f"There is no rated criterion {quote(text)}. Those that are rated are {rated}."


def _period_of(cell: Cell, calendar: Calendar | None) -> Period | None:
    """The period that a cell names. A spreadsheet turns 2026-03 into the month's first day."""
    text = words.fold(cell)
    if part := _PART_OF_YEAR.fullmatch(text):
        text = f"{part[1] or part[4]}-{part[2] or part[3]}"
    if (period := Period.parse(text)) or calendar is None:
        return period
    written = parse_date(cell, None)
    if written is None or written.has_remark or (written.has_short_year and written.ymd):
        return None
    days = [day for date in {written.dmy, written.mdy} if (day := date.as_date())]
    periods = {
        period for day in days if day in ((period := calendar.period_of(day)).start, period.end)
    }
    return periods.pop() if len(periods) == 1 else None

"""Checks a mark, or an agreed one, against its problem."""

from collections.abc import Iterable, Iterator, Sequence

from topsis_rad.arrays import MAX_MAGNITUDE
from topsis_rad.engine.checks.values import describe_out_of_range
from topsis_rad.engine.model import Criterion
from topsis_rad.errors import Fault, pointer
from topsis_rad.operations.documents import rated_criteria_from
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import find_present_keys
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import number, quote, quote_all

Path = Sequence[str | int]
# A number or a grade. None abstains.
SentMark = float | str | None


class MarkChecks:
    """What marks are checked against. Its messages tell nothing that an evaluator may not see."""

    def __init__(self, scope: Scope, problem: ProblemRow, keys: Iterable[str]) -> None:
        self.criteria = {each.key: each for each in rated_criteria_from(problem.criteria)}
        self._present = find_present_keys(scope.session, problem, sorted(set(keys)))

    def cell_faults(self, path: Path, key: str, criterion: str) -> Iterator[Fault]:
        """Refuse an alternative that is not there, and a criterion that is not rated."""
        if key not in self._present:
            detail = (
                f"There is no alternative with the key {quote(key)}. Check it, or leave it out."
            )
            yield Fault(pointer(*path, "key"), detail)
        if criterion not in self.criteria:
            yield Fault(
                pointer(*path, "criterion"), describe_unrated(criterion, list(self.criteria))
            )

    def grade_faults(
        self, path: Path, criterion: str, value: SentMark, grade: str | None
    ) -> Iterator[Fault]:
        """Refuse a grade that the criterion lacks, or one that comes with a value."""
        field, label = ("value", value) if grade is None else ("grade", grade)
        if value is not None and grade is not None:
            yield Fault(pointer(*path, "grade"), "Send a value or a grade, and not both.")
        elif isinstance(label, str) and find_grade(self.criteria[criterion], label) is None:
            grades = self.criteria[criterion].grades
            cure = (
                f"Its grades are {quote_all(grades)}."
                if grades
                else "Its marks must be numbers, not text."
            )
            yield Fault(
                pointer(*path, field), f"{quote(criterion)} has no grade {quote(label)}. {cure}"
            )

    def value_of(self, criterion: str, value: SentMark, grade: str | None) -> float | None:
        """The number that a sound value or grade stands for."""
        sent = value if grade is None else grade
        mark = find_grade(self.criteria[criterion], sent) if isinstance(sent, str) else sent
        return None if mark is None else float(mark) + 0.0

    def range_faults(
        self, path: Path, key: str, criterion: str, mark: float | None
    ) -> Iterator[Fault]:
        if mark is not None and (cause := describe_invalid(key, self.criteria[criterion], mark)):
            yield Fault(pointer(*path, "value"), f"{cause} Correct the mark.")


def describe_invalid(key: str, criterion: Criterion, mark: float) -> str | None:
    """Say which of its criterion's ends a mark is past, if any."""
    if abs(mark) > MAX_MAGNITUDE:
        return f"{quote(key)} has {number(mark)} for {quote(criterion.key)}, over 1e300 in size."
    is_low = criterion.min is not None and mark < criterion.min
    is_high = criterion.max is not None and mark > criterion.max
    return describe_out_of_range(key, criterion, mark) if is_low or is_high else None


def describe_unrated(criterion: str, rated: Sequence[str]) -> str:
    cause = f"There is no rated criterion {quote(criterion)}."
    if rated:
        return f"{cause} Those that are rated are {quote_all(rated)}."
    return f'{cause} A criterion is rated once its source is "ratings".'


def find_grade(criterion: Criterion, label: str) -> float | None:
    """A grade's number. Its case does not matter, unless that parts two grades."""
    grades = criterion.grades or {}
    if label in grades:
        return grades[label]
    alike = {value for known, value in grades.items() if known.casefold() == label.casefold()}
    return alike.pop() if len(alike) == 1 else None

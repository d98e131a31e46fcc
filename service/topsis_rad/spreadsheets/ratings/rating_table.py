"""What the reader of ratings is told, and what it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from topsis_rad.periods import Calendar, Period
from topsis_rad.spreadsheets.findings import Finding, FindingCollector
from topsis_rad.spreadsheets.options import StoredCriterion

Part = Literal["evaluator", "key", "criterion", "period"]


@dataclass(frozen=True, kw_only=True)
class RatingColumns:
    """The user's options that only a file of ratings has. Each names a column."""

    evaluator_column: str | None = None
    period_column: str | None = None
    criterion_column: str | None = None
    mark_column: str | None = None
    # Each is a column, or COLUMN:criterion.
    comment_column: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Committee:
    """What a file is read against. It must hold nothing that the caller may not see."""

    criteria: Sequence[StoredCriterion]
    # The problem's criteria that are not rated.
    other_criteria: Sequence[StoredCriterion]
    # Each supplier's name, by its key.
    suppliers: Mapping[str, str | None]
    evaluators: Sequence[str]
    # Is given a name that is none of theirs, and says why it is refused. It may raise instead.
    describe_stranger: Callable[[str], str]
    # Is told how many cells of marks there are before they are read, and may raise.
    check_count: Callable[[int], None]
    calendar: Calendar | None
    # Whose marks the file holds and of when, if that is known before it is read.
    evaluator: str | None
    period: Period | None


class Rated(NamedTuple):
    """Whose rating it is, of what and of when."""

    evaluator: str
    key: str
    criterion: str
    period: Period | None


class FileRating(NamedTuple):
    """A mark's cell and its comment. With `has_mark`, a `value` of None abstains."""

    rated: Rated
    has_mark: bool
    value: float | None
    # Empty for a blank cell, and None if the file has no column for it.
    comment: str | None
    # The mark's place: its sheet's findings, its row and its column.
    findings: FindingCollector
    row: int
    column: int

    def report(self, code: str, detail: str, option: str | None = None) -> None:
        self.findings.error(code, detail, row=self.row, column=self.column, option=option)


@dataclass(frozen=True)
class RatingTable:
    """A file's ratings, blank ones too. What any of them reports is added to `findings`."""

    ratings: list[FileRating]
    findings: FindingCollector

    @property
    def warnings(self) -> list[Finding]:
        return self.findings.warnings

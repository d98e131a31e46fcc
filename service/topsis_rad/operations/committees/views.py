"""Ratings and moderations as users read them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from topsis_rad.store.committees.scoresheets import Scoresheet


@dataclass
class Rating:
    """One evaluator's mark for one alternative on one criterion. With no value, they abstain."""

    evaluator: str
    key: str
    criterion: str
    value: float | None
    comment: str | None
    period: str | None


@dataclass(frozen=True)
class AgreedMark:
    """A moderation as a snapshot holds it."""

    key: str
    criterion: str
    value: float
    reason: str
    created_at: datetime
    created_by: str | None


@dataclass(frozen=True)
class Moderation(AgreedMark):
    id: str
    period: str | None
    marked_since: bool


def view_rating(evaluator: str, period: str, sheet: Scoresheet, criterion: str) -> Rating:
    value, comment = sheet.marks[criterion], sheet.comments.get(criterion)
    return Rating(evaluator, sheet.key, criterion, value, comment, period or None)


def view_ratings(evaluator: str, period: str, sheet: Scoresheet) -> Iterator[Rating]:
    """A scoresheet's ratings, in the order of their criteria's keys."""
    return (view_rating(evaluator, period, sheet, criterion) for criterion in sorted(sheet.marks))

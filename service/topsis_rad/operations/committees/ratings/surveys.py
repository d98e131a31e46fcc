"""The period that marks belong to. A tender has none, and with a calendar each is a survey."""

from collections import Counter
from datetime import timedelta

from sqlalchemy import select, update

from topsis_rad.errors import InvalidError
from topsis_rad.operations.documents import calendar_from, rated_criteria_from
from topsis_rad.operations.periods.calendars import describe_other_kind
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import EARLIEST_DATE, LATEST_DATE, Calendar, Period
from topsis_rad.store.committees.scoresheets import Selection, count_ratings, measure_periods
from topsis_rad.store.models import (
    NO_PERIOD,
    EvaluatorRow,
    MarkingRow,
    ModerationRow,
    ProblemRow,
    now,
)


def stored_name(period: Period | None) -> str:
    return period.name if period else NO_PERIOD


def describe_misfit(calendar: Calendar | None, period: Period | None) -> str | None:
    """Say why marks cannot belong to this period, or to none, if they cannot."""
    if calendar is None:
        needless = "The problem has no calendar, so its marks have no period. Leave it out."
        return needless if period else None
    if period is None:
        return (
            f"The problem goes by {calendar.period}, so marks need a period, such as "
            f"{_last_ended(calendar).name}."
        )
    if misfit := describe_other_kind(calendar, period):
        return misfit
    if not EARLIEST_DATE <= period.start <= LATEST_DATE:
        return f"{period.name} is not from {EARLIEST_DATE.year} to {LATEST_DATE.year}."
    return None


def check_period(problem: ProblemRow, period: Period | None) -> None:
    """Refuse a request's `period` unless marks can belong to it."""
    if misfit := describe_misfit(calendar_from(problem.calendar), period):
        raise InvalidError.at("/period", misfit)


def period_to_review(scope: Scope, problem: ProblemRow, named: Period | None) -> Period | None:
    """The period that was named, or else the last with marks that has ended, or the first."""
    if named is None and (calendar := calendar_from(problem.calendar)):
        marked, last = count_by_period(scope, problem), _last_ended(calendar)
        return max((each for each in marked if each <= last), default=min(marked, default=last))
    check_period(problem, named)
    return named


def period_to_mark(
    scope: Scope, problem: ProblemRow, named: Period | None, evaluator: EvaluatorRow
) -> Period | None:
    """The period that was named, or else the last that ended, or today's once they mark it."""
    if named is None and (calendar := calendar_from(problem.calendar)):
        current = calendar.period_of(now().date())
        has_begun = count_ratings(scope.session, problem, Selection(current.name, evaluator.pk))
        return current if has_begun else _last_ended(calendar)
    check_period(problem, named)
    return named


def count_marks(scope: Scope, problem: ProblemRow) -> Counter[str]:
    """How many ratings each period has, by its stored name. One with moderations alone has 0."""
    if not (problem.last_scoresheet or rated_criteria_from(problem.criteria)):
        return Counter()
    moderated = select(ModerationRow.period).where(ModerationRow.problem_pk == problem.pk)
    counts = dict.fromkeys(scope.session.scalars(moderated.distinct()), 0)
    rated = {name: count for name, count, _ in measure_periods(scope.session, problem)}
    return Counter(counts | rated)


def count_by_period(scope: Scope, problem: ProblemRow) -> Counter[Period]:
    """The same by period, for a problem that has a calendar."""
    counts = count_marks(scope, problem).items()
    return Counter({period: count for name, count in counts if (period := Period.parse(name))})


def mark_stale(scope: Scope, problem: ProblemRow, period_name: str) -> None:
    """Mark the evaluations that read a period's marks, which have changed."""
    read_them = (MarkingRow.problem_pk == problem.pk, MarkingRow.period == period_name)
    scope.session.execute(
        update(MarkingRow).where(*read_them, ~MarkingRow.is_stale).values(is_stale=True)
    )


def _last_ended(calendar: Calendar) -> Period:
    return calendar.period_of(calendar.period_of(now().date()).start - timedelta(days=1))

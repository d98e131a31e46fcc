"""A problem's calendar, for the operations that need one."""

from datetime import date

from topsis_rad.errors import InvalidError
from topsis_rad.operations.documents import calendar_from
from topsis_rad.periods import Calendar, Period
from topsis_rad.store.models import ProblemRow


def require_calendar(problem: ProblemRow, purpose: str) -> Calendar:
    """The problem's calendar, or a refusal that says what needs it."""
    if calendar := calendar_from(problem.calendar):
        return calendar
    raise InvalidError(
        f"{purpose} needs a calendar, and the problem has none. Give it one, such as "
        '{"calendar": {"period": "month"}}.',
        code="calendar_required",
    )


def name_period(problem: ProblemRow, day: date) -> str | None:
    """The period that a day falls in, if the problem has a calendar."""
    calendar = calendar_from(problem.calendar)
    return calendar.period_of(day).name if calendar else None


def describe_other_kind(calendar: Calendar, period: Period) -> str | None:
    """Say that a period is not of the calendar's kind, if it is not."""
    if period.kind == calendar.period:
        return None
    return (
        f"{period.name} is no {calendar.period}, which the problem's calendar goes by. Name one "
        f"such as {calendar.period_of(period.start).name}."
    )

"""A problem's periods: how much data each has, and whether its evaluation is up to date."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import or_, select

from topsis_rad.operations.committees.ratings import surveys
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.calendars import require_calendar
from topsis_rad.operations.periods.timeline import list_in_force
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Calendar
from topsis_rad.store.models import MarkingRow, ProblemRow, ReadingRow, now
from topsis_rad.store.observations.reader import count_by_month


@dataclass(frozen=True)
class PeriodState:
    period: str
    start: date
    end: date
    observation_count: int
    rating_count: int
    version: int | None
    state: Literal["unevaluated", "current", "stale"]

    @property
    def is_due(self) -> bool:
        """Whether it has ended with no evaluation in force, or has begun and is stale."""
        today = now().date()
        if self.state == "stale":
            return self.start <= today
        return self.state == "unevaluated" and self.end < today


def list_periods(scope: Scope, problem_id: str, page: PageRequest) -> Page[PeriodState]:
    problem = find_problem(scope, problem_id)
    states = period_states(scope, problem, require_calendar(problem, "Listing periods"))
    after = page.read_cursor("periods", 0)
    later = [each for each in states if each.start.toordinal() > after]
    items, cursor = page.page_of_rows("periods", later, lambda each: each.start.toordinal())
    return Page(list(items), len(states), cursor)


def period_states(scope: Scope, problem: ProblemRow, calendar: Calendar) -> list[PeriodState]:
    """Each period that has observations, marks or an evaluation in force, oldest first."""
    counts = calendar.count_by_period(count_by_month(scope.session, problem))
    in_force = {each.period: each for each in list_in_force(scope, problem) if each.period}
    # One that read a month does not speak for the quarter that it falls in under a new calendar.
    is_stale = or_(ReadingRow.is_stale, ReadingRow.period_kind != calendar.period)
    outdated = select(ReadingRow.evaluation_pk).where(ReadingRow.problem_pk == problem.pk, is_stale)
    remarked = select(MarkingRow.evaluation_pk).where(
        MarkingRow.problem_pk == problem.pk, MarkingRow.is_stale
    )
    stale = set(scope.session.scalars(outdated.union(remarked)))
    rating_counts = surveys.count_by_period(scope, problem)
    states = []
    for period in sorted({*counts, *rating_counts, *in_force}):
        own = in_force.get(period)
        states.append(
            PeriodState(
                period=period.name,
                start=period.start,
                end=period.end,
                observation_count=counts[period],
                rating_count=rating_counts[period],
                version=own.version if own else None,
                state=("stale" if own.evaluation_pk in stale else "current")
                if own
                else "unevaluated",
            )
        )
    return states

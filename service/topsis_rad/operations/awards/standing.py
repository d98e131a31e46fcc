"""The decision that stands for a tender or a period, whichever version it rests on."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import select

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.periods.timeline import in_period_of
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import DecisionRow, ProblemRow, TimelineRow


def find_standing_decision(scope: Scope, problem: ProblemRow, as_of: date) -> DecisionRow | None:
    """The latest decision: with a calendar, for the period of this date."""
    statement = (
        select(DecisionRow)
        .join(TimelineRow, TimelineRow.version == DecisionRow.version)
        .where(DecisionRow.problem_pk == problem.pk, *in_period_of(problem, as_of))
    )
    return scope.session.scalar(statement.order_by(DecisionRow.pk.desc()).limit(1))


def warn_of_standing_decision(scope: Scope, problem: ProblemRow, as_of: date) -> Iterator[Notice]:
    if decision := find_standing_decision(scope, problem, as_of):
        detail = (
            f"A decision was recorded on version {decision.version} before this one was made. It "
            "stands until another is recorded."
        )
        yield Notice("already_decided", detail)

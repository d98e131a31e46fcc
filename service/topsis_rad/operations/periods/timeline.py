"""Which evaluations are in force, and their order.

Each evaluation has a *slot*: its period under the problem's calendar or, with no calendar, its own
version, which a correction takes over. In each slot, the newest one that is neither withdrawn nor a
restatement is in force.
"""

from datetime import date
from typing import NamedTuple

from sqlalchemy import ColumnElement, Select, func, select

from topsis_rad.errors import NotFoundError
from topsis_rad.operations.documents import calendar_from
from topsis_rad.operations.evaluations.snapshots import Snapshot, count_snapshots
from topsis_rad.operations.periods.calendars import name_period
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Period
from topsis_rad.store.models import EvaluationRow, ProblemRow, TimelineRow


class InForce(NamedTuple):
    """An evaluation that is in force. It has a period if the problem has a calendar."""

    evaluation_pk: int
    version: int
    period: Period | None


def list_in_force(scope: Scope, problem: ProblemRow) -> list[InForce]:
    """Every evaluation in force, the earliest slot first. It reads no manifest."""
    calendar, row = calendar_from(problem.calendar), TimelineRow
    statement = select(row.evaluation_pk, row.version, row.as_of, row.place)
    by_slot: dict[int, InForce] = {}
    for pk, version, as_of, place in scope.session.execute(
        statement.where(*_may_be_in_force(problem)).order_by(row.version)
    ):
        period = calendar.period_of(as_of) if calendar else None
        by_slot[period.first_month if period else place or version] = InForce(pk, version, period)
    return [by_slot[slot] for slot in sorted(by_slot)]


def find_in_force(
    scope: Scope, problem: ProblemRow, before: Snapshot | None = None
) -> Snapshot | None:
    """The evaluation in force for the latest slot, or for the latest before a snapshot's own."""
    calendar, row = calendar_from(problem.calendar), TimelineRow
    wanted = _may_be_in_force(problem)
    own = timeline_row(scope, before) if before else None
    if calendar is None:
        wanted += [row.place < (own.place or own.version)] if own else []
        newest = select(row.evaluation_pk).order_by(row.place.desc(), row.version.desc())
    else:
        wanted += [row.as_of < calendar.period_of(own.as_of).start] if own else []
        if (latest := scope.session.scalar(select(func.max(row.as_of)).where(*wanted))) is None:
            return None
        wanted.append(row.as_of >= calendar.period_of(latest).start)
        newest = select(row.evaluation_pk).order_by(row.version.desc())
    return _first_of(scope, newest.where(*wanted))


def find_latest_snapshot(
    scope: Scope, problem: ProblemRow, before: Snapshot | None = None
) -> Snapshot:
    """The same, or a refusal that says why there is none."""
    if found := find_in_force(scope, problem, before):
        return found
    if before:
        detail = (
            f"No evaluation comes before version {before.row.version}. Evaluate again, or name a "
            "base."
        )
    elif count_snapshots(scope, problem):
        detail = "No evaluation of the problem is in force: each is withdrawn or a restatement."
    else:
        detail = "The problem has not been evaluated yet."
    raise NotFoundError(detail, code="evaluation_not_found")


def find_newest(scope: Scope, problem: ProblemRow, as_of: date) -> Snapshot | None:
    """The newest evaluation in force: with a calendar, that for the period of this date."""
    wanted = [*_may_be_in_force(problem), *in_period_of(problem, as_of)]
    newest = select(TimelineRow.evaluation_pk).order_by(TimelineRow.version.desc())
    return _first_of(scope, newest.where(*wanted))


def in_period_of(problem: ProblemRow, as_of: date) -> list[ColumnElement[bool]]:
    """The SQL conditions for the evaluations of a date's period. With no calendar, that is all."""
    wanted = [TimelineRow.problem_pk == problem.pk]
    if calendar := calendar_from(problem.calendar):
        period = calendar.period_of(as_of)
        wanted.append(TimelineRow.as_of.between(period.start, period.end))
    return wanted


def find_later_dated(scope: Scope, problem: ProblemRow, as_of: date) -> TimelineRow | None:
    """The latest-dated evaluation that may be in force, if it is dated after `as_of`."""
    later = select(TimelineRow).where(*_may_be_in_force(problem), TimelineRow.as_of > as_of)
    return scope.session.scalar(later.order_by(TimelineRow.as_of.desc()).limit(1))


def versions_beside(scope: Scope, problem: ProblemRow, own: TimelineRow) -> list[int]:
    """The versions in an evaluation's slot that are not withdrawn. The last is in force."""
    in_slot = (
        in_period_of(problem, own.as_of) if problem.calendar else [TimelineRow.place == own.place]
    )
    versions = select(TimelineRow.version).where(*_may_be_in_force(problem), *in_slot)
    return sorted(scope.session.scalars(versions))


def period_of(problem: ProblemRow, snapshot: Snapshot) -> str | None:
    """An evaluation's period. One from before the calendar gets that of its date."""
    return snapshot.manifest.period or name_period(problem, snapshot.manifest.as_of)


def timeline_row(scope: Scope, snapshot: Snapshot) -> TimelineRow:
    return scope.session.get_one(TimelineRow, snapshot.row.pk)


def _first_of(scope: Scope, evaluation_pks: Select[int]) -> Snapshot | None:
    pk = evaluation_pks.limit(1).scalar_subquery()
    found = scope.session.scalar(select(EvaluationRow).where(EvaluationRow.pk == pk))
    return Snapshot(found) if found else None


def _may_be_in_force(problem: ProblemRow) -> list[ColumnElement[bool]]:
    row = TimelineRow
    return [row.problem_pk == problem.pk, row.place.is_not(None), row.withdrawn_at.is_(None)]

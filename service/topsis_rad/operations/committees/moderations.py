"""Moderations: marks that a committee agreed, each standing in for the combined one."""

from dataclasses import dataclass

from sqlalchemy import func, select

from topsis_rad.errors import InvalidError, NotFoundError, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.committees.ratings.listing import MarkQuery, check_filters
from topsis_rad.operations.committees.ratings.mark_checks import MarkChecks, SentMark
from topsis_rad.operations.committees.ratings.surveys import check_period, mark_stale, stored_name
from topsis_rad.operations.committees.views import AgreedMark, Moderation
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, require_match
from topsis_rad.operations.paging import Page
from topsis_rad.operations.scope import Scope, as_id, find_problem
from topsis_rad.periods import Period
from topsis_rad.store.models import ModerationRow, ProblemRow, new_id, now
from topsis_rad.text import quote


@dataclass(frozen=True)
class NewModeration:
    key: str
    criterion: str
    reason: str
    value: SentMark = None
    grade: str | None = None
    period: Period | None = None


def create_moderation(scope: Scope, problem_id: str, new: NewModeration) -> Moderation:
    """Record an agreed mark, in place of any earlier one. The ratings stay."""
    problem = find_problem(scope, problem_id, lock=True)
    check_period(problem, new.period)
    checks = MarkChecks(scope, problem, [new.key])
    refuse(checks.cell_faults((), new.key, new.criterion))
    refuse(checks.grade_faults((), new.criterion, new.value, new.grade))
    if (value := checks.value_of(new.criterion, new.value, new.grade)) is None:
        raise InvalidError.at("/value", "A moderation needs the agreed mark, as value or as grade.")
    refuse(checks.range_faults((), new.key, new.criterion, value), code="value_out_of_range")

    cell = {"period": stored_name(new.period), "key": new.key, "criterion": new.criterion}
    earlier = scope.session.scalar(select(ModerationRow).filter_by(problem_pk=problem.pk, **cell))
    before = _view(earlier) if earlier else None
    row = earlier or ModerationRow(problem_pk=problem.pk, **cell)
    row.id, row.value, row.reason = new_id("mod"), value, new.reason
    row.created_at, row.created_by = now(), scope.actor
    row.marked_since = False
    scope.session.add(row)
    mark_stale(scope, problem, row.period)
    audit_writer.record(scope, "moderation.created", problem.id, row.id, before, _view(row))
    return _view(row)


def list_moderations(scope: Scope, problem_id: str, query: MarkQuery) -> Page[Moderation]:
    """A page of the moderations, in the order in which their marks were first moderated."""
    problem = find_problem(scope, problem_id)
    check_filters(problem, query)
    filters = {"key": query.key, "criterion": query.criterion, "period": stored_name(query.period)}
    wanted = [getattr(ModerationRow, name) == value for name, value in filters.items() if value]
    wanted.append(ModerationRow.problem_pk == problem.pk)
    is_later = ModerationRow.pk > query.read_cursor("moderations", 0)
    statement = select(ModerationRow).where(*wanted, is_later).order_by(ModerationRow.pk)
    found = scope.session.scalars(statement.limit(query.limit + 1)).all()
    rows, cursor = query.page_of_rows("moderations", found, lambda row: row.pk)
    total = scope.session.execute(select(func.count()).where(*wanted)).scalar_one()
    return Page([_view(row) for row in rows], total, cursor)


def get_moderation(scope: Scope, problem_id: str, moderation_id: str) -> Moderation:
    return _view(_find(scope, find_problem(scope, problem_id), moderation_id))


def delete_moderation(
    scope: Scope, problem_id: str, moderation_id: str, preconditions: Preconditions = UNCONDITIONAL
) -> None:
    problem = find_problem(scope, problem_id, lock=True)
    row = _find(scope, problem, moderation_id)
    require_match(_view(row), preconditions)
    mark_stale(scope, problem, row.period)
    discard_moderation(scope, problem, row)


def discard_moderation(scope: Scope, problem: ProblemRow, row: ModerationRow) -> None:
    audit_writer.record(scope, "moderation.deleted", problem.id, row.id, _view(row))
    scope.session.delete(row)


def read_agreed_marks(scope: Scope, problem: ProblemRow, period_name: str) -> list[AgreedMark]:
    """A period's moderations, by key and then by criterion."""
    fields = select(*(getattr(ModerationRow, name) for name in AgreedMark.__dataclass_fields__))
    wanted = (ModerationRow.problem_pk == problem.pk, ModerationRow.period == period_name)
    statement = fields.where(*wanted).order_by(ModerationRow.key, ModerationRow.criterion)
    return [AgreedMark(*row) for row in scope.session.execute(statement)]


def find_marked_since(scope: Scope, problem: ProblemRow, period_name: str) -> list[tuple[str, str]]:
    """The key and criterion of each moderation whose marks have changed since."""
    cells = select(ModerationRow.key, ModerationRow.criterion).order_by(ModerationRow.pk)
    cells = cells.filter_by(problem_pk=problem.pk, period=period_name, marked_since=True)
    return [(key, criterion) for key, criterion in scope.session.execute(cells)]


def _find(scope: Scope, problem: ProblemRow, moderation_id: str) -> ModerationRow:
    wanted = (ModerationRow.problem_pk == problem.pk, ModerationRow.id == as_id(moderation_id))
    if row := scope.session.scalar(select(ModerationRow).where(*wanted)):
        return row
    raise NotFoundError(
        f"The problem has no moderation {quote(moderation_id)}.", code="moderation_not_found"
    )


def _view(row: ModerationRow) -> Moderation:
    agreed = (row.key, row.criterion, row.value, row.reason, row.created_at, row.created_by)
    return Moderation(*agreed, id=row.id, period=row.period or None, marked_since=row.marked_since)

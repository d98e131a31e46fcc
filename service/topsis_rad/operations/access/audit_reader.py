"""Reading a workspace's audit trail."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Any

from sqlalchemy import ColumnElement, func, select

from topsis_rad.errors import NotFoundError
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.problems.value_table import values_by_key
from topsis_rad.operations.scope import Scope, as_id, visible_events
from topsis_rad.store.audit_changes import AlternativeStates, find_change, read_changes
from topsis_rad.store.models import AuditEventRow
from topsis_rad.text import quote

_EMPTY_STATE = dict.fromkeys(
    [
        "problem",
        "alternative",
        "profile",
        "observation",
        "observations",
        "evaluation",
        "withdrawal",
        "evaluator",
        "ratings",
        "moderation",
        "decision",
        "api_key",
    ]
)


@dataclass(frozen=True)
class AuditEvent:
    id: str
    created_at: datetime
    actor: str | None
    request_id: str | None
    action: str
    problem_id: str | None
    target_id: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None
    counts: dict[str, int]


@dataclass(frozen=True)
class AlternativeState:
    """An alternative's data before or after a change."""

    name: str | None
    values: dict[str, float | None]
    notes: dict[str, str]
    attributes: dict[str, str]


@dataclass(frozen=True)
class AuditChange:
    """What one event did to one alternative."""

    key: str
    change: str
    before: AlternativeState | None
    after: AlternativeState | None


@dataclass(frozen=True)
class EventQuery(PageRequest):
    problem_id: str | None = None
    action: str | None = None
    actor: str | None = None
    since: date | None = None
    until: date | None = None


@dataclass(frozen=True)
class AuditChangeQuery(PageRequest):
    key: str | None = None


def list_events(scope: Scope, query: EventQuery) -> Page[AuditEvent]:
    """A page of the workspace's events that match the query, newest first."""
    wanted = [visible_events(scope), *_conditions(query)]
    statement = select(AuditEventRow).where(*wanted).order_by(AuditEventRow.pk.desc())
    # Primary keys run across workspaces, so one in a cursor would show how busy the others are.
    if last_id := query.read_cursor("audit-events", ""):
        last = select(AuditEventRow.pk).where(visible_events(scope), AuditEventRow.id == last_id)
        statement = statement.where(AuditEventRow.pk < last.correlate(None).scalar_subquery())
    found = scope.session.scalars(statement.limit(query.limit + 1)).all()
    rows, cursor = query.page_of_rows("audit-events", found, lambda row: row.id)
    total = scope.session.execute(select(func.count()).where(*wanted)).scalar_one()
    return Page([_view(row) for row in rows], total, cursor)


def get_event(scope: Scope, event_id: str) -> AuditEvent:
    row = scope.session.scalar(
        select(AuditEventRow).where(visible_events(scope), AuditEventRow.id == as_id(event_id))
    )
    if row is None:
        raise NotFoundError(
            f"There is no audit event {quote(event_id)}.", code="audit_event_not_found"
        )
    return _view(row)


def list_changes(scope: Scope, event_id: str, query: AuditChangeQuery) -> Page[AuditChange]:
    """A page of the alternatives that an event changed, each before and after."""
    event = get_event(scope, event_id)
    matching = range(sum(event.counts.values()))
    if query.key is not None:
        position = find_change(scope.session, event.id, query.key)
        matching = range(0) if position is None else range(position, position + 1)
    positions, cursor = query.page_of_range("audit-changes", matching)
    changes = [
        AuditChange(key, name_change(old, new), old, new)
        for chunk in read_changes(scope.session, event.id, positions)
        for key, old, new in zip(
            chunk.keys,
            _states(chunk.criteria, chunk.before),
            _states(chunk.criteria, chunk.after),
            strict=True,
        )
    ]
    return Page(changes, len(matching), cursor)


def name_change(before: object, after: object) -> str:
    """What an event did to something that was, and then is, there or None."""
    return "updated" if before and after else "created" if after else "deleted"


def _conditions(query: EventQuery) -> Iterator[ColumnElement[bool]]:
    for field in ("problem_id", "actor"):
        if (wanted := getattr(query, field)) is not None:
            yield getattr(AuditEventRow, field) == wanted
    if query.action == "problem.created":
        yield AuditEventRow.action.in_([query.action, "problem.imported"])
    elif query.action:
        yield AuditEventRow.action == query.action
    if query.since:
        yield AuditEventRow.created_at >= datetime.combine(query.since, time.min, UTC)
    if query.until:
        yield AuditEventRow.created_at <= datetime.combine(query.until, time.max, UTC)


def _states(criteria: list[str], states: AlternativeStates) -> Iterator[AlternativeState | None]:
    for texts, values in zip(states.texts, values_by_key(criteria, states.values), strict=True):
        yield None if texts is None else AlternativeState(texts[0], values, *texts[1:])


def _view(row: AuditEventRow) -> AuditEvent:
    return AuditEvent(
        id=row.id,
        created_at=row.created_at,
        actor=row.actor,
        request_id=row.request_id,
        action=row.action,
        problem_id=row.problem_id,
        target_id=row.target_id,
        before=row.before and {**_EMPTY_STATE, **row.before},
        after=row.after and {**_EMPTY_STATE, **row.after},
        counts=row.counts,
    )

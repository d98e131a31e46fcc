"""Writing the audit trail, in the transaction of the change.

`note_changes` writes each chunk of changed alternatives, and `record` then writes their event.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, get_args

from sqlalchemy import insert

from topsis_rad.operations.documents import to_document
from topsis_rad.operations.scope import Scope
from topsis_rad.store.audit_changes import Changes, write_changes
from topsis_rad.store.models import AuditEventRow, new_id, now

Action = Literal[
    "problem.created",
    "problem.imported",
    "problem.updated",
    "problem.deleted",
    "alternative.created",
    "alternative.updated",
    "alternative.deleted",
    "alternatives.upserted",
    "alternatives.replaced",
    "profile.created",
    "profile.updated",
    "profile.locked",
    "profile.deleted",
    "observations.upserted",
    "observations.replaced",
    "observation.deleted",
    "evaluator.created",
    "evaluator.updated",
    "evaluator.deleted",
    "ratings.upserted",
    "moderation.created",
    "moderation.deleted",
    "evaluation.created",
    "evaluation.withdrawn",
    "decision.recorded",
    "api_key.created",
    "api_key.revoked",
]
ACTIONS: tuple[Action, ...] = get_args(Action)

# Keys of `session.info`: the pending event, and what an import has made so far.
_PENDING = "audit_event"
_GATHERED = "audit_states"
_INSERT = insert(AuditEventRow)


class _PendingEvent:
    """The id and counts of an event whose changes are written, but not yet the event itself."""

    def __init__(self) -> None:
        self.id = new_id("evt")
        self.counts = {"created": 0, "updated": 0, "deleted": 0}


def pending_event_id(scope: Scope) -> str:
    """The id of the next event, for changes that are stored before it. It must then be recorded."""
    event: _PendingEvent = scope.session.info.setdefault(_PENDING, _PendingEvent())
    return event.id


def note_changes(scope: Scope, changes: Changes) -> None:
    """Store changed alternatives for the next event. Until `record` makes it, nothing commits."""
    if not changes:
        return
    event = scope.session.info.setdefault(_PENDING, _PendingEvent())
    write_changes(scope.session, event.id, sum(event.counts.values()), changes)
    for kind, count in changes.counts().items():
        event.counts[kind] += count


def record(
    scope: Scope,
    action: Action,
    problem_id: str | None,
    target_id: str,
    before: object = None,
    after: object = None,
) -> None:
    """Append an event, unless nothing changed. `before` and `after` are as the API shows them."""
    if _GATHERED in scope.session.info:
        scope.session.info[_GATHERED] |= _state(action, after) or {}
    else:
        _append(scope, action, problem_id, target_id, _state(action, before), _state(action, after))


@contextmanager
def as_one_import(scope: Scope) -> Iterator[None]:
    """Record the problem, alternatives and profile made inside this block as one event."""
    made: dict[str, Any] = scope.session.info.setdefault(_GATHERED, {})
    try:
        yield
    finally:
        del scope.session.info[_GATHERED]
    problem_id = made["problem"]["id"]
    _append(scope, "problem.imported", problem_id, problem_id, None, made)


def _append(
    scope: Scope, action: Action, problem_id: str | None, target_id: str, before: Any, after: Any
) -> None:
    event = scope.session.info.pop(_PENDING, None)
    if event is None and before == after:
        return
    event = event or _PendingEvent()
    row = {
        "id": event.id,
        "workspace": scope.workspace,
        "created_at": now(),
        "actor": scope.actor,
        "request_id": scope.request_id,
        "action": action,
        "problem_id": problem_id,
        "target_id": target_id,
        "before": before,
        "after": after,
        "counts": event.counts,
    }
    scope.session.connection().execute(_INSERT, row)


def _state(action: Action, resource: object) -> dict[str, Any] | None:
    name = "withdrawal" if action == "evaluation.withdrawn" else action.partition(".")[0]
    return None if resource is None else {name: to_document(resource)}

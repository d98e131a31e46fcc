"""The scope that operations run in, and the look-ups that keep them inside its workspace."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from topsis_rad.errors import NotFoundError
from topsis_rad.operations.access.callers import DEFAULT_WORKSPACE, Appointment
from topsis_rad.settings import Settings
from topsis_rad.store.models import AuditEventRow, ProblemRow
from topsis_rad.text import quote

_ID = re.compile(r"[a-z]+_[0-9a-f]{20}")
_LARGE_CELLS = 500_000
# An alternative's key and result take about as much memory as this many values.
_CELLS_OF_A_RESULT = 20


@dataclass(frozen=True)
class Scope:
    """What an operation runs with: a transaction, the settings, a workspace and who is acting."""

    session: Session
    settings: Settings
    workspace: str = DEFAULT_WORKSPACE
    actor: str | None = None
    request_id: str | None = None
    acquire_large_request_lock: Callable[[], None] | None = None
    # Set if an evaluator is acting.
    appointment: Appointment | None = None

    def wait_for_memory(self, alternatives: int, criteria: int) -> None:
        """Take the large-request lock if a decision matrix of this size is large.

        Call it before reading a whole one. It does nothing in a scope that was given no lock.
        """
        if (
            self.acquire_large_request_lock
            and alternatives * (criteria + _CELLS_OF_A_RESULT) > _LARGE_CELLS
        ):
            self.acquire_large_request_lock()


def visible_problems(scope: Scope) -> ColumnElement[bool]:
    """The SQL condition for the problems of the scope's workspace, or an evaluator's one."""
    in_workspace = ProblemRow.workspace == scope.workspace
    if scope.appointment:
        return in_workspace & (ProblemRow.id == scope.appointment.problem_id)
    return in_workspace


def visible_events(scope: Scope) -> ColumnElement[bool]:
    """The SQL condition for the audit events of the scope's workspace."""
    return AuditEventRow.workspace == scope.workspace


def find_problem(scope: Scope, problem_id: str, *, lock: bool = False) -> ProblemRow:
    """Find a problem in the scope's workspace, or refuse.

    Everything in a problem is reached through here. Whoever changes any of it must `lock` it.
    """
    statement = select(ProblemRow).where(
        visible_problems(scope), ProblemRow.id == as_id(problem_id)
    )
    if lock:
        statement = statement.with_for_update().execution_options(populate_existing=True)
    problem = scope.session.scalar(statement)
    if problem is None:
        raise NotFoundError(f"There is no problem {quote(problem_id)}.", code="problem_not_found")
    return problem


def as_id(text: str) -> str:
    """The text if it could be an id, or else one that matches nothing: PostgreSQL refuses NUL."""
    return text if _ID.fullmatch(text) else ""

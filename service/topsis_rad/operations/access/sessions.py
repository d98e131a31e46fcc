"""Tells callers who the service takes them to be."""

from dataclasses import dataclass

from sqlalchemy import select

from topsis_rad.operations.access.callers import Appointment, Caller
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import EvaluatorRow


@dataclass(frozen=True)
class CallerSession:
    authenticated: bool
    name: str | None
    role: str
    workspace: str
    problem_id: str | None
    evaluator: str | None


def describe_caller(caller: Caller, evaluator: str | None = None) -> CallerSession:
    problem_id = caller.appointment.problem_id if caller.appointment else None
    return CallerSession(
        caller.authenticated, caller.name, caller.role, caller.workspace, problem_id, evaluator
    )


def name_evaluator(scope: Scope, appointment: Appointment) -> str | None:
    """An evaluator's name today, or None once they or their problem were deleted."""
    named = select(EvaluatorRow.name).where(EvaluatorRow.id == appointment.evaluator_id)
    return scope.session.scalar(named)

"""Takes an evaluation out of force. It stays readable, and in the chain of digests."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from topsis_rad.errors import ConflictError, NotFoundError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.evaluations.snapshots import find_snapshot
from topsis_rad.operations.periods.timeline import timeline_row
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.models import ProblemRow, TimelineRow, now
from topsis_rad.text import quote


@dataclass(frozen=True)
class Withdrawal:
    version: int
    reason: str
    created_at: datetime
    created_by: str | None

    def describe(self) -> str:
        day = self.created_at.date()
        return f"Version {self.version} was withdrawn on {day}: {quote(self.reason)}."


def withdraw(scope: Scope, problem_id: str, version: int, reason: str) -> Withdrawal:
    problem = find_problem(scope, problem_id, lock=True)
    row = timeline_row(scope, find_snapshot(scope, problem, version))
    if earlier := withdrawal_of(row):
        raise ConflictError(
            f"{earlier.describe()} To bring its data back into force, correct it.",
            code="already_withdrawn",
        )
    withdrawal = Withdrawal(version, reason, now(), scope.actor)
    row.withdrawn_at, row.withdrawn_by = withdrawal.created_at, withdrawal.created_by
    row.withdrawal_reason = reason
    audit_writer.record(scope, "evaluation.withdrawn", problem.id, str(version), after=withdrawal)
    return withdrawal


def get_withdrawal(scope: Scope, problem_id: str, version: int) -> Withdrawal:
    snapshot = find_snapshot(scope, find_problem(scope, problem_id), version)
    if withdrawal := withdrawal_of(timeline_row(scope, snapshot)):
        return withdrawal
    raise NotFoundError(f"Version {version} has not been withdrawn.", code="withdrawal_not_found")


def withdrawn_versions(scope: Scope, problem: ProblemRow) -> set[int]:
    row = TimelineRow
    withdrawn = select(row.version).where(
        row.problem_pk == problem.pk, row.withdrawn_at.is_not(None)
    )
    return set(scope.session.scalars(withdrawn))


def withdrawal_of(row: TimelineRow | None) -> Withdrawal | None:
    if row is None or row.withdrawn_at is None:
        return None
    return Withdrawal(row.version, row.withdrawal_reason or "", row.withdrawn_at, row.withdrawn_by)

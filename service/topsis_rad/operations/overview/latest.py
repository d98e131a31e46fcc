"""What the overview and the scorecard share: a problem's latest evaluations, read with care."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import load_only

from topsis_rad.errors import DAMAGE, InvalidError, NewerFormatError
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.timeline import list_in_force
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.operations.search import page_of_problems
from topsis_rad.store.models import EvaluationRow, ProblemRow

Item = TypeVar("Item")

# Stored rules that no longer pass their checks are damaged too.
UNREADABLE = (NewerFormatError, InvalidError, *DAMAGE)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class ReadFailure:
    """Why one problem of a list could not be read."""

    code: str
    detail: str


def describe_problems(
    scope: Scope,
    listing: str,
    page: PageRequest,
    conditions: Sequence[ColumnElement[bool]],
    describe: Callable[[ProblemRow], Item],
    describe_failure: Callable[[str, str, ReadFailure], Item],
) -> Page[Item]:
    """An item for each problem of a page. One that cannot be read has its id, name and failure."""
    # The rest of each row is decoded in its turn, since that can fail too.
    only_names = load_only(ProblemRow.id, ProblemRow.name)
    listed = page_of_problems(scope, listing, page, conditions, [only_names])
    items = []
    for row in listed.items:
        try:
            items.append(describe(find_problem(scope, row.id)))
        except UNREADABLE as error:
            items.append(describe_failure(row.id, row.name, _failure(row.id, error)))
    return Page(items, listed.total, listed.next_cursor)


def find_last_two(scope: Scope, problem: ProblemRow) -> tuple[Snapshot | None, Snapshot | None]:
    """The latest evaluation in force and the one before it, as far as there are any."""
    pks = [each.evaluation_pk for each in list_in_force(scope, problem)[-2:]]
    if not pks:
        return None, None
    rows = scope.session.scalars(select(EvaluationRow).where(EvaluationRow.pk.in_(pks)))
    by_pk = {row.pk: Snapshot(row) for row in rows}
    return by_pk[pks[-1]], by_pk[pks[0]] if len(pks) > 1 else None


def _failure(problem_id: str, error: Exception) -> ReadFailure:
    if isinstance(error, NewerFormatError):
        return ReadFailure(error.code, error.detail)
    logger.error("The problem %s cannot be read", problem_id, exc_info=error)
    return ReadFailure(
        "damaged",
        "What is stored of this problem cannot be read, and the cause is in the service's log. "
        "Verify its evaluations, and restore it from a backup if they were altered.",
    )

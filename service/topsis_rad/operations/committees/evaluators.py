"""Evaluators: the people who mark a problem's rated criteria."""

from dataclasses import dataclass
from typing import TypedDict

from sqlalchemy import select

from topsis_rad.errors import ConflictError, InvalidError, NotFoundError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.committees.members import all_evaluators
from topsis_rad.operations.committees.ratings.changes import erase_ratings
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, require_match
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope, as_id, find_problem
from topsis_rad.store.committees.scoresheets import Selection, count_ratings
from topsis_rad.store.models import EvaluatorRow, ProblemRow, new_id
from topsis_rad.text import quote

MAX_EVALUATORS = 1_000


@dataclass(frozen=True)
class NewEvaluator:
    """One who is not `active` can give no marks, and owes only the criteria that they began."""

    name: str
    weight: float = 1.0
    active: bool = True


@dataclass(frozen=True, kw_only=True)
class Evaluator(NewEvaluator):
    id: str


class EvaluatorChanges(TypedDict, total=False):
    name: str
    weight: float
    active: bool


def create_evaluator(scope: Scope, problem_id: str, new: NewEvaluator) -> Evaluator:
    problem = find_problem(scope, problem_id, lock=True)
    _require_free_name(scope, problem, new.name)
    if len(all_evaluators(scope, problem)) >= MAX_EVALUATORS:
        raise InvalidError(
            f"A problem may have at most {MAX_EVALUATORS:,} evaluators.", code="limit_exceeded"
        )
    row = EvaluatorRow(id=new_id("evr"), problem_pk=problem.pk, **vars(new))
    scope.session.add(row)
    audit_writer.record(scope, "evaluator.created", problem.id, row.id, after=_view(row))
    return _view(row)


def list_evaluators(scope: Scope, problem_id: str, page: PageRequest) -> Page[Evaluator]:
    """A page of the problem's evaluators, in the order in which they were added."""
    everyone = all_evaluators(scope, find_problem(scope, problem_id))
    after = page.read_cursor("evaluators", 0)
    later = [row for row in everyone if row.pk > after]
    rows, cursor = page.page_of_rows("evaluators", later, lambda row: row.pk)
    return Page([_view(row) for row in rows], len(everyone), cursor)


def get_evaluator(scope: Scope, problem_id: str, evaluator_id: str) -> Evaluator:
    return _view(_find(scope, find_problem(scope, problem_id), evaluator_id))


def update_evaluator(
    scope: Scope,
    problem_id: str,
    evaluator_id: str,
    changes: EvaluatorChanges,
    preconditions: Preconditions = UNCONDITIONAL,
) -> Evaluator:
    """Change the given fields. Their marks and their key follow a new name."""
    problem = find_problem(scope, problem_id, lock=True)
    row = _find(scope, problem, evaluator_id)
    before = _view(row)
    require_match(before, preconditions)
    _require_free_name(scope, problem, changes.get("name", row.name), row)
    for field, value in changes.items():
        setattr(row, field, value)
    audit_writer.record(scope, "evaluator.updated", problem.id, row.id, before, _view(row))
    return _view(row)


def delete_evaluator(
    scope: Scope,
    problem_id: str,
    evaluator_id: str,
    preconditions: Preconditions = UNCONDITIONAL,
    *,
    force: bool = False,
) -> None:
    """Delete an evaluator. One who has ratings needs `force`, which erases them."""
    problem = find_problem(scope, problem_id, lock=True)
    row = _find(scope, problem, evaluator_id)
    require_match(_view(row), preconditions)
    theirs = Selection(evaluator_pk=row.pk)
    if not force and (count := count_ratings(scope.session, problem, theirs).total()):
        raise ConflictError(
            f"{quote(row.name)} has ratings ({count:,}), which would be erased. To keep them and "
            "ask for no more, set active to false. To go ahead, send force=true. Evaluations keep "
            "theirs.",
            code="evaluator_has_ratings",
        )
    erase_ratings(scope, problem, theirs, outdates=True)
    audit_writer.record(scope, "evaluator.deleted", problem.id, row.id, _view(row))
    scope.session.delete(row)


def _require_free_name(
    scope: Scope, problem: ProblemRow, name: str, renamed: EvaluatorRow | None = None
) -> None:
    """Refuse a name that differs from another evaluator's at most in case."""
    others = (row for row in all_evaluators(scope, problem) if row is not renamed)
    if taken := next((row.id for row in others if row.name.casefold() == name.casefold()), None):
        raise ConflictError(
            f"The name {quote(name)} is taken by the evaluator {taken}. Choose another.",
            code="name_taken",
        )


def _find(scope: Scope, problem: ProblemRow, evaluator_id: str) -> EvaluatorRow:
    wanted = (EvaluatorRow.problem_pk == problem.pk, EvaluatorRow.id == as_id(evaluator_id))
    if row := scope.session.scalar(select(EvaluatorRow).where(*wanted)):
        return row
    raise NotFoundError(
        f"The problem has no evaluator with the id {quote(evaluator_id)}.",
        code="evaluator_not_found",
    )


def _view(row: EvaluatorRow) -> Evaluator:
    return Evaluator(row.name, row.weight, row.active, id=row.id)

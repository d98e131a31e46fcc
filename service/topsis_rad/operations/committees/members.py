"""Finds a problem's evaluators, and keeps an evaluator's key to its own marks."""

from collections.abc import Sequence

from sqlalchemy import select

from topsis_rad.errors import ForbiddenError, InvalidError, NotFoundError
from topsis_rad.operations.evaluations.manifests import CommitteeMember
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import EvaluatorRow, ProblemRow
from topsis_rad.text import quote, quote_all


def all_evaluators(scope: Scope, problem: ProblemRow) -> Sequence[EvaluatorRow]:
    """The problem's evaluators, in the order in which they were added."""
    of_problem = select(EvaluatorRow).where(EvaluatorRow.problem_pk == problem.pk)
    return scope.session.scalars(of_problem.order_by(EvaluatorRow.pk)).all()


def acting_evaluator(scope: Scope, problem: ProblemRow) -> EvaluatorRow | None:
    """The evaluator whose key is in use, or None for any other caller."""
    if scope.appointment is None:
        return None
    wanted = (
        EvaluatorRow.problem_pk == problem.pk,
        EvaluatorRow.id == scope.appointment.evaluator_id,
    )
    if row := scope.session.scalar(select(EvaluatorRow).where(*wanted)):
        return row
    raise ForbiddenError(
        "This key's evaluator was removed from the committee. Ask its chair.",
        code="evaluator_removed",
    )


def require_own_name(acting: EvaluatorRow, name: str | None) -> None:
    """Refuse an evaluator who names anyone else, without telling whether there is such a one."""
    if name not in (None, acting.name):
        raise ForbiddenError(
            f"This key reaches only the marks of {quote(acting.name)}, and not those of "
            f"{quote(name or '')}.",
            code="not_own_ratings",
        )


def choose_evaluator(scope: Scope, problem: ProblemRow, name: str | None) -> EvaluatorRow:
    """The evaluator whom a request names in `evaluator`. One who has a key need not say."""
    if acting := acting_evaluator(scope, problem):
        require_own_name(acting, name)
        return acting
    by_name = {row.name: row for row in all_evaluators(scope, problem)}
    if name in by_name:
        return by_name[name]
    raise InvalidError.at("/evaluator", describe_unknown(name, list(by_name)))


def find_named(scope: Scope, problem: ProblemRow, name: str) -> EvaluatorRow:
    """The evaluator with a name, in any case."""
    rows = all_evaluators(scope, problem)
    for row in rows:
        if row.name.casefold() == name.casefold():
            return row
    detail = describe_unknown(name, [row.name for row in rows])
    raise NotFoundError(detail, code="evaluator_not_found")


def reweighted(scope: Scope, problem: ProblemRow, members: Sequence[CommitteeMember]) -> list[str]:
    """The names of an evaluation's evaluators who have another weight today."""
    today = {row.id: row.weight for row in all_evaluators(scope, problem)}
    return [each.name for each in members if today.get(each.id, each.weight) != each.weight]


def describe_unknown(name: str | None, known: Sequence[str]) -> str:
    cause = "Name the evaluator." if name is None else f"There is no evaluator {quote(name)}."
    if known:
        return f"{cause} The evaluators are {quote_all(known)}."
    return f"{cause} The problem has no evaluators, so add them first."

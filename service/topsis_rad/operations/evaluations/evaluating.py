"""Evaluates a problem: chooses the rules and the inputs, and has them scored and stored."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from topsis_rad.engine.methods import CLASSIC, DEFAULT_METHOD, METHODS
from topsis_rad.engine.model import Normalization
from topsis_rad.errors import InvalidError
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions
from topsis_rad.operations.evaluations.gathering import gather_current, gather_earlier_version
from topsis_rad.operations.evaluations.reading import Evaluation, view_evaluation
from topsis_rad.operations.evaluations.scoring import score_and_store
from topsis_rad.operations.problems.alternative_set import require_same_alternatives
from topsis_rad.operations.problems.profiles import find_profile
from topsis_rad.operations.problems.scoring_rules import Profile, apply_profile
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.models import ProblemRow, ProfileRow, now
from topsis_rad.text import quote


@dataclass(frozen=True)
class EvaluationRequest:
    method: str = DEFAULT_METHOD.name
    normalization: Normalization | None = None
    profile_id: str | None = None
    label: str | None = None
    as_of: date | None = None
    restates: int | None = None


def evaluate(
    scope: Scope,
    problem_id: str,
    request: EvaluationRequest,
    preconditions: Preconditions = UNCONDITIONAL,
) -> Evaluation:
    """Choose the rules, gather the inputs, and store their scores as the problem's next version."""
    problem = find_problem(scope, problem_id, lock=True)
    require_same_alternatives(problem, preconditions)
    profile = _choose_profile(scope, problem, request)
    rules = apply_profile(problem, profile, request.method, request.normalization)
    criteria, created_at = rules.model.keys, now()
    if request.restates is None:
        inputs = gather_current(scope, problem, criteria, request.as_of or created_at.date())
    else:
        inputs = gather_earlier_version(scope, problem, criteria, request.restates, request.as_of)
    snapshot = score_and_store(scope, problem, rules, inputs, request.label, created_at)
    return view_evaluation(scope, snapshot)


def _choose_profile(
    scope: Scope, problem: ProblemRow, request: EvaluationRequest
) -> Profile | None:
    """The profile that was named, or else the problem's only one if the method needs levels."""
    if request.profile_id is not None:
        return find_profile(scope, problem, request.profile_id)
    if not METHODS[request.method].needs_levels:
        return None
    ids = scope.session.scalars(
        select(ProfileRow.id).where(ProfileRow.problem_pk == problem.pk).limit(2)
    ).all()
    if len(ids) == 1:
        return find_profile(scope, problem, ids[0])
    cure = (
        "several. Name one in profile_id."
        if ids
        else f"none. Create one, or use method {quote(CLASSIC.name)}."
    )
    raise InvalidError.at(
        "/profile_id",
        f"{request.method} needs a profile of veto and desired levels, and the problem has {cure}",
        code="profile_required",
    )

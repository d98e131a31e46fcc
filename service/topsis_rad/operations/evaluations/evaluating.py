"""Evaluates a problem: chooses the rules and the inputs, and has them scored and stored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import select

from topsis_rad.engine.methods import CLASSIC, DEFAULT_METHOD, METHODS
from topsis_rad.engine.model import Criterion, Normalization
from topsis_rad.errors import InvalidError, pointer
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions
from topsis_rad.operations.evaluations.gathering import (
    Omissions,
    gather_current,
    gather_earlier_version,
)
from topsis_rad.operations.evaluations.manifests import Exclusion, Manifest
from topsis_rad.operations.evaluations.reading import Evaluation, view_evaluation
from topsis_rad.operations.evaluations.scoring import score_and_store
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot
from topsis_rad.operations.periods.calendars import describe_other_kind, require_calendar
from topsis_rad.operations.periods.inputs.corrections import gather_correction, rules_of_original
from topsis_rad.operations.problems.alternative_set import require_same_alternatives
from topsis_rad.operations.problems.profiles import find_profile
from topsis_rad.operations.problems.scoring_rules import (
    Profile,
    ScoringRules,
    apply_profile,
    model_of,
)
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period
from topsis_rad.store.models import ProblemRow, ProfileRow, now
from topsis_rad.text import quote


@dataclass(frozen=True)
class EvaluationRequest:
    method: str = DEFAULT_METHOD.name
    normalization: Normalization | None = None
    profile_id: str | None = None
    label: str | None = None
    as_of: date | None = None
    period: Period | None = None
    restates: int | None = None
    corrects: int | None = None
    reason: str | None = None
    update: Sequence[AlternativeInput] = ()
    exclude: Sequence[Exclusion] = ()
    allow_unrated: bool = False


def evaluate(
    scope: Scope,
    problem_id: str,
    request: EvaluationRequest,
    preconditions: Preconditions = UNCONDITIONAL,
) -> Evaluation:
    problem = find_problem(scope, problem_id, lock=True)
    require_same_alternatives(problem, preconditions)
    return view_evaluation(scope, problem, store_evaluation(scope, problem, request))


def store_evaluation(scope: Scope, problem: ProblemRow, request: EvaluationRequest) -> Snapshot:
    """Choose the rules, gather the inputs, and store them as a locked problem's next version."""
    created_at, label = now(), request.label
    omissions = Omissions(request.exclude, request.allow_unrated)
    if request.corrects is not None:
        original = find_snapshot(scope, problem, request.corrects)
        reason = _check_correction(request, original.manifest)
        rules = rules_of_original(problem, original)
        inputs = gather_correction(
            scope, problem, rules, original, request.update, reason, omissions
        )
        label = original.manifest.label if label is None else label
        return score_and_store(scope, problem, rules, inputs, label, created_at)

    for field in ("reason", "update"):
        if getattr(request, field):
            detail = f"{field} is for a correction. Name the version in corrects, or leave it out."
            raise InvalidError.at(pointer(field), detail)
    profile = _choose_profile(scope, problem, request)
    rules = apply_profile(problem, profile, request.method, request.normalization)
    if request.restates is None:
        as_of = _date_of(problem, request) or created_at.date()
        inputs = gather_current(scope, problem, rules, as_of, omissions)
    else:
        original = find_snapshot(scope, problem, request.restates)
        _require_own_date(request, original.manifest, "restatement")
        rules = _as_formed_in(original.manifest, rules)
        inputs = gather_earlier_version(scope, original, rules, request.exclude)
    return score_and_store(scope, problem, rules, inputs, label, created_at)


def _date_of(problem: ProblemRow, request: EvaluationRequest) -> date | None:
    """The date that the request gives, or else the last day of its period."""
    period, as_of = request.period, request.as_of
    if period is None:
        return as_of
    calendar = require_calendar(problem, "Evaluating a period")
    if misfit := describe_other_kind(calendar, period):
        raise InvalidError.at("/period", misfit)
    if as_of and calendar.period_of(as_of) != period:
        raise InvalidError.at("/as_of", f"{as_of} is not in {period.name}. Leave as_of out.")
    return as_of or period.end


def _require_own_date(request: EvaluationRequest, original: Manifest, kind: str) -> None:
    keeps = f"A {kind} keeps version {original.version}'s date, {original.as_of}."
    if request.as_of not in (None, original.as_of):
        raise InvalidError.at("/as_of", f"{keeps} Leave as_of out.")
    if (period := request.period) and not period.start <= original.as_of <= period.end:
        raise InvalidError.at("/period", f"{keeps} Leave period out.")


def _check_correction(request: EvaluationRequest, original: Manifest) -> str:
    """Refuse what would make a correction something else, and return its reason."""
    if request.restates is not None:
        raise InvalidError.at(
            "/restates",
            "A correction changes a version's data, and a restatement its rules. Send one of "
            "corrects and restates.",
        )
    _require_own_date(request, original, "correction")
    # Generated clients send the default method unasked.
    for field, allowed in (
        ("method", (DEFAULT_METHOD.name, original.method)),
        ("normalization", (None, original.normalization)),
        ("profile_id", (None, original.profile and original.profile.id)),
    ):
        if getattr(request, field) not in allowed:
            raise InvalidError.at(
                pointer(field),
                f"A correction keeps version {original.version}'s rules. Leave {field} out, or "
                "evaluate the period anew.",
            )
    if request.reason is None:
        raise InvalidError.at(
            "/reason", "A correction needs a reason. Say what was wrong.", code="reason_required"
        )
    return request.reason


def _as_formed_in(original: Manifest, rules: ScoringRules) -> ScoringRules:
    """The rules, but with values formed as in the version whose values they are to score."""
    earlier = {criterion.key: criterion for criterion in original.criteria}
    if not (rules.model.formations or original.formations):
        return rules
    criteria = []
    for criterion in rules.criteria:
        old = earlier.get(criterion.key) or Criterion(criterion.key, criterion.direction)
        criteria.append(
            replace(criterion, source=old.source, aggregate=old.aggregate, min_count=old.min_count)
        )
    calendar = original.calendar if original.formations else original.calendar or rules.calendar
    method = rules.model.method.name
    model = model_of(
        criteria, rules.groups, rules.profile, method, rules.model.normalization, calendar=calendar
    )
    return replace(rules, criteria=criteria, model=model, calendar=calendar)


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

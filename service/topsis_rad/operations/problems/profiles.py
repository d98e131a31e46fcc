"""Profiles: the buyer's veto and desired levels, with weights and standings."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TypedDict

from sqlalchemy import func, select

from topsis_rad.engine.methods import METHODS, TOPSIS_RAD
from topsis_rad.engine.model import Criterion, Level, Model, Normalization
from topsis_rad.engine.rules import build_model, check_normalization, unknown_criterion
from topsis_rad.engine.scale import scale_from_levels
from topsis_rad.engine.standings import Standing, check_standings
from topsis_rad.errors import ConflictError, Fault, InvalidError, NotFoundError, pointer, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.documents import criteria_from, levels_from, standings_from, to_document
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, require_match
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope, as_id, find_problem
from topsis_rad.store.models import ProblemRow, ProfileRow, new_id, now
from topsis_rad.text import quote


@dataclass(frozen=True)
class Profile:
    id: str
    name: str
    revision: int
    levels: dict[str, Level]
    weights: dict[str, float] | None
    standings: list[Standing]
    locked_at: datetime | None
    locked_by: str | None
    locked_scale_id: str | None
    locked_criteria: list[Criterion] | None


@dataclass(frozen=True)
class ScoringRules:
    """What an evaluation scores by: a profile if it has one, its criteria, and their model."""

    profile: Profile | None
    criteria: list[Criterion]
    model: Model


@dataclass(frozen=True)
class NewProfile:
    name: str
    levels: dict[str, Level]
    weights: dict[str, float] | None = None
    standings: list[Standing] = field(default_factory=list)


class ProfileChanges(TypedDict, total=False):
    name: str
    levels: dict[str, Level | None]
    weights: dict[str, float] | None
    standings: list[Standing] | None


def create_profile(scope: Scope, problem_id: str, new: NewProfile) -> Profile:
    problem = find_problem(scope, problem_id, lock=True)
    row = ProfileRow(id=new_id("prf"), problem_pk=problem.pk, revision=1)
    _fill(row, problem, new)
    scope.session.add(row)
    audit_writer.record(scope, "profile.created", problem.id, row.id, after=_view(row))
    return _view(row)


def list_profiles(scope: Scope, problem_id: str, page: PageRequest) -> Page[Profile]:
    of_problem = ProfileRow.problem_pk == find_problem(scope, problem_id).pk
    statement = (
        select(ProfileRow)
        .where(of_problem, ProfileRow.pk > page.read_cursor("profiles", 0))
        .order_by(ProfileRow.pk)
        .limit(page.limit + 1)
    )
    rows, cursor = page.page_of_rows(
        "profiles", scope.session.scalars(statement).all(), lambda row: row.pk
    )
    total = scope.session.execute(select(func.count()).where(of_problem)).scalar_one()
    return Page([_view(row) for row in rows], total, cursor)


def get_profile(scope: Scope, problem_id: str, profile_id: str) -> Profile:
    return find_profile(scope, find_problem(scope, problem_id), profile_id)


def update_profile(
    scope: Scope,
    problem_id: str,
    profile_id: str,
    changes: ProfileChanges,
    preconditions: Preconditions = UNCONDITIONAL,
) -> Profile:
    """Change an unlocked profile. Levels merge by criterion, and a change raises the revision."""
    problem = find_problem(scope, problem_id, lock=True)
    row = _find_unlocked(scope, problem, profile_id, preconditions)
    before, criteria = _view(row), problem.criterion_keys
    refuse(
        Fault(pointer("levels", key), unknown_criterion(key, criteria))
        for key in changes.get("levels", {})
        if key not in criteria and key not in before.levels
    )
    levels = {**before.levels, **changes.get("levels", {})}
    merged = NewProfile(
        name=changes.get("name", before.name),
        levels={key: level for key, level in levels.items() if level is not None},
        weights=changes.get("weights", before.weights),
        standings=changes.get("standings", before.standings) or [],
    )
    _fill(row, problem, merged)
    if _view(row) != before:
        row.revision += 1
    audit_writer.record(scope, "profile.updated", problem.id, row.id, before, _view(row))
    return _view(row)


def delete_profile(
    scope: Scope, problem_id: str, profile_id: str, preconditions: Preconditions = UNCONDITIONAL
) -> None:
    problem = find_problem(scope, problem_id, lock=True)
    row = _find_unlocked(scope, problem, profile_id, preconditions)
    audit_writer.record(scope, "profile.deleted", problem.id, row.id, _view(row))
    scope.session.delete(row)


def lock_profile(
    scope: Scope, problem_id: str, profile_id: str, preconditions: Preconditions = UNCONDITIONAL
) -> Profile:
    """Freeze the profile with today's criteria and weights. Locking it again changes nothing."""
    problem = find_problem(scope, problem_id, lock=True)
    row = _find(scope, problem, profile_id)
    before = _view(row)
    require_match(before, preconditions)
    if before.locked_at is None:
        model = apply_profile(problem, before, TOPSIS_RAD.name).model
        row.locked_at, row.locked_by = now(), scope.actor
        row.locked_scale_id, row.locked_criteria = scale_from_levels(model).id, problem.criteria
        audit_writer.record(scope, "profile.locked", problem.id, row.id, before, _view(row))
    return _view(row)


def find_profile(scope: Scope, problem: ProblemRow, profile_id: str) -> Profile:
    return _view(_find(scope, problem, profile_id))


def locked_profiles(scope: Scope, problem: ProblemRow) -> list[Profile]:
    statement = (
        select(ProfileRow)
        .where(ProfileRow.problem_pk == problem.pk, ProfileRow.locked_at.is_not(None))
        .order_by(ProfileRow.pk)
    )
    return [_view(row) for row in scope.session.scalars(statement)]


def apply_profile(
    problem: ProblemRow,
    profile: Profile | None,
    method: str,
    normalization: Normalization | None = None,
) -> ScoringRules:
    """The rules that a profile makes with today's criteria, or with those that its lock froze."""
    check_normalization(METHODS[method], normalization)
    criteria = (profile and profile.locked_criteria) or criteria_from(problem.criteria)
    if profile is None:
        return ScoringRules(None, criteria, build_model(criteria, method, normalization))
    try:
        model = build_model(criteria, method, normalization, profile.levels, profile.weights)
    except InvalidError as error:
        raise ConflictError(
            f"The profile {quote(profile.name)} no longer fits the problem's criteria. "
            f"{error.detail} Mend the profile, then try again.",
            code="profile_outgrown",
        ) from error
    return ScoringRules(profile, criteria, model)


def _fill(row: ProfileRow, problem: ProblemRow, content: NewProfile) -> None:
    """Check the content against the problem's criteria, and copy it into the row."""
    build_model(criteria_from(problem.criteria), levels=content.levels, weights=content.weights)
    check_standings(content.standings)
    row.name, row.weights = content.name, content.weights
    row.levels, row.standings = to_document(content.levels), to_document(content.standings)


def _find(scope: Scope, problem: ProblemRow, profile_id: str) -> ProfileRow:
    row = scope.session.scalar(
        select(ProfileRow).where(
            ProfileRow.problem_pk == problem.pk, ProfileRow.id == as_id(profile_id)
        )
    )
    if row is None:
        raise NotFoundError(
            f"The problem has no profile {quote(profile_id)}.", code="profile_not_found"
        )
    return row


def _find_unlocked(
    scope: Scope, problem: ProblemRow, profile_id: str, preconditions: Preconditions
) -> ProfileRow:
    row = _find(scope, problem, profile_id)
    require_match(_view(row), preconditions)
    if row.locked_at:
        raise ConflictError(
            f"The profile {quote(row.name)} was locked on {row.locked_at:%Y-%m-%d} and can never "
            "be changed or deleted. Create another one.",
            code="profile_locked",
        )
    return row


def _view(row: ProfileRow) -> Profile:
    return Profile(
        id=row.id,
        name=row.name,
        revision=row.revision,
        levels=levels_from(row.levels),
        weights=row.weights,
        standings=standings_from(row.standings),
        locked_at=row.locked_at,
        locked_by=row.locked_by,
        locked_scale_id=row.locked_scale_id,
        locked_criteria=criteria_from(row.locked_criteria) if row.locked_criteria else None,
    )

"""Profiles: the buyer's veto and desired levels, with weights and standings."""

from dataclasses import dataclass
from typing import TypedDict

from sqlalchemy import func, select

from topsis_rad.engine.checks.keys import unknown_criterion
from topsis_rad.engine.methods import TOPSIS_RAD
from topsis_rad.engine.model import Level
from topsis_rad.engine.scale import scale_from_levels
from topsis_rad.engine.standings import Standing, check_standings
from topsis_rad.errors import ConflictError, Fault, NotFoundError, pointer, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.documents import (
    Document,
    criteria_from,
    groups_from,
    levels_from,
    standings_from,
    to_document,
)
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, require_match
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.problems.scoring_rules import (
    InlineProfile,
    Profile,
    apply_profile,
    model_of,
)
from topsis_rad.operations.problems.unsent_fields import level_as_changed
from topsis_rad.operations.scope import Scope, as_id, find_problem
from topsis_rad.store.models import ProblemRow, ProfileRow, new_id, now
from topsis_rad.text import quote


@dataclass(frozen=True, kw_only=True)
class NewProfile(InlineProfile):
    name: str


class ProfileChanges(TypedDict, total=False):
    name: str
    # Each with only the fields that were sent.
    levels: dict[str, Document | None]
    weights: dict[str, float] | None
    standings: list[Standing]
    group_minimums: dict[str, float]
    tie_breakers: list[str]


def create_profile(scope: Scope, problem_id: str, new: NewProfile) -> Profile:
    problem = find_problem(scope, problem_id, lock=True)
    row = ProfileRow(id=new_id("prf"), problem_pk=problem.pk, revision=1, locked_groups=[])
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
    before = _view(row)
    merged = NewProfile(
        name=changes.get("name", before.name),
        levels=_changed_levels(problem, before.levels, changes.get("levels", {})),
        weights=changes.get("weights", before.weights),
        standings=changes.get("standings", before.standings),
        group_minimums=changes.get("group_minimums", before.group_minimums),
        tie_breakers=changes.get("tie_breakers", before.tie_breakers),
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
    """Freeze the profile with today's criteria, groups and weights. A second lock does nothing."""
    problem = find_problem(scope, problem_id, lock=True)
    row = _find(scope, problem, profile_id)
    before = _view(row)
    require_match(before, preconditions)
    if before.locked_at is None:
        model = apply_profile(problem, before, TOPSIS_RAD.name).model
        row.locked_at, row.locked_by = now(), scope.actor
        row.locked_scale_id = scale_from_levels(model).id
        row.locked_criteria, row.locked_groups = problem.criteria, problem.groups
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


def _changed_levels(
    problem: ProblemRow, stored: dict[str, Level], changes: dict[str, Document | None]
) -> dict[str, Level]:
    """Replace or remove the levels that were sent."""
    directions = {each.key: each.direction for each in criteria_from(problem.criteria)}
    refuse(
        Fault(pointer("levels", key), unknown_criterion(key, list(directions)))
        for key in changes
        if key not in directions and key not in stored
    )
    levels = dict(stored)
    for key, sent in changes.items():
        if sent is None:
            levels.pop(key, None)
        else:
            is_target = directions.get(key) == "target"
            levels[key] = level_as_changed(stored.get(key), sent, is_target=is_target)
    return levels


def _fill(row: ProfileRow, problem: ProblemRow, content: NewProfile) -> None:
    """Check the content against the problem's criteria and groups, and copy it into the row."""
    model_of(criteria_from(problem.criteria), groups_from(problem.groups), content, TOPSIS_RAD.name)
    check_standings(content.standings)
    row.name, row.weights = content.name, content.weights
    row.levels, row.standings = to_document(content.levels), to_document(content.standings)
    row.group_minimums, row.tie_breakers = content.group_minimums, content.tie_breakers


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
        group_minimums=row.group_minimums,
        tie_breakers=row.tie_breakers,
        locked_at=row.locked_at,
        locked_by=row.locked_by,
        locked_scale_id=row.locked_scale_id,
        locked_criteria=criteria_from(row.locked_criteria) if row.locked_criteria else None,
        locked_groups=groups_from(row.locked_groups),
    )

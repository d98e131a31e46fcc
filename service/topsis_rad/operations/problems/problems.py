"""Decision problems: a name, a list of criteria, their groups, and maybe a calendar."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TypedDict

from topsis_rad.engine.checks.criteria import check_criteria
from topsis_rad.engine.model import Criterion, Group
from topsis_rad.errors import ConflictError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.committees.ratings.criteria_changes import protect_surveys
from topsis_rad.operations.committees.ratings.surveys import count_marks
from topsis_rad.operations.documents import (
    Document,
    calendar_from,
    criteria_from,
    groups_from,
    to_document,
)
from topsis_rad.operations.etags import UNCONDITIONAL, Preconditions, require_match
from topsis_rad.operations.evaluations.snapshots import count_snapshots
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.paging import Page
from topsis_rad.operations.problems.criteria import replace_criteria
from topsis_rad.operations.problems.profiles import locked_profiles
from topsis_rad.operations.problems.unsent_fields import criteria_as_changed
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.operations.search import SearchQuery, name_conditions, page_of_problems
from topsis_rad.periods import Calendar
from topsis_rad.store.alternative_writer import assign_columns
from topsis_rad.store.models import ProblemRow, new_id, now
from topsis_rad.text import quote


@dataclass(frozen=True)
class Problem:
    id: str
    name: str
    description: str | None
    criteria: list[Criterion]
    groups: list[Group]
    calendar: Calendar | None
    created_at: datetime
    updated_at: datetime


@dataclass(frozen=True)
class NewProblem:
    name: str
    criteria: list[Criterion]
    description: str | None = None
    groups: list[Group] = field(default_factory=list)
    calendar: Calendar | None = None


class ProblemChanges(TypedDict, total=False):
    name: str
    description: str | None
    # Each with only the fields that were sent.
    criteria: list[Document]
    groups: list[Group]
    calendar: Calendar | None


def create_problem(scope: Scope, new: NewProblem) -> Problem:
    check_size(scope.settings, criteria=len(new.criteria), groups=len(new.groups))
    check_criteria(new.criteria, new.groups)
    created_at = now()
    row = ProblemRow(
        id=new_id("prb"),
        workspace=scope.workspace,
        name=new.name,
        description=new.description,
        criteria=to_document(new.criteria),
        groups=to_document(new.groups),
        calendar=to_document(new.calendar),
        created_at=created_at,
        updated_at=created_at,
    )
    assign_columns(row)
    scope.session.add(row)
    audit_writer.record(scope, "problem.created", row.id, row.id, after=view_problem(row))
    return view_problem(row)


def list_problems(scope: Scope, query: SearchQuery) -> Page[Problem]:
    page = page_of_problems(scope, "problems", query, name_conditions(scope, query))
    return Page([view_problem(row) for row in page.items], page.total, page.next_cursor)


def get_problem(scope: Scope, problem_id: str) -> Problem:
    return view_problem(find_problem(scope, problem_id))


def require_same_problem(scope: Scope, problem_id: str, preconditions: Preconditions) -> None:
    """Lock a problem, and refuse unless it meets the preconditions."""
    require_match(view_problem(find_problem(scope, problem_id, lock=True)), preconditions)


def update_problem(
    scope: Scope,
    problem_id: str,
    changes: ProblemChanges,
    preconditions: Preconditions = UNCONDITIONAL,
    *,
    force: bool = False,
) -> Problem:
    """Change the given fields. `force` allows dropping a criterion that has values or notes."""
    row = find_problem(scope, problem_id, lock=True)
    before = view_problem(row)
    require_match(before, preconditions)
    if "criteria" in changes or "groups" in changes:
        sent = changes.get("criteria")
        criteria = before.criteria if sent is None else criteria_as_changed(before.criteria, sent)
        replace_criteria(scope, row, criteria, changes.get("groups", before.groups), force=force)
    if (calendar := changes.get("calendar", before.calendar)) != before.calendar:
        _change_calendar(scope, row, calendar)
    row.name = changes.get("name", row.name)
    row.description = changes.get("description", row.description)
    if view_problem(row) != before:
        row.updated_at = now()
    audit_writer.record(scope, "problem.updated", row.id, row.id, before, view_problem(row))
    return view_problem(row)


def _change_calendar(scope: Scope, row: ProblemRow, calendar: Calendar | None) -> None:
    if calendar is None and row.observation_count:
        raise ConflictError(
            f"{quote(row.name)} has observations ({row.observation_count:,}), which need a "
            "calendar. It can be changed, and not removed.",
            code="calendar_in_use",
        )
    protect_surveys(scope, row, calendar)
    for profile in locked_profiles(scope, row):
        if any(criterion.is_formed for criterion in profile.locked_criteria or ()):
            raise ConflictError(
                f"The locked profile {quote(profile.name)} forms values over this calendar, so it "
                "cannot change. Use another problem for another calendar.",
                code="profile_locked",
            )
    row.calendar = to_document(calendar)


def delete_problem(
    scope: Scope,
    problem_id: str,
    preconditions: Preconditions = UNCONDITIONAL,
    *,
    force: bool = False,
) -> None:
    """Delete a problem. One with evaluations, observations, marks or a lock needs `force`."""
    row = find_problem(scope, problem_id, lock=True)
    require_match(view_problem(row), preconditions)
    if not force:
        if count := count_snapshots(scope, row):
            raise ConflictError(
                f"{quote(row.name)} has evaluations ({count:,}), which would be lost for good. "
                "To delete it all the same, send force=true.",
                code="problem_has_evaluations",
            )
        if row.observation_count:
            raise ConflictError(
                f"{quote(row.name)} has observations ({row.observation_count:,}), which would be "
                "lost for good. To delete it all the same, send force=true.",
                code="problem_has_observations",
            )
        if count_marks(scope, row):
            raise ConflictError(
                f"{quote(row.name)} has ratings or moderations, which would be lost for good. To "
                "delete it all the same, send force=true.",
                code="problem_has_ratings",
            )
        if locked := locked_profiles(scope, row):
            raise ConflictError(
                f"{quote(row.name)} has the locked profile {quote(locked[0].name)}, which would "
                "be lost for good. To delete it all the same, send force=true.",
                code="profile_locked",
            )
    audit_writer.record(scope, "problem.deleted", row.id, row.id, view_problem(row))
    scope.session.delete(row)


def view_problem(row: ProblemRow) -> Problem:
    return Problem(
        id=row.id,
        name=row.name,
        description=row.description,
        criteria=criteria_from(row.criteria),
        groups=groups_from(row.groups),
        calendar=calendar_from(row.calendar),
        created_at=row.created_at,
        updated_at=row.updated_at,
    )

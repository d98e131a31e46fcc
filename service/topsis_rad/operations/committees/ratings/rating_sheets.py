"""What one evaluator has to rate and has rated.

Every field is named here one by one, so that nothing added to a problem or an alternative can reach
an evaluator unasked.
"""

from dataclasses import dataclass
from typing import Literal

from topsis_rad.engine.model import Criterion, Group
from topsis_rad.operations.committees.marking import keys_to_rate
from topsis_rad.operations.committees.members import choose_evaluator
from topsis_rad.operations.committees.ratings.surveys import period_to_mark, stored_name
from topsis_rad.operations.documents import groups_from, rated_criteria_from
from topsis_rad.operations.limits import check_ratings
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period
from topsis_rad.store.alternatives import find_by_keys
from topsis_rad.store.committees.scoresheets import Scoresheet, Selection, read_current


@dataclass(frozen=True)
class SheetQuery:
    evaluator: str | None = None
    period: Period | None = None


@dataclass(frozen=True)
class SheetCriterion:
    key: str
    name: str | None
    unit: str | None
    direction: str
    group_name: str | None
    min: float | None
    max: float | None
    grades: dict[str, float] | None


@dataclass
class SheetAlternative:
    key: str
    name: str | None


@dataclass
class SheetItem:
    key: str
    criterion: str
    status: Literal["rated", "abstained", "outstanding"]
    value: float | None
    comment: str | None


@dataclass(frozen=True)
class RatingSheet:
    """`outstanding` takes no notice of moderations, which an evaluator does not see."""

    problem_id: str
    problem_name: str
    evaluator: str
    active: bool
    period: str | None
    criteria: list[SheetCriterion]
    alternatives: list[SheetAlternative]
    items: list[SheetItem]
    total: int
    outstanding: int


def get_rating_sheet(scope: Scope, problem_id: str, query: SheetQuery) -> RatingSheet:
    """An item for every alternative and rated criterion, with that evaluator's mark if any."""
    problem = find_problem(scope, problem_id)
    evaluator = choose_evaluator(scope, problem, query.evaluator)
    period = period_to_mark(scope, problem, query.period, evaluator)
    criteria = rated_criteria_from(problem.criteria)
    keys = keys_to_rate(scope, problem, period) if criteria else []
    check_ratings(scope.settings, len(keys) * len(criteria))
    own = read_current(scope.session, problem, Selection(stored_name(period), evaluator.pk))
    sheets, blank = {each.place.key: each.sheet for each in own}, Scoresheet("")
    items = [_item(key, sheets.get(key, blank), each.key) for key in keys for each in criteria]
    identities = find_by_keys(scope.session, problem, keys).alternatives.identities()
    groups = {group.key: group for group in groups_from(problem.groups)}
    return RatingSheet(
        problem_id=problem.id,
        problem_name=problem.name,
        evaluator=evaluator.name,
        active=evaluator.active,
        period=period.name if period else None,
        criteria=[_criterion(each, groups.get(each.group or "")) for each in criteria],
        alternatives=[SheetAlternative(key, name) for key, name in identities],
        items=items,
        total=len(items),
        outstanding=sum(item.status == "outstanding" for item in items),
    )


def _item(key: str, sheet: Scoresheet, criterion: str) -> SheetItem:
    if criterion not in sheet.marks:
        return SheetItem(key, criterion, "outstanding", None, None)
    value, comment = sheet.marks[criterion], sheet.comments.get(criterion)
    return SheetItem(key, criterion, "abstained" if value is None else "rated", value, comment)


def _criterion(criterion: Criterion, group: Group | None) -> SheetCriterion:
    return SheetCriterion(
        key=criterion.key,
        name=criterion.name,
        unit=criterion.unit,
        direction=criterion.direction,
        group_name=(group.name or group.key) if group else None,
        min=criterion.min,
        max=criterion.max,
        grades=criterion.grades,
    )

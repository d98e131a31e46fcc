"""Stores a batch of ratings, all or nothing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NotRequired, TypedDict

from topsis_rad.errors import Fault, ForbiddenError, pointer, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.committees.members import (
    acting_evaluator,
    all_evaluators,
    describe_unknown,
    require_own_name,
)
from topsis_rad.operations.committees.ratings.changes import Edit, apply_edits, copy_of, erase
from topsis_rad.operations.committees.ratings.mark_checks import MarkChecks, SentMark
from topsis_rad.operations.committees.ratings.surveys import describe_misfit, stored_name
from topsis_rad.operations.documents import calendar_from
from topsis_rad.operations.limits import check_ratings
from topsis_rad.operations.problems.upserts import BatchCounts
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period
from topsis_rad.store.committees.scoresheets import Place, Scoresheet, Selection, read_current
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import quote


class RatingInput(TypedDict):
    """A rating as sent. A `value` of None abstains, and what is left out stays as it is."""

    key: str
    criterion: str
    evaluator: NotRequired[str | None]
    value: NotRequired[SentMark]
    grade: NotRequired[str | None]
    comment: NotRequired[str | None]
    # A period, or its name.
    period: NotRequired[Period | str | None]
    erase: NotRequired[bool]


@dataclass(frozen=True)
class RatingBatch:
    items: Sequence[RatingInput]


def upsert_ratings(
    scope: Scope, problem_id: str, batch: RatingBatch, *, workbook_id: str | None = None
) -> BatchCounts:
    """Add, change or erase ratings by evaluator, key, criterion and period, as one audit event.

    The event's target is the workbook that they came from, or else the problem.
    """
    problem, items = find_problem(scope, problem_id, lock=True), batch.items
    evaluator_pks = _reachable_evaluators(scope, problem, items)
    check_ratings(scope.settings, len(items))
    checks = MarkChecks(scope, problem, (item["key"] for item in items))
    periods = {sent: _as_period(sent) for sent in {item.get("period") for item in items}}
    refuse(_item_faults(problem, checks, evaluator_pks, periods, items))
    marks = [checks.value_of(one["criterion"], one.get("value"), one.get("grade")) for one in items]
    refuse(
        (
            fault
            for index, (item, mark) in enumerate(zip(items, marks, strict=True))
            for fault in checks.range_faults(("items", index), item["key"], item["criterion"], mark)
        ),
        code="value_out_of_range",
    )
    names = {sent: stored_name(period) for sent, period in periods.items()}
    places = [
        Place(names[item.get("period")], evaluator_pks[item.get("evaluator")], item["key"])
        for item in items
    ]
    refuse(_repeats(places, items))
    edits = _open_edits(scope, problem, places)
    refuse(_without_mark(edits, places, items))
    for item, place, mark in zip(items, places, marks, strict=True):
        _edit(edits[place].sheet, item, mark)

    changes = apply_edits(scope, problem, edits)
    created = sum(before is None for before, _ in changes)
    deleted = sum(after is None for _, after in changes)
    counts = BatchCounts(
        created, len(changes) - created - deleted, len(items) - len(changes), deleted
    )
    if changes:
        target_id = workbook_id or problem.id
        audit_writer.record(scope, "ratings.upserted", problem.id, target_id, after=counts)
    return counts


def _reachable_evaluators(
    scope: Scope, problem: ProblemRow, items: Sequence[RatingInput]
) -> dict[str | None, int]:
    """Whose ratings the caller may write, by name. An evaluator's own need no name."""
    acting = acting_evaluator(scope, problem)
    if acting is None:
        return {row.name: row.pk for row in all_evaluators(scope, problem)}
    if not acting.active:
        raise ForbiddenError(
            f"Marking is closed for {quote(acting.name)}. Ask the committee's chair to open it.",
            code="evaluator_inactive",
        )
    for item in items:
        require_own_name(acting, item.get("evaluator"))
    return {None: acting.pk, acting.name: acting.pk}


def _as_period(sent: Period | str | None) -> Period | None:
    return Period.parse(sent) if isinstance(sent, str) else sent


def _gives_mark(item: RatingInput) -> bool:
    return "value" in item or item.get("grade") is not None


def _item_faults(
    problem: ProblemRow,
    checks: MarkChecks,
    evaluator_pks: Mapping[str | None, int],
    periods: Mapping[Period | str | None, Period | None],
    items: Sequence[RatingInput],
) -> Iterator[Fault]:
    calendar, known = calendar_from(problem.calendar), list(filter(None, evaluator_pks))
    misfits = {sent: describe_misfit(calendar, period) for sent, period in periods.items()}
    for index, item in enumerate(items):
        path, value, grade = ("items", index), item.get("value"), item.get("grade")
        if (name := item.get("evaluator")) not in evaluator_pks:
            yield Fault(pointer(*path, "evaluator"), describe_unknown(name, known))
        if misfit := misfits[item.get("period")]:
            yield Fault(pointer(*path, "period"), misfit)
        if item.get("erase"):
            # A rating can be erased after its alternative was.
            if value is not None or grade or item.get("comment"):
                detail = "A rating that is erased takes no value, grade or comment."
                yield Fault(pointer(*path, "erase"), detail)
            continue
        yield from checks.cell_faults(path, item["key"], item["criterion"])
        if item["criterion"] in checks.criteria:
            yield from checks.grade_faults(path, item["criterion"], value, grade)


def _repeats(places: Sequence[Place], items: Sequence[RatingInput]) -> Iterator[Fault]:
    first_seen: dict[tuple[Place, str], int] = {}
    for index, (place, item) in enumerate(zip(places, items, strict=True)):
        if first_seen.setdefault((place, item["criterion"]), index) != index:
            yield Fault(
                pointer("items", index),
                f"One evaluator rates {quote(place.key)} twice on {quote(item['criterion'])}. "
                "Send one of the two.",
            )


def _open_edits(scope: Scope, problem: ProblemRow, places: Sequence[Place]) -> dict[Place, Edit]:
    """A copy of the scoresheet in each place, or an empty one."""
    edits = {place: Edit(None, Scoresheet(place.key)) for place in dict.fromkeys(places)}
    keys = defaultdict(list)
    for place in edits:
        keys[place.period, place.evaluator_pk].append(place.key)
    for (period, evaluator_pk), own_keys in keys.items():
        for stored in read_current(
            scope.session, problem, Selection(period, evaluator_pk, own_keys)
        ):
            edits[stored.place] = Edit(stored, copy_of(stored.sheet))
    return edits


def _without_mark(
    edits: Mapping[Place, Edit], places: Sequence[Place], items: Sequence[RatingInput]
) -> Iterator[Fault]:
    for index, (place, item) in enumerate(zip(places, items, strict=True)):
        is_stored = item["criterion"] in edits[place].sheet.marks
        if not (is_stored or _gives_mark(item) or item.get("erase")):
            yield Fault(
                pointer("items", index, "value"),
                f"{quote(place.key)} has no mark for {quote(item['criterion'])}. Send a value or "
                "a grade, or a value of null to abstain.",
            )


def _edit(sheet: Scoresheet, item: RatingInput, mark: float | None) -> None:
    criterion = item["criterion"]
    if item.get("erase"):
        erase(sheet, criterion)
        return
    if _gives_mark(item):
        sheet.marks[criterion] = mark
    if (comment := item.get("comment")) and comment.strip():
        sheet.comments[criterion] = comment
    elif "comment" in item:
        sheet.comments.pop(criterion, None)

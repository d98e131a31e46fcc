"""The one way that ratings are written. The caller must then call `audit_writer.record`."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import select

from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.codecs.digests import scoresheet_digest
from topsis_rad.operations.committees.members import all_evaluators
from topsis_rad.operations.committees.ratings.surveys import mark_stale
from topsis_rad.operations.committees.views import Rating, view_rating
from topsis_rad.operations.limits import check_ratings
from topsis_rad.operations.scope import Scope
from topsis_rad.store.bulk import among
from topsis_rad.store.committees.audit_changes import write_changes
from topsis_rad.store.committees.scoresheets import (
    CurrentScoresheet,
    Place,
    Scoresheet,
    Selection,
    measure_periods,
    read_current,
    replace_scoresheets,
)
from topsis_rad.store.models import NO_PERIOD, ModerationRow, ProblemRow

# A rating before and after. None is no rating.
RatingChange = tuple[Rating | None, Rating | None]

_SCORESHEETS_AT_ONCE = 2_000


class Edit(NamedTuple):
    """What a scoresheet is to become. `stored` is None for a new one."""

    stored: CurrentScoresheet | None
    sheet: Scoresheet


def apply_edits(
    scope: Scope, problem: ProblemRow, edits: Mapping[Place, Edit], *, outdates: bool = True
) -> list[RatingChange]:
    """Store a locked problem's edited scoresheets, and note each rating that changed."""
    names = {row.pk: row.name for row in all_evaluators(scope, problem)}
    edited = {place: edit for place, edit in edits.items() if edit.sheet != _before(edit)}
    changes = [
        change
        for place, edit in edited.items()
        for change in _compare(names[place.evaluator_pk], place.period, _before(edit), edit.sheet)
    ]
    if not changes:
        return []
    superseded = [stored.number for stored, _ in edited.values() if stored]
    new = {
        place: (sheet, scoresheet_digest(sheet))
        for place, (_, sheet) in edited.items()
        if sheet.marks
    }
    replace_scoresheets(scope.session, problem, superseded, new)
    write_changes(scope.session, audit_writer.pending_event_id(scope), changes)
    _flag_moderations(scope, problem, changes)
    for period in {place.period for place in edited} if outdates else ():
        mark_stale(scope, problem, period)
    # A limit that was lowered must not stop anyone from erasing.
    for period in {place.period for place, edit in edited.items() if _grows(edit)}:
        for _, count, comment_bytes in measure_periods(scope.session, problem, period):
            check_ratings(scope.settings, count, comment_bytes)
    return changes


def erase_ratings(
    scope: Scope, problem: ProblemRow, selection: Selection, *, outdates: bool
) -> None:
    """Erase the selected ratings: those of its criteria if it names any, or else all."""
    while found := read_current(scope.session, problem, selection, limit=_SCORESHEETS_AT_ONCE):
        edits = {each.place: Edit(each, copy_of(each.sheet)) for each in found}
        for _, sheet in edits.values():
            for criterion in selection.criteria or list(sheet.marks):
                erase(sheet, criterion)
        apply_edits(scope, problem, edits, outdates=outdates)


def copy_of(sheet: Scoresheet) -> Scoresheet:
    return replace(sheet, marks=dict(sheet.marks), comments=dict(sheet.comments))


def erase(sheet: Scoresheet, criterion: str) -> None:
    sheet.marks.pop(criterion, None)
    sheet.comments.pop(criterion, None)


def _flag_moderations(scope: Scope, problem: ProblemRow, changes: Iterable[RatingChange]) -> None:
    """Flag each moderation that was agreed without one of these marks."""
    cells = {
        (after.period or NO_PERIOD, after.key, after.criterion)
        for before, after in changes
        if after and after.value not in (None, before and before.value)
    }
    of_keys = among(scope.session, ModerationRow.key, sorted({key for _, key, _ in cells}))
    for row in scope.session.scalars(
        select(ModerationRow).filter_by(problem_pk=problem.pk).where(of_keys)
    ):
        row.marked_since |= (row.period, row.key, row.criterion) in cells


def _before(edit: Edit) -> Scoresheet:
    return edit.stored.sheet if edit.stored else Scoresheet(edit.sheet.key)


def _grows(edit: Edit) -> bool:
    def size(sheet: Scoresheet) -> int:
        return sum(map(len, sheet.comments.values()))

    return len(edit.sheet.marks) > len(_before(edit).marks) or size(edit.sheet) > size(
        _before(edit)
    )


def _compare(
    evaluator: str, period: str, old: Scoresheet, new: Scoresheet
) -> Iterable[RatingChange]:
    for criterion in sorted(old.marks | new.marks):
        before, after = (
            view_rating(evaluator, period, sheet, criterion) if criterion in sheet.marks else None
            for sheet in (old, new)
        )
        if before != after:
            yield before, after

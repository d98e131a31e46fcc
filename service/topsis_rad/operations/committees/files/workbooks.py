"""An evaluator's rating sheet as a workbook, and what is known of one that comes back."""

import hashlib
import re
import secrets
from collections.abc import Iterator
from functools import partial
from typing import Any

from sqlalchemy import select

from topsis_rad.errors import ForbiddenError, InvalidError
from topsis_rad.operations.committees.members import (
    acting_evaluator,
    all_evaluators,
    choose_evaluator,
)
from topsis_rad.operations.committees.ratings.rating_sheets import SheetQuery, get_rating_sheet
from topsis_rad.operations.files.exports import MEDIA_TYPES, Export
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period
from topsis_rad.spreadsheets.formats.grid import MAX_COLUMNS
from topsis_rad.spreadsheets.options import StoredCriterion
from topsis_rad.spreadsheets.ratings.workbook_record import (
    GivenRating,
    WorkbookRecord,
    comment_digest,
)
from topsis_rad.spreadsheets.ratings.workbook_writing import (
    FormCriterion,
    RatingForm,
    write_rating_workbook,
)
from topsis_rad.store.committees.audit_changes import count_changes, read_changes
from topsis_rad.store.models import AuditEventRow, ProblemRow
from topsis_rad.text import fold_for_search, quote

# A key and a name, and then a mark and a comment for each.
_MOST_CRITERIA = (MAX_COLUMNS - 2) // 2
# While it is written, a rating takes the memory of so many cells of a decision matrix.
_CELLS_OF_A_RATING = 30


def export_rating_sheet(scope: Scope, problem_id: str, query: SheetQuery) -> Export:
    """Read all that an evaluator's workbook shows, and leave the writing to the caller."""
    sheet = get_rating_sheet(scope, problem_id, query)
    require_rated_criteria(len(sheet.criteria))
    if len(sheet.criteria) > _MOST_CRITERIA:
        raise InvalidError(
            f"A workbook holds at most {_MOST_CRITERIA} rated criteria. Send a file with a row for "
            "each rating instead.",
            code="limit_exceeded",
        )
    scope.wait_for_memory(len(sheet.alternatives), _CELLS_OF_A_RATING * len(sheet.criteria))
    evaluator = choose_evaluator(scope, find_problem(scope, problem_id), query.evaluator)
    given: dict[str, dict[str, GivenRating]] = {each.key: {} for each in sheet.alternatives}
    for item in sheet.items:
        if item.status != "outstanding":
            given[item.key][item.criterion] = GivenRating(item.value, comment_digest(item.comment))
    form = RatingForm(
        problem=sheet.problem_name,
        evaluator=sheet.evaluator,
        criteria=[
            FormCriterion(
                StoredCriterion(one.key, one.name, one.unit, one.grades or {}, one.min, one.max),
                one.direction,
                one.group_name,
            )
            for one in sheet.criteria
        ],
        names={each.key: each.name for each in sheet.alternatives},
        comments={(item.key, item.criterion): item.comment for item in sheet.items if item.comment},
        record=WorkbookRecord(
            sheet.problem_id, evaluator.id, sheet.period, secrets.token_hex(8), given
        ),
    )
    parts = (sheet.problem_name[:60], sheet.period or "", "marks", sheet.evaluator[:60])
    stem = "-".join(re.findall("[a-z0-9]+", fold_for_search(" ".join(parts))))
    return Export(partial(write_rating_workbook, form), MEDIA_TYPES["xlsx"], f"{stem}.xlsx")


def require_rated_criteria(count: int) -> None:
    if not count:
        raise InvalidError(
            "The problem has no rated criterion, so there is nothing to mark. Set a criterion's "
            'source to "ratings" first.',
            code="nothing_to_rate",
        )


def identify_workbook(
    scope: Scope, problem: ProblemRow, record: WorkbookRecord, asked: SheetQuery
) -> SheetQuery:
    """Whose workbook it is, by today's name, and of when. The request may not say otherwise."""
    if record.problem_id != problem.id:
        raise InvalidError.at(
            "/file",
            "The workbook is of another problem. Send it there, or download this problem's and "
            "copy the marks into it.",
            code="other_problem",
        )
    acting = acting_evaluator(scope, problem)
    if acting and acting.id != record.evaluator_id:
        raise ForbiddenError(
            f"The workbook is another evaluator's, and this key reaches only the marks of "
            f"{quote(acting.name)}. Download your own.",
            code="not_own_ratings",
        )
    names = {row.id: row.name for row in all_evaluators(scope, problem)}
    if (owner := names.get(record.evaluator_id)) is None:
        raise InvalidError.at(
            "/file",
            "The workbook's evaluator was removed from the committee. To store its marks as "
            "another's, save its first sheet as CSV and send that with `evaluator=`.",
            code="evaluator_removed",
        )
    if asked.evaluator not in (None, owner):
        raise InvalidError.at(
            "/evaluator",
            f"The workbook is that of {quote(owner)}, and not of {quote(asked.evaluator or '')}. "
            "Leave `evaluator=` out, or send that evaluator's own.",
            code="other_evaluator",
        )
    period = Period.parse(record.period or "")
    if asked.period and asked.period != period:
        raise InvalidError.at(
            "/period",
            f"The workbook is of {record.period or 'no period'}, and not of {asked.period.name}. "
            "Leave `period=` out, or download that period's workbook.",
            code="other_period",
        )
    return SheetQuery(owner, period)


def workbook_id(record: WorkbookRecord) -> str:
    """What names a workbook in the audit trail. No other evaluator's can have it."""
    identity = f"{record.evaluator_id} {record.period} {record.serial}"
    return f"wbk_{hashlib.sha256(identity.encode()).hexdigest()[:20]}"


def last_known(
    scope: Scope, problem: ProblemRow, record: WorkbookRecord
) -> dict[tuple[str, str], GivenRating]:
    """The ratings, by key and criterion, that a workbook was made with or has stored since."""
    known = {
        (key, criterion): given
        for key, ratings in record.ratings.items()
        for criterion, given in ratings.items()
    }
    for old, new in _changes_from(scope, problem, record):
        cell = (new["key"], new["criterion"])
        value, comment = new["value"], comment_digest(new["comment"])
        # What an import left as it was may have come from elsewhere.
        if old and old["value"] == value and cell in known:
            value = known[cell].value
        if (old["comment"] if old else None) == new["comment"]:
            comment = known[cell].comment if cell in known else ""
        known[cell] = GivenRating(value, comment)
    return known


def _changes_from(scope: Scope, problem: ProblemRow, record: WorkbookRecord) -> Iterator[list[Any]]:
    """Each rating before and after, as the workbook's earlier imports changed it."""
    own = (AuditEventRow.problem_id == problem.id, AuditEventRow.target_id == workbook_id(record))
    events = select(AuditEventRow.id).where(*own).order_by(AuditEventRow.pk)
    for event_id in scope.session.scalars(events).all():
        everything = range(count_changes(scope.session, event_id))
        yield from read_changes(scope.session, event_id, everything)

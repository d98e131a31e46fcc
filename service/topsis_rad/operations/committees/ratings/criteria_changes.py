"""What stored marks mean for a change of their problem's criteria or calendar."""

from collections.abc import Iterator, Sequence
from itertools import islice

from sqlalchemy import select

from topsis_rad.engine.model import Criterion
from topsis_rad.errors import ConflictError, summarize
from topsis_rad.operations.committees.moderations import discard_moderation
from topsis_rad.operations.committees.ratings.changes import erase_ratings
from topsis_rad.operations.committees.ratings.mark_checks import describe_invalid
from topsis_rad.operations.committees.ratings.surveys import count_marks
from topsis_rad.operations.documents import calendar_from
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar
from topsis_rad.store.committees.scoresheets import (
    Selection,
    count_ratings,
    read_packed,
    unpack_marks,
)
from topsis_rad.store.models import MarkingRow, ModerationRow, ProblemRow
from topsis_rad.text import quote, quote_all

# One more than a message lists, so that it can say that there are others.
_SHOWN = 4


def protect_marks(scope: Scope, problem: ProblemRow, narrowed: Sequence[Criterion]) -> None:
    """Refuse a min or a max that a stored mark is past."""
    if narrowed and (causes := list(islice(_invalid_marks(scope, problem, narrowed), _SHOWN))):
        raise ConflictError(
            f"The new range would leave out marks. {summarize(causes)} Correct them first, or "
            "keep the range wider.",
            code="range_excludes_values",
        )


def erase_marks(scope: Scope, problem: ProblemRow, erased: Sequence[str], *, force: bool) -> None:
    """Erase the marks of criteria that are no longer rated. Without `force`, refuse if any."""
    if not erased:
        return
    moderations = _moderations_of(scope, problem, erased)
    marked = {
        *count_ratings(scope.session, problem, Selection()),
        *(m.criterion for m in moderations),
    }
    if (in_use := [key for key in erased if key in marked]) and not force:
        raise ConflictError(
            f"Dropping {quote_all(in_use)}, or changing the source, would erase ratings or "
            "moderations. To go ahead, send force=true. Evaluations keep theirs.",
            code="criterion_has_values",
        )
    # The marks were not wrong, so the periods that were scored on them stay current.
    for row in moderations:
        discard_moderation(scope, problem, row)
    erase_ratings(scope, problem, Selection(criteria=erased), outdates=False)
    for marking in scope.session.scalars(select(MarkingRow).filter_by(problem_pk=problem.pk)):
        marking.formed = [key for key in marking.formed if key not in erased]


def protect_surveys(scope: Scope, problem: ProblemRow, calendar: Calendar | None) -> None:
    """Refuse a calendar in which the stored marks would have no place."""
    old = calendar_from(problem.calendar)
    if (old and old.period) != (calendar and calendar.period) and count_marks(scope, problem):
        given_for = f"a {old.period}" if old else "no period"
        raise ConflictError(
            f"{quote(problem.name)} has marks that were given for {given_for}, and so would be "
            "lost under this calendar. Use another problem for another calendar.",
            code="calendar_in_use",
        )


def _invalid_marks(
    scope: Scope, problem: ProblemRow, criteria: Sequence[Criterion]
) -> Iterator[str]:
    by_key = {criterion.key: criterion for criterion in criteria}
    for period in count_marks(scope, problem):
        sheets = read_packed(scope.session, problem, period)
        arrays = (array.tolist() for array in unpack_marks(sheets, list(by_key)))
        for owner, column, value in zip(*arrays, strict=True):
            if cause := describe_invalid(sheets[owner].key, criteria[column], value):
                yield f"In {period}, {cause}" if period else cause
    for row in _moderations_of(scope, problem, list(by_key)):
        if cause := describe_invalid(row.key, by_key[row.criterion], row.value):
            yield f"As moderated, {cause}"


def _moderations_of(
    scope: Scope, problem: ProblemRow, criteria: Sequence[str]
) -> Sequence[ModerationRow]:
    wanted = (ModerationRow.problem_pk == problem.pk, ModerationRow.criterion.in_(criteria))
    return scope.session.scalars(select(ModerationRow).where(*wanted)).all()

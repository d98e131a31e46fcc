"""Lists ratings: as they are now, and as an audit event changed them."""

import re
from dataclasses import dataclass
from itertools import islice

from topsis_rad.errors import InvalidError
from topsis_rad.operations.access.audit_reader import get_event, name_change
from topsis_rad.operations.committees.members import all_evaluators, choose_evaluator
from topsis_rad.operations.committees.ratings.mark_checks import describe_unrated
from topsis_rad.operations.committees.ratings.surveys import check_period
from topsis_rad.operations.committees.views import Rating, view_rating
from topsis_rad.operations.documents import Document, rated_criteria_from
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period
from topsis_rad.store.committees.audit_changes import count_changes, read_changes
from topsis_rad.store.committees.scoresheets import Place, Selection, count_ratings, read_current
from topsis_rad.store.models import ProblemRow

# The last rating's period, evaluator, criterion's position, and key.
_CURSOR = re.compile(r"([0-9QH-]{0,7}) ([0-9]{1,9}) (-1|[0-9]{1,5}) (.*)", re.DOTALL)


@dataclass(frozen=True)
class MarkQuery(PageRequest):
    key: str | None = None
    criterion: str | None = None
    period: Period | None = None


@dataclass(frozen=True)
class RatingQuery(MarkQuery):
    evaluator: str | None = None


@dataclass(frozen=True)
class ChangedRating:
    change: str
    before: Document | None
    after: Document | None


def list_ratings(scope: Scope, problem_id: str, query: RatingQuery) -> Page[Rating]:
    """A page of ratings, by period, evaluator, key and criterion. Evaluators get only their own."""
    problem = find_problem(scope, problem_id)
    is_of_one = scope.appointment or query.evaluator is not None
    chosen = choose_evaluator(scope, problem, query.evaluator) if is_of_one else None
    rated = check_filters(problem, query)
    selection = Selection(
        query.period.name if query.period else None,
        chosen.pk if chosen else None,
        None if query.key is None else [query.key],
        None if query.criterion is None else [query.criterion],
    )
    counts = count_ratings(scope.session, problem, selection)
    total = counts.total() if query.criterion is None else counts[query.criterion]

    period, evaluator_pk, column, key = query.read_cursor("ratings", " 0 -1 ", _CURSOR).split(
        " ", 3
    )
    last = (Place(period, int(evaluator_pk), key), int(column))
    # Each scoresheet after the first has at least one rating to show.
    sheets = read_current(scope.session, problem, selection, last[0], query.limit + 2)
    cells = (
        (stored, column, criterion)
        for stored in sheets
        for column, criterion in enumerate(rated)
        if criterion in stored.sheet.marks
        and query.criterion in (None, criterion)
        and (stored.place, column) > last
    )
    shown, cursor = query.page_of_rows(
        "ratings",
        list(islice(cells, query.limit + 1)),
        lambda cell: "{0.period} {0.evaluator_pk} {1} {0.key}".format(cell[0].place, cell[1]),
    )
    names = {row.pk: row.name for row in all_evaluators(scope, problem)}
    items = [
        view_rating(names[place.evaluator_pk], place.period, sheet, criterion)
        for (_, place, sheet), _, criterion in shown
    ]
    return Page(items, total, cursor)


def check_filters(problem: ProblemRow, query: MarkQuery) -> list[str]:
    """Refuse a criterion or a period that no mark can have. Return the rated criteria's keys."""
    rated = [criterion.key for criterion in rated_criteria_from(problem.criteria)]
    if query.criterion not in (None, *rated):
        raise InvalidError.at("/criterion", describe_unrated(query.criterion or "", rated))
    if query.period:
        check_period(problem, query.period)
    return rated


def list_rating_changes(scope: Scope, event_id: str, page: PageRequest) -> Page[ChangedRating]:
    """A page of the ratings that an event changed, each before and after."""
    event = get_event(scope, event_id)
    total = count_changes(scope.session, event.id)
    positions, cursor = page.page_of_range("audit-ratings", range(total))
    items = [
        ChangedRating(name_change(old, new), old, new)
        for old, new in read_changes(scope.session, event.id, positions)
    ]
    return Page(items, total, cursor)

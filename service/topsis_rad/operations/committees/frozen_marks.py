"""The marks behind a stored evaluation, as they were when it was made."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain, islice

from topsis_rad.engine.model import Criterion
from topsis_rad.errors import InvalidError
from topsis_rad.operations.codecs.structs import from_json
from topsis_rad.operations.committees.marking import Marking
from topsis_rad.operations.committees.views import AgreedMark, Rating, view_ratings
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.committees.scoresheets import (
    Scoresheet,
    count_numbered,
    read_numbered,
    read_packed_numbered,
)
from topsis_rad.store.models import NO_PERIOD, MarkingRow
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True)
class FrozenMarks:
    """All that a snapshot holds of a committee's work, comments included."""

    period_name: str = NO_PERIOD
    # By each evaluator's name, in the manifest's order.
    scoresheets: dict[str, list[Scoresheet]] = field(default_factory=dict)
    moderations: list[AgreedMark] = field(default_factory=list)

    def ratings(self) -> Iterator[Rating]:
        """By evaluator, key and criterion. It has those on criteria that a lock left out too."""
        for evaluator, sheets in self.scoresheets.items():
            for sheet in sheets:
                yield from view_ratings(evaluator, self.period_name, sheet)


@dataclass(frozen=True)
class FrozenMarkQuery(PageRequest):
    key: str | None = None
    criterion: str | None = None
    evaluator: str | None = None

    def matches(self, mark: Rating | AgreedMark) -> bool:
        return self.key in (None, mark.key) and self.criterion in (None, mark.criterion)


def read_frozen_marks(scope: Scope, snapshot: Snapshot) -> FrozenMarks:
    """A snapshot's marks. They are empty if it had no committee."""
    if not (read := snapshot.manifest.ratings):
        return FrozenMarks()
    row = _find_row(scope, snapshot)
    sheets = iter(read_numbered(scope.session, row.problem_pk, list(chain(*row.scoresheets))))
    by_name = {
        evaluator.name: list(islice(sheets, len(own)))
        for evaluator, own in zip(read.evaluators, row.scoresheets, strict=True)
    }
    return FrozenMarks(row.period, by_name, read_frozen_moderations(scope, snapshot))


def read_frozen_moderations(scope: Scope, snapshot: Snapshot) -> list[AgreedMark]:
    if snapshot.manifest.ratings is None:
        return []
    return from_json(_find_row(scope, snapshot).moderations, list[AgreedMark])


def read_frozen_marking(
    scope: Scope, snapshot: Snapshot, keys: Sequence[str], criteria: Sequence[Criterion] = ()
) -> Marking | None:
    """A snapshot's marks of some alternatives, on its rated criteria or some, to combine again."""
    if not (read := snapshot.manifest.ratings):
        return None
    row = _find_row(scope, snapshot)
    packed = read_packed_numbered(scope.session, row.problem_pk, list(chain(*row.scoresheets)))
    scoresheets = [[packed[number] for number in own] for own in row.scoresheets]
    moderations = read_frozen_moderations(scope, snapshot)
    marking = Marking(row.period, (), (), read.evaluators, scoresheets, moderations, row.is_stale)
    return marking.narrowed(keys, criteria or snapshot.manifest.rated_criteria)


def list_frozen_ratings(
    scope: Scope, problem_id: str, version: int, query: FrozenMarkQuery
) -> Page[Rating]:
    """A page of the ratings. It unpacks only the scoresheets that the page shows."""
    snapshot = _find_filterable(scope, problem_id, version, query)
    if not (read := snapshot.manifest.ratings):
        return Page([], 0, None)
    row = _find_row(scope, snapshot)
    names = {
        number: evaluator.name
        for evaluator, own in zip(read.evaluators, row.scoresheets, strict=True)
        if query.evaluator in (None, evaluator.name)
        for number in own
    }
    sizes = count_numbered(scope.session, row.problem_pk, list(names), query.key, query.criterion)
    starts = [0, *accumulate(sizes.values())]
    shown, cursor = query.page_of_range(f"ratings {version}", range(starts[-1]))
    if not shown:
        return Page([], starts[-1], None)
    first = bisect_right(starts, shown.start) - 1
    numbers = list(sizes)[first : bisect_left(starts, shown.stop)]
    ratings = [
        rating
        for number, sheet in zip(
            numbers, read_numbered(scope.session, row.problem_pk, numbers), strict=True
        )
        for rating in filter(query.matches, view_ratings(names[number], row.period, sheet))
    ]
    return Page(ratings[shown.start - starts[first] :][: len(shown)], starts[-1], cursor)


def list_frozen_moderations(
    scope: Scope, problem_id: str, version: int, query: FrozenMarkQuery
) -> Page[AgreedMark]:
    snapshot = _find_filterable(scope, problem_id, version, query)
    matching = list(filter(query.matches, read_frozen_moderations(scope, snapshot)))
    shown, cursor = query.page_of_range(f"moderations {version}", range(len(matching)))
    return Page(matching[shown.start : shown.stop], len(matching), cursor)


def _find_filterable(
    scope: Scope, problem_id: str, version: int, query: FrozenMarkQuery
) -> Snapshot:
    """Find a snapshot, and refuse a filter for an evaluator or a criterion that it lacks."""
    snapshot = find_snapshot(scope, find_problem(scope, problem_id), version)
    read = snapshot.manifest.ratings
    for name, wanted, known in (
        ("evaluator", query.evaluator, [each.name for each in read.evaluators] if read else []),
        ("criterion", query.criterion, read.criteria if read else []),
    ):
        if wanted is not None and wanted not in known:
            others = quote_all(known) or "none"
            detail = (
                f"Version {version} has no marks of the {name} {quote(wanted)}. It has {others}."
            )
            raise InvalidError.at(f"/{name}", detail)
    return snapshot


def _find_row(scope: Scope, snapshot: Snapshot) -> MarkingRow:
    if row := scope.session.get(MarkingRow, snapshot.row.pk):
        return row
    raise LookupError(f"The marks of version {snapshot.row.version} are missing.")

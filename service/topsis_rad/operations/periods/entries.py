"""The observations behind a stored evaluation, as they were when it was made."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.errors import InvalidError
from topsis_rad.operations.evaluations.explanations import find_result
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot
from topsis_rad.operations.observations.views import Observation, view_observations
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.models import ProblemRow, ReadingRow
from topsis_rad.store.observations.reader import row_numbers_of
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True, kw_only=True)
class EntryQuery(PageRequest):
    key: str
    criterion: str | None = None


def list_entries(
    scope: Scope, problem_id: str, version: int, query: EntryQuery
) -> Page[Observation]:
    """A page of the observations behind one alternative's values, by date."""
    problem = find_problem(scope, problem_id)
    snapshot = find_snapshot(scope, problem, version)
    find_result(scope, snapshot, query.key)
    while snapshot.row.restates:
        snapshot = find_snapshot(scope, problem, snapshot.row.restates)
    row_numbers = row_numbers_of(scope.session, problem, [query.key])
    reader = reader_of(scope, problem, snapshot, row_numbers)
    formed = reader.keys if reader else []
    if query.criterion not in (None, *formed):
        others = f"It formed {quote_all(formed)}." if formed else "It formed none."
        raise InvalidError.at(
            "/criterion",
            f"Version {version} did not form {quote(query.criterion or '')} from observations. "
            f"{others}",
        )
    if reader is None:
        return Page([], 0, None)
    table = reader.counted()
    if query.criterion is not None:
        table = table.take(~np.isnan(table.values[:, formed.index(query.criterion)]))
    order = np.lexsort((table.ids, table.days))
    shown, cursor = query.page_of_range(f"entries {version} {query.criterion}", range(len(table)))
    items = view_observations(scope, problem, formed, table.take(order[shown.start : shown.stop]))
    return Page(items, len(table), cursor)


def reader_of(
    scope: Scope, problem: ProblemRow, snapshot: Snapshot, row_numbers: Indices | None = None
) -> WindowReader | None:
    """A reader of the observations that a snapshot read, as they were. None if it read none."""
    manifest = snapshot.manifest
    if not (manifest.observations and manifest.calendar):
        return None
    reading = scope.session.get(ReadingRow, snapshot.row.pk)
    if reading is None:
        raise LookupError(f"The reading of version {manifest.version} is missing.")
    criteria = [each for each in manifest.criteria if each.key in manifest.observations.criteria]
    window = manifest.calendar.window_months(manifest.calendar.period_of(manifest.as_of))
    return WindowReader(
        scope, problem, criteria, window, row_numbers=row_numbers, revision=reading.revision
    )

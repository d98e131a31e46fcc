"""Whether a problem's data has moved on since its latest evaluation."""

from collections.abc import Sequence

import numpy as np

from topsis_rad.operations.committees.members import reweighted
from topsis_rad.operations.documents import criteria_from, rated_criteria_from
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.states import PeriodState
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import find_present_keys
from topsis_rad.store.differences import read_current_locations, values_differ
from topsis_rad.store.matrix import ABSENT, RowLocations
from topsis_rad.store.models import MarkingRow, ProblemRow, ReadingRow
from topsis_rad.store.observations.readings import read_left_out


def inputs_changed(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> bool:
    """Whether what an evaluation read has changed since."""
    reading = scope.session.get(ReadingRow, snapshot.row.pk)
    if (reading and reading.is_stale) or marks_changed(scope, problem, snapshot):
        return True
    # With a calendar, today's stored values may well be those of a later period.
    return not problem.calendar and alternatives_changed(
        scope, problem, snapshot, open_results(scope, snapshot).locations()
    )


def periods_changed(latest: Snapshot, states: Sequence[PeriodState]) -> bool:
    """Whether a period is stale, or one after the latest evaluation's has observations or marks."""
    as_of = latest.manifest.as_of
    return any(
        each.state == "stale"
        or ((each.observation_count or each.rating_count) and each.start > as_of)
        for each in states
    )


def marks_changed(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> bool:
    """Whether marks have changed or replaced its values or, in a tender, have other weights."""
    rated = {criterion.key for criterion in rated_criteria_from(problem.criteria)}
    if any(each.key in rated and not each.is_rated for each in snapshot.manifest.criteria):
        return True
    if not (read := snapshot.manifest.ratings):
        return False
    row = scope.session.get(MarkingRow, snapshot.row.pk)
    if row and row.is_stale:
        return True
    return not problem.calendar and bool(reweighted(scope, problem, read.evaluators))


def alternatives_changed(
    scope: Scope, problem: ProblemRow, latest: Snapshot, scored: RowLocations
) -> bool:
    """Whether an alternative came or went, or has another stored value than the one `scored`."""
    read, excluded = latest.manifest.observations, [each.key for each in latest.manifest.excluded]
    excluded = sorted(find_present_keys(scope.session, problem, excluded)) if excluded else []
    others = problem.alternative_count - len(scored) - len(excluded)
    if not 0 <= others <= (read.left_out if read else 0):
        return True
    today = read_current_locations(scope.session, problem)
    rows = scored.rows_in(today)
    if (rows == ABSENT).any():
        return True
    if others:
        left_out, _ = read_left_out(scope.session, latest.row)
        unscored = today.take(np.flatnonzero(today.rows_in(scored) == ABSENT))
        if np.count_nonzero(unscored.rows_in(left_out) == ABSENT) > len(excluded):
            return True
    # A criterion that was dropped took its values with it.
    criteria = {
        each.key: each for each in latest.manifest.criteria + criteria_from(problem.criteria)
    }
    stored = [key for key, criterion in criteria.items() if not criterion.is_formed]
    return values_differ(scope.session, problem, scored, today.take(rows), stored)

"""Marks the evaluations that a change to the observations has outdated.

A change inside an evaluation's window always does. One outside it does only if it moves a carried
value, or changes who is in the period.
"""

from collections.abc import Sequence

import numpy as np
from sqlalchemy import select

from topsis_rad.arrays import Indices
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.ranking import INCOMPLETE
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.forming import WindowReader
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import months_of
from topsis_rad.store.matrix import ABSENT
from topsis_rad.store.models import EvaluationRow, ProblemRow, ReadingRow
from topsis_rad.store.observations.reader import NEVER
from topsis_rad.store.observations.table import ObservationTable
from topsis_rad.store.observations.writer import FirstMonthChanges
from topsis_rad.store.snapshots import StoredResults


class Footprint:
    """The months, criteria and alternatives that a change to the observations touched."""

    def __init__(self, criteria: Sequence[str], row_count: int) -> None:
        self._criteria, self._is_touched = criteria, np.zeros(row_count, np.bool_)
        self.months: set[int] = set()
        # By criterion.
        self.earliest_months: dict[str, int] = {}

    @property
    def row_numbers(self) -> Indices:
        return np.flatnonzero(self._is_touched)

    def add(self, table: ObservationTable) -> None:
        """Take in observations as they were before the change, or after it."""
        months = months_of(table.days)
        self.months.update(np.flatnonzero(np.bincount(months)).tolist())
        self._is_touched[table.row_numbers] = True
        for key, has_value in zip(self._criteria, ~np.isnan(table.values.T), strict=True):
            if has_value.any():
                month = int(months[has_value].min())
                self.earliest_months[key] = min(month, self.earliest_months.get(key, month))


def mark_stale(
    scope: Scope, problem: ProblemRow, footprint: Footprint, first_months: FirstMonthChanges
) -> None:
    """Mark each evaluation of a locked problem that would no longer come out as it did."""
    wanted = [ReadingRow.problem_pk == problem.pk, ~ReadingRow.is_stale]
    if not len(first_months.row_numbers):
        wanted.append(ReadingRow.last_month >= min(footprint.months))
    for reading in scope.session.scalars(select(ReadingRow).where(*wanted)).all():
        window = range(reading.first_month, reading.last_month + 1)
        if (
            not footprint.months.isdisjoint(window)
            or _has_other_members(scope, reading, first_months)
            or _carries_other_values(scope, problem, reading, window, footprint)
        ):
            reading.is_stale = True


def _has_other_members(scope: Scope, reading: ReadingRow, changes: FirstMonthChanges) -> bool:
    """Whether an alternative now belongs in the period and is not there, or the other way round."""
    was_observed = (changes.before != NEVER) & (changes.before <= reading.last_month)
    is_later = changes.after > reading.last_month
    joins = (changes.after != NEVER) & ~is_later & ~was_observed
    leaves = is_later & (changes.before <= reading.last_month)
    if not (joins.any() or leaves.any()):
        return False
    stored = _open(scope, reading)
    rows = stored.locations().rows_of(changes.row_numbers)
    is_there = rows != ABSENT
    # One that was listed ahead of its first observation, and had no score, changes nothing.
    had_part = was_observed.copy()
    had_part[is_there] |= stored.outcomes["status"][rows[is_there]] != INCOMPLETE
    return bool((joins & ~is_there).any() or (leaves & is_there & had_part).any())


def _carries_other_values(
    scope: Scope, problem: ProblemRow, reading: ReadingRow, window: range, footprint: Footprint
) -> bool:
    criteria = [
        Criterion(key, "benefit", source="observations", aggregate="last", min_count=min_count)
        for key, min_count in reading.carried.items()
        if footprint.earliest_months.get(key, window.start) < window.start
    ]
    if not criteria:
        return False
    stored = _open(scope, reading)
    rows = stored.locations().rows_of(footprint.row_numbers)
    touched = stored.take(rows[rows != ABSENT])
    reader = WindowReader(scope, problem, criteria, window, row_numbers=footprint.row_numbers)
    then, now = touched.read_matrix(reader.keys), reader.form(touched.locations())
    return not np.array_equal(then.values, now.values, equal_nan=True)


def _open(scope: Scope, reading: ReadingRow) -> StoredResults:
    return open_results(
        scope, Snapshot(scope.session.get_one(EvaluationRow, reading.evaluation_pk))
    )

"""Marks the evaluations that a change has outdated.

A change to an observation inside an evaluation's window always does. Any other change does only if
it moves a carried value, or changes who is in the period.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from sqlalchemy import select

from topsis_rad.arrays import Flags, Indices
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.ranking import INCOMPLETE
from topsis_rad.lazy import cached_property
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.inputs import membership
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import months_of
from topsis_rad.store.alternatives import read_present_rows
from topsis_rad.store.matrix import ABSENT
from topsis_rad.store.models import EvaluationRow, ProblemRow, ReadingRow
from topsis_rad.store.observations.reader import NEVER, first_months
from topsis_rad.store.observations.table import ObservationTable


class Footprint:
    """The months, criteria and alternatives that a change to the observations touched."""

    def __init__(self, criteria: Sequence[str], row_count: int, first_new_row: int) -> None:
        # Row numbers from here on were given out in this change.
        self.first_new_row = first_new_row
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


def mark_stale(scope: Scope, problem: ProblemRow, footprint: Footprint, restarted: Indices) -> None:
    """Mark the evaluations of a locked problem that a change to its observations bears on.

    `restarted` has the row numbers of the alternatives whose first month has changed.
    """
    since = 0 if len(restarted) else min(footprint.months)
    candidates = _Candidates(scope, problem, restarted)
    for reading in _current_readings(scope, problem, since):
        window = range(reading.first_month, reading.last_month + 1)
        if (
            not footprint.months.isdisjoint(window)
            or candidates.change_members_of(reading, footprint.first_new_row)
            or _carries_other_values(scope, problem, reading, window, footprint)
        ):
            reading.is_stale = True


@contextmanager
def watching_members(scope: Scope, problem: ProblemRow) -> Iterator[None]:
    """Mark what is outdated by the alternatives that are deleted, or return, inside the block."""
    if not problem.observation_revision:
        yield
        return
    before, known = read_present_rows(scope.session, problem), problem.row_count
    yield
    changed = np.setxor1d(before, read_present_rows(scope.session, problem), assume_unique=True)
    if len(changed := changed[changed < known]):
        candidates = _Candidates(scope, problem, changed)
        for reading in _current_readings(scope, problem):
            reading.is_stale = candidates.change_members_of(reading, known)


def _current_readings(scope: Scope, problem: ProblemRow, since: int = 0) -> Sequence[ReadingRow]:
    row = ReadingRow
    wanted = (row.problem_pk == problem.pk, ~row.is_stale, row.last_month >= since)
    return scope.session.scalars(select(row).where(*wanted)).all()


class _Candidates:
    """Alternatives that may have come into some periods, or gone out of them."""

    def __init__(self, scope: Scope, problem: ProblemRow, row_numbers: Indices) -> None:
        self._scope, self._problem, self._row_numbers = scope, problem, row_numbers

    @cached_property
    def _first_months(self) -> Indices:
        return first_months(self._scope.session, self._problem, self._row_numbers)

    @cached_property
    def _is_present(self) -> Flags:
        return np.isin(self._row_numbers, read_present_rows(self._scope.session, self._problem))

    def change_members_of(self, reading: ReadingRow, first_new_row: int) -> bool:
        """Whether a correction would gain one of them, or lose one that had a part in it."""
        if not len(self._row_numbers):
            return False
        firsts, last_month, is_present = self._first_months, reading.last_month, self._is_present
        is_joining = membership.joins(firsts, last_month, is_present)
        if self._row_numbers.min() >= first_new_row:  # no snapshot has any of them
            return bool(is_joining.any())
        snapshot = _snapshot_of(self._scope, reading)
        stored = open_results(self._scope, snapshot)
        rows = stored.locations().rows_of(self._row_numbers)
        if (is_joining & (rows == ABSENT)).any():
            return True
        is_there = rows != ABSENT
        own, criteria = stored.take(rows[is_there]), stored.locations().criteria
        values, observed = own.read_matrix(criteria).values, snapshot.manifest.observed_keys
        is_staying = membership.stays(
            firsts[is_there],
            last_month,
            is_present[is_there],
            values,
            criteria,
            observed,
            reading.formed,
        )
        # One that was listed ahead of its first observation, and had no score, changes nothing.
        had_part = (own.outcomes["status"] != INCOMPLETE) | (firsts[is_there] == NEVER)
        return bool((~is_staying & had_part).any())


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
    stored = open_results(scope, _snapshot_of(scope, reading))
    rows = stored.locations().rows_of(footprint.row_numbers)
    touched = stored.take(rows[rows != ABSENT])
    reader = WindowReader(scope, problem, criteria, window, row_numbers=footprint.row_numbers)
    then, now = touched.read_matrix(reader.keys), reader.form(touched.locations())
    return not np.array_equal(then.values, now.values, equal_nan=True)


def _snapshot_of(scope: Scope, reading: ReadingRow) -> Snapshot:
    return Snapshot(scope.session.get_one(EvaluationRow, reading.evaluation_pk))

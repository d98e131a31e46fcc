"""One change to a problem's observations, with its audit trail and the periods that it outdates."""

from collections.abc import Sequence

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.limits import check_observation_count
from topsis_rad.operations.periods.staleness import Footprint, mark_stale
from topsis_rad.operations.problems.upserts import BatchCounts
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.audit_changes import write_changes
from topsis_rad.store.observations.table import NO_ID, ObservationTable
from topsis_rad.store.observations.writer import ObservationWriter, Turn


class ObservationChange:
    """`apply` edits to each of `writer`'s turns, `finish`, and then record an audit event."""

    def __init__(
        self, scope: Scope, problem: ProblemRow, criteria: Sequence[str], new_rows: int = 0
    ) -> None:
        """The problem must be locked, and `criteria` must be its observed ones.

        `new_rows` is how many keys it has just met for the first time.
        """
        self._scope, self._problem, self._criteria = scope, problem, criteria
        self._count_before = problem.observation_count
        self.writer = ObservationWriter(scope.session, problem, criteria)
        self.counts = BatchCounts()
        self.footprint = Footprint(criteria, problem.row_count, problem.row_count - new_rows)

    def apply(self, turn: Turn, removed: Indices, added: ObservationTable) -> None:
        if not len(removed) and not len(added):
            return
        created = int(np.count_nonzero(added.ids == NO_ID))
        self.counts.created += created
        self.counts.updated += len(added) - created
        self.counts.deleted += len(removed) - (len(added) - created)
        before, after = turn.stored.take(removed), self.writer.save(turn, removed, added)
        event_id = audit_writer.pending_event_id(self._scope)
        write_changes(self._scope.session, self._problem, event_id, self._criteria, before, after)
        self.footprint.add(before)
        self.footprint.add(after)

    def finish(self, *, outdates: bool = True) -> None:
        """Check the limits and, if the change `outdates` them, mark the evaluations it bears on."""
        if self._problem.observation_count > self._count_before:
            count, width = self._problem.observation_count, len(self._criteria)
            check_observation_count(self._scope.settings, count, width)
        restarted = self.writer.finish()
        if outdates and self.footprint.months:
            mark_stale(self._scope, self._problem, self.footprint, restarted)

"""Whether a problem's data has moved on since its latest evaluation."""

from collections.abc import Sequence

import numpy as np

from topsis_rad.operations.documents import criteria_from
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.periods.states import PeriodState
from topsis_rad.operations.scope import Scope
from topsis_rad.store.differences import read_current_locations, values_differ
from topsis_rad.store.matrix import ABSENT, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.readings import read_left_out


def observations_changed(latest: Snapshot, states: Sequence[PeriodState]) -> bool:
    """Whether a period is stale, or one after the latest evaluation's has observations."""
    as_of = latest.manifest.as_of
    return any(
        each.state == "stale" or (each.observation_count and each.start > as_of) for each in states
    )


def alternatives_changed(
    scope: Scope, problem: ProblemRow, latest: Snapshot, scored: RowLocations
) -> bool:
    """Whether an alternative came or went, or has another stored value than the one `scored`."""
    read = latest.manifest.observations
    if not len(scored) <= problem.alternative_count <= len(scored) + (read.left_out if read else 0):
        return True
    today = read_current_locations(scope.session, problem)
    rows = scored.rows_in(today)
    if (rows == ABSENT).any():
        return True
    if len(today) > len(scored):
        left_out, _ = read_left_out(scope.session, latest.row)
        unscored = today.take(np.flatnonzero(today.rows_in(scored) == ABSENT))
        if (unscored.rows_in(left_out) == ABSENT).any():
            return True
    # A criterion that was dropped took its values with it.
    criteria = {
        each.key: each for each in latest.manifest.criteria + criteria_from(problem.criteria)
    }
    stored = [key for key, criterion in criteria.items() if not criterion.is_observed]
    return values_differ(scope.session, problem, scored, today.take(rows), stored)

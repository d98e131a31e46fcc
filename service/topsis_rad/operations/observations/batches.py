"""Stores observations, all or nothing, and deletes them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import Fault, NotFoundError, refuse
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.documents import criteria_from, observed_criteria_from
from topsis_rad.operations.limits import check_observation_count, check_upload
from topsis_rad.operations.observations.batch_warnings import warn_of_moved_values, warn_of_unread
from topsis_rad.operations.observations.changes import ObservationChange
from topsis_rad.operations.observations.merging import Arrivals, Edits, merge
from topsis_rad.operations.observations.overlaps import Overlaps
from topsis_rad.operations.observations.repeats import without_repeats
from topsis_rad.operations.observations.sent import (
    ObservationInput,
    SentObservations,
    cells_without_quantity,
    check_observations,
    describe_missing_quantity,
    from_items,
)
from topsis_rad.operations.observations.views import number_in_id, view_observations
from topsis_rad.operations.periods.calendars import require_calendar
from topsis_rad.operations.problems.alternatives import BatchMode
from topsis_rad.operations.problems.upserts import BatchCounts, upsert
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Calendar, months_of
from topsis_rad.store.alternatives import find_present_keys
from topsis_rad.store.matrix import ABSENT
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.reader import find_by_id, row_numbers_of
from topsis_rad.store.observations.table import NO_ID, ObservationTable
from topsis_rad.text import quote


@dataclass(frozen=True)
class ObservationBatch:
    """Observations to write at once. In `replace` mode, their periods are emptied first."""

    items: Sequence[ObservationInput]
    mode: BatchMode = "merge"


@dataclass(kw_only=True)
class ObservationCounts(BatchCounts):
    """What a batch did to the observations, and what else it changed."""

    alternatives_created: int
    # Those whose observations changed, oldest first.
    periods: list[str]
    warnings: list[Notice]


def upsert_observations(
    scope: Scope, problem_id: str, batch: ObservationBatch
) -> ObservationCounts:
    check_upload(scope.settings, len(batch.items))
    problem = find_problem(scope, problem_id, lock=True)
    require_calendar(problem, "Storing observations")
    observed = len(observed_criteria_from(problem.criteria))
    check_observation_count(scope.settings, len(batch.items), observed)
    sent = from_items(criteria_from(problem.criteria), batch.items)
    return write_observations(scope, problem, sent, batch.mode)


def write_observations(
    scope: Scope, problem: ProblemRow, sent: SentObservations, mode: BatchMode
) -> ObservationCounts:
    """Check and store observations in a locked problem, as one audit event.

    Their criteria must be among the problem's observed ones.
    """
    calendar = require_calendar(problem, "Storing observations")
    criteria, sent_count = observed_criteria_from(problem.criteria), len(sent)
    check_upload(scope.settings, sent_count)
    check_observations(criteria, sent)
    sent = without_repeats(sent)
    known_rows = problem.row_count
    alternatives = _store_alternatives(scope, problem, sent)
    places = _places_of(scope, problem, sent)
    emptied = _months_of_periods(calendar, sent.days) if mode == "replace" else []

    keys, moving, overlaps = [criterion.key for criterion in criteria], [], Overlaps()
    change = ObservationChange(scope, problem, keys, problem.row_count - known_rows)
    change.counts.unchanged = sent_count
    for turn in change.writer.turns(places, emptied):
        arrivals = _arrivals(criteria, sent, places, turn.sent_rows)
        edits = merge(turn.stored, arrivals, keeps=mode == "merge")
        refuse(_quantity_faults(criteria, sent, turn.sent_rows, edits), code="quantity_required")
        if mode == "merge":
            overlaps.count(turn.stored, edits)
        change.apply(turn, edits.removed, edits.added)
        change.counts.unchanged -= int(np.count_nonzero(edits.sent_rows != ABSENT))
        moving += turn.sent_rows[edits.moving_rows].tolist()
    change.finish()

    periods = sorted(set(map(calendar.period_of_month, change.footprint.months)))
    counts = ObservationCounts(
        **vars(change.counts),
        alternatives_created=alternatives.created,
        periods=[period.name for period in periods],
        warnings=[
            *overlaps.warnings(),
            *warn_of_moved_values(sent, moving),
            *warn_of_unread(scope, problem, periods),
        ],
    )
    if periods or alternatives.created or alternatives.updated:
        action: audit_writer.Action = (
            "observations.replaced" if emptied else "observations.upserted"
        )
        audit_writer.record(scope, action, problem.id, problem.id, after=counts)
    return counts


def delete_observation(scope: Scope, problem_id: str, observation_id: str) -> None:
    problem = find_problem(scope, problem_id, lock=True)
    criteria = [criterion.key for criterion in observed_criteria_from(problem.criteria)]
    found = find_by_id(scope.session, problem, number_in_id(problem.id, observation_id), criteria)
    if not len(found):
        raise NotFoundError(
            f"The problem has no observation with the id {quote(observation_id)}. To find one, "
            "list the observations with ?reference=, or with ?key= and ?period=.",
            code="observation_not_found",
        )
    (before,) = view_observations(scope, problem, criteria, found)
    change = ObservationChange(scope, problem, criteria)
    for turn in change.writer.turns(found):
        change.apply(turn, np.flatnonzero(turn.stored.ids == found.ids[0]), found.take(slice(0)))
    change.finish()
    audit_writer.record(scope, "observation.deleted", problem.id, before.id, before)


def _store_alternatives(scope: Scope, problem: ProblemRow, sent: SentObservations) -> BatchCounts:
    """Create the alternatives that are unknown, and update those that came with more than a key."""
    present = find_present_keys(scope.session, problem, [each["key"] for each in sent.alternatives])
    wanted = [each for each in sent.alternatives if len(each) > 1 or each["key"] not in present]
    return upsert(scope, problem, wanted)


def _places_of(scope: Scope, problem: ProblemRow, sent: SentObservations) -> ObservationTable:
    """The sent observations without their values, which are widened a turn at a time."""
    keys = [each["key"] for each in sent.alternatives]
    references = np.empty(len(sent), object)
    references[:] = sent.references
    return ObservationTable(
        ids=np.full(len(sent), NO_ID),
        row_numbers=row_numbers_of(scope.session, problem, keys)[sent.owners],
        days=sent.days,
        quantities=sent.quantities + 0.0,
        references=references,
        values=np.empty((len(sent), 0)),
    )


def _arrivals(
    criteria: Sequence[Criterion], sent: SentObservations, places: ObservationTable, rows: Indices
) -> Arrivals:
    """Some of the sent observations, with a column for each of the criteria."""
    keys = [criterion.key for criterion in criteria]
    columns = [keys.index(key) for key in sent.criteria]
    values = np.full((len(rows), len(keys)), np.nan)
    values[:, columns] = sent.values[rows] + 0.0
    is_stated = np.zeros(values.shape, np.bool_)
    is_stated[:, columns] = np.broadcast_to(sent.is_value_stated, sent.values.shape)[rows]
    table = replace(places.take(rows), values=values)
    return Arrivals(table, is_stated, np.broadcast_to(sent.is_quantity_stated, len(sent))[rows])


def _months_of_periods(calendar: Calendar, days: Indices) -> list[int]:
    """Every month of the periods that have any of the days."""
    periods = set(map(calendar.period_of_month, np.unique(months_of(days)).tolist()))
    return [month for period in periods for month in period.months]


def _quantity_faults(
    criteria: Sequence[Criterion], sent: SentObservations, rows: Indices, edits: Edits
) -> Iterator[Fault]:
    """Judge the observations as merged, since the quantity may have come with another feed."""
    added = edits.added
    for index, column in cells_without_quantity(criteria, added.values, added.quantities):
        row = int(rows[edits.sent_rows[index]])
        cause = describe_missing_quantity(sent.key(row), criteria[column], added.quantities[index])
        yield sent.fault(row, f"{cause} Give its quantity, or leave that value out.", "quantity")

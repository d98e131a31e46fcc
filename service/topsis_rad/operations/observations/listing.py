"""Lists a problem's observations as they are now, and those that an audit event changed."""

import re
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.operations.access.audit_reader import get_event, name_change
from topsis_rad.operations.documents import observed_criteria_from
from topsis_rad.operations.observations.views import Observation, observations_in, view_observations
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period, months_of
from topsis_rad.store.observations.audit_changes import count_changes, read_changes
from topsis_rad.store.observations.reader import (
    ALL_MONTHS,
    FoundObservations,
    Reach,
    row_numbers_of,
)
from topsis_rad.store.observations.table import ObservationTable

# An observation's place in the list is its day, then these bits of its id.
_ID_BITS = 42
_PLACE = re.compile("[0-3]?[0-9a-f]{1,15}")


@dataclass(frozen=True)
class ObservationQuery(PageRequest):
    key: str | None = None
    period: Period | None = None
    reference: str | None = None


@dataclass
class ChangedObservation:
    """What one event did to one observation."""

    change: str
    before: Observation | None
    after: Observation | None


def list_observations(scope: Scope, problem_id: str, query: ObservationQuery) -> Page[Observation]:
    """A page of the observations that match, by date and then in the order of their ids."""
    problem = find_problem(scope, problem_id)
    criteria = [criterion.key for criterion in observed_criteria_from(problem.criteria)]
    reach = Reach(
        months=query.period.months if query.period else ALL_MONTHS,
        row_numbers=None
        if query.key is None
        else row_numbers_of(scope.session, problem, [query.key]),
        reference=query.reference,
    )
    found = FoundObservations(scope.session, problem, reach)
    after = int(query.read_cursor("observations", "0", _PLACE), 16)
    start = months_of(np.array([after >> _ID_BITS]))[0]
    page = ObservationTable.empty(len(criteria))
    for month in found.by_month(criteria, start):
        for table in month:
            page = ObservationTable.joined([page, table.take(_places(table) > after)])
            page = page.take(_places(page).argsort()[: query.limit + 1])
        if len(page) > query.limit:
            break
    places, cursor = query.page_of_rows("observations", _places(page).tolist(), "{:x}".format)
    items = view_observations(scope, problem, criteria, page.take(slice(len(places))))
    return Page(items, found.count_in_months(), cursor)


def list_observation_changes(
    scope: Scope, event_id: str, page: PageRequest
) -> Page[ChangedObservation]:
    """A page of the observations that an audit event changed, each before and after."""
    event = get_event(scope, event_id)
    total = count_changes(scope.session, event.id)
    positions, cursor = page.page_of_range("audit-observations", range(total))
    items = []
    for changes in read_changes(scope.session, event.id, positions):
        sides = []
        for whole in (changes.before, changes.after):
            table = whole.take(np.isin(whole.ids, changes.ids))
            keys = [changes.keys_by_row_number[number] for number in table.row_numbers.tolist()]
            listed = observations_in(event.problem_id or "", keys, changes.criteria, table)
            sides.append(dict(zip(table.ids.tolist(), listed, strict=True)))
        for number in changes.ids:
            old, new = (side.get(number) for side in sides)
            change = name_change(old, new)
            items.append(ChangedObservation(change, old, new))
    return Page(items, total, cursor)


def _places(table: ObservationTable) -> Indices:
    return table.days << _ID_BITS | table.ids

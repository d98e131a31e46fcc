"""Forms the values of a matrix's alternatives from the stored observations."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.engine.aggregates import Entries, FormedValues, counted_entries, form_values
from topsis_rad.engine.model import Criterion
from topsis_rad.errors import ConflictError
from topsis_rad.operations.observations.sent import (
    cells_without_quantity,
    describe_missing_quantity,
)
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import months_of
from topsis_rad.store.matrix import ABSENT, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.reader import FoundObservations, Reach, keys_of
from topsis_rad.store.observations.table import ObservationTable


class WindowReader:
    """The observations that some criteria are formed from, over the months of one window."""

    def __init__(
        self,
        scope: Scope,
        problem: ProblemRow,
        criteria: Sequence[Criterion],
        window: range,
        *,
        row_numbers: Indices | None = None,
        revision: int | None = None,
    ) -> None:
        """It reads those of all alternatives as they are now, unless told otherwise."""
        self._scope, self._problem = scope, problem
        self.criteria, self.window = criteria, window
        self.keys = [criterion.key for criterion in criteria]
        self.carried = {each.key: each.min_count for each in criteria if each.is_carried}
        reach = Reach(window, self.carried, row_numbers, revision)
        self.found = FoundObservations(scope.session, problem, reach)

    def form(self, locations: RowLocations) -> FormedValues:
        """The values and counts of the alternatives at these locations."""
        shape = (len(locations), len(self.criteria))
        formed = FormedValues(np.full(shape, np.nan), np.zeros(shape, np.int64))
        for whole in self.found.by_alternative(self.keys):
            owners = locations.rows_of(whole.row_numbers)
            table = whole.take(owners != ABSENT)
            self._require_quantities(table)
            rows, owners = np.unique(owners[owners != ABSENT], return_inverse=True)
            entries = Entries(owners, table.days, table.quantities, table.values)
            formed.values[rows], formed.counts[rows] = form_values(
                self.criteria, self.window, entries, len(rows)
            )
        return formed

    def counted(self) -> ObservationTable:
        """The observations of a single alternative that count, with only the values that do."""
        tables = self.found.by_alternative(self.keys, references=True)
        table = ObservationTable.joined([ObservationTable.empty(len(self.keys)), *tables])
        entries = Entries(
            np.zeros(len(table), np.int64), table.days, table.quantities, table.values
        )
        table.values[~counted_entries(self.criteria, self.window, entries, 1).flags] = np.nan
        return table.take(table.has_value)

    def _require_quantities(self, table: ObservationTable) -> None:
        """Observations are checked against today's criteria, and these may be older ones."""
        for row, column in cells_without_quantity(self.criteria, table.values, table.quantities):
            if months_of(table.days[row : row + 1])[0] < self.window.start:
                continue
            (key,) = keys_of(self._scope.session, self._problem, table.take(slice(row, row + 1)))
            cause = describe_missing_quantity(key, self.criteria[column], table.quantities[row])
            raise ConflictError(
                f"On {date.fromordinal(table.days[row])}, {cause} Give that observation its "
                "quantity, or evaluate the period under today's criteria.",
                code="quantity_required",
            )

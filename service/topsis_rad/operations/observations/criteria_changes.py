"""What stored observations mean for a change of their problem's criteria."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

import numpy as np

from topsis_rad.engine.checks.values import cells_out_of_range, describe_out_of_range
from topsis_rad.engine.model import Criterion
from topsis_rad.errors import ConflictError, summarize
from topsis_rad.operations.documents import observed_criteria_from
from topsis_rad.operations.observations.changes import ObservationChange
from topsis_rad.operations.observations.sent import (
    cells_without_quantity,
    describe_missing_quantity,
)
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.reader import FoundObservations, Reach, count_by_month, keys_of
from topsis_rad.store.observations.readings import forget_criteria
from topsis_rad.store.observations.table import ObservationTable
from topsis_rad.text import quote_all

# One more than a message lists, so that it can say that there are others.
_SHOWN = 4


def protect_observations(scope: Scope, problem: ProblemRow, stricter: Sequence[Criterion]) -> None:
    """Refuse criteria under which a stored observation would have been refused."""
    if not stricter:
        return
    found = FoundObservations(scope.session, problem, Reach())
    for table in found.by_alternative([criterion.key for criterion in stricter]):
        for code, cure, causes in (
            ("range_excludes_values", "keep the range wider", _out_of_range),
            ("quantity_required", "choose another aggregate", _without_quantity),
        ):
            if listed := list(islice(causes(scope, problem, stricter, table), _SHOWN)):
                raise ConflictError(
                    f"Stored observations do not fit the new criteria. {summarize(listed)} "
                    f"Correct them first, or {cure}.",
                    code=code,
                )


def erase_observed_values(
    scope: Scope, problem: ProblemRow, erased: Sequence[str], *, force: bool
) -> None:
    """Erase the values of criteria that are no longer observed. Without `force`, refuse if any."""
    in_use = FoundObservations(scope.session, problem, Reach()).criteria() & set(erased)
    if not in_use:
        return
    if not force:
        raise ConflictError(
            f"Dropping {quote_all(sorted(in_use))}, or changing the source, would erase values of "
            "observations. To go ahead, send force=true. Evaluations keep theirs.",
            code="criterion_has_values",
        )
    criteria = [criterion.key for criterion in observed_criteria_from(problem.criteria)]
    is_erased = np.array([key in in_use for key in criteria])
    change = ObservationChange(scope, problem, criteria)
    months = count_by_month(scope.session, problem)
    for turn in change.writer.turns(ObservationTable.empty(len(criteria)), months):
        rows = np.flatnonzero(~np.isnan(turn.stored.values[:, is_erased]).all(axis=1))
        old = turn.stored.take(rows)
        new = replace(old, values=np.where(is_erased, np.nan, old.values))
        change.apply(turn, rows, new.take(new.has_value | new.has_reference))
    # The values were not wrong, so the periods that were scored on them stay current.
    change.finish(outdates=False)
    forget_criteria(scope.session, problem, in_use)


def _out_of_range(
    scope: Scope, problem: ProblemRow, criteria: Sequence[Criterion], table: ObservationTable
) -> Iterator[str]:
    for row, column in cells_out_of_range(criteria, table.values):
        (key,) = keys_of(scope.session, problem, table.take(slice(row, row + 1)))
        cause = describe_out_of_range(key, criteria[column], table.values[row, column])
        yield f"On {date.fromordinal(table.days[row])}, {cause}"


def _without_quantity(
    scope: Scope, problem: ProblemRow, criteria: Sequence[Criterion], table: ObservationTable
) -> Iterator[str]:
    for row, column in cells_without_quantity(criteria, table.values, table.quantities):
        (key,) = keys_of(scope.session, problem, table.take(slice(row, row + 1)))
        cause = describe_missing_quantity(key, criteria[column], table.quantities[row])
        yield f"On {date.fromordinal(table.days[row])}, {cause}"

"""Forms a period's values from its observations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.aggregates import FormedValues
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking_warnings import name_rows
from topsis_rad.operations.evaluations.manifests import ObservationsRead
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.periods.inputs.membership import is_member
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar, Period
from topsis_rad.store.matrix import RowLocations
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.observations.reader import first_months_at
from topsis_rad.store.observations.readings import write_reading
from topsis_rad.text import quote


@dataclass(frozen=True)
class Reading:
    """How an evaluation read the observations, and what its buyer should know of that."""

    period: Period
    reader: WindowReader
    left_out: RowLocations
    warnings: list[Notice]

    def summary(self) -> ObservationsRead:
        found = self.reader.found
        return ObservationsRead(
            self.reader.keys, found.count_in_months(), len(self.left_out), found.digest()
        )

    def store(self, scope: Scope, problem: ProblemRow, evaluation: EvaluationRow) -> None:
        window, formed, carried = self.reader.window, self.reader.keys, self.reader.carried
        write_reading(
            scope.session,
            problem,
            evaluation,
            self.period.kind,
            window,
            formed,
            carried,
            self.left_out,
        )


def observe_period(
    scope: Scope,
    problem: ProblemRow,
    criteria: Sequence[Criterion],
    calendar: Calendar,
    period: Period,
    everyone: Draft,
) -> tuple[Draft, Reading]:
    """Those of today's alternatives that are in a period, with its values of the criteria."""
    first_months = first_months_at(scope.session, problem, everyone.sources)
    is_later = ~is_member(first_months, period.months[-1])
    reader = WindowReader(scope, problem, criteria, calendar.window_months(period))
    draft = everyone.take(~is_later)
    return draft, form_observed(draft, reader, period, everyone.take(is_later).sources)


def form_observed(
    draft: Draft, reader: WindowReader, period: Period, left_out: RowLocations
) -> Reading:
    """Form the draft's observed values."""
    formed = draft.form(reader)
    warnings = list(gap_warnings(reader.criteria, reader.window, period, draft.keys, formed))
    return Reading(period, reader, left_out, warnings)


def gap_warnings(
    criteria: Sequence[Criterion],
    window: range,
    period: Period,
    keys: Sequence[str],
    formed: FormedValues,
) -> Iterator[Notice]:
    """Name the alternatives with too few observations, since some may be ranked all the same."""
    is_windowed = [not criterion.is_carried for criterion in criteria]
    span = period.name if window == period.months else f"the window up to {period.name}"
    if any(is_windowed) and len(rows := np.flatnonzero(~formed.counts[:, is_windowed].any(axis=1))):
        absent = name_rows(rows, keys)
        detail = f"In {span}, nothing was observed of {absent}, so those values are missing."
        yield Notice("no_observations", detail)
    for criterion, values, counts in zip(criteria, formed.values.T, formed.counts.T, strict=True):
        if len(rows := np.flatnonzero(np.isnan(values) & (counts > 0))):
            detail = (
                f"{quote(criterion.key)} needs {criterion.min_count:,} observations, so it is "
                f"missing for {name_rows(rows, keys)}."
            )
            yield Notice("too_few_observations", detail, criterion.key)

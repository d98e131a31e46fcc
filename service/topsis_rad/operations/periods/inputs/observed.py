"""Gathers a period's inputs where some criteria are formed from observations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.aggregates import FormedValues
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking_warnings import name_rows
from topsis_rad.operations.documents import calendar_from, observed_criteria_from
from topsis_rad.operations.evaluations.manifests import ObservationsRead
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.periods.inputs.membership import is_member
from topsis_rad.operations.problems.scoring_rules import ScoringRules
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar, Period
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.matrix import DecisionMatrix, RowLocations
from topsis_rad.store.models import EvaluationRow, ProblemRow, now
from topsis_rad.store.observations.reader import count_by_month, first_months_at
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


def gather_observed(
    scope: Scope, problem: ProblemRow, rules: ScoringRules, calendar: Calendar, period: Period
) -> tuple[DecisionMatrix, Reading]:
    """Gather today's alternatives with a period's values. The problem must be locked."""
    everyone = _current_draft(scope, problem, locked=True)
    first_months = first_months_at(scope.session, problem, everyone.sources)
    is_later = ~is_member(first_months, period.months[-1])
    criteria = [criterion for criterion in rules.criteria if criterion.is_observed]
    reader = WindowReader(scope, problem, criteria, calendar.window_months(period))
    left_out = everyone.take(is_later).sources
    return form_and_store(scope, problem, rules, everyone.take(~is_later), reader, period, left_out)


def form_and_store(
    scope: Scope,
    problem: ProblemRow,
    rules: ScoringRules,
    draft: Draft,
    reader: WindowReader,
    period: Period,
    left_out: RowLocations,
) -> tuple[DecisionMatrix, Reading]:
    """Form the draft's observed values, and store it for a snapshot to hold."""
    formed = draft.form(reader)
    matrix = draft.store(scope, problem, rules.model.keys, reader.keys, formed.counts)
    warnings = list(gap_warnings(reader.criteria, reader.window, period, draft.keys, formed))
    return matrix, Reading(period, reader, left_out, warnings)


def read_latest_values(scope: Scope, problem: ProblemRow) -> tuple[Sequence[str], Floats]:
    """Today's keys and values, with those of the last period that has observations.

    A period that has not ended is taken only if no other has any.
    """
    calendar, criteria = calendar_from(problem.calendar), observed_criteria_from(problem.criteria)
    if not (calendar and criteria):
        matrix = read_current_matrix(scope.session, problem, problem.criterion_keys)
        return matrix.keys, matrix.values
    draft, today = _current_draft(scope, problem, locked=False), now().date()
    periods = calendar.count_by_period(count_by_month(scope.session, problem))
    ended = [period for period in periods if period.end < today]
    period = max(ended) if ended else min(periods, default=calendar.period_of(today))
    draft.form(WindowReader(scope, problem, criteria, calendar.window_months(period)))
    return draft.keys, select_columns(draft.values, draft.criteria, problem.criterion_keys)


def _current_draft(scope: Scope, problem: ProblemRow, *, locked: bool) -> Draft:
    """Today's alternatives, without values that were stored before a criterion was observed."""
    criteria = list(problem.column_indexes)
    draft = Draft.of(read_current_matrix(scope.session, problem, criteria, locked=locked))
    observed = [criteria.index(each.key) for each in observed_criteria_from(problem.criteria)]
    draft.values[:, observed] = np.nan
    return draft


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

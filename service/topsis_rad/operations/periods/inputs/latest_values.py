"""The values that speak for a problem today, without an evaluation."""

from collections.abc import Sequence

from topsis_rad.arrays import Floats
from topsis_rad.operations.committees.marking import read_marking
from topsis_rad.operations.committees.ratings.surveys import period_to_review, stored_name
from topsis_rad.operations.documents import (
    calendar_from,
    observed_criteria_from,
    rated_criteria_from,
)
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.models import ProblemRow, now
from topsis_rad.store.observations.reader import count_by_month


def read_latest_values(scope: Scope, problem: ProblemRow) -> tuple[Sequence[str], Floats]:
    """Today's keys and values, with those of the last period that has observations, or marks.

    A period that has not ended is taken only if no other has any.
    """
    calendar, rated = calendar_from(problem.calendar), rated_criteria_from(problem.criteria)
    observed = observed_criteria_from(problem.criteria)
    if not (rated or (calendar and observed)):
        matrix = read_current_matrix(scope.session, problem, problem.criterion_keys)
        return matrix.keys, matrix.values
    draft, today = Draft.of_today(scope, problem, locked=False), now().date()
    if calendar and observed:
        periods = calendar.count_by_period(count_by_month(scope.session, problem))
        ended = [period for period in periods if period.end < today]
        period = max(ended) if ended else min(periods, default=calendar.period_of(today))
        draft.form(WindowReader(scope, problem, observed, calendar.window_months(period)))
    if rated:
        marking = read_marking(scope, problem, stored_name(period_to_review(scope, problem, None)))
        draft.put(rated, marking.narrowed(draft.keys, rated).combined)
    return draft.keys, select_columns(draft.values, draft.criteria, problem.criterion_keys)

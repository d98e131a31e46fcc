"""Brings every period of a problem up to date, in one transaction."""

from dataclasses import dataclass

from topsis_rad.engine.methods import DEFAULT_METHOD
from topsis_rad.engine.model import Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ConflictError, InvalidError
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest, store_evaluation
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot
from topsis_rad.operations.periods.calendars import require_calendar
from topsis_rad.operations.periods.inputs.corrections import can_be_corrected
from topsis_rad.operations.periods.states import PeriodState, period_states
from topsis_rad.operations.problems.profiles import find_profile
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Calendar
from topsis_rad.store.models import MarkingRow, ProblemRow, ReadingRow

# One call holds the problem's lock, so it stops after this many results. A small period counts as
# _LEAST_RESULTS, for its fixed cost.
RESULTS_IN_ONE_CALL = 1_000_000
_LEAST_RESULTS = 1_000


@dataclass(frozen=True)
class CatchUpRequest:
    """The rules for periods that are evaluated anew. A correction keeps its own."""

    method: str = DEFAULT_METHOD.name
    normalization: Normalization | None = None
    profile_id: str | None = None
    allow_unrated: bool = False


@dataclass(frozen=True)
class EvaluatedPeriod:
    period: str
    version: int
    corrects: int | None
    warnings: list[Notice]


@dataclass(frozen=True)
class CatchUp:
    items: list[EvaluatedPeriod]
    remaining: int


def bring_up_to_date(scope: Scope, problem_id: str, request: CatchUpRequest) -> CatchUp:
    """Evaluate each ended period that is unevaluated, and correct each stale one, oldest first."""
    problem = find_problem(scope, problem_id, lock=True)
    calendar = require_calendar(problem, "Evaluating periods")
    if request.profile_id is not None:
        find_profile(scope, problem, request.profile_id)  # a wrong id is wrong with nothing due too
    due = [each for each in period_states(scope, problem, calendar) if each.is_due]
    most = max(RESULTS_IN_ONE_CALL // max(problem.alternative_count, _LEAST_RESULTS), 1)
    items = []
    for state in due[:most]:
        try:
            own_request = _request_for(scope, problem, calendar, state, request)
            manifest = store_evaluation(scope, problem, own_request).manifest
        except (ConflictError, InvalidError) as error:
            error.detail = f"{state.period} cannot be evaluated, so no period was. {error.detail}"
            raise
        items.append(
            EvaluatedPeriod(state.period, manifest.version, manifest.corrects, manifest.warnings)
        )
    return CatchUp(items, len(due) - len(items))


def _request_for(
    scope: Scope, problem: ProblemRow, calendar: Calendar, state: PeriodState, rules: CatchUpRequest
) -> EvaluationRequest:
    original = find_snapshot(scope, problem, state.version) if state.version else None
    if original and can_be_corrected(original, calendar):
        reason = f"The {_what_changed(scope, original)} changed."
        return EvaluationRequest(
            corrects=state.version, reason=reason, allow_unrated=rules.allow_unrated
        )
    return EvaluationRequest(**vars(rules), period=calendar.period_of(state.end))


def _what_changed(scope: Scope, stale: Snapshot) -> str:
    reading = scope.session.get(ReadingRow, stale.row.pk)
    marking = scope.session.get(MarkingRow, stale.row.pk)
    sources = (("observations", reading), ("ratings", marking))
    return " and the ".join(name for name, row in sources if row and row.is_stale)

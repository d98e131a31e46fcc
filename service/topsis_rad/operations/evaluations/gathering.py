"""Gathers what an evaluation scores. `periods/inputs/corrections.py` does so for a correction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.inputs.observed import Reading, gather_observed
from topsis_rad.operations.periods.timeline import find_later_dated
from topsis_rad.operations.problems.scoring_rules import ScoringRules
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.matrix import DecisionMatrix
from topsis_rad.store.models import ProblemRow, TimelineRow, now


@dataclass(frozen=True)
class EvaluationInputs:
    """A decision matrix in the order of keys, and what the manifest says of where it came from."""

    matrix: DecisionMatrix
    as_of: date
    restates: int | None = None
    # The version that it corrects, and why.
    corrects: TimelineRow | None = None
    reason: str | None = None
    reading: Reading | None = None
    warnings: Sequence[Notice] = ()


def gather_current(
    scope: Scope, problem: ProblemRow, rules: ScoringRules, as_of: date
) -> EvaluationInputs:
    """Gather today's alternatives, and the observations of the date's period if any are scored.

    The problem must be locked.
    """
    calendar, warnings = rules.calendar, list(_date_warnings(scope, problem, rules, as_of))
    if calendar and rules.model.formations:
        matrix, reading = gather_observed(
            scope, problem, rules, calendar, calendar.period_of(as_of)
        )
        return EvaluationInputs(matrix, as_of, reading=reading, warnings=warnings)
    matrix = read_current_matrix(scope.session, problem, rules.model.keys, locked=True)
    return EvaluationInputs(matrix, as_of, warnings=warnings)


def gather_earlier_version(
    scope: Scope, original: Snapshot, criteria: Sequence[str]
) -> EvaluationInputs:
    """Gather an earlier version's alternatives and date, to restate it."""
    matrix = open_results(scope, original).in_key_order().read_matrix(criteria)
    return EvaluationInputs(matrix, original.manifest.as_of, restates=original.row.version)


def _date_warnings(
    scope: Scope, problem: ProblemRow, rules: ScoringRules, as_of: date
) -> Iterator[Notice]:
    calendar, today = rules.calendar, now().date()
    period = calendar.period_of(as_of) if calendar else None
    # A day's grace, since the user's zone may be ahead of UTC.
    if (period.start if period else as_of) > today + timedelta(days=1):
        detail = (
            f"Its date, {as_of}, is in the future, and it is now the latest evaluation. If that is "
            "a mistake, withdraw it."
        )
        yield Notice("future_dated", detail)
    elif period and period.end >= today and rules.model.formations:
        detail = (
            f"{period.name} has not ended, so more observations may come. If you meant an earlier "
            "period, withdraw this evaluation and send that as period."
        )
        yield Notice("period_not_ended", detail)
    if not calendar and (later := find_later_dated(scope, problem, as_of)):
        detail = (
            f"It is dated {as_of}, before version {later.version} of {later.as_of}, and yet it is "
            "the latest, since a problem with no calendar goes by version. Give the problem a "
            "calendar, and its evaluations go by period."
        )
        yield Notice("backdated", detail)

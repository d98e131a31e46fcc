"""Gathers what an evaluation scores. `periods/inputs/corrections.py` does so for a correction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.awards.exclusions import apply_exclusions, warn_of_returns
from topsis_rad.operations.committees.completeness import require_complete
from topsis_rad.operations.committees.frozen_marks import read_frozen_marking
from topsis_rad.operations.committees.mark_warnings import (
    warn_of_new_weights,
    warn_of_unread,
    warn_of_values,
)
from topsis_rad.operations.committees.marking import Marking, read_marking
from topsis_rad.operations.committees.ratings.surveys import stored_name
from topsis_rad.operations.evaluations.manifests import Exclusion
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.observed import Reading, observe_period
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
    marking: Marking | None = None
    excluded: Sequence[Exclusion] = ()
    warnings: Sequence[Notice] = ()


@dataclass(frozen=True)
class Omissions:
    """What an evaluation is asked to go without: some alternatives, or the outstanding marks."""

    exclude: Sequence[Exclusion] = ()
    allow_unrated: bool = False


def gather_current(
    scope: Scope, problem: ProblemRow, rules: ScoringRules, as_of: date, omissions: Omissions
) -> EvaluationInputs:
    """Gather today's alternatives, with any observations and marks of the date's period.

    The problem must be locked.
    """
    calendar, warnings = rules.calendar, list(_date_warnings(scope, problem, rules, as_of))
    if not rules.model.formations:
        matrix = read_current_matrix(scope.session, problem, rules.model.keys, locked=True)
        is_kept, excluded = apply_exclusions(matrix.keys, omissions.exclude)
        matrix = matrix.take(is_kept)
        warnings += warn_of_returns(scope, problem, as_of, matrix.keys)
        return EvaluationInputs(matrix, as_of, excluded=excluded, warnings=warnings)

    everyone = Draft.of_today(scope, problem, locked=True)
    is_kept, excluded = apply_exclusions(everyone.keys, omissions.exclude)
    draft, reading, marking = everyone.take(is_kept), None, None
    period = calendar.period_of(as_of) if calendar else None
    if calendar and period and (observed := [each for each in rules.criteria if each.is_observed]):
        draft, reading = observe_period(scope, problem, observed, calendar, period, draft)
    warnings += warn_of_returns(scope, problem, as_of, draft.keys)
    if rated := [criterion for criterion in rules.criteria if criterion.is_rated]:
        marking = read_marking(scope, problem, stored_name(period))
        marked = marking.marked_keys - {each.key for each in excluded}
        marking = marking.narrowed(draft.keys, rated)
        warnings += require_complete(marking, allow_unrated=omissions.allow_unrated)
        warnings += warn_of_values(marking, rules.model)
        warnings += warn_of_unread(scope, problem, marking, marked)
        warnings += warn_of_new_weights(scope, problem, as_of)
        draft.put(rated, marking.combined)
    matrix = draft.store(scope, problem, rules.model.keys)
    return EvaluationInputs(
        matrix, as_of, reading=reading, marking=marking, excluded=excluded, warnings=warnings
    )


def gather_earlier_version(
    scope: Scope, original: Snapshot, rules: ScoringRules, exclude: Sequence[Exclusion]
) -> EvaluationInputs:
    """Gather an earlier version's alternatives, marks and date, to restate it."""
    manifest, criteria = original.manifest, rules.model.keys
    matrix = open_results(scope, original).in_key_order().read_matrix(criteria)
    is_kept, excluded = apply_exclusions(matrix.keys, exclude, manifest.excluded)
    matrix, marking = matrix.take(is_kept), None
    formed = [criterion.key for criterion in manifest.rated_criteria]
    if rated := [criterion for criterion in rules.criteria if criterion.key in formed]:
        marking = read_frozen_marking(scope, original, matrix.keys, rated)
    warnings = (
        [*require_complete(marking, allow_unrated=True), *warn_of_values(marking, rules.model)]
        if marking
        else []
    )
    return EvaluationInputs(
        matrix,
        manifest.as_of,
        restates=manifest.version,
        marking=marking,
        excluded=excluded,
        warnings=warnings,
    )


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
            f"{period.name} has not ended, so more data may come. If you meant an earlier "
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

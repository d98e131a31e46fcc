"""Gathers an earlier version's inputs again, with its observations and marks as they are now."""

from collections.abc import Iterator, Sequence

import numpy as np

from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ConflictError, Fault, InvalidError, pointer, refuse
from topsis_rad.operations.awards.exclusions import apply_exclusions
from topsis_rad.operations.committees.completeness import require_complete
from topsis_rad.operations.committees.mark_warnings import warn_of_unread, warn_of_values
from topsis_rad.operations.committees.marking import Marking, read_marking
from topsis_rad.operations.committees.ratings.surveys import stored_name
from topsis_rad.operations.documents import (
    calendar_from,
    observed_criteria_from,
    rated_criteria_from,
)
from topsis_rad.operations.evaluations.gathering import EvaluationInputs, Omissions
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.inputs import correction_warnings
from topsis_rad.operations.periods.inputs.correction_members import Members, add_rated, find_members
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.periods.inputs.observed import form_observed
from topsis_rad.operations.periods.timeline import timeline_row
from topsis_rad.operations.problems.scoring_rules import ScoringRules, model_of
from topsis_rad.operations.problems.value_table import AlternativeInput, value_table
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar, Period
from topsis_rad.store.models import MarkingRow, ProblemRow, ReadingRow
from topsis_rad.text import quote


def can_be_corrected(original: Snapshot, calendar: Calendar | None) -> bool:
    """Whether the period that it read, if any, is still a period of the problem's calendar."""
    own = original.manifest.calendar
    return not (own and original.model.formations) or bool(
        calendar and calendar.period == own.period
    )


def rules_of_original(problem: ProblemRow, original: Snapshot) -> ScoringRules:
    """The rules that a version was scored by. It refuses one that cannot be corrected."""
    manifest, calendar = original.manifest, calendar_from(problem.calendar)
    if manifest.restates is not None:
        raise InvalidError.at(
            "/corrects",
            f"Version {manifest.version} is a restatement, and so never in force. Correct version "
            f"{manifest.restates}, and restate the correction.",
        )
    if not can_be_corrected(original, calendar):
        raise ConflictError(
            f"Version {manifest.version} is of {manifest.period}, which is no longer a period of "
            "the problem's calendar. Evaluate its period anew.",
            code="calendar_changed",
        )
    calendar = manifest.calendar if original.model.formations else calendar
    model = model_of(
        manifest.criteria,
        manifest.groups,
        manifest.profile,
        manifest.method,
        manifest.normalization,
        calendar=calendar,
    )
    ignored = [
        Notice(
            "criterion_ignored",
            f"Version {manifest.version} did not score {quote(key)}, and nor does its "
            "correction. To apply that criterion, evaluate the period anew.",
            key,
        )
        for key in problem.criterion_keys
        if key not in model.keys
    ]
    return ScoringRules(
        manifest.profile, manifest.criteria, manifest.groups, model, ignored, calendar
    )


def gather_correction(
    scope: Scope,
    problem: ProblemRow,
    rules: ScoringRules,
    original: Snapshot,
    updates: Sequence[AlternativeInput],
    reason: str,
    omissions: Omissions,
) -> EvaluationInputs:
    """Gather a version's alternatives with the updates applied. The problem must be locked."""
    manifest, entry = original.manifest, timeline_row(scope, original)
    observed, rated = _formed_again(scope, problem, original)
    warnings = [
        *correction_warnings.kept_values(manifest.version, rules.criteria, [*observed, *rated]),
        *correction_warnings.replaced_version(scope, problem, entry),
    ]
    calendar, read = rules.calendar, manifest.ratings
    period = calendar.period_of(manifest.as_of) if calendar else None
    marking = reading = None
    if rated and read:
        marking = read_marking(scope, problem, stored_name(period), read.evaluators)
    members = _members(scope, problem, original, period, observed, marking)
    is_kept, excluded = apply_exclusions(members.draft.keys, omissions.exclude, manifest.excluded)
    draft, excluded_keys = members.draft.take(is_kept), {each.key for each in excluded}
    refuse(_excluded_updates(updates, excluded_keys))
    _apply_updates(rules.criteria, [*observed, *rated], draft, updates, manifest.version)
    joining = [key for key in members.joining if key not in excluded_keys]
    warnings += correction_warnings.without_stored_values(
        rules.criteria, draft, joining, manifest.version
    )

    if observed and calendar and period:
        reader = WindowReader(scope, problem, observed, calendar.window_months(period))
        reading = form_observed(draft, reader, period, members.left_out)
        warnings += correction_warnings.emptied(scope, problem, entry, reading)
    if marking and read:
        marked, marking = marking.marked_keys - excluded_keys, marking.narrowed(draft.keys, rated)
        # What its original went without, a correction may too.
        is_no_worse = read.outstanding > 0 and sum(marking.outstanding) <= read.outstanding
        warnings += require_complete(marking, allow_unrated=omissions.allow_unrated or is_no_worse)
        warnings += warn_of_values(marking, rules.model)
        warnings += warn_of_unread(scope, problem, marking, marked)
        warnings += correction_warnings.kept_weights(scope, problem, marking, manifest.version)
        draft.put(rated, marking.combined)
    return EvaluationInputs(
        draft.store(scope, problem, rules.model.keys),
        manifest.as_of,
        corrects=entry,
        reason=reason,
        reading=reading,
        marking=marking,
        excluded=excluded,
        warnings=warnings,
    )


def _formed_again(
    scope: Scope, problem: ProblemRow, original: Snapshot
) -> tuple[list[Criterion], list[Criterion]]:
    """The criteria that a version observed, and those that it rated, that still are."""
    observed_now = {criterion.key for criterion in observed_criteria_from(problem.criteria)}
    earlier = scope.session.get(ReadingRow, original.row.pk)
    observed = observed_now.intersection(earlier.formed if earlier else ())
    marking = scope.session.get(MarkingRow, original.row.pk)
    rated_now = {criterion.key for criterion in rated_criteria_from(problem.criteria)}
    rated = rated_now.intersection(marking.formed if marking else ())
    return (
        [criterion for criterion in original.manifest.criteria if criterion.key in observed],
        [criterion for criterion in original.manifest.rated_criteria if criterion.key in rated],
    )


def _members(
    scope: Scope,
    problem: ProblemRow,
    original: Snapshot,
    period: Period | None,
    observed: Sequence[Criterion],
    marking: Marking | None,
) -> Members:
    """The version's alternatives, and those that observations or marks bring into its period."""
    stored = open_results(scope, original).in_key_order()
    draft = Draft.of(stored.read_matrix(stored.locations().criteria))
    members = Members(draft, draft.sources.take(np.empty(0, np.int64)), [])
    if period and observed:
        formed = [criterion.key for criterion in observed]
        members = find_members(scope, problem, original, draft, period, formed)
    if period and marking:
        members = add_rated(scope, problem, members, marking.marked_keys, period)
    return members


def _apply_updates(
    criteria: Sequence[Criterion],
    formed: Sequence[Criterion],
    draft: Draft,
    updates: Sequence[AlternativeInput],
    version: int,
) -> None:
    refuse(repeated_keys([item["key"] for item in updates], "update"))
    row_of = {key: row for row, key in enumerate(draft.keys)} if updates else {}
    refuse(_update_faults(formed, updates, row_of, version))
    table = value_table(criteria, updates, lambda index: ("update", index))
    columns = [draft.criteria.index(criterion.key) for criterion in criteria]
    for item, values in zip(updates, table, strict=True):
        is_given = [criterion.key in item["values"] for criterion in criteria]
        row = row_of[item["key"]]
        draft.values[row, columns] = np.where(is_given, values, draft.values[row, columns])


def _excluded_updates(updates: Sequence[AlternativeInput], excluded: set[str]) -> Iterator[Fault]:
    for index, item in enumerate(updates):
        if item["key"] in excluded:
            yield Fault(
                pointer("update", index, "key"),
                f"{quote(item['key'])} is excluded, and stays so in a correction. To bring it "
                "back, evaluate anew.",
            )


def _update_faults(
    formed: Sequence[Criterion],
    updates: Sequence[AlternativeInput],
    row_of: dict[str, int],
    version: int,
) -> Iterator[Fault]:
    for index, item in enumerate(updates):
        if item["key"] not in row_of:
            yield Fault(
                pointer("update", index, "key"),
                f"Version {version} has no alternative {quote(item['key'])}. Check the key.",
            )
        for criterion in formed:
            if criterion.key in item["values"]:
                yield Fault(
                    pointer("update", index, "values", criterion.key),
                    f"{quote(criterion.key)} is formed from {criterion.source}. Correct those of "
                    f"{quote(item['key'])}, and leave it out of update.",
                )

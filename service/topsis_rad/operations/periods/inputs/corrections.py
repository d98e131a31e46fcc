"""Gathers an earlier version's inputs again, with its observations as they are now."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ConflictError, Fault, InvalidError, pointer, refuse
from topsis_rad.operations.documents import calendar_from, observed_criteria_from
from topsis_rad.operations.evaluations.gathering import EvaluationInputs
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.periods.inputs.correction_members import find_members
from topsis_rad.operations.periods.inputs.drafts import Draft
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.periods.inputs.observed import Reading, form_and_store
from topsis_rad.operations.periods.timeline import timeline_row, versions_beside
from topsis_rad.operations.problems.scoring_rules import ScoringRules, model_of
from topsis_rad.operations.problems.value_table import AlternativeInput, select_columns, value_table
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar
from topsis_rad.store.models import ProblemRow, ReadingRow, TimelineRow
from topsis_rad.text import quote, quote_all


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
) -> EvaluationInputs:
    """Gather a version's alternatives with the updates applied. The problem must be locked."""
    manifest, entry = original.manifest, timeline_row(scope, original)
    stored = open_results(scope, original).in_key_order()
    draft = Draft.of(stored.read_matrix(stored.locations().criteria))
    observed_now = {criterion.key for criterion in observed_criteria_from(problem.criteria)}
    earlier = scope.session.get(ReadingRow, original.row.pk)
    formed = observed_now.intersection(earlier.formed if earlier else ())
    criteria = [criterion for criterion in rules.criteria if criterion.key in formed]
    warnings = list(_kept_values(manifest.version, rules.criteria, criteria))
    in_force = max(versions_beside(scope, problem, entry), default=manifest.version)
    if in_force != manifest.version:
        detail = (
            f"This corrects version {manifest.version}, and replaces version {in_force}, which was "
            f"in force. To keep what that one changed, withdraw this one and correct {in_force}."
        )
        warnings.append(Notice("replaces_other_version", detail))

    reading = None
    if criteria and rules.calendar:
        period = rules.calendar.period_of(manifest.as_of)
        draft, left_out, joining = find_members(scope, problem, original, draft, period, formed)
        _apply_updates(rules.criteria, criteria, draft, updates, manifest.version)
        warnings += _without_stored_values(rules.criteria, draft, joining, manifest.version)
        reader = WindowReader(scope, problem, criteria, rules.calendar.window_months(period))
        matrix, reading = form_and_store(scope, problem, rules, draft, reader, period, left_out)
        warnings += _emptied(scope, problem, entry, reading)
    else:
        _apply_updates(rules.criteria, (), draft, updates, manifest.version)
        no_counts = np.empty((len(draft.keys), 0), np.int64)
        matrix = draft.store(scope, problem, rules.model.keys, (), no_counts)
    return EvaluationInputs(
        matrix,
        manifest.as_of,
        corrects=entry,
        reason=reason,
        reading=reading,
        warnings=warnings,
    )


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
                    f"{quote(criterion.key)} is formed from observations. Correct those of "
                    f"{quote(item['key'])}, and leave it out of update.",
                )


def _kept_values(
    version: int, criteria: Sequence[Criterion], formed: Sequence[Criterion]
) -> Iterator[Notice]:
    for criterion in criteria:
        if criterion.is_observed and criterion not in formed:
            detail = (
                f"{quote(criterion.key)} was dropped or is no longer observed, so it keeps the "
                f"values of version {version}."
            )
            yield Notice("values_kept", detail, criterion.key)


def _without_stored_values(
    criteria: Sequence[Criterion], draft: Draft, joining: Sequence[str], version: int
) -> Iterator[Notice]:
    stored = [criterion.key for criterion in criteria if not criterion.is_observed]
    rows = [bisect_left(draft.keys, key) for key in joining]
    is_missing = np.isnan(select_columns(draft.values[rows], draft.criteria, stored))
    if is_missing.any():
        keys = quote_all(compress(joining, np.any(is_missing, axis=1)))
        lacking = quote_all(compress(stored, np.any(is_missing, axis=0)))
        detail = (
            f"{keys} came into the period, and had no {lacking} when version {version} was made. "
            "Today's stored values do not enter a correction: correct this version with update, or "
            "evaluate the period anew."
        )
        yield Notice("stored_values_missing", detail)


def _emptied(
    scope: Scope, problem: ProblemRow, entry: TimelineRow, reading: Reading
) -> Iterator[Notice]:
    """Warn of a period whose observations have all gone, as when a mistyped date is mended."""
    if not reading.reader.found.count_in_months():
        versions = ", ".join(map(str, versions_beside(scope, problem, entry)))
        detail = (
            f"{reading.period.name} has no observations left. If it should not be evaluated at "
            f"all, withdraw this version and also: {versions}."
        )
        yield Notice("period_empty", detail)

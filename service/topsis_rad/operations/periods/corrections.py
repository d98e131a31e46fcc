"""Gathers an earlier version's inputs again, with its observations as they are now."""

from collections.abc import Iterator, Sequence

import numpy as np

from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import ConflictError, Fault, InvalidError, pointer, refuse
from topsis_rad.operations.documents import calendar_from, observed_criteria_from
from topsis_rad.operations.evaluations.gathering import EvaluationInputs
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.periods.drafts import Draft
from topsis_rad.operations.periods.forming import WindowReader
from topsis_rad.operations.periods.observed_inputs import form_and_store
from topsis_rad.operations.periods.timeline import find_in_force_beside, timeline_row
from topsis_rad.operations.problems.scoring_rules import ScoringRules, model_of
from topsis_rad.operations.problems.value_table import AlternativeInput, value_table
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar, Period
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.matrix import ABSENT, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.observations.reader import NEVER, first_months_at
from topsis_rad.store.observations.readings import read_left_out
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
    ignored = [warning for warning in manifest.warnings if warning.code == "criterion_ignored"]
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
    read = manifest.observations.criteria if manifest.observations else []
    criteria = [each for each in rules.criteria if each.key in observed_now and each.key in read]
    warnings = list(_kept_values(manifest.version, rules.criteria, criteria))
    if (in_force := find_in_force_beside(scope, problem, entry)) not in (None, manifest.version):
        detail = (
            f"This corrects version {manifest.version}, and replaces version {in_force}, which was "
            f"in force. To keep what that one changed, withdraw this one and correct {in_force}."
        )
        warnings.append(Notice("replaces_other_version", detail))

    reading = None
    if criteria and rules.calendar:
        period = rules.calendar.period_of(manifest.as_of)
        draft, left_out, newcomers = _members(scope, problem, original, draft, period)
        _apply_updates(rules.criteria, criteria, draft, updates, manifest.version)
        warnings += _without_stored_values(rules.criteria, newcomers, updates, manifest.version)
        reader = WindowReader(scope, problem, criteria, rules.calendar.window_months(period))
        matrix, reading = form_and_store(scope, problem, rules, draft, reader, period, left_out)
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


def _members(
    scope: Scope, problem: ProblemRow, original: Snapshot, scored: Draft, period: Period
) -> tuple[Draft, RowLocations, list[str]]:
    """Who is in the period now, who is left out, and the keys that the original did not know."""
    locations, alternatives = read_left_out(scope.session, original.row)
    keys = [key for key, _ in alternatives.identities()]
    waiting = Draft(scored.criteria, keys, alternatives.values(scored.criteria), locations)
    known = scored.joined(waiting)
    today = read_current_matrix(scope.session, problem, [], locked=True)

    firsts = first_months_at(scope.session, problem, known.sources)
    is_observed = (firsts != NEVER) & (firsts < period.months.stop)
    was_scored = known.sources.rows_in(scored.sources) != ABSENT
    is_deleted = known.sources.rows_in(today.locations) == ABSENT
    # A mistyped key leaves an alternative with no data, which deleting it takes out of the period.
    observed = [known.criteria.index(key) for key in original.model.formations]
    has_own_value = ~np.isnan(np.delete(known.values, observed, axis=1)).all(axis=1)
    is_member = is_observed | (was_scored & (firsts == NEVER) & (has_own_value | ~is_deleted))
    is_member &= was_scored | ~is_deleted

    unknown = np.flatnonzero(today.locations.rows_in(known.sources) == ABSENT)
    firsts = first_months_at(scope.session, problem, today.locations.take(unknown))
    rows = unknown[(firsts != NEVER) & (firsts < period.months.stop)]
    newcomers = Draft(
        scored.criteria,
        [today.keys[row] for row in rows.tolist()],
        np.full((len(rows), len(scored.criteria)), np.nan),
        today.locations.take(rows),
    )
    members = known.take(is_member).joined(newcomers)
    check_size(scope.settings, criteria=len(scored.criteria), alternatives=len(members.keys))
    return members, known.take(~is_member).sources, newcomers.keys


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
                f"{quote(criterion.key)} is no longer observed, so it keeps the values of version "
                f"{version}."
            )
            yield Notice("values_kept", detail, criterion.key)


def _without_stored_values(
    criteria: Sequence[Criterion],
    newcomers: Sequence[str],
    updates: Sequence[AlternativeInput],
    version: int,
) -> Iterator[Notice]:
    stored = [criterion.key for criterion in criteria if not criterion.is_observed]
    lacking = sorted(set(newcomers) - {item["key"] for item in updates})
    if stored and lacking:
        detail = (
            f"Version {version} did not know {quote_all(lacking)}, and today's stored values do "
            f"not enter a correction, so {quote_all(stored)} is missing there. Correct this "
            "version with update, or evaluate the period anew."
        )
        yield Notice("stored_values_missing", detail)

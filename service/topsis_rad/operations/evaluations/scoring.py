"""Scores a decision matrix that the store gave, and stores it as the problem's next version."""

from collections.abc import Iterator
from datetime import datetime

from sqlalchemy import select

from topsis_rad.arrays import Indices
from topsis_rad.engine import ENGINE_VERSION
from topsis_rad.engine.checks.values import as_scored, describe_out_of_range, valid_ranges
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import find_warnings, rank
from topsis_rad.engine.ranking_warnings import name_rows
from topsis_rad.engine.releases import CURRENT_ENGINE
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.awards.standing import warn_of_standing_decision
from topsis_rad.operations.codecs.digests import inputs_digest, manifest_digest, results_digest
from topsis_rad.operations.codecs.manifests import write_manifest
from topsis_rad.operations.evaluations.gathering import EvaluationInputs
from topsis_rad.operations.evaluations.manifests import Manifest, describe_scale, tally_standings
from topsis_rad.operations.evaluations.results import pack_outcomes
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.problems.scoring_rules import ScoringRules
from topsis_rad.operations.scope import Scope
from topsis_rad.store.matrix import DecisionMatrix
from topsis_rad.store.models import EvaluationRow, ProblemRow, TimelineRow
from topsis_rad.store.snapshots import write_snapshot


def score_and_store(
    scope: Scope,
    problem: ProblemRow,
    rules: ScoringRules,
    inputs: EvaluationInputs,
    label: str | None,
    created_at: datetime,
) -> Snapshot:
    """Add a version to a locked problem. The matrix's columns must be the model's criteria."""
    model, matrix, reading = rules.model, inputs.matrix, inputs.reading
    ranking = rank(model, matrix.values, matrix.keys)
    outcomes = pack_outcomes(ranking)
    last_version, last_digest = _end_of_chain(scope, problem)
    manifest = Manifest(
        problem_id=problem.id,
        version=last_version + 1,
        label=label,
        as_of=inputs.as_of,
        created_at=created_at,
        created_by=scope.actor,
        method=model.method.name,
        normalization=model.normalization,
        scale_id=ranking.scale.id,
        scale=describe_scale(ranking.scale),
        criteria=rules.criteria,
        groups=rules.groups,
        weights=model.nominal_weights,
        profile=rules.profile,
        calendar=rules.calendar,
        period=rules.calendar.period_of(inputs.as_of).name if rules.calendar else None,
        restates=inputs.restates,
        corrects=inputs.corrects.version if inputs.corrects else None,
        reason=inputs.reason,
        observations=reading.summary() if reading else None,
        ratings=inputs.marking.summary() if inputs.marking else None,
        excluded=list(inputs.excluded),
        engine_version=ENGINE_VERSION,
        counts=ranking.counts,
        standing_counts=tally_standings(CURRENT_ENGINE, rules.profile, ranking),
        warnings=[
            *rules.warnings,
            *inputs.warnings,
            *warn_of_standing_decision(scope, problem, inputs.as_of),
            *(reading.warnings if reading else ()),
            *_range_warnings(rules, matrix, ranking.order),
            *find_warnings(ranking, matrix.values, matrix.keys),
        ],
        inputs_digest=inputs_digest(matrix.digests),
        results_digest=results_digest(outcomes),
        previous_digest=last_digest,
    )
    document = write_manifest(manifest)
    row = EvaluationRow(
        problem_pk=problem.pk,
        version=manifest.version,
        restates=manifest.restates,
        digest=manifest_digest(document),
        manifest=document,
    )
    write_snapshot(scope.session, problem, row, matrix, outcomes, ranking.order)
    scope.session.add(_place_in_time(row, inputs))
    if reading:
        reading.store(scope, problem, row)
    if inputs.marking:
        inputs.marking.store(scope, problem, row)
    summary = {**vars(manifest), "digest": row.digest}
    audit_writer.record(scope, "evaluation.created", problem.id, str(row.version), after=summary)
    return Snapshot(row)


def _place_in_time(row: EvaluationRow, inputs: EvaluationInputs) -> TimelineRow:
    place = inputs.corrects.place if inputs.corrects else row.version
    return TimelineRow(
        evaluation_pk=row.pk,
        problem_pk=row.problem_pk,
        version=row.version,
        as_of=inputs.as_of,
        place=None if inputs.restates else place,
        excluded=[each.key for each in inputs.excluded] or None,
    )


def _range_warnings(
    rules: ScoringRules, matrix: DecisionMatrix, order: Indices
) -> Iterator[Notice]:
    """Warn of values that entered under another range: old data, or rules that a lock froze."""
    criteria = as_scored(rules.criteria)
    for criterion, column, low, high in zip(
        criteria, matrix.values.T, *valid_ranges(criteria), strict=True
    ):
        is_bounded = criterion.min is not None or criterion.max is not None
        if is_bounded and (is_outside := (column < low) | (column > high)).any():
            rows = order[is_outside[order]]
            best = rows[0]
            cause = describe_out_of_range(matrix.keys[best], criterion, column[best])
            others = f" Outside it too: {name_rows(rows[1:], matrix.keys)}." * (len(rows) > 1)
            detail = f"{cause} It was stored under another range, and is scored as it is.{others}"
            yield Notice("value_out_of_range", detail, criterion.key)


def _end_of_chain(scope: Scope, problem: ProblemRow) -> tuple[int, str | None]:
    """The newest version and its digest, or 0 and None."""
    last = scope.session.execute(
        select(EvaluationRow.version, EvaluationRow.digest)
        .where(EvaluationRow.problem_pk == problem.pk)
        .order_by(EvaluationRow.version.desc())
        .limit(1)
    ).first()
    return (last.version, last.digest) if last else (0, None)

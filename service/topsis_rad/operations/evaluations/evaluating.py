"""Scoring a problem and storing the result as its next version."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from sqlalchemy import select

from topsis_rad.engine import ENGINE_VERSION
from topsis_rad.engine.methods import DEFAULT_METHOD, METHODS
from topsis_rad.engine.model import Normalization
from topsis_rad.engine.ranking import rank
from topsis_rad.errors import InvalidError
from topsis_rad.operations.access import audit_writer
from topsis_rad.operations.codecs.digests import inputs_digest, manifest_digest, results_digest
from topsis_rad.operations.documents import to_document
from topsis_rad.operations.evaluations.manifests import Manifest, describe_scale, tally_standings
from topsis_rad.operations.evaluations.reading import Evaluation, view_evaluation
from topsis_rad.operations.evaluations.results import pack_outcomes
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    find_snapshot,
    read_panel,
    read_records,
)
from topsis_rad.operations.problems.profiles import Profile, apply_profile, find_profile
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.models import EvaluationRow, ProblemRow, ProfileRow, now
from topsis_rad.store.panels import Panel, read_current_panel
from topsis_rad.store.records import RECORD, Records, in_key_order, write_records


@dataclass(frozen=True)
class EvaluationRequest:
    method: str = DEFAULT_METHOD.name
    normalization: Normalization | None = None
    profile_id: str | None = None
    label: str | None = None
    as_of: date | None = None
    restates: int | None = None


def evaluate(scope: Scope, problem_id: str, request: EvaluationRequest) -> Evaluation:
    problem = find_problem(scope, problem_id, lock=True)
    profile = _choose_profile(scope, problem, request)
    criteria, model = apply_profile(problem, profile, request.method, request.normalization)
    created_at = now()
    if request.restates is None:
        panel = read_current_panel(scope.session, problem, model.keys, writer=True)
        as_of, slots = request.as_of or created_at.date(), problem.slots
        problem.last_evaluated_block = problem.last_block
    else:
        original = find_snapshot(scope, problem, request.restates)
        as_of, slots = _restated_date(original, request), original.row.slots
        panel = read_panel(scope, original, in_key_order(read_records(scope, original)), model.keys)

    ranking = rank(model, panel.values, panel.keys)
    outcomes = pack_outcomes(ranking)
    last_version, last_digest = _end_of_chain(scope, problem)
    manifest = Manifest(
        problem_id=problem.id,
        version=last_version + 1,
        label=request.label,
        as_of=as_of,
        created_at=created_at,
        created_by=scope.actor,
        method=model.method.name,
        normalization=model.normalization,
        scale_id=ranking.scale.id,
        scale=describe_scale(ranking.scale),
        criteria=criteria,
        weights=model.by_key(model.weights),
        profile=profile,
        restates=request.restates,
        engine_version=ENGINE_VERSION,
        counts=ranking.counts,
        standing_counts=tally_standings(profile, ranking),
        warnings=ranking.warnings,
        inputs_digest=inputs_digest(panel.digests),
        results_digest=results_digest(outcomes),
        previous_digest=last_digest,
    )
    records = _records(panel, outcomes).take(ranking.order)
    return view_evaluation(scope, _store(scope, problem, manifest, slots, records))


def _choose_profile(
    scope: Scope, problem: ProblemRow, request: EvaluationRequest
) -> Profile | None:
    if request.profile_id is not None:
        return find_profile(scope, problem, request.profile_id)
    if not METHODS[request.method].needs_levels:
        return None
    ids = scope.session.scalars(
        select(ProfileRow.id).where(ProfileRow.problem_pk == problem.pk).limit(2)
    ).all()
    if len(ids) == 1:
        return find_profile(scope, problem, ids[0])
    cure = (
        "several. Name one in profile_id." if ids else 'none. Create one, or use method "topsis".'
    )
    raise InvalidError.at(
        "/profile_id",
        f"{request.method} needs a profile of veto and desired levels, and the problem has {cure}",
        code="profile_required",
    )


def _restated_date(original: Snapshot, request: EvaluationRequest) -> date:
    as_of = original.manifest.as_of
    if request.as_of not in (None, as_of):
        raise InvalidError.at(
            "/as_of",
            f"A restatement keeps version {request.restates}'s date, {as_of}. Leave as_of out.",
        )
    return as_of


def _end_of_chain(scope: Scope, problem: ProblemRow) -> tuple[int, str | None]:
    last = scope.session.execute(
        select(EvaluationRow.version, EvaluationRow.digest)
        .where(EvaluationRow.problem_pk == problem.pk)
        .order_by(EvaluationRow.version.desc())
        .limit(1)
    ).first()
    return (last.version, last.digest) if last else (0, None)


def _records(panel: Panel, outcomes: Records) -> Records:
    records = np.empty(len(outcomes), RECORD)
    records["block"], records["seat"] = panel.blocks, panel.seats
    records["row"], records["outcome"] = np.arange(len(outcomes)), outcomes
    return records


def _store(
    scope: Scope, problem: ProblemRow, manifest: Manifest, slots: dict[str, int], records: Records
) -> Snapshot:
    document = to_document(manifest)
    row = EvaluationRow(
        problem_pk=problem.pk,
        version=manifest.version,
        restates=manifest.restates,
        digest=manifest_digest(document),
        manifest=document,
        slots=slots,
    )
    scope.session.add(row)
    scope.session.flush()
    write_records(scope.session, row.pk, records)
    summary = {**document, "digest": row.digest}
    audit_writer.record(scope, "evaluation.created", problem.id, str(row.version), after=summary)
    return Snapshot(row)

"""What may be sent to one bidder.

Every field is named here one by one, so that nothing added to a result or an evaluation can reach
a bidder unasked. docs/over-time.md says what is left out, and why.
"""

from dataclasses import dataclass, replace
from datetime import date, datetime

import numpy as np

from topsis_rad.engine.model import Criterion, Model
from topsis_rad.engine.reasons import Veto
from topsis_rad.errors import ConflictError, InvalidError
from topsis_rad.operations.awards.decisions import Decision, decisions_on
from topsis_rad.operations.awards.standing import find_standing_decision
from topsis_rad.operations.evaluations.explanations import (
    CriterionExplanation,
    GroupExplanation,
    break_down,
    explain_groups,
    find_result,
)
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot, open_results
from topsis_rad.operations.periods.timeline import timeline_row
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.models import DecisionRow, ProblemRow
from topsis_rad.store.snapshots import StoredResults
from topsis_rad.text import quote

DISCLOSURES = ("own", "winner_score", "winner_details")


@dataclass(frozen=True)
class DebriefQuery:
    key: str
    disclosure: str = "own"
    winner: str | None = None
    include_notes: bool = False


@dataclass(frozen=True)
class DebriefCriterion:
    criterion: str
    name: str | None
    unit: str | None
    direction: str
    group: str | None
    weight: float
    value: float | None
    note: str | None
    # From here on, only on a fixed scale: a classic one is made of rivals' values.
    veto: float | None = None
    desired: float | None = None
    upper_desired: float | None = None
    upper_veto: float | None = None
    capped: float | None = None
    normalized: float | None = None
    weighted: float | None = None
    gap_share: float | None = None


@dataclass(frozen=True)
class DebriefWinner:
    name: str
    score: float
    values: dict[str, float | None] | None


@dataclass(frozen=True)
class DebriefDecision:
    decided_at: datetime
    is_awarded: bool
    superseded: bool


@dataclass(frozen=True)
class Debrief:
    disclosure: str
    version: int
    as_of: date
    method: str
    profile_locked_at: datetime | None
    key: str
    name: str | None
    status: str
    rank: int | None
    score: float | None
    standing: str | None
    vetoes: list[Veto]
    missing: list[str]
    imputed: list[str]
    skipped: list[str]
    tie_breakers: list[str]
    criteria: list[DebriefCriterion]
    groups: list[GroupExplanation]
    withdrawn: bool
    exclusion_reason: str | None
    decision: DebriefDecision | None
    decided_version: int | None
    winner: DebriefWinner | None
    other_winners: list[DebriefWinner]


def debrief(scope: Scope, problem_id: str, version: int, query: DebriefQuery) -> Debrief:
    """Describe one bidder's result, with as much about the winner as the query discloses."""
    problem = find_problem(scope, problem_id)
    snapshot = find_snapshot(scope, problem, version)
    manifest, exclusion = snapshot.manifest, snapshot.manifest.exclusion_of(query.key)
    criteria: list[DebriefCriterion] = []
    if exclusion:
        own = Result(query.key, None, "excluded", None, None, None, None, None, [], [], [], [], {})
    else:
        own, parts = break_down(snapshot, find_result(scope, snapshot, query.key))
        counted = zip(manifest.criteria, parts, _counts(snapshot.model), strict=True)
        criteria += [
            _criterion(snapshot, one, part, query) for one, part, counts in counted if counts
        ]
    decision = next(iter(decisions_on(scope, problem, version)), None)
    winning = (
        []
        if query.disclosure == "own"
        else _winning_results(scope, snapshot, decision, query.winner)
    )
    standing = find_standing_decision(scope, problem, manifest.as_of)
    if standing and not decision:
        _refuse_other_winner(scope, problem, snapshot, standing, winning)
    winners = [_winner(snapshot, stored, query) for stored in winning]
    return Debrief(
        disclosure=query.disclosure,
        version=manifest.version,
        as_of=manifest.as_of,
        method=manifest.method,
        profile_locked_at=manifest.profile.locked_at if manifest.profile else None,
        key=own.key,
        name=own.name,
        status=own.status,
        rank=own.rank,
        score=own.score,
        standing=own.standing,
        vetoes=own.vetoes,
        missing=own.missing,
        imputed=own.imputed,
        skipped=own.skipped,
        tie_breakers=manifest.profile.tie_breakers if manifest.profile else [],
        criteria=criteria,
        groups=[] if exclusion else _groups(snapshot, own),
        withdrawn=timeline_row(scope, snapshot).withdrawn_at is not None,
        exclusion_reason=exclusion.reason if exclusion and query.include_notes else None,
        decision=_decision(decision, own.key) if decision else None,
        decided_version=standing.version if standing else None,
        winner=winners[0] if winners else None,
        other_winners=winners[1:],
    )


def _refuse_other_winner(
    scope: Scope,
    problem: ProblemRow,
    snapshot: Snapshot,
    standing: DecisionRow,
    leaders: list[StoredResults],
) -> None:
    """In a correction of the version that was decided on, a first who lost is a third party."""
    decided = timeline_row(scope, find_snapshot(scope, problem, standing.version))
    is_same_line = (
        decided.place is not None and timeline_row(scope, snapshot).place == decided.place
    )
    if is_same_line and any(each.identify([0])[0][0] not in standing.awarded for each in leaders):
        raise ConflictError(
            f"The decision rests on version {standing.version}, and does not award the first of "
            f"version {snapshot.row.version}. Debrief the former, or decide on the latter.",
            code="decided_on_other_version",
        )


def _decision(decision: Decision, key: str) -> DebriefDecision:
    return DebriefDecision(decision.created_at, key in decision.awarded, decision.superseded)


def _counts(model: Model) -> list[bool]:
    """For each criterion, whether it can move a score, a status or a rank."""
    considered = model.considered.tolist()
    return [counts or column in model.tie_breakers for column, counts in enumerate(considered)]


def _criterion(
    snapshot: Snapshot, criterion: Criterion, part: CriterionExplanation, query: DebriefQuery
) -> DebriefCriterion:
    manifest, on_fixed_scale = snapshot.manifest, {}
    if manifest.profile and snapshot.model.method.fixed_scale:
        level = manifest.profile.levels[criterion.key]
        on_fixed_scale = {
            "veto": level.veto,
            "desired": level.desired,
            "upper_desired": level.upper_desired,
            "upper_veto": level.upper_veto,
            "capped": part.capped,
            "normalized": part.normalized,
            "weighted": part.weighted,
            "gap_share": part.gap_share,
        }
    return DebriefCriterion(
        criterion=criterion.key,
        name=criterion.name,
        unit=criterion.unit,
        direction=criterion.direction,
        group=criterion.group,
        weight=manifest.weights[criterion.key],
        value=part.value,
        note=part.note if query.include_notes else None,
        **on_fixed_scale,
    )


def _groups(snapshot: Snapshot, result: Result) -> list[GroupExplanation]:
    """The groups. On a classic scale their scores could be solved for rivals' values."""
    groups = explain_groups(snapshot, result)
    if snapshot.model.method.fixed_scale:
        return groups
    return [replace(group, score=None) for group in groups]


def _winner(snapshot: Snapshot, stored: StoredResults, query: DebriefQuery) -> DebriefWinner:
    result, parts = break_down(snapshot, stored)
    counted = zip(parts, _counts(snapshot.model), strict=True)
    values = {part.criterion: part.value for part, is_considered in counted if is_considered}
    return DebriefWinner(
        name=result.name or result.key,
        score=float(stored.outcomes["score"][0]),
        values=values if query.disclosure == "winner_details" else None,
    )


def _winning_results(
    scope: Scope, snapshot: Snapshot, decision: Decision | None, chosen: str | None
) -> list[StoredResults]:
    """The results of those who were awarded, the `chosen` one first and then by rank."""
    if decision is None:
        return _leading_result(scope, snapshot, chosen)
    if chosen not in (None, *decision.awarded):
        detail = f"{quote(chosen or '')} was not awarded, so it cannot be shown as the winner."
        raise InvalidError.at("/winner", detail, code="winner_not_awarded")
    results = {key: find_result(scope, snapshot, key) for key in decision.awarded}
    order = sorted(results, key=lambda key: (key != chosen, results[key].outcomes["rank"][0], key))
    return [results[key] for key in order]


def _leading_result(scope: Scope, snapshot: Snapshot, chosen: str | None) -> list[StoredResults]:
    """The first, if any. In a tie the buyer must choose, since the others are third parties."""
    if chosen is not None:
        stored = find_result(scope, snapshot, chosen)
        if stored.outcomes["rank"][0] != 1:
            detail = f"{quote(chosen)} is not ranked first, so it cannot be shown as the winner."
            raise InvalidError.at("/winner", detail, code="winner_not_first")
        return [stored]
    leaders = open_results(scope, snapshot, range(min(snapshot.manifest.counts.ranked, 2)))
    if np.count_nonzero(leaders.outcomes["rank"] == 1) > 1:
        detail = "Several alternatives tie for first. Send the key of the one that won as winner."
        raise InvalidError.at("/winner", detail, code="winner_required")
    return [leaders.take([0])] if len(leaders) else []

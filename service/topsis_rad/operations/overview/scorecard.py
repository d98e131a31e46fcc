"""One supplier in every problem of a workspace. It reads single results, never a whole snapshot."""

from dataclasses import dataclass
from datetime import date
from functools import partial

from topsis_rad.engine.explaining.standing_changes import MOVE_NAMES, Ladder, find_moves
from topsis_rad.engine.kernel import score_change
from topsis_rad.engine.methods import METHODS
from topsis_rad.engine.ranking import RANKED
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.overview.latest import (
    UNREADABLE,
    ReadFailure,
    describe_problems,
    find_last_two,
)
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.timeline import list_in_force, period_of
from topsis_rad.operations.scope import Scope, find_problem, visible_problems
from topsis_rad.store.bulk import among
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.search import ProblemWithKey, find_problems_with_key
from topsis_rad.store.snapshots import find_key_positions


@dataclass(frozen=True, kw_only=True)
class ScorecardQuery(PageRequest):
    key: str


@dataclass
class ScorecardEntry:
    """A supplier in one problem. With an `error`, nothing is known but which problem it is."""

    problem_id: str
    problem_name: str
    error: ReadFailure | None = None
    version: int | None = None
    period: str | None = None
    as_of: date | None = None
    label: str | None = None
    ranked_count: int | None = None
    result: Result | None = None
    previous_version: int | None = None
    comparable: bool | None = None
    score_change: float | None = None
    rank_change: int | None = None
    standing_change: str | None = None


def list_scorecard(scope: Scope, query: ScorecardQuery) -> Page[ScorecardEntry]:
    """A page of the problems, oldest first, that have the key now or in their latest evaluation."""
    key = query.key
    known = find_problems_with_key(scope.session, visible_problems(scope), key)
    pks = [each.pk for each in known if each.is_present or _is_in_latest(scope, each, key)]
    holding, describe = [among(scope.session, ProblemRow.pk, pks)], partial(_describe, scope, key)
    return describe_problems(scope, f"scorecard {key}", query, holding, describe, ScorecardEntry)


def _is_in_latest(scope: Scope, found: ProblemWithKey, key: str) -> bool:
    try:
        in_force = list_in_force(scope, find_problem(scope, found.id))
        latest = [each.evaluation_pk for each in in_force[-1:]]
        return bool(find_key_positions(scope.session, found.pk, latest, key))
    except UNREADABLE:
        return True  # it may be, and its entry says why nobody can tell


def _describe(scope: Scope, key: str, problem: ProblemRow) -> ScorecardEntry:
    latest, previous = find_last_two(scope, problem)
    if latest is None:
        return ScorecardEntry(problem.id, problem.name)
    manifest = latest.manifest
    entry = ScorecardEntry(
        problem.id,
        problem.name,
        version=manifest.version,
        period=period_of(problem, latest),
        as_of=manifest.as_of,
        label=manifest.label,
        ranked_count=manifest.counts.ranked,
    )
    if previous:
        entry.previous_version = previous.row.version
        entry.comparable = previous.manifest.scale_id == manifest.scale_id
    pks = [snapshot.row.pk for snapshot in (latest, previous) if snapshot]
    positions = find_key_positions(scope.session, problem.pk, pks, key) or {}
    if (position := positions.get(latest.row.pk)) is None:
        return entry
    now = open_results(scope, latest, range(position, position + 1))
    (entry.result,) = latest.results(now.read_alternatives(), now.outcomes)
    if previous is None or (position := positions.get(previous.row.pk)) is None:
        return entry

    was = open_results(scope, previous, range(position, position + 1))
    base, target = _ladder(previous), _ladder(latest)
    moves = find_moves(base, target, base.rungs(was.outcomes), target.rungs(now.outcomes))
    entry.standing_change = MOVE_NAMES[moves.item()]
    status, rank, score, *_ = was.outcomes.item()
    if status == RANKED and entry.result.rank:
        entry.rank_change = entry.result.rank - rank
        entry.score_change = score_change(score, entry.result.score) if entry.comparable else None
    return entry


def _ladder(snapshot: Snapshot) -> Ladder:
    manifest = snapshot.manifest
    return Ladder(manifest.engine, METHODS[manifest.method], manifest.standings)

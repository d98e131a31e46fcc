"""Where each problem of a workspace stands: its latest evaluation, and what is due."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

import numpy as np

from topsis_rad.engine.ranking import Counts
from topsis_rad.operations.comparisons.comparison_inputs import ComparisonInput, from_snapshot
from topsis_rad.operations.comparisons.comparisons import ComparisonSummary, summarize_changes
from topsis_rad.operations.documents import calendar_from
from topsis_rad.operations.evaluations.manifests import StandingCount
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.overview.data_changes import (
    alternatives_changed,
    marks_changed,
    periods_changed,
)
from topsis_rad.operations.overview.latest import (
    ReadFailure,
    describe_problems,
    find_last_two,
)
from topsis_rad.operations.paging import Page
from topsis_rad.operations.periods.states import period_states
from topsis_rad.operations.periods.timeline import period_of
from topsis_rad.operations.scope import Scope
from topsis_rad.operations.search import SearchQuery, name_conditions
from topsis_rad.periods import Calendar
from topsis_rad.store.models import ProblemRow


@dataclass(frozen=True)
class LatestEvaluation:
    version: int
    period: str | None
    as_of: date
    label: str | None
    method: str
    scale_id: str
    corrects: int | None
    created_at: datetime


@dataclass(frozen=True)
class Leader:
    """The first in result order. If it is `tied`, others share its rank."""

    key: str
    name: str | None
    score: float
    standing: str | None
    tied: bool


@dataclass(frozen=True)
class LatestComparison:
    base_version: int
    comparable: bool
    summary: ComparisonSummary


@dataclass
class ProblemOverview:
    """One problem at a glance. With an `error`, nothing is known but its id and name."""

    id: str
    name: str
    error: ReadFailure | None = None
    calendar: Calendar | None = None
    latest: LatestEvaluation | None = None
    leader: Leader | None = None
    counts: Counts | None = None
    standing_counts: list[StandingCount] | None = None
    comparison: LatestComparison | None = None
    data_changed: bool | None = None
    stale_periods: int | None = None
    unevaluated_periods: int | None = None


def list_overview(scope: Scope, query: SearchQuery) -> Page[ProblemOverview]:
    """A page of the workspace's problems, oldest first."""
    named, describe = name_conditions(scope, query), partial(_describe, scope)
    return describe_problems(scope, "overview", query, named, describe, ProblemOverview)


def _describe(scope: Scope, problem: ProblemRow) -> ProblemOverview:
    calendar = calendar_from(problem.calendar)
    states = period_states(scope, problem, calendar) if calendar else []
    due = [each.state for each in states if each.is_due]
    overview = ProblemOverview(
        problem.id,
        problem.name,
        calendar=calendar,
        stale_periods=due.count("stale"),
        unevaluated_periods=due.count("unevaluated"),
    )
    latest, previous = find_last_two(scope, problem)
    if latest is None:
        overview.data_changed = bool(problem.alternative_count or problem.observation_count)
        return overview

    manifest, target = latest.manifest, from_snapshot(scope, latest)
    overview.latest = _describe_evaluation(problem, latest)
    overview.counts, overview.standing_counts = manifest.counts, manifest.standing_counts
    overview.leader = _leader(target) if manifest.counts.ranked else None
    if previous:
        base = from_snapshot(scope, previous)
        overview.comparison = LatestComparison(
            previous.row.version, base.scale_id == target.scale_id, summarize_changes(base, target)
        )
    overview.data_changed = (
        periods_changed(latest, states)
        or marks_changed(scope, problem, latest)
        or alternatives_changed(scope, problem, latest, target.locations)
    )
    return overview


def _describe_evaluation(problem: ProblemRow, snapshot: Snapshot) -> LatestEvaluation:
    manifest = snapshot.manifest
    return LatestEvaluation(
        version=manifest.version,
        period=period_of(problem, snapshot),
        as_of=manifest.as_of,
        label=manifest.label,
        method=manifest.method,
        scale_id=manifest.scale_id,
        corrects=manifest.corrects,
        created_at=manifest.created_at,
    )


def _leader(ranking: ComparisonInput) -> Leader:
    ((key, name),) = ranking.identify(np.array([0]))
    scores, ranks = ranking.outcomes["score"][:1], ranking.outcomes["rank"][:2]
    (standing,) = ranking.engine.name_standings(ranking.standings, scores)
    return Leader(key, name, scores.item(), standing, tied=ranks.tolist() == [1, 1])

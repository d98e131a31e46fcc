"""One alternative across evaluations. It reads one result of each, never a whole snapshot."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from sqlalchemy import select

from topsis_rad.engine.kernel import score_change
from topsis_rad.engine.methods import METHODS, TOPSIS_RAD
from topsis_rad.engine.ranking import RANKED, STATUSES, rank
from topsis_rad.engine.releases import engine_for_reading
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.standings import Standing, name_standings, standings_in_force
from topsis_rad.errors import NotFoundError
from topsis_rad.operations.codecs.manifests import format_version_of, read_manifest_part
from topsis_rad.operations.evaluations.results import pack_outcomes
from topsis_rad.operations.evaluations.snapshots import Snapshot
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.calendars import name_period
from topsis_rad.operations.periods.timeline import list_in_force
from topsis_rad.operations.problems.profiles import find_profile
from topsis_rad.operations.problems.scoring_rules import Profile, apply_profile
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.bulk import among
from topsis_rad.store.history import ResultHistory
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.snapshots import find_key_positions
from topsis_rad.text import quote

# Each point costs a manifest, which holds every criterion.
_MAX_PAGE_POINTS = 1_000


@dataclass(frozen=True, kw_only=True)
class HistoryQuery(PageRequest):
    key: str
    profile_id: str | None = None


@dataclass
class HistoryPoint:
    """An alternative's result in one evaluation, and how it moved since the one before."""

    version: int
    as_of: date
    period: str | None
    label: str | None
    status: str
    rank: int | None
    score: float | None
    standing: str | None
    scale_id: str
    comparable_to_previous: bool | None
    score_change: float | None


@dataclass(frozen=True)
class _ProfileStandings:
    standings: list[Standing]


@dataclass(frozen=True)
class _PointManifest:
    """The few fields of a manifest that a point needs. A page reads up to a thousand."""

    version: int
    as_of: date
    label: str | None
    method: str
    scale_id: str
    engine_version: str
    profile: _ProfileStandings | None


@dataclass(frozen=True)
class _Scored:
    """An outcome, with the scale that it is on and the standing that it reaches."""

    outcome: np.void
    scale_id: str
    standing: str | None


def list_history(scope: Scope, problem_id: str, query: HistoryQuery) -> Page[HistoryPoint]:
    """A page of an alternative's results, oldest first: as stored, or on a profile of today's."""
    problem = find_problem(scope, problem_id)
    positions = _positions(scope, problem, query.key)
    page = replace(query, limit=min(query.limit, _MAX_PAGE_POINTS))
    window, cursor = page.page_of_range(f"history {query.key}", range(len(positions)))
    # The point before the page is read too, since the first one is compared with it.
    before_page = min(window.start, 1)
    wanted = list(positions)[window.start - before_page : window.stop]
    found = select(EvaluationRow).where(among(scope.session, EvaluationRow.pk, wanted))
    by_pk = {row.pk: row for row in scope.session.scalars(found)}
    rows = [by_pk[pk] for pk in wanted]
    manifests = [read_manifest_part(row.manifest, _PointManifest) for row in rows]
    history = ResultHistory(scope.session, problem, rows, positions)
    if query.profile_id is None:
        scores = list(map(_as_stored, manifests, history.outcomes))
    else:
        profile = find_profile(scope, problem, query.profile_id)
        scores = _restated(problem, profile, query.key, history, rows)

    points: list[HistoryPoint] = []
    for manifest, scored in zip(manifests, scores, strict=True):
        period = name_period(problem, manifest.as_of)
        points.append(_point(manifest, period, scored, points[-1] if points else None))
    return Page(points[before_page:], len(positions), cursor)


def _positions(scope: Scope, problem: ProblemRow, key: str) -> dict[int, int]:
    """The key's position in each snapshot that has it and is in force, oldest first."""
    originals = [each.evaluation_pk for each in list_in_force(scope, problem)]
    found = find_key_positions(scope.session, problem.pk, originals, key)
    if found is None:
        raise NotFoundError(
            f"The problem has never had an alternative with the key {quote(key)}.",
            code="alternative_not_found",
        )
    return {pk: found[pk] for pk in originals if pk in found}


def _as_stored(manifest: _PointManifest, outcome: np.void) -> _Scored:
    standings = standings_in_force(manifest.profile, METHODS[manifest.method])
    engine = engine_for_reading(manifest.engine_version)
    (standing,) = engine.name_standings(standings, np.array([outcome["score"]]))
    return _Scored(outcome, manifest.scale_id, standing)


def _restated(
    problem: ProblemRow,
    profile: Profile,
    key: str,
    history: ResultHistory,
    rows: Sequence[EvaluationRow],
) -> list[_Scored]:
    """Score the alternative's values in each version again, on the profile."""
    model = apply_profile(problem, profile, TOPSIS_RAD.name).model
    values = history.read_values(model.keys)
    # On a fixed scale no row affects another's score, so the versions are scored as one table.
    ranking = rank(model, values, [key] * len(values))
    outcomes = pack_outcomes(ranking)
    outcomes["rank"] = 0
    standings = name_standings(profile.standings, ranking.score)
    return list(map(_Scored, outcomes, _scale_ids(ranking.scale, rows), standings))


def _scale_ids(scale: Scale, rows: Sequence[EvaluationRow]) -> Iterator[str]:
    """The scale's id for each version. Other rules do not change how its values were formed."""
    own = None
    for row in rows:
        # Format 1 forms nothing, and most manifests need not be decoded to see that.
        formations = (
            Snapshot(row).manifest.formations if format_version_of(row.manifest) > 1 else {}
        )
        if own is None or own.model.formations != formations:
            own = replace(scale, model=replace(scale.model, formations=formations))
        yield own.id


def _point(
    manifest: _PointManifest, period: str | None, scored: _Scored, previous: HistoryPoint | None
) -> HistoryPoint:
    status, place, score, *_ = scored.outcome.item()
    standing = scored.standing
    if status != RANKED:
        score = standing = None
    comparable = previous.scale_id == scored.scale_id if previous else None
    return HistoryPoint(
        version=manifest.version,
        as_of=manifest.as_of,
        period=period,
        label=manifest.label,
        status=STATUSES[status],
        rank=place or None,
        score=score,
        standing=standing,
        scale_id=scored.scale_id,
        comparable_to_previous=comparable,
        score_change=score_change(previous.score, score) if previous and comparable else None,
    )

"""One alternative across evaluations. It reads one record of each, never a whole snapshot."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from sqlalchemy import select

from topsis_rad.engine.kernel import score_change
from topsis_rad.engine.methods import TOPSIS_RAD
from topsis_rad.engine.ranking import RANKED, STATUSES, rank
from topsis_rad.engine.standings import Standing, name_standings
from topsis_rad.errors import NotFoundError
from topsis_rad.operations.documents import standings_from
from topsis_rad.operations.evaluations.results import pack_outcomes
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.problems.profiles import apply_profile, find_profile
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.blocks import read_frozen_entries, unpack_values
from topsis_rad.store.bulk import among
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.records import Records, find_positions, read_one_record_of_each
from topsis_rad.store.seats import seats_of
from topsis_rad.text import quote

# Each point costs a manifest, which holds every criterion.
_MAX_PAGE_POINTS = 1_000


@dataclass(frozen=True, kw_only=True)
class HistoryQuery(PageRequest):
    key: str
    profile_id: str | None = None


@dataclass
class HistoryPoint:
    version: int
    as_of: date
    label: str | None
    status: str
    rank: int | None
    score: float | None
    standing: str | None
    scale_id: str
    comparable_to_previous: bool | None
    score_change: float | None


@dataclass(frozen=True)
class _Reading:
    """An outcome, with the scale and the standings that it is read against."""

    outcome: np.void
    scale_id: str
    standings: Sequence[Standing]


def list_history(scope: Scope, problem_id: str, query: HistoryQuery) -> Page[HistoryPoint]:
    problem = find_problem(scope, problem_id)
    positions = _positions(scope, problem, query.key)
    page = replace(query, limit=min(query.limit, _MAX_PAGE_POINTS))
    window, cursor = page.window(f"history {query.key}", range(len(positions)))
    # The point before the page is read too, since the first one is compared with it.
    lead = min(window.start, 1)
    wanted = dict(positions[window.start - lead : window.stop])
    rows = scope.session.scalars(
        select(EvaluationRow)
        .where(among(scope.session, EvaluationRow.pk, list(wanted)))
        .order_by(EvaluationRow.version)
    ).all()
    records = read_one_record_of_each(scope.session, wanted)
    if query.profile_id is None:
        readings = list(map(_as_stored, rows, records["outcome"]))
    else:
        readings = _restated(scope, problem, query.profile_id, rows, records)

    points: list[HistoryPoint] = []
    for row, reading in zip(rows, readings, strict=True):
        points.append(_point(row, reading, points[-1] if points else None))
    return Page(points[lead:], len(positions), cursor)


def _positions(scope: Scope, problem: ProblemRow, key: str) -> list[tuple[int, int]]:
    """Each snapshot that has the key and is no restatement, oldest first, with its place there."""
    seat = seats_of(scope.session, problem.pk, [key]).get(key)
    if seat is None:
        raise NotFoundError(
            f"The problem has never had an alternative with the key {quote(key)}.",
            code="alternative_not_found",
        )
    originals = scope.session.scalars(
        select(EvaluationRow.pk)
        .where(EvaluationRow.problem_pk == problem.pk, EvaluationRow.restates.is_(None))
        .order_by(EvaluationRow.version)
    ).all()
    found = find_positions(scope.session, originals, seat.number)
    return [(pk, found[pk]) for pk in originals if pk in found]


def _as_stored(row: EvaluationRow, outcome: np.void) -> _Reading:
    manifest = row.manifest
    standings = manifest["profile"]["standings"] if manifest["standing_counts"] else []
    return _Reading(outcome, manifest["scale_id"], standings_from(standings))


def _restated(
    scope: Scope,
    problem: ProblemRow,
    profile_id: str,
    rows: Sequence[EvaluationRow],
    records: Records,
) -> list[_Reading]:
    profile = find_profile(scope, problem, profile_id)
    _, model = apply_profile(problem, profile, TOPSIS_RAD.name)
    entries = read_frozen_entries(scope.session, problem.pk, records, details=False)
    values = np.empty((len(rows), len(model.keys)))
    for index, (entry, row) in enumerate(zip(entries, rows, strict=True)):
        values[index] = unpack_values([entry.packed_values], model.keys, row.slots)[0]
    # On a fixed scale no row affects another's score, so the versions are scored as one table.
    ranking = rank(model, values, [entry.key for entry in entries])
    outcomes = pack_outcomes(ranking)
    outcomes["rank"] = 0
    return [_Reading(outcome, ranking.scale.id, profile.standings) for outcome in outcomes]


def _point(row: EvaluationRow, reading: _Reading, previous: HistoryPoint | None) -> HistoryPoint:
    status, place, score, *_ = reading.outcome.item()
    (standing,) = name_standings(reading.standings, np.array([score]))
    if status != RANKED:
        score = standing = None
    comparable = previous.scale_id == reading.scale_id if previous else None
    return HistoryPoint(
        version=row.version,
        as_of=date.fromisoformat(row.manifest["as_of"]),
        label=row.manifest["label"],
        status=STATUSES[status],
        rank=place or None,
        score=score,
        standing=standing,
        scale_id=reading.scale_id,
        comparable_to_previous=comparable,
        score_change=score_change(previous.score, score) if previous and comparable else None,
    )

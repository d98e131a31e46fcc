"""Stored evaluations and their results, as users read them."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import select

from topsis_rad.engine.ranking import STATUSES
from topsis_rad.errors import InvalidError
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.evaluations.snapshots import (
    MAX_VERSION,
    Snapshot,
    count_snapshots,
    find_position,
    find_snapshot,
    open_results,
)
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.periods.timeline import find_latest_snapshot, list_in_force, period_of
from topsis_rad.operations.periods.withdrawals import withdrawn_versions
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.operations.search import AlternativeSearch, search_results
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.text import quote, quote_all


@dataclass(frozen=True, kw_only=True)
class EvaluationSummary(Manifest):
    """An evaluation without its results."""

    digest: str


@dataclass(frozen=True, kw_only=True)
class ListedEvaluation(EvaluationSummary):
    """An evaluation without its results, and how it stands today."""

    in_force: bool
    withdrawn: bool


@dataclass(frozen=True, kw_only=True)
class Evaluation(EvaluationSummary):
    """An evaluation with the first page of its results."""

    results: Page[Result]


@dataclass(frozen=True)
class ResultQuery(AlternativeSearch):
    status: str | None = None
    standing: str | None = None
    key: str | None = None


def list_evaluations(scope: Scope, problem_id: str, page: PageRequest) -> Page[ListedEvaluation]:
    """A page of the problem's evaluations, newest first."""
    problem = find_problem(scope, problem_id)
    before = page.read_cursor("evaluations", MAX_VERSION)
    statement = (
        select(EvaluationRow)
        .where(EvaluationRow.problem_pk == problem.pk, EvaluationRow.version < before)
        .order_by(EvaluationRow.version.desc())
        .limit(page.limit + 1)
    )
    found = scope.session.scalars(statement).all()
    rows, cursor = page.page_of_rows("evaluations", found, lambda row: row.version)
    in_force = {each.version for each in list_in_force(scope, problem)}
    withdrawn = withdrawn_versions(scope, problem)
    items = [
        ListedEvaluation(
            **_summary_fields(problem, Snapshot(row)),
            in_force=row.version in in_force,
            withdrawn=row.version in withdrawn,
        )
        for row in rows
    ]
    return Page(items, count_snapshots(scope, problem), cursor)


def get_evaluation(scope: Scope, problem_id: str, version: int) -> Evaluation:
    problem = find_problem(scope, problem_id)
    return view_evaluation(scope, problem, find_snapshot(scope, problem, version))


def get_latest_evaluation(scope: Scope, problem_id: str) -> Evaluation:
    problem = find_problem(scope, problem_id)
    return view_evaluation(scope, problem, find_latest_snapshot(scope, problem))


def list_results(scope: Scope, problem_id: str, version: int, query: ResultQuery) -> Page[Result]:
    snapshot = find_snapshot(scope, find_problem(scope, problem_id), version)
    return _result_page(scope, snapshot, query)


def view_evaluation(scope: Scope, problem: ProblemRow, snapshot: Snapshot) -> Evaluation:
    """Present a snapshot as users read it, with the first page of its results."""
    results = _result_page(scope, snapshot, ResultQuery())
    return Evaluation(**_summary_fields(problem, snapshot), results=results)


def _summary_fields(problem: ProblemRow, snapshot: Snapshot) -> dict[str, Any]:
    """The manifest's fields and the digest."""
    period = period_of(problem, snapshot)
    return {**vars(snapshot.manifest), "period": period, "digest": snapshot.row.digest}


def _result_page(scope: Scope, snapshot: Snapshot, query: ResultQuery) -> Page[Result]:
    # Each filter selects one range of the result order, so together they select the overlap.
    manifest = snapshot.manifest
    ranges = [range(manifest.counts.total)]
    if query.status is not None:
        ranges.append(_range_of(query.status, {s: getattr(manifest.counts, s) for s in STATUSES}))
    if query.standing is not None:
        ranges.append(_standing_range(manifest, query.standing))
    if query.key is not None:
        position = find_position(scope, snapshot, query.key)
        ranges.append(range(0) if position is None else range(position, position + 1))
    matching = range(max(one.start for one in ranges), min(one.stop for one in ranges))
    if search := query.to_search():
        return search_results(scope, snapshot, matching, search, query)
    positions, cursor = query.page_of_range(
        f"results {manifest.version} {matching.start}", matching
    )
    stored = open_results(scope, snapshot, positions)
    results = snapshot.results(stored.read_alternatives(), stored.outcomes)
    return Page(results, len(matching), cursor)


def _standing_range(manifest: Manifest, standing: str) -> range:
    sizes = {tally.name: tally.count for tally in manifest.standing_counts}
    if standing not in sizes:
        known = f"Its standings are {quote_all(sizes)}." if sizes else "It has no standings."
        raise InvalidError.at(
            "/standing", f"The evaluation has no standing {quote(standing)}. {known}"
        )
    return _range_of(standing, sizes)


def _range_of(group: str, sizes: dict[str, int]) -> range:
    """The positions of one group, where groups of these sizes follow each other."""
    start = sum(list(sizes.values())[: list(sizes).index(group)])
    return range(start, start + sizes[group])

"""What the page works out from a snapshot, while the database is at hand."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from topsis_rad.errors import InvalidError
from topsis_rad.operations.analysis.stability import Stability, StabilityQuery, find_stability
from topsis_rad.operations.awards.decisions import describe_departure
from topsis_rad.operations.committees.agreement import Agreement, measure_agreement
from topsis_rad.operations.committees.evaluator_rankings import EvaluatorRankings, rank_by_evaluator
from topsis_rad.operations.committees.frozen_marks import read_frozen_marking
from topsis_rad.operations.reports.report import Report
from topsis_rad.operations.scope import Scope

_WIDEST = 5

_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Analyses:
    """In place of an analysis that was refused stands the reason. None does not apply."""

    stability: Stability | str
    # How the newest decision departs from the ranking.
    departure: str | None
    agreement: Agreement | None
    by_evaluator: EvaluatorRankings | str | None


def analyse(scope: Scope, report: Report) -> Analyses:
    manifest, snapshot = report.manifest, report.contents.snapshot
    stability = _unless_refused(
        lambda: find_stability(scope, manifest.problem_id, manifest.version, StabilityQuery())
    )
    departure = None
    if report.decisions:
        positions = report.contents.positions(set(report.decisions[0].awarded))
        departure = describe_departure(scope, snapshot, positions)
    marking = manifest.ratings and read_frozen_marking(scope, snapshot, report.contents.keys())
    if not marking:
        return Analyses(stability, departure, None, None)
    by_evaluator = _unless_refused(lambda: rank_by_evaluator(scope, snapshot))
    return Analyses(stability, departure, measure_agreement(marking, _WIDEST), by_evaluator)


def _unless_refused(analysis: Callable[[], _Found]) -> _Found | str:
    try:
        return analysis()
    except InvalidError as refusal:
        return refusal.detail

"""Which single removals reorder the other alternatives or change the winner."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.analysis.reversals import RemovalAnalysis, can_reverse
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import Ranking
from topsis_rad.operations.analysis.frozen_inputs import (
    FrozenInputs,
    WinnerKeys,
    find_frozen_inputs,
)
from topsis_rad.operations.limits import check_repeated_work, check_work
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope


@dataclass(frozen=True)
class ReversalQuery(PageRequest):
    top: int = 100


@dataclass(frozen=True)
class Reversal:
    """What removing one alternative does to the order of the others."""

    key: str
    name: str | None
    rank: int
    reversals: int
    displaced: str | None
    challenger: str | None
    changes_winner: bool
    winners_before: WinnerKeys
    winners_after: WinnerKeys


@dataclass(frozen=True)
class ReversalSummary:
    removals: int
    reordering: int = 0
    changing_winner: int = 0


@dataclass(frozen=True)
class ReversalReport(Page[Reversal]):
    fixed_scale: bool
    top: int
    summary: ReversalSummary
    warnings: list[Notice]


def find_reversals(
    scope: Scope, problem_id: str, version: int, query: ReversalQuery
) -> ReversalReport:
    """List a page of the removals that matter, with those that change the winner first."""
    inputs = find_frozen_inputs(scope, problem_id, version)
    is_fixed = inputs.model.method.fixed_scale
    ranked = inputs.snapshot.manifest.counts.ranked
    if is_fixed or not can_reverse(inputs.ranking):
        query.read_cursor("reversals", 0)  # still refuses a cursor from another listing
        return ReversalReport([], 0, None, is_fixed, query.top, ReversalSummary(ranked), [])

    analysis = RemovalAnalysis(inputs.ranking, inputs.matrix.values, inputs.matrix.keys, query.top)
    check_work(scope.settings, analysis.least_work)
    check_work(scope.settings, analysis.work, "top" if query.top > 1 else "")
    listed = min(query.limit, ranked)
    check_repeated_work(
        scope.settings, "limit", listed, analysis.work_to_describe, besides=analysis.work
    )
    effects = analysis.effects()
    places = np.concatenate(
        [
            np.flatnonzero(effects.changes_winner),
            np.flatnonzero(effects.reorders > effects.changes_winner),
        ]
    )
    window, cursor = query.page_of_range("reversals", range(len(places)))
    shown = places[window.start : window.stop].tolist()
    items = _describe(inputs, analysis, shown, effects.changes_winner[shown].tolist())
    summary = ReversalSummary(
        ranked, int(effects.reorders.sum()), int(effects.changes_winner.sum())
    )
    warnings = _warnings(inputs.ranking, query.top)
    return ReversalReport(items, len(places), cursor, is_fixed, query.top, summary, warnings)


def _warnings(ranking: Ranking, top: int) -> list[Notice]:
    below = np.count_nonzero(ranking.rank > top)
    detail = (
        f"Reversals among the {below:,} alternatives below rank {top:,} are not counted. "
        "Raise top to count them."
    )
    return [Notice("top_only", detail)] if below > 1 else []


def _describe(
    inputs: FrozenInputs, analysis: RemovalAnalysis, places: list[int], winner_flags: list[bool]
) -> list[Reversal]:
    removals = [analysis.describe(place) for place in places]
    identities = inputs.identify([removal.row for removal in removals])
    return [
        Reversal(
            key=key,
            name=name,
            rank=int(inputs.ranking.rank[removal.row]),
            reversals=removal.reversals,
            displaced=inputs.key(removal.displaced),
            challenger=inputs.key(removal.challenger),
            changes_winner=changes_winner,
            winners_before=inputs.winner_keys(removal.winners_before),
            winners_after=inputs.winner_keys(removal.winners_after),
        )
        for removal, (key, name), changes_winner in zip(
            removals, identities, winner_flags, strict=True
        )
    ]

"""Which single removals reorder the other alternatives or change the winner."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.analysis.reversals import Audit, can_reverse
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import Ranking
from topsis_rad.operations.analysis.frozen_inputs import (
    FrozenInputs,
    WinnerGroup,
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
    key: str
    name: str | None
    rank: int
    reversals: int
    displaced: str | None
    challenger: str | None
    changes_winner: bool
    winners_before: WinnerGroup
    winners_after: WinnerGroup


@dataclass(frozen=True)
class ReversalSummary:
    removals: int
    reordering: int = 0
    changing_winner: int = 0


@dataclass(frozen=True)
class ReversalAudit(Page[Reversal]):
    fixed_scale: bool
    top: int
    summary: ReversalSummary
    warnings: list[Notice]


def audit_reversals(
    scope: Scope, problem_id: str, version: int, query: ReversalQuery
) -> ReversalAudit:
    inputs = find_frozen_inputs(scope, problem_id, version)
    is_fixed = inputs.model.method.fixed_scale
    ranked = inputs.snapshot.manifest.counts.ranked
    if is_fixed or not can_reverse(inputs.ranking):
        query.mark("reversals", 0)  # a foreign cursor is refused here too
        return ReversalAudit([], 0, None, is_fixed, query.top, ReversalSummary(ranked), [])

    audit = Audit(inputs.ranking, inputs.matrix.values, inputs.matrix.keys, query.top)
    check_work(scope.settings, audit.least_work)
    check_work(scope.settings, audit.work, "top" if query.top > 1 else "")
    listed = min(query.limit, ranked)
    check_repeated_work(scope.settings, "limit", listed, audit.work_to_describe, besides=audit.work)
    found = audit.findings()
    places = np.concatenate(
        [
            np.flatnonzero(found.changes_winner),
            np.flatnonzero(found.reorders > found.changes_winner),
        ]
    )
    window, cursor = query.window("reversals", range(len(places)))
    shown = places[window.start : window.stop].tolist()
    items = _describe(inputs, audit, shown, found.changes_winner[shown].tolist())
    summary = ReversalSummary(ranked, int(found.reorders.sum()), int(found.changes_winner.sum()))
    warnings = _warnings(inputs.ranking, query.top)
    return ReversalAudit(items, len(places), cursor, is_fixed, query.top, summary, warnings)


def _warnings(ranking: Ranking, top: int) -> list[Notice]:
    below = np.count_nonzero(ranking.rank > top)
    detail = (
        f"Reversals among the {below:,} alternatives below rank {top:,} are not counted. "
        "Raise top to count them."
    )
    return [Notice("top_only", detail)] if below > 1 else []


def _describe(
    inputs: FrozenInputs, audit: Audit, places: list[int], change_winner: list[bool]
) -> list[Reversal]:
    removals = [audit.describe(place) for place in places]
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
            winners_before=inputs.group(removal.winners_before),
            winners_after=inputs.group(removal.winners_after),
        )
        for removal, (key, name), changes_winner in zip(
            removals, identities, change_winner, strict=True
        )
    ]

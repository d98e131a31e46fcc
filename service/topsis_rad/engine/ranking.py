"""From a model and a table of values to statuses, scores, ranks and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.checks.methods import check_targets
from topsis_rad.engine.checks.values import check_bounds
from topsis_rad.engine.kernel import SCORE_STEPS, score_rows
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking_warnings import (
    near_veto_warnings,
    skipped_minimum_warnings,
    tie_warning,
    weighted_gate_warnings,
)
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.tie_breakers import break_ties

RANKED, VETOED, INCOMPLETE = range(3)
STATUSES = ("ranked", "vetoed", "incomplete")

_ROW_BITS = 23
MAX_ROWS = 1 << _ROW_BITS


@dataclass(frozen=True)
class Counts:
    """How many alternatives have each status."""

    ranked: int
    vetoed: int
    incomplete: int

    @property
    def total(self) -> int:
        return self.ranked + self.vetoed + self.incomplete


@dataclass(frozen=True)
class Ranking:
    """The outcome for every row of a decision matrix, and the scale that it was scored on.

    Rank, score and distances are 0 unless the row is ranked. `order` lists the rows from the best
    to the worst, then the vetoed, then the incomplete.
    """

    scale: Scale
    status: NDArray[np.uint8]
    rank: Indices
    score: Floats
    distance_to_ideal: Floats
    distance_to_anti_ideal: Floats
    order: Indices
    counts: Counts


def rank(model: Model, values: Floats, keys: Sequence[str]) -> Ranking:
    """Rank the rows. `order` lists equals as given, so give them in the order of their keys."""
    check_targets(model)
    check_bounds(model, values, keys)
    scale = model.method.draw_scale(model, values)
    scored = score_rows(scale, values)

    status = np.isnan(scored.score).astype(np.uint8) * np.uint8(INCOMPLETE)
    if model.method.vetoes:
        status[scored.below_worst] = VETOED
    is_ranked = status == RANKED
    counts = Counts(*(int(np.count_nonzero(status == code)) for code in range(len(STATUSES))))
    score = np.where(is_ranked, scored.score, 0.0)
    order, ranks = _order_and_ranks(status, score, counts.ranked)
    if model.tie_breakers:
        break_ties(model, values, order[: counts.ranked], ranks)
    return Ranking(
        scale=scale,
        status=status,
        rank=ranks,
        score=score,
        distance_to_ideal=np.where(is_ranked, scored.to_ideal, 0.0),
        distance_to_anti_ideal=np.where(is_ranked, scored.to_anti_ideal, 0.0),
        order=order,
        counts=counts,
    )


def find_warnings(ranking: Ranking, values: Floats, keys: Sequence[str]) -> Iterator[Notice]:
    """Yield what the buyer should know of a ranking of these rows."""
    scale, counts, order = ranking.scale, ranking.counts, ranking.order
    model = scale.model
    yield from weighted_gate_warnings(scale)
    if not counts.ranked:
        why = "Every alternative is vetoed or incomplete" if counts.total else "There are none"
        yield Notice("nothing_ranked", f"No alternative was ranked. {why}.")
    else:
        yield from model.method.scale_warnings(scale)
    yield from model.warnings
    if counts.ranked > 1 and ranking.rank[order[1]] == 1:
        yield tie_warning(model, np.flatnonzero(ranking.rank == 1), keys)
    yield from skipped_minimum_warnings(model, values, order[: counts.ranked], keys)
    if counts.vetoed:
        yield from near_veto_warnings(scale, values, order[counts.ranked :][: counts.vetoed], keys)


def _order_and_ranks(
    status: NDArray[np.uint8], score: Floats, ranked: int
) -> tuple[Indices, Indices]:
    """Return the rows in ranking order, and each row's rank. Ties share a rank: 1, 2, 2, 4."""
    # Score, status and row fit one integer, and sorting those is far faster than a stable argsort.
    shortfall = SCORE_STEPS - np.rint(score * SCORE_STEPS).astype(np.int64) + status
    rows = np.arange(len(score))
    packed = np.sort(shortfall << _ROW_BITS | rows)
    order = packed & (MAX_ROWS - 1)
    steps = packed[:ranked] >> _ROW_BITS
    places = rows[:ranked] + 1
    places[1:][steps[1:] == steps[:-1]] = 0
    ranks = np.zeros(len(score), np.int64)
    ranks[order[:ranked]] = np.maximum.accumulate(places)
    return order, ranks

"""The exact range of each criterion's and group's share within which the leaders hold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.analysis.moving_weight.bounds import NO_RANK, Bound, Lineup, find_bounds
from topsis_rad.engine.analysis.moving_weight.contest import Contests, contenders
from topsis_rad.engine.analysis.moving_weight.shares import (
    find_obstacle,
    refusal_warning,
    with_share,
)
from topsis_rad.engine.kernel import score_rows
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import INCOMPLETE, RANKED, Ranking, rank
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.tie_breakers import break_ties
from topsis_rad.errors import InvalidError
from topsis_rad.text import quote

_ZERO, _ONE = Bound(0.0), Bound(1.0)


@dataclass(frozen=True)
class WeightRange:
    """The shares of one criterion or group between which the leaders keep their places."""

    lower: Bound = _ZERO
    upper: Bound = _ONE
    warning: Notice | None = None


def weight_ranges(
    ranking: Ranking, values: Floats, keys: Sequence[str], top: int
) -> list[WeightRange]:
    """Find each node's range. The leaders are all whose rank is `top` or better."""
    model = ranking.scale.model
    ranges, movable = [WeightRange()] * len(model.tree.keys), set()
    for node in range(len(ranges)):
        if obstacle := find_obstacle(model, node):
            upper = _ZERO if obstacle.is_stuck else _ONE
            ranges[node] = WeightRange(upper=upper, warning=obstacle.warning)
        else:
            movable.add(node)
    leaping = movable.intersection(nodes_that_may_leap(model))
    lineup = _lineup(ranking, contenders(ranking, values, keys), top)
    if len(lineup.rows):
        for node, contest in Contests(ranking.scale, values, lineup.rows).each(movable - leaping):
            ranges[node] = WeightRange(
                *find_bounds(contest, lineup, float(model.tree.shares[node]))
            )
    if len(lineup.rows) or model.is_optional.any():
        for node in leaping:
            ranges[node] = _range_from_zero(ranking, values, keys, top, node)
    return ranges


def nodes_that_may_leap(model: Model) -> list[int]:
    """The nodes with no share, if the least share could move a status or a score by a leap.

    It makes an ignored criterion count. It gives a whole group to one that skips the rest of it.
    """
    if model.method.vetoes and not model.is_optional.any():
        return []
    nodes: list[int] = np.flatnonzero(model.tree.shares == 0).tolist()
    return nodes


def _lineup(ranking: Ranking, is_contender: Flags, top: int) -> Lineup:
    rows = ranking.order[is_contender[ranking.order]]
    is_ranked = ranking.status[rows] == RANKED
    ranks = np.where(is_ranked, ranking.rank[rows], NO_RANK)
    return Lineup(rows, ranks, np.where(is_ranked, ranking.score[rows], np.nan), top)


def _range_from_zero(
    before: Ranking, values: Floats, keys: Sequence[str], top: int, node: int
) -> WeightRange:
    """Find the range of a node that may leap. Bounds and missing values can end it at 0."""
    model = before.scale.model
    key = model.tree.keys[node]
    try:
        after = rank(with_share(model, node, 0.5), values, keys)
    except InvalidError as error:
        return WeightRange(upper=_ZERO, warning=refusal_warning(key, error))

    warning = None
    if lost := np.count_nonzero((before.status == RANKED) & (after.status == INCOMPLETE)):
        warning = Notice(
            "weight_needs_values",
            f"Any weight on {quote(key)} makes incomplete the ranked alternatives that have no "
            f"value for it ({lost:,}).",
            key,
        )
    lineup = _lineup(before, contenders(after, values, keys), top)
    if model.is_optional.any():
        lineup = replace(lineup, scores=np.full(len(lineup.rows), np.nan))
    else:
        lineup = _on_new_scale(lineup, replace(after.scale, model=model), values)
    if bound := _bound_at_zero(before, lineup):
        return WeightRange(upper=bound, warning=warning)
    if not len(lineup.rows):
        return WeightRange(warning=warning)
    contest = Contests(after.scale, values, lineup.rows).of(node)
    return WeightRange(*find_bounds(contest, lineup, 0.0), warning)


def _on_new_scale(lineup: Lineup, scale: Scale, values: Floats) -> Lineup:
    """The lineup as a weight leaves 0: by the old weights, on the scale of those who stay."""
    values = values[lineup.rows]
    scores = score_rows(scale, values).score
    order = np.argsort(-scores, kind="stable")
    ranks = np.searchsorted(-scores[order], -scores) + 1
    if scale.model.tie_breakers:
        break_ties(scale.model, values, order, ranks)
    return Lineup(lineup.rows[order], ranks[order], scores[order], lineup.top)


def _bound_at_zero(before: Ranking, lineup: Lineup) -> Bound | None:
    """A bound at 0, if a leader has left the lineup or has been passed in it."""
    old_ranks, rows, ranks = before.rank, lineup.rows, lineup.ranks
    leaders = before.order[: before.counts.ranked]
    leaders = leaders[old_ranks[leaders] <= lineup.top]
    new_ranks = np.full(len(old_ranks), NO_RANK)
    new_ranks[rows] = ranks
    fallen = leaders[new_ranks[leaders] > old_ranks[leaders]]
    if not len(fallen):
        return None
    displaced = int(fallen[0])
    passing = rows[(ranks < new_ranks[displaced]) & (old_ranks[rows] >= old_ranks[displaced])]
    return Bound(0.0, int(passing[0]) if len(passing) else None, displaced)

"""The exact range of each weight within which the leaders keep their places."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.crossings import OrderedPairs
from topsis_rad.engine.analysis.tradeoff import Tradeoff, Tradeoffs, is_sole_criterion, with_weight
from topsis_rad.engine.kernel import score_rows
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, Ranking, rank
from topsis_rad.errors import InvalidError
from topsis_rad.text import quote


@dataclass(frozen=True)
class Bound:
    """One end of a weight's range, past which the row `challenger` passes the row `displaced`.

    At 0 or 1 there may be no such rows.
    """

    weight: float
    challenger: int | None = None
    displaced: int | None = None


@dataclass(frozen=True)
class WeightRange:
    """The weights of one criterion between which the leaders keep their places."""

    lower: Bound = Bound(0.0)
    upper: Bound = Bound(1.0)
    warning: Notice | None = None


def weight_ranges(
    ranking: Ranking, values: Floats, keys: Sequence[str], top: int
) -> list[WeightRange]:
    """Find each criterion's range. The leaders are all whose rank is `top` or better."""
    model = ranking.scale.model
    rows = ranking.order[: ranking.counts.ranked]
    ranges = [WeightRange()] * len(model.keys)
    if not len(rows):
        return ranges
    tradeoffs = Tradeoffs(ranking.scale, values, rows)
    for column, tradeoff in tradeoffs.each():
        if not is_sole_criterion(model, column):
            ranges[column] = _weight_range(
                tradeoff, rows, ranking.rank[rows], top, model.weights[column]
            )
    for column in np.flatnonzero(~model.considered).tolist():
        ranges[column] = _range_of_ignored_criterion(ranking, values, keys, top, column)
    return ranges


def sole_criterion_warnings(model: Model, columns: Sequence[int]) -> Iterator[Notice]:
    """Warn of any of these criteria that is the only one with weight."""
    for column in columns:
        if is_sole_criterion(model, column):
            key = model.keys[column]
            yield Notice(
                "sole_criterion",
                f"No criterion but {quote(key)} has weight, so its weight changes nothing.",
                key,
            )


def _weight_range(
    tradeoff: Tradeoff, rows: Indices, ranks: Indices, top: int, weight: float
) -> WeightRange:
    """Find the nearest overtaking on each side of `weight`. `rows` are in ranking order."""
    # The first change is between neighbouring leaders, or the last leader and anyone below.
    behind = np.arange(1, len(rows))
    ahead = np.minimum(behind, np.count_nonzero(ranks <= top)) - 1
    pairs = OrderedPairs(tradeoff, ahead, behind, ranks[ahead] == ranks[behind])
    weight = float(weight)
    current = tradeoff.influence_at(weight)

    def bound(end: float) -> Bound:
        overtaking = pairs.first_overtaking(current, end)
        if overtaking is None:
            return Bound(end)
        crossing = (
            weight if overtaking.influence == current else tradeoff.weight_at(overtaking.influence)
        )
        crossing = max(crossing, weight) if end else min(crossing, weight)
        return Bound(crossing, int(rows[overtaking.challenger]), int(rows[overtaking.displaced]))

    return WeightRange(bound(0.0), bound(1.0))


def _range_of_ignored_criterion(
    before: Ranking, values: Floats, keys: Sequence[str], top: int, column: int
) -> WeightRange:
    """Find the range of a criterion that the method ignores because its weight is 0.

    Any weight at all makes it count, so its bounds and missing values can end the range at 0.
    """
    model = before.scale.model
    key = model.keys[column]
    try:
        after = rank(with_weight(model, column, 0.5), values, keys)
    except InvalidError as error:
        detail = f"{quote(key)} cannot be given any weight. {error.faults[0].detail}"
        return WeightRange(upper=Bound(0.0), warning=Notice(error.code, detail, key))

    rows = before.order[: before.counts.ranked]
    leaders = rows[before.rank[rows] <= top]
    stays = after.status[rows] == RANKED
    warning = None
    if not stays.all():
        warning = Notice(
            "weight_needs_values",
            f"Any weight on {quote(key)} makes incomplete the ranked alternatives that have no "
            f"value for it ({np.count_nonzero(~stays):,}).",
            key,
        )
    rows = rows[stays]
    # The ranks as the weight leaves 0: the old weights, on the scale of those who stay.
    scores = score_rows(replace(after.scale, model=model), values[rows]).score
    order = np.argsort(-scores, kind="stable")
    rows, ranks = rows[order], np.searchsorted(-scores[order], -scores[order]) + 1
    if bound := _bound_at_zero(leaders, before.rank, rows, ranks):
        return WeightRange(upper=bound, warning=warning)
    tradeoff = Tradeoffs(after.scale, values, rows).of(column)
    return replace(_weight_range(tradeoff, rows, ranks, top, 0.0), warning=warning)


def _bound_at_zero(
    leaders: Indices, old_ranks: Indices, rows: Indices, ranks: Indices
) -> Bound | None:
    """A bound at 0, if a leader has left or has been passed there."""
    new_ranks = np.full(len(old_ranks), len(old_ranks) + 1)
    new_ranks[rows] = ranks
    fallen = leaders[new_ranks[leaders] > old_ranks[leaders]]
    if not len(fallen):
        return None
    displaced = int(fallen[0])
    passing = rows[(ranks < new_ranks[displaced]) & (old_ranks[rows] >= old_ranks[displaced])]
    return Bound(0.0, int(passing[0]) if len(passing) else None, displaced)

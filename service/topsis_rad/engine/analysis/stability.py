"""The exact range of each weight within which the leaders keep their places."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.crossings import Contest
from topsis_rad.engine.analysis.tradeoff import Tradeoff, Tradeoffs, is_sole, with_weight
from topsis_rad.engine.kernel import measure
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import RANKED, Ranking, rank
from topsis_rad.errors import InvalidError
from topsis_rad.text import quote


@dataclass(frozen=True)
class Bound:
    """Past this weight, one row takes another's place. At 0 or 1 there may be no such rows."""

    weight: float
    challenger: int | None = None
    displaced: int | None = None


@dataclass(frozen=True)
class WeightRange:
    lower: Bound = Bound(0.0)
    upper: Bound = Bound(1.0)
    warning: Notice | None = None


def weight_ranges(
    ranking: Ranking, values: Floats, keys: Sequence[str], top: int
) -> list[WeightRange]:
    """A range for each criterion. The leaders are all whose rank is `top` or better."""
    model = ranking.scale.model
    rows = ranking.order[: ranking.counts.ranked]
    ranges = [WeightRange()] * len(model.keys)
    if not len(rows):
        return ranges
    tradeoffs = Tradeoffs(ranking.scale, values, rows)
    for column, tradeoff in tradeoffs.each():
        if not is_sole(model, column):
            ranges[column] = _range(tradeoff, rows, ranking.rank[rows], top, model.weights[column])
    for column in np.flatnonzero(~model.considered).tolist():
        ranges[column] = _range_from_ignored(ranking, values, keys, top, column)
    return ranges


def sole_criterion_warnings(model: Model, columns: Sequence[int]) -> Iterator[Notice]:
    for column in columns:
        if is_sole(model, column):
            key = model.keys[column]
            yield Notice(
                "sole_criterion",
                f"No criterion but {quote(key)} has weight, so its weight changes nothing.",
                key,
            )


def _range(
    tradeoff: Tradeoff, rows: Indices, ranks: Indices, top: int, weight: float
) -> WeightRange:
    # The first change is between neighbouring leaders, or the last leader and anyone below.
    behind = np.arange(1, len(rows))
    ahead = np.minimum(behind, np.count_nonzero(ranks <= top)) - 1
    contest = Contest(tradeoff, ahead, behind, ranks[ahead] == ranks[behind])
    weight = float(weight)
    now = tradeoff.pull_at(weight)

    def bound(end: float) -> Bound:
        found = contest.first_overtaking(now, end)
        if found is None:
            return Bound(end)
        at = weight if found.pull == now else tradeoff.weight_at(found.pull)
        at = max(at, weight) if end else min(at, weight)
        return Bound(at, int(rows[found.challenger]), int(rows[found.displaced]))

    return WeightRange(bound(0.0), bound(1.0))


def _range_from_ignored(
    before: Ranking, values: Floats, keys: Sequence[str], top: int, column: int
) -> WeightRange:
    """The least weight makes an ignored criterion count, with its bounds and missing values."""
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
    scores = measure(replace(after.scale, model=model), values[rows]).score
    order = np.argsort(-scores, kind="stable")
    rows, ranks = rows[order], np.searchsorted(-scores[order], -scores[order]) + 1
    if upset := _upset(leaders, before.rank, rows, ranks):
        return WeightRange(upper=upset, warning=warning)
    tradeoff = Tradeoffs(after.scale, values, rows).of(column)
    return replace(_range(tradeoff, rows, ranks, top, 0.0), warning=warning)


def _upset(leaders: Indices, old_ranks: Indices, rows: Indices, ranks: Indices) -> Bound | None:
    """A bound at 0, if a leader has left or has been passed there."""
    new_ranks = np.full(len(old_ranks), len(old_ranks) + 1)
    new_ranks[rows] = ranks
    fallen = leaders[new_ranks[leaders] > old_ranks[leaders]]
    if not len(fallen):
        return None
    displaced = int(fallen[0])
    passing = rows[(ranks < new_ranks[displaced]) & (old_ranks[rows] >= old_ranks[displaced])]
    return Bound(0.0, int(passing[0]) if len(passing) else None, displaced)

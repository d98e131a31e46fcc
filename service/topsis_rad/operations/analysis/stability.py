"""How far each weight can move before the leaders change places."""

from collections.abc import Iterator
from dataclasses import dataclass

from topsis_rad.engine.analysis.moving_weight.bounds import Bound
from topsis_rad.engine.analysis.moving_weight.work import stability_work
from topsis_rad.engine.analysis.stability import WeightRange, nodes_that_may_leap, weight_ranges
from topsis_rad.engine.analysis.work import group_work
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import find_warnings
from topsis_rad.operations.analysis.frozen_inputs import FrozenInputs, find_frozen_inputs
from topsis_rad.operations.limits import check_work
from topsis_rad.operations.scope import Scope
from topsis_rad.text import number, quote

# The crossings cost about this many rankings, and so does each weight that may leap from 0.
_RANKINGS = 5


@dataclass(frozen=True)
class StabilityQuery:
    top: int = 1


@dataclass(frozen=True)
class MinimumCrossing:
    """An alternative that crosses a group's minimum at the end of a range, into `status`."""

    key: str
    status: str
    group: str
    minimum: float


@dataclass(frozen=True)
class WeightStability:
    criterion: str
    is_group: bool
    group: str | None
    weight: float
    lower: float
    upper: float
    challenger_below: str | None
    challenger_above: str | None
    displaced_below: str | None
    displaced_above: str | None
    minimum_below: MinimumCrossing | None
    minimum_above: MinimumCrossing | None


@dataclass(frozen=True)
class Stability:
    top: int
    items: list[WeightStability]
    warnings: list[Notice]


def find_stability(scope: Scope, problem_id: str, version: int, query: StabilityQuery) -> Stability:
    """Find the range of each weight within which an evaluation's leaders keep their places."""
    inputs = find_frozen_inputs(scope, problem_id, version)
    model, size = inputs.model, inputs.size
    rankings = _RANKINGS * (1 + len(nodes_that_may_leap(model)))
    work = rankings * (inputs.work + group_work(model, size)) + stability_work(model, size)
    check_work(scope.settings, work)
    values, keys = inputs.matrix.values, inputs.matrix.keys
    ranges = weight_ranges(inputs.ranking, values, keys, query.top)
    items = [_describe(inputs, node, bounds) for node, bounds in enumerate(ranges)]
    of_ranges = (bounds.warning for bounds in ranges if bounds.warning)
    warnings = [
        *(w for w in find_warnings(inputs.ranking, values, keys) if w.code == "nothing_ranked"),
        *sorted(of_ranges, key=lambda warning: warning.code != "sole_criterion"),
        *(warning for item in items for warning in _minimum_warnings(item)),
    ]
    return Stability(query.top, items, warnings)


def _describe(inputs: FrozenInputs, node: int, bounds: WeightRange) -> WeightStability:
    tree = inputs.model.tree
    return WeightStability(
        criterion=tree.keys[node],
        is_group=tree.is_group(node),
        group=tree.parent_key(node),
        weight=float(tree.shares[node]),
        lower=bounds.lower.weight,
        upper=bounds.upper.weight,
        challenger_below=inputs.key(bounds.lower.challenger),
        challenger_above=inputs.key(bounds.upper.challenger),
        displaced_below=inputs.key(bounds.lower.displaced),
        displaced_above=inputs.key(bounds.upper.displaced),
        minimum_below=_minimum_crossing(inputs, bounds.lower),
        minimum_above=_minimum_crossing(inputs, bounds.upper),
    )


def _minimum_crossing(inputs: FrozenInputs, bound: Bound) -> MinimumCrossing | None:
    model = inputs.model
    for group, row, status in (
        (bound.vetoed_by, bound.displaced, "vetoed"),
        (bound.admitted_by, bound.challenger, "ranked"),
    ):
        if group is not None and row is not None:
            key = inputs.matrix.keys[row]
            return MinimumCrossing(key, status, model.tree.keys[group], model.group_minimums[group])
    return None


def _minimum_warnings(item: WeightStability) -> Iterator[Notice]:
    """Say in words where a group's minimum, and no overtaking, ends a range."""
    for side, share, crossing in (
        ("below", item.lower, item.minimum_below),
        ("above", item.upper, item.minimum_above),
    ):
        if crossing:
            minimum = f"the minimum of {quote(crossing.group)} ({number(crossing.minimum)})"
            outcome = (
                f"falls short of {minimum} and is vetoed"
                if crossing.status == "vetoed"
                else f"meets {minimum}, is no longer vetoed and ranks among the leaders"
            )
            yield Notice(
                "group_minimum_crossed",
                f"With {quote(item.criterion)} {side} {share * 100:.4g}% of "
                f"{quote(item.group or '')}, {quote(crossing.key)} {outcome}.",
                item.criterion,
            )

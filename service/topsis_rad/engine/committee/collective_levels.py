"""Makes one set of levels from several people's."""

from collections.abc import Sequence
from typing import Literal, get_args

import numpy as np

from topsis_rad.engine.aggregates import combine
from topsis_rad.engine.model import Aggregate, Direction, Level

Rule = Literal["strictest", "most_lenient", "median"]
RULES: tuple[Rule, ...] = get_args(Rule)


def choose(values: Sequence[float], rule: Rule, *, higher_is_stricter: bool = True) -> float:
    """The strictest, the most lenient or the median of one level's values."""
    if rule == "median":
        return _of_all("median", values)
    return max(values) if (rule == "strictest") == higher_is_stricter else min(values)


def mean(values: Sequence[float]) -> float:
    return _of_all("mean", values)


def collective_level(direction: Direction, levels: Sequence[Level], rule: Rule) -> Level:
    """One criterion's level. A target's may cross, and no value stands in for a missing one."""

    def chosen(name: str, *, is_lower_side: bool) -> float:
        values = [getattr(level, name) for level in levels]
        return choose(values, rule, higher_is_stricter=is_lower_side)

    is_target, rises = direction == "target", direction != "cost"
    is_required = choose([float(not level.optional) for level in levels], rule) >= 0.5
    return Level(
        veto=chosen("veto", is_lower_side=rises),
        desired=chosen("desired", is_lower_side=rises),
        upper_desired=chosen("upper_desired", is_lower_side=False) if is_target else None,
        upper_veto=chosen("upper_veto", is_lower_side=False) if is_target else None,
        optional=not is_required,
    )


def _of_all(aggregate: Aggregate, values: Sequence[float]) -> float:
    entries = np.array(values, np.float64)
    return float(combine(aggregate, np.zeros(len(entries), np.int64), entries, entries, 1)[0])

"""How far each weight could move, with its ends rounded for print."""

import math
from dataclasses import dataclass

from topsis_rad.operations.analysis.stability import MinimumCrossing, Stability, WeightStability
from topsis_rad.spreadsheets.writing.notations import PERCENT, Figure

_MOST_DECIMALS = 4


@dataclass(frozen=True)
class Upset:
    """What happens past one end of a range. The suppliers are given by key."""

    side: str
    share: Figure
    # How far that is from the share as it is.
    distance: float
    challenger: str | None
    displaced: str | None
    crossing: MinimumCrossing | None


@dataclass(frozen=True)
class WeightRange:
    """A criterion's or group's share of `group`, and those between which the leader holds."""

    key: str
    group: str | None
    share: Figure
    lower: Figure
    upper: Figure
    # The nearer first.
    upsets: list[Upset]


def weight_ranges(stability: Stability) -> list[WeightRange]:
    """The ranges, from the one that ends nearest to its share."""
    ranges = map(_for_print, stability.items)
    return sorted(ranges, key=lambda each: each.upsets[0].distance if each.upsets else math.inf)


def _for_print(item: WeightStability) -> WeightRange:
    room = min(
        (gap for end in (item.lower, item.upper) if (gap := abs(end - item.weight))), default=1
    )
    decimals = min(max(PERCENT.decimals, -math.floor(math.log10(50 * room))), _MOST_DECIMALS)
    notation, steps = PERCENT.with_decimals(decimals), 10 ** (decimals + 2)
    # Towards the share, so that all of the printed range holds.
    lower = min(math.ceil(round(item.lower * steps, 6)) / steps, item.weight)
    upper = max(math.floor(round(item.upper * steps, 6)) / steps, item.weight)
    share, lower, upper = (Figure.of(each, notation) for each in (item.weight, lower, upper))
    below = (item.challenger_below, item.displaced_below, item.minimum_below)
    above = (item.challenger_above, item.displaced_above, item.minimum_above)
    upsets = [
        *[Upset("below", lower, item.weight - item.lower, *below)] * any(below),
        *[Upset("above", upper, item.upper - item.weight, *above)] * any(above),
    ]
    upsets.sort(key=lambda upset: upset.distance)
    return WeightRange(item.criterion, item.group, share, lower, upper, upsets)

"""Who wins a tie as a level moves, where the tie breaker is the very target whose level it is.

A target breaks ties by attainment, so its order follows its levels. No other breaker's does.
"""

from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.moving_level.curves import LevelInterval, just_past, middle_float
from topsis_rad.engine.analysis.moving_level.level import MovingLevel
from topsis_rad.engine.analysis.sweep_events import WinnerInterval
from topsis_rad.engine.tie_breakers import tie_precedence


def settle_tie(level: MovingLevel, values: Floats, tie: LevelInterval) -> Iterator[WinnerInterval]:
    """Split an interval by who wins its tie. Levels are signed, and winners are rows of `values`.

    The tied rows must be equal on each earlier breaker.
    """
    tied, since, first = tie.winners, tie.start, tie.first
    own = values[tied, level.column] * level.sign
    is_far = level.on_far_ramp(values[tied, level.column])
    # Whoever takes the win from another, the best on one of the two ramps has passed it too.
    ramps = (np.flatnonzero(~is_far & ~np.isnan(own)), np.flatnonzero(is_far))
    rivals = [
        ramp[np.argmax(own[ramp] * sign)]
        for ramp, sign in zip(ramps, (1, -1), strict=True)
        if len(ramp)
    ]
    # Where the ramp ends as a gate, all that fail it are equal, and any of them may win.
    last_winners = _winners(level, values[tied], tie.last)
    rivals.append(last_winners[np.argmin(own[last_winners])])
    while True:
        winners = _winners(level, values[tied], first)
        yield WinnerInterval(since, tied[winners])
        weakest = winners[np.argmin(own[winners])]
        since = _last_unchanged(level, values[tied[[weakest, *rivals]]], first, tie.last)
        if since == tie.last:
            return
        first = just_past(since, level.other_end * level.sign, tie.last)


def _last_unchanged(level: MovingLevel, values: Floats, low: float, high: float) -> float:
    """The highest level up to which these few rows keep their winners, which never come back."""
    winners = _winners(level, values, low)
    if np.array_equal(_winners(level, values, high), winners):
        return high
    while (middle := middle_float(low, high)) != low:
        if np.array_equal(_winners(level, values, middle), winners):
            low = middle
        else:
            high = middle
    return low


def _winners(level: MovingLevel, values: Floats, signed_level: float) -> Indices:
    return np.flatnonzero(tie_precedence(level.model_at(signed_level * level.sign), values) == 0)

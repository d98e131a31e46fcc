"""Veto and desired levels from percentiles of the data, for a buyer who has none yet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import InvalidError
from topsis_rad.text import number, quote


@dataclass(frozen=True)
class Percentiles:
    """Where to put the levels, from the worst value (0) to the best (100), for a cost too."""

    veto_percentile: float = 5.0
    desired_percentile: float = 90.0


@dataclass(frozen=True)
class SuggestedLevel:
    """It says nothing of `optional`, so that a profile which is patched with it keeps that."""

    veto: float
    desired: float
    if_missing: None = None


@dataclass(frozen=True)
class LevelEffect:
    """How many have a value for a criterion, break its veto, and meet its desired level."""

    criterion: str
    known: int
    vetoed: int
    at_desired: int


@dataclass(frozen=True)
class SuggestedLevels:
    veto_percentile: float
    desired_percentile: float
    levels: dict[str, SuggestedLevel]
    alternative_count: int
    vetoed: int
    criteria: list[LevelEffect]
    warnings: list[Notice]


def percentile_levels(
    criteria: Sequence[Criterion], values: Floats, percentiles: Percentiles
) -> SuggestedLevels:
    """Suggest levels for each benefit and cost that has values, and count whom they would veto."""
    low, high = percentiles.veto_percentile, percentiles.desired_percentile
    if low >= high:
        raise InvalidError.at(
            "/veto_percentile",
            f"veto_percentile ({number(low)}) must be below desired_percentile ({number(high)}). "
            "Both count from the worst value to the best, for a cost too.",
        )
    levels, effects, warnings = {}, [], []
    is_vetoed = np.zeros(len(values), np.bool_)
    for criterion, column in zip(criteria, values.T, strict=True):
        key, sign = criterion.key, -1.0 if criterion.direction == "cost" else 1.0
        if criterion.direction == "target":
            detail = (
                f"{quote(key)} is a target, and percentiles do not say where its best values lie. "
                "Set its four levels yourself."
            )
            warnings.append(Notice("target_left_out", detail, key))
            continue
        signed = column * sign
        known = np.sort(signed[~np.isnan(signed)])
        if not len(known):
            detail = f"No alternative has a value for {quote(key)}. Set its levels yourself."
            warnings.append(Notice("no_values", detail, key))
            continue
        veto, desired = _pick_levels(known, low, high)
        levels[key] = SuggestedLevel(veto * sign + 0.0, desired * sign + 0.0)
        vetoed, below_desired = np.searchsorted(known, [veto, desired]).tolist()
        effects.append(LevelEffect(key, len(known), vetoed, len(known) - below_desired))
        is_vetoed |= signed < veto
        if veto == desired:
            detail = f"All who pass have the same {quote(key)}, so its levels make it a gate."
            warnings.append(Notice("equal_levels", detail, key))
    vetoed = int(np.count_nonzero(is_vetoed))
    if vetoed > len(values) / 2:
        detail = "Together these levels veto most of the alternatives. Lower veto_percentile."
        warnings.append(Notice("most_vetoed", detail))
    return SuggestedLevels(low, high, levels, len(values), vetoed, effects, warnings)


def _pick_levels(known: Floats, low: float, high: float) -> tuple[float, float]:
    """Pick the veto and the desired level from sorted, signed values, by their percentiles.

    Positions are rounded outward, so that a veto never excludes more than its percentile.
    """
    last = len(known) - 1
    veto, desired = known[math.floor(last * low / 100)], known[math.ceil(last * high / 100)]
    # Where most have one value, equal levels would give the few who are better no credit.
    return float(veto), float(desired if desired > veto else known[-1])

"""Checks a profile's levels, group minimums and tie breakers against the criteria."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from topsis_rad.engine.checks.keys import coverage_faults, unknown_criterion, unknown_group
from topsis_rad.engine.checks.values import as_scored, valid_ranges
from topsis_rad.engine.model import Criterion, Group, Level
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote

UPPER_LEVELS = ("upper_desired", "upper_veto")


def check_levels(criteria: Sequence[Criterion], levels: Mapping[str, Level]) -> None:
    """Refuse levels that do not name exactly the criteria, or that do not fit their direction."""
    refuse(coverage_faults(levels, "levels", [criterion.key for criterion in criteria]))
    refuse(fault for c in criteria for fault in _level_faults(c, levels[c.key]))


def check_group_minimums(groups: Sequence[Group], minimums: Mapping[str, float]) -> None:
    """Refuse a minimum for anything but a group."""
    keys = [group.key for group in groups]
    refuse(
        Fault(
            pointer("group_minimums", key),
            f"{unknown_group(key, keys)} Remove it from group_minimums.",
        )
        for key in minimums
        if key not in keys
    )


def check_tie_breakers(criteria: Sequence[str], tie_breakers: Sequence[str]) -> None:
    """Refuse a tie breaker that is no criterion, or that is named twice."""
    refuse(_tie_breaker_faults(criteria, tie_breakers))


def _tie_breaker_faults(criteria: Sequence[str], tie_breakers: Sequence[str]) -> Iterator[Fault]:
    for index, key in enumerate(tie_breakers):
        if key not in criteria:
            detail = f"{unknown_criterion(key, criteria)} Remove it from tie_breakers."
            yield Fault(pointer("tie_breakers", index), detail)
        elif key in tie_breakers[:index]:
            detail = f"{quote(key)} is in tie_breakers twice. Name it once."
            yield Fault(pointer("tie_breakers", index), detail)


def _level_faults(criterion: Criterion, level: Level) -> list[Fault]:
    check = _target_faults if criterion.direction == "target" else _one_sided_faults
    return list(check(criterion, level)) or list(_stand_in_faults(criterion, level))


def _one_sided_faults(criterion: Criterion, level: Level) -> Iterator[Fault]:
    for name in UPPER_LEVELS:
        if getattr(level, name) is not None:
            yield Fault(
                pointer("levels", criterion.key, name),
                f"{quote(criterion.key)} is a {criterion.direction}, and only a target has an "
                f"{name}. Set it to null, or set the direction to target.",
            )
    is_cost = criterion.direction == "cost"
    if level.desired > level.veto if is_cost else level.desired < level.veto:
        relation, opposite = ("above", "benefit") if is_cost else ("below", "cost")
        yield Fault(
            pointer("levels", criterion.key),
            f"{quote(criterion.key)} is a {criterion.direction}, so its desired level "
            f"({number(level.desired)}) cannot be {relation} its veto ({number(level.veto)}). "
            f"Swap the levels, or set its direction to {opposite}.",
        )


def _target_faults(criterion: Criterion, level: Level) -> Iterator[Fault]:
    key, rising = criterion.key, ("veto", "desired", *UPPER_LEVELS)
    if lacking := [name for name in UPPER_LEVELS if getattr(level, name) is None]:
        yield Fault(
            pointer("levels", key, lacking[0]),
            f"{quote(key)} is a target, so its levels need {' and '.join(lacking)} too.",
        )
        return
    for lower, higher in pairwise(rising):
        low, high = getattr(level, lower), getattr(level, higher)
        if low > high:
            yield Fault(
                pointer("levels", key),
                f"{quote(key)} is a target, so its {lower} ({number(low)}) cannot be above its "
                f"{higher} ({number(high)}). The order is {' <= '.join(rising)}.",
            )


def _stand_in_faults(criterion: Criterion, level: Level) -> Iterator[Fault]:
    if level.if_missing is None:
        return
    key, (least, most) = criterion.key, valid_ranges(as_scored([criterion]))
    where = pointer("levels", key, "if_missing")
    far_end = level.desired if level.upper_veto is None else level.upper_veto
    low, high = sorted((level.veto, far_end))
    if level.optional:
        yield Fault(
            where,
            f"{quote(key)} cannot both be optional and have an if_missing: one skips a missing "
            "value, and the other stands in for it. Set one of them to null.",
        )
    elif not low <= level.if_missing <= high:
        yield Fault(
            where,
            f"if_missing of {quote(key)} ({number(level.if_missing)}) must lie between "
            f"its levels, {number(low)} and {number(high)}.",
        )
    elif not least[0] <= level.if_missing <= most[0]:
        yield Fault(
            where,
            f"if_missing of {quote(key)} ({number(level.if_missing)}) is outside the criterion's "
            "min and max, so it is no valid value. Change it, or widen the range.",
        )

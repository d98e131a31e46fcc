"""Checks criteria, their groups and their weights against each other."""

from collections.abc import Iterator, Mapping, Sequence

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.engine.checks.keys import coverage_faults, repeated_keys, unknown_group
from topsis_rad.engine.model import RATING_AGGREGATES, Criterion, Group
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.text import number, quote, quote_all

_NO_WEIGHT = "At least one criterion needs a weight above zero."
_NO_WEIGHT_IN_GROUPS = "At least one criterion needs a weight above zero, and so do its groups."


def check_criteria(criteria: Sequence[Criterion], groups: Sequence[Group] = ()) -> None:
    """Refuse repeated keys, an empty valid range, groups that make no tree, or no weight at all."""
    refuse(repeated_keys([criterion.key for criterion in criteria], "criteria"))
    refuse(repeated_keys([group.key for group in groups], "groups"))
    refuse(_range_faults(criteria))
    refuse(_aggregate_faults(criteria))
    refuse(_membership_faults(criteria, groups))
    refuse(_nesting_faults(groups))
    weights = {criterion.key: criterion.weight for criterion in criteria}
    if not _any_has_weight(criteria, groups, weights | {g.key: g.weight for g in groups}):
        raise InvalidError.at("/criteria", _NO_WEIGHT_IN_GROUPS if groups else _NO_WEIGHT)


def check_weights(
    criteria: Sequence[Criterion], groups: Sequence[Group], weights: Mapping[str, float]
) -> None:
    """Refuse weights that do not name exactly the criteria and groups, or that score nothing."""
    keys = [criterion.key for criterion in criteria]
    refuse(coverage_faults(weights, "weights", keys, [group.key for group in groups]))
    if not _any_has_weight(criteria, groups, weights):
        detail = _NO_WEIGHT_IN_GROUPS if groups else "At least one weight must be above zero."
        raise InvalidError.at("/weights", detail)


def _any_has_weight(
    criteria: Sequence[Criterion], groups: Sequence[Group], weights: Mapping[str, float]
) -> bool:
    parents = {group.key: group.group for group in groups}
    return any(
        all(weights[key] > 0 for key in (criterion.key, *_upwards(criterion.group, parents)))
        for criterion in criteria
    )


def _range_faults(criteria: Sequence[Criterion]) -> Iterator[Fault]:
    for index, criterion in enumerate(criteria):
        low, high = criterion.min, criterion.max
        if low is not None and high is not None and low > high:
            yield Fault(
                pointer("criteria", index, "min"),
                f"The min of {quote(criterion.key)} ({number(low)}) is above its max "
                f"({number(high)}), so no value would be valid. Swap them.",
            )


def _aggregate_faults(criteria: Sequence[Criterion]) -> Iterator[Fault]:
    for index, criterion in enumerate(criteria):
        if criterion.is_rated and criterion.aggregate not in RATING_AGGREGATES:
            yield Fault(
                pointer("criteria", index, "aggregate"),
                f"{quote(criterion.key)} is rated, and marks cannot be combined by "
                f"{quote(criterion.aggregate)}. Choose one of {quote_all(RATING_AGGREGATES)}.",
            )


def _membership_faults(criteria: Sequence[Criterion], groups: Sequence[Group]) -> Iterator[Fault]:
    criterion_keys = {criterion.key for criterion in criteria}
    group_keys = [group.key for group in groups]
    for index, key in enumerate(group_keys):
        if key in criterion_keys:
            yield Fault(
                pointer("groups", index, "key"),
                f"{quote(key)} is the key of both a group and a criterion. They share one set of "
                "keys, so give the group another.",
            )
    known = {None, *group_keys}
    lists: dict[str, Sequence[Criterion | Group]] = {"criteria": criteria, "groups": groups}
    for field, members in lists.items():
        for index, member in enumerate(members):
            if member.group not in known:
                yield Fault(
                    pointer(field, index, "group"),
                    f"{unknown_group(member.group or '', group_keys)} Add it to groups, or set "
                    f"the group of {quote(member.key)} to another or to null.",
                )


def _nesting_faults(groups: Sequence[Group]) -> Iterator[Fault]:
    parents = {group.key: group.group for group in groups}
    reported: set[str] = set()
    for index, group in enumerate(groups):
        path = _upwards(group.key, parents)
        if parents[path[-1]] == group.key and group.key not in reported:
            reported.update(path)
            circle = " is in ".join(map(quote, [*path[:MAX_GROUP_DEPTH], group.key]))
            yield Fault(
                pointer("groups", index, "group"),
                f"The groups form a cycle: {circle}. Take one of them out of its group.",
            )
        elif parents[path[-1]] is None and len(path) == MAX_GROUP_DEPTH + 1:
            yield Fault(
                pointer("groups", index, "group"),
                f"The group {quote(group.key)} is nested {len(path)} deep, and the most is "
                f"{MAX_GROUP_DEPTH}. Move it up.",
            )


def _upwards(group: str | None, parents: Mapping[str, str | None]) -> list[str]:
    """A group and those that it is in, to the top or until one would come again."""
    path: dict[str, None] = {}
    while group is not None and group not in path:
        path[group] = None
        group = parents[group]
    return list(path)

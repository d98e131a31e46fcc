"""The tree of criteria and groups, and the weights that follow from it.

TOPSIS squares its weights, so a weight that is split among several criteria would shrink. A member
therefore takes `s / sqrt(sum of its siblings' s^2)` of its group's weight, and not `s / sum(s)`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import reduce
from typing import Self

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.lazy import cached_property

# The parent of whatever is in no group.
TOP = -1

_DECIMAL = Context(prec=60)


@dataclass(frozen=True, eq=False)
class WeightTree:
    """The criteria and then the groups, as numbered *nodes*. A criterion's node is its column.

    `weights` are as given: each is relative to its siblings'. `nominal`, `effective` and the lists
    of nodes cover only what is under `root`.
    """

    keys: tuple[str, ...]
    criterion_count: int
    parents: tuple[int, ...]
    weights: tuple[float, ...]
    root: int = TOP

    @property
    def groups(self) -> range:
        return range(self.criterion_count, len(self.keys))

    @property
    def group_keys(self) -> tuple[str, ...]:
        return self.keys[self.criterion_count :]

    def is_group(self, node: int) -> bool:
        return node >= self.criterion_count

    def parent_key(self, node: int) -> str | None:
        parent = self.parents[node]
        return None if parent == TOP else self.keys[parent]

    def of_group(self, group: int) -> Self:
        """The tree of one group's members alone, with the same numbers for its nodes."""
        return replace(self, root=group)

    @cached_property
    def members(self) -> dict[int, list[int]]:
        """The direct members of TOP and of each group, by key, so that their order moves no bit."""
        members: dict[int, list[int]] = {group: [] for group in (TOP, *self.groups)}
        for node in sorted(range(len(self.keys)), key=self.keys.__getitem__):
            members[self.parents[node]].append(node)
        return members

    @cached_property
    def top_down(self) -> list[int]:
        """The root and the groups under it, each before its own members."""
        groups = [self.root]
        for group in groups:
            groups += filter(self.is_group, self.members[group])
        return groups

    @cached_property
    def columns(self) -> list[int]:
        """The criteria under the root, at any depth, by key."""
        nodes = (node for group in self.top_down for node in self.members[group])
        return sorted((n for n in nodes if not self.is_group(n)), key=self.keys.__getitem__)

    @cached_property
    def weighted_members(self) -> dict[int, list[int]]:
        """The members that share a group's weight. A group that has none takes no share itself."""
        weighted: dict[int, list[int]] = {}
        for group in reversed(self.top_down):
            weighted[group] = [
                node
                for node in self.members[group]
                if self.weights[node] > 0 and (not self.is_group(node) or weighted[node])
            ]
        return weighted

    @cached_property
    def shares(self) -> Floats:
        """Each node's share among its siblings."""
        shares = np.zeros(len(self.keys))
        for members in filter(None, self.weighted_members.values()):
            shares[members] = rescale([self.weights[node] for node in members])
        return shares

    @cached_property
    def nominal(self) -> Floats:
        """Each node's share of the whole, as a tender states it: the product of the shares."""
        return _floats(self._hand_down(_sum)) if self.groups else self.effective

    @cached_property
    def effective(self) -> Floats:
        """The weight that each criterion is scored with. They sum to 1."""
        if not self.groups:
            return rescale(self.weights)
        parts = self._hand_down(_length)[: self.criterion_count]
        total = _sum(parts) or Decimal(1)
        return _floats([_DECIMAL.divide(part, total) for part in parts])

    def _hand_down(self, total_of: Callable[[list[Decimal]], Decimal]) -> list[Decimal]:
        """Give each node its group's part, times its own weight over its siblings' total."""
        parts = {self.root: Decimal(1)}
        for group in self.top_down:
            if group in parts and (members := self.weighted_members[group]):
                given = _decimals([self.weights[node] for node in members])
                unit = _DECIMAL.divide(parts[group], total_of(given))
                for node, weight in zip(members, given, strict=True):
                    parts[node] = _DECIMAL.multiply(unit, weight)
        return [parts.get(node, Decimal(0)) for node in range(len(self.keys))]


def rescale(weights: Sequence[float]) -> Floats:
    """Make weights sum to 1, in decimal, so that 2:3:5 and 0.2:0.3:0.5 give the same floats."""
    decimals = _decimals(weights)
    total = _sum(decimals)
    return _floats([_DECIMAL.divide(weight, total) for weight in decimals])


def _decimals(weights: Sequence[float]) -> list[Decimal]:
    return [Decimal(repr(float(weight))) for weight in weights]


def _floats(decimals: list[Decimal]) -> Floats:
    return np.array(list(map(float, decimals))) + 0.0


def _sum(decimals: list[Decimal]) -> Decimal:
    return reduce(_DECIMAL.add, sorted(decimals))


def _length(decimals: list[Decimal]) -> Decimal:
    return _DECIMAL.sqrt(_sum([_DECIMAL.multiply(each, each) for each in decimals]))

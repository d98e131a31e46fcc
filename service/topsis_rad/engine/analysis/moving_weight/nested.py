"""Tradeoffs where criteria are in groups, or where some alternatives skip them.

A group's squared distances are the mean of its members', weighted by their squared shares. So when
one member's share moves, each group above it, and the whole, is a weighted mean of two fixed pairs
of squares: those that it has at a share of 1, and at a share of 0.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import permutations

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.moving_weight.shares import groups_moved, siblings
from topsis_rad.engine.analysis.tradeoff import Tradeoff, attained_shares
from topsis_rad.engine.groups.tree import TOP
from topsis_rad.engine.kernel import closeness
from topsis_rad.engine.model import Model
from topsis_rad.engine.scale import Scale


def is_nested(model: Model) -> bool:
    """Whether a model needs `NestedTradeoffs`, since its weights are not one list for everyone."""
    return bool(model.tree.groups) or bool(model.is_optional.any())


@dataclass(frozen=True)
class _Part:
    """What some siblings add to each alternative's distances.

    `squares` are in units of `length`, that of the part's weighted ideal. `weight` is the length of
    the weights alone, and 0 where all is skipped. Those two have one entry if it serves every row.
    """

    squares: Floats
    length: Floats
    weight: Floats

    def __add__(self, other: "_Part") -> "_Part":
        length = np.hypot(self.length, other.length)
        squares = self.squares * _ratio(self.length, length) ** 2
        squares = squares + other.squares * _ratio(other.length, length) ** 2
        return _Part(squares, length, np.hypot(self.weight, other.weight))

    def with_share(self, share: float) -> "_Part":
        """The part as one member, which has this share wherever it is not skipped."""
        return _Part(self.squares, self.span * share, np.sign(self.weight) * share)

    @property
    def span(self) -> Floats:
        return _ratio(self.length, self.weight)

    def or_else(self, other: "_Part") -> "_Part":
        """This part, with the other's entries for the alternatives that skip it."""
        applies = self.weight > 0
        if applies.all():
            return self
        return _Part(
            np.where(applies, self.squares, other.squares),
            np.where(applies, self.length, other.length),
            np.where(applies, self.weight, other.weight),
        )


_NOTHING = _Part(np.zeros((2, 1)), np.zeros(1), np.zeros(1))


class NestedTradeoffs:
    """Builds any node's tradeoffs, for rows that only a group minimum could keep from a rank.

    A node has one for the whole, under TOP, and one for each group whose minimum it bears on.
    """

    def __init__(self, scale: Scale, values: Floats, rows: Indices) -> None:
        self._scale, self._tree = scale, scale.model.tree
        self._attained = attained_shares(scale, values, rows)
        self._groups: dict[int, _Part] = {}
        for group in reversed(self._tree.top_down[1:]):
            self._groups[group] = self._sum(self._tree.members[group])

    def of(self, node: int) -> dict[int, Tradeoff]:
        return self._tradeoffs(node, self._surroundings(node))

    def each(self, nodes: set[int]) -> Iterator[tuple[int, dict[int, Tradeoff]]]:
        """Yield each of these nodes with its tradeoffs."""
        for node, surroundings in self._each_among(self._tree.members[TOP], _NOTHING, []):
            if node in nodes:
                yield node, self._tradeoffs(node, surroundings)

    def misses_minimum(self, group: int) -> Flags:
        """Who is below a group's minimum at the model's own weights."""
        part, minimum = self._groups[group], self._scale.model.group_minimums[group]
        misses = (closeness(*np.sqrt(part.squares)) < minimum) & (part.weight > 0)
        return np.broadcast_to(misses, self._attained.shape[1])

    def split(self, column: int) -> dict[int, tuple[Floats, Floats]]:
        """Split the squares of the whole, and of each group above a criterion, on a fixed scale.

        Each is the criterion's own squares times the first array, plus the second.
        """
        part = replace(self._part(column), squares=np.zeros((2, self._attained.shape[1])))
        factor, node, splits = np.ones(self._attained.shape[1]), column, {}
        for others in self._surroundings(column):
            member = part.with_share(self._tree.shares[node])
            part, node = member + others, self._tree.parents[node]
            factor = factor * _ratio(member.length, part.length) ** 2
            splits[node] = factor, part.squares
        return splits

    def _part(self, node: int) -> _Part:
        if self._tree.is_group(node):
            return self._groups[node]
        attained, span, weight = self._attained[node], self._scale.normalized_span[node], np.ones(1)
        if self._scale.model.is_optional[node]:
            attained, weight = np.fmax(attained, 0.0), 1.0 - np.isnan(attained)
        return _Part(np.square([(span > 0) - attained, attained]), weight * span, weight)

    def _sum(self, nodes: Sequence[int], start: _Part = _NOTHING) -> _Part:
        shares = self._tree.shares
        parts = (self._part(node).with_share(shares[node]) for node in nodes if shares[node])
        return reduce(_Part.__add__, parts, start)

    def _surroundings(self, node: int) -> list[_Part]:
        """The sum of a node's siblings, then of its group's siblings, and so on to the top."""
        if node == TOP:
            return []
        others = self._sum(siblings(self._tree, node))
        return [others, *self._surroundings(self._tree.parents[node])]

    def _each_among(
        self, nodes: list[int], outside: _Part, above: list[_Part]
    ) -> Iterator[tuple[int, list[_Part]]]:
        """Yield these siblings and all under them, with their surroundings, summing by halves."""
        if len(nodes) > 1:
            for half, other_half in permutations((nodes[::2], nodes[1::2])):
                yield from self._each_among(half, self._sum(other_half, outside), above)
        elif nodes:
            yield nodes[0], [outside, *above]
            members = self._tree.members.get(nodes[0], [])
            yield from self._each_among(members, _NOTHING, [outside, *above])

    def _tradeoffs(self, node: int, surroundings: list[_Part]) -> dict[int, Tradeoff]:
        tree, minimums = self._tree, self._scale.model.group_minimums
        own, others = self._part(node).with_share(1.0), surroundings[0]
        # For one that skips the node, or all of its siblings, the share changes nothing.
        ends = [own.or_else(others), others.or_else(own)]
        others_weight = others.weight / math.fsum(tree.shares[siblings(tree, node)])
        weights = [np.ones(1), np.where(others_weight > 0, others_weight, 1.0)]
        moved, group, tradeoffs = groups_moved(tree, node), tree.parents[node], {}
        for outside in surroundings[1:]:
            if minimums.get(group) and group in moved:
                # With no score in the group, an alternative meets any minimum.
                perfect = _Part(np.array([[0.0], [1.0]]), np.ones(1), np.ones(1))
                tradeoffs[group] = self._tradeoff([end.or_else(perfect) for end in ends], weights)
            ends = [end.with_share(tree.shares[group]) + outside for end in ends]
            group = tree.parents[group]
        return tradeoffs | {TOP: self._tradeoff(ends, weights)}

    def _tradeoff(self, ends: list[_Part], weights: list[Floats]) -> Tradeoff:
        """The tradeoff between the parts at a share of 1 and of 0, which have these weights."""
        squares, units = [], []
        for end, weight in zip(ends, weights, strict=True):
            lengths = end.span * weight
            units.append(float(lengths.max(initial=0)) or 1.0)
            scaled = end.squares * (lengths / units[-1]) ** 2
            squares.append(np.broadcast_to(scaled, (2, self._attained.shape[1])))
        return Tradeoff(squares[0], squares[1], units[0], units[1])


def _ratio(part: Floats, whole: Floats) -> Floats:
    """part / whole, and 0 where both are 0."""
    ratio: Floats = part / np.maximum(whole, math.ulp(0.0))
    return ratio

"""Each alternative's own weights, where optional criteria do not apply to it.

The siblings of a skipped criterion fill its group, and a group that is emptied drops out in turn.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from operator import add
from typing import Any

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.groups.tree import WeightTree

# A weight's *size* is it times _HEADROOM, which changes no digit. A float then holds the square of
# any from _LEAST_WEIGHT to 1.
_LEAST_WEIGHT = 1e-300
_HEADROOM = 2.0**500


class SkippedWeights:
    """Reweighs the criteria under a tree's root, for tables that have a row for each of `columns`.

    An alternative that skips nothing gets the tree's effective weights, to the bit.
    """

    def __init__(self, tree: WeightTree, columns: Sequence[int], is_optional: Flags) -> None:
        self._tree, self._columns = tree, columns
        self._optional = {column: row for row, column in enumerate(columns) if is_optional[column]}
        weights = {column: float(tree.effective[column]) for column in columns}
        self._total = _add_up([weight for weight in weights.values() if weight >= _LEAST_WEIGHT])
        self._sizes = {
            column: weight * _HEADROOM
            for column, weight in weights.items()
            if weight >= _LEAST_WEIGHT
        }
        # A node's square: that of a criterion's size, or the sum of a group's members'.
        self._squares = {column: size * size for column, size in self._sizes.items()}
        self._members: dict[int, list[int]] = {}
        for group in reversed(tree.top_down):
            if members := [node for node in tree.members[group] if node in self._squares]:
                self._members[group] = members
                self._squares[group] = _add_up([self._squares[node] for node in members])

    def weigh(self, table: Floats) -> Iterator[Floats | float]:
        """Yield each row's weights, by alternative. NaN in an optional row is skipped.

        They do not yet sum to 1: see `divisor`.
        """
        applies = {
            column: ~np.isnan(table[row])
            for column, row in self._optional.items()
            if column in self._sizes
        }
        sizes = self._sizes | {column: own * self._sizes[column] for column, own in applies.items()}
        factors = self._factors(applies, sizes)
        for column in self._columns:
            yield sizes[column] * factors[self._tree.parents[column]] if column in sizes else 0.0

    def divisor(self, total: Floats) -> Floats:
        """What to divide by, given the weights' sum in order. It is NaN where that is 0."""
        total[total == 0] = np.nan
        divisor: Floats = total / self._total
        return divisor

    def _factors(
        self, applies: dict[int, Flags], sizes: Mapping[int, Floats | float]
    ) -> dict[int, Floats | float]:
        """What turns the sizes of each group's direct members into their weights."""
        remains, factors = dict(applies), dict[int, Floats | float]()

        def square_left(node: int) -> Any:
            if node in sizes:
                return sizes[node] * sizes[node]
            return remains[node] * self._squares[node] if node in remains else self._squares[node]

        for group, members in self._members.items():
            left, whole = _add_up(list(map(square_left, members))), self._squares[group]
            if all(node in remains for node in members):
                remains[group] = left > 0
                left[~remains[group]] = whole  # an emptied group would divide by 0
            factors[group] = math.sqrt(whole) / np.sqrt(left)
        for group in reversed(self._members):
            is_root = group == self._tree.root
            factors[group] *= 1 / _HEADROOM if is_root else factors[self._tree.parents[group]]
        return factors


def _add_up(terms: Sequence[Any]) -> Any:
    """Add in order. `sum` would give other bits for floats than for arrays, from Python 3.12."""
    return reduce(add, terms)

"""Each alternative's own weights, where optional criteria do not apply to it.

The siblings of a skipped criterion fill its group, and a group that is emptied drops out in turn.
"""

import math
from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.groups.tree import WeightTree

# Weights from _LEAST_WEIGHT to 1, times _HEADROOM, have squares that a float holds.
_LEAST_WEIGHT = 1e-300
_HEADROOM = 2.0**500


class SkippedWeights:
    """Reweighs the criteria under a tree's root, for tables that have a row for each of `columns`.

    An alternative that skips nothing gets the tree's effective weights, to the bit.
    """

    def __init__(self, tree: WeightTree, columns: Sequence[int], is_optional: Flags) -> None:
        self._tree, self._columns = tree, columns
        self._optional = {column: row for row, column in enumerate(columns) if is_optional[column]}
        weights = tree.effective.tolist()
        self._weights = [weights[c] if weights[c] >= _LEAST_WEIGHT else 0.0 for c in columns]
        # A node's square: that of a criterion's weight, or the sum of a group's members'.
        self._squares = {
            column: (weight * _HEADROOM) ** 2
            for column, weight in zip(columns, self._weights, strict=True)
            if weight
        }
        self._members: dict[int, list[int]] = {}
        for group in reversed(tree.top_down):
            if members := [node for node in tree.members[group] if node in self._squares]:
                self._members[group] = members
                self._squares[group] = _add_up([self._squares[node] for node in members])

    def weigh(self, table: Floats) -> tuple[Floats, Floats]:
        """Return weights shaped like `table`, and for each alternative what to divide them by.

        NaN in an optional row is skipped. The divisor is NaN if nothing with weight is left.
        """
        applies = {column: ~np.isnan(table[row]) for column, row in self._optional.items()}
        growth = self._growth(applies)
        weights, total = np.zeros_like(table), np.zeros(table.shape[1])
        for own, column, weight in zip(weights, self._columns, self._weights, strict=True):
            if weight:
                np.multiply(growth[self._tree.parents[column]], weight, out=own)
                if column in applies:
                    own *= applies[column]
                total += own
        total[total == 0] = np.nan
        return weights, total / _add_up(self._weights)

    def _growth(self, applies: dict[int, Flags]) -> dict[int, Floats | float]:
        """By what factor the weights of each group's direct members grow."""
        remains, growth = dict(applies), dict[int, Floats | float]()
        for group, members in self._members.items():
            growth[group] = 1.0
            if any(node in remains for node in members):
                left = _add_up([self._squares[node] * remains.get(node, 1) for node in members])
                remains[group] = left > 0
                length = math.sqrt(self._squares[group])
                growth[group] = length / np.where(remains[group], np.sqrt(left), length)
        for group in reversed(self._members):
            if group != self._tree.root:
                growth[group] = growth[group] * growth[self._tree.parents[group]]
        return growth


def _add_up(terms: Sequence[Any]) -> Any:
    """Add in order. `sum` would give other bits for floats than for arrays, from Python 3.12."""
    return reduce(add, terms)

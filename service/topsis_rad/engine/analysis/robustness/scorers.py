"""Scores every alternative on a fixed scale, in a block of samples at once."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.analysis.robustness.drawn_levels import Attainments
from topsis_rad.engine.analysis.robustness.drawn_weights import (
    effective_weight_blocks,
    sibling_weight_blocks,
)
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.groups.tree import TOP
from topsis_rad.engine.kernel import closeness
from topsis_rad.engine.model import Model
from topsis_rad.engine.scale import Scale, scoring_order

# Squared weights of up to 1 are multiplied by this, so that the least of them does not vanish.
_HEADROOM = 2.0**500


def needs_tree(model: Model) -> bool:
    """Whether the effective weights are not enough: some may skip, or a group's score can veto."""
    return bool(model.group_minimums) or bool(model.is_optional.any())


class FlatScorer:
    """Scores by effective weights, which all alternatives share."""

    def __init__(self, scale: Scale) -> None:
        self._scale, self._columns = scale, scoring_order(scale.model)

    def weight_blocks(self, sampling: Sampling, size: int) -> Iterator[Floats]:
        return effective_weight_blocks(self._scale, self._columns, sampling, size)

    def score(self, weights: Floats, attainments: Attainments, is_vetoed: Flags) -> Floats:
        """The scores by sample and row, NaN if incomplete. Vetoes are marked in `is_vetoed`."""
        squares = np.zeros((2, *is_vetoed.shape))
        for index, column in enumerate(self._columns):
            shares = attainments(column)
            is_vetoed |= shares < 0
            add_criterion(squares, weights[:, index, None], shares, 1.0)
        return closeness(*np.sqrt(squares))


class TreeScorer:
    """Scores each group from its members, and so from the bottom up.

    A group's squared distances are the mean of those of the members that apply, weighted by their
    squared weights. That is what the effective weights come to, whatever is skipped.
    """

    def __init__(self, model: Model, values: Floats) -> None:
        self._model = model
        self._applies = {
            column: ~np.isnan(values[:, column])
            for column in np.flatnonzero(model.is_optional).tolist()
        }

    def weight_blocks(self, sampling: Sampling, size: int) -> Iterator[Floats]:
        blocks = sibling_weight_blocks(self._model.tree, sampling, size)
        return (np.square(weights * _HEADROOM) for weights in blocks)

    def score(self, weights: Floats, attainments: Attainments, is_vetoed: Flags) -> Floats:
        """The scores by sample and row, NaN if incomplete. Vetoes are marked in `is_vetoed`."""
        model, tree = self._model, self._model.tree

        def measure(group: int) -> tuple[Floats, Flags]:
            """A group's two squared distances, and where any member with weight is left."""
            squares, total = np.zeros((2, *is_vetoed.shape)), np.zeros((len(weights), 1))
            for node in tree.members[group]:
                weight = weights[:, node, None]
                if tree.is_group(node):
                    own, applies = measure(node)
                    own *= weight
                    squares += own
                    total = total + weight * applies
                elif model.considered[node]:
                    shares = attainments(node)
                    np.logical_or(is_vetoed, shares < 0, out=is_vetoed)
                    if node in self._applies:
                        weight, shares = weight * self._applies[node], np.fmax(shares, 0.0)
                    squares[0] += weight * np.square(1 - shares)
                    squares[1] += weight * np.square(shares)
                    total = total + weight
            remains = total > 0
            squares /= np.where(remains, total, 1.0)
            if minimum := model.group_minimums.get(group):
                is_below = remains & (closeness(*np.sqrt(squares)) < minimum)
                np.logical_or(is_vetoed, is_below, out=is_vetoed)
            return squares, remains

        with np.errstate(over="ignore", invalid="ignore"):  # only far past a veto
            squares, remains = measure(TOP)
        return np.where(remains, closeness(*np.sqrt(squares)), np.nan)


def add_criterion(
    squares: Floats, weights: Floats, attained: Floats, normalized_span: float
) -> None:
    """Add one criterion's terms to the squared distances to the ideal and the anti-ideal."""
    weighted = attained * weights
    gaps = weighted - weights * normalized_span
    squares[0] += np.square(gaps, out=gaps)
    squares[1] += np.square(weighted, out=weighted)

"""The shares of one criterion or group at which each alternative meets the group minimums."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.tradeoff import Tradeoff, least_passing_score
from topsis_rad.engine.kernel import closeness


@dataclass(frozen=True)
class Windows:
    """Each row meets every minimum from `edges[0]` to `edges[1]`, and none may lie between.

    An edge is a share, or infinite. `groups` has the group whose minimum sets each.
    """

    edges: Floats
    groups: Indices

    @classmethod
    def of(
        cls, tradeoffs: Mapping[int, Tradeoff], minimums: Mapping[int, float], is_out: Flags
    ) -> Self:
        """Find the windows from each group's tradeoff. One that `is_out` has none."""
        low = np.where(is_out, np.inf, -np.inf)
        edges, groups = np.array([low, -low]), np.zeros((2, len(low)), np.int64)
        for group, tradeoff in tradeoffs.items():
            own = _edges(tradeoff, least_passing_score(minimums[group]))
            is_tighter = np.array([own[0] > edges[0], own[1] < edges[1]])
            edges, groups = np.where(is_tighter, own, edges), np.where(is_tighter, group, groups)
        return cls(edges, groups)

    def influences(self, tradeoff: Tradeoff) -> Floats:
        """The edges as influences in a tradeoff."""
        shares = self.edges.clip(0, 1)
        own, others = shares * tradeoff.own_length, (1 - shares) * tradeoff.others_length
        influences = np.divide(own, own + others, out=np.zeros_like(own), where=own > 0)
        return np.where(np.isfinite(self.edges), influences, self.edges)


def _edges(tradeoff: Tradeoff, minimum: float) -> Floats:
    """Where each row's score is `minimum` or more. It moves one way only, so that is one stretch.

    The score is at the minimum where (1 - minimum)^2 d-^2 = minimum^2 d+^2, which is linear in x.
    """
    ends = (tradeoff.others, tradeoff.own)
    at_zero, at_one = (closeness(*np.sqrt(squares)) for squares in ends)
    # One that only reaches the minimum at an end has its edge there, whatever the noise.
    margin_at_zero, margin_at_one = (
        np.sqrt(np.abs((1 - minimum) ** 2 * squares[1] - minimum**2 * squares[0]))
        * (score != minimum)
        for squares, score in zip(ends, (at_zero, at_one), strict=True)
    )
    own = margin_at_zero * tradeoff.others_length
    total = own + margin_at_one * tradeoff.own_length
    root = np.divide(own, total, out=np.zeros_like(own), where=total > 0)
    passes_at_zero, passes_at_one = at_zero >= minimum, at_one >= minimum
    return np.array(
        [
            np.where(passes_at_zero, -np.inf, np.where(passes_at_one, root, np.inf)),
            np.where(passes_at_one, np.inf, np.where(passes_at_zero, root, -np.inf)),
        ]
    )

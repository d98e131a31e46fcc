"""Splits the difference of two scores among the criteria."""

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.kernel import attainment, row_weights
from topsis_rad.engine.scale import Scale


def split_lead(scale: Scale, values: Floats) -> Floats:
    """Each criterion's part of the first row's score less the second's. The parts sum to that.

    With a the distance from the anti-ideal, b that to the ideal and t their sum, the difference is
    ((a1 - a2) * mean(b) - (b1 - b2) * mean(a)) / (t1 * t2). And a1 - a2 is (a1**2 - a2**2) / (a1 +
    a2), which is a sum over the criteria, as is b1 - b2. Both rows must be ranked.
    """
    attained = attainment(scale, values)
    sides = np.nan_to_num([attained, scale.normalized_span - attained]) * row_weights(scale, values)
    if not sides.any():
        return np.zeros(values.shape[1])
    squares = np.square(sides / np.abs(sides).max())
    distances = np.sqrt(squares.sum(axis=2))
    both = distances.sum(axis=1, keepdims=True)
    of_a, of_b = (squares[:, 0] - squares[:, 1]) / np.where(both > 0, both, 1.0)
    parts: Floats = (of_a * both[1] - of_b * both[0]) / (2 * distances.sum(axis=0).prod())
    return parts

"""Counting reversed pairs, against a look at every pair."""

import numpy as np
import pytest

from topsis_rad.engine.analysis.inversions import count_reversals


@pytest.mark.parametrize("rows", [0, 1, 2, 3, 7, 8, 9, 100, 513])
@pytest.mark.parametrize("distinct", [3, 1000])
def test_the_count_equals_a_look_at_every_pair(rows, distinct):
    before, after = np.random.default_rng(rows).integers(1, distinct + 1, (2, rows))
    flipped = (before[:, None] < before) & (after[:, None] > after)
    assert count_reversals(before, after) == flipped.sum()


def test_a_count_beyond_32_bits_is_exact():
    ranks = np.arange(1, 200_001)
    assert count_reversals(ranks, ranks[::-1]) == 200_000 * 199_999 // 2

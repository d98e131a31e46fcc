"""Counting the pairs that two rankings put in opposite orders."""

import numpy as np

from topsis_rad.arrays import Indices


def count_reversals(before: Indices, after: Indices) -> int:
    """Count the pairs whose strict order flipped, given each row's two ranks, in O(m log m)."""
    # Rows that tied before are put in their later order, so they add no inversion.
    ranks = np.sort(before.astype(np.int64) << 32 | after).astype(np.uint32)
    if (ranks[1:] >= ranks[:-1]).all():
        return 0
    places = np.sort(ranks.astype(np.int64) << 32 | np.arange(len(ranks))).astype(np.uint32)
    return _count_inversions(places)


def _count_inversions(places: np.ndarray) -> int:
    """Count a permutation's inversions as the pairs that a top-down radix sort swaps."""
    bits = (len(places) - 1).bit_length()
    # Padded in order to a power of two, so that at each bit all groups have one size.
    order = np.concatenate([places, np.arange(len(places), 1 << bits, dtype=np.uint32)])
    inversions = 0
    for bit in reversed(range(bits)):
        half, groups = 1 << bit, len(order) >> (bit + 1)
        is_low = (order & half) == 0
        lows, highs = np.flatnonzero(is_low), np.flatnonzero(~is_low)
        # A low number is as far behind its sorted place as there are high ones ahead of it.
        inversions += int((lows & (2 * half - 1)).sum()) - groups * (half * (half - 1) // 2)
        order = np.concatenate([order.take(lows), order.take(highs)])
    return inversions

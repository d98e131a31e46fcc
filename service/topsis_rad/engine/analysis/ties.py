"""Tied winners and duplicate rows. On graded data there may be many thousands of either."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from topsis_rad.arrays import Floats, Indices

MAX_NAMED_WINNERS = 10
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Winners:
    """How many share the first rank, and the first few of their rows."""

    count: int
    rows: list[int]

    @classmethod
    def of(cls, rows: Indices) -> Self:
        return cls(len(rows), np.sort(rows)[:MAX_NAMED_WINNERS].tolist())


def distinct_rows(
    table: Floats, precedence: Indices | None = None
) -> tuple[Indices, Indices, Indices]:
    """Find the distinct rows of a table, so that duplicates need scoring only once.

    Return where each distinct row first comes, in rising order; each row's index into those; and
    how many copies each has. After a clash of hashes, equal rows may be listed as distinct.
    Rows that differ in their `precedence` in a tie are distinct too.
    """
    columns = [*table.T] if precedence is None else [*table.T, precedence.astype(np.float64)]
    # Sorting hashes copies no table. Equal hashes are checked, so a clash merges no rows.
    hashes = np.zeros(len(table), np.uint64)
    for column in columns:
        hashes += (column + 0.0).view(np.uint64)
        hashes ^= hashes >> 32
        hashes *= _MIXER
    _, first_rows, hash_index = np.unique(hashes, return_index=True, return_inverse=True)
    representatives = first_rows[hash_index]
    for column in columns:
        differing = np.flatnonzero(column != column[representatives])
        representatives[differing] = differing
    return np.unique(representatives, return_inverse=True, return_counts=True)

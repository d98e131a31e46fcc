"""Alternatives that are alike or tied. On graded data there may be many thousands."""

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


def distinct_rows(table: Floats) -> tuple[Indices, Indices, Indices]:
    """The first row of each kind in rising order, each row's kind, and each kind's size."""
    # Sorting hashes copies no table. Equal hashes are checked, so a clash only splits a kind.
    hashes = np.zeros(len(table), np.uint64)
    for column in table.T:
        hashes += (column + 0.0).view(np.uint64)
        hashes ^= hashes >> 32
        hashes *= _MIXER
    _, firsts, kinds = np.unique(hashes, return_index=True, return_inverse=True)
    models = firsts[kinds]
    for column in table.T:
        differing = np.flatnonzero(column != column[models])
        models[differing] = differing
    return np.unique(models, return_inverse=True, return_counts=True)

"""From a block of samples' scores to the leading ranks, with ties broken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.robustness.drawn_levels import Attainments
from topsis_rad.engine.model import Model
from topsis_rad.engine.tie_breakers import tie_precedence


class TieBreakers:
    """The tie breakers in each sample, where a target's better value follows its drawn levels."""

    def __init__(self, model: Model, values: Floats, *, levels_move: bool) -> None:
        self._values = values
        moves = model.is_target & model.considered & levels_move
        # Each is a target's column, or the rows' precedence on neighbours that never change.
        self._steps: list[int | Indices] = []
        for do_move, columns in groupby(model.tie_breakers, key=moves.__getitem__):
            if do_move:
                self._steps += columns
            else:
                neighbours = replace(model, tie_breakers=tuple(columns))
                self._steps.append(tie_precedence(neighbours, values))

    def sort_keys(
        self, attainments: Attainments, samples: Indices, rows: Indices
    ) -> Iterator[Floats | Indices]:
        """Yield, for these pairs of a sample and a row, keys on which the lower wins a tie."""
        for step in self._steps:
            if isinstance(step, int):
                is_missing = np.isnan(self._values[rows, step])
                yield np.where(is_missing, np.inf, -attainments(step)[samples, rows])
            else:
                yield step[rows]


def finalists(scores: Floats, top: int, margin: float) -> tuple[Indices, Indices]:
    """The samples and rows of all that may have a leading rank."""
    place = max(scores.shape[1] - top, 0)
    threshold = np.partition(scores, place, axis=1)[:, place, None] - margin
    return np.divmod(np.flatnonzero(scores >= np.maximum(threshold, 0.0)), scores.shape[1])


def count_ranks(
    counts: Indices,
    samples: Indices,
    rows: Indices,
    sort_keys: Sequence[Floats | Indices],
    copy_counts: Indices,
) -> None:
    """Add each finalist's rank to `counts`: 1 plus those in its sample that sort before it."""
    order = np.lexsort((*reversed(sort_keys), samples))
    rows, copy_counts = rows[order], copy_counts[order]
    before = np.cumsum(copy_counts) - copy_counts
    opens_sample = np.diff(samples[order], prepend=-1) != 0
    opens_rank = opens_sample.copy()
    for key in sort_keys:
        in_order = key[order]
        opens_rank[1:] |= in_order[1:] != in_order[:-1]
    above = np.maximum.accumulate(before * opens_rank) - np.maximum.accumulate(
        before * opens_sample
    )
    leads = above < counts.shape[1]
    np.add.at(counts, (rows[leads], above[leads]), 1)

"""Compares today's alternatives with a snapshot's. The blocks that the two share are not read."""

from collections.abc import Sequence

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from topsis_rad.store.bulk import fetch_all
from topsis_rad.store.matrix import CELLS_AT_ONCE, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing.blocks import BLOCK_ROWS, IS_CURRENT
from topsis_rad.store.packing.matrices import read_frozen_matrix
from topsis_rad.store.packing.row_numbers import row_numbers_by_key


def read_current_locations(session: Session, problem: ProblemRow) -> RowLocations:
    """Where today's alternatives are, in the order of keys."""
    row_numbers = row_numbers_by_key(session, problem.pk, keep=False)
    current = select(BlockRow.current_row_group, BlockRow.number).where(
        BlockRow.problem_pk == problem.pk, IS_CURRENT
    )
    groups, numbers = np.array(fetch_all(session, current), np.int64).reshape(-1, 2).T
    block_of_group = np.zeros(problem.row_count // BLOCK_ROWS + 1, np.int64)
    block_of_group[groups] = numbers
    blocks = block_of_group[row_numbers // BLOCK_ROWS]
    return RowLocations(row_numbers, blocks, problem.column_indexes)


def values_differ(
    session: Session,
    problem: ProblemRow,
    before: RowLocations,
    after: RowLocations,
    criteria: Sequence[str],
) -> bool:
    """Whether any value differs, where both have the same alternatives row by row."""
    if not criteria:
        return False
    candidates, step = after.rows_that_may_differ(before), CELLS_AT_ONCE // len(criteria) + 1
    for start in range(0, len(candidates), step):
        rows = candidates[start : start + step]
        old, new = (
            read_frozen_matrix(session, problem.pk, side.take(rows), criteria).values
            for side in (before, after)
        )
        if not np.array_equal(old, new, equal_nan=True):
            return True
    return False

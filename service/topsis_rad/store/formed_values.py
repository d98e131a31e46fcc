"""Stores values that an evaluation formed, in blocks that only snapshots hold."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Floats, Indices
from topsis_rad.store.alternative_writer import WRITE_CHUNK_ROWS
from topsis_rad.store.alternatives import AlternativeTexts
from topsis_rad.store.bulk import insert_rows
from topsis_rad.store.matrix import ABSENT, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing.blocks import (
    BLOCK_ROWS,
    DIGEST_BYTES,
    PackedAlternative,
    pack_block,
    read_from_blocks,
)
from topsis_rad.store.packing.columns import pack_values, width_of

# Gets some rows and their stored texts, may change the texts' counts, and gives their digests.
Digester = Callable[[Indices, list[AlternativeTexts]], list[bytes]]


def write_formed_values(
    session: Session, problem: ProblemRow, sources: RowLocations, values: Floats, digest: Digester
) -> tuple[RowLocations, bytes]:
    """Store the alternatives at `sources` with other values. Return where, and their digests.

    `values` has a column for each of the sources' criteria. A block with no change is shared.
    """
    columns, row_numbers = sources.column_indexes, sources.row_numbers
    blocks, digests = sources.blocks.copy(), np.empty(len(sources), f"V{DIGEST_BYTES}")
    lowest = select(func.min(BlockRow.number)).where(BlockRow.problem_pk == problem.pk)
    number = min(session.scalar(lowest) or 0, ABSENT)
    order = row_numbers.argsort()
    for rows in np.split(
        order, np.flatnonzero(np.diff(row_numbers[order] // WRITE_CHUNK_ROWS)) + 1
    ):
        old = read_from_blocks(session, problem.pk, blocks[rows], row_numbers[rows], details=True)
        texts = [AlternativeTexts(*packed[:5]) for packed in old]
        own_digests = digest(rows, texts)
        digests[rows] = np.frombuffer(b"".join(own_digests), digests.dtype)
        packed_values = pack_values(values[rows], list(columns), columns)
        numbers, new_blocks = row_numbers[rows].tolist(), []
        for _, members in groupby(range(len(rows)), lambda index: numbers[index] // BLOCK_ROWS):  # noqa: B023
            indices = list(members)
            is_same = all(old[index].digest == own_digests[index] for index in indices)
            if is_same and len(set(blocks[rows[indices]].tolist())) == 1:
                continue
            contents: list[Any] = [None] * (numbers[indices[-1]] % BLOCK_ROWS + 1)
            for index in indices:
                contents[numbers[index] % BLOCK_ROWS] = PackedAlternative(
                    *old[index][:4],
                    texts[index].entry_counts,
                    own_digests[index],
                    packed_values[index],
                )
            blocks[rows[indices]] = number = number - 1
            width = width_of(columns)
            new_blocks.append((problem.pk, number, None, width, *pack_block(contents, width)))
        insert_rows(session, BlockRow, new_blocks)
    return replace(sources, blocks=blocks), digests.tobytes()

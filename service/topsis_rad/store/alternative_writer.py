"""Writes and deletes a problem's alternatives, a chunk at a time to bound the memory."""

from collections.abc import Callable, Container, Iterator, Sequence
from itertools import count

import numpy as np
from sqlalchemy.orm import Session

from topsis_rad.arrays import Floats
from topsis_rad.store.alternatives import AlternativeTexts
from topsis_rad.store.audit_changes import Changes
from topsis_rad.store.bulk import among
from topsis_rad.store.models import ProblemRow, new_ids
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing.blocks import BLOCK_ROWS, CurrentBlocks, PackedAlternative
from topsis_rad.store.packing.columns import pack_values, unpack_values
from topsis_rad.store.packing.row_numbers import (
    IS_PRESENT,
    NumberedKey,
    find_keys,
    look_up_keys,
    write_keys,
)
from topsis_rad.store.packing.stored_text import text_sizes

WRITE_CHUNK_ROWS = 64 * BLOCK_ROWS
# Neighbours that are written together, however much text they have.
INSEPARABLE_ROWS = BLOCK_ROWS
_CHUNK_TEXT_BYTES = 2**22


def assign_columns(problem: ProblemRow) -> None:
    """Give each of the problem's criteria a column, after they were set or changed.

    A dropped criterion's column is used again, so erase its values before dropping it.
    """
    keys, old = problem.criterion_keys, problem.column_indexes or {}
    taken = {old[key] for key in keys if key in old}
    free = (index for index in count() if index not in taken)
    problem.column_indexes = {key: old[key] if key in old else next(free) for key in keys}


class WriteChunk:
    """Some of the alternatives that are being written. Its columns are the problem's criteria."""

    def __init__(
        self, session: Session, problem: ProblemRow, indices: list[int], row_numbers: list[int]
    ) -> None:
        # Which of the caller's keys these are.
        self.indices = indices
        self._problem, self._row_numbers = problem, row_numbers
        self._blocks = CurrentBlocks(session, problem, row_numbers)
        self._stored = [self._blocks[row_number] for row_number in row_numbers]

    def stored_texts(self) -> list[AlternativeTexts | None]:
        """What each has now, or None if it is new."""
        return [old and AlternativeTexts(*old[:5]) for old in self._stored]

    def stored_values(self, rows: Sequence[int]) -> Floats:
        """What some of them have now. A new one has no values."""
        packed = [old.packed_values if (old := self._stored[row]) else b"" for row in rows]
        return unpack_values(packed, self._problem.criterion_keys, self._problem.column_indexes)

    def write(
        self, texts: Sequence[AlternativeTexts], values: Floats, digests: Sequence[bytes]
    ) -> Changes:
        """Store those whose digest is not the stored one."""
        columns = self._problem.column_indexes
        packed = pack_values(values, self._problem.criterion_keys, columns)
        pairs = {
            row_number: (
                old,
                PackedAlternative(new.key, new.name, new.notes, new.attributes, {}, digest, row),
            )
            for row_number, old, new, digest, row in zip(
                self._row_numbers, self._stored, texts, digests, packed, strict=True
            )
            if old is None or old.digest != digest
        }
        self._blocks.save({row_number: new for row_number, (_, new) in pairs.items()})
        return Changes(list(pairs.values()), columns)


def open_chunks(
    session: Session,
    problem: ProblemRow,
    keys: Sequence[str],
    text_lengths: Sequence[int],
    check_count: Callable[[int], None],
) -> Iterator[WriteChunk]:
    """Prepare to write distinct keys. Each chunk must be written before the next is taken.

    `text_lengths` says about how much text comes with each. If any key is new, `check_count` first
    gets the number of alternatives that there would be.
    """
    row_numbers = _number_keys(session, problem, keys, check_count)
    return (
        WriteChunk(session, problem, indices, [row_numbers[index] for index in indices])
        for indices in _in_chunks(session, problem, row_numbers, text_lengths)
    )


def delete_one(
    session: Session, problem: ProblemRow, key: str, report: Callable[[Changes], None]
) -> None:
    """Delete an alternative that exists, and `report` what it held."""
    _delete(session, problem, [look_up_keys(session, problem.pk, [key])[key]], report)


def delete_all_but(
    session: Session, problem: ProblemRow, kept: Container[str], report: Callable[[Changes], None]
) -> int:
    """Delete the other alternatives, `report` what they held, and return how many they were."""
    present = find_keys(session, problem.pk, IS_PRESENT)
    leaving = [numbered for numbered in present if numbered.key not in kept]
    _delete(session, problem, leaving, report)
    return len(leaving)


def _delete(
    session: Session,
    problem: ProblemRow,
    keys: Sequence[NumberedKey],
    report: Callable[[Changes], None],
) -> None:
    """Empty these rows. The keys keep their row numbers, for their history."""
    row_numbers = [numbered.row_number for numbered in keys]
    for indices in _in_chunks(session, problem, row_numbers, [0] * len(keys)):
        emptied = dict.fromkeys(row_numbers[index] for index in indices)
        blocks = CurrentBlocks(session, problem, emptied)
        report(Changes([(blocks[row], None) for row in emptied], problem.column_indexes))
        blocks.save(emptied)
    write_keys(session, problem.pk, changed=[numbered._replace(id=None) for numbered in keys])
    problem.alternative_count -= len(keys)


def _number_keys(
    session: Session, problem: ProblemRow, keys: Sequence[str], check_count: Callable[[int], None]
) -> list[int]:
    """Each key's row number. A key that is new or returning gets a new id."""
    ordered = sorted(keys)
    found = look_up_keys(session, problem.pk, ordered) if problem.row_count else {}
    unknown = [key for key in ordered if key not in found]
    deleted = [numbered for numbered in found.values() if numbered.id is None]
    if arriving := len(unknown) + len(deleted):
        check_count(problem.alternative_count + arriving)
        problem.alternative_count += arriving
        ids = iter(new_ids("alt", arriving))
        new = [
            NumberedKey(key, next(ids), row_number)
            for row_number, key in enumerate(unknown, problem.row_count)
        ]
        returning = [numbered._replace(id=next(ids)) for numbered in deleted]
        write_keys(session, problem.pk, new=new, changed=returning)
        problem.row_count += len(new)
        found.update(zip(unknown, new, strict=True))
    return [found[key].row_number for key in keys]


def _in_chunks(
    session: Session, problem: ProblemRow, row_numbers: Sequence[int], text_lengths: Sequence[int]
) -> Iterator[list[int]]:
    """The indices of `row_numbers`, in the order of those, split so that no block is in two.

    A chunk ends early where its blocks hold much text, or get much.
    """
    if not row_numbers:
        return
    numbers = np.array(row_numbers)
    indices = numbers.argsort()
    is_last = np.diff(numbers[indices] // WRITE_CHUNK_ROWS) > 0
    if problem.text_bytes + sum(text_lengths) > _CHUNK_TEXT_BYTES:
        groups, group_indexes = np.unique(numbers[indices] // BLOCK_ROWS, return_inverse=True)
        wanted = among(session, BlockRow.current_row_group, groups.tolist())
        size_of = dict(text_sizes(session, problem.pk, wanted))
        arriving = np.bincount(group_indexes, np.array(text_lengths)[indices])
        text_so_far = np.cumsum(arriving + [size_of.get(group, 0) for group in groups.tolist()])
        is_last |= np.diff(text_so_far[group_indexes] // _CHUNK_TEXT_BYTES) > 0
    for chunk in np.split(indices, np.flatnonzero(is_last) + 1):
        yield chunk.tolist()

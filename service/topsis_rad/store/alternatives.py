"""Reads a problem's alternatives as they are today."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Self

import msgspec
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Floats, Indices
from topsis_rad.store.bulk import among
from topsis_rad.store.matrix import DecisionMatrix
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.packed import AlternativeKeyRow, BlockRow
from topsis_rad.store.packing.blocks import (
    IS_CURRENT,
    PackedAlternative,
    read_blocks_in_turn,
    read_current_alternatives,
)
from topsis_rad.store.packing.columns import ColumnIndexes, unpack_values
from topsis_rad.store.packing.matrices import read_matrix_of_rows
from topsis_rad.store.packing.row_numbers import (
    IS_PRESENT,
    find_keys,
    look_up_keys,
    row_numbers_by_key,
)
from topsis_rad.store.packing.stored_text import announce_text

# An alternative's key and name.
Identity = tuple[str, str | None]


class AlternativeTexts(msgspec.Struct):
    """All of an alternative but its values. A struct is quick to make by the thousand."""

    key: str
    name: str | None
    notes: dict[str, str]
    attributes: dict[str, str]
    # In a snapshot: how many entries each formed value came from.
    entry_counts: dict[str, int] = msgspec.field(default_factory=dict)


class StoredAlternatives:
    """Some alternatives, in memory. Their values stay packed until they are asked for."""

    def __init__(self, packed: Sequence[PackedAlternative], columns: ColumnIndexes) -> None:
        self._packed, self._columns = packed, columns

    def take(self, rows: Iterable[int]) -> Self:
        return type(self)([self._packed[row] for row in rows], self._columns)

    @property
    def criteria(self) -> list[str]:
        """Every criterion that they can have a value for."""
        return list(self._columns)

    def identities(self) -> list[Identity]:
        return [(packed.key, packed.name) for packed in self._packed]

    def texts(self) -> Iterator[AlternativeTexts]:
        return (AlternativeTexts(*packed[:5]) for packed in self._packed)

    def digests(self) -> list[bytes]:
        """The digests that were stored with them."""
        return [packed.digest for packed in self._packed]

    def values(self, criteria: Sequence[str]) -> Floats:
        """A row for each alternative. A criterion that the data lacks is missing."""
        rows = [packed.packed_values for packed in self._packed]
        return unpack_values(rows, criteria, self._columns)


class FoundAlternatives(NamedTuple):
    """Alternatives in the order of their keys, and their ids."""

    ids: list[str]
    alternatives: StoredAlternatives


def find_by_id(session: Session, problem: ProblemRow, alternative_id: str) -> FoundAlternatives:
    return _find(session, problem, AlternativeKeyRow.id == alternative_id)


def find_by_key(session: Session, problem: ProblemRow, key: str) -> FoundAlternatives:
    return _find(session, problem, AlternativeKeyRow.key == key)


def find_after_key(
    session: Session, problem: ProblemRow, key: str, limit: int
) -> FoundAlternatives:
    return _find(session, problem, AlternativeKeyRow.key > key, limit)


def find_by_keys(session: Session, problem: ProblemRow, keys: Sequence[str]) -> FoundAlternatives:
    return _find(session, problem, among(session, AlternativeKeyRow.key, keys))


def read_current_keys(session: Session, problem: ProblemRow) -> set[str]:
    return {numbered.key for numbered in find_keys(session, problem.pk, IS_PRESENT)}


def find_present_keys(session: Session, problem: ProblemRow, keys: Sequence[str]) -> set[str]:
    """Those of the keys that an alternative has now."""
    return {key for key, numbered in look_up_keys(session, problem.pk, keys).items() if numbered.id}


def read_present_rows(session: Session, problem: ProblemRow) -> Indices:
    """The row numbers of a locked problem's alternatives."""
    return row_numbers_by_key(session, problem.pk, keep=True)


def read_current_notes(
    session: Session, problem: ProblemRow
) -> Iterator[tuple[str, dict[str, str]]]:
    """The key and the notes of each alternative that has any."""
    announce_text(session, problem.text_bytes)
    has_details = (BlockRow.problem_pk == problem.pk, IS_CURRENT, BlockRow.details.is_not(None))
    statement = select(BlockRow.number).where(*has_details).order_by(BlockRow.number)
    numbers = session.scalars(statement).all()
    for block in read_blocks_in_turn(session, problem.pk, BlockRow.number, numbers, details=True):
        for packed in map(block.alternative, range(len(block))):
            if packed and packed.notes:
                yield packed.key, packed.notes


def read_current_matrix(
    session: Session, problem: ProblemRow, criteria: Sequence[str], *, locked: bool = False
) -> DecisionMatrix:
    """Every alternative, in the order of keys. If the problem is `locked`, that order is kept."""
    row_numbers = row_numbers_by_key(session, problem.pk, keep=locked)
    return read_matrix_of_rows(session, problem.pk, row_numbers, criteria, problem.column_indexes)


def _find(
    session: Session, problem: ProblemRow, condition: ColumnElement[bool], limit: int | None = None
) -> FoundAlternatives:
    keys = find_keys(session, problem.pk, IS_PRESENT, condition, limit=limit)
    packed = read_current_alternatives(session, problem.pk, [key.row_number for key in keys])
    alternatives = StoredAlternatives(packed, problem.column_indexes)
    return FoundAlternatives([key.id for key in keys if key.id], alternatives)

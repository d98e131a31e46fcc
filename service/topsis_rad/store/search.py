"""Finds alternatives by their texts. No database's collation decides, so all give one answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices
from topsis_rad.store.matrix import RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.packed import AlternativeKeyRow, BlockRow
from topsis_rad.store.packing.block_texts import BlockTexts, read_block_texts
from topsis_rad.store.packing.blocks import BLOCK_ROWS, IS_CURRENT
from topsis_rad.store.packing.row_numbers import IS_PRESENT
from topsis_rad.text import fold_for_search

# An attribute's name and value.
Attribute = tuple[str, str]


@dataclass(frozen=True)
class Search:
    """What an alternative must have: `text` in its key or name, and one of each set of attributes.

    The text is folded already. An empty one is in every key.
    """

    text: str
    attributes: Sequence[frozenset[Attribute]]

    def matches(self, key: str, name: str | None, attributes: Mapping[str, str]) -> bool:
        if any(map(attributes.items().isdisjoint, self.attributes)):
            return False
        return self.text in fold_for_search(key) or self.text in fold_for_search(name or "")


class ProblemWithKey(NamedTuple):
    """A problem that has had a key, and whether it has it now."""

    pk: int
    id: str
    is_present: bool


def find_problems_with_key(
    session: Session, which: ColumnElement[bool], key: str
) -> list[ProblemWithKey]:
    """Those of some problems that have ever had an alternative with the key."""
    statement = (
        select(ProblemRow.pk, ProblemRow.id, IS_PRESENT)
        .join(AlternativeKeyRow, AlternativeKeyRow.problem_pk == ProblemRow.pk)
        .where(which, AlternativeKeyRow.key == key)
    )
    return list(map(ProblemWithKey._make, session.execute(statement)))


def find_current_keys(session: Session, problem: ProblemRow, search: Search) -> list[str]:
    """The keys of today's alternatives that match, in no set order."""
    current = select(BlockRow.number).where(BlockRow.problem_pk == problem.pk, IS_CURRENT)
    numbers = session.scalars(current).all()
    blocks = read_block_texts(session, problem.pk, numbers, attributes=bool(search.attributes))
    return [key for block in blocks for key in _matches(block, search).values()]


def find_frozen_rows(
    session: Session, problem_pk: int, locations: RowLocations, search: Search
) -> Indices:
    """Those of a snapshot's rows whose alternatives matched when it was made, in their order."""
    unique, block_indexes = np.unique(locations.blocks, return_inverse=True)
    numbers = unique.tolist()
    is_match = np.zeros((len(numbers), BLOCK_ROWS), np.bool_)
    of_block = dict(zip(numbers, is_match, strict=True))
    for block in read_block_texts(session, problem_pk, numbers, attributes=bool(search.attributes)):
        of_block[block.number][list(_matches(block, search))] = True
    return np.flatnonzero(is_match[block_indexes, locations.row_numbers % BLOCK_ROWS])


def _matches(block: BlockTexts, search: Search) -> dict[int, str]:
    """The keys that match, by their place in the block."""
    # Most blocks hold no match, and one long text folds much faster than many short ones.
    if search.text and not any(
        search.text in fold_for_search("\n".join(filter(None, texts)))
        for texts in (block.keys, block.names)
    ):
        return {}
    rows = zip(block.keys, block.names, block.attributes, strict=True)
    return {
        place: key
        for place, (key, name, attributes) in enumerate(rows)
        if key is not None and search.matches(key, name, attributes)
    }

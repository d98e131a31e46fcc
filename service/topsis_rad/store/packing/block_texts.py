"""Reads the keys, names and attributes of many blocks, a bounded amount at a time."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import orjson
from sqlalchemy import null, select
from sqlalchemy.orm import Session

from topsis_rad.store.bulk import among, fetch_all
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing.blocks import BLOCKS_AT_ONCE
from topsis_rad.store.packing.stored_text import announce_text, text_sizes

_TEXT_BYTES_AT_ONCE = 2**22


class BlockTexts(NamedTuple):
    """A block's texts, with an item for each row. The key is None where no alternative is."""

    number: int
    keys: list[str | None]
    names: list[str | None]
    attributes: list[Mapping[str, str]]


def read_block_texts(
    session: Session, problem_pk: int, numbers: Sequence[int], *, attributes: bool
) -> Iterator[BlockTexts]:
    """The texts of the blocks with these numbers, in no set order. Attributes come if asked for."""
    sizes = {}
    if attributes:
        wanted = among(session, BlockRow.number, numbers)
        sizes = dict(text_sizes(session, problem_pk, wanted, by=BlockRow.number))
    details = BlockRow.details if attributes else null()
    for batch in _batches(numbers, sizes):
        announce_text(session, sum(sizes.get(number, 0) for number in batch))
        statement = select(BlockRow.number, BlockRow.keys, BlockRow.names, details).where(
            BlockRow.problem_pk == problem_pk, among(session, BlockRow.number, batch)
        )
        rows = fetch_all(session, statement)
        if len(rows) != len(batch):
            raise LookupError(f"One of the blocks {batch} is gone.")
        while rows:  # each is let go before the next batch is read
            yield _decode(*rows.pop())


def _batches(numbers: Sequence[int], sizes: Mapping[int | None, int]) -> Iterator[list[int]]:
    batch: list[int] = []
    held = 0
    for number in numbers:
        size = sizes.get(number, 0)
        if len(batch) == BLOCKS_AT_ONCE or (batch and held + size > _TEXT_BYTES_AT_ONCE):
            yield batch
            batch, held = [], 0
        batch.append(number)
        held += size
    if batch:
        yield batch


def _decode(number: int, packed_keys: str, names: str | None, details: str | None) -> BlockTexts:
    keys = orjson.loads(packed_keys)
    blanks: list[Any] = [None] * len(keys)
    named, entries = (orjson.loads(part) if part else blanks for part in (names, details))
    return BlockTexts(number, keys, named, [entry[1] if entry else {} for entry in entries])

"""Reads snapshots for verification, trusting nothing to be well formed."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from sqlalchemy import Text, cast, select, type_coerce
from sqlalchemy.orm import Session
from sqlalchemy.types import NullType

from topsis_rad.arrays import Outcomes
from topsis_rad.errors import DAMAGE
from topsis_rad.settings import MOST_CRITERIA
from topsis_rad.store.alternatives import StoredAlternatives
from topsis_rad.store.models import EvaluationRow, ProblemRow, TimelineRow
from topsis_rad.store.packing.blocks import BLOCK_ROWS, read_frozen_alternatives
from topsis_rad.store.packing.columns import width_of
from topsis_rad.store.packing.records import is_stored_as_written, read_records
from topsis_rad.store.packing.row_numbers import look_up_keys

_HEADERS_AT_ONCE = 100
_EVERY_POSITION = range(2**31)


@dataclass(frozen=True)
class SnapshotHeader:
    """An evaluation's row. JSON that cannot be read is empty."""

    pk: int
    version: int
    restates: int | None
    digest: str
    # From the timeline. The date is in ISO form.
    as_of: str
    place: int | None
    manifest: dict[str, Any]
    column_indexes: dict[str, int]

    @property
    def criterion_count(self) -> int:
        return len(self.column_indexes)


def read_headers(session: Session, problem: ProblemRow, version: int) -> Iterator[SnapshotHeader]:
    """The headers of that version and of those before it, newest first."""
    row = EvaluationRow
    statement = (
        select(row.pk, row.version, row.restates, row.digest)
        .add_columns(type_coerce(TimelineRow.as_of, NullType), TimelineRow.place)
        .add_columns(cast(row.manifest, Text), cast(row.column_indexes, Text))
        .outerjoin(TimelineRow)
        .where(row.problem_pk == problem.pk)
        .order_by(row.version.desc())
    )
    count = 1
    while found := session.execute(statement.where(row.version <= version).limit(count)).all():
        for pk, number, restates, digest, as_of, place, *documents in found:
            yield SnapshotHeader(
                pk, number, restates, str(digest), str(as_of), place, *map(_parse, documents)
            )
        version, count = found[-1].version - 1, _HEADERS_AT_ONCE


class InspectedSnapshot:
    """All that a snapshot holds, in the order of keys. Damage raises one of DAMAGE."""

    def __init__(self, session: Session, problem: ProblemRow, header: SnapshotHeader) -> None:
        if width_of(header.column_indexes) > MOST_CRITERIA:  # damage must not size a table
            raise ValueError("not the column indexes of a problem")
        self._session, self._problem, self._header = session, problem, header
        self._records = read_records(session, header.pk, _EVERY_POSITION)
        packed = read_frozen_alternatives(session, problem.pk, self._records, details=True)
        positions = sorted(range(len(packed)), key=lambda position: packed[position].key)
        self._by_key = self._records.take(positions)
        self.keys = [packed[position].key for position in positions]
        self.alternatives = StoredAlternatives(packed, header.column_indexes).take(positions)
        self.outcomes: Outcomes = self._by_key["outcome"].copy()

    def is_in_result_order(self) -> bool:
        """Whether pages list the results by status, then rank, then key."""
        outcomes = self._records["outcome"]
        order = np.lexsort((self._records["key_index"], outcomes["rank"], outcomes["status"]))
        return np.array_equal(order, np.arange(len(order)))

    def is_indexed(self) -> bool:
        """Whether a look-up by key or by page finds each alternative's own data."""
        if not is_stored_as_written(self._session, self._header.pk, self._records):
            return False
        keys, row_numbers = self.keys, self._by_key["row_number"]
        found = look_up_keys(self._session, self._problem.pk, keys)
        groups, blocks = (row_numbers // BLOCK_ROWS).tolist(), self._by_key["block"].tolist()
        block_of_group = dict(zip(groups, blocks, strict=True))
        return (
            [found[key].row_number for key in keys if key in found] == row_numbers.tolist()
            and np.array_equal(self._by_key["key_index"], np.arange(len(keys)))
            and [block_of_group[group] for group in groups] == blocks
        )


def _parse(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except DAMAGE:
        return {}
    return document if isinstance(document, dict) else {}

"""Reads a problem's observations, as they are now or as they were at a revision."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

import numpy as np
import orjson
from sqlalchemy import ColumnElement, func, or_, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices
from topsis_rad.periods import months_of
from topsis_rad.store.bulk import among, fetch_all
from topsis_rad.store.matrix import RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.observations import FirstObservationRow, ObservationReferenceRow
from topsis_rad.store.models.observations import ObservationChunkRow as Row
from topsis_rad.store.observations.table import ObservationTable
from topsis_rad.store.packing import observation_chunks as chunks
from topsis_rad.store.packing.blocks import BLOCK_ROWS
from topsis_rad.store.packing.row_numbers import keys_by_row_number, look_up_keys

# In place of a first month, for an alternative that has no observation.
NEVER = -1
ALL_MONTHS = range(12 * 10_000)
_PIECES_IN_A_PASS = 10


@dataclass(frozen=True)
class Reach:
    """Which observations to read: those of some months, and earlier ones of `carried` criteria.

    It can be narrowed to some alternatives, and can go back to a revision that a snapshot read.
    """

    months: range = ALL_MONTHS
    carried: Collection[str] = ()
    row_numbers: Indices | None = None
    revision: int | None = None
    reference: str | None = None


class FoundObservations:
    """The observations within a reach. They are read when asked for, some at a time."""

    def __init__(self, session: Session, problem: ProblemRow, reach: Reach) -> None:
        self._session, self._problem_pk, self._reach = session, problem.pk, reach
        found = chunks.find_headers(session, problem.pk, *_conditions(session, problem, reach))
        carried = set(reach.carried)
        self._headers = [
            header
            for header in found
            if header.month in reach.months
            or not carried.isdisjoint(orjson.loads(header.packed_criteria))
        ]

    def count_in_months(self) -> int:
        """How many are in the reach's own months."""
        if self._reach.row_numbers is not None or self._reach.reference is not None:
            return sum(map(len, self.by_alternative([])))
        return sum(header.size for header in self._headers if header.month in self._reach.months)

    def criteria(self) -> set[str]:
        """The criteria that any of their chunks has a value for."""
        listed = {header.packed_criteria for header in self._headers}
        return {key for each in listed for key in orjson.loads(each)}

    def by_alternative(
        self, criteria: Sequence[str], *, references: bool = False
    ) -> Iterator[ObservationTable]:
        """Tables that each hold all the observations of their alternatives."""
        row_group = attrgetter("row_group")
        for turn in chunks.in_turns(sorted(self._headers, key=row_group), len(criteria), row_group):
            pieces = list(chunks.in_turns(turn, len(criteria), attrgetter("number")))
            # A row group with very many is read several times, for some of its alternatives each.
            passes = min(len(pieces) // _PIECES_IN_A_PASS + 1, BLOCK_ROWS)
            for own in range(passes):
                tables = (self._read(each, criteria, references=references) for each in pieces)
                if passes > 1:
                    tables = (table.take(table.row_numbers % passes == own) for table in tables)
                yield ObservationTable.joined(list(tables))

    def by_month(self, criteria: Sequence[str], start: int) -> Iterator[Iterator[ObservationTable]]:
        """For each month from `start` on that has any, its tables."""
        for month, headers in groupby(self._headers, attrgetter("month")):
            if month >= start:
                turns = chunks.in_turns(list(headers), len(criteria), attrgetter("number"))
                yield (self._read(turn, criteria, references=True) for turn in turns)

    def digest(self, *, afresh: bool = False) -> str:
        """The SHA-256 of the chunks' digests: as stored, or worked out `afresh`."""
        digests = [header.digest for header in self._headers]
        if afresh:
            digests = [
                digest
                for turn in chunks.in_turns(self._headers, 100, attrgetter("number"))
                for digest in chunks.digest_afresh(self._session, self._problem_pk, turn)
            ]
        return hashlib.sha256(b"".join(digests)).hexdigest()

    def _read(
        self, headers: Sequence[chunks.ChunkHeader], criteria: Sequence[str], *, references: bool
    ) -> ObservationTable:
        reach = self._reach
        references = references or reach.reference is not None
        table = chunks.read_chunks(
            self._session, self._problem_pk, headers, criteria, references=references
        )
        if reach.row_numbers is not None:
            table = table.take(np.isin(table.row_numbers, reach.row_numbers))
        if reach.reference is not None:
            table = table.take(table.references == reach.reference)
        if reach.carried:
            values = table.values[:, [key in reach.carried for key in criteria]]
            is_early = months_of(table.days) < reach.months.start
            table = table.take(~(is_early & np.isnan(values).all(axis=1)))
        return table


def count_by_month(session: Session, problem: ProblemRow) -> dict[int, int]:
    """How many observations each month has, of those that have any."""
    if not problem.observation_count:
        return {}
    statement = (
        select(Row.month, func.sum(Row.count))
        .where(Row.problem_pk == problem.pk, chunks.IS_CURRENT)
        .group_by(Row.month)
    )
    return dict(fetch_all(session, statement))


def find_by_id(
    session: Session, problem: ProblemRow, number: int, criteria: Sequence[str]
) -> ObservationTable:
    """A table of the observation with this id, or an empty one."""
    in_range = (Row.lowest_id <= number, Row.highest_id >= number)
    for header in chunks.find_headers(session, problem.pk, chunks.IS_CURRENT, *in_range):
        table = chunks.read_chunks(session, problem.pk, [header], criteria)
        if len(found := table.take(table.ids == number)):
            return found
    return ObservationTable.empty(len(criteria))


def first_months(session: Session, problem: ProblemRow, row_numbers: Indices) -> Indices:
    """The month of each alternative's first observation, or NEVER."""
    row = FirstObservationRow
    wanted = among(session, row.row_number, row_numbers.tolist())
    statement = select(row.row_number, row.month).where(row.problem_pk == problem.pk, wanted)
    months = dict(fetch_all(session, statement))
    return np.array([months.get(number, NEVER) for number in row_numbers.tolist()], np.int64)


def first_months_at(session: Session, problem: ProblemRow, locations: RowLocations) -> Indices:
    """The same for the rows of a matrix."""
    return first_months(session, problem, locations.row_numbers)


def row_numbers_of(session: Session, problem: ProblemRow, keys: Sequence[str]) -> Indices:
    """The row numbers of those of the keys that the problem has ever had, in their order."""
    found = look_up_keys(session, problem.pk, keys)
    return np.array([found[key].row_number for key in keys if key in found], np.int64)


def keys_of(session: Session, problem: ProblemRow, table: ObservationTable) -> list[str]:
    """The key of each observation's alternative."""
    keys = keys_by_row_number(session, problem.pk, table.row_numbers)
    return [keys[number] for number in table.row_numbers.tolist()]


def _conditions(
    session: Session, problem: ProblemRow, reach: Reach
) -> Iterator[ColumnElement[bool]]:
    yield Row.month.between(0 if reach.carried else reach.months.start, reach.months.stop - 1)
    if reach.revision is None:
        yield chunks.IS_CURRENT
    else:
        yield Row.written <= reach.revision
        yield or_(chunks.IS_CURRENT, Row.retired > reach.revision)
    if reach.row_numbers is not None:
        yield among(session, Row.row_group, np.unique(reach.row_numbers // BLOCK_ROWS).tolist())
    if reach.reference is not None:
        row = ObservationReferenceRow
        statement = select(row.partition).where(
            row.problem_pk == problem.pk, row.reference == reach.reference
        )
        month, row_group = chunks.split_partition(session.scalar(statement) or 0)
        yield Row.month == month
        yield Row.row_group == row_group

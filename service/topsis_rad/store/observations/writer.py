"""Changes a problem's observations, some partitions at a time to bound the memory."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import compress, repeat
from typing import NamedTuple

import numpy as np
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from topsis_rad.arrays import Flags, Indices
from topsis_rad.periods import months_of
from topsis_rad.store.bulk import among, fetch_all, insert_rows
from topsis_rad.store.models import ProblemRow
from topsis_rad.store.models.observations import FirstObservationRow, ObservationReferenceRow
from topsis_rad.store.models.observations import ObservationChunkRow as Row
from topsis_rad.store.observations.reader import (
    ALL_MONTHS,
    NEVER,
    FoundObservations,
    Reach,
    first_months,
)
from topsis_rad.store.observations.table import NO_ID, ObservationTable
from topsis_rad.store.packing import observation_chunks as chunks
from topsis_rad.store.packing.retiring import retire

_REFERENCES_AT_ONCE = 50_000
_NO_MONTH = ALL_MONTHS.stop


class Turn(NamedTuple):
    """Some of the observations that were sent, and all the stored ones that they can replace."""

    sent_rows: Indices
    stored: ObservationTable
    # `stored` begins with the observations of these chunks. The rest come from other partitions.
    headers: Sequence[chunks.ChunkHeader]


class ObservationWriter:
    """One change to a locked problem's observations: `save` each of its turns, then `finish`."""

    def __init__(self, session: Session, problem: ProblemRow, criteria: Sequence[str]) -> None:
        """`criteria` must hold every criterion that an observation has a value for."""
        self._session, self._problem, self._criteria = session, problem, criteria
        self._revision = problem.observation_revision + 1
        highest = select(func.max(Row.number)).where(Row.problem_pk == problem.pk)
        self._last_chunk = session.scalar(highest) or 0
        # By row number: the earliest month that gained an observation, and that lost one.
        self._gained, self._lost = np.full((2, problem.row_count), _NO_MONTH)
        # The references that were saved, and where.
        self._references: list[str] = []
        self._partitions = [np.empty(0, np.int64)]

    def turns(self, sent: ObservationTable, months: Collection[int] = ()) -> Iterator[Turn]:
        """The turns for observations with distinct references. They cover all of `months` too."""
        partitions = chunks.partitions_of(sent.row_numbers, sent.days)
        moving = self._take_out_moving(sent, partitions)
        moving_to = partitions[moving.sent_rows]
        for wanted, headers in self._plan(partitions, months):
            stored = chunks.read_chunks(self._session, self._problem.pk, headers, self._criteria)
            arriving = moving.stored.take(np.isin(moving_to, wanted))
            rows = np.flatnonzero((partitions >= wanted[0]) & (partitions <= wanted[-1]))
            yield Turn(rows, ObservationTable.joined([stored, arriving]), headers)

    def save(self, turn: Turn, removed: Indices, added: ObservationTable) -> ObservationTable:
        """Remove some of the turn's stored rows and add others. Return those, with their ids."""
        gone, added = turn.stored.take(removed), self._with_ids(added)
        is_removed = np.zeros(len(turn.stored), np.bool_)
        is_removed[removed] = True
        self._rewrite(turn, is_removed, added)
        self._forget_references(gone)
        rows = np.flatnonzero(added.has_reference)
        self._references += added.references[rows].tolist()
        self._partitions.append(chunks.partitions_of(added.row_numbers[rows], added.days[rows]))
        np.minimum.at(self._lost, gone.row_numbers, months_of(gone.days))
        np.minimum.at(self._gained, added.row_numbers, months_of(added.days))
        self._problem.observation_count += len(added) - len(gone)
        return added

    def finish(self) -> Indices:
        """Bring the indexes up to date, and return the row numbers whose first month changed."""
        self._index_references()
        return self._index_first_months()

    def _index_first_months(self) -> Indices:
        session, problem = self._session, self._problem
        numbers = np.flatnonzero(np.minimum(self._gained, self._lost) < _NO_MONTH)
        before = first_months(session, problem, numbers)
        firsts = self._gained.copy()
        is_unsure = (self._lost[numbers] <= before) & (self._gained[numbers] > before)
        is_kept = ~is_unsure & (before != NEVER)
        np.minimum.at(firsts, numbers[is_kept], before[is_kept])
        if is_unsure.any():
            remaining = FoundObservations(session, problem, Reach(row_numbers=numbers[is_unsure]))
            for table in remaining.by_alternative([]):
                np.minimum.at(firsts, table.row_numbers, months_of(table.days))
        after = np.where(firsts[numbers] == _NO_MONTH, NEVER, firsts[numbers])
        changed: Indices = numbers[before != after]
        months = after[before != after]
        if listed := changed.tolist():
            row = FirstObservationRow
            which = (row.problem_pk == problem.pk, among(session, row.row_number, listed))
            session.connection().execute(delete(row).where(*which))
            rows = zip(repeat(problem.pk), listed, months.tolist(), strict=False)
            insert_rows(session, row, [each for each in rows if each[2] != NEVER])
        return changed

    def _plan(
        self, partitions: Indices, months: Collection[int]
    ) -> Iterator[tuple[list[int], list[chunks.ChunkHeader]]]:
        """Split the partitions to open into turns, in their order, each with its chunks."""
        numbers, counts = np.unique(partitions, return_counts=True)
        sizes = dict(zip(numbers.tolist(), counts.tolist(), strict=True))
        touched = sorted({*months, *(chunks.split_partition(number)[0] for number in sizes)})
        in_months = among(self._session, Row.month, touched)
        headers: dict[int, list[chunks.ChunkHeader]] = {}
        for header in chunks.find_headers(
            self._session, self._problem.pk, chunks.IS_CURRENT, in_months
        ):
            if header.partition in sizes or header.month in months:
                headers.setdefault(header.partition, []).append(header)
                sizes[header.partition] = sizes.get(header.partition, 0) + header.size
        ordered = np.array(sorted(sizes), np.int64)
        so_far = np.cumsum([sizes[number] for number in ordered.tolist()])
        turn_numbers = so_far // chunks.observations_at_once(len(self._criteria))
        for turn in np.split(ordered, np.flatnonzero(np.diff(turn_numbers)) + 1):
            if wanted := turn.tolist():
                yield wanted, [header for number in wanted for header in headers.get(number, ())]

    def _take_out_moving(self, sent: ObservationTable, partitions: Indices) -> Turn:
        """Take the stored observations whose references were sent for another partition."""
        session, row = self._session, ObservationReferenceRow
        referenced = np.flatnonzero(sent.has_reference & bool(self._problem.observation_count))
        moving: dict[str, int] = {}
        left = set()
        for start in range(0, len(referenced), _REFERENCES_AT_ONCE):
            rows = referenced[start : start + _REFERENCES_AT_ONCE]
            references = sent.references[rows].tolist()
            statement = select(row.reference, row.partition).where(
                row.problem_pk == self._problem.pk, among(session, row.reference, references)
            )
            stored = dict(fetch_all(session, statement))
            for index, reference, partition in zip(
                rows.tolist(), references, partitions[rows].tolist(), strict=True
            ):
                if stored.get(reference, partition) != partition:
                    moving[reference] = index
                    left.add(stored[reference])
        taken = [nothing := ObservationTable.empty(len(self._criteria))]
        for _, headers in self._plan(np.array(sorted(left), np.int64), ()) if left else ():
            table = chunks.read_chunks(session, self._problem.pk, headers, self._criteria)
            is_moving = np.fromiter(map(moving.__contains__, table.references), np.bool_)
            self._rewrite(Turn(nothing.ids, table, headers), is_moving, nothing)
            taken.append(table.take(is_moving))
        moved = ObservationTable.joined(taken)
        return Turn(np.array([moving[each] for each in moved.references], np.int64), moved, ())

    def _with_ids(self, added: ObservationTable) -> ObservationTable:
        """Number the new ones by partition, so that few chunks' ranges of ids overlap."""
        ids, new = added.ids.copy(), np.flatnonzero(added.ids == NO_ID)
        partitions = chunks.partitions_of(added.row_numbers[new], added.days[new])
        first = self._problem.last_observation_id + 1
        ids[new[partitions.argsort(kind="stable")]] = np.arange(first, first + len(new))
        self._problem.last_observation_id += len(new)
        return replace(added, ids=ids)

    def _rewrite(self, turn: Turn, is_removed: Flags, added: ObservationTable) -> None:
        """Replace the chunks that lose an observation, and those with room for an added one."""
        headers = turn.headers
        owners = np.repeat(np.arange(len(headers)), np.array([each.size for each in headers], int))
        is_removed = is_removed[: len(owners)]
        growing = set(np.unique(chunks.partitions_of(added.row_numbers, added.days)).tolist())
        is_dirty = np.array(
            [
                each.partition in growing and each.size < chunks.CHUNK_OBSERVATIONS
                for each in headers
            ],
            np.bool_,
        )
        is_dirty[owners[is_removed]] = True
        self._retire(list(compress(headers, is_dirty.tolist())))
        kept = turn.stored.take(np.flatnonzero(is_dirty[owners] & ~is_removed))
        table = ObservationTable.joined([kept, added])
        partitions = chunks.partitions_of(table.row_numbers, table.days)
        order, rows = partitions.argsort(kind="stable"), []
        for own in np.split(order, np.flatnonzero(np.diff(partitions[order])) + 1):
            for start in range(0, len(own), chunks.CHUNK_OBSERVATIONS):
                self._last_chunk += 1
                place = (self._last_chunk, *chunks.split_partition(int(partitions[own[0]])))
                part = table.take(own[start : start + chunks.CHUNK_OBSERVATIONS])
                contents = chunks.chunk_columns(part, self._criteria)
                rows.append((self._problem.pk, *place, self._revision, None, *contents))
        insert_rows(self._session, Row, rows)
        self._problem.observation_revision = self._revision

    def _retire(self, headers: Sequence[chunks.ChunkHeader]) -> None:
        """Delete superseded chunks, except those that a snapshot may have read."""
        session, problem = self._session, self._problem
        held = [each.number for each in headers if each.written <= problem.evaluated_revision]
        unused = [each.number for each in headers if each.written > problem.evaluated_revision]
        retire(session, Row, problem.pk, held, unused, retired=self._revision)

    def _forget_references(self, gone: ObservationTable) -> None:
        session, row = self._session, ObservationReferenceRow
        if references := gone.references[gone.has_reference].tolist():
            which = (row.problem_pk == self._problem.pk, among(session, row.reference, references))
            session.connection().execute(delete(row).where(*which))

    def _index_references(self) -> None:
        """Insert them in their order, so that each page of the index is written once."""
        references, partitions = (
            np.array(self._references, object),
            np.concatenate(self._partitions),
        )
        order = np.array(sorted(range(len(references)), key=self._references.__getitem__), np.int64)
        for start in range(0, len(order), _REFERENCES_AT_ONCE):
            rows = order[start : start + _REFERENCES_AT_ONCE]
            entries = zip(
                repeat(self._problem.pk), references[rows], partitions[rows].tolist(), strict=False
            )
            insert_rows(self._session, ObservationReferenceRow, list(entries))

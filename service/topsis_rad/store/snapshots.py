"""Writes an evaluation's results, and reads them back with the alternatives behind them."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from sqlalchemy.orm import Session

from topsis_rad.arrays import Indices, Outcomes
from topsis_rad.store.alternatives import Identity, StoredAlternatives
from topsis_rad.store.matrix import DecisionMatrix, RowLocations
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.packing.blocks import read_frozen_alternatives
from topsis_rad.store.packing.matrices import read_frozen_matrix
from topsis_rad.store.packing.records import (
    RECORD,
    Records,
    find_positions,
    in_key_order,
    read_records,
    write_records,
)
from topsis_rad.store.packing.row_numbers import look_up_keys
from topsis_rad.store.search import Search, find_frozen_rows


class StoredResults:
    """Some or all of a snapshot's results. The alternatives behind them are read when asked for."""

    def __init__(self, session: Session, evaluation: EvaluationRow, records: Records) -> None:
        self._session, self._evaluation, self._records = session, evaluation, records

    def __len__(self) -> int:
        return len(self._records)

    @property
    def outcomes(self) -> Outcomes:
        return self._records["outcome"]

    def locations(self) -> RowLocations:
        row_numbers, blocks = self._records["row_number"], self._records["block"]
        columns = self._evaluation.column_indexes
        return RowLocations(row_numbers.astype(np.int64), blocks.astype(np.int64), columns)

    def take(self, rows: Sequence[int] | Indices) -> Self:
        chosen = self._records.take(np.asarray(rows, np.int64))
        return type(self)(self._session, self._evaluation, chosen)

    def in_key_order(self) -> Self:
        """These results in the order in which they were scored. They must be all there are."""
        return type(self)(self._session, self._evaluation, in_key_order(self._records))

    def read_matrix(self, criteria: Sequence[str]) -> DecisionMatrix:
        """Their values as they were. A criterion that the data lacks is missing."""
        problem_pk = self._evaluation.problem_pk
        return read_frozen_matrix(self._session, problem_pk, self.locations(), criteria)

    def read_alternatives(self, *, details: bool = False) -> StoredAlternatives:
        """Their alternatives as they were; with `details`, their notes and attributes too."""
        problem_pk = self._evaluation.problem_pk
        packed = read_frozen_alternatives(self._session, problem_pk, self._records, details=details)
        return StoredAlternatives(packed, self._evaluation.column_indexes)

    def rows_that_match(self, search: Search) -> Indices:
        """The rows whose alternatives, as they were, match a search."""
        problem_pk = self._evaluation.problem_pk
        return find_frozen_rows(self._session, problem_pk, self.locations(), search)

    def identify(self, rows: Sequence[int] | Indices) -> list[Identity]:
        """The key and the name in some of the rows."""
        return self.take(rows).read_alternatives().identities()


def write_snapshot(
    session: Session,
    problem: ProblemRow,
    evaluation: EvaluationRow,
    matrix: DecisionMatrix,
    outcomes: Outcomes,
    order: Indices,
) -> None:
    """Store an evaluation of a matrix whose rows are in key order. `order` is the result order."""
    locations = matrix.locations
    evaluation.column_indexes = dict(locations.column_indexes)
    newest_block = int(locations.blocks.max(initial=0))
    problem.last_evaluated_block = max(problem.last_evaluated_block, newest_block)
    session.add(evaluation)
    session.flush()
    records = np.empty(len(outcomes), RECORD)
    records["block"], records["row_number"] = locations.blocks, locations.row_numbers
    records["key_index"], records["outcome"] = np.arange(len(outcomes)), outcomes
    write_records(session, evaluation.pk, records.take(order))


def read_stored_results(
    session: Session, evaluation: EvaluationRow, positions: range
) -> StoredResults:
    """The results at a range of positions in result order."""
    return StoredResults(session, evaluation, read_records(session, evaluation.pk, positions))


def find_key_positions(
    session: Session, problem_pk: int, evaluation_pks: Sequence[int], key: str
) -> dict[int, int] | None:
    """A key's position in each of the snapshots that has it. None if the problem never had it."""
    numbered = look_up_keys(session, problem_pk, [key]).get(key)
    return numbered and find_positions(session, evaluation_pks, numbered.row_number)

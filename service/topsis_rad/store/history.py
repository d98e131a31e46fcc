"""Reads one result from each of many snapshots, and never a whole snapshot."""

from collections.abc import Mapping, Sequence

import numpy as np
from sqlalchemy.orm import Session

from topsis_rad.arrays import Floats, Outcomes
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.packing.blocks import read_frozen_alternatives
from topsis_rad.store.packing.columns import unpack_values
from topsis_rad.store.packing.records import read_one_record_of_each


class ResultHistory:
    """A row for each evaluation: the result at its entry in `positions`, which go by its pk."""

    def __init__(
        self,
        session: Session,
        problem: ProblemRow,
        evaluations: Sequence[EvaluationRow],
        positions: Mapping[int, int],
    ) -> None:
        self._session, self._problem, self._evaluations = session, problem, evaluations
        wanted = {evaluation.pk: positions[evaluation.pk] for evaluation in evaluations}
        self._records = read_one_record_of_each(session, wanted)

    @property
    def outcomes(self) -> Outcomes:
        return self._records["outcome"]

    def read_values(self, criteria: Sequence[str]) -> Floats:
        """The values behind each result. A criterion that its data lacks is missing."""
        alternatives = read_frozen_alternatives(
            self._session, self._problem.pk, self._records, details=False
        )
        values = np.empty((len(alternatives), len(criteria)))
        for row, packed in enumerate(alternatives):
            columns = self._evaluations[row].column_indexes
            values[row] = unpack_values([packed.packed_values], criteria, columns)[0]
        return values

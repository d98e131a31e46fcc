"""Records which observations an evaluation read, and which alternatives it left out."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from topsis_rad.periods import PeriodKind
from topsis_rad.store.alternatives import StoredAlternatives
from topsis_rad.store.matrix import RowLocations
from topsis_rad.store.models import EvaluationRow, ProblemRow, ReadingRow
from topsis_rad.store.packing.blocks import read_from_blocks

# A stored format.
_LOCATION = np.dtype([("block", "<i8"), ("row_number", "<u4")])


def write_reading(
    session: Session,
    problem: ProblemRow,
    evaluation: EvaluationRow,
    period_kind: PeriodKind,
    window: range,
    formed: Sequence[str],
    carried: Mapping[str, int],
    left_out: RowLocations,
) -> None:
    """Record that an evaluation read today's observations, and keep all that it refers to."""
    entries = np.empty(len(left_out), _LOCATION)
    entries["block"], entries["row_number"] = left_out.blocks, left_out.row_numbers
    newest_block = int(left_out.blocks.max(initial=0))
    problem.last_evaluated_block = max(problem.last_evaluated_block, newest_block)
    problem.evaluated_revision = problem.observation_revision
    reading = ReadingRow(
        evaluation_pk=evaluation.pk,
        problem_pk=problem.pk,
        revision=problem.observation_revision,
        period_kind=period_kind,
        first_month=window.start,
        last_month=window.stop - 1,
        formed=list(formed),
        carried=dict(carried),
        is_stale=False,
        left_out=entries.tobytes(),
    )
    session.add(reading)


def forget_criteria(session: Session, problem: ProblemRow, erased: Collection[str]) -> None:
    """Record that these criteria's observations are gone, whatever has those keys later."""
    for reading in session.scalars(select(ReadingRow).where(ReadingRow.problem_pk == problem.pk)):
        reading.formed = [key for key in reading.formed if key not in erased]
        reading.carried = {key: n for key, n in reading.carried.items() if key not in erased}


def read_left_out(
    session: Session, evaluation: EvaluationRow
) -> tuple[RowLocations, StoredAlternatives]:
    """The alternatives that were left out for want of an observation, as they were then."""
    reading = session.get(ReadingRow, evaluation.pk)
    entries = np.frombuffer(reading.left_out if reading else b"", _LOCATION)
    row_numbers, blocks = entries["row_number"].astype(np.int64), entries["block"].astype(np.int64)
    packed = read_from_blocks(session, evaluation.problem_pk, blocks, row_numbers, details=False)
    columns = evaluation.column_indexes
    return RowLocations(row_numbers, blocks, columns), StoredAlternatives(packed, columns)

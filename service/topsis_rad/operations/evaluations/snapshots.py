"""Reading a stored snapshot: its header, its frozen inputs, and its results as stored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sqlalchemy import func, select

from topsis_rad.engine.model import Model
from topsis_rad.engine.scale import Scale
from topsis_rad.errors import NotFoundError
from topsis_rad.lazy import cached_property
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.evaluations.results import Result, build_results
from topsis_rad.operations.scope import Scope
from topsis_rad.store import records as stored
from topsis_rad.store.blocks import Entry, read_frozen_entries, unpack_values
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.panels import Panel, read_frozen_panel
from topsis_rad.store.records import Records
from topsis_rad.store.seats import seats_of

MAX_VERSION = 2**31 - 1


@dataclass(frozen=True)
class Snapshot:
    row: EvaluationRow

    @cached_property
    def manifest(self) -> Manifest:
        return Manifest.from_document(self.row.manifest)

    @cached_property
    def model(self) -> Model:
        return self.manifest.model()

    @cached_property
    def scale(self) -> Scale:
        """As stored, so a classic one needs none of the data that it was drawn from."""
        stored = {at.criterion: (at.best, at.worst, at.divisor) for at in self.manifest.scale}
        figures = np.array([stored.get(key, (0, 0, 0)) for key in self.model.keys], np.float64)
        return Scale(self.model, *figures.T)


def find_snapshot(scope: Scope, problem: ProblemRow, version: int) -> Snapshot:
    statement = select(EvaluationRow).where(
        EvaluationRow.problem_pk == problem.pk, EvaluationRow.version == min(version, MAX_VERSION)
    )
    if row := scope.session.scalar(statement):
        return Snapshot(row)
    raise no_such_version(scope, problem, version)


def no_such_version(scope: Scope, problem: ProblemRow, version: int) -> NotFoundError:
    count = count_snapshots(scope, problem)
    existing = f"Its versions run from 1 to {count}." if count else "It has not been evaluated yet."
    return NotFoundError(
        f"The problem has no evaluation with version {version}. {existing}",
        code="evaluation_not_found",
    )


def find_latest_snapshot(scope: Scope, problem: ProblemRow, before: int | None = None) -> Snapshot:
    """It passes over restatements, so that old data never poses as new."""
    row = scope.session.scalar(
        select(EvaluationRow)
        .where(
            EvaluationRow.problem_pk == problem.pk,
            EvaluationRow.restates.is_(None),
            EvaluationRow.version < (before or MAX_VERSION),
        )
        .order_by(EvaluationRow.version.desc())
        .limit(1)
    )
    if row is None:
        raise NotFoundError(
            f"No evaluation comes before version {before}. Evaluate again, or name a base."
            if before
            else "The problem has not been evaluated yet.",
            code="evaluation_not_found",
        )
    return Snapshot(row)


def count_snapshots(scope: Scope, problem: ProblemRow) -> int:
    """Versions have no gaps, so the highest is the count."""
    highest = select(func.max(EvaluationRow.version)).where(EvaluationRow.problem_pk == problem.pk)
    return scope.session.scalar(highest) or 0


def read_records(scope: Scope, snapshot: Snapshot, positions: range | None = None) -> Records:
    """Some or all of the records, in result order."""
    if positions is None:
        positions = range(snapshot.manifest.counts.total)
    scope.wait_for_memory(len(positions), len(snapshot.manifest.criteria))
    return stored.read_records(scope.session, snapshot.row.pk, positions)


def read_panel(
    scope: Scope, snapshot: Snapshot, records: Records, criteria: Sequence[str] | None = None
) -> Panel:
    """The frozen inputs behind `records`, in their order, on the snapshot's criteria or others.

    To rank them again, pass all the records `in_key_order`. A criterion that the data lacks is
    missing.
    """
    row = snapshot.row
    keys = snapshot.model.keys if criteria is None else criteria
    return read_frozen_panel(scope.session, row.problem_pk, records, keys, row.slots)


def read_entries(
    scope: Scope, snapshot: Snapshot, records: Records, *, details: bool = True
) -> list[Entry]:
    """The alternatives behind `records` as they were; with `details`, notes and attributes too."""
    return read_frozen_entries(scope.session, snapshot.row.problem_pk, records, details=details)


def read_results(scope: Scope, snapshot: Snapshot, records: Records) -> list[Result]:
    return results_of(snapshot, records, read_entries(scope, snapshot, records, details=False))


def results_of(snapshot: Snapshot, records: Records, entries: Sequence[Entry]) -> list[Result]:
    packed = [entry.packed_values for entry in entries]
    return build_results(
        snapshot.model,
        snapshot.manifest.standings,
        [(entry.key, entry.name) for entry in entries],
        unpack_values(packed, snapshot.model.keys, snapshot.row.slots),
        records["outcome"],
    )


def find_position(scope: Scope, snapshot: Snapshot, key: str) -> int | None:
    """Where an alternative stands in the result order, if the snapshot has it."""
    seat = seats_of(scope.session, snapshot.row.problem_pk, [key]).get(key)
    if seat is None:
        return None
    return stored.find_positions(scope.session, [snapshot.row.pk], seat.number).get(snapshot.row.pk)

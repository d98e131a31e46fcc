"""Reading a stored snapshot: its header, its frozen inputs, and its results as stored."""

from dataclasses import dataclass

from sqlalchemy import func, select

from topsis_rad.arrays import Outcomes
from topsis_rad.engine.model import Model
from topsis_rad.engine.scale import Scale
from topsis_rad.errors import NotFoundError
from topsis_rad.lazy import cached_property
from topsis_rad.operations.codecs.manifests import read_manifest
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.evaluations.results import Result, build_results
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import StoredAlternatives
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.snapshots import StoredResults, find_key_positions, read_stored_results

MAX_VERSION = 2**31 - 1


@dataclass(frozen=True)
class Snapshot:
    """A stored evaluation. Each part is decoded at its first use."""

    row: EvaluationRow

    @cached_property
    def manifest(self) -> Manifest:
        return read_manifest(self.row.manifest)

    @cached_property
    def scale(self) -> Scale:
        return self.manifest.stored_scale()

    @property
    def model(self) -> Model:
        return self.scale.model

    def results(self, alternatives: StoredAlternatives, outcomes: Outcomes) -> list[Result]:
        """Some of its results as users read them, with their reasons and standings."""
        manifest = self.manifest
        identities, values = alternatives.identities(), alternatives.values(self.model.keys)
        return build_results(
            manifest.engine, self.scale, manifest.standings, identities, values, outcomes
        )


def find_snapshot(scope: Scope, problem: ProblemRow, version: int) -> Snapshot:
    statement = select(EvaluationRow).where(
        EvaluationRow.problem_pk == problem.pk, EvaluationRow.version == min(version, MAX_VERSION)
    )
    if row := scope.session.scalar(statement):
        return Snapshot(row)
    raise no_such_version(scope, problem, version)


def no_such_version(scope: Scope, problem: ProblemRow, version: int) -> NotFoundError:
    """Make the error for a version that does not exist, saying which ones do."""
    count = count_snapshots(scope, problem)
    existing = f"Its versions run from 1 to {count}." if count else "It has not been evaluated yet."
    return NotFoundError(
        f"The problem has no evaluation with version {version}. {existing}",
        code="evaluation_not_found",
    )


def count_snapshots(scope: Scope, problem: ProblemRow) -> int:
    """How many versions there are, which is the highest since they have no gaps."""
    highest = select(func.max(EvaluationRow.version)).where(EvaluationRow.problem_pk == problem.pk)
    return scope.session.scalar(highest) or 0


def open_results(scope: Scope, snapshot: Snapshot, positions: range | None = None) -> StoredResults:
    """The stored results at a range of positions in result order, or all of them."""
    if positions is None:
        positions = range(snapshot.manifest.counts.total)
    scope.wait_for_memory(len(positions), len(snapshot.manifest.criteria))
    return read_stored_results(scope.session, snapshot.row, positions)


def find_position(scope: Scope, snapshot: Snapshot, key: str) -> int | None:
    """An alternative's place in the result order, if the snapshot has it."""
    row = snapshot.row
    return (find_key_positions(scope.session, row.problem_pk, [row.pk], key) or {}).get(row.pk)

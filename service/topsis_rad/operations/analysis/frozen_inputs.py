"""A snapshot's frozen inputs, ready to be ranked again, and the names of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from topsis_rad.arrays import Indices
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.analysis.work import ranking_work
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import RANKED, STATUSES, Ranking, rank
from topsis_rad.lazy import cached_property
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot, open_results
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.alternatives import Identity
from topsis_rad.store.matrix import DecisionMatrix
from topsis_rad.store.snapshots import StoredResults


@dataclass
class AlternativeOutcome:
    """An alternative's key and name, with its status, rank and score in one ranking."""

    key: str
    name: str | None
    status: str
    rank: int | None
    score: float | None


@dataclass(frozen=True)
class WinnerKeys:
    """How many share the first rank, and the keys of the first few."""

    count: int
    keys: list[str]


@dataclass(frozen=True)
class FrozenInputs:
    """A snapshot's rows, in the order of keys. They are read when used, so a refusal is quick."""

    scope: Scope
    snapshot: Snapshot

    @property
    def model(self) -> Model:
        return self.snapshot.model

    @property
    def size(self) -> int:
        """The number of alternatives."""
        return self.snapshot.manifest.counts.total

    @property
    def work(self) -> int:
        """The work of ranking everyone once."""
        return ranking_work(self.size, len(self.model.keys))

    @cached_property
    def _stored(self) -> StoredResults:
        return open_results(self.scope, self.snapshot).in_key_order()

    @cached_property
    def matrix(self) -> DecisionMatrix:
        return self._stored.read_matrix(self.model.keys)

    @cached_property
    def ranking(self) -> Ranking:
        return rank(self.model, self.matrix.values, self.matrix.keys)

    def identify(self, rows: Sequence[int] | Indices) -> list[Identity]:
        """Each row's key and name."""
        return self._stored.identify(rows)

    def key(self, row: int | None) -> str | None:
        return None if row is None else self.matrix.keys[row]

    def winner_keys(self, winners: Winners) -> WinnerKeys:
        return WinnerKeys(winners.count, [self.matrix.keys[row] for row in winners.rows])


def find_frozen_inputs(scope: Scope, problem_id: str, version: int) -> FrozenInputs:
    return FrozenInputs(scope, find_snapshot(scope, find_problem(scope, problem_id), version))


def describe_outcomes(
    ranking: Ranking, rows: list[int], identities: list[Identity]
) -> list[AlternativeOutcome]:
    """The outcome of each of these rows, given their keys and names in the same order."""
    columns = (array[rows].tolist() for array in (ranking.status, ranking.rank, ranking.score))
    return [
        AlternativeOutcome(
            key, name, STATUSES[status], rank or None, score if status == RANKED else None
        )
        for (key, name), status, rank, score in zip(identities, *columns, strict=True)
    ]

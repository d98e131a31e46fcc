"""A snapshot's frozen inputs, ready to be ranked again, and the names of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Indices
from topsis_rad.engine.analysis.ties import Winners
from topsis_rad.engine.analysis.work import ranking_work
from topsis_rad.engine.model import Model
from topsis_rad.engine.ranking import RANKED, STATUSES, Ranking, rank
from topsis_rad.lazy import cached_property
from topsis_rad.operations.comparisons.comparison_inputs import identifier
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    find_snapshot,
    read_panel,
    read_records,
)
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.panels import Panel
from topsis_rad.store.records import Records, in_key_order


@dataclass
class Placing:
    key: str
    name: str | None
    status: str
    rank: int | None
    score: float | None


@dataclass(frozen=True)
class WinnerGroup:
    count: int
    keys: list[str]


@dataclass(frozen=True)
class Inputs:
    """Rows are in the order of keys. None is read until it is used, so a refusal is quick."""

    scope: Scope
    snapshot: Snapshot

    @property
    def model(self) -> Model:
        return self.snapshot.model

    @property
    def size(self) -> int:
        return self.snapshot.manifest.counts.total

    @property
    def work(self) -> int:
        """Of ranking everyone once."""
        return ranking_work(self.size, len(self.model.keys))

    @cached_property
    def records(self) -> Records:
        return in_key_order(read_records(self.scope, self.snapshot))

    @cached_property
    def panel(self) -> Panel:
        return read_panel(self.scope, self.snapshot, self.records)

    @cached_property
    def ranking(self) -> Ranking:
        return rank(self.model, self.panel.values, self.panel.keys)

    def identify(self, rows: Sequence[int] | Indices) -> list[tuple[str, str | None]]:
        """Each row's key and name."""
        return identifier(self.scope, self.snapshot, self.records)(np.array(rows, np.int64))

    def key(self, row: int | None) -> str | None:
        return None if row is None else self.panel.keys[row]

    def group(self, winners: Winners) -> WinnerGroup:
        return WinnerGroup(winners.count, [self.panel.keys[row] for row in winners.rows])


def find_inputs(scope: Scope, problem_id: str, version: int) -> Inputs:
    return Inputs(scope, find_snapshot(scope, find_problem(scope, problem_id), version))


def placings(
    ranking: Ranking, rows: list[int], identities: list[tuple[str, str | None]]
) -> list[Placing]:
    figures = (at[rows].tolist() for at in (ranking.status, ranking.rank, ranking.score))
    return [
        Placing(key, name, STATUSES[status], rank or None, score if status == RANKED else None)
        for (key, name), status, rank, score in zip(identities, *figures, strict=True)
    ]

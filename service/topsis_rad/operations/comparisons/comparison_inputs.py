"""The sides of a comparison: a stored snapshot, or a ranking that was never stored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.ranking import Ranking
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.standings import Standing
from topsis_rad.operations.evaluations.results import Result, build_results, pack_outcomes
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    read_entries,
    read_panel,
    read_records,
)
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.store.records import Records

# The seat of an alternative that is not stored, which matches nothing on the other side.
NO_SEAT = -1
# The block of values that are not stored.
NO_BLOCK = 0

# From some rows to their keys and names.
Identifier = Callable[[Indices], list[tuple[str, str | None]]]


@dataclass(frozen=True)
class Side:
    """Rows are in result order. Values and names are read only for the rows that need them."""

    version: int | None
    scale: Scale
    scale_id: str
    standings: Sequence[Standing]
    seats: Indices
    blocks: Indices
    outcomes: Records
    read_values: Callable[[Indices, Sequence[str]], Floats]
    identify: Identifier

    def results(self, rows: Indices) -> list[Result]:
        model = self.scale.model
        values = self.read_values(rows, model.keys)
        return build_results(
            model, self.standings, self.identify(rows), values, self.outcomes[rows]
        )


def stored_side(scope: Scope, snapshot: Snapshot) -> Side:
    records = read_records(scope, snapshot)
    return Side(
        version=snapshot.manifest.version,
        scale=snapshot.scale,
        scale_id=snapshot.manifest.scale_id,
        standings=snapshot.manifest.standings,
        seats=records["seat"].astype(np.int64),
        blocks=records["block"].astype(np.int64),
        outcomes=records["outcome"],
        read_values=lambda rows, keys: read_panel(scope, snapshot, records.take(rows), keys).values,
        identify=identifier(scope, snapshot, records),
    )


def ranked_side(
    ranking: Ranking,
    standings: Sequence[Standing],
    values: Floats,
    seats: Indices,
    identify: Identifier,
    *,
    blocks: Indices | None = None,
    version: int | None = None,
) -> Side:
    """A ranking of `values`. `seats`, `identify` and `blocks` follow the rows of `values`.

    A newcomer has NO_SEAT. `blocks` is only for speed: it spares comparing the values of rows that
    are as stored, so any other row has NO_BLOCK.
    """
    order, own_keys = ranking.order, ranking.scale.model.keys

    def read_values(rows: Indices, keys: Sequence[str]) -> Floats:
        return select_columns(values.take(order[rows], axis=0), own_keys, keys)

    return Side(
        version=version,
        scale=ranking.scale,
        scale_id=ranking.scale.id,
        standings=standings,
        seats=seats[order],
        blocks=np.full(len(order), NO_BLOCK) if blocks is None else blocks[order],
        outcomes=pack_outcomes(ranking).take(order),
        read_values=read_values,
        identify=lambda rows: identify(order[rows]),
    )


def identifier(scope: Scope, snapshot: Snapshot, records: Records) -> Identifier:
    def identify(rows: Indices) -> list[tuple[str, str | None]]:
        entries = read_entries(scope, snapshot, records.take(rows), details=False)
        return [(entry.key, entry.name) for entry in entries]

    return identify

"""The base or the target of a comparison: a stored snapshot, or a ranking that was never stored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from topsis_rad.arrays import Floats, Indices, Outcomes
from topsis_rad.engine.explaining.standing_changes import Ladder
from topsis_rad.engine.ranking import Ranking
from topsis_rad.engine.releases import CURRENT_ENGINE, EngineRelease
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.standings import Standing
from topsis_rad.operations.evaluations.results import Result, build_results, pack_outcomes
from topsis_rad.operations.evaluations.snapshots import Snapshot, open_results
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import Identity
from topsis_rad.store.matrix import RowLocations

# A function that gives the keys and names of some rows.
IdentityReader = Callable[[Indices], list[Identity]]


@dataclass(frozen=True)
class ComparisonInput:
    """A ranking in result order. Values and names are read only for the rows that need them."""

    version: int | None
    engine: EngineRelease
    scale: Scale
    scale_id: str
    standings: Sequence[Standing]
    locations: RowLocations
    outcomes: Outcomes
    read_values: Callable[[Indices, Sequence[str]], Floats]
    identify: IdentityReader

    def __len__(self) -> int:
        return len(self.outcomes)

    @property
    def ladder(self) -> Ladder:
        return Ladder(self.engine, self.scale.model.method, self.standings)

    def results(self, rows: Indices) -> list[Result]:
        identities, values = self.identify(rows), self.read_values(rows, self.scale.model.keys)
        return build_results(
            self.engine, self.scale, self.standings, identities, values, self.outcomes[rows]
        )


def from_snapshot(scope: Scope, snapshot: Snapshot) -> ComparisonInput:
    """Prepare a stored evaluation for comparing."""
    manifest, stored = snapshot.manifest, open_results(scope, snapshot)
    return ComparisonInput(
        version=manifest.version,
        engine=manifest.engine,
        scale=snapshot.scale,
        scale_id=manifest.scale_id,
        standings=manifest.standings,
        locations=stored.locations(),
        outcomes=stored.outcomes,
        read_values=lambda rows, criteria: stored.take(rows).read_matrix(criteria).values,
        identify=stored.identify,
    )


def from_ranking(
    ranking: Ranking,
    standings: Sequence[Standing],
    values: Floats,
    locations: RowLocations,
    identify: IdentityReader,
    version: int | None = None,
) -> ComparisonInput:
    """Prepare a ranking of `values` for comparing. `locations` and `identify` follow its rows."""
    order, own_criteria = ranking.order, ranking.scale.model.keys

    def read_values(rows: Indices, criteria: Sequence[str]) -> Floats:
        return select_columns(values.take(order[rows], axis=0), own_criteria, criteria)

    return ComparisonInput(
        version=version,
        engine=CURRENT_ENGINE,
        scale=ranking.scale,
        scale_id=ranking.scale.id,
        standings=standings,
        locations=locations.take(order),
        outcomes=pack_outcomes(ranking).take(order),
        read_values=read_values,
        identify=lambda rows: identify(order[rows]),
    )

"""Comparing two stored versions, as they are or with the base on the target's scale."""

from dataclasses import dataclass, replace

from topsis_rad.engine.ranking import rank
from topsis_rad.errors import InvalidError
from topsis_rad.operations.comparisons.comparison_inputs import (
    ComparisonInput,
    from_ranking,
    from_snapshot,
)
from topsis_rad.operations.comparisons.comparisons import ChangeQuery, Comparison, compare
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    find_snapshot,
    open_results,
)
from topsis_rad.operations.periods.timeline import find_latest_snapshot
from topsis_rad.operations.scope import Scope, find_problem


@dataclass(frozen=True)
class ComparisonQuery(ChangeQuery):
    base: int | None = None
    target: int | None = None
    restate: bool = False


def compare_versions(scope: Scope, problem_id: str, query: ComparisonQuery) -> Comparison:
    """Compare two evaluations.

    The target defaults to the latest. The base defaults to the version that the target restates, or
    else to the one in force before it.
    """
    problem = find_problem(scope, problem_id)
    if query.target is None:
        target = find_latest_snapshot(scope, problem)
    else:
        target = find_snapshot(scope, problem, query.target)
    base_version = target.row.restates if query.base is None else query.base
    if base_version is None:
        base = find_latest_snapshot(scope, problem, before=target)
    else:
        base = find_snapshot(scope, problem, base_version)
    earlier = _restated(scope, base, target) if query.restate else from_snapshot(scope, base)
    return compare(earlier, from_snapshot(scope, target), query)


def _restated(scope: Scope, base: Snapshot, target: Snapshot) -> ComparisonInput:
    """Score the base's values on the target's scale, which must be a fixed one."""
    # Other rules do not change how the base's values were formed.
    model = replace(target.model, formations=base.model.formations)
    refusal = f"Version {base.row.version} cannot be restated"
    if not model.method.fixed_scale:
        raise InvalidError.at(
            "/restate",
            f"{refusal} on version {target.row.version}, which is {model.method.title.lower()} "
            "and so has no fixed scale. Choose a target that was scored on a profile's levels.",
            code="scale_not_fixed",
        )
    stored = open_results(scope, base).in_key_order()
    matrix = stored.read_matrix(model.keys)
    try:
        ranking = rank(model, matrix.values, matrix.keys)
    except InvalidError as error:
        raise InvalidError.at("/restate", f"{refusal}. {error.detail}", code=error.code) from error
    return from_ranking(
        ranking,
        target.manifest.standings,
        matrix.values,
        matrix.locations,
        stored.identify,
        version=base.row.version,
    )

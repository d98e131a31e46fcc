"""Comparing two stored versions, as they are or with the base on the target's scale."""

from dataclasses import dataclass

from topsis_rad.engine.ranking import rank
from topsis_rad.errors import InvalidError
from topsis_rad.operations.comparisons.comparison_inputs import (
    Side,
    identifier,
    ranked_side,
    stored_side,
)
from topsis_rad.operations.comparisons.comparisons import ChangeQuery, Comparison, compare
from topsis_rad.operations.evaluations.snapshots import (
    Snapshot,
    find_latest_snapshot,
    find_snapshot,
    read_panel,
    read_records,
)
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.records import in_key_order


@dataclass(frozen=True)
class ComparisonQuery(ChangeQuery):
    base: int | None = None
    target: int | None = None
    restate: bool = False


def compare_versions(scope: Scope, problem_id: str, query: ComparisonQuery) -> Comparison:
    problem = find_problem(scope, problem_id)
    if query.target is None:
        target = find_latest_snapshot(scope, problem)
    else:
        target = find_snapshot(scope, problem, query.target)
    base_version = target.row.restates if query.base is None else query.base
    if base_version is None:
        base = find_latest_snapshot(scope, problem, before=target.row.version)
    else:
        base = find_snapshot(scope, problem, base_version)
    base_side = _restated_side(scope, base, target) if query.restate else stored_side(scope, base)
    return compare(base_side, stored_side(scope, target), query)


def _restated_side(scope: Scope, base: Snapshot, target: Snapshot) -> Side:
    model, refusal = target.model, f"Version {base.row.version} cannot be restated"
    if not model.method.fixed_scale:
        raise InvalidError.at(
            "/restate",
            f"{refusal} on version {target.row.version}, which is {model.method.title.lower()} "
            "and so has no fixed scale. Choose a target that was scored on a profile's levels.",
            code="scale_not_fixed",
        )
    records = in_key_order(read_records(scope, base))
    panel = read_panel(scope, base, records, model.keys)
    try:
        ranking = rank(model, panel.values, panel.keys)
    except InvalidError as error:
        raise InvalidError.at("/restate", f"{refusal}. {error.detail}", code=error.code) from error
    return ranked_side(
        ranking,
        target.manifest.standings,
        panel.values,
        panel.seats,
        identifier(scope, base, records),
        blocks=panel.blocks,
        version=base.row.version,
    )

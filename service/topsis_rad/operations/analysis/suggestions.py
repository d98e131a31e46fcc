"""Weights and levels drawn from a problem's current data, for the buyer to keep in a profile."""

from collections.abc import Sequence
from dataclasses import dataclass

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion, Group
from topsis_rad.engine.percentile_levels import Percentiles, SuggestedLevels, percentile_levels
from topsis_rad.engine.weighting.from_data import DataMethod, SuggestedWeights, data_weights
from topsis_rad.operations.documents import criteria_from, groups_from
from topsis_rad.operations.periods.inputs.latest_values import read_latest_values
from topsis_rad.operations.scope import Scope, find_problem


@dataclass(frozen=True)
class WeightQuery:
    method: DataMethod = "critic"


def suggest_weights(scope: Scope, problem_id: str, query: WeightQuery) -> SuggestedWeights:
    criteria, groups, keys, values = _current_data(scope, problem_id)
    return data_weights(query.method, criteria, values, keys, groups)


def suggest_levels(scope: Scope, problem_id: str, percentiles: Percentiles) -> SuggestedLevels:
    criteria, _, _, values = _current_data(scope, problem_id)
    return percentile_levels(criteria, values, percentiles)


def _current_data(
    scope: Scope, problem_id: str
) -> tuple[list[Criterion], list[Group], Sequence[str], Floats]:
    problem = find_problem(scope, problem_id)
    criteria = criteria_from(problem.criteria)
    scope.wait_for_memory(problem.alternative_count, len(criteria))
    return criteria, groups_from(problem.groups), *read_latest_values(scope, problem)

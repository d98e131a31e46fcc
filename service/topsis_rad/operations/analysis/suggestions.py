"""Weights and levels drawn from a problem's current data, for the buyer to keep in a profile."""

from dataclasses import dataclass

from topsis_rad.engine.model import Criterion, Group
from topsis_rad.engine.percentile_levels import Percentiles, SuggestedLevels, percentile_levels
from topsis_rad.engine.weighting.from_data import DataMethod, SuggestedWeights, data_weights
from topsis_rad.operations.documents import criteria_from, groups_from
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.matrix import DecisionMatrix


@dataclass(frozen=True)
class WeightQuery:
    method: DataMethod = "critic"


def suggest_weights(scope: Scope, problem_id: str, query: WeightQuery) -> SuggestedWeights:
    criteria, groups, matrix = _current_data(scope, problem_id)
    return data_weights(query.method, criteria, matrix.values, matrix.keys, groups)


def suggest_levels(scope: Scope, problem_id: str, percentiles: Percentiles) -> SuggestedLevels:
    criteria, _, matrix = _current_data(scope, problem_id)
    return percentile_levels(criteria, matrix.values, percentiles)


def _current_data(
    scope: Scope, problem_id: str
) -> tuple[list[Criterion], list[Group], DecisionMatrix]:
    problem = find_problem(scope, problem_id)
    criteria = criteria_from(problem.criteria)
    scope.wait_for_memory(problem.alternative_count, len(criteria))
    matrix = read_current_matrix(scope.session, problem, problem.criterion_keys)
    return criteria, groups_from(problem.groups), matrix

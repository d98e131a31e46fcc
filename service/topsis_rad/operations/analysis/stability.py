"""How far each weight can move before the leaders change places."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.analysis.stability import sole_criterion_warnings, weight_ranges
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import find_warnings
from topsis_rad.operations.analysis.frozen_inputs import find_frozen_inputs
from topsis_rad.operations.limits import check_work
from topsis_rad.operations.scope import Scope

# The crossings cost about this many rankings, and so does each criterion that was ignored.
_RANKINGS = 5


@dataclass(frozen=True)
class StabilityQuery:
    top: int = 1


@dataclass(frozen=True)
class WeightStability:
    criterion: str
    weight: float
    lower: float
    upper: float
    challenger_below: str | None
    challenger_above: str | None
    displaced_below: str | None
    displaced_above: str | None


@dataclass(frozen=True)
class Stability:
    top: int
    items: list[WeightStability]
    warnings: list[Notice]


def find_stability(scope: Scope, problem_id: str, version: int, query: StabilityQuery) -> Stability:
    """Find the range of each weight within which an evaluation's leaders keep their places."""
    inputs = find_frozen_inputs(scope, problem_id, version)
    model = inputs.model
    ignored = int(np.count_nonzero(~model.considered))
    check_work(scope.settings, _RANKINGS * inputs.work * (1 + ignored))
    ranges = weight_ranges(inputs.ranking, inputs.matrix.values, inputs.matrix.keys, query.top)
    items = [
        WeightStability(
            criterion=key,
            weight=weight,
            lower=bounds.lower.weight,
            upper=bounds.upper.weight,
            challenger_below=inputs.key(bounds.lower.challenger),
            challenger_above=inputs.key(bounds.upper.challenger),
            displaced_below=inputs.key(bounds.lower.displaced),
            displaced_above=inputs.key(bounds.upper.displaced),
        )
        for key, weight, bounds in zip(model.keys, model.weights.tolist(), ranges, strict=True)
    ]
    warnings = [
        *(
            warning
            for warning in find_warnings(inputs.ranking, inputs.matrix.values, inputs.matrix.keys)
            if warning.code == "nothing_ranked"
        ),
        *sole_criterion_warnings(model, range(len(model.keys))),
        *(bounds.warning for bounds in ranges if bounds.warning),
    ]
    return Stability(query.top, items, warnings)

"""Who would win on each evaluator's marks alone, and who without them."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.committee.marks import values_of_one, values_without_one
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import rank
from topsis_rad.errors import InvalidError
from topsis_rad.operations.committees.frozen_marks import read_frozen_marking
from topsis_rad.operations.evaluations.snapshots import Snapshot, find_snapshot, open_results
from topsis_rad.operations.limits import check_work
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.text import quote

# Combining a mark takes about as long as scoring this many values.
_WORK_OF_A_MARK = 10


@dataclass(frozen=True)
class EvaluatorRanking:
    evaluator: str
    winners_alone: list[str]
    winners_without: list[str]


@dataclass(frozen=True)
class EvaluatorRankings:
    winners: list[str]
    items: list[EvaluatorRanking]
    warnings: list[Notice]


def get_evaluator_rankings(scope: Scope, problem_id: str, version: int) -> EvaluatorRankings:
    return rank_by_evaluator(scope, find_snapshot(scope, find_problem(scope, problem_id), version))


def rank_by_evaluator(scope: Scope, snapshot: Snapshot) -> EvaluatorRankings:
    """Rank a snapshot again, twice for each evaluator, under its own rules."""
    model, stored = snapshot.model, open_results(scope, snapshot).in_key_order()
    matrix, warnings = stored.read_matrix(model.keys), []
    winners = [matrix.keys[row] for row in np.flatnonzero(stored.outcomes["rank"] == 1).tolist()]
    marking = read_frozen_marking(scope, snapshot, matrix.keys)
    if marking is None:
        return EvaluatorRankings(winners, [], [])
    marks, combined = marking.marks, marking.combined.values
    each = 2 * matrix.values.size + _WORK_OF_A_MARK * len(marks.values)
    check_work(scope.settings, len(marking.evaluators) * each)
    columns = [model.keys.index(criterion.key) for criterion in marking.criteria]

    def winners_on(rated: Floats, whose: str) -> list[str]:
        values = matrix.values.copy()
        values[:, columns] = rated
        try:
            ranks = rank(model, values, matrix.keys).rank
        except InvalidError as error:
            warnings.append(
                Notice("not_rankable", f"Nothing can be ranked {whose}. {error.detail}")
            )
            return []
        return [matrix.keys[row] for row in np.flatnonzero(ranks == 1).tolist()]

    items, has_marks = [], set(np.unique(marks.without_abstentions().evaluators).tolist())
    for index, evaluator in enumerate(marking.evaluators):
        name = quote(evaluator.name)
        own = values_of_one(marks, index, combined)
        others = values_without_one(marking.criteria, marking.weights, marks, index, combined)
        alone = winners_on(own, f"on the marks of {name}") if index in has_marks else []
        items.append(EvaluatorRanking(evaluator.name, alone, winners_on(others, f"without {name}")))
    return EvaluatorRankings(winners, items, warnings)

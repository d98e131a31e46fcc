"""How far the committee has got, and where its members disagree."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.committee.agreement import alphas, widest_spreads
from topsis_rad.errors import InvalidError
from topsis_rad.operations.committees.marking import Marking, keys_to_rate, read_marking
from topsis_rad.operations.committees.ratings.surveys import period_to_review, stored_name
from topsis_rad.operations.documents import rated_criteria_from
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.periods import Period
from topsis_rad.text import quote_all

DEFAULT_WIDEST = 20


@dataclass(frozen=True)
class AgreementQuery:
    period: Period | None = None
    exclude: Sequence[str] = ()
    limit: int = DEFAULT_WIDEST
    unmoderated: bool = False


@dataclass(frozen=True)
class Progress:
    """`rated` counts abstentions too."""

    evaluator: str
    rated: int
    abstained: int
    outstanding: int


@dataclass(frozen=True)
class CriterionAgreement:
    criterion: str
    alpha: float | None


@dataclass(frozen=True)
class Disagreement:
    key: str
    criterion: str
    low: float
    high: float
    moderated: bool


@dataclass(frozen=True)
class Agreement:
    period: str | None
    progress: list[Progress]
    criteria: list[CriterionAgreement]
    widest: list[Disagreement]


def get_agreement(scope: Scope, problem_id: str, query: AgreementQuery) -> Agreement:
    """The agreement of the marks as they are now."""
    problem = find_problem(scope, problem_id)
    period = period_to_review(scope, problem, query.period)
    keys, excluded = keys_to_rate(scope, problem, period), set(query.exclude)
    if unknown := sorted(excluded.difference(keys)):
        raise InvalidError.at(
            "/exclude", f"There is no alternative to rate with the key {quote_all(unknown)}."
        )
    marking = read_marking(scope, problem, stored_name(period)).narrowed(
        [key for key in keys if key not in excluded], rated_criteria_from(problem.criteria)
    )
    return measure_agreement(marking, query.limit, unmoderated=query.unmoderated)


def measure_agreement(
    marking: Marking, widest: int = DEFAULT_WIDEST, *, unmoderated: bool = False
) -> Agreement:
    """Alpha goes by the evaluators' own marks, whatever was moderated."""
    marks, criteria, size = marking.marks, marking.criteria, len(marking.evaluators)
    rated = np.bincount(marks.evaluators, minlength=size).tolist()
    abstained = np.bincount(marks.evaluators[np.isnan(marks.values)], minlength=size).tolist()
    names, is_moderated = [each.name for each in marking.evaluators], marks.is_moderated
    disputed = marks.take(~is_moderated.ravel()[marks.cells]) if unmoderated else marks
    return Agreement(
        period=marking.period_name or None,
        progress=list(map(Progress, names, rated, abstained, marking.outstanding)),
        criteria=list(map(CriterionAgreement, [each.key for each in criteria], alphas(marks))),
        widest=[
            Disagreement(
                marking.keys[row], criteria[column].key, low, high, bool(is_moderated[row, column])
            )
            for row, column, low, high in widest_spreads(criteria, disputed, widest)
        ],
    )

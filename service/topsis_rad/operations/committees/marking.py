"""A marking: a committee's scoresheets and moderations for one tender or period."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, compress
from typing import Self

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.aggregates import FormedValues
from topsis_rad.engine.committee.marks import Marks, combine_marks
from topsis_rad.engine.model import Criterion
from topsis_rad.lazy import cached_property
from topsis_rad.operations.codecs.digests import ratings_digest
from topsis_rad.operations.committees.members import all_evaluators
from topsis_rad.operations.committees.moderations import read_agreed_marks
from topsis_rad.operations.committees.views import AgreedMark
from topsis_rad.operations.documents import observed_criteria_from, to_document
from topsis_rad.operations.evaluations.manifests import CommitteeMember, RatingsRead
from topsis_rad.operations.periods.inputs.membership import is_member
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Period
from topsis_rad.store.alternatives import read_current_matrix
from topsis_rad.store.committees.scoresheets import PackedScoresheet, read_packed, unpack_marks
from topsis_rad.store.models import EvaluationRow, MarkingRow, ProblemRow
from topsis_rad.store.observations.reader import first_months_at


@dataclass(frozen=True)
class Marking:
    """The marks of some alternatives, in the order of `keys`, on some `criteria`."""

    period_name: str
    keys: Sequence[str]
    criteria: Sequence[Criterion]
    evaluators: list[CommitteeMember]
    # For each evaluator, in the order of keys.
    scoresheets: list[list[PackedScoresheet]]
    moderations: list[AgreedMark]
    # Whether the marks are known to have changed since: those of a stale version, restated.
    is_stale: bool = False

    def narrowed(self, keys: Sequence[str], criteria: Sequence[Criterion]) -> Self:
        """The same committee's marks of these alternatives, on these criteria."""
        kept, rated = set(keys), {criterion.key for criterion in criteria}
        return replace(
            self,
            keys=keys,
            criteria=criteria,
            scoresheets=[[one for one in own if one.key in kept] for own in self.scoresheets],
            moderations=[
                one for one in self.moderations if one.key in kept and one.criterion in rated
            ],
        )

    @cached_property
    def marks(self) -> Marks:
        row_of = {key: row for row, key in enumerate(self.keys)}
        columns = [criterion.key for criterion in self.criteria]
        agreed = np.full((len(self.keys), len(columns)), np.nan)
        for moderation in self.moderations:
            agreed[row_of[moderation.key], columns.index(moderation.criterion)] = moderation.value
        sheets = list(chain.from_iterable(self.scoresheets))
        evaluators = np.arange(len(self.evaluators)).repeat(list(map(len, self.scoresheets)))
        rows = np.array([row_of[sheet.key] for sheet in sheets], np.int64)
        owners, own_columns, values = unpack_marks(sheets, columns)
        return Marks(evaluators[owners], rows[owners] * len(columns) + own_columns, values, agreed)

    @cached_property
    def weights(self) -> Floats:
        return np.array([evaluator.weight for evaluator in self.evaluators], np.float64)

    @cached_property
    def combined(self) -> FormedValues:
        return combine_marks(self.criteria, self.weights, self.marks)

    @cached_property
    def is_owed(self) -> Flags:
        """By evaluator and criterion. Marks on only some alternatives would tilt the ranking."""
        is_active = np.array([evaluator.active for evaluator in self.evaluators], np.bool_)
        return is_active[:, None] | self.marks.begun(len(self.evaluators))

    @cached_property
    def outstanding(self) -> list[int]:
        """How many ratings each evaluator owes."""
        unsettled = self.marks.count_unsettled(len(self.evaluators))
        counts: list[int] = (unsettled * self.is_owed).sum(axis=1).tolist()
        return counts

    @property
    def marked_keys(self) -> set[str]:
        """The alternatives that have any rating or moderation."""
        sheets = chain.from_iterable(self.scoresheets)
        return {sheet.key for sheet in sheets} | {each.key for each in self.moderations}

    def summary(self) -> RatingsRead:
        digests = [[sheet.digest for sheet in own] for own in self.scoresheets]
        return RatingsRead(
            criteria=[criterion.key for criterion in self.criteria],
            evaluators=self.evaluators,
            count=len(self.marks.values),
            abstentions=int(np.isnan(self.marks.values).sum()),
            outstanding=sum(self.outstanding),
            moderations=len(self.moderations),
            digest=ratings_digest(digests, self.moderations),
        )

    def store(self, scope: Scope, problem: ProblemRow, evaluation: EvaluationRow) -> None:
        """Record that an evaluation read these marks, and keep them for good."""
        numbers = [[sheet.number for sheet in own] for own in self.scoresheets]
        newest = max(chain.from_iterable(numbers), default=0)
        problem.last_evaluated_scoresheet = max(problem.last_evaluated_scoresheet, newest)
        row = MarkingRow(
            evaluation_pk=evaluation.pk,
            problem_pk=problem.pk,
            period=self.period_name,
            formed=[criterion.key for criterion in self.criteria],
            is_stale=self.is_stale,
            scoresheets=numbers,
            moderations=to_document(self.moderations),
        )
        scope.session.add(row)


def read_marking(
    scope: Scope,
    problem: ProblemRow,
    period_name: str,
    earlier: Sequence[CommitteeMember] | None = None,
) -> Marking:
    """A period's marks as they are now. Narrow it to some alternatives and criteria before use.

    The committee is the active evaluators, or else an `earlier` one with the weights that it had.
    Whoever has marks is on it too.
    """
    by_evaluator = defaultdict(list)
    for sheet in read_packed(scope.session, problem, period_name):
        by_evaluator[sheet.evaluator_pk].append(sheet)
    weights = {member.id: member.weight for member in earlier or ()}
    rows = [
        row
        for row in all_evaluators(scope, problem)
        if row.pk in by_evaluator or (row.active if earlier is None else row.id in weights)
    ]
    return Marking(
        period_name,
        keys=(),
        criteria=(),
        evaluators=[
            CommitteeMember(row.id, row.name, weights.get(row.id, row.weight), row.active)
            for row in rows
        ],
        scoresheets=[by_evaluator[row.pk] for row in rows],
        moderations=read_agreed_marks(scope, problem, period_name),
    )


def keys_to_rate(scope: Scope, problem: ProblemRow, period: Period | None) -> list[str]:
    """The alternatives that an evaluation of the period would have, in the order of keys."""
    today = read_current_matrix(scope.session, problem, [])
    if not (period and observed_criteria_from(problem.criteria)):
        return list(today.keys)
    first_months = first_months_at(scope.session, problem, today.locations)
    return list(compress(today.keys, is_member(first_months, period.months[-1]).tolist()))

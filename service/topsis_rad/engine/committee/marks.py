"""Combines a committee's marks into one value for each alternative and criterion."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.aggregates import FormedValues, combine
from topsis_rad.engine.model import Criterion


@dataclass(frozen=True)
class Marks:
    """Ratings as arrays, in which NaN is an abstention.

    `cells` count along the rows of `agreed`, which has a row for each alternative and a column for
    each criterion. It holds the moderated marks, and NaN elsewhere.
    """

    evaluators: Indices
    cells: Indices
    values: Floats
    agreed: Floats

    @property
    def is_moderated(self) -> Flags:
        flags: Flags = ~np.isnan(self.agreed)
        return flags

    @property
    def columns(self) -> Indices:
        columns: Indices = self.cells % max(self.agreed.shape[1], 1)
        return columns

    def take(self, is_kept: Flags) -> Self:
        if is_kept.all():
            return self
        evaluators, cells = self.evaluators[is_kept], self.cells[is_kept]
        return replace(self, evaluators=evaluators, cells=cells, values=self.values[is_kept])

    def without_abstentions(self) -> Self:
        return self.take(~np.isnan(self.values))

    def begun(self, evaluator_count: int) -> Flags:
        """For each evaluator and criterion, whether they have rated any alternative on it."""
        flags = np.zeros((evaluator_count, self.agreed.shape[1]), np.bool_)
        flags[self.evaluators, self.columns] = True
        return flags

    def count_unsettled(self, evaluator_count: int) -> Indices:
        """For each evaluator and criterion, the cells with no rating of theirs or moderation."""
        is_open, width = ~self.is_moderated, self.agreed.shape[1]
        places = (self.evaluators * width + self.columns)[is_open.ravel()[self.cells]]
        settled = np.bincount(places, minlength=evaluator_count * width)
        counts: Indices = is_open.sum(axis=0) - settled.reshape(evaluator_count, width)
        return counts

    def unsettled_of(self, evaluator: int) -> Flags:
        """Which cells have no rating of this evaluator's and no moderation."""
        is_open = ~self.is_moderated
        is_open.flat[self.cells[self.evaluators == evaluator]] = False
        return is_open


def combine_marks(criteria: Sequence[Criterion], weights: Floats, marks: Marks) -> FormedValues:
    """Each cell's value, and how many marks it has. Only a mean goes by the evaluators' `weights`.

    A moderation stands in for the marks. Without one, fewer than `min_count` leave it missing.
    """
    given, shape, size = marks.without_abstentions(), marks.agreed.shape, marks.agreed.size
    values = np.full(shape, np.nan)
    for aggregate in {criterion.aggregate for criterion in criteria}:
        is_own = np.array([criterion.aggregate == aggregate for criterion in criteria])
        own = given.take(is_own[given.columns])
        how = "weighted_mean" if aggregate == "mean" else aggregate
        combined = combine(how, own.cells, own.values, weights[own.evaluators], size)
        values[:, is_own] = combined.reshape(shape)[:, is_own]
    counts = np.bincount(given.cells, minlength=size).reshape(shape)
    values[counts < [criterion.min_count for criterion in criteria]] = np.nan
    return FormedValues(np.where(marks.is_moderated, marks.agreed, values), counts)


def values_of_one(marks: Marks, evaluator: int, combined: Floats) -> Floats:
    """One evaluator's own marks, with the committee's `combined` values where they gave none."""
    own, values = marks.take(marks.evaluators == evaluator).without_abstentions(), combined.copy()
    values.flat[own.cells] = own.values
    return values


def values_without_one(
    criteria: Sequence[Criterion], weights: Floats, marks: Marks, evaluator: int, combined: Floats
) -> Floats:
    """The others' marks combined, with the moderations. What was missing stays so."""
    # A quorum that the whole committee met is not asked again, or nobody might be left to win.
    any_count = [replace(criterion, min_count=1) for criterion in criteria]
    others = combine_marks(any_count, weights, marks.take(marks.evaluators != evaluator))
    return np.where(np.isnan(combined), np.nan, others.values)

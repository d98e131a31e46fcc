"""The alternatives of an evaluation whose values are not simply the stored ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Self

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Flags, Floats, Indices
from topsis_rad.engine.aggregates import FormedValues
from topsis_rad.engine.model import Criterion
from topsis_rad.errors import ConflictError
from topsis_rad.operations.codecs.digests import alternative_digests
from topsis_rad.operations.documents import criteria_from
from topsis_rad.operations.periods.inputs.forming import WindowReader
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope
from topsis_rad.store.alternatives import AlternativeTexts, read_current_matrix
from topsis_rad.store.formed_values import write_formed_values
from topsis_rad.store.matrix import DecisionMatrix, RowLocations
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import quote


@dataclass(frozen=True)
class Draft:
    """Alternatives with a value for each of `criteria`, which are all that their data can have."""

    criteria: list[str]
    keys: list[str]
    values: Floats
    # Where their names, notes and attributes are.
    sources: RowLocations
    # By each criterion that was formed. Forming comes last, after all taking and joining.
    counts: dict[str, Indices] = field(default_factory=dict)

    @classmethod
    def of(cls, matrix: DecisionMatrix) -> Self:
        """A draft of a matrix that was read for all the criteria of its locations."""
        locations = matrix.locations
        return cls(locations.criteria, list(matrix.keys), matrix.values.copy(), locations)

    @classmethod
    def of_today(cls, scope: Scope, problem: ProblemRow, *, locked: bool) -> Self:
        """Today's alternatives, without values that were stored before a criterion was formed."""
        criteria = list(problem.column_indexes)
        draft = cls.of(read_current_matrix(scope.session, problem, criteria, locked=locked))
        formed = [
            criteria.index(one.key) for one in criteria_from(problem.criteria) if one.is_formed
        ]
        draft.values[:, formed] = np.nan
        return draft

    def take(self, is_kept: Flags) -> Self:
        rows = np.flatnonzero(is_kept)
        keys = list(compress(self.keys, is_kept.tolist()))
        return type(self)(self.criteria, keys, self.values[rows], self.sources.take(rows))

    def joined(self, other: Self) -> Self:
        """These and other alternatives with the same criteria, in the order of keys."""
        keys = self.keys + other.keys
        rows = np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)
        values = np.concatenate([self.values, other.values])[rows]
        sources = self.sources.followed_by(other.sources).take(rows)
        return type(self)(self.criteria, sorted(keys), values, sources)

    def form(self, reader: WindowReader) -> FormedValues:
        """Put the values that the observations give in place of those criteria's."""
        formed = reader.form(self.sources)
        if too_large := np.argwhere(abs(formed.values) > MAX_MAGNITUDE).tolist():
            row, column = too_large[0]
            raise ConflictError(
                f"The {reader.criteria[column].aggregate} of {quote(reader.keys[column])} for "
                f"{quote(self.keys[row])} is over 1e300 in size. Correct its observations.",
                code="value_too_large",
            )
        self.put(reader.criteria, formed)
        return formed

    def put(self, criteria: Sequence[Criterion], formed: FormedValues) -> None:
        """Put formed values, and their counts, in place of these criteria's."""
        keys = [criterion.key for criterion in criteria]
        self.values[:, list(map(self.criteria.index, keys))] = formed.values
        self.counts.update(zip(keys, formed.counts.T, strict=True))

    def store(self, scope: Scope, problem: ProblemRow, scored: Sequence[str]) -> DecisionMatrix:
        """Store it for a snapshot to hold, and give the matrix of the `scored` criteria."""
        counts = np.array(list(self.counts.values())).reshape(len(self.counts), len(self.keys)).T

        def digest(rows: Indices, texts: list[AlternativeTexts]) -> list[bytes]:
            for own, own_counts in zip(texts, counts[rows].tolist(), strict=True):
                own.entry_counts = own.entry_counts | dict(
                    zip(self.counts, own_counts, strict=True)
                )
            return alternative_digests(texts, self.criteria, self.values[rows])

        locations, digests = write_formed_values(
            scope.session, problem, self.sources, self.values, digest
        )
        values = select_columns(self.values, self.criteria, scored)
        return DecisionMatrix(self.keys, values, digests, locations)

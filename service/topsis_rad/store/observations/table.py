"""Many observations at once, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Flags, Floats, Indices

# In place of an id, for an observation that is not stored yet.
NO_ID = 0


@dataclass(frozen=True)
class ObservationTable:
    """A row for each observation. A missing quantity or value is NaN, and a reference None."""

    ids: Indices
    # Those of the alternatives.
    row_numbers: Indices
    days: Indices
    quantities: Floats
    references: NDArray[np.object_]
    # A column for each criterion that was asked for.
    values: Floats

    def __len__(self) -> int:
        return len(self.ids)

    @classmethod
    def empty(cls, width: int) -> Self:
        none = np.empty(0, np.int64)
        return cls(none, none, none, np.empty(0), np.empty(0, object), np.empty((0, width)))

    @classmethod
    def joined(cls, tables: Sequence[Self]) -> Self:
        """One or more tables with the same columns, end to end."""
        if len(tables) == 1:
            return tables[0]
        fields = zip(*(vars(table).values() for table in tables), strict=True)
        return cls(*map(np.concatenate, fields))

    @property
    def has_reference(self) -> Flags:
        return self.references.astype(np.bool_)

    @property
    def has_value(self) -> Flags:
        flags: Flags = np.any(~np.isnan(self.values), axis=1)
        return flags

    def take(self, rows: Indices | Flags | slice) -> Self:
        return type(self)(*(field[rows] for field in vars(self).values()))

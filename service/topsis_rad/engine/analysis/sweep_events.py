"""What a sweep of a weight or of a level finds: its winners in turn, and who drops out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Flags, Floats, Indices

# Changes closer than this share of a range count as one, so the brief tie at a crossing is skipped.
NEGLIGIBLE_SHARE = 1e-8


@dataclass(frozen=True)
class WinnerInterval:
    """The rows that share the first rank from `start` until the next interval starts."""

    start: float
    winners: Indices


@dataclass(frozen=True)
class Dropouts:
    """Rows that are ranked in only a part of a sweep, once for each end of that part.

    Each is ranked up to its entry of `values`. Past that, above or below, it has its `statuses`.
    """

    rows: Indices
    values: Floats
    statuses: NDArray[np.uint8]
    is_out_above: Flags

    @classmethod
    def none(cls) -> "Dropouts":
        return cls(np.empty(0, np.int64), np.empty(0), np.empty(0, np.uint8), np.empty(0, np.bool_))

    def take(self, places: Indices) -> "Dropouts":
        return Dropouts(
            self.rows[places], self.values[places], self.statuses[places], self.is_out_above[places]
        )

"""What the buyer decides: criteria, weights, levels and a method."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import reduce
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.lazy import cached_property

if TYPE_CHECKING:
    from topsis_rad.engine.methods import Method

Direction = Literal["benefit", "cost"]
Normalization = Literal["vector", "minmax", "max", "sum"]

DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
NORMALIZATIONS: tuple[Normalization, ...] = get_args(Normalization)

_DECIMAL = Context(prec=60)


@dataclass(frozen=True)
class Criterion:
    """One column of the decision matrix. `grades` maps words, such as "good", to values."""

    key: str
    direction: Direction
    weight: float = 1.0
    name: str | None = None
    unit: str | None = None
    grades: dict[str, float] | None = None


@dataclass(frozen=True)
class Level:
    """A criterion's worst acceptable value, its fully satisfying one, and the one to impute."""

    veto: float
    desired: float
    if_missing: float | None = None


@dataclass(frozen=True, eq=False)
class Model:
    """A method with all its settings. Arrays follow `keys`; a level that is not set is NaN."""

    method: "Method"
    normalization: Normalization | None
    keys: tuple[str, ...]
    is_cost: Flags
    weights: Floats
    veto: Floats
    desired: Floats
    if_missing: Floats

    @cached_property
    def considered(self) -> Flags:
        """The criteria that count. One with no weight counts only if it can veto."""
        return (self.weights > 0) | self.method.vetoes

    @property
    def signs(self) -> Floats:
        """1 where more is better and -1 where less is."""
        return np.where(self.is_cost, -1.0, 1.0)

    def by_key(self, per_criterion: Floats) -> dict[str, float]:
        """Map each criterion's key to its entry of the array."""
        return dict(zip(self.keys, per_criterion.tolist(), strict=True))


def rescale(weights: Sequence[float]) -> Floats:
    """Make weights sum to 1, in decimal, so that 2:3:5 and 0.2:0.3:0.5 give the same floats."""
    decimals = [Decimal(repr(float(weight))) for weight in weights]
    total = reduce(_DECIMAL.add, sorted(decimals))
    return np.array([float(_DECIMAL.divide(weight, total)) for weight in decimals]) + 0.0

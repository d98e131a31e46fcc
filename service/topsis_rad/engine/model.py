"""What the buyer decides: criteria, groups, weights, levels and a method."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.groups.tree import WeightTree
from topsis_rad.engine.notices import Notice
from topsis_rad.lazy import cached_property
from topsis_rad.periods import PeriodKind

if TYPE_CHECKING:
    from topsis_rad.engine.methods import Method

Direction = Literal["benefit", "cost", "target"]
Normalization = Literal["vector", "minmax", "max", "sum"]
Source = Literal["stored", "observations", "ratings"]
Aggregate = Literal["mean", "sum", "min", "max", "median", "weighted_mean", "per_quantity", "last"]

SOURCES: tuple[Source, ...] = get_args(Source)
AGGREGATES: tuple[Aggregate, ...] = get_args(Aggregate)
RATING_AGGREGATES: tuple[Aggregate, ...] = ("mean", "median", "min")
DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
NORMALIZATIONS: tuple[Normalization, ...] = get_args(Normalization)


@dataclass(frozen=True)
class Criterion:
    """One column of the decision matrix.

    `grades` maps words, such as "good", to values. A value outside `min` and `max` is a mistake.
    `source` says where its values are found. Observations or marks become one by `aggregate`, if
    there are `min_count` of them.
    """

    key: str
    direction: Direction
    weight: float = 1.0
    name: str | None = None
    unit: str | None = None
    grades: dict[str, float] | None = None
    group: str | None = None
    min: float | None = None
    max: float | None = None
    source: Source = "stored"
    aggregate: Aggregate = "mean"
    min_count: int = 1

    @property
    def is_observed(self) -> bool:
        return self.source == "observations"

    @property
    def is_rated(self) -> bool:
        return self.source == "ratings"

    @property
    def is_formed(self) -> bool:
        """Whether an evaluation forms its values, and does not find them stored."""
        return self.source != "stored"

    @property
    def needs_quantity(self) -> bool:
        return self.is_observed and self.aggregate in ("weighted_mean", "per_quantity")

    @property
    def is_carried(self) -> bool:
        """Whether its value is the latest one however old, and not one of the window's."""
        return self.is_observed and self.aggregate == "last"


@dataclass(frozen=True)
class Formation:
    """How a criterion's values were formed. A carried or a rated one has no window."""

    source: Source
    aggregate: Aggregate
    min_count: int
    period: PeriodKind | None
    window: int | None


@dataclass(frozen=True)
class Group:
    """Criteria and other groups that share one weight. `group` is the one that it is in."""

    key: str
    weight: float = 1.0
    name: str | None = None
    group: str | None = None


@dataclass(frozen=True)
class Level:
    """A criterion's worst acceptable value, its fully satisfying one, and the one to impute.

    A target has such a pair on each side. An `optional` criterion is skipped where it has no value.
    """

    veto: float
    desired: float
    if_missing: float | None = None
    upper_desired: float | None = None
    upper_veto: float | None = None
    optional: bool = False


@dataclass(frozen=True, eq=False)
class Model:
    """A method with all its settings. Arrays follow `keys`; a level that is not set is NaN."""

    method: "Method"
    normalization: Normalization | None
    keys: tuple[str, ...]
    directions: tuple[Direction, ...]
    tree: WeightTree
    veto: Floats
    desired: Floats
    if_missing: Floats
    upper_desired: Floats
    upper_veto: Floats
    is_optional: Flags
    # By the group's node. Only a method that vetoes has any.
    group_minimums: Mapping[int, float]
    # Columns, in the order in which they are asked.
    tie_breakers: tuple[int, ...]
    # About rules that the buyer set and that have no effect here.
    warnings: tuple[Notice, ...]
    # By the key of each observed or rated criterion. They change no arithmetic, only `Scale.id`.
    formations: Mapping[str, Formation]

    @property
    def weights(self) -> Floats:
        """The effective weights, which the kernel scores with."""
        return self.tree.effective

    @property
    def nominal_weights(self) -> dict[str, float]:
        """Each criterion's share of the whole, as users are shown it."""
        return self.by_key(self.tree.nominal[: len(self.keys)])

    @cached_property
    def is_cost(self) -> Flags:
        return np.array([direction == "cost" for direction in self.directions])

    @cached_property
    def is_target(self) -> Flags:
        return np.array([direction == "target" for direction in self.directions])

    @cached_property
    def considered(self) -> Flags:
        """The criteria that count. One with no weight counts only if it can veto."""
        return (self.weights > 0) | self.method.vetoes

    @cached_property
    def signs(self) -> Floats:
        """-1 where less is better, and otherwise 1. A target has its lower side's."""
        return np.where(self.is_cost, -1.0, 1.0)

    @cached_property
    def group_trees(self) -> dict[int, WeightTree]:
        """The own tree of each group that has a score: one with a weighted member that counts."""
        trees = {group: self.tree.of_group(group) for group in self.tree.groups}
        return {
            group: tree for group, tree in trees.items() if tree.effective[self.considered].any()
        }

    def by_key(self, per_criterion: Floats) -> dict[str, float]:
        """Map each criterion's key to its entry of the array."""
        return dict(zip(self.keys, per_criterion.tolist(), strict=True))

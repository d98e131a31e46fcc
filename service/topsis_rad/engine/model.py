"""What the buyer decides: criteria, weights, levels and a method, checked against each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import reduce
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.lazy import cached_property
from topsis_rad.text import number, quote, quote_all

Direction = Literal["benefit", "cost"]
Method = Literal["topsis_rad", "topsis_fixed", "topsis"]
Normalization = Literal["vector", "minmax", "max", "sum"]

DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
METHODS: tuple[Method, ...] = get_args(Method)
NORMALIZATIONS: tuple[Normalization, ...] = get_args(Normalization)

_DECIMAL = Context(prec=60)


@dataclass(frozen=True)
class Criterion:
    key: str
    direction: Direction
    weight: float = 1.0
    name: str | None = None
    unit: str | None = None
    grades: dict[str, float] | None = None


@dataclass(frozen=True)
class Level:
    veto: float
    desired: float
    if_missing: float | None = None


@dataclass(frozen=True, eq=False)
class Model:
    """A method with all its settings. Arrays follow `keys`; a level that is not set is NaN."""

    method: Method
    normalization: Normalization | None
    keys: tuple[str, ...]
    is_cost: Flags
    weights: Floats
    veto: Floats
    desired: Floats
    if_missing: Floats

    @cached_property
    def considered(self) -> Flags:
        """The criteria that count. Only TOPSIS-RAD minds one with no weight, for its veto."""
        return (self.weights > 0) | (self.method == "topsis_rad")

    @property
    def signs(self) -> Floats:
        """1 where more is better and -1 where less is."""
        return np.where(self.is_cost, -1.0, 1.0)

    def by_key(self, figures: Floats) -> dict[str, float]:
        return dict(zip(self.keys, figures.tolist(), strict=True))


def build_model(
    criteria: Sequence[Criterion],
    method: Method = "topsis_rad",
    normalization: Normalization | None = None,
    levels: Mapping[str, Level] | None = None,
    weights: Mapping[str, float] | None = None,
) -> Model:
    """Check the settings and pack them. `weights` overrule the criteria's own."""
    check_normalization(method, normalization)
    if weights is not None:
        check_weights(criteria, weights)
    keys = tuple(criterion.key for criterion in criteria)
    level_table = np.full((len(keys), 3), np.nan)
    if method != "topsis":
        levels = levels or {}
        check_levels(criteria, levels)
        chosen = [levels[key] for key in keys]
        level_table[:] = [(level.veto, level.desired, level.if_missing) for level in chosen]
    veto, desired, if_missing = level_table.T + 0.0
    return Model(
        method=method,
        normalization=(normalization or "vector") if method == "topsis" else None,
        keys=keys,
        is_cost=np.array([criterion.direction == "cost" for criterion in criteria]),
        weights=rescale([c.weight if weights is None else weights[c.key] for c in criteria]),
        veto=veto,
        desired=desired,
        if_missing=if_missing,
    )


def rescale(weights: Sequence[float]) -> Floats:
    """Make weights sum to 1, in decimal, so that 2:3:5 and 0.2:0.3:0.5 give the same floats."""
    decimals = [Decimal(repr(float(weight))) for weight in weights]
    total = reduce(_DECIMAL.add, sorted(decimals))
    return np.array([float(_DECIMAL.divide(weight, total)) for weight in decimals]) + 0.0


def check_normalization(method: Method, normalization: Normalization | None) -> None:
    if normalization is not None and method != "topsis":
        raise InvalidError.at(
            "/normalization",
            f"{method} takes its scale from the profile's levels, so it has no normalization. "
            'Leave it out, or set method to "topsis".',
        )


def check_criteria(criteria: Sequence[Criterion]) -> None:
    refuse(repeated_keys([criterion.key for criterion in criteria], "criteria"))
    if not any(criterion.weight > 0 for criterion in criteria):
        raise InvalidError.at("/criteria", "At least one criterion needs a weight above zero.")


def repeated_keys(keys: Sequence[str], field: str) -> Iterator[Fault]:
    if len(set(keys)) == len(keys):
        return
    first_seen: dict[str, int] = {}
    for index, key in enumerate(keys):
        first = first_seen.setdefault(key, index)
        if first != index:
            yield Fault(
                pointer(field, index, "key"),
                f"The key {quote(key)} is in {field} twice, at {first} and {index}. "
                "Give each its own key.",
            )


def check_weights(criteria: Sequence[Criterion], weights: Mapping[str, float]) -> None:
    refuse(_coverage_faults(criteria, weights, "weights"))
    if not any(weight > 0 for weight in weights.values()):
        raise InvalidError.at("/weights", "At least one weight must be above zero.")


def check_levels(criteria: Sequence[Criterion], levels: Mapping[str, Level]) -> None:
    refuse(_coverage_faults(criteria, levels, "levels"))
    refuse(fault for c in criteria for fault in _level_faults(c, levels[c.key]))


def unknown_criterion(key: str, known: Sequence[str]) -> str:
    return f"There is no criterion {quote(key)}. The criteria are {quote_all(known)}."


def _coverage_faults(
    criteria: Sequence[Criterion], given: Mapping[str, object], field: str
) -> Iterator[Fault]:
    keys = [criterion.key for criterion in criteria]
    for key in keys:
        if key not in given:
            yield Fault(
                pointer(field, key),
                f"The {field} leave out the criterion {quote(key)}; they must cover every one.",
            )
    known = set(keys)
    for key in given:
        if key not in known:
            yield Fault(
                pointer(field, key), f"{unknown_criterion(key, keys)} Remove it from the {field}."
            )


def _level_faults(criterion: Criterion, level: Level) -> Iterator[Fault]:
    is_cost = criterion.direction == "cost"
    low, high = (level.desired, level.veto) if is_cost else (level.veto, level.desired)
    if low > high:
        side, other = ("above", "benefit") if is_cost else ("below", "cost")
        yield Fault(
            pointer("levels", criterion.key),
            f"{quote(criterion.key)} is a {criterion.direction}, so its desired level "
            f"({number(level.desired)}) cannot be {side} its veto ({number(level.veto)}). "
            f"Swap the levels, or set its direction to {other}.",
        )
    elif level.if_missing is not None and not low <= level.if_missing <= high:
        yield Fault(
            pointer("levels", criterion.key, "if_missing"),
            f"if_missing of {quote(criterion.key)} ({number(level.if_missing)}) must lie between "
            f"its levels, {number(low)} and {number(high)}.",
        )

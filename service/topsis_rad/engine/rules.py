"""Checks the buyer's criteria, weights and levels against each other, and builds their model."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from topsis_rad.engine.methods import CLASSIC, DEFAULT_METHOD, METHODS, Method
from topsis_rad.engine.model import Criterion, Level, Model, Normalization, rescale
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.text import number, quote, quote_all


def build_model(
    criteria: Sequence[Criterion],
    method_name: str = DEFAULT_METHOD.name,
    normalization: Normalization | None = None,
    levels: Mapping[str, Level] | None = None,
    weights: Mapping[str, float] | None = None,
) -> Model:
    """Check the rules and make a model of them. `weights` overrule the criteria's own."""
    method = METHODS[method_name]
    check_normalization(method, normalization)
    if weights is not None:
        check_weights(criteria, weights)
    keys = tuple(criterion.key for criterion in criteria)
    level_table = np.full((len(keys), 3), np.nan)
    if method.needs_levels:
        levels = levels or {}
        check_levels(criteria, levels)
        chosen = [levels[key] for key in keys]
        level_table[:] = [(level.veto, level.desired, level.if_missing) for level in chosen]
    veto, desired, if_missing = level_table.T + 0.0
    return Model(
        method=method,
        normalization=normalization or method.default_normalization,
        keys=keys,
        is_cost=np.array([criterion.direction == "cost" for criterion in criteria]),
        weights=rescale([c.weight if weights is None else weights[c.key] for c in criteria]),
        veto=veto,
        desired=desired,
        if_missing=if_missing,
    )


def check_normalization(method: Method, normalization: Normalization | None) -> None:
    """Refuse a normalization if the method takes none."""
    if normalization is not None and method.default_normalization is None:
        raise InvalidError.at(
            "/normalization",
            f"{method.name} takes its scale from the profile's levels, so it has no normalization. "
            f"Leave it out, or set method to {quote(CLASSIC.name)}.",
        )


def check_criteria(criteria: Sequence[Criterion]) -> None:
    """Refuse criteria that repeat a key, or of which none has weight."""
    refuse(repeated_keys([criterion.key for criterion in criteria], "criteria"))
    if not any(criterion.weight > 0 for criterion in criteria):
        raise InvalidError.at("/criteria", "At least one criterion needs a weight above zero.")


def repeated_keys(keys: Sequence[str], field: str) -> Iterator[Fault]:
    """Yield a fault for each key that repeats an earlier one in the request's list `field`."""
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
    """Refuse weights that do not name exactly the criteria, or that are all zero."""
    refuse(_coverage_faults(criteria, weights, "weights"))
    if not any(weight > 0 for weight in weights.values()):
        raise InvalidError.at("/weights", "At least one weight must be above zero.")


def check_levels(criteria: Sequence[Criterion], levels: Mapping[str, Level]) -> None:
    """Refuse levels that do not name exactly the criteria, or that are in the wrong order."""
    refuse(_coverage_faults(criteria, levels, "levels"))
    refuse(fault for c in criteria for fault in _level_faults(c, levels[c.key]))


def unknown_criterion(key: str, known: Sequence[str]) -> str:
    """The message for a key that names no criterion."""
    return f"There is no criterion {quote(key)}. The criteria are {quote_all(known)}."


def _coverage_faults(
    criteria: Sequence[Criterion], given: Mapping[str, object], field: str
) -> Iterator[Fault]:
    """Yield a fault for each criterion that `given` lacks, and for each unknown key in it."""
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
        relation, opposite = ("above", "benefit") if is_cost else ("below", "cost")
        yield Fault(
            pointer("levels", criterion.key),
            f"{quote(criterion.key)} is a {criterion.direction}, so its desired level "
            f"({number(level.desired)}) cannot be {relation} its veto ({number(level.veto)}). "
            f"Swap the levels, or set its direction to {opposite}.",
        )
    elif level.if_missing is not None and not low <= level.if_missing <= high:
        yield Fault(
            pointer("levels", criterion.key, "if_missing"),
            f"if_missing of {quote(criterion.key)} ({number(level.if_missing)}) must lie between "
            f"its levels, {number(low)} and {number(high)}.",
        )

"""Why two scales differ, in the buyer's words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

from topsis_rad.engine.model import Formation, Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale
from topsis_rad.text import number, quote

# The attributes of a _CriterionScale to compare, each with its code and what the buyer calls it.
_LEVELS = {
    "worst": ("veto_changed", "veto"),
    "best": ("desired_changed", "desired level"),
    "upper_desired": ("upper_desired_changed", "upper desired level"),
    "upper_veto": ("upper_veto_changed", "upper veto"),
    "if_missing": ("if_missing_changed", "if_missing"),
    "optional": ("optional_changed", "optional setting"),
}
_FROM_DATA = {
    "best": ("best_moved", "best value"),
    "worst": ("worst_moved", "worst value"),
    "divisor": ("divisor_moved", "divisor"),
}
# A weight is told as the buyer set it: as a share among its siblings.
_PLACE = {"group": ("group_changed", "group"), "weight": ("weight_changed", "weight")}
_DIRECTION = {"direction": ("direction_changed", "direction")}
_MINIMUM = {"minimum": ("group_minimum_changed", "minimum")}
_SOURCE = {"source": ("source_changed", "source")}
_FORMATION = {
    "aggregate": ("aggregate_changed", "aggregate"),
    "min_count": ("min_count_changed", "min_count"),
    "period": ("period_changed", "period"),
    "window": ("window_changed", "window"),
}

_NONE = "none"


@dataclass(frozen=True)
class _CriterionScale:
    """What decides `Scale.id` of one criterion, with the numbers as text."""

    is_considered: bool
    direction: str
    group: str
    weight: str
    optional: str
    source: str
    formation: Formation | None
    best: str
    worst: str
    divisor: str
    if_missing: str
    upper_desired: str
    upper_veto: str


@dataclass(frozen=True)
class _GroupScale:
    """The same of a group that has a score."""

    group: str
    weight: str
    minimum: str


def scale_differences(base: Scale, target: Scale) -> list[Notice]:
    """List how two scales differ. The list is empty exactly when they have the same id."""
    if base.id == target.id:
        return []
    found = [*_method_differences(base, target), *_group_differences(base.model, target.model)]
    before, after = _criterion_scales(base), _criterion_scales(target)
    use_levels = {scale.model.method.needs_levels for scale in (base, target)}
    compared = {} if len(use_levels) > 1 else _LEVELS if True in use_levels else _FROM_DATA
    for key in {**after, **before}:
        found += _criterion_differences(key, before.get(key), after.get(key), compared)
    # Shares that agree to 12 decimals can still give effective weights that do not.
    return found or [Notice("weight_changed", "The weights differ in their last decimals.")]


def _method_differences(base: Scale, target: Scale) -> Iterator[Notice]:
    for setting, old, new in (
        ("method", base.model.method.name, target.model.method.name),
        ("normalization", base.model.normalization, target.model.normalization),
    ):
        if old and new and old != new:
            yield Notice(f"{setting}_changed", f"The {setting} went from {old} to {new}.")


def _group_differences(base: Model, target: Model) -> Iterator[Notice]:
    before, after = _group_scales(base), _group_scales(target)
    for key in {**after, **before}:
        old, new = before.get(key), after.get(key)
        if old and new:
            yield from _changes(key, old, new, _PLACE | _MINIMUM)
            continue
        what = "now counts" if new else "no longer counts"
        yield Notice("group_changed", f"The group {_name(key)} {what}.", key)
        absent = _GroupScale(_NONE, _NONE, _NONE)
        yield from _changes(key, old or absent, new or absent, _MINIMUM)


def _criterion_differences(
    key: str,
    old: _CriterionScale | None,
    new: _CriterionScale | None,
    compared: dict[str, tuple[str, str]],
) -> Iterator[Notice]:
    was_considered, is_considered = bool(old and old.is_considered), bool(new and new.is_considered)
    if was_considered != is_considered:
        what = "added" if is_considered else "removed"
        weighed = "now counts" if is_considered else "has no weight and no longer counts"
        how = weighed if old and new else f"was {what}"
        yield Notice(f"criterion_{what}", f"The criterion {_name(key)} {how}.", key)
    elif old and new and is_considered:
        yield from _changes(key, old, new, _DIRECTION | _PLACE | _SOURCE | compared)
        if old.formation and new.formation:
            yield from _changes(key, _dated(old.formation), _dated(new.formation), _FORMATION)


def _dated(formation: Formation) -> SimpleNamespace:
    """A formation whose lack of a period is a word, since gaining one changes `Scale.id`."""
    return SimpleNamespace(**vars(formation) | {"period": formation.period or _NONE})


def _changes(
    key: str, old: object, new: object, compared: dict[str, tuple[str, str]]
) -> Iterator[Notice]:
    for attribute, (code, words) in compared.items():
        was, now = getattr(old, attribute), getattr(new, attribute)
        if was != now and None not in (was, now):
            yield Notice(code, f"The {words} of {_name(key)} went from {was} to {now}.", key)


def _criterion_scales(scale: Scale) -> dict[str, _CriterionScale]:
    model = scale.model
    considered = model.considered.tolist()
    arrays = (scale.best, scale.worst, scale.divisor, model.if_missing)
    table = np.array([*arrays, model.upper_desired, model.upper_veto]).T + 0.0
    return {
        key: _CriterionScale(
            considered[column],
            model.directions[column],
            *_place(model, column),
            "true" if model.is_optional[column] else "false",
            model.formations[key].source if key in model.formations else "stored",
            model.formations.get(key),
            *(_NONE if math.isnan(figure) else number(figure) for figure in table[column]),
        )
        for column, key in enumerate(model.keys)
    }


def _group_scales(model: Model) -> dict[str, _GroupScale]:
    minimums = {group: number(minimum) for group, minimum in model.group_minimums.items()}
    return {
        model.tree.keys[group]: _GroupScale(*_place(model, group), minimums.get(group, _NONE))
        for group in model.group_trees
    }


def _place(model: Model, node: int) -> tuple[str, str]:
    """A criterion's or a group's own group, and its share there."""
    parent, share = model.tree.parent_key(node), model.tree.shares[node]
    return _NONE if parent is None else quote(parent), number(float(f"{share:.12f}"))


def _name(key: str) -> str:
    return key if key.isidentifier() else quote(key)

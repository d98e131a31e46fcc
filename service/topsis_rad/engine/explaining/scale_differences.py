"""Why two scales differ, in the buyer's words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale
from topsis_rad.text import number, quote

# The attributes of a _CriterionScale to compare, each with its code and what the buyer calls it.
_LEVELS = {
    "worst": ("veto_changed", "veto"),
    "best": ("desired_changed", "desired level"),
    "if_missing": ("if_missing_changed", "if_missing"),
}
_FROM_DATA = {
    "best": ("best_moved", "best value"),
    "worst": ("worst_moved", "worst value"),
    "divisor": ("divisor_moved", "divisor"),
}


@dataclass(frozen=True)
class _CriterionScale:
    """What `Scale.id` covers of one criterion, with the numbers as text."""

    is_considered: bool
    direction: str
    weight: str
    best: str
    worst: str
    divisor: str
    if_missing: str


def scale_differences(base: Scale, target: Scale) -> list[Notice]:
    """List how two scales differ. The list is empty exactly when they have the same id."""
    found = list(_method_differences(base, target))
    before, after = _criterion_scales(base), _criterion_scales(target)
    use_levels = {scale.model.method.needs_levels for scale in (base, target)}
    compared = {} if len(use_levels) > 1 else _LEVELS if True in use_levels else _FROM_DATA
    for key in {**after, **before}:
        name = key if key.isidentifier() else quote(key)
        changes = _criterion_differences(name, before.get(key), after.get(key), compared)
        found += [Notice(code, detail, key) for code, detail in changes]
    return found


def _method_differences(base: Scale, target: Scale) -> Iterator[Notice]:
    for setting, old, new in (
        ("method", base.model.method.name, target.model.method.name),
        ("normalization", base.model.normalization, target.model.normalization),
    ):
        if old and new and old != new:
            yield Notice(f"{setting}_changed", f"The {setting} went from {old} to {new}.")


def _criterion_differences(
    name: str,
    old: _CriterionScale | None,
    new: _CriterionScale | None,
    compared: dict[str, tuple[str, str]],
) -> Iterator[tuple[str, str]]:
    """Yield a code and a sentence for each change to one criterion."""
    was_considered, is_considered = bool(old and old.is_considered), bool(new and new.is_considered)
    if was_considered != is_considered:
        what = "added" if is_considered else "removed"
        weighed = "now counts" if is_considered else "has no weight and no longer counts"
        how = weighed if old and new else f"was {what}"
        yield f"criterion_{what}", f"The criterion {name} {how}."
    elif old and new and is_considered:
        settings = {
            attribute: (f"{attribute}_changed", attribute) for attribute in ("direction", "weight")
        }
        for attribute, (code, words) in {**settings, **compared}.items():
            was, now = getattr(old, attribute), getattr(new, attribute)
            if was != now:
                yield code, f"The {words} of {name} went from {was} to {now}."


def _criterion_scales(scale: Scale) -> dict[str, _CriterionScale]:
    model = scale.model
    considered = model.considered.tolist()
    arrays = (scale.best, scale.worst, scale.divisor, model.if_missing)
    return {
        key: _CriterionScale(
            considered[column],
            "cost" if model.is_cost[column] else "benefit",
            number(float(f"{model.weights[column]:.12f}")),
            *(
                "none" if math.isnan(array[column]) else number(array[column] + 0.0)
                for array in arrays
            ),
        )
        for column, key in enumerate(model.keys)
    }

"""Why two scales differ, in the buyer's words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale
from topsis_rad.text import number, quote

# The fields of an axis that may differ: each with its code and what the buyer calls it.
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
class _Axis:
    """A criterion as `Scale.id` sees it."""

    counts: bool
    direction: str
    weight: str
    best: str
    worst: str
    divisor: str
    if_missing: str


def scale_differences(base: Scale, target: Scale) -> list[Notice]:
    """Empty exactly when the two have the same id."""
    found = list(_method_differences(base, target))
    before, after = _axes(base), _axes(target)
    use_levels = {scale.model.method.needs_levels for scale in (base, target)}
    figures = {} if len(use_levels) > 1 else _LEVELS if True in use_levels else _FROM_DATA
    for key in {**after, **before}:
        name = key if key.isidentifier() else quote(key)
        changes = _axis_differences(name, before.get(key), after.get(key), figures)
        found += [Notice(code, detail, key) for code, detail in changes]
    return found


def _method_differences(base: Scale, target: Scale) -> Iterator[Notice]:
    for setting, old, new in (
        ("method", base.model.method.name, target.model.method.name),
        ("normalization", base.model.normalization, target.model.normalization),
    ):
        if old and new and old != new:
            yield Notice(f"{setting}_changed", f"The {setting} went from {old} to {new}.")


def _axis_differences(
    name: str, old: _Axis | None, new: _Axis | None, figures: dict[str, tuple[str, str]]
) -> Iterator[tuple[str, str]]:
    counted, counts = bool(old and old.counts), bool(new and new.counts)
    if counted != counts:
        what = "added" if counts else "removed"
        weighed = "now counts" if counts else "has no weight and no longer counts"
        how = weighed if old and new else f"was {what}"
        yield f"criterion_{what}", f"The criterion {name} {how}."
    elif old and new and counts:
        settings = {field: (f"{field}_changed", field) for field in ("direction", "weight")}
        for field, (code, words) in {**settings, **figures}.items():
            was, now = getattr(old, field), getattr(new, field)
            if was != now:
                yield code, f"The {words} of {name} went from {was} to {now}."


def _axes(scale: Scale) -> dict[str, _Axis]:
    model = scale.model
    considered = model.considered.tolist()
    figures = (scale.best, scale.worst, scale.divisor, model.if_missing)
    return {
        key: _Axis(
            considered[column],
            "cost" if model.is_cost[column] else "benefit",
            number(float(f"{model.weights[column]:.12f}")),
            *("none" if math.isnan(at[column]) else number(at[column] + 0.0) for at in figures),
        )
        for column, key in enumerate(model.keys)
    }

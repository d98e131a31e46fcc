"""Checks values against a method's bounds, and finds those outside a criterion's valid range."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.methods import TOPSIS_RAD
from topsis_rad.engine.model import Criterion, Model
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote


def check_bounds(model: Model, values: Floats, keys: Sequence[str]) -> None:
    """Refuse the values outside the levels, if the method takes its levels as bounds."""
    if model.method.levels_are_bounds:
        refuse(_bound_faults(model, values, keys), code="value_out_of_bounds")


def valid_ranges(criteria: Sequence[Criterion]) -> tuple[Floats, Floats]:
    """Each criterion's lowest and highest valid value. One that is not set is infinite."""
    return (
        np.array([-np.inf if each.min is None else each.min for each in criteria]),
        np.array([np.inf if each.max is None else each.max for each in criteria]),
    )


def as_scored(criteria: Sequence[Criterion]) -> list[Criterion]:
    """The criteria with the ranges of what is scored: a total need not be in its parts' range."""
    return [
        replace(each, min=None, max=None)
        if each.is_observed and each.aggregate in ("sum", "per_quantity")
        else each
        for each in criteria
    ]


def cells_out_of_range(criteria: Sequence[Criterion], values: Floats) -> Iterator[tuple[int, int]]:
    """Yield the row and column of each value that is outside its criterion's min and max."""
    if any(each.min is not None or each.max is not None for each in criteria):
        low, high = valid_ranges(criteria)
        for cell in np.flatnonzero((values < low) | (values > high)):
            yield divmod(int(cell), len(criteria))


def describe_out_of_range(key: str, criterion: Criterion, value: float) -> str:
    """Say which of its criterion's ends an alternative's value is past."""
    if criterion.min is not None and value < criterion.min:
        past = f"below its min of {number(criterion.min)}"
    else:
        past = f"above its max of {number(criterion.max or 0)}"
    return f"{quote(key)} has {number(value)} for {quote(criterion.key)}, {past}."


def _bound_faults(model: Model, values: Floats, keys: Sequence[str]) -> Iterator[Fault]:
    low = np.minimum(model.veto, model.desired)
    high = np.fmax(np.maximum(model.veto, model.desired), model.upper_veto)
    outside = ((values < low) | (values > high)) & model.considered
    for row, column in np.argwhere(outside):
        yield Fault(
            pointer("method"),
            f"{quote(keys[row])} has {number(values[row, column])} for "
            f"{quote(model.keys[column])}, outside the bounds {number(low[column])} to "
            f"{number(high[column])} of {model.method.name}. Widen the levels, or use "
            f"{TOPSIS_RAD.name}, which vetoes and caps.",
        )

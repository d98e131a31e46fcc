"""How far a sweep may go, and how far it goes when the user does not say."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Floats
from topsis_rad.engine.analysis.sweep import Parameter
from topsis_rad.engine.model import Model
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.text import number, quote


def sweep_range(
    model: Model,
    values: Floats,
    column: int,
    parameter: Parameter,
    start: float | None,
    stop: float | None,
) -> tuple[float, float]:
    """Check the given ends and fill in the rest. Each value between makes a valid model."""
    given = {name: end for name, end in (("start", start), ("stop", stop)) if end is not None}
    if parameter == "weight":
        refuse(_weight_faults(given))
        low, high = 0.0, 1.0
    else:
        require_levels(model, "/parameter", 'Sweep "weight" instead')
        low, high = _level_range(model, values[:, column], column, parameter, given)
    return given.get("start", low), given.get("stop", high)


def require_levels(model: Model, where: str, cure: str) -> None:
    """Refuse, at the JSON pointer `where`, a model whose method has no levels."""
    if not model.method.needs_levels:
        raise InvalidError.at(
            where,
            f"This evaluation used {model.method.name}, which has no veto or desired levels. "
            f"{cure}, or analyse an evaluation on a profile.",
        )


def _weight_faults(given: dict[str, float]) -> Iterator[Fault]:
    for name, end in given.items():
        if not 0 <= end <= 1:
            yield Fault(
                pointer(name),
                f"A swept weight is a share of the total, so {name} must be from 0 to 1, "
                f"not {number(end)}.",
            )


def _level_range(
    model: Model, values: Floats, column: int, parameter: Parameter, given: dict[str, float]
) -> tuple[float, float]:
    """Check the given ends of a level's sweep, and return the default ones.

    Those run from as near the other level as is allowed to as far out as the data goes.
    """
    is_veto = parameter == "veto"
    # Times this, a level is greater the farther it is from the other one.
    outward = float(model.signs[column]) * (-1 if is_veto else 1)
    veto, desired = float(model.veto[column]), float(model.desired[column])
    level, other = (veto, desired) if is_veto else (desired, veto)
    farthest = float(np.fmax.reduce(values * outward, initial=-np.inf))

    limits = [(other * outward, "its desired level" if is_veto else "its veto")]
    if not np.isnan(model.if_missing[column]):
        limits.append((float(model.if_missing[column]) * outward, "its if_missing"))
    if model.method.levels_are_bounds and model.considered[column]:
        limits.append((farthest, f"a value that {model.method.name} must hold within its bounds"))
    nearest, obstacle = max(limits, key=lambda limit: limit[0])
    refuse(
        Fault(
            pointer(name),
            f"The {'veto' if is_veto else 'desired level'} of {quote(model.keys[column])} cannot "
            f"cross {obstacle} ({number(nearest * outward + 0.0)}), as {name} {number(end)} "
            f"would. Set {name} to that or {'more' if outward > 0 else 'less'}.",
        )
        for name, end in given.items()
        if end * outward < nearest
    )
    outermost = max(farthest, level * outward)
    if outermost == nearest:
        outermost = min(outermost + abs(desired - veto) / 2, MAX_MAGNITUDE)
    low, high = sorted((nearest * outward + 0.0, outermost * outward + 0.0))
    return low, high

"""How far a sweep may go, and how far it goes when the user does not say."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Floats
from topsis_rad.engine.analysis.moving_level.level import OTHER_END, LevelName, MovingLevel
from topsis_rad.engine.analysis.moving_weight.shares import find_obstacle
from topsis_rad.engine.analysis.sweep import Parameter
from topsis_rad.engine.model import Model
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.text import number, quote

_LEVEL_WORDS: dict[LevelName, str] = {
    "veto": "veto",
    "desired": "desired level",
    "upper_desired": "upper desired level",
    "upper_veto": "upper veto",
}


def sweep_range(
    model: Model,
    values: Floats,
    node: int,
    parameter: Parameter,
    start: float | None,
    stop: float | None,
) -> tuple[float, float]:
    """Check the given ends and fill in the rest. Each value between makes a valid model."""
    given = {name: end for name, end in (("start", start), ("stop", stop)) if end is not None}
    if parameter == "weight":
        refuse(_weight_faults(given))
        if (obstacle := find_obstacle(model, node)) and obstacle.is_stuck:
            return 0.0, 0.0
        low, high = 0.0, 1.0
    else:
        require_levels(model, "/parameter", 'Sweep "weight" instead')
        level = MovingLevel(model, node, parameter)
        _check_level_exists(level)
        low, high = _level_range(level, values[:, node], given)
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


def _check_level_exists(level: MovingLevel) -> None:
    model, key = level.model, quote(level.model.tree.keys[level.column])
    if model.tree.is_group(level.column):
        raise InvalidError.at(
            "/parameter",
            f'{key} is a group, which has no levels. Sweep its "weight", or a level of one of its '
            "criteria.",
        )
    if level.is_upper and not model.is_target[level.column]:
        raise InvalidError.at(
            "/parameter",
            f"{key} is a {model.directions[level.column]}, and only a target has an {level.name}. "
            'Sweep "veto" or "desired" instead.',
        )


def _level_range(
    level: MovingLevel, values: Floats, given: dict[str, float]
) -> tuple[float, float]:
    """Check the given ends of a level's sweep, and return the default ones.

    Those run from as near the ramp's other end as is allowed to as far out as the data goes.
    """
    model, column = level.model, level.column
    # Times this, a level is greater the farther it is from the ramp's other end.
    outward = level.sign * (-1 if level.is_veto else 1)
    farthest = float(np.fmax.reduce(values * outward, initial=-np.inf))

    limits = [(level.other_end * outward, f"its {_LEVEL_WORDS[OTHER_END[level.name]]}")]
    ceiling = MAX_MAGNITUDE
    if model.is_target[column] and not level.is_veto:
        # A target's values and if_missing may lie on either side of a desired level.
        ceiling = level.setting(level.far_desired) * outward
        _refuse_past(
            level, given, ceiling * outward, -outward, f"its {_LEVEL_WORDS[level.far_desired]}"
        )
    else:
        if not np.isnan(model.if_missing[column]):
            limits.append((float(model.if_missing[column]) * outward, "its if_missing"))
        if model.method.levels_are_bounds and model.considered[column]:
            held = f"a value that {model.method.name} must hold within its bounds"
            limits.append((farthest, held))
    nearest, obstacle = max(limits, key=lambda limit: limit[0])
    _refuse_past(level, given, nearest * outward, outward, obstacle)
    outermost = max(farthest, level.current * outward)
    if outermost == nearest:
        outermost += abs(level.current - level.other_end) / 2
    low, high = sorted((nearest * outward + 0.0, min(outermost, ceiling) * outward + 0.0))
    return low, high


def _refuse_past(
    level: MovingLevel, given: dict[str, float], limit: float, side: float, obstacle: str
) -> None:
    """Refuse an end that is not on this `side` of a limit: 1 for above it, -1 for below."""
    refuse(
        Fault(
            pointer(name),
            f"The {_LEVEL_WORDS[level.name]} of {quote(level.model.keys[level.column])} cannot "
            f"cross {obstacle} ({number(limit + 0.0)}), as {name} {number(end)} "
            f"would. Set {name} to that or {'more' if side > 0 else 'less'}.",
        )
        for name, end in given.items()
        if end * side < limit * side
    )

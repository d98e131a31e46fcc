"""Checks that a method can take the settings that it is given."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.engine.methods import CLASSIC, TOPSIS_RAD, Method
from topsis_rad.engine.model import Model, Normalization
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.text import quote


def check_normalization(method: Method, normalization: Normalization | None) -> None:
    """Refuse a normalization if the method takes none."""
    if normalization is not None and method.default_normalization is None:
        raise InvalidError.at(
            "/normalization",
            f"{method.name} takes its scale from the profile's levels, so it has no normalization. "
            f"Leave it out, or set method to {quote(CLASSIC.name)}.",
        )


def check_targets(model: Model) -> None:
    """Refuse a target that has weight or breaks ties, if the method has no levels for it."""
    if not model.method.needs_levels:
        refuse(_target_faults(model), code="target_needs_levels")


def _target_faults(model: Model) -> Iterator[Fault]:
    for column in np.flatnonzero(model.is_target).tolist():
        if model.considered[column] or column in model.tie_breakers:
            cure = "give it a weight of 0" if model.considered[column] else "break no ties by it"
            yield Fault(
                pointer("method"),
                f"{quote(model.keys[column])} is a target, and {model.method.name} has no levels "
                f"to say which of its values is better. Use {TOPSIS_RAD.name}, or {cure}.",
            )

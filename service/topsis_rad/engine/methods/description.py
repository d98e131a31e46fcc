"""What every method says of itself."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale


@dataclass(frozen=True, kw_only=True)
class Method:
    """One way to score. No field has a default, so a new method inherits no promise unasked."""

    # As requests and manifests spell it.
    name: str
    # For people: what it is called, and a few sentences on it for a report.
    title: str
    summary: str
    # It takes a veto and a desired level for every criterion.
    needs_levels: bool
    # A value may lie past its veto, which vetoes the alternative, or past its desired level.
    vetoes: bool
    # A value outside its two levels is an error.
    levels_are_bounds: bool
    # No score depends on the other alternatives. Standings, restating a comparison, the value
    # needed for a rank and the workings in a debrief all rest on this.
    fixed_scale: bool
    # None if the method takes no normalization.
    default_normalization: Normalization | None
    # The scale for a model and a table of values.
    draw_scale: Callable[[Model, Floats], Scale]
    # What the buyer should know of a scale that ranked someone.
    scale_warnings: Callable[[Scale], Iterable[Notice]]

    def __post_init__(self) -> None:
        # The kernel has no score for a value that is worse than its scale's worst.
        if self.fixed_scale and self.vetoes == self.levels_are_bounds:
            raise ValueError(
                f"{self.name} must either veto or refuse a value past its worst level."
            )

"""One level of one criterion, and the ramp that it is an end of."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.model import Model

LevelName = Literal["veto", "desired", "upper_desired", "upper_veto"]

OTHER_END: dict[LevelName, LevelName] = {
    "veto": "desired",
    "desired": "veto",
    "upper_desired": "upper_veto",
    "upper_veto": "upper_desired",
}


@dataclass(frozen=True)
class MovingLevel:
    """The level `name` of a criterion. A target's upper ramp is treated as a cost's is."""

    model: Model
    column: int
    name: LevelName

    @property
    def is_veto(self) -> bool:
        return self.name in ("veto", "upper_veto")

    @property
    def is_upper(self) -> bool:
        return self.name in ("upper_desired", "upper_veto")

    @property
    def sign(self) -> float:
        """Times this, a greater value is better on the ramp, and a greater level is stricter."""
        return -1.0 if self.is_upper else float(self.model.signs[self.column])

    @property
    def current(self) -> float:
        return self.setting(self.name)

    @property
    def other_end(self) -> float:
        return self.setting(OTHER_END[self.name])

    @property
    def far_desired(self) -> LevelName:
        """The desired level of a target's other ramp."""
        return "desired" if self.is_upper else "upper_desired"

    def setting(self, name: LevelName) -> float:
        return float(getattr(self.model, name)[self.column])

    def on_far_ramp(self, values: Floats) -> Flags:
        """Which of the criterion's values are on a target's other ramp, which does not move."""
        if not self.model.is_target[self.column]:
            return np.zeros(len(values), np.bool_)
        return values * self.sign > self.setting(self.far_desired) * self.sign

    def model_at(self, level: float) -> Model:
        levels = getattr(self.model, self.name).copy()
        levels[self.column] = level
        return replace(self.model, **{self.name: levels})

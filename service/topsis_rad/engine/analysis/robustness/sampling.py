"""What a simulation is asked to draw, and what of that has no effect on a model."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.text import quote

WeightDistribution = Literal["around", "uniform"]
WEIGHT_DISTRIBUTIONS: tuple[WeightDistribution, ...] = get_args(WeightDistribution)

# Each level moves by at most this share of the gap between the two, so they never cross.
MAX_LEVEL_SPREAD = 0.5


@dataclass(frozen=True)
class Sampling:
    """How many samples to draw, how to draw their weights and levels, and the ranks to count."""

    samples: int = 1000
    seed: int = 0
    weight_distribution: WeightDistribution = "around"
    weight_spread: float = 0.2
    level_spread: float = 0.0
    top: int = 3


def sampling_warnings(model: Model, sampling: Sampling) -> Iterator[Notice]:
    """Yield what does not vary as asked, and so makes a ranking look steadier than it may be."""
    yield from model.warnings
    if sampling.weight_distribution == "around" and not sampling.weight_spread:
        if not sampling.level_spread:
            detail = "Every sample is the evaluation itself. Raise weight_spread or level_spread."
            yield Notice("nothing_varies", detail)
    elif len(weighted := np.flatnonzero(model.weights)) == 1:
        key = model.keys[weighted[0]]
        detail = f"Only {quote(key)} has weight in the score, so drawing weights moves no score."
        yield Notice("sole_criterion", detail, key)
    if sampling.level_spread:
        yield from _level_warnings(model, sampling.level_spread)


def _level_warnings(model: Model, spread: float) -> Iterator[Notice]:
    for column in np.flatnonzero(model.considered).tolist():
        key, desired = model.keys[column], model.desired[column]
        gaps = [abs(desired - model.veto[column])]
        if model.is_target[column]:
            gaps.append(model.upper_veto[column] - model.upper_desired[column])
            if 2 * spread * max(gaps) > model.upper_desired[column] - desired:
                detail = (
                    f"The desired levels of {quote(key)} could cross at this level_spread, so each "
                    "stops halfway between them, and they move further out than in."
                )
                yield Notice("level_draws_cut", detail, key)
        if not all(gaps):
            gate = f"One side of {quote(key)}" if any(gaps) else quote(key)
            detail = (
                f"{gate} is a gate, which has no gap to move by. Try other levels in a what-if."
            )
            yield Notice("level_not_drawn", detail, key)
    for group in model.group_minimums:
        if group in model.group_trees:
            key = model.tree.keys[group]
            detail = (
                f"level_spread moves the scores of {quote(key)}, and not its minimum. Try another "
                "minimum in a what-if."
            )
            yield Notice("level_not_drawn", detail, key)

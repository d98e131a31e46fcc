"""The scale that a method scores on: a best value, a worst value and a divisor per criterion."""

import hashlib
from dataclasses import dataclass
from itertools import compress, count

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.model import Model
from topsis_rad.lazy import cached_property

_BLOCK_CELLS = 163_840


@dataclass(frozen=True, eq=False)
class Scale:
    """Each criterion's best value, worst value and normalizing divisor, under one model.

    Arrays follow `model.keys`. They are zero for a criterion that the method ignores.
    """

    model: Model
    best: Floats
    worst: Floats
    divisor: Floats

    @cached_property
    def gates(self) -> Flags:
        """Pass/fail criteria: those whose veto and desired levels are equal."""
        gates: Flags = (self.model.veto == self.model.desired) & self.model.considered
        return gates

    @cached_property
    def normalized_span(self) -> Floats:
        """|best - worst| / divisor for each criterion: 1 on a fixed scale, gates included."""
        span = np.abs(self.best - self.worst)
        normalized_span: Floats = np.divide(
            span, self.divisor, out=self.gates * 1.0, where=span > 0
        )
        return normalized_span

    @cached_property
    def id(self) -> str:
        """A fingerprint of all that decides a score apart from the alternative's own values."""
        model = self.model
        parameters = np.array([self.best, self.worst, self.divisor, model.if_missing]).T + 0.0
        parameters[np.isnan(parameters)] = np.inf  # NaN has many bit patterns
        packed = parameters.astype("<f8")
        weights, is_cost = model.weights.tolist(), model.is_cost.tolist()
        method = f"{model.method.name}\0{model.normalization or ''}\0"
        fingerprint = hashlib.sha256(method.encode())
        for column in scoring_order(model):
            direction = "cost" if is_cost[column] else "benefit"
            words = f"{model.keys[column]}\0{direction}\0{weights[column]:.12f}\0"
            fingerprint.update(words.encode() + packed[column].tobytes())
        return fingerprint.hexdigest()[:32]


def scoring_order(model: Model) -> list[int]:
    """The columns that count, sorted by key so that the order of criteria changes no bit."""
    columns = compress(count(), model.considered.tolist())
    return sorted(columns, key=model.keys.__getitem__)


def row_blocks(values: Floats) -> list[slice]:
    """Split the rows into slices small enough to stay in the processor's cache."""
    rows = max(_BLOCK_CELLS // values.shape[1], 2048)
    return [slice(start, start + rows) for start in range(0, len(values), rows)]


def scale_from_levels(model: Model) -> Scale:
    """The fixed scale that runs from each veto to its desired level."""
    best = np.where(model.considered, model.desired, 0.0)
    worst = np.where(model.considered, model.veto, 0.0)
    return Scale(model, best, worst, np.abs(best - worst))

"""The scale that a method scores on: a best value, a worst value and a divisor per criterion."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, count

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.model import Model
from topsis_rad.lazy import cached_property

# Adding and then subtracting one of these rounds a share to a multiple of 2**-30 or 2**-60.
_COARSE_GRID = 1.5 * 2.0**22
_FINE_GRID = 1.5 * 2.0**-8
_BLOCK_CELLS = 163_840


@dataclass(frozen=True, eq=False)
class Scale:
    """Arrays follow `model.keys`. They are zero for a criterion that the method ignores."""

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
    def reach(self) -> Floats:
        """How far the best value lies from the worst, in divisors: 1 on a fixed scale."""
        span = np.abs(self.best - self.worst)
        reach: Floats = np.divide(span, self.divisor, out=self.gates * 1.0, where=span > 0)
        return reach

    @cached_property
    def id(self) -> str:
        """A fingerprint of all that decides a score apart from the alternative's own values."""
        model = self.model
        figures = np.array([self.best, self.worst, self.divisor, model.if_missing]).T + 0.0
        figures[np.isnan(figures)] = np.inf  # NaN has many bit patterns
        packed = figures.astype("<f8")
        weights, is_cost = model.weights.tolist(), model.is_cost.tolist()
        fingerprint = hashlib.sha256(f"{model.method}\0{model.normalization or ''}\0".encode())
        for column in scoring_order(model):
            direction = "cost" if is_cost[column] else "benefit"
            words = f"{model.keys[column]}\0{direction}\0{weights[column]:.12f}\0"
            fingerprint.update(words.encode() + packed[column].tobytes())
        return fingerprint.hexdigest()[:32]


def scoring_order(model: Model) -> list[int]:
    """The columns that count, by key, so that the order of criteria changes no bit."""
    columns = compress(count(), model.considered.tolist())
    return sorted(columns, key=model.keys.__getitem__)


def row_blocks(values: Floats) -> list[slice]:
    """Runs of rows small enough to stay in the processor's cache through many passes."""
    rows = max(_BLOCK_CELLS // values.shape[1], 2048)
    return [slice(start, start + rows) for start in range(0, len(values), rows)]


def fixed_scale(model: Model) -> Scale:
    best = np.where(model.considered, model.desired, 0.0)
    worst = np.where(model.considered, model.veto, 0.0)
    return Scale(model, best, worst, np.abs(best - worst))


def scale_for(model: Model, values: Floats) -> Scale:
    """The profile's levels or, for classic TOPSIS, the extremes of the complete alternatives."""
    if model.method != "topsis":
        return fixed_scale(model)
    considered = model.considered
    extremes = [(at.min(axis=1), at.max(axis=1)) for at in _complete_blocks(model, values)]
    low, high, divisor = np.zeros((3, len(model.keys)))
    if extremes:
        low[considered], high[considered] = (
            np.min(extremes, axis=(0, 1)),
            np.max(extremes, axis=(0, 1)),
        )
        divisor[considered] = _divisors(model, values, low[considered], high[considered])
    best, worst = np.where(model.is_cost, low, high), np.where(model.is_cost, high, low)
    return Scale(model, best, worst, divisor)


def _complete_blocks(model: Model, values: Floats) -> Iterator[Floats]:
    """Copies of the complete alternatives' values, with a row for each criterion that counts."""
    columns = np.flatnonzero(model.considered)
    for rows in row_blocks(values):
        block = values[rows].T[columns]
        gaps = np.isnan(block)
        if gaps.any():
            block = block[:, ~gaps.any(axis=0)]
        if block.size:
            yield block


def _divisors(model: Model, values: Floats, low: Floats, high: Floats) -> Floats:
    if model.normalization == "minmax":
        return high - low
    largest: Floats = np.maximum(np.abs(low), np.abs(high))
    if model.normalization == "max":
        return largest
    is_vector = model.normalization == "vector"
    unit = np.where(largest > 0, largest, 1.0)[:, None]
    coarse, fine = np.zeros((2, len(largest)))
    for shares in _complete_blocks(model, values):
        shares /= unit  # dividing first keeps the squares of huge values finite
        (np.square if is_vector else np.abs)(shares, out=shares)
        # Sums on a grid are exact, so the divisor depends on neither row order nor processor.
        for total, grid in ((coarse, _COARSE_GRID), (fine, _FINE_GRID)):
            on_grid = shares + grid
            on_grid -= grid
            shares -= on_grid
            total += on_grid.sum(axis=1)
    return largest * (np.sqrt(coarse + fine) if is_vector else coarse + fine)

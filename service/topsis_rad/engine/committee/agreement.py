"""How far evaluators agree: Krippendorff's alpha, and where their marks are furthest apart.

Reference: Krippendorff (2011), "Computing Krippendorff's Alpha-Reliability".
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.aggregates import combine
from topsis_rad.engine.committee.marks import Marks
from topsis_rad.engine.model import Criterion


class Spread(NamedTuple):
    """One cell's lowest and highest mark."""

    row: int
    column: int
    low: float
    high: float


def alphas(marks: Marks) -> list[float | None]:
    """Each criterion's alpha, with the interval metric. It is None where nothing varies."""
    given = marks.without_abstentions()
    # A lone mark has nothing to agree with.
    paired = given.take(np.bincount(given.cells)[given.cells] > 1)
    columns = paired.columns
    return [
        _alpha(paired.cells[columns == column], paired.values[columns == column])
        for column in range(marks.agreed.shape[1])
    ]


def widest_spreads(criteria: Sequence[Criterion], marks: Marks, count: int) -> list[Spread]:
    """The `count` cells whose marks differ most for their criterion's scale, the widest first."""
    given, shape = marks.without_abstentions(), marks.agreed.shape
    low, high = (
        combine(end, given.cells, given.values, given.values, marks.agreed.size).reshape(shape)
        for end in ("min", "max")
    )
    rows, columns = np.nonzero(high > low)
    scales = np.array([_scale(each, low[:, n], high[:, n]) for n, each in enumerate(criteria)])
    lows, highs = low[rows, columns], high[rows, columns]
    shares = ((highs - lows) / scales[columns]).round(12)
    order = np.argsort(-shares, kind="stable")[:count]
    parts = (part[order].tolist() for part in (rows, columns, lows, highs))
    return list(map(Spread, *parts))


def _alpha(cells: Indices, values: Floats) -> float | None:
    if not len(values) or values.min() == values.max():
        return None
    # Alpha is the same on any scale, and on this one no square overflows.
    values = (values - values.min()) / np.ptp(values)
    _, units, sizes = np.unique(cells, return_inverse=True, return_counts=True)
    deviations = values - (np.bincount(units, values) / sizes)[units]
    observed = (np.bincount(units, deviations**2) * sizes / (sizes - 1)).sum() / len(values)
    return round(float(1 - observed / values.var(ddof=1)), 12) + 0.0


def _scale(criterion: Criterion, lows: Floats, highs: Floats) -> float:
    """From its min to its max. An end that it lacks comes from its grades, its marks and 0."""
    known = list(criterion.grades.values()) if criterion.grades else [0.0]
    bottom = np.fmin.reduce(lows, initial=min(known)) if criterion.min is None else criterion.min
    top = np.fmax.reduce(highs, initial=max(known)) if criterion.max is None else criterion.max
    return float(top - bottom)

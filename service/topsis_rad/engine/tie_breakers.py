"""The order among equal scores, by the raw values of the buyer's tie breakers."""

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.model import Model


def tie_precedence(model: Model, values: Floats) -> Indices:
    """For each row, a number that is lower for the winner of a tie, and equal if it stays one."""
    precedence = np.zeros(len(values), np.int64)
    for column in model.tie_breakers:
        shortfall = -_merit(model, column, values[:, column])
        # np.unique puts NaN last, and takes all of them as one value.
        places = np.unique(shortfall, return_inverse=True)[1]
        precedence = np.unique(precedence * len(values) + places, return_inverse=True)[1]
    return precedence


def break_ties(model: Model, values: Floats, order: Indices, ranks: Indices) -> None:
    """Reorder and rerank the rows that share a rank, in place. `order` lists the ranked rows."""
    is_tied = np.bincount(ranks)[ranks[order]] > 1
    places = np.flatnonzero(is_tied)
    rows = order[places]
    sort_keys = ranks[rows] * len(rows) + tie_precedence(model, values[rows])
    by_key = np.argsort(sort_keys, kind="stable")
    order[places] = rows[by_key]
    opens_rank = np.diff(sort_keys[by_key], prepend=-1) != 0
    ranks[rows[by_key]] = np.maximum.accumulate((places + 1) * opens_rank)


def _merit(model: Model, column: int, values: Floats) -> Floats:
    """More is better. A target's is its attainment, so all in its desired range are equal."""
    if not model.is_target[column]:
        signed: Floats = values * model.signs[column]
        return signed
    desired, upper_desired = model.desired[column], model.upper_desired[column]
    with np.errstate(all="ignore"):
        below = (values - desired) / (desired - model.veto[column])
        above = (upper_desired - values) / (model.upper_veto[column] - upper_desired)
    return np.select([values < desired, values > upper_desired], [below, above], values * 0.0)

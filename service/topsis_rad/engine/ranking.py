"""From a model and a table of values to statuses, scores, ranks and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.kernel import SCORE_STEPS, score_rows
from topsis_rad.engine.methods import TOPSIS_RAD
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote

RANKED, VETOED, INCOMPLETE = range(3)
STATUSES = ("ranked", "vetoed", "incomplete")

_ROW_BITS = 23
MAX_ROWS = 1 << _ROW_BITS


@dataclass(frozen=True)
class Counts:
    """How many alternatives have each status."""

    ranked: int
    vetoed: int
    incomplete: int

    @property
    def total(self) -> int:
        return self.ranked + self.vetoed + self.incomplete


@dataclass(frozen=True)
class Ranking:
    """The outcome for every row of a decision matrix, and the scale that it was scored on.

    Rank, score and distances are 0 unless the row is ranked. `order` lists the rows from the best
    to the worst, then the vetoed, then the incomplete.
    """

    scale: Scale
    status: NDArray[np.uint8]
    rank: Indices
    score: Floats
    distance_to_ideal: Floats
    distance_to_anti_ideal: Floats
    order: Indices
    counts: Counts
    warnings: list[Notice]


def rank(model: Model, values: Floats, keys: Sequence[str]) -> Ranking:
    """Rank the rows. `order` lists equals as given, so give them in the order of their keys."""
    check_bounds(model, values, keys)
    scale = model.method.draw_scale(model, values)
    scored = score_rows(scale, values)

    status = np.isnan(scored.score).astype(np.uint8) * np.uint8(INCOMPLETE)
    if model.method.vetoes:
        status[scored.below_worst] = VETOED
    is_ranked = status == RANKED
    counts = Counts(*(int(np.count_nonzero(status == code)) for code in range(len(STATUSES))))
    score = np.where(is_ranked, scored.score, 0.0)
    order, ranks = _order_and_ranks(status, score, counts.ranked)
    return Ranking(
        scale=scale,
        status=status,
        rank=ranks,
        score=score,
        distance_to_ideal=np.where(is_ranked, scored.to_ideal, 0.0),
        distance_to_anti_ideal=np.where(is_ranked, scored.to_anti_ideal, 0.0),
        order=order,
        counts=counts,
        warnings=list(_warnings(scale, counts)),
    )


def check_bounds(model: Model, values: Floats, keys: Sequence[str]) -> None:
    """Refuse the values outside the levels, if the method takes its levels as bounds."""
    if model.method.levels_are_bounds:
        refuse(_bound_faults(model, values, keys), code="value_out_of_bounds")


def _order_and_ranks(
    status: NDArray[np.uint8], score: Floats, ranked: int
) -> tuple[Indices, Indices]:
    """Return the rows in ranking order, and each row's rank. Ties share a rank: 1, 2, 2, 4."""
    # Score, status and row fit one integer, and sorting those is far faster than a stable argsort.
    shortfall = SCORE_STEPS - np.rint(score * SCORE_STEPS).astype(np.int64) + status
    rows = np.arange(len(score))
    packed = np.sort(shortfall << _ROW_BITS | rows)
    order = packed & (MAX_ROWS - 1)
    steps = packed[:ranked] >> _ROW_BITS
    places = rows[:ranked] + 1
    places[1:][steps[1:] == steps[:-1]] = 0
    ranks = np.zeros(len(score), np.int64)
    ranks[order[:ranked]] = np.maximum.accumulate(places)
    return order, ranks


def _bound_faults(model: Model, values: Floats, keys: Sequence[str]) -> Iterator[Fault]:
    low, high = np.minimum(model.veto, model.desired), np.maximum(model.veto, model.desired)
    outside = ((values < low) | (values > high)) & model.considered
    for row, column in np.argwhere(outside):
        yield Fault(
            pointer("method"),
            f"{quote(keys[row])} has {number(values[row, column])} for "
            f"{quote(model.keys[column])}, outside the bounds {number(low[column])} to "
            f"{number(high[column])} of {model.method.name}. Widen the levels, or use "
            f"{TOPSIS_RAD.name}, which vetoes and caps.",
        )


def _warnings(scale: Scale, counts: Counts) -> Iterator[Notice]:
    model = scale.model
    for column in np.flatnonzero(scale.gates & (model.weights > 0)):
        key = model.keys[column]
        yield Notice(
            "gate_has_weight",
            f"{quote(key)} has equal veto and desired levels, so all who pass get its full "
            "weight, which lifts every score. Give it a weight of 0 to use it as a gate alone.",
            key,
        )
    if not counts.ranked:
        why = "Every alternative is vetoed or incomplete" if counts.total else "There are none"
        yield Notice("nothing_ranked", f"No alternative was ranked. {why}.")
    else:
        yield from model.method.scale_warnings(scale)

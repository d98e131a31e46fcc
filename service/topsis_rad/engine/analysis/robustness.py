"""Monte Carlo over weights and levels: how often each alternative takes each leading rank."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.ties import distinct_rows
from topsis_rad.engine.analysis.tradeoff import OUT
from topsis_rad.engine.kernel import attainment, closeness
from topsis_rad.engine.ranking import RANKED, VETOED, Ranking
from topsis_rad.engine.scale import Scale, scoring_order

WeightDistribution = Literal["around", "uniform"]
WEIGHT_DISTRIBUTIONS: tuple[WeightDistribution, ...] = get_args(WeightDistribution)

# Each level moves by at most this share of the gap between the two, so they never cross.
MAX_LEVEL_SPREAD = 0.5
BLOCK_CELLS = 32_768
# A piece of a large field serves this many samples while it is in the processor's cache.
_LEAST_SAMPLES = 10
# Far more than the error of a matrix product, and than the kernel's rounding.
_SCREEN_MARGIN = 1e-10


@dataclass(frozen=True)
class Sampling:
    samples: int = 1000
    seed: int = 0
    weight_distribution: WeightDistribution = "around"
    weight_spread: float = 0.2
    level_spread: float = 0.0
    top: int = 3


@dataclass(frozen=True)
class Tally:
    """By row, the number of samples in which it took each leading rank, and was vetoed."""

    ranks: Indices
    vetoed: Indices


def simulate(
    ranking: Ranking, values: Floats, sampling: Sampling, block_cells: int = BLOCK_CELLS
) -> Tally:
    """Draws come in the order of samples and of criterion keys, so blocks change no answer."""
    tally = Tally(np.zeros((len(values), sampling.top), np.int64), np.zeros(len(values), np.int64))
    if sampling.level_spread and len(values):
        _vary_levels(ranking.scale, values, sampling, block_cells, tally)
    else:
        tally.vetoed[ranking.status == VETOED] = sampling.samples
        rows = np.flatnonzero(ranking.status == RANKED)
        if len(rows):
            tally.ranks[rows] = _vary_weights(ranking.scale, values, rows, sampling, block_cells)
    return tally


def _weight_blocks(
    scale: Scale, columns: list[int], sampling: Sampling, size: int
) -> Iterator[Floats]:
    """A row of weights for each sample. Scores depend only on their ratios, so none is rescaled."""
    generator = np.random.default_rng([sampling.seed, 0])
    chosen = scale.model.weights[columns]
    exponent = math.frexp((chosen * scale.reach[columns]).max(initial=0))[1]
    chosen = np.ldexp(chosen, -max(exponent, -1000))
    for done in range(0, sampling.samples, size):
        shape = (min(size, sampling.samples - done), len(columns))
        if sampling.weight_distribution == "uniform":
            yield generator.standard_exponential(shape) * (chosen > 0)
        else:
            yield chosen * (1 + sampling.weight_spread * (1 - 2 * generator.random(shape)))


def _vary_weights(
    scale: Scale, values: Floats, ranked: Indices, sampling: Sampling, block_cells: int
) -> Indices:
    """Matrix products find each sample's few finalists, which are then scored as the kernel does.

    A product's last bits depend on its shape, so it never decides a rank.
    """
    counting = scale.model.weights * scale.reach > 0
    columns = [column for column in scoring_order(scale.model) if counting[column]]
    if not columns:
        return np.tile(np.eye(1, sampling.top, dtype=np.int64) * sampling.samples, (len(ranked), 1))
    attained = attainment(scale, values).T[np.ix_(np.array(columns), ranked)]
    firsts, kinds, copies = distinct_rows(attained.T)
    attained = attained.take(firsts, axis=1)
    reach = scale.reach[columns]
    pieces = np.array_split(attained, attained.size // block_cells + 1, axis=1)

    counts = np.zeros((len(copies), sampling.top), np.int64)
    size = max(block_cells // max(len(copies), len(columns)), _LEAST_SAMPLES)
    for weights in _weight_blocks(scale, columns, sampling, size):
        merit = np.hstack([_merits(weights**2, piece, reach) for piece in pieces])
        samples, rows = _finalists(merit, sampling.top, _SCREEN_MARGIN)
        squares = np.zeros((2, len(rows)))
        for weight, shares, full in zip(weights.T, attained, reach, strict=True):
            _add_criterion(squares, weight[samples], shares[rows], full)
        _count_ranks(counts, samples, rows, closeness(*np.sqrt(squares)), copies[rows])
    return counts[kinds]


def _merits(squared_weights: Floats, attained: Floats, reach: Floats) -> Floats:
    """By sample and row, a figure that rises with the score and takes no square root."""
    from_worst = attained**2
    from_both = from_worst + (reach[:, None] - attained) ** 2
    # Not matmul: its threads would fight the other requests for the processor.
    merits: Floats = np.einsum("sc,ca->sa", squared_weights, from_worst)
    merits /= np.einsum("sc,ca->sa", squared_weights, from_both)
    return merits


def _vary_levels(
    scale: Scale, values: Floats, sampling: Sampling, block_cells: int, tally: Tally
) -> None:
    columns = scoring_order(scale.model)
    axes = [_LevelAxis(scale, values[:, column], column) for column in columns]
    generator = np.random.default_rng([sampling.seed, 1])
    size = max(block_cells // max(len(values), len(columns)), 1)
    for weights in _weight_blocks(scale, columns, sampling, size):
        shifts = sampling.level_spread * (1 - 2 * generator.random((*weights.shape, 2)))
        squares = np.zeros((2, len(weights), len(values)))
        is_vetoed = np.zeros(squares.shape[1:], np.bool_)
        for index, axis in enumerate(axes):
            shares = axis.attainment(shifts[:, index])
            is_vetoed |= shares < 0
            _add_criterion(squares, weights[:, index, None], shares, 1.0)
        np.add(tally.vetoed, is_vetoed.sum(axis=0), out=tally.vetoed)
        scores = closeness(*np.sqrt(squares))
        scores[is_vetoed | np.isnan(scores)] = OUT
        samples, rows = _finalists(scores, sampling.top, 0.0)
        _count_ranks(tally.ranks, samples, rows, scores[samples, rows], np.ones_like(rows))


class _LevelAxis:
    """One criterion's values, where its veto is 0 and its desired level is 1."""

    def __init__(self, scale: Scale, values: Floats, column: int) -> None:
        model = scale.model
        stand_in = model.if_missing[column]
        self._imputed = np.flatnonzero(np.isnan(values) & ~np.isnan(stand_in))
        margins = np.where(np.isnan(values), stand_in, values) - scale.worst[column]
        margins *= model.signs[column]
        if scale.gates[column]:  # beyond the reach of any shift, so a gate stays as it is
            self._places = np.where(margins == 0, 1.0, np.sign(margins)) * 2
        else:
            with np.errstate(over="ignore"):
                self._places = (margins / scale.divisor[column]).clip(-2, 2)
        self._highest_veto, self._lowest_desired = np.inf, -np.inf
        if model.method.levels_are_bounds and not scale.gates[column]:
            self._highest_veto = np.fmin.reduce(self._places, initial=np.inf)
            self._lowest_desired = np.fmax.reduce(self._places, initial=-np.inf)

    def attainment(self, shifts: Floats) -> Floats:
        """By sample and row, after each sample's shifts of the veto and the desired level."""
        veto = np.minimum(shifts[:, :1], self._highest_veto)
        desired = np.maximum(1 + shifts[:, 1:], self._lowest_desired)
        shares: Floats = self._places - veto
        shares /= desired - veto
        np.minimum(shares, 1.0, out=shares)
        shares[:, self._imputed] = np.maximum(shares[:, self._imputed], 0.0)
        return shares


def _add_criterion(squares: Floats, weights: Floats, attained: Floats, reach: float) -> None:
    weighted = attained * weights
    gaps = weighted - weights * reach
    squares[0] += np.square(gaps, out=gaps)
    squares[1] += np.square(weighted, out=weighted)


def _finalists(merit: Floats, top: int, margin: float) -> tuple[Indices, Indices]:
    """The samples and rows of all that may have a leading rank."""
    place = max(merit.shape[1] - top, 0)
    bar = np.partition(merit, place, axis=1)[:, place, None] - margin
    return np.divmod(np.flatnonzero(merit >= np.maximum(bar, 0.0)), merit.shape[1])


def _count_ranks(
    counts: Indices, samples: Indices, rows: Indices, scores: Floats, copies: Indices
) -> None:
    """A finalist's rank is one more than the number in its sample that score higher."""
    order = np.lexsort((-scores, samples))
    samples, rows, scores, copies = samples[order], rows[order], scores[order], copies[order]
    before = np.cumsum(copies) - copies
    opens_sample = np.diff(samples, prepend=-1) != 0
    opens_rank = opens_sample | (np.diff(scores, prepend=np.nan) != 0)
    above = np.maximum.accumulate(before * opens_rank) - np.maximum.accumulate(
        before * opens_sample
    )
    leads = above < counts.shape[1]
    np.add.at(counts, (rows[leads], above[leads]), 1)

"""Monte Carlo over weights and levels: how often each alternative takes each leading rank."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.ties import distinct_rows
from topsis_rad.engine.analysis.tradeoff import UNRANKED_SCORE
from topsis_rad.engine.kernel import attainment, closeness
from topsis_rad.engine.ranking import RANKED, VETOED, Ranking
from topsis_rad.engine.scale import Scale, scoring_order

WeightDistribution = Literal["around", "uniform"]
WEIGHT_DISTRIBUTIONS: tuple[WeightDistribution, ...] = get_args(WeightDistribution)

# Each level moves by at most this share of the gap between the two, so they never cross.
MAX_LEVEL_SPREAD = 0.5
BLOCK_CELLS = 32_768
# A piece of a large matrix serves this many samples while it is in the processor's cache.
_LEAST_SAMPLES = 10
# Far more than the error of a matrix product, and than the kernel's rounding.
_SCREEN_MARGIN = 1e-10


@dataclass(frozen=True)
class Sampling:
    """How many samples to draw, how to draw their weights and levels, and the ranks to count."""

    samples: int = 1000
    seed: int = 0
    weight_distribution: WeightDistribution = "around"
    weight_spread: float = 0.2
    level_spread: float = 0.0
    top: int = 3


@dataclass(frozen=True)
class SampleCounts:
    """By row, the number of samples in which it took each leading rank, and was vetoed."""

    ranks: Indices
    vetoed: Indices


def simulate(
    ranking: Ranking, values: Floats, sampling: Sampling, block_cells: int = BLOCK_CELLS
) -> SampleCounts:
    """Rank under randomly drawn weights and levels, and count each row's ranks and vetoes.

    Draws come in the order of samples and of criterion keys, so `block_cells` changes no answer.
    """
    tally = SampleCounts(
        np.zeros((len(values), sampling.top), np.int64), np.zeros(len(values), np.int64)
    )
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
    """Yield blocks of drawn weights, a row per sample. Only ratios matter, so none is rescaled."""
    generator = np.random.default_rng([sampling.seed, 0])
    chosen = scale.model.weights[columns]
    exponent = math.frexp((chosen * scale.normalized_span[columns]).max(initial=0))[1]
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
    """Count how often each ranked row takes each leading rank when only the weights vary.

    Matrix products find each sample's few finalists, which are then scored as the kernel does. A
    product's last bits depend on its shape, so it never decides a rank.
    """
    counting = scale.model.weights * scale.normalized_span > 0
    columns = [column for column in scoring_order(scale.model) if counting[column]]
    if not columns:
        return np.tile(np.eye(1, sampling.top, dtype=np.int64) * sampling.samples, (len(ranked), 1))
    attained = attainment(scale, values).T[np.ix_(np.array(columns), ranked)]
    first_rows, distinct_index, copy_counts = distinct_rows(attained.T)
    attained = attained.take(first_rows, axis=1)
    normalized_span = scale.normalized_span[columns]
    pieces = np.array_split(attained, attained.size // block_cells + 1, axis=1)

    counts = np.zeros((len(copy_counts), sampling.top), np.int64)
    size = max(block_cells // max(len(copy_counts), len(columns)), _LEAST_SAMPLES)
    for weights in _weight_blocks(scale, columns, sampling, size):
        screening = np.hstack(
            [_screening_scores(weights**2, piece, normalized_span) for piece in pieces]
        )
        samples, rows = _finalists(screening, sampling.top, _SCREEN_MARGIN)
        squares = np.zeros((2, len(rows)))
        for weight, shares, span in zip(weights.T, attained, normalized_span, strict=True):
            _add_criterion(squares, weight[samples], shares[rows], span)
        _count_ranks(counts, samples, rows, closeness(*np.sqrt(squares)), copy_counts[rows])
    return counts[distinct_index]


def _screening_scores(squared_weights: Floats, attained: Floats, normalized_span: Floats) -> Floats:
    """d-^2 / (d+^2 + d-^2) by sample and row: it sorts as the score does, with no square root."""
    from_worst = attained**2
    from_both = from_worst + (normalized_span[:, None] - attained) ** 2
    # Not matmul: its threads would fight the other requests for the processor.
    scores: Floats = np.einsum("sc,ca->sa", squared_weights, from_worst)
    scores /= np.einsum("sc,ca->sa", squared_weights, from_both)
    return scores


def _vary_levels(
    scale: Scale, values: Floats, sampling: Sampling, block_cells: int, tally: SampleCounts
) -> None:
    """Add each row's leading ranks and vetoes to `tally`, as the weights and levels both vary."""
    columns = scoring_order(scale.model)
    criteria = [_SampledCriterion(scale, values[:, column], column) for column in columns]
    generator = np.random.default_rng([sampling.seed, 1])
    size = max(block_cells // max(len(values), len(columns)), 1)
    for weights in _weight_blocks(scale, columns, sampling, size):
        offsets = sampling.level_spread * (1 - 2 * generator.random((*weights.shape, 2)))
        squares = np.zeros((2, len(weights), len(values)))
        is_vetoed = np.zeros(squares.shape[1:], np.bool_)
        for index, criterion in enumerate(criteria):
            shares = criterion.attainment(offsets[:, index])
            is_vetoed |= shares < 0
            _add_criterion(squares, weights[:, index, None], shares, 1.0)
        np.add(tally.vetoed, is_vetoed.sum(axis=0), out=tally.vetoed)
        scores = closeness(*np.sqrt(squares))
        scores[is_vetoed | np.isnan(scores)] = UNRANKED_SCORE
        samples, rows = _finalists(scores, sampling.top, 0.0)
        _count_ranks(tally.ranks, samples, rows, scores[samples, rows], np.ones_like(rows))


class _SampledCriterion:
    """One criterion whose levels are drawn, rescaled so its veto is 0 and its desired level 1."""

    def __init__(self, scale: Scale, values: Floats, column: int) -> None:
        model = scale.model
        if_missing = model.if_missing[column]
        self._imputed = np.flatnonzero(np.isnan(values) & ~np.isnan(if_missing))
        margins = np.where(np.isnan(values), if_missing, values) - scale.worst[column]
        margins *= model.signs[column]
        if scale.gates[column]:  # further than any level can move, so a gate stays as it is
            self._positions = np.where(margins == 0, 1.0, np.sign(margins)) * 2
        else:
            with np.errstate(over="ignore"):
                self._positions = (margins / scale.divisor[column]).clip(-2, 2)
        self._highest_veto, self._lowest_desired = np.inf, -np.inf
        if model.method.levels_are_bounds and not scale.gates[column]:
            self._highest_veto = np.fmin.reduce(self._positions, initial=np.inf)
            self._lowest_desired = np.fmax.reduce(self._positions, initial=-np.inf)

    def attainment(self, offsets: Floats) -> Floats:
        """The attainment by sample and row, given each sample's offsets of the two levels."""
        veto = np.minimum(offsets[:, :1], self._highest_veto)
        desired = np.maximum(1 + offsets[:, 1:], self._lowest_desired)
        shares: Floats = self._positions - veto
        shares /= desired - veto
        np.minimum(shares, 1.0, out=shares)
        shares[:, self._imputed] = np.maximum(shares[:, self._imputed], 0.0)
        return shares


def _add_criterion(
    squares: Floats, weights: Floats, attained: Floats, normalized_span: float
) -> None:
    """Add one criterion's terms to the squared distances to the ideal and the anti-ideal."""
    weighted = attained * weights
    gaps = weighted - weights * normalized_span
    squares[0] += np.square(gaps, out=gaps)
    squares[1] += np.square(weighted, out=weighted)


def _finalists(scores: Floats, top: int, margin: float) -> tuple[Indices, Indices]:
    """The samples and rows of all that may have a leading rank."""
    place = max(scores.shape[1] - top, 0)
    threshold = np.partition(scores, place, axis=1)[:, place, None] - margin
    return np.divmod(np.flatnonzero(scores >= np.maximum(threshold, 0.0)), scores.shape[1])


def _count_ranks(
    counts: Indices, samples: Indices, rows: Indices, scores: Floats, copy_counts: Indices
) -> None:
    """Add each finalist's rank to `counts`: one more than those in its sample that score higher."""
    order = np.lexsort((-scores, samples))
    samples, rows, scores, copy_counts = (
        samples[order],
        rows[order],
        scores[order],
        copy_counts[order],
    )
    before = np.cumsum(copy_counts) - copy_counts
    opens_sample = np.diff(samples, prepend=-1) != 0
    opens_rank = opens_sample | (np.diff(scores, prepend=np.nan) != 0)
    above = np.maximum.accumulate(before * opens_rank) - np.maximum.accumulate(
        before * opens_sample
    )
    leads = above < counts.shape[1]
    np.add.at(counts, (rows[leads], above[leads]), 1)

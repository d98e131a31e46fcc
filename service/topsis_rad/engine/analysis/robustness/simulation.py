"""Ranks under randomly drawn weights and levels, and counts the leading ranks and the vetoes."""

from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.analysis.robustness.drawn_levels import DrawnLevels, StoredLevels
from topsis_rad.engine.analysis.robustness.drawn_weights import effective_weight_blocks
from topsis_rad.engine.analysis.robustness.leaders import TieBreakers, count_ranks, finalists
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.analysis.robustness.scorers import (
    FlatScorer,
    TreeScorer,
    add_criterion,
    needs_tree,
)
from topsis_rad.engine.analysis.ties import distinct_rows
from topsis_rad.engine.analysis.tradeoff import UNRANKED_SCORE
from topsis_rad.engine.kernel import attainment, closeness
from topsis_rad.engine.normalizing import Normalizer
from topsis_rad.engine.ranking import RANKED, VETOED, Ranking
from topsis_rad.engine.scale import Scale, scoring_order
from topsis_rad.engine.tie_breakers import tie_precedence

BLOCK_CELLS = 32_768
# A piece of a large matrix serves this many samples while it is in the processor's cache.
_LEAST_SAMPLES = 10
# Far more than the error of a matrix product, and than the kernel's rounding.
_SCREEN_MARGIN = 1e-10


@dataclass(frozen=True)
class SampleCounts:
    """By row, the number of samples in which it took each leading rank, and was vetoed."""

    ranks: Indices
    vetoed: Indices


def simulate(
    ranking: Ranking, values: Floats, sampling: Sampling, block_cells: int = BLOCK_CELLS
) -> SampleCounts:
    """Rank under randomly drawn weights and levels, and count each row's ranks and vetoes.

    Draws come in the order of samples and of keys, so `block_cells` changes no answer.
    """
    scale = ranking.scale
    if sampling.level_spread:
        return _score_everyone(scale, values, sampling, block_cells)
    tally = _no_counts(len(values), sampling)
    if needs_tree(scale.model):
        # A value that breaks its own veto does so in every sample. A group's minimum may not.
        with np.errstate(over="ignore", invalid="ignore"):
            _, is_vetoed = Normalizer(scale, scoring_order(scale.model)).normalize(values)
        tally.vetoed[is_vetoed] = sampling.samples
        rest = _score_everyone(scale, values[~is_vetoed], sampling, block_cells)
        tally.ranks[~is_vetoed], tally.vetoed[~is_vetoed] = rest.ranks, rest.vetoed
    else:
        tally.vetoed[ranking.status == VETOED] = sampling.samples
        rows = np.flatnonzero(ranking.status == RANKED)
        if len(rows):
            tally.ranks[rows] = _score_finalists(ranking, values, rows, sampling, block_cells)
    return tally


def _no_counts(rows: int, sampling: Sampling) -> SampleCounts:
    return SampleCounts(np.zeros((rows, sampling.top), np.int64), np.zeros(rows, np.int64))


def _score_finalists(
    ranking: Ranking, values: Floats, ranked: Indices, sampling: Sampling, block_cells: int
) -> Indices:
    """Count how often each ranked row takes each leading rank, where no status can change.

    Matrix products find each sample's few finalists, which are then scored as the kernel does. A
    product's last bits depend on its shape, so it never decides a rank.
    """
    scale, model = ranking.scale, ranking.scale.model
    counting = model.weights * scale.normalized_span > 0
    columns = [column for column in scoring_order(model) if counting[column]]
    if not columns:
        return np.where(
            ranking.rank[ranked, None] == np.arange(sampling.top) + 1, sampling.samples, 0
        )
    attained = attainment(scale, values).T[np.ix_(np.array(columns), ranked)]
    precedence = tie_precedence(model, values[ranked]) if model.tie_breakers else None
    first_rows, distinct_index, copy_counts = distinct_rows(attained.T, precedence)
    attained = attained.take(first_rows, axis=1)
    tie_keys = [] if precedence is None else [precedence[first_rows]]
    normalized_span = scale.normalized_span[columns]
    pieces = np.array_split(attained, attained.size // block_cells + 1, axis=1)

    counts = np.zeros((len(copy_counts), sampling.top), np.int64)
    size = max(block_cells // max(len(copy_counts), len(model.tree.keys)), _LEAST_SAMPLES)
    for weights in effective_weight_blocks(scale, columns, sampling, size):
        screening = np.hstack(
            [_screening_scores(weights**2, piece, normalized_span) for piece in pieces]
        )
        samples, rows = finalists(screening, sampling.top, _SCREEN_MARGIN)
        squares = np.zeros((2, len(rows)))
        for weight, shares, span in zip(weights.T, attained, normalized_span, strict=True):
            add_criterion(squares, weight[samples], shares[rows], span)
        scores, ties = closeness(*np.sqrt(squares)), (key[rows] for key in tie_keys)
        count_ranks(counts, samples, rows, [-scores, *ties], copy_counts[rows])
    return counts[distinct_index]


def _screening_scores(squared_weights: Floats, attained: Floats, normalized_span: Floats) -> Floats:
    """d-^2 / (d+^2 + d-^2) by sample and row: it sorts as the score does, with no square root."""
    from_worst = attained**2
    from_both = from_worst + (normalized_span[:, None] - attained) ** 2
    # Not matmul: its threads would fight the other requests for the processor.
    scores: Floats = np.einsum("sc,ca->sa", squared_weights, from_worst)
    scores /= np.einsum("sc,ca->sa", squared_weights, from_both)
    return scores


def _score_everyone(
    scale: Scale, values: Floats, sampling: Sampling, block_cells: int
) -> SampleCounts:
    """Count each row's leading ranks and vetoes on a fixed scale, scoring all in every sample."""
    model, tally = scale.model, _no_counts(len(values), sampling)
    if not len(values):
        return tally
    scorer = TreeScorer(model, values) if needs_tree(model) else FlatScorer(scale)
    levels = (
        DrawnLevels(model, values, sampling)
        if sampling.level_spread
        else StoredLevels(scale, values)
    )
    tie_breakers = TieBreakers(model, values, levels_move=bool(sampling.level_spread))
    size = max(block_cells // max(len(values), len(model.tree.keys)), 1)
    for weights in scorer.weight_blocks(sampling, size):
        attainments = levels.draw(len(weights))
        is_vetoed = np.zeros((len(weights), len(values)), np.bool_)
        scores = scorer.score(weights, attainments, is_vetoed)
        np.add(tally.vetoed, is_vetoed.sum(axis=0), out=tally.vetoed)
        scores[is_vetoed | np.isnan(scores)] = UNRANKED_SCORE
        samples, rows = finalists(scores, sampling.top, 0.0)
        sort_keys = [-scores[samples, rows], *tie_breakers.sort_keys(attainments, samples, rows)]
        count_ranks(tally.ranks, samples, rows, sort_keys, np.ones_like(rows))
    return tally

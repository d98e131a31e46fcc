"""Each sample's weights. They come in blocks, whose size changes no draw."""

import math
from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.analysis.robustness.sampling import Sampling
from topsis_rad.engine.groups.tree import TOP, WeightTree
from topsis_rad.engine.scale import Scale


def effective_weight_blocks(
    scale: Scale, columns: list[int], sampling: Sampling, size: int
) -> Iterator[Floats]:
    """Yield the weights that `columns` are scored with, a row per sample.

    Only ratios matter, so they do not sum to 1. A power of two keeps their squares from vanishing.
    """
    tree, normalized_span = scale.model.tree, scale.normalized_span[columns]
    if not tree.groups:
        chosen = tree.effective[columns]
        exponent = math.frexp((chosen * normalized_span).max(initial=0))[1]
        yield from _draw(np.ldexp(chosen, -max(exponent, -1000)), sampling, size)
        return
    for weights in sibling_weight_blocks(tree, sampling, size):
        for group in tree.top_down:
            if members := tree.weighted_members[group]:
                # Not sum(): its order of addition depends on the block's shape.
                length = np.sqrt(np.cumsum(weights[:, members] ** 2, axis=1)[:, -1:])
                weights[:, members] *= (1.0 if group == TOP else weights[:, [group]]) / length
        chosen = weights[:, columns]
        exponents = np.frexp((chosen * normalized_span).max(axis=1, keepdims=True))[1]
        yield np.ldexp(chosen, -np.maximum(exponents, -1000))


def sibling_weight_blocks(tree: WeightTree, sampling: Sampling, size: int) -> Iterator[Floats]:
    """Yield every node's weight, a row per sample. The heaviest of each set of siblings has 1.

    A group has a draw of its own, so that many members do not make it steadier.
    """
    by_key = np.array(sorted(range(len(tree.keys)), key=tree.keys.__getitem__))
    places = np.argsort(by_key)
    for drawn in _draw(tree.shares[by_key], sampling, size):
        weights = drawn[:, places]
        for members in filter(None, tree.weighted_members.values()):
            weights[:, members] /= weights[:, members].max(axis=1, keepdims=True)
        yield weights


def _draw(weights: Floats, sampling: Sampling, size: int) -> Iterator[Floats]:
    generator = np.random.default_rng([sampling.seed, 0])
    for done in range(0, sampling.samples, size):
        shape = (min(size, sampling.samples - done), len(weights))
        if sampling.weight_distribution == "uniform":
            yield generator.standard_exponential(shape) * (weights > 0)
        else:
            yield weights * (1 + sampling.weight_spread * (1 - 2 * generator.random(shape)))

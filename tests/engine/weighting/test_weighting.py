"""The weighting methods, against their definitions."""

from decimal import Decimal, localcontext

import numpy as np
import pytest

from topsis_rad.engine.model import Criterion
from topsis_rad.engine.weighting.ahp import ahp_weights, random_index
from topsis_rad.engine.weighting.bwm import BestWorst, bwm_weights
from topsis_rad.engine.weighting.from_data import data_weights
from topsis_rad.engine.weighting.roc import roc_weights


def names(count):
    return [f"C{index}" for index in range(count)]


def listed(answer):
    return np.array(list(answer.weights.values()))


def random_judgements(rng, size, scale):
    upper = np.triu(np.log(rng.choice(scale, (size, size))), 1)
    return np.exp(upper - upper.T)


def from_data(method, values, costs=()):
    keys = names(values.shape[1])
    criteria = [Criterion(key, "cost" if key in costs else "benefit") for key in keys]
    return listed(data_weights(method, criteria, values, names(len(values))))


def test_roc_is_the_mean_of_the_weights_that_respect_the_order():
    draws = -np.sort(-np.random.default_rng(0).dirichlet(np.ones(6), 50_000))
    assert roc_weights(names(6)) == pytest.approx(draws.mean(axis=0), abs=2e-3)


@pytest.mark.parametrize("size", [2, 3, 9, 60])
@pytest.mark.parametrize("scale", [[1 / 9, 1 / 2, 1, 3, 9], [1 / 999, 999]])
def test_ahp_weights_are_the_positive_eigenvector(size, scale):
    matrix = random_judgements(np.random.default_rng(size), size, scale)
    answer = ahp_weights(names(size), matrix.tolist())
    weights = listed(answer)
    assert weights.min() > 0
    assert weights.sum() == pytest.approx(1)
    assert matrix @ weights == pytest.approx(answer.principal_eigenvalue * weights)


@pytest.mark.parametrize("size", [3, 4, 7, 11, 15, 16, 25])
def test_the_random_index_is_the_mean_inconsistency_of_random_judgements(size):
    rng, scale = np.random.default_rng(0), [*range(1, 10), *(1 / rating for rating in range(2, 10))]
    matrices = [random_judgements(rng, size, scale) for _ in range(20_000 // size**2)]
    principal = np.linalg.eigvals(matrices).real.max(axis=1).mean()
    assert random_index(size) == pytest.approx((principal - size) / (size - 1), abs=0.04)


@pytest.mark.parametrize("seed", range(10))
def test_no_weights_miss_the_ratings_by_less_than_the_best_worst_ones(seed):
    rng, keys = np.random.default_rng(seed), names(4)
    most = 1000 if seed % 2 else 9
    from_best, to_worst = rng.integers(1, most, (2, 4)).astype(float)
    from_best[0] = to_worst[3] = 1
    from_best[3] = to_worst[0] = most

    def miss(weights):
        errors = [weights[:, :1] - from_best * weights, weights - to_worst * weights[:, 3:]]
        return np.abs(errors).max(axis=(0, 2))

    maps = [dict(zip(keys, ratings.tolist(), strict=True)) for ratings in (from_best, to_worst)]
    answer = bwm_weights(BestWorst("C0", "C3", *maps))
    weights = listed(answer)
    assert (weights.sum(), miss(weights[None])[0]) == pytest.approx((1, answer.xi), abs=1e-9)
    nearby = weights * rng.lognormal(0, 0.02, (5000, 4))
    assert miss(nearby / nearby.sum(axis=1, keepdims=True)).min() >= answer.xi - 1e-9
    assert (
        bwm_weights(BestWorst("C0", "C3", *(dict(reversed(ratings.items())) for ratings in maps)))
        == answer
    )


@pytest.mark.parametrize("offset", [0, 1e3, 1e12])
def test_entropy_keeps_its_digits_where_values_barely_differ(offset):
    values = np.random.default_rng(0).integers(0, 9, (12, 4)) + float(offset)
    with localcontext(prec=80):
        divergences = []
        for column in values.T.tolist():
            shares = [Decimal(value) / Decimal(sum(column)) for value in column if value]
            divergences.append(
                1 + sum(share * share.ln() for share in shares) / Decimal(len(column)).ln()
            )
        expected = [float(divergence / sum(divergences)) for divergence in divergences]
    assert from_data("entropy", values) == pytest.approx(expected, rel=1e-9)


def test_critic_is_deviation_times_conflict_with_costs_negated():
    values = np.random.default_rng(0).normal(size=(30, 4))
    signed = values * [1, -1, 1, 1]
    signed = (signed - signed.min(axis=0)) / np.ptp(signed, axis=0)
    information = signed.std(axis=0) * (1 - np.corrcoef(signed.T)).sum(axis=0)
    assert from_data("critic", values, ["C1"]) == pytest.approx(information / information.sum())


@pytest.mark.parametrize("method", ["entropy", "critic"])
def test_weights_from_data_do_not_depend_on_units_however_extreme(method):
    values = np.random.default_rng(0).random((300, 3))
    assert from_data(method, values * [1e300, 1e-300, 1]) == pytest.approx(
        from_data(method, values)
    )

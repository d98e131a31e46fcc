import numpy as np
import pytest

from tests.engine.explaining.test_explaining import EVERY
from tests.engine.scenarios import random_scenario, random_tender
from topsis_rad.engine.explaining.leads import split_lead
from topsis_rad.engine.kernel import attainment


@pytest.mark.parametrize("variant", EVERY, ids=str)
def test_the_parts_sum_to_the_lead_and_each_favours_the_better_value(variant):
    compared = 0
    for seed in range(30):
        scenario = (random_tender if seed % 2 else random_scenario)(seed, *variant)
        ranking = scenario.rank()
        if ranking.counts.ranked < 2:
            continue
        rows = ranking.order[[0, ranking.counts.ranked - 1]]
        pair = scenario.values[rows]
        parts = split_lead(ranking.scale, pair)
        assert parts.sum() == pytest.approx(-np.diff(ranking.score[rows])[0], abs=1e-11), seed
        assert split_lead(ranking.scale, pair[::-1]) == pytest.approx(-parts)
        if not np.isnan(pair).any():
            first, second = attainment(ranking.scale, pair)
            assert (parts * (first - second) >= 0).all(), seed
        compared += 1
    assert compared > 10

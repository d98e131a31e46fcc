"""Scores are rounded to the nearest 12 decimals, and ranks and standings follow from that."""

from decimal import Decimal
from itertools import product

import numpy as np
import pytest

from topsis_rad.engine.model import Criterion, Level
from topsis_rad.engine.ranking import rank
from topsis_rad.engine.rules import build_model
from topsis_rad.engine.standings import Standing, count_standings, name_standings

STEP = Decimal("1e-12")


def rank_rows(rows, weights=(1,), desired=1):
    """Rank rows of benefits whose veto is 0."""
    criteria = [Criterion(f"C{index}", "benefit", weight) for index, weight in enumerate(weights)]
    levels = {criterion.key: Level(0, desired) for criterion in criteria}
    keys = [f"A{index:05}" for index in range(len(rows))]
    return rank(build_model(criteria, levels=levels), np.array(rows, float), keys)


def rank_scores(*unrounded):
    """Rank alternatives with these scores: on one criterion from 0 to 1, a value is its score."""
    return rank_rows([[score] for score in unrounded])


def exact_score(row, weights, desired):
    """The closeness to 28 digits."""
    pairs = list(zip(weights, row, strict=True))
    to_anti_ideal = Decimal(sum((weight * value) ** 2 for weight, value in pairs)).sqrt()
    to_ideal = Decimal(sum((weight * (desired - value)) ** 2 for weight, value in pairs)).sqrt()
    return to_anti_ideal / (to_ideal + to_anti_ideal)


@pytest.mark.parametrize(
    ("unrounded", "score"),
    [
        (1 / 3, 0.333333333333),
        (2 / 3, 0.666666666667),
        (0.12345678901249, 0.123456789012),
        (0.12345678901251, 0.123456789013),
        (0.0000000000004, 0),
        (0.0000000000006, 0.000000000001),
        (0.9999999999994, 0.999999999999),
        (0.9999999999996, 1),
    ],
)
def test_a_score_is_rounded_to_the_nearest_twelfth_decimal(unrounded, score):
    assert rank_scores(unrounded).score.tolist() == [score]


def test_scores_on_several_criteria_are_the_exact_ones_rounded():
    weights, rows = (5, 3, 2), list(product(range(8), repeat=3))
    expected = [float(exact_score(row, weights, 7).quantize(STEP)) for row in rows]
    assert rank_rows(rows, weights, 7).score.tolist() == expected


def test_scores_equal_to_twelve_decimals_share_a_rank_and_go_by_key():
    ranking = rank_scores(0.2499999999994, 0.2499999999996, 0.25, 0.2500000000004, 0.2500000000006)
    assert ranking.rank.tolist() == [5, 2, 2, 2, 1]
    assert ranking.order.tolist() == [4, 1, 2, 3, 0]


@pytest.mark.parametrize("highest", ["0.001", "0.13", "0.26", "0.52", "1"])
def test_scores_that_differ_in_the_twelfth_decimal_never_tie(highest):
    falling = [float(Decimal(highest) - steps * STEP) for steps in range(100)]
    assert rank_scores(*falling).rank.tolist() == list(range(1, 101))


def test_a_score_that_rounds_to_a_boundary_reaches_the_standing():
    standings = [Standing("Fair", 0), Standing("Good", 0.7)]
    scores = rank_scores(0.7, 0.6999999999996, 0.6999999999994, 0).score
    assert name_standings(standings, scores) == ["Good", "Good", "Fair", "Fair"]
    assert count_standings(standings, scores) == [("Good", 2), ("Fair", 2)]


def test_float_error_keeps_no_score_from_the_boundary_that_it_is_exactly_on():
    percents = range(101)
    standings = [Standing(str(percent), percent / 100) for percent in percents]
    scores = rank_rows([[percent] * 3 for percent in percents], (5, 3, 2), 100).score
    assert name_standings(standings, scores) == [str(percent) for percent in percents]

"""The range of each weight, against ranking just inside and just outside it."""

import numpy as np
import pytest

from tests.engine.analysis.hard_scenarios import (
    close_scenario,
    with_scenarios,
    with_share,
    with_weights,
)
from tests.engine.scenarios import Scenario
from topsis_rad.engine.analysis.stability import Bound, weight_ranges
from topsis_rad.engine.model import Criterion, Level


def ranges(scenario, top=1):
    return weight_ranges(scenario.rank(), scenario.values, scenario.keys, top)


def leaders_hold(before, after, top):
    leaders = (before.rank > 0) & (before.rank <= top)
    return np.array_equal(after.rank[leaders], before.rank[leaders])


def two_criteria(values, weights, method="topsis_rad"):
    criteria = [
        Criterion(key, "benefit", weight) for key, weight in zip("ab", weights, strict=True)
    ]
    return Scenario(criteria, dict.fromkeys("ab", Level(0, 10)), np.array(values, float), method)


@with_scenarios()
def test_the_leaders_hold_just_inside_each_bound_and_not_just_outside(scenarios):
    for index, scenario in enumerate(scenarios):
        before, top = scenario.rank(), (1, 2, 99, 1, 4)[index % 5]
        for column, bounds in list(enumerate(ranges(scenario, top)))[:4]:
            low, high = bounds.lower.weight, bounds.upper.weight
            assert 0 <= low <= scenario.model.weights[column] <= high <= 1
            # Towards 0 and 1, scores that converge come to agree to twelve decimals.
            parts = (1e-4 if low else 0.01, 0.3, 0.7, 0.99 if high == 1 else 1 - 1e-4)
            for part in parts if low < high else ():
                after = with_share(scenario, column, low + (high - low) * part).rank()
                assert leaders_hold(before, after, top), (column, part)
            for bound, end in ((bounds.lower, 0), (bounds.upper, 1)):
                if bound.challenger is None:
                    assert bound.weight == end or bounds.warning
                    continue
                # At 0, scores part only with the square of the weight.
                step = (end - bound.weight) * (1e-4 if bound.weight else 1e-3)
                after = with_share(scenario, column, bound.weight + step).rank()
                assert not leaders_hold(before, after, top), (column, bound)
                assert after.score[bound.challenger] > after.score[bound.displaced]


def test_a_tie_for_the_lead_breaks_at_once_on_either_side():
    first, _ = ranges(two_criteria([[8, 2], [2, 8]], [1, 1]))
    assert (first.lower, first.upper) == (Bound(0.5, 1, 0), Bound(0.5, 0, 1))


def test_a_weight_of_zero_has_room_to_rise():
    _, second = ranges(two_criteria([[8, 2], [2, 8]], [1, 0]))
    assert (second.lower, second.upper) == (Bound(0.0), Bound(pytest.approx(0.5), 1, 0))


@pytest.mark.parametrize(
    ("lacking", "code", "displaced"),
    [(np.nan, "weight_needs_values", 0), (11, "value_out_of_bounds", None)],
)
def test_an_ignored_criterion_whose_values_cannot_count_has_no_room(lacking, code, displaced):
    _, second = ranges(two_criteria([[8, lacking], [2, 8]], [1, 0], "topsis_fixed"))
    assert (second.upper.weight, second.upper.displaced, second.warning.code) == (
        0,
        displaced,
        code,
    )


@pytest.mark.parametrize("method", ["topsis_rad", "topsis"])
@pytest.mark.parametrize("tiny", [1e-9, 1e-170, 1e-300])
def test_a_vanishing_weight_has_the_upper_bound_of_a_weight_of_zero(method, tiny):
    scenario = close_scenario(3, method, None)
    others = [criterion.weight for criterion in scenario.criteria[1:]]
    at_zero, at_tiny = (ranges(with_weights(scenario, [first, *others]))[0] for first in (0, tiny))
    assert 0 < at_zero.upper.weight < 1
    assert at_tiny.upper.weight == pytest.approx(at_zero.upper.weight, rel=1e-12)

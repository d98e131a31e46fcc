import random
from datetime import date

import numpy as np
import pytest

from tests.support.order_lines import line, reference_value
from topsis_rad.engine.aggregates import Entries, form_values
from topsis_rad.engine.model import AGGREGATES, Criterion
from topsis_rad.periods import Calendar, Period

MARCH = Period.parse("2026-03")


def form(criterion, lines, size=1, window=1):
    entries = Entries(
        np.array([each["key"] for each in lines], np.int64),
        np.array([date.fromisoformat(each["date"]).toordinal() for each in lines], np.int64),
        np.array([each.get("quantity") for each in lines], float),
        np.array([each["values"].get("x") for each in lines], float).reshape(-1, 1),
    )
    criteria = [Criterion(direction="benefit", source="observations", **criterion)]
    formed = form_values(criteria, Calendar("month", window).window_months(MARCH), entries, size)
    return [None if np.isnan(each) else each for each in formed.values[:, 0].tolist()]


@pytest.mark.parametrize(
    ("aggregate", "values", "expected"),
    [
        ("mean", [2.9, 3.1], 3),
        ("mean", [0.1] * 10, 0.1),
        ("mean", [1 / 3] * 7, 1 / 3),
        ("mean", [1e300, 1e300], 1e300),
        ("sum", [0.1, 0.2], 0.3),
        ("sum", [1e20, 1.5, -1e20], 1.5),
        ("median", [0.1, 0.2, 0.4, 9], 0.3),
        ("weighted_mean", [0.7, 0.7, 0.7], 0.7),
        ("per_quantity", [0.1, 0.2, 0.6], 0.3),
    ],
)
def test_a_value_is_right_at_a_boundary(aggregate, values, expected):
    lines = [line(0, "2026-03-02", quantity=1.0, x=value) for value in values]
    assert form({"key": "x", "aggregate": aggregate}, lines) == [expected]


@pytest.mark.parametrize("aggregate", AGGREGATES)
@pytest.mark.parametrize("seed", range(6))
def test_values_equal_exact_arithmetic_whoever_else_is_there(aggregate, seed):
    rng = random.Random(seed)
    kinds = [
        lambda: float(rng.randint(0, 1)),
        lambda: round(rng.uniform(-50, 200), 2),
        lambda: round(rng.uniform(0, 1e6), rng.randint(0, 9)),
        rng.random,
        lambda: rng.random() * 10.0 ** rng.randint(-30, 30),
    ]
    lines = [
        line(
            owner,
            f"2026-{rng.randint(1, 4):02}-{rng.randint(1, 3):02}",
            quantity=abs(rng.choice(kinds[: seed + 1])()) or 1.0,
            x=rng.choice([kinds[owner % (min(seed, 4) + 1)]] * 5 + [lambda: None])(),
        )
        for owner in range(15)
        for _ in range(rng.randint(0, 25))
    ]
    rng.shuffle(lines)
    criterion = {"key": "x", "aggregate": aggregate, "min_count": rng.randint(1, 4)}
    assert form(criterion, lines, 16, window=2) == [
        reference_value(
            criterion, [each for each in lines if each["key"] == owner], "2026-02-01", "2026-03-31"
        )
        for owner in range(16)
    ]

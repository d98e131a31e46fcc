"""Combining the rows of a supplier."""

import pytest

from tests.spreadsheets.example_tables import ORDERS
from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of


@pytest.mark.parametrize(
    ("how", "north"),
    [
        ("mean", [17, 1.5]),
        ("sum", [51, 3]),
        ("min", [10, 1]),
        ("max", [30, 2]),
        ("median", [11, 1.5]),
        ("last", [11, 1]),
    ],
)
def test_an_aggregate_passes_over_gaps_and_never_makes_them_zero(how, north):
    assert values(ORDERS, aggregate=[how]) == {"North": north, "South": [14, None]}


def test_a_column_can_have_its_own_aggregate():
    table = read(ORDERS, aggregate=["mean", "Defects:sum"])
    assert rows_of(table)["North"] == [17, 3]
    assert "partial_sum" in warnings_of(table)


def test_a_column_with_no_aggregate_is_named():
    assert 'None is set for "Price"' in refusal(ORDERS, aggregate=["Defects:sum"]).detail


def test_only_attributes_that_agree_are_kept():
    table = read(ORDERS, aggregate=["mean"])
    assert table.suppliers.attributes == {"Region": ["EU", "US"]}
    assert '"Date"' in warnings_of(table)["attributes_left_out"]


def test_a_sum_has_no_binary_noise():
    assert values("Supplier,Rate\nA,0.1\nA,0.2", aggregate=["sum"]) == {"A": [0.3]}

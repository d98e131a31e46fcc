"""Telling totals and averages from suppliers with similar names."""

import pytest

from tests.spreadsheets.example_tables import ROWS, TABLE
from tests.spreadsheets.support import refusal, values
from topsis_rad.spreadsheets.options import Destination, StoredCriterion


def test_subtotals_between_suppliers_are_left_out():
    text = "Supplier,Price\nA,10\nB,20\nMetals Total,30\nC,5\nD,7\nSubtotal,12\nGrand Total,42"
    assert list(values(text)) == ["A", "B", "C", "D"]


def test_a_total_in_another_column_than_the_key_is_left_out():
    assert list(values("Group,Supplier,Price\nX,A,10\nX,B,20\nTotal,,30")) == ["A", "B"]


@pytest.mark.parametrize(
    "name",
    ["Total Energies", "TotalEnergies", "Max Weber", "Mean Well", "=SUM(A1)", "Best", "All Steel"],
)
def test_a_supplier_whose_name_starts_like_a_total_stays(name):
    assert values(TABLE + f"{name},25,5")[name] == [25, 5]


@pytest.mark.parametrize("text", [TABLE + "Total,25,5\n", TABLE + "Total,25,5\nZ,1,1"])
def test_a_supplier_named_total_is_refused_until_kept_or_skipped(text):
    assert "`keep_row=5`" in refusal(text).detail
    assert values(text, keep_row=[5])["Total"] == [25, 5]
    assert "Total" not in values(text, skip_row=[5])


@pytest.mark.parametrize("position", [1, 2, 4])
@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("Max", [25, 5]),
        ("Max", [20, 7]),
        ("Max", [35, 5]),
        ("Min", [15, 11]),
        ("Average Joe Ltd", [20, 7]),
        ("Mean Machines", [90, 40]),
        ("Total SA", [90, 40]),
        ("Total Energies", [90, 7]),
        ("Total Energies", [10, 5]),
        ("Direction SA", [1, 1]),
        ("NA", [25, 5]),
        ("007", [25, 5]),
    ],
)
def test_a_supplier_that_resembles_a_summary_is_read_in_any_position(name, numbers, position):
    lines = TABLE.splitlines()
    lines.insert(position, f"{name},{numbers[0]},{numbers[1]}")
    assert values("\n".join(lines)) == {**ROWS, name: numbers}


def test_a_supplier_that_shares_most_grades_with_the_row_above_is_no_subtotal():
    text = "Supplier,Price,Quality,Service\nA,10,4,5\nTotal Energies,12,4,5\nB,9,1,2"
    assert values(text)["Total Energies"] == [12, 4, 5]


@pytest.mark.parametrize("rows", ["Max,30,11", "Min,10,4", "Min,10,4\nMax,30,11"])
def test_true_minima_and_maxima_are_left_out(rows):
    assert values(TABLE + rows) == ROWS


@pytest.mark.parametrize("rows", ["Max,100,100", "Min,2,2", "Max,25,"])
def test_min_and_max_rows_that_may_be_limits_or_suppliers_are_asked_about(rows):
    error = refusal(TABLE + rows)
    assert (error.code, len(error.faults)) == ("ambiguous_row", 1)


def test_one_number_that_is_the_mean_does_not_drop_a_supplier():
    assert refusal("Supplier,Price\nA,10\nB,30\nMean Machines,20").code == "ambiguous_row"


def test_a_stored_supplier_named_total_needs_no_option_and_a_true_total_is_still_left_out():
    stored = Destination([StoredCriterion("Price", None, None, {})], {"Total"})
    assert values(TABLE + "Total,25,5", destination=stored)["Total"] == [25]
    assert "Total" not in values(TABLE + "Total,60,21", destination=stored)


def test_an_order_line_with_no_supplier_is_not_dropped_as_an_average():
    text = "Supplier,Part,Price\nA,Bolt,5\n,Nut,6\nB,Bolt,7"
    assert refusal(text, aggregate=["sum"]).code == "missing_key"


def test_the_subtotal_of_one_line_is_left_out():
    text = "Supplier,Price\nA,5\nA,6\nTotal A,11\nB,7\nTotal B,7"
    assert values(text, aggregate=["sum"]) == {"A": [11], "B": [7]}

"""Rows with a separator too many or too few."""

import pytest

from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of


@pytest.mark.parametrize("row", ["B,1,234,5", "B,1,234,"])
def test_a_row_with_an_unquoted_separator_is_refused(row):
    assert refusal(f"Supplier,Price,Days\nA,1,2\n{row}\nC,3,4").code == "too_many_cells"


def test_a_header_that_lacks_a_cell_is_refused():
    assert refusal("Price,Days\nA,1,2\nB,3,4").code == "too_many_cells"


def test_a_short_row_is_reported():
    table = read("Supplier,Price,Days\nA,1,2\nB,3\nC,5,6")
    assert rows_of(table)["B"] == [3, None]
    assert "row 3" in warnings_of(table)["short_rows"]


@pytest.mark.parametrize(
    "text",
    [
        "Supplier,Price,Quality,Discount\nA,980,8,\nB,1,250,7\nC,870,6,",
        "Supplier,Quality,Price,Notes\nA,8,980,late\nB,7,1,250.50\nC,6,870,",
        "Supplier,Quality,Price,\nA,8,$980,\nB,7,$1,250\nC,6,$870,",
        "Supplier,Price,Quality,Notes,Buyer\nA,980,8\nB,1,250,7\nC,870,6",
        "Supplier,Price,Quality,Notes\n\nB,1,250,7",
    ],
)
def test_a_number_that_spills_into_an_empty_column_is_refused(text):
    error = refusal(text)
    assert (error.code, error.detail[:5]) == ("split_number", "Row 3")
    assert "1,250" in error.detail


def test_two_values_that_only_look_like_one_are_read():
    header = "Supplier,Lot size,Price,Discount\n"
    assert values(header + "A,8,980,\nB,1,250,5")["B"] == [1, 250, 5]
    assert values(header + "A,5000,240,\nB,1,250,5")["B"] == [1, 250, 5]
    assert values(header + "A,5000,9,\nB,1,250,5", keep_row=[3])["B"] == [1, 250, 5]


def test_a_decimal_comma_that_pushes_a_number_into_the_remarks_is_refused():
    text = "Supplier,Price,Quality,Notes\nA,12,8,\nB,12,5,7\nC,11,6,2 late orders"
    assert refusal(text).detail.startswith('Row 3, column D ("Notes")')
    assert values(text, keep_row=[3], attribute=["Notes"])["B"] == [12, 5]

"""Finding the header, and joining a header of two rows."""

from tests.spreadsheets.example_tables import ROWS, TABLE
from tests.spreadsheets.support import read, refusal, values


def test_a_first_supplier_with_no_numbers_is_not_the_header():
    assert values(",Price,Days\nA,n/a,n/a\nB,1,2") == {"A": [None, None], "B": [1, 2]}


def test_a_file_with_no_header_does_not_lose_its_first_supplier():
    assert "`header_row=1`" in refusal("A,10,4\nB,20,6").detail


def test_years_can_be_headers():
    table = read("Supplier,2025,2026\nA,1,2")
    assert [column.criterion for column in table.criteria] == ["2025", "2026"]


def test_a_header_of_two_rows_is_joined():
    table = read("Supplier,Cost,,Days\n,Price,Freight,\nA,1,2,3\nB,4,5,6")
    assert [column.header for column in table.columns] == ["Supplier", "Price", "Freight", "Days"]


def test_a_second_table_is_an_error_until_the_first_is_marked_off():
    text = TABLE + "\nRegion,Spend,Orders\nNorth,5,6\n"
    assert refusal(text).detail.startswith("Row 6")
    assert "`last_row=5`" in refusal(text).detail
    assert values(text, last_row=4) == ROWS
    assert values(text, header_row=6) == {"North": [5, 6]}


def test_repeated_headers_take_the_heading_above_them():
    table = read(",Cost,,Quality,\nSupplier,Q1,Q2,Q1,Q2\nA,1,2,3,4")
    assert [column.criterion for column in table.criteria] == [
        "Cost Q1",
        "Cost Q2",
        "Quality Q1",
        "Quality Q2",
    ]


def test_a_lone_criterion_needs_no_header_over_the_suppliers():
    assert values("Spend by vendor\n\n,Spend\nA,5\nB,6") == {"A": [5], "B": [6]}

"""Telling suppliers from titles, notes and setting rows."""

import pytest

from tests.spreadsheets.example_tables import ROWS, TABLE
from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of


@pytest.mark.parametrize(
    "above",
    [
        "Scorecard\n",
        "Scorecard,,Confidential\n",
        "Tender,2026\nBudget,5000\n\n",
        "Buyer:,Jane\nDate:,2026-03-01\n",
        "Prepared by,Jane,Purchasing\n\n",
        "# exported by the ERP, all plants, all years\n",
        ",Commercial,Delivery\n",
    ],
)
def test_what_stands_above_the_header_is_left_out_and_reported(above):
    table = read(above + TABLE)
    assert rows_of(table) == ROWS
    assert [column.criterion for column in table.criteria] == ["Price", "Days"]
    assert "title_rows_left_out" in warnings_of(table)


@pytest.mark.parametrize(
    "below",
    [
        "\nPrices exclude VAT\n",
        "Source: ERP\n",
        "* estimated,,\n",
        "Note: in EUR, without VAT, delivered\n",
        "\nApproved by,Jane\n",
        "\nExchange rate:,1.08\n",
        "(3 rows affected)\n",
        "Total,60,21\nPrices exclude VAT\n",
        "Total,60,7\nAverage,20,7\nMax,30,11\n",
        "TOTAL (3 suppliers),60,\n",
        "Total,999,99\n",
        "Summe:,60,21\n",
        "Total spend,60,\n",
        ",60,21\n",
        "Supplier,Price,Days\n",
        "*,60,\n",
        "Record count,3,\n",
    ],
)
def test_what_stands_below_the_table_is_left_out_and_reported(below):
    table = read(TABLE + below)
    assert rows_of(table) == ROWS
    assert table.left_out
    assert any(code.endswith("_rows_left_out") for code in warnings_of(table))


def test_a_supplier_with_no_values_is_kept():
    assert values(TABLE + "D,,\n")["D"] == [None, None]
    assert values(TABLE + "\nD,n/a,n/a\n")["D"] == [None, None]


def test_a_supplier_named_like_a_setting_does_not_vanish():
    text = "Supplier,Price,Days\nA,5,3\n{},6,2\nC,6,1"
    for name in ("Unit", "Impact"):
        assert "`keep_row=3`" in refusal(text.format(name)).detail
        assert values(text.format(name), keep_row=[3])[name] == [6, 2]
    assert "`keep_row=3`" in warnings_of(read(text.format("Peso")))["doubtful_setting"]

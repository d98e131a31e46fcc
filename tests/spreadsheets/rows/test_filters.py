"""Keeping the rows of a period or a category."""

import pytest

from tests.spreadsheets.example_tables import ORDERS
from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        (["Region:us"], {"South": 14}),
        (["Date:2026-Q1"], {"North": 40, "South": 14}),
        (["Date:2026-01", "Date:2026-04"], {"North": 21}),
        (["Date:2026", "Region:EU"], {"North": 51}),
    ],
)
def test_filters_keep_a_period_or_a_category(filters, expected):
    table = read(ORDERS, aggregate=["sum"], filter=filters)
    assert {key: row[0] for key, row in rows_of(table).items()} == expected
    assert "filtered_rows_left_out" in warnings_of(table)


def test_a_filter_that_matches_nothing_lists_what_there_is():
    assert '"EU", "US"' in refusal(ORDERS, filter=["Region:Asia"]).detail


def test_the_order_of_day_and_month_is_never_guessed():
    text = "Supplier,Date,Price\nA,01/02/2026,1\nB,02/01/2026,2\n"
    assert refusal(text, filter=["Date:2026-02"]).code == "ambiguous_date"
    assert list(values(text + "C,28/02/2026,3", filter=["Date:2026-02"])) == ["A", "C"]


def test_rows_that_are_filtered_out_show_the_style_but_raise_no_error():
    text = "Supplier;Period;Price\nA;Q1;1.250\nA;Q2;9,5\nB;Q2;oops"
    assert values(text, filter=["Period:Q1"]) == {"A": [1250]}


def test_a_filter_reads_every_spelling_of_a_date_in_the_order_that_is_set():
    text = "Supplier,Date,Price\nA,01/02/26,1\nB,02/01/26,2\nC,3 Feb 2026,3\nD,46060,4\n"
    assert "`date_order=dmy`" in refusal(text, filter=["Date:2026-02"]).detail
    assert list(values(text, filter=["Date:2026-02"], date_order="mdy")) == ["B", "C", "D"]


def test_other_spellings_add_no_rows_to_what_a_filter_finds_without_them():
    text = "Supplier,Date,Price\nA,2026-03-01,1\nB,5 Mar 2026,2\nC,20260307,3\n"
    assert list(values(text, filter=["Date:2026-03"])) == ["A"]
    assert list(values(text, filter=["Date:2026-03"], date_order="dmy")) == ["A", "B", "C"]
    assert list(values(text.replace("2026-03-01", "2026"), filter=["Date:2026"])) == ["A"]
    assert list(values(text.replace("2026-03-01", ""), filter=["Date:2026"])) == ["B", "C"]

import pytest

from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of

ORDERS = """ID,Date,Supplier,Region,Price,Defects
71,2026-01-15,North,EU,10,
72,2026-02-20,South,US,14,
73,2026-03-31,North,EU,30,2
74,2026-04-01,North,EU,11,1
75,2025-12-01,North,EU,,
"""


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
    assert table.records.attributes == {"Region": ["EU", "US"]}
    assert '"Date"' in warnings_of(table)["attributes_left_out"]


def test_a_sum_has_no_binary_noise():
    assert values("Supplier,Rate\nA,0.1\nA,0.2", aggregate=["sum"]) == {"A": [0.3]}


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


def test_two_spellings_of_a_supplier_are_reported():
    table = read("Supplier,Price\nAcme Ltd,1\nACME Ltd.,2", aggregate=["mean"])
    assert "similar_keys" in warnings_of(table)

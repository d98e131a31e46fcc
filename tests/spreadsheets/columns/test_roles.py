"""Deciding which columns are criteria, attributes or ignored."""

from tests.spreadsheets.example_tables import PROBLEM
from tests.spreadsheets.support import read, refusal, roles_of, rows_of, values, warnings_of


def test_numbers_that_measure_nothing_are_attributes():
    table = read("Supplier,Year,Plant,VAT no,Since,No. of defects\nA,2026,0100,998,01/02/2020,3")
    assert rows_of(table) == {"A": [3]}
    assert table.suppliers.attributes == {
        "Year": ["2026"],
        "Plant": ["0100"],
        "VAT no": ["998"],
        "Since": ["01/02/2020"],
    }
    assert "column_not_scored" in warnings_of(table)


def test_options_give_a_column_any_role():
    table = read(
        "A,B,Year,D,E\nx,y,2026,1,2",
        key_column="b",
        name_column="@A",
        column=["Year:founded: year"],
        attribute=["D"],
        ignore=["E"],
    )
    assert list(roles_of(table).values()) == ["name", "key", "criterion", "attribute", "ignored"]
    assert table.criteria[0].criterion == "founded: year"


def test_repeated_headers_are_told_apart_by_letter():
    text = "Supplier,Price,Comment,Price,Comment\nA,1,late,2,dear"
    assert "`ignore=@D`" in refusal(text).detail
    table = read(text, column=["@D:Freight"])
    assert rows_of(table) == {"A": [1, 2]}
    assert table.suppliers.attributes == {"Comment": ["late"], "Comment (@E)": ["dear"]}


def test_an_empty_column_is_left_out_and_reported():
    table = read("Supplier,Price,Later\nA,1,\nB,2,n/a")
    assert rows_of(table) == {"A": [1], "B": [2]}
    assert "Later" in warnings_of(table)["column_left_out"]


def test_headers_match_stored_keys_and_names_whatever_their_spelling():
    table = read(
        "Supplier,AUDIT  RESULT,Lead Time,Extra\nA,good,3,9\nB,None,4,9", destination=PROBLEM
    )
    assert [column.criterion for column in table.criteria] == ["q", "lead_time"]
    assert rows_of(table) == {"A": [3, 3], "B": [0, 4]}
    assert "Extra" in warnings_of(table)["column_left_out"]


def test_the_codes_of_an_erp_export_are_attributes_or_get_a_warning():
    table = read("Vendor,Purch. Org,Cost Center,Delivered,Plant,Price\nA,1000,4711,20260301,11,5")
    assert list(table.suppliers.attributes) == ["Purch. Org", "Cost Center", "Delivered"]
    assert "`ignore=Plant`" in warnings_of(table)["doubtful_criterion"]


def test_ordinary_headers_need_no_options():
    table = read(
        "Supplier,Score,Total cost,Year,Code,No. of defects,Weight (kg),Spend to date\n"
        "Alder,88,1200,2024,A1,1,12.5,40\nBirch,80,1100,2025,B1,2,11,50"
    )
    assert rows_of(table) == {"A1": [88, 1200, 1, 12.5, 40], "B1": [80, 1100, 2, 11, 50]}
    assert "doubtful_criterion" not in warnings_of(table)


def test_a_scorecards_total_is_not_counted_on_top_of_its_parts():
    scorecard = "Supplier,Price,Quality,Total\nWeight,{}\nA,5,3,4.2\nB,6,4,5.2"
    table = read(scorecard.format("60%,40%,100%"))
    assert rows_of(table) == {"A": [5, 3], "B": [6, 4]}
    assert "sum of the others" in warnings_of(table)["column_left_out"]
    assert values(scorecard.format("30%,20%,50%"))["A"] == [5, 3, 4.2]


def test_dates_with_dots_are_text_and_no_faulty_numbers():
    table = read("Supplier,Quoted,Price\nA,01.02.2026,3\nB,15.02.2026,4")
    assert table.columns[1].reason == "text"

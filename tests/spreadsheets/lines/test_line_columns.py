"""Which column of order lines is what."""

import pytest

from tests.spreadsheets.lines.support import errors_of, lines_of, preview, read
from tests.spreadsheets.support import refusal, roles_of, warnings_of
from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.options import Destination, StoredCriterion

EXPORT = """PO number,Line,Year,Posting date,Vendor no,Name,Item,Region,Text,Qty,On time,Price
4500001,10,2026,2026-01-05,007,Alder,1234,EU,Bolts,990,Yes,9.5
4500001,20,2026,2026-01-05,007,Alder,77,EU,Nuts,10,No,
4500002,10,2026,2026-02-01,008,Birch,1234,US,Bolts,5,y,11
"""
TWO_DATES = "Supplier,Order date,Delivered,Late\nA,2026-01-30,2026-02-02,1\n"


def observed(*keys, aggregate="mean"):
    return Destination([StoredCriterion(key, aggregate=aggregate) for key in keys])


def test_an_export_is_read_as_it_comes():
    table = read(EXPORT)
    assert roles_of(table) == {
        **dict.fromkeys(["PO number", "Line", "Year", "Item", "Text"], "ignored"),
        **{"Posting date": "date", "Vendor no": "key", "Name": "name", "Qty": "quantity"},
        **{"Region": "attribute", "On time": "criterion", "Price": "criterion"},
    }
    assert lines_of(table) == [
        ("007", "2026-01-05", 1, 9.5),
        ("007", "2026-01-05", 0, None),
        ("008", "2026-02-01", 1, 11),
    ]
    assert (table.lines.quantities.tolist(), table.lines.references) == ([990, 10, 5], None)
    assert table.suppliers.names == ["Alder", "Birch"]
    assert table.suppliers.attributes == {"Region": ["EU", "US"]}
    assert [each.column for each in table.warnings if each.code == "column_not_scored"] == [*"ABCG"]


def test_references_are_joined_and_must_differ():
    table = read(EXPORT, reference_column=["PO number", "Line"])
    assert table.lines.references == ["4500001/10", "4500001/20", "4500002/10"]
    assert errors_of(EXPORT, reference_column=["PO number"]) == [
        ("repeated_reference", 3, "reference_column")
    ]


def test_a_line_that_comes_twice_counts_once_if_it_has_a_reference():
    text = EXPORT + EXPORT.splitlines()[2]
    assert len(lines_of(read(text))) == 4
    table = read(text, reference_column=["PO number", "Line"])
    assert lines_of(table) == lines_of(read(EXPORT))
    assert "row 5" in warnings_of(table)["repeated_lines"]


def test_a_column_headed_reference_is_one_and_may_have_gaps():
    text = "Reference,Supplier,Date,Late\n{},A,2026-01-01,1\n,A,2026-01-01,2\nn/a,A,2026-01-01,3\n"
    assert read(text.format('="007"')).lines.references == ["007", None, None]
    assert errors_of(text.format("4.5E+11")) == [("rounded_key", 2, "reference_column")]
    assert errors_of(text.format("x" * 201)) == [("text_too_long", 2, "reference_column")]


def test_several_columns_of_dates_are_asked_about():
    (error,) = preview(TWO_DATES).errors
    assert (error.code, error.option) == ("ambiguous_date_column", "date_column")
    assert "`date_column=Order date` or `date_column=Delivered`" in error.detail
    assert lines_of(read(TWO_DATES, date_column="delivered")) == [("A", "2026-02-02", 1)]
    assert lines_of(read(TWO_DATES, ignore=["Delivered"])) == [("A", "2026-01-30", 1)]


def test_lines_need_a_column_of_dates():
    assert errors_of("Supplier,Month,Late\nA,1,0\nA,2,1\n") == [
        ("no_date_column", None, "date_column")
    ]


def test_with_no_header_for_suppliers_the_text_that_repeats_is_taken():
    rows = "".join(f"PO-{n},Part {n},{'AB'[n % 2]},2026-01-01,{n % 3}\n" for n in range(6))
    table = read("Order,What,Who,Date,Late\n" + rows)
    assert table.suppliers.keys == ["A", "B"]
    assert "key_assumed" in warnings_of(table)


@pytest.mark.parametrize(
    "cells", ["4500017 4500003 4500090", "2025 2026 2025", "10 20 10 10 20 30", "3 4 4 7 8 9"]
)
def test_ids_under_an_unknown_header_are_never_scored_in_silence(cells):
    rows = "".join(f"A,2026-01-01,{cell},1.5\n" for cell in cells.split())
    table = read("Supplier,Date,VGBEL,Price\n" + rows)
    assert [each.column for each in table.warnings if each.code == "doubtful_criterion"] == ["C"]


def test_a_criterion_may_share_a_word_with_an_id():
    headers = ["Delivery", "Schedule", "Defects per line", "Late order", "Data quality"]
    table = read(f"Supplier,Date,Delivery line,{','.join(headers)}\nA,2026-01-01,1,1,1,1,1,1\n")
    assert [each.header for each in table.criteria] == headers


def test_a_key_that_rather_identifies_orders_is_warned_of():
    table = read("Supplier no,Supplier,Date,Late\nX1,A,2026-01-01,1\nX2,A,2026-01-02,0\n")
    assert "`key_column=Supplier`" in warnings_of(table)["key_assumed"]


def test_a_plain_mean_beside_quantities_is_warned_of_unless_it_is_chosen():
    warnings = warnings_of(read(EXPORT))
    assert "`aggregate=weighted_mean`" in warnings["unweighted_mean"]
    assert '"Qty"' in warnings["quantity_assumed"]
    table = read(EXPORT, aggregate=["weighted_mean", "Price:mean"], min_count=["2", "On time:5"])
    assert [(each.aggregate, each.min_count) for each in table.criteria] == [
        ("weighted_mean", 5),
        ("mean", 2),
    ]
    assert "unweighted_mean" not in warnings_of(table)


@pytest.mark.parametrize("given", [{"benefit": ["Qty"]}, {"destination": observed("qty")}])
def test_a_quantity_that_is_scored_is_the_quantity_only_if_it_is_named(given):
    table = read(EXPORT, **given)
    assert (roles_of(table)["Qty"], table.lines.quantities) == ("criterion", None)
    table = read(EXPORT, quantity_column="Qty", **given)
    assert (roles_of(table)["Qty"], table.lines.quantities.tolist()) == ("criterion", [990, 10, 5])


def test_of_several_quantities_none_is_guessed():
    text = "Supplier,Date,Qty ordered,Qty received,Qty rejected\nA,2026-01-01,10,9,1\n"
    assert [each.header for each in read(text).criteria] == ["Qty rejected"]
    (error,) = preview(text, aggregate=["per_quantity"]).errors
    assert "`quantity_column=Qty ordered` or `quantity_column=Qty received`" in error.detail
    assert read(text.replace("Qty received", "Qty")).lines.quantities.tolist() == [9]


def test_a_value_that_needs_a_quantity_needs_one_above_zero():
    rows = "A,2026-01-01,0,1\nA,2026-01-01,,1\nA,2026-01-01,-5,\nA,2026-01-01,x,1\n"
    assert errors_of("Supplier,Date,Menge,Late\n" + rows, aggregate=["weighted_mean"]) == [
        ("not_a_number", 5, "skip_row"),
        ("quantity_required", 2, "skip_row"),
        ("quantity_required", 3, "skip_row"),
    ]


def test_a_stored_problem_takes_yes_and_no_and_only_its_observed_criteria():
    criteria = [StoredCriterion("on_time", aggregate="mean"), StoredCriterion("price")]
    table = read(EXPORT, destination=Destination(criteria))
    assert [line[2:] for line in lines_of(table)] == [(1,), (0,), (1,)]
    assert "takes stored values" in warnings_of(table)["column_left_out"]


@pytest.mark.parametrize(
    "options",
    [
        {"date_order": "dym"},
        {"min_count": ["0"]},
        {"min_count": ["1", "2"]},
        {"date_column": "Price", "cost": ["Price"]},
        {"reference_column": ["Nothing"]},
        {"aggregate": ["sum"], "destination": observed("Price")},
    ],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(InvalidError) as raised:
        preview(EXPORT, **options)
    assert raised.value.faults[0].pointer == f"/{next(iter(options))}"


@pytest.mark.parametrize(
    "options", [{}, {"date_column": "@D"}, {"date_order": "dmy"}, {"aggregate": ["weighted_mean"]}]
)
def test_a_plain_reading_of_lines_names_the_calendar_as_a_cure(options):
    assert "`calendar=month`" in refusal(EXPORT, **options).detail
    assert "calendar" not in refusal("Supplier,Price\nA,1\nA,2\n").detail

"""Min and Max rows: a valid range, workings, or a supplier."""

import pytest

from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of
from topsis_rad.spreadsheets.options import Destination, StoredCriterion

HEADER = "Supplier,Price,Mark\n"
BODY = "A,108,4\nB,80,1\nC,95,3\n"
TABLE = HEADER + BODY
ROWS = {"A": [108, 4], "B": [80, 1], "C": [95, 3]}
NO_RANGE = [(None, None)] * 2


def ranges_in(text, **options):
    table = read(text, **options)
    assert rows_of(table) == ROWS
    return [(column.min, column.max) for column in table.criteria]


@pytest.mark.parametrize(
    "layout",
    [
        "{rows}{header}{body}",
        "{header}{rows}{body}",
        "{header}{body}{rows}",
        "{header}{body}\n{rows}Source: ERP",
    ],
)
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Min,0,0\nMax,500,5\n", [(0, 500), (0, 5)]),
        ("Minimum,,1\nMaximum,-,5\n", [(None, None), (1, 5)]),
        ("Mínimo,0,0\nMáximo,,5\n", [(0, None), (0, 5)]),
        ("Min value,0,0\nMax value,,5\n", [(0, None), (0, 5)]),
        ("Max,,5\n", [(None, None), (None, 5)]),
        ("Min,0,0\n", [(0, None), (0, None)]),
        ("Valid min,80,1\nValid max,108,4\n", [(80, 108), (1, 4)]),
    ],
)
def test_min_and_max_rows_give_the_valid_range(layout, rows, expected):
    text = layout.format(rows=rows, header=HEADER, body=BODY)
    assert ranges_in(text) == expected
    assert "range_read" in warnings_of(read(text))


@pytest.mark.parametrize("layout", ["{rows}{table}", "{table}{rows}", "{table}Weight,1,2\n{rows}"])
@pytest.mark.parametrize("rows", ["Min,80,1\nMax,108,4\n", "Max,108,4\n", "Min,,1\nMax,,4\n"])
def test_the_columns_own_extremes_are_no_range_and_it_is_said(layout, rows):
    text = layout.format(rows=rows, table=TABLE)
    assert ranges_in(text) == NO_RANGE
    assert "Valid max" in warnings_of(read(text))["range_not_read"]


@pytest.mark.parametrize("layout", ["{rows}{table}", "{table}{rows}", "{table}Weight,1,2\n{rows}"])
@pytest.mark.parametrize(
    ("rows", "bounds"), [("Min,,0\nMax,,5\n", (0, 5)), ("Max,,5\n", (None, 5))]
)
def test_a_usual_scale_is_the_range_even_where_the_marks_reach_its_ends(layout, rows, bounds):
    mark = read(layout.format(rows=rows, table=HEADER + "A,108,5\nB,80,0\n")).criteria[1]
    assert (mark.min, mark.max) == bounds


def test_a_bidder_named_max_with_a_gap_is_not_taken_for_the_range():
    text = "Supplier,Price,Fit,Life\nA,108,4,3\nB,80,2,2\nMax,,5,4"
    assert refusal(text).code == "ambiguous_row"


def test_workings_beside_a_typed_row_stay_out_of_the_range():
    assert ranges_in(TABLE + "Weight,1,2\nMin,80,1\nMax,500,5") == [(None, 500), (None, 5)]


@pytest.mark.parametrize(
    "rows",
    ["Max,500,5", "Max score,,5", "Average,94.3,2.7\nMin,70,1\nMax,120,5", "Min,80,1\nMax,108,3"],
)
def test_a_row_that_may_be_a_supplier_or_stale_workings_is_asked_about(rows):
    error = refusal(TABLE + rows)
    assert (error.code, "name it Valid m" in error.detail) == ("ambiguous_row", True)


def test_a_supplier_named_max_stays_one():
    assert values(TABLE + "Max,99,2\nWeight,1,2")["Max"] == [99, 2]
    assert values(TABLE + "Weight,1,2\nMax,99,2", keep_row=[6])["Max"] == [99, 2]
    stored = Destination([StoredCriterion("Price"), StoredCriterion("Mark")], {"Max"})
    assert values(TABLE + "Max,,5", destination=stored)["Max"] == [None, 5]
    text = HEADER + "A,108,4\nMax,99,2\nB,80,1\nWeight,1,2\nMin,0,0\nMax,500,5"
    table = read(text)
    assert (table.suppliers.keys, table.criteria[1].max) == (["A", "Max", "B"], 5)


def test_the_label_may_stand_under_the_names():
    table = read("Vendor no,Name,Fit,Life\n1,A,4,2\n2,B,3,3\n,Min,1,1\n,Max,5,5")
    assert [(each.min, each.max, each.direction) for each in table.criteria] == [(1, 5, None)] * 2


def test_a_row_of_min_and_max_is_still_directions():
    for row in ("Min/Max,min,max", ",min,max"):
        table = read(TABLE + row + "\nMin,0,0\nMax,500,5")
        assert [(each.direction, each.max) for each in table.criteria] == [
            ("cost", 500),
            ("benefit", 5),
        ]


@pytest.mark.parametrize(
    ("rows", "options", "cure"),
    [
        ("Min,0,0\nMax,500,5", {}, "the range in row 7"),
        ("Weight,1,2\nMax,500,5", {}, "the range in row 7"),
        ("Max,,5", {}, "the range in row 6"),
        ("Valid max,,50", {"max": ["Mark:5"]}, "`max=Mark:5`"),
    ],
)
def test_a_value_outside_the_range_is_refused_by_row_supplier_and_criterion(rows, options, cure):
    error = refusal(f"{TABLE}D,90,22\n{rows}", **options)
    assert error.code == "value_out_of_range"
    assert error.detail.startswith('Row 5, column C ("Mark"): "D" has 22 for "Mark"')
    assert cure in error.detail


def test_each_row_of_a_mean_is_checked_but_only_the_total_of_a_sum():
    text = "Supplier,Mark\nA,6\nA,-2\nB,3\nB,3"
    bounds = {"min": ["Mark:0"], "max": ["Mark:5"]}
    assert len(refusal(text, aggregate=["mean"], **bounds).faults) == 2
    (fault,) = refusal(text, aggregate=["sum"], **bounds).faults
    assert '"B" has a sum of 6' in fault.detail


def test_rows_that_a_filter_leaves_out_are_not_checked():
    text = "Supplier,Lot,Mark\nA,x,22\nB,y,3"
    assert values(text, filter=["Lot:y"], max=["Mark:5"]) == {"B": [3]}


def test_a_range_the_wrong_way_round_is_one_error():
    error = refusal(TABLE, min=["Mark:5"], max=["Mark:0"])
    assert (error.code, len(error.faults)) == ("invalid_range", 1)


def test_a_stored_range_overrules_the_files():
    def into(most):
        return Destination([StoredCriterion("Price"), StoredCriterion("Mark", max=most)])

    text = TABLE + "D,90,7\nMin,0,0\nMax,500,5"
    table = read(text, destination=into(10))
    assert "rows 6, 7 (min, max)" in warnings_of(table)["setting_rows_left_out"]
    assert "its max of 6" in refusal(text, destination=into(6)).detail
    assert "its max of 5" in refusal(text, destination=into(None)).detail

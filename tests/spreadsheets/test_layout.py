import pytest

from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of
from topsis_rad.spreadsheets.options import Destination, StoredCriterion

TABLE = "Supplier,Price,Days\nA,10,4\nB,20,6\nC,30,11\n"
ROWS = {"A": [10, 4], "B": [20, 6], "C": [30, 11]}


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
def test_a_supplier_named_total_gets_a_question(text):
    assert "`keep_row=5`" in refusal(text).detail
    assert values(text, keep_row=[5])["Total"] == [25, 5]
    assert "Total" not in values(text, skip_row=[5])


@pytest.mark.parametrize("at", [1, 2, 4])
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
def test_a_supplier_is_read_wherever_it_stands_and_whatever_it_shares(name, numbers, at):
    lines = TABLE.splitlines()
    lines.insert(at, f"{name},{numbers[0]},{numbers[1]}")
    assert values("\n".join(lines)) == {**ROWS, name: numbers}


def test_a_supplier_that_shares_most_grades_with_the_row_above_is_no_subtotal():
    text = "Supplier,Price,Quality,Service\nA,10,4,5\nTotal Energies,12,4,5\nB,9,1,2"
    assert values(text)["Total Energies"] == [12, 4, 5]


@pytest.mark.parametrize("rows", ["Max,30,11", "Min,10,4", "Min,10,4\nMax,30,11"])
def test_true_minima_and_maxima_are_left_out(rows):
    assert values(TABLE + rows) == ROWS


@pytest.mark.parametrize("rows", ["Max,100,100", "Min,0,0", "Max,25,", "Min,12,5\nMax,25,9"])
def test_what_may_be_limits_gets_one_question_a_row(rows):
    error = refusal(TABLE + rows)
    assert (error.code, len(error.faults)) == ("ambiguous_row", len(rows.splitlines()))


def test_one_number_that_is_the_mean_does_not_drop_a_supplier():
    assert refusal("Supplier,Price\nA,10\nB,30\nMean Machines,20").code == "ambiguous_row"


def test_a_stored_supplier_named_total_needs_no_option_and_a_true_total_is_still_left_out():
    stored = Destination([StoredCriterion("Price", None, None, {})], {"Total"})
    assert values(TABLE + "Total,25,5", destination=stored)["Total"] == [25]
    assert "Total" not in values(TABLE + "Total,60,21", destination=stored)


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
def test_a_number_that_spills_into_an_empty_column_gets_a_question(text):
    error = refusal(text)
    assert (error.code, error.detail[:5]) == ("split_number", "Row 3")
    assert "1,250" in error.detail


def test_two_values_that_only_look_like_one_are_read():
    header = "Supplier,Lot size,Price,Discount\n"
    assert values(header + "A,8,980,\nB,1,250,5")["B"] == [1, 250, 5]
    assert values(header + "A,5000,240,\nB,1,250,5")["B"] == [1, 250, 5]
    assert values(header + "A,5000,9,\nB,1,250,5", keep_row=[3])["B"] == [1, 250, 5]


@pytest.mark.parametrize(
    "row",
    [
        "Wt,0.7,0.3",
        "Relative weight,7,3",
        "Sign,-1,1",
        "Yhteensä,80,30",
        "Max points,50,20",
        "Industry average,22,8",
        "All suppliers,20,7.5",
        "Ideal best,10,4",
        "A-,30,11",
        "Exchange rate,1.08,",
    ],
)
def test_settings_or_totals_under_an_unknown_label_get_a_question(row):
    text = f"{TABLE}D,20,9\n{row}"
    assert "`skip_row=6`" in refusal(text).detail
    assert len(values(text, keep_row=[6])) == 5


def test_a_row_named_like_a_yardstick_is_a_supplier_and_is_reported():
    assert "doubtful_supplier" in warnings_of(read(TABLE + "Target,15,5"))


def test_a_supplier_with_no_values_is_kept():
    assert values(TABLE + "D,,\n")["D"] == [None, None]
    assert values(TABLE + "\nD,n/a,n/a\n")["D"] == [None, None]


def test_a_first_supplier_with_no_numbers_is_not_the_header():
    assert values(",Price,Days\nA,n/a,n/a\nB,1,2") == {"A": [None, None], "B": [1, 2]}


def test_values_with_no_supplier_are_an_error():
    assert refusal(TABLE + ",15,9\n").code == "missing_key"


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


@pytest.mark.parametrize(
    "text",
    [
        "Criteria,North,South\nSize,1,2\nDays,3,4",
        "Supplier,North,South\nUnit price,1,2\nLead time,3,4",
        "Item,Vendor A,Vendor B\nBolts,1,2\nNuts,3,4",
    ],
)
def test_a_table_on_its_side_is_refused(text):
    assert refusal(text).code == "transposed_table"
    assert len(values(text, key_column="@A")) == 2


def test_firms_named_after_their_virtues_are_no_table_on_its_side():
    assert len(values("Supplier,Price\nQuality Castings,1\nPrice & Sons,2")) == 2


def test_repeated_headers_take_the_heading_above_them():
    table = read(",Cost,,Quality,\nSupplier,Q1,Q2,Q1,Q2\nA,1,2,3,4")
    assert [at.criterion for at in table.criteria] == [
        "Cost Q1",
        "Cost Q2",
        "Quality Q1",
        "Quality Q2",
    ]


def test_a_lone_criterion_needs_no_header_over_the_suppliers():
    assert values("Spend by vendor\n\n,Spend\nA,5\nB,6") == {"A": [5], "B": [6]}


def test_unlabelled_weights_above_the_header_are_not_dropped_as_a_title():
    assert "`skip_row=1`" in refusal(",70%,30%\n" + TABLE).detail
    assert values(",70%,30%\n" + TABLE, skip_row=[1]) == ROWS


def test_a_decimal_comma_that_pushes_a_number_into_the_remarks_gets_a_question():
    text = "Supplier,Price,Quality,Notes\nA,12,8,\nB,12,5,7\nC,11,6,2 late orders"
    assert refusal(text).detail.startswith('Row 3, column D ("Notes")')
    assert values(text, keep_row=[3], attribute=["Notes"])["B"] == [12, 5]


def test_an_order_line_with_no_supplier_is_not_dropped_as_an_average():
    text = "Supplier,Part,Price\nA,Bolt,5\n,Nut,6\nB,Bolt,7"
    assert refusal(text, aggregate=["sum"]).code == "missing_key"


def test_the_subtotal_of_one_line_is_left_out():
    text = "Supplier,Price\nA,5\nA,6\nTotal A,11\nB,7\nTotal B,7"
    assert values(text, aggregate=["sum"]) == {"A": [11], "B": [7]}


def test_a_supplier_named_like_a_setting_does_not_vanish():
    text = "Supplier,Price,Days\nA,5,3\n{},6,2\nC,6,1"
    for name in ("Unit", "Impact"):
        assert "`keep_row=3`" in refusal(text.format(name)).detail
        assert values(text.format(name), keep_row=[3])[name] == [6, 2]
    assert "`keep_row=3`" in warnings_of(read(text.format("Peso")))["doubtful_setting"]

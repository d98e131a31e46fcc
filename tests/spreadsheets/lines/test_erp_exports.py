"""The headers, flags and blanks of exports from real ERPs."""

import pytest

from tests.spreadsheets.lines.support import errors_of, lines_of, preview, read
from tests.spreadsheets.support import roles_of, warnings_of
from topsis_rad.spreadsheets.options import Destination, StoredCriterion


def with_column(header, *cells):
    rows = "".join(f"A;2026-03-01;{cell};1.5\n" for cell in cells)
    return f"Supplier;Date;{header};Price\n{rows}"


def stored(*keys, grades=None):
    return Destination([StoredCriterion("ok", aggregate="mean", grades=grades or {})], set(keys))


@pytest.mark.parametrize(
    "headers",
    [
        "No.,Buy-from Vendor No.",
        "PO_NUM,VENDOR_NBR",
        "Short text,Supplier/Supplying Plant",
        "N° commande,N° du fournisseur",
        "Supplier ref,Supplier",
        "Num,Who",
    ],
)
def test_an_item_or_an_order_is_not_taken_for_the_supplier(headers):
    rows = "".join(f"X{n},S{n % 2},2026-03-01,1\n" for n in range(4))
    assert read(f"{headers},Date,Late\n{rows}").suppliers.keys == ["S0", "S1"]


def test_an_id_is_never_taken_for_the_supplier_in_silence():
    assert "key_assumed" in warnings_of(read("PO no,Date,Late\n7,2026-03-01,1\n"))


def test_a_line_number_that_equals_a_stored_key_is_not_the_supplier():
    table = read("Line no,Vendor,Date,ok\n1,99,2026-03-01,1\n", destination=stored("1", "2"))
    assert table.suppliers.keys == ["99"]
    assert '"99"' in warnings_of(table)["new_suppliers"]
    rows = "1,Alder,2026-03-01,1\n2,Birch,2026-03-01,1\n" * 2
    table = read("Code,Vendor,Date,ok\n" + rows, destination=stored("1", "2"))
    assert (table.suppliers.keys, "new_suppliers" in warnings_of(table)) == (["1", "2"], False)


@pytest.mark.parametrize(
    ("role", "headers"),
    [
        ("ignored", "N° commande, Número de factura, ponumber, LINE_NBR, itemid, WERKS"),
        ("ignored", "Storage Location, Movement Type, Warehouse, Kostenstelle, Ship-to zip"),
        ("quantity", "Line Item Quantity, Qty in unit of entry, Gelieferte Menge, Unidades"),
        ("quantity", "orderqty, QTY_RCVD"),
        ("reference", "Ref, Referenz"),
        ("criterion", "Days past due date, No of defects, Cost per location, Qty rejected"),
    ],
)
def test_a_header_gives_whole_numbers_their_role(role, headers):
    for header in headers.split(", "):
        assert roles_of(read(with_column(header, 12, 7)))[header] == role, header


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("Met due date", 1, 0),
        ("Late yes/no", "yes", "no"),
        ("Invoice", "Y", "N"),
        ("Status", 1, 0),
        ("On time", "T", "F"),
        ("On time", "j", "N"),
        ("On time", "VERDADERO", "FALSO"),
        ("On time", "Sì", "No"),
    ],
)
def test_yes_and_no_are_scored_whatever_the_header_and_the_language(header, yes, no):
    table = read(with_column(header, *[yes] * 250, no, ""))
    assert [line[2] for line in lines_of(table)[-3:]] == [1, 0, None]


def test_letters_are_answers_only_where_they_can_be_nothing_else():
    assert roles_of(read(with_column("Size", "T", "T")))["Size"] == "attribute"
    assert lines_of(read(with_column("ok", "O"), destination=stored()))[0][2] == 1
    assert errors_of(with_column("ok", 1, "O"), destination=stored())[0][:2] == ("not_a_number", 3)
    graded = read(with_column("ok", "T", "F"), destination=stored(grades={"T": 2, "F": 5}))
    assert [line[2] for line in lines_of(graded)] == [2, 5]


def test_two_items_of_one_order_are_not_merged():
    text = "Reference,Item,Supplier,Date,Late\n1,Bolt,A,2026-03-01,0\n1,Nut,A,2026-03-01,0\n"
    assert errors_of(text) == [("repeated_reference", 3, "reference_column")]
    assert read(text, reference_column=["Reference", "Item"]).rows_read == 2
    assert read(text, ignore=["Item"]).rows_read == 1


@pytest.mark.parametrize("blank", ["1/1/1900", "1970-01-01 00:00:00", ""])
def test_a_placeholder_is_no_date_and_a_filter_leaves_it_out(blank):
    text = f"Supplier,Date,Late\nA,3/17/2026,1\nA,{blank},0\n"
    assert errors_of(text) == [("missing_date", 3, "skip_row")]
    assert lines_of(read(text, filter=["Date:2026"])) == [("A", "2026-03-17", 1)]


def test_the_question_of_the_date_column_is_not_buried_in_the_faults_of_one():
    text = "Supplier,Sent,Delivered,Late\nA,2026-03-01,2026-03-02,1\nA,,2026-03-02,1\n"
    assert [each.code for each in preview(text).errors] == ["ambiguous_date_column"]


def test_credits_and_mixed_units_are_warned_of():
    text = "Supplier,Date,Qty,UoM,Price\nA,2026-03-01,5,t,3\nA,2026-03-02,{},3\n"
    warnings = warnings_of(read(text.format("500-,kg")))
    assert "row 3" in warnings["credit_lines"]
    assert '"UoM"' in warnings["several_units"]
    assert not {"credit_lines", "several_units"} & {*warnings_of(read(text.format("1,t")))}

"""Picking the columns of keys and names."""

import pytest

from tests.spreadsheets.example_tables import PROBLEM
from tests.spreadsheets.support import read, refusal, roles_of, rows_of, values, warnings_of
from topsis_rad.spreadsheets.options import Destination


@pytest.mark.parametrize(
    "text",
    [
        "Criteria,North,South\nSize,1,2\nDays,3,4",
        "Supplier,North,South\nUnit price,1,2\nLead time,3,4",
        "Item,Vendor A,Vendor B\nBolts,1,2\nNuts,3,4",
    ],
)
def test_a_transposed_table_is_refused(text):
    assert refusal(text).code == "transposed_table"
    assert len(values(text, key_column="@A")) == 2


def test_firms_named_like_criteria_do_not_make_a_table_transposed():
    assert len(values("Supplier,Price\nQuality Castings,1\nPrice & Sons,2")) == 2


@pytest.mark.parametrize(
    ("text", "key", "name"),
    [
        ("Price,Supplier\n5,Acme", "Acme", None),
        ("ID,Name,Price\n1,Acme,5", "1", "Acme"),
        ("Supplier,SupplierID,Price\nAcme,007,5", "007", "Acme"),
        ("Lieferantennummer,Lieferant,Preis\n4711,Acme,5", "4711", "Acme"),
        ("#,Supplier,Price\n1,Acme,5", "Acme", None),
        (",Supplier,Price\n0,Acme,5", "Acme", None),
        ("Order no,Category,Vendor,Price\n88,Metals,Acme,5", "Acme", None),
        ("Supplier,Contact name,Price\nAcme,Jo,5", "Acme", None),
        ("Company code,Vendor,Price\n1000,Acme,5", "Acme", None),
        ("Vendor no,Company name,Price\n17,Acme,5", "17", "Acme"),
        ("Town,Name of the Supplier,Price\nPune,Acme,5", "Acme", None),
        ("Category,Supplier legal name,Price\nMetals,Acme,5", "Acme", None),
        ("Vendor account,Name 1,Price\n1001,Acme,5", "1001", "Acme"),
        ("Manufacturer,Vendor,Price\nBosch,Acme,5", "Acme", None),
        ("Laptop,Colour,Price\nX1,Red,5", "X1", None),
        ("Supplier,Price\n1001,5", "1001", None),
        ('Supplier,Price\n"=""0017""",5', "0017", None),
        ("Supplier,Price\nNA,5", "NA", None),
        ("Supplier,Price\n Cafe\u0301\u00a0Nord\u200b ,5", "Café Nord", None),
    ],
)
def test_the_key_and_the_name_are_found(text, key, name):
    table = read(text)
    assert rows_of(table) == {key: [5]}
    assert table.suppliers.names == (name and [name])


def test_a_table_of_numbers_alone_is_asked_for_its_key():
    assert refusal("Price,Days\n1,2").code == "no_key_column"


def test_the_column_that_holds_stored_keys_is_the_key():
    destination = Destination(PROBLEM.criteria, {"Acme"})
    assert values("ID,Supplier,q\n17,Acme,1", destination=destination) == {"Acme": [1]}


def test_a_key_that_is_a_guess_is_reported():
    assert "`key_column=Mill`" in warnings_of(read("Town,Mill,Price\nPune,A,5"))["key_assumed"]
    assert "key_assumed" not in warnings_of(read("Mill,Price\nA,5"))


def test_a_code_that_suppliers_share_is_no_key():
    table = read("Supplier,Code,Price\nAlder,A1,90\nBirch,A1,110")
    assert rows_of(table) == {"Alder": [90], "Birch": [110]}
    assert roles_of(table)["Code"] == "attribute"
    assert refusal("Supplier,ID,Price\nAlder,A1,90\nAlder Ltd,A1,110").code == "repeated_key"

"""Keys that are missing or damaged."""

from tests.spreadsheets.example_tables import TABLE
from tests.spreadsheets.support import refusal


def test_values_with_no_supplier_are_an_error():
    assert refusal(TABLE + ",15,9\n").code == "missing_key"


def test_an_id_that_lost_its_digits_is_an_error():
    assert refusal("ID,Price\n1.23457E+11,5").code == "rounded_key"

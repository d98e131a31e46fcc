"""Separators, quotation marks and size limits in text files."""

import pytest

from tests.spreadsheets.support import refusal, values
from topsis_rad.errors import TooLargeError


@pytest.mark.parametrize(
    "text",
    [
        "Supplier;Price, net\nA;1,5\nB;2,5",
        "Report, third quarter, final\nSupplier;Price\nA;1,5\nB;2,5\nNote: net, in EUR",
        "Supplier,Tags,Price\nA,x;y;z,1.5\nB,x;y;z,2.5",
        "Supplier | Price\nA | 1.5\nB | 2.5",
        "sep=^\r\nSupplier^Price\r\nA^1.5\r\nB^2.5",
        'Supplier, Price\r"A" , "1.5"\r"B" , "2.5"\r\x1a',
        "Supplier,Price,\nA,1.5,\nB,2.5,",
        "Supplier,Price\nA,1.5,\nB,2.5,",
        "| Supplier | Price |\n|---|---:|\n| A | 1.5 |\n| B | 2.5 |",
    ],
)
def test_the_separator_is_found(text):
    assert values(text) == {"A": [1.5], "B": [2.5]}


def test_a_rare_separator_is_asked_for():
    assert "`delimiter=" in refusal("Supplier Price\nA 1").detail
    assert values("Supplier Price\nA   1", delimiter="space") == {"A": [1]}


def test_an_open_quote_does_not_swallow_rows():
    for text in ['Supplier,Price\nA,1\n"B,2\nC,3\n', 'Supplier,Price\nA,1\n"B,2\n"C,3\nD,4\n']:
        assert refusal(text).detail.startswith("Row 3: a quotation mark")


@pytest.mark.parametrize("text", ["a,b\n" * 600, "," * 2000, "a,b\n" * 30 + "a," * 50])
def test_a_file_past_the_cell_limit_is_refused(text):
    assert isinstance(refusal(text, max_cells=1000), TooLargeError)

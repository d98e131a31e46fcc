"""Previews, and options that cannot be used."""

import pytest

from tests.spreadsheets.support import open_content, refusal, rows_of
from topsis_rad.spreadsheets.reader import preview_table


@pytest.mark.parametrize(
    ("option", "given"),
    [
        ("cost", ["Prise"]),
        ("key_column", "Nope"),
        ("column", ["Price"]),
        ("column", ["Price:"]),
        ("weight", ["Price:nan"]),
        ("aggregate", ["average"]),
        ("grade", ["Good"]),
        ("decimal", ";"),
        ("delimiter", "ab"),
    ],
)
def test_a_bad_option_is_named(option, given):
    assert refusal("Supplier,Price\nA,1", **{option: given}).faults[0].pointer == f"/{option}"


def test_a_preview_shows_the_table_beside_its_errors():
    table = preview_table(open_content("Supplier,Price\nA,1\nB,2x\nC,3"))
    assert rows_of(table) == {"A": [1], "B": [None], "C": [3]}
    assert [(error.row, error.column) for error in table.errors] == [(3, "B")]

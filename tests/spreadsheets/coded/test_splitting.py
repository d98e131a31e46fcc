"""The coded rows of a text file are those that the csv module reads."""

import random

import pytest

from tests.spreadsheets.support import LIMITS
from topsis_rad.errors import InvalidError
from topsis_rad.spreadsheets.coded import splitting
from topsis_rad.spreadsheets.formats import delimited

PLAIN = [
    "",
    "",
    "a",
    " b ",
    "12.5",
    "Müller\xa0",
    "\u3000東京",
    "12345678",
    "123456789",
    "\t",
    "\x1f",
]
QUOTED = ['""', '"a,b"', '"say ""hi"""', '" x\ny "', '"\r\n"', '""""', "é" * 40, f'"{"z" * 70}"']
UNUSUAL = ['5" pipe', ' "a,b"', '"a" ', '"open', "a\0", '="007"']


def rows_by(read, text):
    try:
        grid, _ = read(text, ",", LIMITS, lambda _: False)
    except InvalidError as error:
        return error.detail
    return [(row.number, list(row.cells)) for row in grid.rows]


def random_text(rng, cells):
    rows = [",".join(rng.choices(cells, k=rng.randint(0, 4))) for _ in range(rng.randint(1, 25))]
    return rng.choice(["\n", "\r\n", "\r"]).join(rows)


@pytest.mark.parametrize("cells", [PLAIN, PLAIN + QUOTED, PLAIN * 4 + QUOTED + UNUSUAL])
def test_any_text_is_split_as_the_csv_module_splits_it(cells, monkeypatch):
    monkeypatch.setattr(delimited, "_CODED_LENGTH", 120)
    rng = random.Random(1)
    for _ in range(60):
        text = random_text(rng, cells)
        assert rows_by(delimited.code_delimited, text) == rows_by(delimited.read_delimited, text)


def test_usual_quoting_needs_no_csv_module():
    rows, count = splitting.split_piece('a,"b,""c"""\n\n"d\ne"', ",", 10, lambda *_: None)
    assert [(row.number, row.cells) for row in rows] == [(11, ("a", 'b,"c"')), (13, ("d\ne",))]
    assert count == 3


def test_cells_that_share_a_hash_stay_apart(monkeypatch):
    monkeypatch.setattr(splitting, "_MIXER", 0)
    text = "Supplier-1\nCustomer-1\n" * 5
    rows, _ = splitting.split_piece(text, ",", 0, lambda *_: None)
    assert list(rows.columns[0]) == text.split()

"""Which rows are order lines, and how many there may be."""

import random

import pytest

from tests.spreadsheets.lines.support import errors_of, lines_of, preview, read
from tests.spreadsheets.support import warnings_of, workbook
from topsis_rad.errors import InvalidError, TooLargeError
from topsis_rad.spreadsheets.coded import coding
from topsis_rad.spreadsheets.formats import delimited

HEADER = "Date,Supplier,Price,Late\n"
ROWS = "2026-01-05,Alder,10,1\n2026-01-06,Alder,14,2\n2026-02-07,Birch,30,4\n"
LINES = [
    ("Alder", "2026-01-05", 10, 1),
    ("Alder", "2026-01-06", 14, 2),
    ("Birch", "2026-02-07", 30, 4),
]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Total,,54,7", "summary"),
        (",Grand total,55,8", "summary"),
        (",,54,7", "summary"),
        ("Total,Birch,30,4", "summary"),
        (",Birch Total,30,4", None),
        ("2026-02-28,Total,54,7", "summary"),
        (",Average,18,2.33", "summary"),
        ("Printed on:,2026-03-01", "note"),
        ("3 rows selected", "note"),
        (HEADER, "repeated_header"),
    ],
)
def test_totals_and_notes_are_left_out(row, reason):
    subtotal = ROWS.replace("2026-02", ",Alder Total,24,3\n2026-02")
    table = read("Deliveries 2026\n\n" + HEADER + (ROWS if reason else subtotal) + row)
    assert lines_of(table) == LINES
    assert (table.left_out[0].reason, table.left_out[-1].reason) == ("title", reason or "summary")


def test_a_footer_with_a_date_is_no_line():
    table = read("Supplier,Date,Late\nAlder,2026-01-05,1\nBirch,2026-01-06,\nPrinted on,2026-03-01")
    assert lines_of(table) == [("Alder", "2026-01-05", 1), ("Birch", "2026-01-06", None)]


def test_setting_rows_give_the_rules():
    rows = "Weight,,3,1\n,Direction,-,-\nVeto,,40,5\nDesired,,10,0\nMin,,0,0\nMax,,100,60\n"
    table = read(HEADER + ROWS + rows)
    assert lines_of(table) == LINES
    assert [(c.weight, c.direction, c.veto, c.desired, c.min, c.max) for c in table.criteria] == [
        (3, "cost", 40, 10, 0, 100),
        (1, "cost", 5, 0, 0, 60),
    ]


def test_the_columns_own_extremes_are_no_range():
    table = read(HEADER + ROWS + "2026-02-08,Birch,12,2\n,Min,10,1\n,Max,30,4\n")
    assert [(column.min, column.max) for column in table.criteria] == [(None, None)] * 2
    assert len(lines_of(table)) == 4


@pytest.mark.parametrize("name", ["Peso", "Max", "Total Energies"])
def test_a_dated_row_is_a_line_whatever_its_supplier_is_called(name):
    table = read(HEADER + ROWS + f"2026-02-08,{name},54,7\n2026-02-09,{name},11,1\n")
    assert table.suppliers.keys == ["Alder", "Birch", name]
    assert len(lines_of(table)) == 5


def test_a_supplier_named_total_is_asked_about_once():
    text = HEADER + "2026-01-01,Total,11,1\n2026-01-02,Total,12,2\n" + ROWS
    assert errors_of(text) == [("ambiguous_row", 2, "keep_row")]
    assert len(lines_of(read(text, keep_row=[2]))) == 5


def test_a_bad_line_is_named_by_row_and_cause():
    bad = ",Alder,24,3\n2026-01-08,,11,1\n2026-01-09,Cedar,1O,1\n2026-01-10,Cedar,101,1\n"
    text = HEADER + ROWS + bad
    assert sorted(errors_of(text, max=["Price:100"]), key=lambda error: error[1]) == [
        ("missing_date", 5, "skip_row"),
        ("missing_key", 6, "key_column"),
        ("not_a_number", 7, "skip_row"),
        ("value_out_of_range", 8, "skip_row"),
    ]
    assert lines_of(read(text, skip_row=[5, 10**30], last_row=5)) == LINES


def test_cells_in_the_wrong_column_are_caught():
    assert ("too_many_cells", 5, "skip_row") in errors_of(HEADER + ROWS + "2026-01-08,A,1,250,1")
    assert "short_rows" in warnings_of(read(HEADER + ROWS + "2026-01-08,Alder,1"))
    text = HEADER + "2026-01-05,A,900,\n2026-01-05,A,1,250\n"
    assert errors_of(text) == [("split_number", 3, "keep_row")]


def test_a_supplier_that_is_merged_down_is_in_each_line():
    rows = [["Supplier", "Date", "Late"], ["", "2026-01-05", 1], ["", "2026-01-06", 2]]
    content = workbook(rows, finish=lambda sheet: sheet.merge_range("A2:A3", "Alder"))
    assert lines_of(read(content)) == [("Alder", "2026-01-05", 1), ("Alder", "2026-01-06", 2)]


def test_a_header_alone_has_no_lines():
    assert ("no_rows", 1, "header_row") in errors_of(HEADER)


@pytest.mark.parametrize("count", [1_501, 3_000])
@pytest.mark.parametrize("key", ["Alder", '"Alder"'])
def test_too_many_lines_are_refused(count, key):
    with pytest.raises(InvalidError, match="more than 1,500 lines"):
        preview(HEADER + f"2026-01-05,{key},10,1\n" * count, limits={"max_lines": 1_500})


def test_lines_count_neither_as_suppliers_nor_as_their_cells():
    text = HEADER + ROWS * 500 + ",,,\n" * 2 + "Total,,1,1\n"
    limits = {"max_lines": 1_500, "max_alternatives": 2, "max_problem_cells": 4, "max_cells": 3_100}
    assert read(text, limits=limits).rows_read == 1_500
    with pytest.raises(TooLargeError):
        preview(text, limits={"max_cells": 3_000})


def test_a_long_file_reads_the_same_in_many_pieces(monkeypatch):
    monkeypatch.setattr(delimited, "_CODED_LENGTH", 20_000)
    monkeypatch.setattr(coding, "_MERGED_CELLS", 100)
    rng = random.Random(2)
    lines = [
        (f"S{rng.randrange(40)}", f"2026-0{rng.randint(1, 9)}-11", rng.randrange(9999) / 100, n % 2)
        for n in range(4_500)
    ]
    text = "Supplier,Date,Reference,Text,Price,On time,Region\n" + "".join(
        f"{key},{day} 10:{n % 60:02},R{n},Part {n}x,{price},{['no', 'yes'][on_time]},Near {key}\n"
        for n, (key, day, price, on_time) in enumerate(lines)
    )
    table = read(text)
    assert lines_of(table) == lines
    assert table.lines.references == [f"R{n}" for n in range(4_500)]
    assert table.suppliers.attributes == {"Region": [f"Near {k}" for k in table.suppliers.keys]}

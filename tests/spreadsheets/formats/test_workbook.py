"""XLSX files: number formats, formulas, sheets, damage and size limits."""

import datetime
import io
import tracemalloc
import zipfile

import openpyxl
import pytest

from tests.spreadsheets.support import (
    read,
    refusal,
    rows_of,
    values,
    warnings_of,
    with_changed_part,
    workbook,
)
from topsis_rad.errors import TooLargeError, UnsupportedFormatError

TABLE = [["Supplier", "Price"], ["A", 1], ["B", 2]]
ROWS = {"A": [1], "B": [2]}
SHEET = "xl/worksheets/sheet1.xml"


def with_rows(xml):
    return with_changed_part(
        workbook(TABLE), SHEET, lambda old: old.replace(b"</sheetData>", xml + b"</sheetData>")
    )


@pytest.mark.parametrize(
    ("cell", "expected", "unit"),
    [
        ((0.975, "0.0%"), 97.5, "%"),
        ((0.07, "0%"), 7, "%"),
        ((0.12345, "0%"), 12.345, "%"),
        ((97.5, '0.0"%"'), 97.5, "%"),
        ((97.5, "0.0\\%"), 97.5, "%"),
        ((1.125, "General"), 1.125, None),
        ((-5, "#,##0.00 [$€-407];[Red](#,##0.00)"), -5, "€"),
        ((12, '0 "days"'), 12, None),
        ((0.1 + 0.2, "0.00"), 0.3, None),
        (True, 1, None),
    ],
)
def test_a_number_reads_as_its_format_shows_it(cell, expected, unit):
    table = read(workbook([["Supplier", "X"], ["A", cell]]), decimal=",")
    assert (rows_of(table), table.criteria[0].unit) == ({"A": [expected]}, unit)


def test_a_cell_that_lacks_its_columns_percent_format_is_an_error():
    rows = [["Supplier", "On-time"], ["A", (0.97, "0%")], ["B", (0.9, "0%")], ["C", 0.91]]
    assert refusal(workbook(rows)).detail.startswith('Sheet "Sheet1", row 4, column B')


def test_ids_keep_the_zeros_of_their_format_and_dates_are_text():
    day = (datetime.date(2026, 3, 1), "dd/mm/yyyy")
    table = read(workbook([["ID", "Since", "Price"], [(17, "0000"), day, 1], [1002, None, 2]]))
    assert table.suppliers.keys == ["0017", "1002"]
    assert table.suppliers.attributes == {"Since": ["2026-03-01", ""]}


def test_a_number_that_became_a_date_is_an_error():
    assert "2026-05-01" in refusal(workbook([*TABLE, ["C", (46143, "d-mmm")]])).detail


def test_formulas_read_as_their_saved_results():
    def finish(sheet):
        sheet.write_formula("B2", "=3+4", None, 7)
        sheet.write_formula("B3", "=1/0", None, "#DIV/0!")

    assert values(workbook(TABLE, finish=finish)) == {"A": [7], "B": [None]}


def test_a_formula_that_was_never_calculated_is_neither_zero_nor_missing():
    rows = [["Supplier", "Days", "Price"], ["A", 1, "=3+4"]]
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    assert refusal(saved.getvalue()).code == "uncalculated_formula"
    assert refusal(workbook(rows)).code == "uncalculated_formula"


def test_a_supplier_merged_over_its_order_lines_is_in_each():
    content = workbook(TABLE, finish=lambda sheet: sheet.merge_range("A2:A3", "North"))
    assert values(content, aggregate=["sum"]) == {"North": [3]}


def test_hidden_rows_and_columns_are_read_and_reported():
    def finish(sheet):
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("B:B", options={"hidden": True})

    table = read(workbook(TABLE, finish=finish))
    assert rows_of(table) == ROWS
    assert {"hidden_rows", "hidden_column"} <= warnings_of(table).keys()


def test_the_table_is_found_behind_a_cover_and_a_list_of_weights():
    cover, weights = [["Tender", "Steel"], ["Budget", 500]], [["Criteria", "W", "V"], ["P", 1, 2]]
    table = read(workbook(cover, weights, TABLE))
    assert (table.sheet, rows_of(table)) == ("Sheet3", ROWS)
    assert "sheets_left_out" in warnings_of(table)


def test_two_sheets_with_tables_are_refused_until_one_is_named():
    content = workbook([["Supplier", "Price"], ["Old", 9]], TABLE)
    assert refusal(content).code == "ambiguous_sheet"
    assert values(content, sheet="sheet2") == values(content, sheet="2") == ROWS
    assert '"Sheet1", "Sheet2"' in refusal(content, sheet="Q9").detail


def test_a_hidden_sheet_does_not_make_the_choice_of_sheet_ambiguous():
    assert values(workbook(TABLE, TABLE[:2], finish=lambda _, second: second.hide())) == ROWS


@pytest.mark.parametrize(("part", "kind"), [("content.xml", ".ods"), ("a.csv", "ZIP archive")])
def test_another_kind_of_archive_is_told_what_to_be_saved_as(part, kind):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(part, "x")
    error = refusal(output.getvalue())
    assert isinstance(error, UnsupportedFormatError)
    assert kind in error.detail


def test_a_workbook_that_is_cut_short_is_refused():
    assert refusal(workbook(TABLE)[:-200]).code == "damaged_workbook"
    assert (
        refusal(with_changed_part(workbook(TABLE), SHEET, lambda old: old[:-150])).code
        == "damaged_workbook"
    )


@pytest.mark.parametrize("part", [SHEET, "xl/sharedStrings.xml", "xl/styles.xml"])
def test_entities_are_never_expanded(part):
    declared = b'?><!DOCTYPE x [<!ENTITY a "aaaa">]>'
    content = with_changed_part(workbook(TABLE), part, lambda old: old.replace(b"?>", declared, 1))
    assert refusal(content).code == "damaged_workbook"


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    error = refusal(with_rows(b" " * 2_000_000), max_unpacked_bytes=1_000_000)
    assert isinstance(error, TooLargeError)
    assert "1,000,000" in error.detail


def test_a_claim_of_a_million_rows_allocates_nothing_for_them():
    content = with_rows(b'<row r="1048576"><c r="XFD1048576" s="0"/></row>')
    content = with_changed_part(content, SHEET, lambda old: old.replace(b"A1:B3", b"A1:XFD1048576"))
    tracemalloc.start()
    try:
        assert values(content) == ROWS
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


def test_empty_rows_that_are_written_out_are_not_kept_whole():
    rows = 20_000
    content = with_rows(b'<row><c s="0"/><c s="0"/><c s="0"/></row>' * rows)
    tracemalloc.start()
    try:
        assert values(content, max_cells=100) == ROWS
        assert tracemalloc.get_traced_memory()[1] < 3_000_000 + 100 * rows
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "xml",
    [
        b'<row r="9"><c r="XFD9"><v>1</v></c></row>',
        b"<row>" + b"<c          />" * 200_000 + b"</row>",
        b'<row><c r="ALL1"><v>1</v></c></row>' * 200,
    ],
    ids=["far column", "endless row", "wide rows"],
)
def test_a_sheet_that_would_fill_the_memory_is_refused(xml):
    assert isinstance(refusal(with_rows(xml), max_cells=100_000), TooLargeError)

"""What the XLSX report shows and prints."""

from pathlib import Path

import pytest

from tests.api.files.test_exports import export
from tests.support.client import SUPPLIERS
from tests.support.near_misses import SCORES, store_near_misses
from tests.support.workbooks import open_workbook
from topsis_rad.spreadsheets.writing import xlsx_writing

TENDER = Path(__file__).parents[2] / "spreadsheets" / "samples" / "tender.csv"
FIRST_RELEASES_SHEETS = ["Ranking", "Vetoes", "Inputs", "Levels and weights", "Method"]


def workbook(client, problem):
    return open_workbook(export(client, problem, format="xlsx").content)


def visible(book):
    return [sheet.title for sheet in book if sheet.sheet_state == "visible"]


def filled_rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.values]


def shown(cell):
    return f"{cell.value:,.{len(cell.number_format.partition('.')[2])}f}"


def test_a_tender_prints_on_two_pages_with_one_format_a_criterion(client):
    made = client.ok("POST", "/v1/imports", content=TENDER.read_bytes())
    problem = f"/v1/problems/{made['problem']['id']}"
    client.evaluate(problem)
    book = workbook(client, problem)
    assert book.sheetnames == [*FIRST_RELEASES_SHEETS, "Report"]
    assert (visible(book), book.active.title) == (["Ranking", "Report"], "Ranking")
    assert len(book["Report"].row_breaks) == 0
    printed = filled_rows(book["Report"])
    for name in FIRST_RELEASES_SHEETS[1:]:
        assert all(row in printed for row in filled_rows(book[name])[3:]), name

    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    prices = {cell.number_format for cell in cells if cell.value in (232_000, 220_000, 150_000)}
    assert prices == {"#,##0"}
    assert {cell.number_format for cell in book["Inputs"]["E"][4:]} == {"#,##0.0"}
    assert book["Vetoes"]["G8"].value == "232,000 is above the veto level of 220,000."
    assert {(cell.value, cell.number_format) for cell in book["Inputs"]["H"][4:]} == {
        (1, '[=1]"Yes";#,##0'),
        (0, '[=0]"No";#,##0'),
    }


@pytest.mark.parametrize("are_short", [True, False])
def test_with_no_veto_that_sheet_is_found_and_not_printed(client, monkeypatch, are_short):
    if not are_short:
        monkeypatch.setattr(xlsx_writing, "MOST_CELLS_TOGETHER", 10)
    problem = client.store_problem(alternatives=SUPPLIERS[:2])
    client.evaluate(problem)
    book = workbook(client, problem)
    assert book["Vetoes"].max_row == 4
    apart = [name for name in FIRST_RELEASES_SHEETS if name != "Vetoes"]
    assert visible(book) == (["Ranking", "Report"] if are_short else apart)
    assert not [name for name in visible(book) if ["Vetoes"] in filled_rows(book[name])]


def test_digits_are_added_only_where_rounding_would_hide_a_difference(client):
    book = workbook(client, store_near_misses(client))
    assert [shown(cell) for cell in book["Ranking"]["C"][4:] if cell.value] == SCORES
    assert [(shown(row[3]), shown(row[4])) for row in book["Vetoes"].iter_rows(5)] == [
        ("220,000.003", "220,000.000"),
        ("0.299999", "0.3"),
    ]
    assert {shown(cell) for cell in book["Inputs"]["C"][4:]} == {"100,000.00", "220,000.003"}
    assert [shown(cell) for cell in book["Group scores"]["D"][-2:]] == ["0.9000", "0.299999"]


def test_a_wide_or_long_table_is_cut_with_its_headings_and_loses_nothing(client):
    criteria = [{"key": f"Criterion {index}", "direction": "cost"} for index in range(12)]
    note = "A long note. " * 700 + "x" * 300
    items = [
        {
            "key": f"Bidder {row}",
            "values": {each["key"]: 1000 + 12 * row + at for at, each in enumerate(criteria)},
            "notes": {} if row else {"Criterion 0": note},
        }
        for row in range(3)
    ]
    problem = client.store_problem(criteria, items, None)
    client.evaluate(problem, method="topsis")
    sheet = workbook(client, problem)["Report"]
    rows = filled_rows(sheet)
    inputs = rows[rows.index(["Inputs"]) : rows.index(["Levels and weights"])]
    assert ["Inputs, continued"] in inputs
    values = [value for row in inputs if row[:1] == ["Bidder 1"] for value in row[1:]]
    assert values == list(items[1]["values"].values())
    notes = rows[rows.index(["Notes"]) + 2 : rows.index(["Method"])]
    assert "".join(row[-1] for row in notes if row and row[-1] != "Note") == note
    assert notes.count(["Supplier", "Criterion", "Note"]) > 1
    assert max(row.height or 0 for row in sheet.row_dimensions.values()) < 409

"""A snapshot stays as it was, and verifiable, after its observations change."""

import io
import json

import pytest
from openpyxl import load_workbook
from sqlalchemy import text

from tests.support.order_lines import Panel, line
from topsis_rad.operations.verification.bundle_checks import verify_bundle


@pytest.fixture
def panel(client):
    panel = Panel(client)
    panel.send(
        *(line("Alder", f"2026-03-0{n}", f"PO-{n}", on_time=1, price=90 + n) for n in (1, 2))
    )
    panel.catch_up()
    return panel


def test_the_lines_behind_a_value_are_listed_as_they_were(client, panel):
    routes = ("", "/observations?key=Alder", "/explanation?key=Alder", "/export?format=json")
    before = [client.read(f"{panel.path}/evaluations/1{route}") for route in routes]
    assert before[1]["items"] == panel.lines()
    panel.send(line("Birch", "2026-03-09", "PO-1", on_time=0, price=1), mode="replace")
    panel.catch_up()
    assert [client.read(f"{panel.path}/evaluations/1{route}") for route in routes] == before
    assert all(panel.read(f"evaluations/{n}/verification")["valid"] for n in (1, 2))


def test_the_bundle_holds_the_counts_under_its_digest(panel):
    bundle = panel.read("evaluations/1/export", format="json")
    assert bundle["alternatives"][0]["entry_counts"] == {"on_time": 2, "price": 2}
    assert verify_bundle(json.dumps(bundle).encode()).verdict.valid
    bundle["alternatives"][0]["entry_counts"]["price"] = 200
    verdict = verify_bundle(json.dumps(bundle).encode()).verdict
    assert [problem.code for problem in verdict.problems] == ["inputs_altered"]


@pytest.mark.parametrize(
    ("statement", "codes"),
    [
        (
            'UPDATE observation_chunks SET packed_references = \'["A","B"]\'',
            {"observations_altered"},
        ),
        ("DELETE FROM observation_chunks", {"observations_altered", "value_differs"}),
        ("UPDATE observation_chunks SET packed = digest", {"observations_altered"}),
        ("DELETE FROM readings", {"observations_altered"}),
        ("UPDATE timeline SET as_of = '2026-04-30'", {"manifest_misfiled"}),
        ("UPDATE timeline SET place = NULL", {"manifest_misfiled"}),
        ("DELETE FROM timeline", {"manifest_misfiled"}),
    ],
)
def test_verification_notices_what_was_altered(service, panel, statement, codes):
    with service.database.engine.begin() as connection:
        connection.execute(text(statement))
    assert {each["code"] for each in panel.read("evaluations/1/verification")["problems"]} == codes


def test_chunks_that_no_snapshot_read_are_not_kept(panel, stored_rows):
    for price in range(5):
        panel.send(line("Alder", "2026-03-01", "PO-1", price=price))
    assert len(stored_rows()["observation_chunks"]) == 2


def test_the_report_says_how_values_were_formed_and_what_became_of_the_version(client, panel):
    panel.evaluate(corrects=1, reason="A late line")
    panel.post("evaluations/2/withdrawal", reason="It was not ours")
    content = client.get(f"{panel.path}/evaluations/2/export?format=xlsx").content
    book = {sheet.title: list(sheet.values) for sheet in load_workbook(io.BytesIO(content))}
    assert "withdrawn" in book["Ranking"][1][0]
    assert ("Alder", 2, 2) in book["Observations"]
    assert "Mean" in book["Levels and weights"][-1]
    facts = dict(book["Method"])
    assert (facts["Period"], facts["Corrects"]) == ("2026-03", "Version 1: A late line")
    assert "It was not ours" in facts["Withdrawn"]

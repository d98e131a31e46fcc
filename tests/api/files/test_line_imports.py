"""Order lines from a file: as a new problem, into one, and in a preview."""

import re

import pytest

from tests.support.client import assert_refused, by_key
from tests.support.order_lines import CRITERIA, Panel, line, observed

LINES = """PO,Line,Date,Vendor no,Vendor name,Region,Qty,On time,Price
4711,1,17.03.2026,S-1,Alder,EU,990,Yes,90
4711,2,18.03.2026,S-1,Alder,EU,10,No,90
4712,1,02.04.2026,S-2,Birch,US,5,Yes,
"""
RULES = "Direction,,,,,,,+,-\nVeto,,,,,,,0.9,120\nDesired,,,,,,,1,80\n"
REFERENCES = {"reference_column": ["PO", "Line"]}
COUNTS = ("created", "updated", "unchanged", "deleted")
LEVEL, COSTS = {"veto": 0, "desired": 1}, {"price": {"veto": 120, "desired": 80}}


def upload(panel, content, **options):
    return panel.client.post(f"{panel.path}/observations/imports", content=content, params=options)


def counts(response):
    assert response.status_code == 200, response.text
    return [response.json()[name] for name in COUNTS]


def preview(client, content, **options):
    return client.ok("POST", "/v1/imports/preview", content=content, params=options)


def test_an_export_becomes_a_problem_that_is_ready_to_evaluate(client):
    options = {"calendar": "month", "window": 2, "aggregate": "weighted_mean", **REFERENCES}
    response = client.post("/v1/imports", content=LINES + RULES, params=options)
    made, problem = response.json(), response.headers["Location"]
    assert (made["created"], made["observation_count"]) == (2, 3)
    assert made["problem"]["calendar"] == {"period": "month", "window": 2}
    assert {(each["source"], each["aggregate"]) for each in made["problem"]["criteria"]} == {
        ("observations", "weighted_mean")
    }
    alder = by_key(client.read_all(f"{problem}/alternatives"))["S-1"]
    assert (alder["name"], alder["attributes"]) == ("Alder", {"Region": "EU"})
    (event,) = client.read_all("/v1/audit-events")
    assert event["action"] == "problem.imported"
    assert client.read(f"/v1/audit-events/{event['id']}/observations")["total"] == 3

    client.evaluate(problem, period="2026-03")
    explained = client.read(f"{problem}/evaluations/1/explanation", key="S-1")
    assert [each["value"] for each in explained["criteria"]] == [0.99, 90]


def test_a_file_does_what_a_batch_does(client):
    panel = Panel(client)
    first = upload(panel, LINES, **REFERENCES)
    assert (counts(first), first.json()["periods"]) == ([3, 0, 0, 0], ["2026-03", "2026-04"])
    assert (
        panel.send(line("S-1", "2026-03-18", "4711/2", 10, on_time=0, price=90))["unchanged"] == 1
    )
    assert counts(upload(panel, LINES, **REFERENCES)) == [0, 0, 3, 0]

    late = upload(panel, "Reference,Supplier,Date,on_time\n4711/2,S-1,2026-03-18,yes\n")
    assert (counts(late), late.json()["periods"]) == ([0, 1, 0, 0], ["2026-03"])
    assert "criteria_not_in_file" in [each["code"] for each in late.json()["warnings"]]
    (corrected,) = panel.lines(reference="4711/2")
    assert (corrected["values"], corrected["quantity"]) == ({"on_time": 1, "price": 90}, 10)


def test_replace_empties_only_the_periods_that_pass_the_filter(client):
    panel = Panel(client)
    panel.send(line("S-9", "2026-03-01", price=1), line("S-9", "2026-04-01", price=2))
    assert counts(upload(panel, LINES, mode="replace", filter="Date:2026-04")) == [1, 0, 0, 1]
    assert [(each["key"], each["date"]) for each in panel.lines()] == [
        ("S-9", "2026-03-01"),
        ("S-2", "2026-04-02"),
    ]


def test_a_dry_run_or_a_bad_line_stores_nothing(client, stored_rows):
    panel = Panel(client)
    before = stored_rows()
    assert counts(upload(panel, LINES, dry_run=True)) == [3, 0, 0, 0]
    options = {"calendar": "year", "dry_run": True}
    assert client.ok("POST", "/v1/imports", content=LINES, params=options)["observation_count"] == 3
    for bad, cause in (
        ("31.04.2026,S-3,,,1,1,1", "no such day"),
        ("30.04.2026,,,,1,1,1", "names no supplier"),
        ("30.04.2026,S-3,,,1,7,1", "above its max"),
    ):
        text = LINES.replace("Yes", "1").replace("No", "0") + f"4713,1,{bad}"
        assert_refused(upload(panel, text), 422, "Row 5", cause)
    assert stored_rows() == before


def test_a_quantity_may_come_from_another_file_by_reference(client):
    panel = Panel(client, [observed("defects", aggregate="per_quantity")], {"defects": LEVEL})
    panel.send(line("S-1", "2026-03-17", "R1", 990))
    text = "Reference,Supplier,Date,Defects\nR1,S-1,2026-03-17,2\n"
    assert_refused(upload(panel, text + "R2,S-1,2026-03-17,2"), 422, "Row 3", "no quantity")
    assert_refused(upload(panel, text, ignore="Reference"), 422, pointer="/quantity_column")
    assert counts(upload(panel, text)) == [0, 1, 0, 0]


def test_each_kind_of_file_is_pointed_to_its_own_route(client):
    criteria = [*CRITERIA, {"key": "audit", "direction": "benefit"}]
    panel = Panel(client, criteria, {each["key"]: LEVEL for each in criteria} | COSTS)
    imports = f"{panel.path}/imports"
    assert_refused(client.post(imports, content=LINES), 422, "`observations/imports`")
    assert_refused(upload(panel, "Supplier,Date,Audit\nS-1,2026-03-01,1"), 422, "stored values")
    done = client.ok("POST", imports, content="Supplier,Audit,Price\nS-1,1,90")
    assert [each["code"] for each in done["warnings"]] == ["column_left_out"]
    plain = client.store_problem()
    response = client.post(f"{plain}/observations/imports", content=LINES)
    assert_refused(response, 422, code="calendar_required")


@pytest.mark.parametrize(
    ("path", "options", "pointer"),
    [
        ("/v1/imports", {"quantity_column": "Qty"}, "/quantity_column"),
        ("/v1/imports", {"window": 3}, "/window"),
        ("/v1/imports", {}, "/aggregate"),
        ("/v1/imports/preview", {"observations": True}, "/observations"),
        ("/v1/imports/preview", {"calendar": "month", "problem_id": "x"}, "/calendar"),
    ],
)
def test_lines_without_a_calendar_are_refused_with_the_cure(client, path, options, pointer):
    response = client.post(path, content=LINES, params=options)
    assert_refused(response, 422, "`calendar=month`", pointer=pointer)


def test_the_limit_on_an_upload_counts_lines(client_with):
    client = client_with(max_upload_lines=2)
    response = client.post("/v1/imports", content=LINES, params={"calendar": "month"})
    assert_refused(response, 422, "TOPSIS_RAD_MAX_UPLOAD_LINES", code="limit_exceeded")


def test_a_preview_shows_the_lines_and_their_periods(client):
    shown = preview(client, LINES, calendar="quarter", limit=2, **REFERENCES)
    roles = "reference reference date key name attribute quantity criterion criterion"
    assert [each["role"] for each in shown["columns"]] == roles.split()
    assert shown["rows"][1:] == [
        {
            **{"row": 3, "key": "S-1", "name": "Alder", "attributes": {"Region": "EU"}},
            **{"date": "2026-03-18", "reference": "4711/2", "quantity": 10},
            "values": {"On time": 0, "Price": 90},
        }
    ]
    assert (shown["ready"], shown["row_count"], shown["alternative_count"]) == (True, 3, 2)
    assert shown["periods"] == [
        {"period": "2026-Q1", "line_count": 2},
        {"period": "2026-Q2", "line_count": 1},
    ]


def test_a_preview_into_a_problem_asks_its_questions(client):
    into = {"problem_id": Panel(client).path.rpartition("/")[2], "observations": True}
    text = "Supplier,Ordered,Delivered,Price\nA,01/02/2026,03/02/2026,9\nA,01/02/2026,,x\n"
    asked = preview(client, text, **into)
    assert [each["option"] for each in asked["errors"]] == ["date_column", "date_order", "skip_row"]
    shown = preview(client, text, **into, date_column="Delivered", date_order="mdy")
    assert [each["date"] for each in shown["rows"]] == ["2026-03-02", None]
    assert (shown["date_order"], shown["periods"][0]["period"]) == ("mdy", "2026-03")


def overlaps(panel, content, **options):
    """The warnings about stored lines that a file meets, with the number in each."""
    warnings = upload(panel, content, dry_run=True, **options).json()["warnings"]
    return {
        each["code"]: int(re.search(r"\d+", each["detail"])[0])
        for each in warnings
        if each["code"].startswith("lines_")
    }


def test_a_late_line_with_no_reference_says_what_it_replaces(client):
    panel = Panel(client)
    upload(panel, "Supplier,Date,Qty,on_time\n" + "A,2026-03-01,5,No\n" * 3)
    late = "Supplier,Date,Qty,on_time\nA,2026-03-01,5,Yes\n"
    assert overlaps(panel, late) == {"lines_replaced": 3}
    assert overlaps(panel, late, mode="replace") == {}
    assert overlaps(panel, late.replace("03-01", "03-02")) == {}
    assert overlaps(panel, late.replace("on_time", "price").replace("Yes", "9")) == {}


@pytest.mark.parametrize(("first", "second"), [(REFERENCES, {}), ({}, REFERENCES)])
def test_a_file_that_is_sent_with_and_without_references_is_warned_of(client, first, second):
    panel = Panel(client)
    upload(panel, LINES, **first)
    assert overlaps(panel, LINES, **second) == {"lines_may_count_twice": 3}
    assert overlaps(panel, LINES, **first) == {}


def test_a_reference_that_is_used_again_for_another_line_is_warned_of(client):
    panel = Panel(client)
    text = "Ref,Supplier,Date,price\n1,{},2026-{},9\n"
    upload(panel, text.format("A", "03-01"))
    assert overlaps(panel, text.format("A", "04-01")) == {"lines_moved": 1}
    assert overlaps(panel, text.format("B", "03-01")) == {"lines_moved": 1}
    assert overlaps(panel, text.format("A", "03-02")) == {}

import httpx
import pytest

from tests.spreadsheets.support import EXPECTED, SAMPLES, workbook
from tests.support.client import assert_refused, by_key

BIDS = "Supplier,Price,ISO,Region\nNorth,90,Yes,EU\nSouth,125,Yes,US\n"
SETTINGS = "Direction,-,+\nWeight,3,0\nVeto,120,Yes\nDesired,80,Yes\n"
UPDATE = "Supplier,PRICE\nNorth,91\nSouth,110\nNew,100\n"


def stored(client, problem):
    return {
        key: value["values"]
        for key, value in by_key(client.read_all(f"{problem}/alternatives")).items()
    }


def codes(reply):
    return [warning["code"] for warning in reply["warnings"]]


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda entry: entry["file"])
def test_a_sample_file_reads_as_expected(client, entry):
    content = (SAMPLES / entry["file"]).read_bytes()
    response = client.post("/v1/imports", content=content, params=entry.get("options"))
    if "error_mentions" in entry:
        assert_refused(response, 422, *entry["error_mentions"])
        return
    assert stored(client, response.headers["Location"]) == entry["values"]
    criteria = response.json()["problem"]["criteria"]
    assert [c["key"] for c in criteria if c["direction"] == "cost"] == entry.get("costs", [])
    if "weights" in entry:
        assert {c["key"]: c["weight"] for c in criteria} == entry["weights"]


def test_a_file_with_levels_is_ready_to_evaluate(client):
    response = client.post("/v1/imports", content=BIDS + SETTINGS, params={"name": "Tender"})
    made, problem = response.json(), response.headers["Location"]
    assert (response.status_code, made["created"], made["problem"]["name"]) == (201, 2, "Tender")
    assert made["profile"] == client.read(f"{problem}/profiles")["items"][0]
    assert client.read(f"{problem}/alternatives")["items"][0]["attributes"] == {"Region": "EU"}
    results = client.evaluate(problem)["results"]["items"]
    assert [(item["key"], item["score"]) for item in results] == [("North", 0.75), ("South", None)]


@pytest.mark.parametrize(
    "kind", ["text/csv", "application/json", "application/x-www-form-urlencoded"]
)
def test_the_raw_body_may_have_any_content_type(client, kind):
    assert (
        client.ok("POST", "/v1/imports", content=BIDS, headers={"Content-Type": kind})["created"]
        == 2
    )


def test_a_form_gives_the_problem_the_name_of_its_file(client):
    made = client.ok(
        "POST", "/v1/imports", files={"file": ("C:\\bids\\Q3 Gießerei.csv", BIDS.encode())}
    )
    assert made["problem"]["name"] == "Q3 Gießerei"


def test_a_workbook_in_a_form_needs_no_file_name(client):
    files = {"file": (None, (SAMPLES / "scorecard.xlsx").read_bytes())}
    made = client.ok("POST", "/v1/imports", files=files)
    assert (made["created"], made["problem"]["name"]) == (5, "Imported suppliers")


def test_a_form_that_is_cut_short_is_refused(client):
    whole = httpx.Request("POST", "/", files={"file": ("a.csv", BIDS.encode())})
    headers = {"Content-Type": whole.headers["Content-Type"]}
    for end in range(0, len(whole.read()) - 4, 7):
        assert_refused(
            client.post("/v1/imports", content=whole.content[:end], headers=headers), 400
        )


def test_a_form_with_more_or_less_than_the_file_is_refused(client):
    file = ("a.csv", BIDS.encode())
    assert_refused(client.post("/v1/imports", files={"upload": file}), 422, '"upload"')
    with_option = client.post("/v1/imports", files={"file": file}, data={"cost": "Price"})
    assert_refused(with_option, 422, "query string")
    for kind in ("multipart/form-data", "multipart/form-data; boundary=x"):
        assert_refused(
            client.post("/v1/imports", content=BIDS, headers={"Content-Type": kind}), 400
        )


def test_a_retried_form_is_a_repeat_despite_its_new_boundary(client):
    def send(text):
        files = {"file": ("bids.csv", text.encode())}
        return client.post("/v1/imports", files=files, headers={"Idempotency-Key": "k"})

    first, second = send(BIDS), send(BIDS)
    assert first.request.headers["Content-Type"] != second.request.headers["Content-Type"]
    assert (second.json(), second.headers["Idempotent-Replayed"]) == (first.json(), "true")
    assert client.read("/v1/problems")["total"] == 1
    assert_refused(send(BIDS + "West,1,No,EU"), 422, code="idempotency_key_reused")


@pytest.mark.parametrize(("into", "text"), [(False, BIDS + SETTINGS), (True, UPDATE)])
def test_a_dry_run_tells_the_truth_and_stores_nothing(client, stored_rows, into, text):
    path = f"{client.store_problem()}/imports" if into else "/v1/imports"
    request = {"content": text, "headers": {"Idempotency-Key": "k"}}
    before = stored_rows()
    rehearsed = client.post(path, params={"dry_run": True}, **request)
    assert (rehearsed.status_code, stored_rows()) == (200, before)
    done = client.ok("POST", path, **request)
    assert stored_rows() != before
    for field in done.keys() - {"problem", "profile", "dry_run"}:
        assert rehearsed.json()[field] == done[field]


def test_a_file_with_some_criteria_merges_into_what_is_stored(client):
    problem = client.store_problem()
    reply = client.ok("POST", f"{problem}/imports", content=UPDATE)
    assert [reply[count] for count in ("created", "updated", "unchanged", "deleted")] == [
        1,
        1,
        1,
        0,
    ]
    assert codes(reply) == ["criteria_not_in_file"]
    north = client.read(f"{problem}/alternatives", key="North")["items"][0]
    assert (north["name"], north["values"]) == ("North Ltd", {"price": 91, "quality": 8})


def test_an_empty_cell_makes_a_stored_value_missing(client):
    problem = client.store_problem()
    reply = client.ok("POST", f"{problem}/imports", content="Supplier,price,quality\nNorth,,7")
    assert stored(client, problem)["North"] == {"price": None, "quality": 7}
    assert codes(reply) == ["missing_values"]


def test_replace_leaves_exactly_the_file(client):
    problem = client.store_problem()
    reply = client.ok("POST", f"{problem}/imports", content=UPDATE, params={"mode": "replace"})
    assert (reply["deleted"], list(stored(client, problem))) == (2, ["New", "North", "South"])
    assert "erased" in reply["warnings"][0]["detail"]


def test_rows_of_settings_do_not_change_a_stored_problem(client):
    problem = client.store_problem()
    before = client.read(problem)
    reply = client.ok("POST", f"{problem}/imports", content=UPDATE + "Weight,9")
    assert "setting_rows_left_out" in codes(reply)
    assert client.read(problem) == before


def test_one_bad_cell_stores_nothing(client, stored_rows):
    problem = client.store_problem()
    before = stored_rows()
    for path in ("/v1/imports", f"{problem}/imports"):
        assert_refused(
            client.post(path, content=UPDATE + "Last,1O0"), 422, "Row 5", pointer="/file"
        )
    assert stored_rows() == before


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ({"max_alternatives": 1}, 422),
        ({"max_file_cells": 3}, 413),
        ({"max_unpacked_bytes": 1000}, 413),
        ({"max_body_bytes": 1000}, 413),
    ],
)
def test_the_limits_apply_to_files(client_with, stored_rows, settings, status):
    before, content = stored_rows(), workbook([["Supplier", "Price"], ["A", 1], ["B", 2]])
    assert_refused(client_with(**settings).post("/v1/imports", content=content), status)
    assert stored_rows() == before


def test_no_file_and_no_table_are_refused(client):
    assert_refused(client.post("/v1/imports"), 422, "empty")
    assert_refused(client.post("/v1/imports", content=b"%PDF-1.7"), 415, ".xlsx")


def test_a_preview_says_how_the_file_reads_and_stores_nothing(client, stored_rows):
    before = stored_rows()
    text = f"Bids\n{BIDS}{SETTINGS}"
    preview = client.ok("POST", "/v1/imports/preview", content=text, params={"limit": 1})
    assert stored_rows() == before
    assert (preview["ready"], preview["header_row"], preview["alternative_count"]) == (True, 2, 2)
    assert [(item["role"], item["direction"], item["veto"]) for item in preview["columns"]] == [
        ("key", None, None),
        ("criterion", "cost", 120),
        ("criterion", "benefit", 1),
        ("attribute", None, None),
    ]
    assert preview["columns"][3]["labels"] == ["EU", "US"]
    assert preview["left_out_rows"] == [{"row": 1, "reason": "title", "text": "Bids"}]
    assert [(item["row"], item["values"]) for item in preview["rows"]] == [
        (3, {"Price": 90, "ISO": 1})
    ]


def test_a_preview_of_a_faulty_file_points_at_the_option_that_settles_it(client):
    content = (SAMPLES / "ambiguous.csv").read_bytes()
    preview = client.ok("POST", "/v1/imports/preview", content=content)
    (error,) = preview["errors"]
    assert (preview["ready"], error["row"], error["column"]) == (False, 2, "B")
    assert client.ok("POST", "/v1/imports/preview", content=content, params={error["option"]: ","})[
        "ready"
    ]


def test_a_preview_can_match_a_stored_problem(client):
    problem_id = client.read(client.store_problem())["id"]
    params = {"problem_id": problem_id}
    preview = client.ok("POST", "/v1/imports/preview", content=BIDS, params=params)
    assert [column["criterion"] for column in preview["columns"]] == [None, "price", None, None]
    with_cost = client.post("/v1/imports/preview", content=BIDS, params={**params, "cost": "Price"})
    assert_refused(with_cost, 422, pointer="/cost")
    assert_refused(client.post("/v1/imports/preview?problem_id=x", content=BIDS), 404)


def test_an_import_is_one_audit_event_and_a_dry_run_is_none(client):
    def events():
        return client.read_all("/v1/audit-events")

    before = len(events())
    client.ok("POST", "/v1/imports", content=BIDS + SETTINGS, params={"dry_run": True})
    made = client.ok("POST", "/v1/imports", content=BIDS + SETTINGS)
    path = f"/v1/problems/{made['problem']['id']}/imports"
    client.ok("POST", path, content=UPDATE, params={"dry_run": True})
    client.ok("POST", path, content=UPDATE)
    merged, imported, *older = events()
    assert len(older) == before
    assert (imported["action"], imported["counts"]["created"]) == ("problem.imported", 2)
    assert [imported["after"][field] for field in ("problem", "profile")] == [
        made["problem"],
        made["profile"],
    ]
    for action in ("problem.created", "problem.imported"):
        assert client.read_all("/v1/audit-events", action=action) == [imported]
    assert merged["counts"] == {"created": 1, "updated": 2, "deleted": 0}
    assert len(client.read_all(f"/v1/audit-events/{imported['id']}/changes")) == 2


UNTIDY_KEYS = ["Acme\u00a0GmbH", "M\u00fcller\u00adWerke", "A\tB", "Two\nlines", "Zero\u200bwidth"]


def priced(keys):
    return [
        {"key": key, "values": {"price": 90 + index, "quality": 8}}
        for index, key in enumerate(keys)
    ]


@pytest.mark.parametrize("keys", [UNTIDY_KEYS, ["A\u00a0B", "A B", "A\tB"]])
def test_an_export_read_back_changes_no_supplier_whatever_its_key_holds(client, keys):
    problem = client.store_problem(alternatives=priced(keys))
    client.evaluate(problem)
    before, content = stored(client, problem), client.get(f"{problem}/evaluations/1/export").content
    counts = client.ok("POST", f"{problem}/imports?mode=replace", content=content)
    assert (counts["created"], counts["deleted"], stored(client, problem)) == (0, 0, before)


def test_a_plain_space_in_a_file_finds_the_one_stored_key_that_looks_like_it(client):
    problem = client.store_problem(alternatives=priced(["Acme\u00a0GmbH"]))
    client.ok("POST", f"{problem}/imports", content="Supplier,Price\nAcme GmbH,99")
    assert stored(client, problem) == {"Acme\u00a0GmbH": {"price": 99, "quality": 8}}


def test_the_column_of_stored_keys_is_found_though_they_hold_no_break_spaces(client):
    problem = client.store_problem(alternatives=priced(["A\u00a0B"]))
    client.ok("POST", f"{problem}/imports", content="Vendor No,Supplier,Price\nV1,A\u00a0B,99")
    assert stored(client, problem) == {"A\u00a0B": {"price": 99, "quality": 8}}


def test_an_empty_key_is_not_taken_for_a_stored_one_that_cannot_be_seen(client):
    problem = client.store_problem(alternatives=priced(["\u200b"]))
    reply = client.post(f"{problem}/imports", content="Supplier,Price\nC,6\n,5\nD,7")
    assert_refused(reply, 422, "Row 3", code="missing_key")


def test_a_key_that_looks_like_two_stored_ones_is_new_and_reported(client):
    problem = client.store_problem(alternatives=priced(["A\u00a0B", "A\tB"]))
    made = client.ok("POST", f"{problem}/imports", content="Supplier,Price\nA B,99")
    assert (made["created"], made["updated"]) == (1, 0)
    assert "similar_keys" in codes(made)


@pytest.mark.parametrize("limit", ["max_criteria", "max_alternatives", "max_cells"])
def test_a_preview_is_not_ready_for_a_file_over_a_limit(client_with, limit):
    preview = client_with(**{limit: 1}).ok("POST", "/v1/imports/preview", content=BIDS)
    assert (preview["ready"], preview["errors"][0]["code"]) == (False, "limit_exceeded")


def test_the_same_file_under_another_name_is_no_repeat(client):
    def send(name):
        files = {"file": (name, BIDS.encode())}
        return client.post("/v1/imports", files=files, headers={"Idempotency-Key": "once"})

    assert send("one.csv").status_code == 201
    assert_refused(send("two.csv"), 422, code="idempotency_key_reused")


def test_an_import_with_dry_run_as_false_is_stored(client):
    problem = client.store_problem()
    client.ok("POST", f"{problem}/imports?dry_run=false", content=UPDATE)
    assert stored(client, problem)["North"]["price"] == 91

"""Files that expand to much, or pass a limit by far, on each route that takes one."""

import pytest

from tests.support.client import assert_refused
from tests.support.costly_files import csv_file, prices, shared_text_workbook
from tests.support.large_work import other_large_work

PREVIEW = "/v1/imports/preview"


def imports_of(problem):
    return [
        f"{path}/imports?dry_run={dry}" for path in ("/v1", problem) for dry in ("true", "false")
    ]


def test_a_workbook_whose_text_is_over_the_limit_is_refused(client, stored_rows):
    problem, content = client.store_problem(), shared_text_workbook(6_000, 5)
    before = stored_rows()
    for path in [PREVIEW, *imports_of(problem)]:
        assert_refused(client.post(path, content=content), 413, "268,435,456", "Delete the columns")
    assert stored_rows() == before


def test_a_small_file_that_expands_takes_a_turn_and_an_ordinary_one_does_not(
    client_with, shared_app
):
    client = client_with(lock_timeout_seconds=1)
    problem, content = client.store_problem(), shared_text_workbook(500, 1)
    paths = [PREVIEW, "/v1/imports", f"{problem}/imports"]
    with other_large_work(shared_app):
        for path in paths:
            assert_refused(client.post(path, content=content), 503, code="busy")
            assert client.post(path, content=shared_text_workbook(5, 1)).is_success
    assert client.post(paths[-1], content=content).json()["created"] == 495


@pytest.mark.parametrize(
    ("content", "mention"),
    [
        (
            csv_file(["Supplier", "Price", "h" * 200], 5_000, lambda n: f"S{n},1,x"),
            "header counted for every supplier",
        ),
        (shared_text_workbook(13, 1), "13 suppliers"),
        (shared_text_workbook(3, 1, "x" + "_x000B_" * 9_000 + "x"), "3 suppliers"),
    ],
    ids=["long header", "long texts together", "escaped characters"],
)
def test_text_too_large_to_store_is_refused(client_with, stored_rows, content, mention):
    client = client_with(max_unpacked_bytes=1_000_000)
    problem = client.store_problem()
    before = stored_rows()
    for path in imports_of(problem):
        assert_refused(client.post(path, content=content), 413, mention, "`ignore=HEADER`")
    assert stored_rows() == before
    preview = client.ok("POST", PREVIEW, content=content)
    assert (preview["ready"], preview["errors"][0]["code"]) == (False, "too_large")
    assert client.post("/v1/imports?ignore=@C", content=content).is_success


def test_a_preview_shows_fewer_rows_if_they_are_very_long(client):
    content = shared_text_workbook(300, 10)
    preview = client.ok("POST", PREVIEW, content=content, params={"limit": 1_000})
    assert (preview["ready"], preview["alternative_count"]) == (True, 300)
    assert len(preview["rows"]) == 16 * 2**20 // 100_000


def test_a_file_far_over_the_limit_gets_the_status_of_one_just_over_it(client_with, stored_rows):
    client = client_with(max_alternatives=1_100)
    problem, content = client.store_problem(), prices(5_000)
    before = stored_rows()
    for path in imports_of(problem):
        assert_refused(client.post(path, content=content), 422, "at least", code="limit_exceeded")
    assert stored_rows() == before
    preview = client.ok("POST", PREVIEW, content=content)
    assert (preview["ready"], preview["errors"][0]["code"]) == (False, "limit_exceeded")
    assert 1_100 < preview["alternative_count"] == preview["row_count"] < 5_000
    assert (len(preview["rows"]), preview["warnings"][0]["code"]) == (20, "partly_read")


def test_a_questionnaire_with_long_questions_is_taken(client):
    questions = [
        f"Question {n}: who answers for {'this or that ' * 8}\u2019s policy?" for n in range(60)
    ]
    content = csv_file(
        ["Supplier", "Price", *questions], 2_500, lambda n: f"S{n},1" + ",Board" * 60
    )
    assert client.ok("POST", "/v1/imports", content=content)["created"] == 2_500

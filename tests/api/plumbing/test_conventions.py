import re
from http import HTTPStatus

import pytest

from tests.support.client import CRITERIA, SUPPLIERS, assert_refused
from tests.support.contract import OPERATIONS
from topsis_rad.api.plumbing.failures import describe_failure

JSON = {"Content-Type": "application/json"}
PROBLEM = {"name": "Castings", "criteria": CRITERIA}


def each_operation(wanted=lambda path, operation: True):
    chosen = [entry for entry in OPERATIONS if wanted(*entry[1:])]
    ids = [operation["operationId"] for *_, operation in chosen]
    return pytest.mark.parametrize(("method", "path", "operation"), chosen, ids=ids)


def fill(path, filler):
    return re.sub(r"\{\w+_id\}", lambda _: filler, path).replace("{version}", "1")


@pytest.mark.parametrize(
    ("content", "status", "mention"),
    [
        (b"", 400, "empty"),
        (b'{"name": "a",\n}', 400, "not valid JSON"),
        (b'{"name": "\xff"}', 400, "not valid JSON"),
        (b'{"name": "\\ud800"}', 400, "surrogate"),
        (b'{"name": NaN}', 400, "not valid JSON"),
        (b"[" * 100_000, 400, "not valid JSON"),
        (b'{"name": ' + b"9" * 5000 + b"}", 422, "1e300"),
        (b'{"name": ' + b"[" * 900 + b"]" * 900 + b"}", 422, "name must be text"),
        (b"null", 422, "The body must be an object"),
        (b"[]", 422, "The body must be an object, not a list"),
        (b"{}", 422, "name is required"),
        (b"{" + b",".join(b'"%d": 0' % n for n in range(50_000)) + b"}", 422, "50,000 fields"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_body_is_refused_with_its_cause(client, content, status, mention):
    assert_refused(client.post("/v1/problems", content=content, headers=JSON), status, mention)


def test_a_byte_order_mark_is_passed_over(client):
    content = b'\xef\xbb\xbf{"name": "a", "criteria": [{"key": "b", "direction": "cost"}]}'
    assert client.post("/v1/problems", content=content, headers=JSON).status_code == 201


@pytest.mark.parametrize("headers", [{}, {**JSON, "Content-Encoding": "gzip"}])
def test_a_body_that_is_not_plain_json_is_a_415(client, headers):
    assert_refused(client.post("/v1/problems", content=b"{}", headers=headers), 415, "Content-")


def test_an_unknown_path_is_a_404(client):
    assert_refused(client.get("/v1/suppliers"), 404, "/v1/suppliers")


def test_a_wrong_method_is_told_the_right_ones(client):
    response = client.put("/v1/problems")
    assert_refused(response, 405, "PUT")
    assert set(response.headers["Allow"].split(", ")) >= {"GET", "POST"}


@each_operation()
def test_an_unknown_query_parameter_is_refused(client, method, path, operation):
    content = operation.get("requestBody", {}).get("content", {})
    body = content.get("application/json", {}).get("example")
    response = client.request(method, fill(path, "x"), params={"colour": "red"}, json=body)
    assert_refused(response, 422, pointer="/colour")


@pytest.mark.parametrize(
    "query",
    ["limit=0", "limit=10001", "limit=1_0", "limit=1.5", "limit=1&limit=2", "limit=" + "9" * 5000],
    ids=lambda query: query[:20],
)
def test_a_bad_limit_is_refused(client, query):
    assert_refused(client.get(f"/v1/problems?{query}"), 422, "limit", pointer="/limit")


@pytest.mark.parametrize(
    "cursor", ["x", "é", "bnVsbA", "WyJwcm9ibGVtcyIsLTFd", "WyJwcm9maWxlcyIsMV0"]
)
def test_a_cursor_that_the_list_did_not_give_is_refused(client, cursor):
    assert_refused(
        client.get("/v1/problems", params={"cursor": cursor}), 422, code="invalid_cursor"
    )


def test_a_cursor_is_refused_with_another_version_or_filter(client):
    problem = client.store_problem()
    client.upsert(problem, [{"key": "Dear", "values": {"price": 130}}])
    for _ in range(2):
        client.evaluate(problem)
    for given_by, sent_to in [
        ("evaluations/1/results?", "evaluations/2/results?"),
        ("evaluations/1/results?status=vetoed&", "evaluations/1/results?"),
        ("evaluations/1/steps?", "evaluations/2/steps?"),
        ("comparison?change=unchanged&", "comparison?"),
        ("history?key=North&", "history?key=South&"),
    ]:
        cursor = client.get(f"{problem}/{given_by}limit=1").json()["next_cursor"]
        assert client.get(f"{problem}/{given_by}cursor={cursor}").is_success
        response = client.get(f"{problem}/{sent_to}cursor={cursor}")
        assert_refused(response, 422, "filters", code="invalid_cursor")


@pytest.mark.parametrize(
    "tail",
    ["%00", "/alternatives/%00", "/profiles/%00", "/evaluations/0", "/evaluations/" + "9" * 30],
)
def test_an_impossible_id_is_a_404(client, tail):
    assert_refused(client.get(client.store_problem() + tail), 404)


def test_a_version_too_long_to_read_is_a_404(client):
    assert_refused(client.get(f"{client.store_problem()}/evaluations/{'9' * 5000}"), 404)


def test_nul_in_a_query_is_refused(client):
    response = client.get(client.store_problem() + "/alternatives?key=a%00")
    assert_refused(response, 422, "NUL", pointer="/key")


def test_at_most_a_hundred_faults_are_listed(client):
    response = client.post("/v1/rankings", json={"criteria": CRITERIA, "alternatives": [1] * 5000})
    assert len(response.json()["errors"]) == 100


@pytest.mark.parametrize(
    ("limit", "mention"),
    [
        ({"max_criteria": 1}, "2 criteria"),
        ({"max_alternatives": 3}, "4 alternatives"),
        ({"max_cells": 7}, "8 cells"),
    ],
)
def test_a_ranking_past_a_limit_is_refused(client_with, limit, mention):
    request = {"criteria": CRITERIA, "alternatives": SUPPLIERS, "method": "topsis"}
    response = client_with(**limit).post("/v1/rankings", json=request)
    assert_refused(response, 422, mention, code="limit_exceeded")


def test_a_full_problem_takes_changes_but_cannot_grow(client_with, stored_rows):
    client = client_with(max_cells=8)
    problem = client.store_problem()
    before = stored_rows()
    wider = {"criteria": [*CRITERIA, {"key": "speed", "direction": "cost"}]}
    for response in (
        client.post(f"{problem}/alternatives", json={"key": "Mid"}),
        client.post(f"{problem}/alternatives/batch", json={"items": [{"key": "Mid"}]}),
        client.patch(problem, json=wider),
    ):
        assert_refused(response, 422, code="limit_exceeded")
    assert stored_rows() == before
    assert client.upsert(problem, [{"key": key} for key in "abcd"], mode="replace")["created"] == 4


def test_a_body_past_the_limit_is_a_413(client_with):
    assert_refused(
        client_with(max_body_bytes=50).post("/v1/problems", json=PROBLEM), 413, "50 bytes"
    )


@pytest.mark.parametrize("collection", ["", "/alternatives", "/profiles"])
def test_if_match_lets_only_a_current_tag_through(client, collection):
    problem = client.store_problem()
    path = client.first(problem + collection) if collection else problem
    stale = {"If-Match": client.get(path).headers["ETag"]}
    changed = client.patch(path, json={"name": "First"}, headers=stale)
    assert changed.headers["ETag"] == client.get(path).headers["ETag"] != stale["If-Match"]

    assert_refused(client.patch(path, json={"name": "Second"}, headers=stale), 412, "ETag")
    assert_refused(client.delete(path, headers=stale), 412)
    assert_refused(client.delete(path, headers={"If-Match": ""}), 412)
    assert client.read(path)["name"] == "First"
    assert client.patch(path, json={}, headers={"If-Match": "*"}).status_code == 200
    assert client.delete(path, headers={"If-Match": changed.headers["ETag"]}).status_code == 204


@pytest.mark.parametrize(
    ("collection", "body"),
    [
        (
            "alternatives",
            {"key": "Mid", "values": {"price": 1}, "attributes": {"b": "1", "a": "2"}},
        ),
        (
            "profiles",
            {"name": "B", "levels": {c["key"]: {"veto": 1, "desired": 1} for c in CRITERIA}},
        ),
        ("evaluations", {}),
    ],
)
def test_what_was_created_reads_back_with_the_same_tag(client, collection, body):
    made = client.post(f"{client.store_problem()}/{collection}", json=body)
    read = client.get(made.headers["Location"])
    assert (read.content, read.headers["ETag"]) == (made.content, made.headers["ETag"])


def test_a_body_of_exactly_the_limit_is_taken(client_with):
    client = client_with(max_body_bytes=200)
    body = b'{"name": "a", "criteria": [{"key": "b", "direction": "cost"}]}'
    assert client.post("/v1/problems", content=body.ljust(200), headers=JSON).status_code == 201
    assert_refused(client.post("/v1/problems", content=body.ljust(201), headers=JSON), 413)


def test_a_deleted_key_cannot_return_to_a_problem_that_has_filled_up(client_with):
    client = client_with(max_alternatives=4)
    path = client.store_problem() + "/alternatives"
    client.ok("DELETE", client.first(path, key="North"))
    client.create(path, {"key": "Mid"})
    response = client.post(path, json={"key": "North"})
    assert_refused(response, 422, "5 alternatives", code="limit_exceeded")


@pytest.mark.parametrize(
    ("status", "released", "since_python_3_13"),
    [
        (413, "Request Entity Too Large", "Content Too Large"),
        (414, "Request-URI Too Long", "URI Too Long"),
        (416, "Requested Range Not Satisfiable", "Range Not Satisfiable"),
        (422, "Unprocessable Entity", "Unprocessable Content"),
    ],
)
def test_a_title_is_the_released_one_on_any_python(
    monkeypatch, status, released, since_python_3_13
):
    monkeypatch.setattr(HTTPStatus(status), "phrase", since_python_3_13)
    assert describe_failure(status, "code", "Detail.")["title"] == released

"""The logs and metrics of real workers."""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.support.client import CRITERIA, assert_refused
from tests.support.databases import execute
from tests.support.servers import environment, wait_until

BID = "73915.0862"


@pytest.fixture
def route(shared_server):
    return {"base_url": shared_server.url}


def lines_of(server, response):
    return [
        line for line in server.lines() if line["request_id"] == response.headers["X-Request-Id"]
    ]


def samples(client, name, **labels):
    families = text_string_to_metric_families(client.get("/metrics").text)
    found = [sample for family in families for sample in family.samples if sample.name == name]
    return [sample for sample in found if labels.items() <= sample.labels.items()]


def test_a_request_is_one_line_that_says_who_did_what(client_as, shared_server):
    viewer = client_as("viewer", "north", "ana")
    response = viewer.get("/v1/problems/none", headers={"X-Request-Id": "gateway-17"})
    (line,) = lines_of(shared_server, response)
    assert re.fullmatch(r"[\d-]{10}T[\d:.]+Z", line.pop("time"))
    assert line.pop("duration_ms") > 0
    assert line.pop("pid") != shared_server.process.pid
    assert line == {
        "level": "info",
        "logger": "topsis_rad.requests",
        "request_id": "gateway-17",
        "message": "request",
        "method": "GET",
        "path": "/v1/problems/none",
        "status": 404,
        "code": "problem_not_found",
        "workspace": "north",
        "actor": "ana",
        "client": "127.0.0.1",
    }


def test_a_callers_text_stays_text(client, shared_server):
    response = client.get('/%0A{"level":"error"}%1B[2J%25s%FF', headers={"X-Request-Id": 'a" b'})
    assert re.fullmatch("[0-9a-f]{24}", response.headers["X-Request-Id"])
    (line,) = lines_of(shared_server, response)
    assert line["path"] == '/\n{"level":"error"}\x1b[2J%s\ufffd'
    assert "\x1b" not in shared_server.log


def test_no_key_and_no_bid_is_logged(client_as, shared_server):
    editor = client_as("editor")
    secret = editor.headers["Authorization"].split()[1]
    problem = editor.store_problem(alternatives=[{"key": BID, "values": {"price": float(BID)}}])
    editor.evaluate(problem)
    editor.read(f"{problem}/alternatives", key=BID)
    assert_refused(editor.post(f"{problem}/alternatives", json={"key": BID}), 409, BID)
    editor.get(f"/v1/{secret}", params={"key": secret}, headers={"X-Request-Id": secret})
    # Sent with too small a Content-Length, the end of a body reads as the next request.
    for broken in (f'"price": {BID}}}\r\n\r\n', f'GET / HTTP/1.1\r\n"price" {BID}\r\n\r\n'):
        with shared_server.connect() as peer:
            peer.sendall(broken.encode())
            assert peer.recv(12) == b"HTTP/1.1 400"
    assert "/v1/trk_[hidden]" in shared_server.log
    assert "Invalid request" in shared_server.log
    assert BID not in shared_server.log
    assert secret[4:] not in shared_server.log


def test_a_database_error_is_logged_with_its_stack_and_not_its_row(service, shared_server):
    trap = f"ALTER TABLE problems ADD CONSTRAINT trap CHECK (name <> '{BID}')"
    undo = "ALTER TABLE problems DROP CONSTRAINT trap"
    if service.database.engine.dialect.name == "sqlite":
        refuse = f"SELECT RAISE(ABORT, '{BID}')"
        trap = f"CREATE TRIGGER trap BEFORE INSERT ON problems BEGIN {refuse}; END"
        undo = "DROP TRIGGER trap"
    execute(service, trap)
    try:
        response = httpx.post(
            f"{shared_server.url}/v1/problems",
            json={"name": BID, "criteria": CRITERIA},
            trust_env=False,
        )
    finally:
        execute(service, undo)
    assert_refused(response, 500, code="internal_error")
    failure, request = lines_of(shared_server, response)
    assert (failure["level"], request["status"]) == ("error", 500)
    assert failure["errors"][0]["type"] == "sqlalchemy.exc.IntegrityError"
    assert any("in run_in_transaction" in frame for frame in failure["errors"][0]["stack"])
    assert BID not in shared_server.log + response.text


def test_a_warning_is_logged_without_its_message():
    script = (
        "import warnings; from topsis_rad.logs import log_as_json; "
        f"log_as_json('info'); warnings.warn('Cell B2 holds {BID}')"
    )
    finished = subprocess.run(
        [sys.executable, "-c", script], env=environment(), capture_output=True, check=True
    )
    assert json.loads(finished.stderr)["message"] == "UserWarning at <string>:1"


def test_metrics_count_the_requests_of_every_worker(client, shared_server):
    client.headers["Connection"] = "close"
    labels, replies = {"method": "GET", "route": "/v1/session"}, []

    def counts():
        found = [
            samples(client, "topsis_rad_requests_total", **labels, status="200"),
            samples(client, "topsis_rad_request_duration_seconds_count", **labels),
        ]
        return [sum(sample.value for sample in kind) for kind in found]

    def both_workers_answered():
        with ThreadPoolExecutor(8) as pool:
            replies.extend(pool.map(client.get, ["/v1/session"] * 16))
        ids = {reply.headers["X-Request-Id"] for reply in replies}
        return (
            len({line["pid"] for line in shared_server.lines() if line["request_id"] in ids}) == 2
        )

    before = counts()
    wait_until(both_workers_answered)
    for _ in range(4):
        assert counts() == [count + len(replies) for count in before]


def test_no_caller_can_add_a_label_to_the_metrics(client):
    problem = client.store_problem()
    client.read(problem)
    client.get("/made-up")
    client.request("PURGE", problem)
    assert samples(client, "topsis_rad_requests_total", route="/v1/problems/<problem_id>")
    assert samples(client, "topsis_rad_requests_total", route="unmatched", status="405")
    assert not re.search("made-up|PURGE|prb_", client.get("/metrics").text)

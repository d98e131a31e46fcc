"""However clients dawdle or crowd in, the probes and a small read are still answered."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx
import pytest

from tests.support.client import CRITERIA, Client, assert_refused
from tests.support.dawdlers import DAWDLERS, dawdle
from tests.support.keys import key_from_command
from tests.support.servers import COMMAND, environment, serving, wait_until

pytestmark = pytest.mark.slow

# No client is timed out within a test, so a probe that waited for one would never be answered.
PATIENT = {"workers": 1, "client_timeout_seconds": 600, "keep_alive_seconds": 600}
HANG_SECONDS = 10
MORE_THAN_A_WORKER_HOLDS = 700


@pytest.fixture
def sockets():
    with ExitStack() as stack:
        yield stack


def assert_answers(server, headers):
    """Each call has a new connection, as a probe does."""
    for path in ("/healthz", "/readyz", "/v1/problems"):
        options = {"headers": headers, "timeout": HANG_SECONDS, "trust_env": False}
        assert httpx.get(server.url + path, **options).status_code == 200


@pytest.mark.parametrize("how", DAWDLERS)
def test_dawdlers_stall_no_other_client(database_url, sockets, how):
    env = environment(database_url, **PATIENT)
    with serving(env) as server:
        key = key_from_command(env)
        for count in (40, MORE_THAN_A_WORKER_HOLDS):
            for _ in range(count):
                sockets.enter_context(dawdle(server, how, key))
            assert_answers(server, key)
        assert server.log.count("Booting worker") == 1
        assert not [line for line in server.lines() if line["level"] == "error"]


def test_the_script_that_dawdlers_ask_for_is_larger_than_a_sockets_buffers(shared_server):
    with Client(shared_server.url) as client:
        assert 6 * len(client.get("/docs/swagger-ui-bundle.js").content) > 2**23


def test_a_steady_upload_outlasts_the_dawdlers_that_fill_its_worker(database_url, sockets):
    body = json.dumps({"name": "Slow", "criteria": CRITERIA}).encode() + b" " * 60_000
    with serving(environment(database_url, **PATIENT)) as server, server.connect() as uploader:
        uploader.sendall(
            b"POST /v1/problems HTTP/1.1\r\nHost: localhost\r\n"
            b"Content-Type: application/json\r\nContent-Length: %d\r\n\r\n" % len(body)
        )
        for start in range(0, len(body), 1000):
            uploader.sendall(body[start : start + 1000])
            for _ in range(15):
                sockets.enter_context(dawdle(server, "in the headers"))
            time.sleep(0.03)
        assert uploader.recv(12) == b"HTTP/1.1 201"


def test_a_client_that_trickles_its_headers_is_dropped_at_the_time_out(database_url):
    def is_dropped():
        with suppress(TimeoutError):
            try:
                peer.sendall(b"x")
                return peer.recv(1) == b""
            except ConnectionError:
                return True

    env = environment(database_url, workers=1, client_timeout_seconds=1)
    with serving(env) as server, dawdle(server, "in the headers") as peer:
        peer.settimeout(0.2)
        wait_until(is_dropped, 20)


def test_an_idle_connection_is_closed_after_the_keep_alive(database_url):
    env = environment(database_url, workers=1, keep_alive_seconds=1)
    with serving(env) as server, server.connect() as peer:
        peer.sendall(b"GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n")
        assert b"keep-alive" in b"".join(iter(lambda: peer.recv(1000), b""))


def test_headers_have_a_limit_in_all(shared_server):
    headers = {f"X-{number}": "0" * 8000 for number in range(9)}
    with Client(shared_server.url) as client:
        assert_refused(client.get("/docs", headers=headers), 431, "65,536 bytes")


def test_downloads_that_nobody_reads_hold_no_slot(database_url, sockets):
    suppliers = [{"key": f"S{n}", "attributes": {"about": "x" * 9000}} for n in range(1000)]
    with serving(environment(database_url, **PATIENT)) as server, Client(server.url) as client:
        problem = client.store_problem(alternatives=suppliers)
        for _ in range(6):
            peer = sockets.enter_context(server.connect())
            peer.sendall(
                b"GET %s/alternatives?limit=1000 HTTP/1.1\r\nHost: localhost\r\n\r\n"
                % problem.encode()
            )
            assert peer.recv(12) == b"HTTP/1.1 200"
        assert_answers(server, {})


def test_a_burst_of_small_requests_is_queued_and_not_refused(database_url, sockets):
    body = json.dumps({"name": "Burst", "criteria": CRITERIA}).encode()
    write = (
        b"POST /v1/problems HTTP/1.1\r\nHost: localhost\r\n"
        b"Content-Type: application/json\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)
    )
    read = b"GET /v1/problems HTTP/1.1\r\nHost: localhost\r\n\r\n"
    with serving(environment(database_url, workers=1)) as server:
        peers = [sockets.enter_context(server.connect()) for _ in range(300)]
        for peer, request in zip(peers, [write, read] * 150, strict=True):
            peer.sendall(request)
        assert [peer.recv(12)[9:] for peer in peers] == [b"201", b"200"] * 150


def test_eight_exports_at_once_leave_room_for_a_small_read(database_url):
    suppliers = [{"key": f"S{n}", "values": {"price": 90, "quality": 7}} for n in range(23_000)]
    with (
        serving(environment(database_url, workers=1, lock_timeout_seconds=600)) as server,
        Client(server.url) as client,
        ThreadPoolExecutor(8) as pool,
    ):
        problem = client.store_problem(alternatives=suppliers)
        client.evaluate(problem)
        path = f"{problem}/evaluations/1/export?format=xlsx"
        exports = [pool.submit(client.get, path) for _ in range(8)]
        wait_until(lambda: sum(export.done() for export in exports) >= 5)
        refused = [export.result() for export in exports if export.done()]
        assert_answers(server, {})
        assert sum(export.done() for export in exports) == 5
        for reply in refused:
            assert_refused(reply, 503, code="busy")
            assert reply.headers["Retry-After"] == "2"
        assert sum(export.result().is_success for export in exports) == 3


def test_few_file_descriptors_mean_fewer_connections_and_no_dead_worker(database_url, sockets):
    command = ["sh", "-c", 'ulimit -n 200 && exec "$@"', "sh", *COMMAND]
    with serving(environment(database_url, **PATIENT), command=command) as server:
        for _ in range(250):
            sockets.enter_context(server.connect())
        assert_answers(server, {})
        assert server.log.count("Booting worker") == 1

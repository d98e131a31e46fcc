"""The service under a path prefix, behind the nginx of docs/deployment.md."""

import socket
from contextlib import ExitStack
from urllib.parse import urlsplit

import httpx
import pytest

from tests.support.client import CRITERIA, assert_refused
from tests.support.databases import temporary_database
from tests.support.keys import key_from_command
from tests.support.nginx import PREFIX, behind_nginx
from tests.support.servers import environment, serving
from topsis_rad.settings import Settings

pytestmark = pytest.mark.slow

PROBLEM = {"name": "Castings", "criteria": CRITERIA}


def client_of(url, headers=None):
    return httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=60)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """The service's own URL, and the headers that send a key."""
    with temporary_database(tmp_path_factory.mktemp("proxied")) as database:
        env = environment(database, path_prefix=PREFIX)
        with serving(env, "--workers", "1") as server:
            yield server.url, key_from_command(env)


@pytest.fixture(scope="module", params=["kept", "stripped"])
def proxy(request, served):
    url, key = served
    strips = request.param == "stripped"
    with behind_nginx(url, strips=strips) as origin, client_of(origin, key) as client:
        yield client


def test_location_leads_to_what_was_made(proxy):
    for path, body in (("problems", {"json": PROBLEM}), ("imports", {"content": "S,P\nA,1\nB,2"})):
        for _first_and_retry in range(2):
            made = proxy.post(f"{PREFIX}/v1/{path}", **body, headers={"Idempotency-Key": path})
            assert proxy.get(made.headers["Location"]).json()["id"] in made.text


def test_the_spec_and_a_404_lead_back_to_the_service(proxy):
    (server,) = proxy.get(f"{PREFIX}/openapi.json").json()["servers"]
    assert proxy.get(f"{server['url']}/v1/session").json()["name"] == "admin"
    reference = proxy.get(f"{PREFIX}/v1/nothing").json()["detail"].split()[-1].rstrip(".")
    assert "swagger-ui" in proxy.get(reference).text
    assert "workbench/main.js" in proxy.get(PREFIX, follow_redirects=True).text


def test_a_client_cannot_choose_the_prefix(proxy):
    headers = {"X-Forwarded-Prefix": "/other", "SCRIPT_NAME": "/other"}
    made = proxy.post(f"{PREFIX}/v1/problems", json=PROBLEM, headers=headers)
    assert made.headers["Location"].startswith(f"{PREFIX}/v1/problems/")


def test_probes_answer_at_the_root_and_metrics_stay_inside(proxy, served):
    with client_of(served[0]) as direct:
        for path in ("/healthz", "/readyz", "/metrics"):
            assert direct.get(path).status_code == 200
    assert proxy.get(f"{PREFIX}/readyz").status_code == 200
    for path in ("/metrics", f"{PREFIX}/metrics", "//metrics", "/%6detrics"):
        assert proxy.get(PREFIX + path).status_code == 404


def test_the_largest_body_passes(proxy):
    body = b'{"name": "a", "criteria": [{"key": "b", "direction": "cost"}]}'
    options = {"headers": {"Content-Type": "application/json"}}
    largest = body.ljust(Settings.max_body_bytes)
    assert proxy.post(f"{PREFIX}/v1/problems", content=largest, **options).status_code == 201


def test_clients_that_stall_in_a_body_hold_no_thread(proxy):
    head = (
        f"POST {PREFIX}/v1/problems HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n"
        f"Authorization: {proxy.headers['Authorization']}\r\n\r\n{{"
    )
    address = ("127.0.0.1", urlsplit(str(proxy.base_url)).port)
    with ExitStack() as stack:
        for _ in range(4 * Settings.threads):
            stack.enter_context(socket.create_connection(address, 30)).sendall(head.encode())
        # A stalled client would hold its thread for 30 seconds.
        assert proxy.get(f"{PREFIX}/v1/session", timeout=20).status_code == 200


def test_a_service_with_no_key_yet_stays_closed_behind_it(database_url):
    with (
        serving(environment(database_url, path_prefix=PREFIX), "--workers", "1") as server,
        behind_nginx(server.url) as origin,
        client_of(origin) as proxy,
    ):
        assert_refused(proxy.get(f"{PREFIX}/v1/problems"), 403, code="foreign_host")


@pytest.mark.parametrize("as_header", [False, True], ids=["variable", "header"])
def test_script_name_serves_prefixed_paths_and_spares_the_probes(database_url, as_header):
    given = {"SCRIPT_NAME": PREFIX}
    env, headers = (
        environment(database_url) | ({} if as_header else given),
        given if as_header else {},
    )
    with serving(env, "--workers", "1") as server, client_of(server.url) as direct:
        made = direct.post(f"{PREFIX}/v1/problems", json=PROBLEM, headers=headers)
        assert made.headers["Location"] == f"{PREFIX}/v1/problems/{made.json()['id']}"
        assert direct.get("/healthz").status_code == 200

import http.client
import re
import socket
from contextlib import closing

import pytest
from click.testing import CliRunner

from tests.support.client import Client, assert_refused, by_key
from tests.support.databases import execute
from tests.support.forks import Fork
from tests.support.servers import Server, environment, serving
from topsis_rad.cli import main
from topsis_rad.cli.serve import auth_mode_for
from topsis_rad.settings import Settings


def migrate(url):
    return CliRunner().invoke(main, ["migrate"], env=environment(url), catch_exceptions=False)


def test_the_demo_is_loaded_once_and_says_where_to_look(database_url):
    with serving(environment(database_url), "--demo") as server, Client(server.url) as client:
        client.read("/readyz")
        paper, panel, tender = re.findall(r"(/v1/problems/\w+)/evaluations/latest", server.log)
        winner = client.read(f"{paper}/evaluations/latest")["results"]["items"][0]
        assert (winner["key"], round(winner["score"], 4)) == ("A4", 0.8758)
        quarters = client.read_all(f"{panel}/evaluations")
        assert [quarter["period"][5:] for quarter in quarters] == ["Q3", "Q4", "Q3", "Q2", "Q1"]
        assert all(quarters[1]["counts"].values())
        assert by_key(quarters[0]["criteria"])["price"]["direction"] == "cost"
        award = client.read(f"{tender}/evaluations/latest")
        assert [(each["key"], each["rank"]) for each in award["results"]["items"]] == [
            ("Alder", 1),
            ("Birch", 2),
            ("Dogwood", 3),
            ("Cedar", None),
        ]
        (decision,) = client.read(f"{tender}/decisions")["items"]
        assert (decision["awarded"], decision["warnings"]) == (["Alder"], [])
    with serving(environment(database_url), "--demo") as server, Client(server.url) as client:
        assert client.read("/v1/problems")["total"] == 3


def test_serve_can_leave_migration_to_the_migrate_command(database_url):
    env = environment(database_url)
    with serving(env, "--no-migrate") as server, Client(server.url) as client:
        assert_refused(client.get("/readyz"), 503)
        assert migrate(database_url).exit_code == 0
        assert client.get("/readyz").status_code == 200


@pytest.mark.parametrize(
    ("url", "mention"),
    [
        ("mysql://user:secret@localhost/db", "TOPSIS_RAD_DATABASE_URL must name"),
        ("sqlite:///no-such-folder/a.db", "unable to open database file"),
    ],
)
def test_an_unusable_database_is_explained_without_a_traceback(url, mention):
    finished = migrate(url)
    assert finished.exit_code == 1
    assert mention in finished.stderr
    assert not re.search("Traceback|secret", finished.stderr)


def test_a_body_that_is_cut_short_or_streams_past_the_limit_is_refused(database_url):
    body = b'{"name": "a", "criteria": [{"key": "b", "direction": "cost"}]}'
    env = environment(database_url, max_body_bytes=100)
    with serving(env, "--workers", "1") as server, Client(server.url) as client:
        headers = {"Content-Type": "application/json"}
        chunked = client.post("/v1/problems", content=iter([body, b" " * 40]), headers=headers)
        assert_refused(chunked, 413)

        with server.connect() as peer:
            peer.sendall(
                b"POST /v1/problems HTTP/1.1\r\nHost: localhost\r\n"
                b"Content-Type: application/json\r\nContent-Length: 90\r\n\r\n" + body
            )
            peer.shutdown(socket.SHUT_WR)
            assert peer.recv(12) == b"HTTP/1.1 400"
        assert client.read("/v1/problems")["total"] == 0


def test_a_large_body_is_refused_before_it_arrives(client_as, shared_server):
    client_as("viewer")
    with shared_server.connect() as peer:
        peer.sendall(b"POST /v1/problems HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000\r\n\r\n")
        assert peer.recv(12) == b"HTTP/1.1 401"


def test_a_client_that_sends_all_before_it_reads_gets_the_refusal(client_as, shared_server):
    viewer = {"Authorization": client_as("viewer").headers["Authorization"]}
    address = shared_server.url.removeprefix("http://")
    with closing(http.client.HTTPConnection(address, timeout=60)) as connection:
        for headers, status in (({}, 401), (viewer, 403)):
            connection.request("POST", "/v1/problems", b" " * 2**24, headers)
            reply = connection.getresponse()
            assert (reply.status, b"detail" in reply.read()) == (status, True)


def test_serve_does_not_start_on_a_newer_database(service_with, database_url, tmp_path):
    service = service_with(database_url=database_url)
    service.migrate()
    execute(service, "UPDATE topsis_rad_version SET version_num = '9999'")
    log = tmp_path / "log"
    process = Fork(["serve", "--port", "0", "--no-migrate"], environment(database_url), None, log)
    try:
        assert process.wait(60) == 1
    finally:
        Server(process, log).kill()
    assert log.read_text().startswith("Error: The database is newer than this code")


@pytest.mark.parametrize(
    ("host", "setting", "auth"),
    [
        *((host, "auto", "auto") for host in ("127.0.0.1", "::1", "localhost")),
        *((host, "auto", "on") for host in ("0.0.0.0", "::", "", "192.0.2.1", "rad.example")),
        ("0.0.0.0", "off", "off"),
    ],
)
def test_only_loopback_is_open_unless_the_operator_says_so(host, setting, auth):
    assert auth_mode_for(host, Settings(auth=setting)) == auth


def test_what_gunicorn_refuses_is_problem_json_too(shared_server):
    with Client(shared_server.url) as client:
        assert_refused(client.get("/v1/problems", params={"cursor": "0" * 9000}), 414, "8190")
        assert_refused(client.get("/docs", headers={"X-Long": "0" * 9000}), 431, "headers")

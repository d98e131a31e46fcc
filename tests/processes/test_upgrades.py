"""Migrating under replicas that go on writing, of this release and of the first."""

import http.client
import json
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import cache

import pytest

from tests.support.client import CRITERIA, Client, assert_refused
from tests.support.databases import execute
from tests.support.keys import bearer
from tests.support.ledger import Ledger
from tests.support.postgres import connect, count_waiting
from tests.support.releases import first_release, with_migration
from tests.support.servers import COMMAND, environment, run_command, serving, wait_until
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings

pytestmark = pytest.mark.slow

# It backfills a new table, and then lasts for as long as the file `hold` does.
BACKFILL = """
import time
from pathlib import Path
from alembic import op

def upgrade():
    op.execute("CREATE TABLE copies (id text, problem_pk bigint REFERENCES problems)")
    op.execute("ALTER TABLE blocks ADD COLUMN added integer")
    op.execute("INSERT INTO copies (id) SELECT id FROM audit_events")
    Path("backfilled").touch()
    deadline = time.monotonic() + 60
    while Path("hold").exists() and time.monotonic() < deadline:
        time.sleep(0.02)
"""


@pytest.fixture(scope="module")
def env_of(tmp_path_factory):
    """Gives the environment that runs a release on a database."""
    sources = {
        "first": cache(lambda: first_release(tmp_path_factory.mktemp("first"))),
        "this": lambda: environment()["PYTHONPATH"],
        "next": cache(lambda: with_migration(tmp_path_factory.mktemp("next"), BACKFILL)),
    }
    return lambda release, url: {**environment(url, workers=1), "PYTHONPATH": sources[release]()}


@pytest.fixture(autouse=True)
def unchecked_replies(monkeypatch):
    """Today's spec does not bind the first release."""
    monkeypatch.setattr("tests.support.client.check_reply", lambda _response: None)


@contextmanager
def migrating(env, folder):
    """Run `migrate` during the block. It must succeed."""
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(run_command, "migrate", env=env, cwd=folder)
        try:
            yield
        finally:
            (folder / "hold").unlink(missing_ok=True)
        assert running.result().returncode == 0, running.result().stderr


def count(url, rows):
    with closing(Service(Settings(url))) as service, service.database.engine.connect() as link:
        return link.exec_driver_sql(f"SELECT count(*) FROM {rows}").scalar()


def missed_by_the_backfill(url):
    return count(url, "audit_events WHERE id NOT IN (SELECT id FROM copies)")


@pytest.mark.parametrize(
    ("release", "code"), [("first", "database_unavailable"), ("this", "database_newer")]
)
def test_a_write_that_waited_behind_a_migration_is_refused(
    env_of, each_database_url, tmp_path, release, code
):
    url, body = each_database_url, json.dumps({"name": "Late", "criteria": CRITERIA}).encode()
    (tmp_path / "hold").touch()
    with (
        serving(env_of(release, url), command=COMMAND) as server,
        Client(server.url) as client,
        closing(http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=60)) as late,
    ):
        problem = client.store_problem()
        # A request is let in on its headers, and its transaction opens after its body.
        headers = {"Content-Type": "application/json", "Content-Length": str(len(body))}
        late.request("POST", "/v1/problems", headers=headers)
        with migrating(env_of("next", url), tmp_path):
            wait_until((tmp_path / "backfilled").exists)
            late.send(body)
            wait_until(lambda: url.startswith("sqlite") or count_waiting(url))
            time.sleep(1.5)  # longer than a trivial exchange may take
        reply = late.getresponse()
        assert (reply.status, json.load(reply).get("code")) == (503, code)
        for path in ("/readyz", problem):
            assert_refused(client.get(path), 503, code="database_newer")
    assert (count(url, "problems"), missed_by_the_backfill(url)) == (1, 0)


@pytest.mark.parametrize("release", ["first", "this"])
def test_a_migration_under_load_misses_no_write(env_of, each_database_url, tmp_path, release):
    url, env = each_database_url, env_of(release, each_database_url)
    with serving(env, command=COMMAND) as server:
        key = run_command("keys", "create", "--name", "ana", "--role", "admin", env=env).stdout
        with Client(server.url, headers=bearer(key)) as client:
            ledger = Ledger(client)
        with ledger.under_load(server):
            with migrating(env_of("next", url), tmp_path):
                wait_until(lambda: len(ledger.acknowledged) > 4)
            wait_until(lambda: len(ledger.setbacks) > 8)
        assert set(ledger.setbacks) == {503}
        assert "Deadlock" not in server.log
    assert missed_by_the_backfill(url) == 0
    with serving(env_of("next", url), command=COMMAND) as server, ledger.client(server) as client:
        ledger.check_whole(client)
        ledger.verify_snapshots(client)


@pytest.mark.parametrize("release", ["first", "this"])
def test_a_migration_waits_for_a_write_under_way(env_of, postgres_url, tmp_path, release):
    url = postgres_url
    with (
        serving(env_of(release, url), command=COMMAND) as server,
        Client(server.url) as client,
        ThreadPoolExecutor(1) as pool,
        connect(url) as obstacle,
    ):
        problem = client.store_problem()
        # The write stops half way, with its problem locked and its audit event still to come.
        obstacle.execute("BEGIN; LOCK TABLE evaluations IN SHARE MODE")
        write = pool.submit(client.evaluate, problem)
        wait_until(lambda: count_waiting(url) == 1)
        with migrating(env_of("next", url), tmp_path):
            wait_until(lambda: count_waiting(url) == 2)
            assert not (tmp_path / "backfilled").exists()
            obstacle.execute("ROLLBACK")
        assert write.result()["version"] == 1
    assert missed_by_the_backfill(url) == 0


def test_a_replica_starts_without_waiting_for_writers(postgres_url):
    env = environment(postgres_url, lock_timeout_seconds=1)
    with closing(Service(Settings(postgres_url))) as service:
        service.migrate()
        with service.transaction(writes=True) as scope:
            scope.session.connection()
            assert run_command("migrate", env=env).returncode == 0


@pytest.mark.parametrize("history", ["upgraded", "fresh", "without the marker"])
def test_the_first_release_does_not_start_on_this_schema(env_of, each_database_url, history):
    first = env_of("first", each_database_url)
    if history == "upgraded":
        assert run_command("migrate", env=first).returncode == 0
    with closing(Service(Settings(each_database_url))) as service:
        service.migrate()
        commands, reason = [["migrate"]], "The database is newer than this code"
        if history == "without the marker":
            execute(service, "DROP TABLE alembic_version")
            reason = "already exists"
        else:
            commands.append(["serve", "--port", "0", "--no-migrate"])
        for command in commands:
            finished = run_command(*command, env=first)
            assert (finished.returncode, reason in finished.stderr) == (1, True), finished.stderr
        service.check_usable()


def test_an_operator_can_still_change_rows_by_hand(each_database_url):
    url, statement = each_database_url, "UPDATE problems SET name = 'Mended'"
    with serving(environment(url, workers=1)) as server, Client(server.url) as client:
        problem = client.store_problem()
        if url.startswith("sqlite"):
            shell = ["sqlite3", url.removeprefix("sqlite:///"), statement]
            subprocess.run(shell, check=True, timeout=60)
        else:
            with connect(url) as connection:
                connection.execute(statement)
        assert client.read(problem)["name"] == "Mended"


def test_the_empty_blocks_that_the_first_release_left_are_never_read(env_of, each_database_url):
    def suppliers(prefix, many):
        return [{"key": f"{prefix}{n}", "values": {"price": 90, "quality": 8}} for n in range(many)]

    url = each_database_url
    with serving(env_of("first", url), command=COMMAND) as server, Client(server.url) as client:
        problem = client.store_problem(alternatives=suppliers("Old", 640))
        client.upsert(problem, suppliers("New", 3), mode="replace")
    empty = "blocks WHERE current_run < 10"
    assert count(url, empty) == 10
    with closing(Service(Settings(url))) as service:
        service.migrate()
        # Joining one of these to the others would now fail.
        execute(service, "UPDATE blocks SET width = 7 WHERE current_run < 9")
    with serving(env_of("this", url)) as server, Client(server.url) as client:
        assert client.evaluate(problem)["version"] == 1
        client.upsert(problem, suppliers("Old", 640)[-1:])
        client.evaluate(problem)
        results = client.read_all(f"{problem}/evaluations/2/results")
        assert [result["key"] for result in results] == ["New0", "New1", "New2", "Old639"]
        assert client.read(f"{problem}/evaluations/2/verification")["valid"]

"""PostgreSQL is frozen, cut off or slow. Time-outs are long, so waiting one out would show."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace

import pytest

from tests.support.client import Client, assert_refused
from tests.support.keys import key_from_command, make_key
from tests.support.ledger import Ledger
from tests.support.links import Proxy
from tests.support.postgres import connect, count_waiting
from tests.support.servers import COMMAND, environment, run_command, serving, wait_until
from topsis_rad.errors import UnavailableError
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings

pytestmark = pytest.mark.slow

PATIENT = {f"{wait}_timeout_seconds": 600 for wait in ("connect", "pool", "lock", "statement")}
# It tells an answer from a hang.
SOON = 15


@pytest.fixture
def proxy(postgres):
    with Proxy(postgres.port) as proxy:
        yield proxy


@pytest.fixture
def proxied_url(postgres, postgres_url, proxy):
    return postgres_url.replace(f":{postgres.port}/", f":{proxy.port}/")


@contextmanager
def silent(proxy):
    proxy.flowing.clear()
    try:
        yield
    finally:
        proxy.flowing.set()


@pytest.mark.parametrize("idle_seconds", [0, 1.1])
@pytest.mark.parametrize("fault", ["backends", "postmaster", "proxy"])
def test_reads_and_probes_are_answered_and_recover(
    postgres, proxy, proxied_url, fault, idle_seconds
):
    env = environment(proxied_url, workers=1, **PATIENT)
    with serving(env) as server, Client(server.url) as client, ThreadPoolExecutor(4) as pool:
        problem = client.store_problem()
        paths = [problem, "/readyz"] * 2
        list(pool.map(client.read, paths * 5))
        with silent(proxy) if fault == "proxy" else postgres.frozen(postmaster=fault != "backends"):
            time.sleep(idle_seconds)
            for reply in pool.map(lambda path: client.get(path, timeout=SOON), paths * 3):
                if fault != "backends" or reply.status_code != 200:
                    assert_refused(reply, 503, code="database_unavailable")
            if fault == "backends":  # new ones work
                wait_until(lambda: client.get(problem, timeout=SOON).is_success, SOON)
        wait_until(lambda: all(client.get(path).is_success for path in paths), SOON)
        assert client.evaluate(problem)["version"] == 1
        assert server.log.count("Booting worker") == 1


def test_a_freeze_under_load_gives_503s_and_loses_nothing(postgres, postgres_url):
    env = environment(postgres_url, statement_timeout_seconds=2)
    with serving(env) as server:
        with Client(server.url, headers=key_from_command(env)) as client:
            ledger = Ledger(client)
        with ledger.under_load(server):
            wait_until(lambda: len(ledger.acknowledged) > 8)
            with postgres.frozen(postmaster=True):
                time.sleep(4)
                assert ledger.setbacks
            enough = len(ledger.acknowledged) + 8
            wait_until(lambda: len(ledger.acknowledged) > enough)
        assert set(ledger.setbacks) == {503}
        with ledger.client(server) as client:
            ledger.settle(client)


@pytest.mark.parametrize(
    "work",
    [
        lambda run: run("SELECT 1"),
        lambda run: run("INSERT INTO filler VALUES (%s)", [("x" * 2**20,)] * 32),
        lambda run: run("COPY filler FROM STDIN", [("x" * 2**20,)] * 32),
        lambda run: None,
    ],
    ids=["statement", "pipeline", "copy", "commit"],
)
def test_a_transaction_gives_up_on_a_frozen_backend(postgres, postgres_url, work):
    settings = Settings(postgres_url, statement_timeout_seconds=1)

    def write(service, freeze):
        with service.transaction(writes=True) as scope:
            run = scope.session.connection().exec_driver_sql
            run("CREATE TEMPORARY TABLE filler (text text)")
            freeze()
            work(run)

    with closing(Service(settings)) as service, ThreadPoolExecutor(1) as pool, ExitStack() as stack:
        service.migrate()
        writing = pool.submit(write, service, lambda: stack.enter_context(postgres.frozen()))
        with pytest.raises(UnavailableError) as refusal:
            writing.result(SOON)
        assert "silent" in str(refusal.value.__cause__)
        service.check_ready()


def test_a_copy_gives_up_when_its_rows_are_no_longer_taken(proxy, proxied_url):
    def copy(service):
        with service.transaction(writes=True) as scope:
            run = scope.session.connection().exec_driver_sql
            run("CREATE TEMPORARY TABLE filler (text text)")
            proxy.bytes_until_silence = 2**20
            run("COPY filler FROM STDIN", [("x" * 2**20,)] * 32)

    settings = Settings(proxied_url, statement_timeout_seconds=1)
    with closing(Service(settings)) as service, ThreadPoolExecutor(1) as pool:
        service.migrate()
        try:
            assert pool.submit(copy, service).exception(SOON).code == "database_unavailable"
        finally:
            proxy.hang_up()


def test_a_slow_statement_and_a_lock_wait_get_their_time(postgres_url):
    with (
        serving(environment(postgres_url, workers=1)) as server,
        Client(server.url) as client,
        ThreadPoolExecutor(2) as pool,
        connect(postgres_url) as rival,
    ):
        problem = client.store_problem()
        with rival.transaction():
            rival.execute("LOCK TABLE problems")
            waiting = [pool.submit(ask, problem) for ask in (client.read, client.evaluate)]
            wait_until(lambda: count_waiting(postgres_url) == 2)
            time.sleep(3)
            client.read("/readyz")
        assert [request.exception() for request in waiting] == [None, None]


def test_a_locked_table_of_keys_gives_503s_and_leaves_no_session_waiting(postgres_url):
    with (
        serving(environment(postgres_url, workers=1, **PATIENT)) as server,
        Client(server.url) as client,
        connect(postgres_url) as rival,
    ):
        with rival.transaction():
            rival.execute("LOCK TABLE api_keys")
            for path in ("/readyz", "/v1/problems"):
                assert_refused(client.get(path, timeout=SOON), 503, code="database_unavailable")
            assert count_waiting(postgres_url) == 0
        client.read("/v1/problems")


def test_a_link_slower_than_the_reply_time_out_is_usable(proxy, proxied_url):
    settings = Settings(f"{proxied_url}?sslmode=disable", reply_timeout_seconds=0.2)
    with closing(Service(replace(settings, reply_timeout_seconds=30))) as service:
        service.migrate()
    proxy.lag = 0.3
    with closing(Service(settings)) as service:
        assert make_key(service, "ana", "admin")
        assert service.has_keys()


def test_sigterm_and_the_commands_do_not_wait_for_a_frozen_server(postgres, postgres_url):
    env = environment(postgres_url, workers=1, shutdown_timeout_seconds=600, **PATIENT)
    with serving(env, command=COMMAND) as server, Client(server.url) as client:
        client.headers["Connection"] = "close"
        client.read("/v1/problems")
        with postgres.frozen(postmaster=True):
            for _ in range(2):  # the second leaves an attempt to connect under way
                assert_refused(client.get("/readyz", timeout=SOON), 503)
            server.process.send_signal(signal.SIGTERM)
            assert server.process.wait(SOON) == 0
            for command in (["migrate"], ["keys", "list"]):
                env = environment(postgres_url, connect_timeout_seconds=2)
                finished = run_command(*command, env=env)
                assert finished.returncode == 1
                assert finished.stderr.startswith("Error: The database is unreachable")

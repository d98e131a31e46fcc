"""The longest wait of a probe and of a small read, under loads and faults that could stall them."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace
from threading import Event

import httpx

from benchmarks.harness.figures import Figure
from benchmarks.harness.server import RefusedError, ServerUnderTest, start_server
from benchmarks.harness.workload import Workload
from tests.support.dawdlers import DAWDLERS, dawdle
from tests.support.postgres import own_postgres
from topsis_rad.settings import Settings

MOST_SECONDS = 2
_WATCH_SECONDS = 4
# The second is more than two workers hold.
_CROWDS = (40, 1500)


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    for count in _CROWDS:
        waits = [_among_dawdlers(server, how, count) for how in DAWDLERS]
        yield _figure(f"{count:,} dawdlers", [wait for each in waits for wait in each])
    large = replace(server, workload=replace(server.workload, rows=25_000))
    path = f"{large.evaluate(large.problem)}/export?format=xlsx"
    with ThreadPoolExecutor(8) as pool:
        exports = [pool.submit(server.client.get, path) for _ in range(8)]
        waits = _watch(server, lambda: all(export.done() for export in exports))
    yield _figure("8 XLSX exports", waits)
    if not server.is_sqlite:
        yield _figure("PostgreSQL frozen under load", _while_frozen(server.workload))


def _while_frozen(workload: Workload) -> list[tuple[float, int]]:
    """Stop a server of our own while twelve clients read and write, which go on asking."""
    with (
        own_postgres() as postgres,
        start_server(replace(workload, rows=1000), postgres.url, Settings.workers) as server,
        ThreadPoolExecutor(12) as pool,
    ):
        problem, is_over = server.problem, Event()

        def keep_asking(method: str) -> None:
            while not is_over.wait(0.01):
                with suppress(RefusedError):
                    server.send(method, f"{problem}/evaluations", {} if method == "POST" else None)

        asking = [pool.submit(keep_asking, method) for method in ["GET", "POST"] * 6]
        try:
            time.sleep(1)
            with postgres.frozen(postmaster=True):
                end = time.monotonic() + 3 * _WATCH_SECONDS
                waits = _watch(server, lambda: time.monotonic() > end)
        finally:
            is_over.set()
        for client in asking:
            client.result()
    return waits


def _among_dawdlers(server: ServerUnderTest, how: str, count: int) -> list[tuple[float, int]]:
    with ExitStack() as sockets:
        for _ in range(count):
            with suppress(ConnectionError):  # a full worker may have dropped it already
                sockets.enter_context(dawdle(server.gunicorn, how, server.auth_header))
        end = time.monotonic() + _WATCH_SECONDS
        return _watch(server, lambda: time.monotonic() > end)


def _watch(server: ServerUnderTest, is_over: Callable[[], bool]) -> list[tuple[float, int]]:
    """Ask again and again, each time on a new connection. Return each wait and status."""
    waits = []
    headers = {**server.auth_header, "Connection": "close"}
    with httpx.Client(base_url=server.url, headers=headers, timeout=120, trust_env=False) as client:
        while not (waits and is_over()):
            for path in ("/healthz", "/v1/problems"):
                start = time.perf_counter()
                status = client.get(path).status_code
                waits.append((time.perf_counter() - start, status))
            time.sleep(0.1)
    return waits


def _figure(load: str, waits: list[tuple[float, int]]) -> Figure:
    refused = sum(status != 200 for _, status in waits)
    outcome = f"{refused} of {len(waits)} refused"
    return Figure(f"Longest wait, {load}", outcome, max(waits)[0], "seconds", MOST_SECONDS)

"""What it costs to checkpoint SQLite under its write lock, against its automatic checkpoints."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, nullcontext
from dataclasses import replace
from itertools import cycle
from unittest.mock import patch

import httpx
import orjson
from sqlalchemy import event

from benchmarks.harness.figures import Figure
from benchmarks.harness.timing import Timer, time_against, timer
from benchmarks.harness.workload import Workload
from tests.support.databases import temporary_database
from topsis_rad.app import create_app
from topsis_rad.operations.service import Service
from topsis_rad.settings import Settings
from topsis_rad.store.connections import sqlite

# A name, the rows of a batch, the batches in a round, and the clients. A round fills the log
# several times.
_LOADS = [
    ("Writes of one supplier", 1, 400, 1),
    ("Writes of one supplier, four clients", 1, 400, 4),
    ("Writes of 20,000 suppliers", 20_000, 2, 1),
]


def measure(workload: Workload) -> Iterator[Figure]:
    for name, rows, batches, clients in _LOADS:
        sized = replace(workload, rows=rows)
        with (
            _writing(sized, batches, clients, is_automatic=False) as ours,
            _writing(sized, batches, clients, is_automatic=True) as automatic,
        ):
            seconds, ratio = time_against(ours, automatic)
        yield Figure(name, f"{batches / seconds:,.1f} a second", 1 / ratio, "x SQLite's own way")


@contextmanager
def _writing(
    workload: Workload, batches: int, clients: int, *, is_automatic: bool
) -> Iterator[Timer]:
    """A timer of a round of batches, each of which changes every value, sent in this process."""
    bodies = cycle([orjson.dumps({"items": workload.items(seed)}) for seed in range(5)])
    with (
        temporary_database(workload.folder, None) as url,
        closing(Service(Settings(url))) as service,
        httpx.Client(transport=httpx.WSGITransport(create_app(service))) as client,
        ThreadPoolExecutor(clients) as pool,
    ):
        if is_automatic:
            event.listen(service.database.engine, "connect", _restore_defaults)
        service.migrate()
        new = {"name": "Benchmark", "criteria": workload.criteria}
        problem = client.post("http://localhost/v1/problems", json=new).headers["Location"]

        def send(body: bytes) -> None:
            headers = {"Content-Type": "application/json"}
            path = f"http://localhost{problem}/alternatives/batch"
            client.post(path, content=body, headers=headers).raise_for_status()

        def run() -> None:
            without = patch.object(sqlite, "_is_log_full", lambda _path: False)
            with without if is_automatic else nullcontext():
                list(pool.map(send, (next(bodies) for _ in range(batches))))

        run()  # so that each timed round also pays for the log that the one before it left
        yield timer(run)


def _restore_defaults(connection, _entry) -> None:
    connection.execute("PRAGMA wal_autocheckpoint = 1000")
    connection.execute("PRAGMA journal_size_limit = -1")

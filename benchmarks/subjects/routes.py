"""How each route's time grows with the rows, and the most memory that the worker holds."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.harness.calls import calls_that_grow_with_rows
from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.memory import worker_peak
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import time_against, timer


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    rows = server.workload.rows
    tenth = replace(server, workload=replace(server.workload, rows=rows // 10))
    for call, smaller in zip(
        calls_that_grow_with_rows(server), calls_that_grow_with_rows(tenth), strict=True
    ):
        seconds, growth = time_against(
            timer(call.send, call.prepare), timer(smaller.send, smaller.prepare)
        )
        name = f"Growth: {call.name}"
        yield Figure(name, milliseconds(seconds), growth, "x a tenth of the rows", 15, 11)
    targets = (1024, 300) if rows == 100_000 else ()
    yield Figure(
        "A worker's peak over those calls", "", worker_peak(server.gunicorn), "MiB", *targets
    )

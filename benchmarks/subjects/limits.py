"""Problems and bodies at the stated limits, with the default workers under a cap on memory."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import orjson

from benchmarks.harness.calls import calls_that_grow_with_rows
from benchmarks.harness.crowds import AT_ONCE, send_patiently, together, under_cap
from benchmarks.harness.figures import Figure
from benchmarks.harness.server import ServerUnderTest
from benchmarks.subjects import costly_files
from topsis_rad.settings import Settings


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    tallest = Settings.max_alternatives, Settings.max_cells // Settings.max_alternatives
    widest = Settings.max_cells // Settings.max_criteria, Settings.max_criteria
    for rows, columns in (tallest, widest):
        at_limit = replace(server, workload=replace(server.workload, rows=rows, columns=columns))
        name = f"Limits, {rows:,} x {columns}"
        yield under_cap(server, f"{name}, every call", partial(_every_call, at_limit))
        yield under_cap(
            server, f"{name}, {AT_ONCE} calls at once", partial(_largest_calls_at_once, at_limit)
        )
        evaluations = partial(_evaluations_at_once, at_limit)
        yield under_cap(server, f"{name}, {AT_ONCE} evaluations at once", evaluations)
    name = f"Limits, {AT_ONCE} costly invalid bodies at once"
    yield under_cap(server, name, partial(_costly_bodies, server))
    yield from costly_files.measure(server)


def _every_call(server: ServerUnderTest) -> str:
    """Send each call once, and name the slowest and those that were refused."""
    seconds, refused = {}, []
    for call in calls_that_grow_with_rows(server):
        call.prepare()
        start = time.perf_counter()
        status, _ = send_patiently(call.send)
        if status:
            refused.append(f"; {status} for {call.name}")
        seconds[call.name] = time.perf_counter() - start
    slowest = max(seconds, key=seconds.__getitem__)
    return f"slowest {slowest}, {seconds[slowest]:.0f} s{''.join(refused)}"


def _largest_calls_at_once(server: ServerUnderTest) -> str:
    """Send the calls that take the most memory, one for every thread of the server."""
    body = orjson.dumps({"items": server.workload.items(seed=2)[: server.workload.rows_in_a_body]})
    evaluation = f"{server.problem}/evaluations/1"
    sends = [
        lambda: server.send("POST", f"{server.new_problem()}/alternatives/batch", body),
        partial(server.send, "POST", "/v1/imports", server.workload.csv_file.read_bytes()),
        partial(server.send, "GET", f"{evaluation}/export", format="json"),
        partial(server.evaluate, server.problem),
    ]
    return together([sends[index % len(sends)] for index in range(AT_ONCE)])


def _evaluations_at_once(server: ServerUnderTest) -> str:
    """Evaluate a different problem in every thread of the server.

    Evaluations do not wait for the lock on large requests, so on PostgreSQL they run in parallel.
    """
    problems = [server.new_problem() for _ in range(AT_ONCE)]
    for problem in problems:
        server.load(problem)
    return together([partial(server.evaluate, problem, method="topsis") for problem in problems])


def _costly_bodies(server: ServerUnderTest) -> str:
    """Send invalid bodies with as many distinct names and texts as allowed, each at its longest."""
    parts = Settings.max_body_parts - 1
    width = (Settings.max_body_bytes // parts - len('"":"",')) // 2
    body = b"{%s}" % b",".join(
        b'"%0*x":"%0*x"' % (width, part, width, part) for part in range(parts)
    )
    return together([partial(server.send, "POST", "/v1/rankings", body)] * AT_ONCE)

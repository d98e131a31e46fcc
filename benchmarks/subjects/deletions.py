"""The memory of evaluating the few suppliers that are left once many were deleted."""

from collections.abc import Iterator
from dataclasses import replace

import httpx

from benchmarks.harness.figures import Figure
from benchmarks.harness.memory import worker_peak
from benchmarks.harness.server import ServerUnderTest
from tests.support.servers import COMMAND, environment, serving

_ROUNDS = 4
# With the survivors of earlier rounds, this is about the limit for 200 criteria.
_ROWS = 23_500


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    server = replace(server, workload=replace(server.workload, rows=_ROWS, columns=200))
    items = server.workload.items(seed=0)
    rounds = [_renamed(items, number) for number in range(_ROUNDS)]
    together = [rounds[0][:3], *[[]] * (_ROUNDS - 1)]
    scattered = [batch[::64] for batch in rounds]
    for name, survivors in (("3 left", together), ("1 in 64 left", scattered)):
        worn, fresh, kept = server.new_problem(), server.new_problem(), []
        for batch, surviving in zip(rounds, survivors, strict=True):
            _store(server, worn, batch)
            kept += surviving
            server.send("POST", f"{worn}/alternatives/batch", {"items": kept, "mode": "replace"})
        _store(server, fresh, kept)
        peak = _peak_of_evaluation(server, worn)
        ratio = peak / _peak_of_evaluation(server, fresh)
        unit = "x a problem that never had more"
        yield Figure(f"Evaluation after deletions, {name}", f"{peak:.0f} MiB", ratio, unit, 1.5)


def _renamed(items: list[dict], number: int) -> list[dict]:
    return [{**item, "key": f"{number}-{item['key']}"} for item in items]


def _store(server: ServerUnderTest, problem: str, items: list[dict]) -> None:
    rows = server.workload.rows_in_a_body
    for start in range(0, len(items), rows):
        server.send("POST", f"{problem}/alternatives/batch", {"items": items[start : start + rows]})


def _peak_of_evaluation(server: ServerUnderTest, problem: str) -> float:
    """Evaluate in a worker that has done nothing else, and return the most MiB that it held."""
    with serving(environment(server.database_url, workers=1), command=COMMAND) as fresh:
        options = {"headers": server.auth_header, "timeout": 600, "trust_env": False}
        httpx.post(f"{fresh.url}{problem}/evaluations", json={}, **options).raise_for_status()
        return worker_peak(fresh)

"""Latency under 32 clients that read, write, evaluate and rank, on eight problems."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np
import orjson

from benchmarks.harness.clients import Request, run_clients
from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.server import ServerUnderTest
from benchmarks.subjects.small_requests import small_rankings

_CLIENTS = 32
_SECONDS = 20
_SHARES = {"page": 40, "history": 10, "ranking": 20, "change": 20, "evaluation": 10}


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    server = replace(server, workload=replace(server.workload, rows=1000))
    problems = [server.new_problem() for _ in range(8)]
    for problem in problems:
        server.load(problem)
        server.evaluate(problem)
    (ranking,) = small_rankings(server.workload, 1)

    def choose(random: Random) -> Request:
        problem, key = random.choice(problems), random.choice(server.workload.keys)
        change = {"items": [{"key": key, "values": {"C1": random.uniform(10, 90)}}]}
        requests = {
            "page": Request("GET", f"{problem}/evaluations/1/results"),
            "history": Request("GET", f"{problem}/history?key={key}&limit=20"),
            "ranking": ranking,
            "change": Request("POST", f"{problem}/alternatives/batch", orjson.dumps(change)),
            "evaluation": Request("POST", f"{problem}/evaluations", b"{}"),
        }
        return requests[random.choices(list(_SHARES), list(_SHARES.values()))[0]]

    alone = run_clients(server.url, server.auth_header, choose, clients=1, seconds=3)
    times = run_clients(server.url, server.auth_header, choose, clients=_CLIENTS, seconds=_SECONDS)
    name = f"Mixed load, {_CLIENTS} clients"
    yield Figure(name, f"{len(times) / _SECONDS:,.0f} requests a second")
    for percentile in (50, 99):
        busy, idle = np.percentile(times, percentile), np.percentile(alone, percentile)
        yield Figure(f"{name}, p{percentile}", milliseconds(busy), busy / idle, "x a lone client's")

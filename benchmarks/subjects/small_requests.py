"""Requests a second for a 50 x 10 ranking, against a bare Flask route on the same gunicorn."""

import socket
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import cycle
from typing import Any

import httpx
import numpy as np
import orjson

from benchmarks.harness.clients import Request, run_clients
from benchmarks.harness.figures import Figure
from benchmarks.harness.server import RefusedError, ServerUnderTest
from benchmarks.harness.workload import Workload
from topsis_rad.settings import Settings

# The servers alternate in short rounds, so that a change in the machine's speed affects both.
_ROUNDS = 60
_SECONDS = 0.25
_CLIENTS = 4
# A server sees the same weights and levels again only after so many requests.
_DISTINCT_REQUESTS = 10_000


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    """Compare the two servers' rates, with new weights and new levels in every request.

    Ours also checks an API key, writes a log line and counts metrics.
    """
    requests = small_rankings(server.workload, _DISTINCT_REQUESTS)

    def rate(url: str, queue: Iterator[Request]) -> float:
        times = run_clients(
            url, server.auth_header, lambda _: next(queue), clients=_CLIENTS, seconds=_SECONDS
        )
        return _CLIENTS / statistics.mean(times)

    with _bare_server() as bare_url:
        for url in (server.url, bare_url):
            _check_rules_are_used(url, server.auth_header, *requests[-2:])
        our_queue, bare_queue = cycle(requests), cycle(requests)
        _warm_up, *rounds = [
            (rate(server.url, our_queue), rate(bare_url, bare_queue)) for _ in range(_ROUNDS + 1)
        ]
    ratio = statistics.median(ours / theirs for ours, theirs in rounds)
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    measured = f"{ours:,.0f} against {theirs:,.0f} a second"
    yield Figure(
        "Rankings of 50 x 10", measured, ratio, "x bare Flask's rate", higher_is_better=True
    )


def small_rankings(workload: Workload, count: int) -> list[Request]:
    """Build requests to rank the same 50 x 10 values, each with random weights and levels."""
    small = replace(workload, rows=50, columns=10)
    alternatives, random = small.items(), np.random.default_rng(0)

    def near(value: float, spread: float) -> float:
        return round(value + random.uniform(-spread, spread), 4)

    def request() -> Request:
        criteria = [
            {**criterion, "weight": near(criterion["weight"], criterion["weight"] / 2)}
            for criterion in small.criteria
        ]
        levels = {
            key: {"veto": near(level["veto"], 0.4), "desired": near(level["desired"], 5)}
            for key, level in small.levels.items()
        }
        body = {"criteria": criteria, "alternatives": alternatives, "profile": {"levels": levels}}
        return Request("POST", "/v1/rankings", orjson.dumps(body))

    return [request() for _ in range(count)]


def _check_rules_are_used(url: str, headers: dict[str, str], one: Request, other: Request) -> None:
    """Raise unless the server answers 200, and other weights or other levels change its scores."""

    def scores(body: dict[str, Any]) -> dict[str, float | None]:
        response = httpx.post(
            url + one.path, json=body, headers=headers, timeout=120, trust_env=False
        )
        if response.status_code != 200:
            raise RefusedError(response)
        return {item["key"]: item["score"] for item in response.json()["items"]}

    body, other_body = orjson.loads(one.body), orjson.loads(other.body)
    for field in ("criteria", "profile"):
        if scores(body) == scores(body | {field: other_body[field]}):
            raise RuntimeError(f"The server at {url} ignores the request's {field}.")


@contextmanager
def _bare_server() -> Iterator[str]:
    """Serve the baseline with topsis-rad's gunicorn settings, and give its URL."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [
            sys.executable,
            "-m",
            "gunicorn",
            "benchmarks.harness.bare_flask:app",
            "--preload",
        ]
        options = ["--bind", f"fd://{listener.fileno()}", "--log-level", "error"]
        options += ["--worker-class", "gthread", "--threads", str(Settings.threads)]
        options += ["--keep-alive", "75", "--no-control-socket"]
        with subprocess.Popen([*command, *options], pass_fds=[listener.fileno()]) as process:
            try:
                yield f"http://127.0.0.1:{listener.getsockname()[1]}"
            finally:
                process.terminate()

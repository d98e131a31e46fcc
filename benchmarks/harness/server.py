"""The server under test: a real topsis-rad on gunicorn, and the requests that fill it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any

import httpx
import orjson

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.timing import Timer, time_against, timer
from benchmarks.harness.workload import Workload
from tests.support.databases import temporary_database
from tests.support.keys import key_from_command
from tests.support.servers import COMMAND, Server, environment, serving

_PRICES = count(1)


class RefusedError(Exception):
    """The server answered with an error status."""

    def __init__(self, response: httpx.Response) -> None:
        super().__init__(f"{response.url.path} gave {response.status_code}: {response.text}")
        self.response, self.status = response, response.status_code


@dataclass
class ServerUnderTest:
    """A running service and a client of it. Problems and evaluations are known by their paths."""

    workload: Workload
    database_url: str
    gunicorn: Server
    client: httpx.Client

    @property
    def url(self) -> str:
        return self.gunicorn.url

    @property
    def is_sqlite(self) -> bool:
        return self.database_url.startswith("sqlite")

    @property
    def auth_header(self) -> dict[str, str]:
        return {"Authorization": self.client.headers["Authorization"]}

    def send(self, method: str, path: str, body: Any = None, /, **params: Any) -> httpx.Response:
        """Send a request, and raise if it is refused. A body that is not bytes is sent as JSON."""
        content = body if body is None or isinstance(body, bytes) else orjson.dumps(body)
        headers = {"Content-Type": "application/json"}
        response = self.client.request(
            method, path, content=content, headers=headers, params=params
        )
        if not response.is_success:
            raise RefusedError(response)
        return response

    @contextmanager
    def in_workspace(self, workspace: str) -> Iterator["ServerUnderTest"]:
        """The same server, with a client of another workspace."""
        key = key_from_command(environment(self.database_url), workspace=workspace)
        with httpx.Client(base_url=self.url, timeout=600, trust_env=False, headers=key) as client:
            yield replace(self, client=client)

    def new_problem(self) -> str:
        """Create a problem with the workload's criteria and profile, and no alternatives."""
        new = {"name": "Benchmark", "criteria": self.workload.criteria}
        problem = self.send("POST", "/v1/problems", new).headers["Location"]
        self.send("POST", f"{problem}/profiles", {"name": "Levels", "levels": self.workload.levels})
        return problem

    def load(self, problem: str, seed: int = 0) -> None:
        """Store the workload's alternatives in a problem. Another seed gives other values."""
        items, rows = self.workload.items(seed), self.workload.rows_in_a_body
        for start in range(0, len(items), rows):
            batch = {"items": items[start : start + rows]}
            self.send("POST", f"{problem}/alternatives/batch", batch)

    def change_one_supplier(self, problem: str) -> None:
        item = {"key": self.workload.keys[0], "values": {"C1": 20 + next(_PRICES) / 1000}}
        self.send("POST", f"{problem}/alternatives/batch", {"items": [item]})

    def evaluate(self, problem: str, **request: Any) -> str:
        """Store an evaluation, and return its path."""
        return self.send("POST", f"{problem}/evaluations", request).headers["Location"]

    @cached_property
    def problem(self) -> str:
        """A loaded problem that benchmarks share."""
        problem = self.new_problem()
        self.load(problem)
        return problem

    @cached_property
    def evaluation_timer(self) -> Timer:
        """Times storing an evaluation just after one supplier changed, in a problem of its own."""
        problem = self.new_problem()
        self.load(problem)
        return timer(lambda: self.evaluate(problem), lambda: self.change_one_supplier(problem))

    def against_evaluation(self, name: str, path: str, must: float | None, **query: Any) -> Figure:
        """Time a GET of `path`, as a ratio to storing an evaluation."""
        reading = timer(lambda: self.send("GET", path, **query))
        seconds, ratio = time_against(reading, self.evaluation_timer)
        return Figure(name, milliseconds(seconds), ratio, "x an evaluation", must)


@contextmanager
def start_server(
    workload: Workload, postgres_url: str | None, workers: int = 1
) -> Iterator[ServerUnderTest]:
    """Start fresh workers on an empty database, with a client that has an API key."""
    with (
        temporary_database(workload.folder, postgres_url) as url,
        serving(
            environment(url, workers=workers, max_requests_per_minute=10**9), command=COMMAND
        ) as gunicorn,
        httpx.Client(base_url=gunicorn.url, timeout=600, trust_env=False) as client,
    ):
        client.headers.update(key_from_command(environment(url)))
        yield ServerUnderTest(workload, url, gunicorn, client)

"""Storing alternatives, evaluating them and reading the results."""

from collections.abc import Iterator
from functools import partial

import orjson
from sqlalchemy import NullPool, create_engine

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import Timer, median_seconds, timer

_SIZE_QUERIES = {
    "sqlite": "SELECT (page_count - freelist_count) * page_size "
    "FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
    "postgresql": "SELECT pg_database_size(current_database())",
}


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    workload = server.workload
    has_targets = server.is_sqlite and workload.rows >= 10_000
    targets = (0.75, 0.25) if has_targets else ()
    yield workload.against_script("Evaluation", server.evaluation_timer, *targets)

    results = partial(server.send, "GET", f"{server.evaluate(server.problem)}/results")
    cursor = results(limit=workload.rows // 20).json()["next_cursor"]
    seconds = median_seconds(timer(partial(results, cursor=cursor)), 41)
    yield Figure("Page of 100 results", milliseconds(seconds))

    stored = _bytes_per_alternative(server)
    targets = (100,) if has_targets else ()
    yield Figure("Unchanged data evaluated again", "", stored, "bytes an alternative", *targets)

    targets = (8,) if has_targets else ()
    for name, run in _batches(server).items():
        yield workload.against_script(name, run, *targets)


def _batches(server: ServerUnderTest) -> dict[str, Timer]:
    bodies = [orjson.dumps({"items": server.workload.items(seed)}) for seed in (1, 2)]
    problems: list[str] = []

    def upsert() -> None:
        server.send("POST", f"{problems[-1]}/alternatives/batch", bodies[0])

    return {
        "Batch, all new": timer(upsert, lambda: problems.append(server.new_problem())),
        "Batch, all changed": timer(upsert, bodies.reverse),
    }


def _bytes_per_alternative(server: ServerUnderTest, repeats: int = 5) -> float:
    """Measure how much the database grows when unchanged data is evaluated again."""
    engine = create_engine(server.database_url, poolclass=NullPool)

    def size() -> int:
        with engine.connect() as connection:
            return connection.exec_driver_sql(_SIZE_QUERIES[engine.dialect.name]).scalar_one()

    before = size()
    for _ in range(repeats):
        server.evaluate(server.problem)
    return (size() - before) / repeats / server.workload.rows

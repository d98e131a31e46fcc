"""A call of every route whose work grows with the rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import orjson

from benchmarks.harness.server import ServerUnderTest


@dataclass(frozen=True)
class Call:
    """A request to time, and the untimed work that must come before each sending of it."""

    name: str
    send: Callable[[], object]
    prepare: Callable[[], object] = lambda: None


def calls_that_grow_with_rows(server: ServerUnderTest) -> Iterator[Call]:
    """Yield the calls. Send each before taking the next, since later ones read what it stored."""
    yield from _uploads(server)
    yield from _reads_and_evaluations(server)
    yield from _removals(server)


def _uploads(server: ServerUnderTest) -> Iterator[Call]:
    workload, post = server.workload, partial(server.send, "POST")
    items, problems = workload.items()[: workload.rows_in_a_body], []
    ranking = {"criteria": workload.criteria, "profile": {"levels": workload.levels}}
    body = orjson.dumps({**ranking, "alternatives": items})
    yield Call("Stateless ranking", partial(post, "/v1/rankings", body))

    def into_new(name: str, route: str, content: bytes) -> Call:
        return Call(
            name,
            lambda: post(f"{problems[-1]}/{route}", content),
            lambda: problems.append(server.new_problem()),
        )

    yield into_new("Batch", "alternatives/batch", orjson.dumps({"items": items}))
    table = workload.csv_file.read_bytes()
    yield Call("CSV preview", partial(post, "/v1/imports/preview", table))
    yield Call("CSV import", partial(post, "/v1/imports", table))
    yield into_new("CSV import into a problem", "imports", table)


def _reads_and_evaluations(server: ServerUnderTest) -> Iterator[Call]:
    problem, get, post = server.problem, partial(server.send, "GET"), partial(server.send, "POST")
    classic = server.evaluate(problem, method="topsis")
    server.load(problem, seed=1)
    fixed = server.evaluate(problem)
    change = partial(server.change_one_supplier, problem)
    yield Call("Evaluation", partial(server.evaluate, problem), change)
    yield Call("Restatement", partial(server.evaluate, problem, restates=1))
    compare = partial(get, f"{problem}/comparison", base=1, target=2)
    yield Call("Comparison", compare)
    yield Call("Comparison, restated", partial(compare, restate=True))
    yield Call("Verification", partial(get, f"{classic}/verification"))
    for name in ("csv", "xlsx", "json"):
        yield Call(f"Export, {name}", partial(get, f"{fixed}/export", format=name))
    weights = {criterion["key"]: criterion["weight"] for criterion in server.workload.criteria}
    weights["C1"] = 0.3
    yield Call("What-if, a weight", partial(post, f"{fixed}/what-if", {"weights": weights}))
    newcomer = {"add": [{"key": "New", "values": {"C1": 50}}]}
    yield Call("What-if, a newcomer", partial(post, f"{classic}/what-if", newcomer))
    for parameter in ("weight", "veto"):
        sweep = {"criterion": "C1", "parameter": parameter}
        yield Call(f"Sweep of a {parameter}", partial(post, f"{fixed}/sweep", sweep))
    yield Call("Stability", partial(get, f"{fixed}/stability"))
    yield Call("Robustness, 1,000 samples", partial(post, f"{fixed}/robustness", {"samples": 1000}))
    levels = {"samples": 100, "level_spread": 0.1}
    yield Call("Robustness, 100 with levels", partial(post, f"{fixed}/robustness", levels))
    yield Call("Reversal audit", partial(get, f"{classic}/reversals"))
    for method in ("entropy", "critic"):
        suggest = partial(get, f"{problem}/suggested-weights", method=method)
        yield Call(f"Suggested weights, {method}", suggest)
    yield Call("Suggested levels", partial(get, f"{problem}/suggested-levels"))


def _removals(server: ServerUnderTest) -> Iterator[Call]:
    problems: list[str] = []

    def load() -> None:
        problems.append(server.new_problem())
        server.load(problems[-1])

    fewer = {"criteria": server.workload.criteria[1:]}
    yield Call(
        "Dropping a criterion", lambda: server.send("PATCH", problems[-1], fewer, force=True), load
    )
    yield Call("Deleting a problem", lambda: server.send("DELETE", problems[-1]), load)

"""Comparing two versions, following one supplier through many, and checking them."""

from collections.abc import Iterator

from benchmarks.harness.figures import Figure
from benchmarks.harness.server import ServerUnderTest

HISTORY_VERSIONS = 100


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    yield from _comparisons(server)
    if server.workload.rows <= 10_000:
        yield from _histories(server)


def _comparisons(server: ServerUnderTest) -> Iterator[Figure]:
    problem, path = server.problem, f"{server.problem}/comparison"
    for _ in range(2):
        server.change_one_supplier(problem)
        server.evaluate(problem)
    must = 2 if server.workload.rows >= 100_000 else None
    yield server.against_evaluation("Comparison, one supplier changed", path, must)

    server.evaluate(problem, method="topsis")
    yield server.against_evaluation("Comparison, another scale, with reversals", path, must)

    server.load(problem, seed=1)
    evaluation = server.evaluate(problem)
    yield server.against_evaluation("Comparison, all changed", path, must)
    yield server.against_evaluation("Comparison, all changed, restated", path, None, restate=True)
    key = server.workload.keys[0]
    yield server.against_evaluation("Explanation", f"{evaluation}/explanation", None, key=key)
    yield server.against_evaluation(
        "Verification of version 1", f"{problem}/evaluations/1/verification", None
    )


def _histories(server: ServerUnderTest) -> Iterator[Figure]:
    """Time one supplier's history. It changes in every version, so none can share its values."""
    problem = server.new_problem()
    server.load(problem)
    key, workload = server.workload.keys[0], server.workload
    for values in workload.values(seed=2)[:HISTORY_VERSIONS].tolist():
        item = {"key": key, "values": dict(zip(workload.criterion_keys, values, strict=True))}
        server.send("POST", f"{problem}/alternatives/batch", {"items": [item]})
        server.evaluate(problem)
    profile_id = server.send("GET", f"{problem}/profiles").json()["items"][0]["id"]
    name, path = f"History of {HISTORY_VERSIONS} versions", f"{problem}/history"
    must = 5 if workload.rows == 10_000 else None
    yield server.against_evaluation(name, path, must, key=key)
    yield server.against_evaluation(f"{name}, restated", path, must, key=key, profile_id=profile_id)

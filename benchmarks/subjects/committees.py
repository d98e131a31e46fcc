"""A large committee: 20 evaluators who each mark 200 bids on 30 criteria."""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import median_seconds, time_against, timer

_EVALUATORS = [f"Evaluator {number}" for number in range(1, 21)]
_BIDS = [f"B-{number:03}" for number in range(200)]
_CRITERIA = [f"C{number}" for number in range(1, 31)]
_COMMENT = "The answer covers the main risks, and says too little of how the work is handed over."


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    """Time an evaluation just after one mark changed, against the same panel with stored values."""
    marks = (
        np.random.default_rng(0).integers(0, 11, (len(_EVALUATORS), len(_BIDS), len(_CRITERIA))) / 2
    )
    stored = _store_bids(
        server,
        "stored",
        [dict(zip(_CRITERIA, row, strict=True)) for row in marks.mean(axis=0).tolist()],
    )
    rated = _store_bids(server, "ratings", [{} for _ in _BIDS])
    for name, own in zip(_EVALUATORS, marks.tolist(), strict=True):
        server.send("POST", f"{rated}/evaluators", {"name": name})
        items = [
            {
                "evaluator": name,
                "key": key,
                "criterion": criterion,
                "value": value,
                "comment": _COMMENT,
            }
            for key, row in zip(_BIDS, own, strict=True)
            for criterion, value in zip(_CRITERIA, row, strict=True)
        ]
        server.send("POST", f"{rated}/ratings/batch", {"items": items})
    steps = count()

    def change_a_mark() -> None:
        item = {
            "evaluator": _EVALUATORS[0],
            "key": _BIDS[7],
            "criterion": "C1",
            "value": next(steps) % 5,
        }
        server.send("POST", f"{rated}/ratings/batch", {"items": [item]})

    def change_a_value() -> None:
        item = {"key": _BIDS[7], "values": {"C1": next(steps) % 5}}
        server.send("POST", f"{stored}/alternatives/batch", {"items": [item]})

    seconds, ratio = time_against(
        timer(partial(server.evaluate, rated), change_a_mark),
        timer(partial(server.evaluate, stored), change_a_value),
        repeats=21,
    )
    yield Figure(
        "A committee's evaluation", milliseconds(seconds), ratio, "x with stored values", 10
    )
    seconds, ratio = time_against(timer(change_a_mark), timer(change_a_value), repeats=21)
    yield Figure("Saving one mark", milliseconds(seconds), ratio, "x saving one value")
    version = server.evaluate(rated)
    for name, path in (
        ("Agreement", f"{rated}/agreement"),
        ("Each evaluator's winners", f"{version}/evaluator-rankings"),
    ):
        yield Figure(name, milliseconds(median_seconds(timer(partial(server.send, "GET", path)))))


def _store_bids(server: ServerUnderTest, source: str, values: list[dict[str, float]]) -> str:
    criteria = [
        {"key": key, "direction": "benefit", "source": source, "min": 0, "max": 5}
        for key in _CRITERIA
    ]
    created = server.send("POST", "/v1/problems", {"name": "Tender", "criteria": criteria})
    problem = created.headers["Location"]
    levels = {key: {"veto": 0, "desired": 5} for key in _CRITERIA}
    server.send("POST", f"{problem}/profiles", {"name": "Rules", "levels": levels})
    items = [{"key": key, "values": own} for key, own in zip(_BIDS, values, strict=True)]
    server.send("POST", f"{problem}/alternatives/batch", {"items": items})
    return problem

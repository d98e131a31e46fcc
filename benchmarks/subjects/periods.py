"""From order lines to scored periods, a correction, and the overview of many problems."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.memory import worker_peak
from benchmarks.harness.order_lines import (
    OrderLines,
    add_lines,
    bring_up_to_date,
    import_lines,
    script,
)
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import Timer, time_against, timer

_LINES = OrderLines()
_LATE = count(1)


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    content, problems = _LINES.csv(), []
    baseline = timer(lambda: script(content))

    def figure(name: str, ours: Timer, theirs: Timer, unit: str, *targets: float) -> Figure:
        seconds, ratio = time_against(ours, theirs)
        return Figure(
            name, milliseconds(seconds), ratio, unit, *targets if server.is_sqlite else ()
        )

    def load() -> None:
        problems.append(import_lines(server, content))
        bring_up_to_date(server, problems[-1], _LINES.months)

    yield figure(
        "Order lines, upload and 24 evaluations", timer(load), baseline, "x the script", 20, 5
    )
    small, large = problems[:2]
    correction = _correction(server, small)
    yield figure("Order lines, a late one corrected", correction, baseline, "x the script", 1, 0.2)
    resend = timer(lambda: add_lines(server, large, content))
    yield figure("Order lines, all sent again", resend, baseline, "x the script")

    for earlier in range(1, 10):
        # A few less, so that the late lines stay within the limit of a problem.
        lines = replace(_LINES, count=_LINES.count - 10, last_month=f"{2025 - 2 * earlier}-12")
        add_lines(server, large, lines.csv(seed=earlier))
    bring_up_to_date(server, large, 9 * _LINES.months)
    name = "Order lines, that correction among 240 periods"
    yield figure(name, _correction(server, large), correction, "x among 24", 1.5, 1)
    targets = (700, 300) if server.is_sqlite else ()
    yield Figure("Order lines, a worker's peak", "", worker_peak(server.gunicorn), "MiB", *targets)


def measure_overview(server: ServerUnderTest) -> Iterator[Figure]:
    """Time the overview of 200 problems, against that of a workspace with 20 like them."""
    content = OrderLines(count=3_000, suppliers=100, months=3).csv()
    with server.in_workspace("few") as few:
        for own, problems in ((server, 200), (few, 20)):
            for _ in range(problems):
                bring_up_to_date(own, import_lines(own, content), 3)
        many, fewer = (
            timer(partial(own.send, "GET", "/v1/overview", limit=200)) for own in (server, few)
        )
        seconds, ratio = time_against(many, fewer)
    must = 11 if server.is_sqlite else None
    yield Figure("Overview of 200 problems", milliseconds(seconds), ratio, "x that of 20", must)


def _correction(server: ServerUnderTest, problem: str) -> Timer:
    """Times one late line, and the call that corrects its period."""

    def correct() -> None:
        line = {"key": "S-000007", "date": "2025-06-15", "reference": f"Late-{next(_LATE)}"}
        item = {**line, "quantity": 10, "values": {"On time": 0}}
        server.send("POST", f"{problem}/observations/batch", {"items": [item]})
        bring_up_to_date(server, problem, 1)

    return timer(correct)

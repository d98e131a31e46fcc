"""A problem filled with order lines to the stated limits, under a cap on memory."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks.harness.crowds import send_patiently, together, under_cap
from benchmarks.harness.figures import Figure
from benchmarks.harness.order_lines import OrderLines, add_lines, bring_up_to_date, import_lines
from benchmarks.harness.server import ServerUnderTest
from topsis_rad.settings import Settings


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    for suppliers in (50, Settings.max_alternatives):
        lines = OrderLines(Settings.max_upload_lines, suppliers, months=12)
        name = f"Limits, {Settings.max_observations:,} lines in a year of {suppliers:,} suppliers"
        yield under_cap(server, name, partial(_fill_and_score, server, lines))


def _fill_and_score(server: ServerUnderTest, lines: OrderLines) -> str:
    """Upload the most that is taken until the problem is full, and score it all as one period."""
    problem = import_lines(server, lines.csv(), "year")
    stored = range(lines.count, Settings.max_observations, lines.count)
    for seed, so_far in enumerate(stored, 1):
        count = min(lines.count, Settings.max_observations - so_far)
        add_lines(server, problem, replace(lines, count=count).csv(seed))
    one_more = replace(lines, count=10).csv(len(stored) + 1)
    if not send_patiently(partial(add_lines, server, problem, one_more))[0]:
        raise RuntimeError("The problem took more observations than its limit.")
    start = time.perf_counter()
    bring_up_to_date(server, problem, 1)
    seconds = time.perf_counter() - start
    reads = ["evaluations/1/verification", "observations", "suggested-levels"]
    outcome = together([partial(server.send, "GET", f"{problem}/{route}") for route in reads])
    return f"evaluated in {seconds:.0f} s; {outcome}"

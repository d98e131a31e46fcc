"""Files that cost far more than their size: those that are refused, and the costliest taken."""

from collections.abc import Callable, Iterator
from functools import partial

import httpx

from benchmarks.harness.crowds import AT_ONCE, together, under_cap
from benchmarks.harness.figures import Figure, milliseconds
from benchmarks.harness.memory import worker_peak
from benchmarks.harness.server import ServerUnderTest
from benchmarks.harness.timing import time_against, timer
from tests.support.costly_files import csv_file, prices, prices_workbook, shared_text_workbook
from tests.support.servers import COMMAND, environment, serving
from topsis_rad.settings import Settings

MOST_TIME_RATIO = 3
MOST_MEBIBYTES = 700

_MOST = Settings.max_alternatives
_MILLIONS = 2_900_000
_WIDEST = Settings.max_cells // Settings.max_criteria, Settings.max_criteria
_TALLEST = _MOST, Settings.max_cells // _MOST
# Enough that every worker is all but certain to get one, which is when memory peaks.
_TAKEN_AT_ONCE = 2 * Settings.workers
_MEAN = {"aggregate": "mean"}

Maker = Callable[[], bytes]
Query = dict[str, str]


def _panel(rows: int, columns: int, cell: Callable[[int], str] = "{}.25".format) -> bytes:
    """A CSV file whose cells all differ, so that none can share its memory with another."""
    header = ["Supplier", *(f"C{column}" for column in range(columns))]

    def line(row: int) -> str:
        return ",".join([f"S{row}", *map(cell, range(row * columns, (row + 1) * columns))])

    return csv_file(header, rows, line)


def _order_lines() -> bytes:
    """As many rows as a file may have, for as many suppliers as a problem may."""
    rows = Settings.max_file_cells // 2 - 1
    return csv_file(["Supplier", "Price"], rows, lambda n: f"S{n % _MOST:07},{n}.25")


def _most_text() -> bytes:
    """As much text as may be stored, as close together as it may be."""
    return shared_text_workbook(32_500, 1, "x" * 8_100)


_at_limit = partial(prices, _MOST)
_shared_text = partial(shared_text_workbook, 20_000, 5)
_millions = partial(prices, _MILLIONS)

# A name, the file, its query, the code that refuses it, and a file like it that is at the limit.
_REFUSED: list[tuple[str, Maker, Query, str, Maker]] = [
    ("1 GB of shared text", _shared_text, {}, "too_large", _most_text),
    ("2.9 million suppliers", _millions, {}, "limit_exceeded", _at_limit),
    ("the same, aggregated", _millions, _MEAN, "limit_exceeded", _at_limit),
    ("2.9 million repeats", partial(prices, _MILLIONS, 1_000), {}, "repeated_key", _at_limit),
    (
        "a million suppliers in XLSX",
        partial(prices_workbook, 2**20 - 1),
        {},
        "limit_exceeded",
        partial(prices_workbook, _MOST),
    ),
    (
        "3 million bad cells",
        partial(_panel, *_TALLEST, lambda n: f"{n}x" if n % 3 else "5"),
        {},
        "not_a_number",
        partial(_panel, *_TALLEST),
    ),
    ("999 criteria", partial(_panel, 5_990, 999), {}, "limit_exceeded", partial(_panel, *_WIDEST)),
    (
        "5.8 million values",
        partial(_panel, 199_000, 29),
        {},
        "limit_exceeded",
        partial(_panel, *_TALLEST),
    ),
]
_CROWDS: list[tuple[str, Maker, Query, int]] = [
    ("1 GB of shared text", _shared_text, {}, AT_ONCE),
    ("2.9 million suppliers", _millions, {}, AT_ONCE),
    ("the most text", _most_text, {}, AT_ONCE),
    ("the densest text", partial(shared_text_workbook, 330, 10), {}, AT_ONCE),
    ("3 million order lines", _order_lines, _MEAN, _TAKEN_AT_ONCE),
    ("5 million distinct values", partial(_panel, *_TALLEST), {}, _TAKEN_AT_ONCE),
]


def measure(server: ServerUnderTest) -> Iterator[Figure]:
    for name, make, query, code, make_at_limit in _REFUSED:
        yield from _refusal(server, f"Refusing {name}", make(), query, code, make_at_limit())
    for name, make, query, count in _CROWDS:
        content, paths = make(), ["/v1/imports/preview", "/v1/imports"] * (count // 2)
        sends = [partial(server.send, "POST", path, content, **query) for path in paths]
        yield under_cap(server, f"Files, {count} at once, {name}", partial(together, sends))


def _refusal(
    server: ServerUnderTest, name: str, content: bytes, query: Query, code: str, at_limit: bytes
) -> Iterator[Figure]:
    """Refuse an import in a worker that has done nothing else, and compare it with a preview.

    A preview only reads, so it is the quickest thing to do with the file at the limit.
    """
    with (
        serving(environment(server.database_url, workers=1), command=COMMAND) as fresh,
        httpx.Client(
            base_url=fresh.url, headers=server.auth_header, timeout=600, trust_env=False
        ) as client,
    ):

        def refuse() -> None:
            reply = client.post("/v1/imports", content=content, params=query)
            assert reply.json().get("code") == code, reply.text

        def preview() -> None:
            reply = client.post("/v1/imports/preview", content=at_limit, params=query)
            assert reply.json().get("ready"), reply.text

        refuse()
        yield Figure(f"{name}, peak", "", worker_peak(fresh), "MiB in the worker", MOST_MEBIBYTES)
        seconds, ratio = time_against(timer(refuse), timer(preview))
        yield Figure(name, milliseconds(seconds), ratio, "x a file at the limit", MOST_TIME_RATIO)

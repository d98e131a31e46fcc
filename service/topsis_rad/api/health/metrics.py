"""Counts and durations of requests, over all of a replica's workers.

They are kept in memory that the workers share. prometheus-client would keep them in mapped files,
which kill the process when their disk is full.
"""

import mmap
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from http import HTTPStatus
from itertools import accumulate
from threading import Lock

import numpy as np
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

UNMATCHED = ("other", "unmatched")
# Twice the most workers, since a reload starts the new ones before it stops the old.
MOST_TABLES = 512

_BUCKET_SECONDS = (0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, np.inf)
# A route's row has a count for each status, then one for each bucket, then the seconds in all.
_STATUS_COLUMNS = {int(status): column for column, status in enumerate(HTTPStatus)}
_FIRST_BUCKET = len(_STATUS_COLUMNS)
_WIDTH = _FIRST_BUCKET + len(_BUCKET_SECONDS) + 1


class Metrics(Collector):
    """A table for each worker, with a row for each method and route. Make it before they fork."""

    def __init__(self, routes: Iterable[tuple[str, str]]) -> None:
        self._rows = {route: row for row, route in enumerate(sorted({*routes, UNMATCHED}))}
        shape = (MOST_TABLES, len(self._rows), _WIDTH)
        # A page takes memory only once it is touched.
        self._tables = np.frombuffer(mmap.mmap(-1, 8 * int(np.prod(shape)))).reshape(shape)
        self._is_used = np.frombuffer(mmap.mmap(-1, MOST_TABLES), bool)
        self._lock = Lock()
        self.use_table(0)

    def use_table(self, number: int) -> None:
        """Count in this table, which no other living process may use. Its counts so far stay."""
        self._table, self._is_used[number] = self._tables[number].data, True

    def count(self, method: str, route: str, status: int, seconds: float) -> None:
        row, table = self._rows[method, route], self._table
        with self._lock:
            table[row, _STATUS_COLUMNS[status]] += 1
            table[row, _FIRST_BUCKET + bisect_left(_BUCKET_SECONDS, seconds)] += 1
            table[row, _WIDTH - 1] += seconds

    def text(self) -> bytes:
        """Render the metrics in Prometheus's text format."""
        return generate_latest(self)

    def collect(self) -> Iterator[Metric]:
        requests = CounterMetricFamily(
            "topsis_rad_requests", "Requests answered.", labels=["method", "route", "status"]
        )
        durations = HistogramMetricFamily(
            "topsis_rad_request_duration_seconds",
            "The time from a request's headers to its response.",
            labels=["method", "route"],
        )
        totals = self._tables[self._is_used].sum(axis=0).tolist()
        for labels, row in zip(self._rows, totals, strict=True):
            for status, column in _STATUS_COLUMNS.items():
                if row[column]:
                    requests.add_metric([*labels, str(status)], row[column])
            if any(counts := row[_FIRST_BUCKET:-1]):
                bounds = map(floatToGoString, _BUCKET_SECONDS)
                buckets = list(zip(bounds, accumulate(counts), strict=True))
                durations.add_metric(labels, buckets, row[-1])
        yield from (requests, durations)

"""Many clients at once, light enough to leave the processor to the server."""

import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from random import Random
from typing import NamedTuple
from urllib.parse import urlsplit


class Request(NamedTuple):
    method: str
    path: str
    body: bytes | None = None


def run_clients(
    url: str,
    headers: Mapping[str, str],
    choose: Callable[[Random], Request],
    *,
    clients: int,
    seconds: float,
) -> list[float]:
    """Send the requests that `choose` gives for so many seconds, and return how long each took.

    A client sends its next request as soon as it has the reply to its last.
    """
    headers = {**headers, "Content-Type": "application/json"}
    deadline = time.perf_counter() + seconds

    def client(seed: int) -> list[float]:
        random, times = Random(seed), []
        with closing(HTTPConnection(urlsplit(url).netloc, timeout=120)) as connection:
            while (start := time.perf_counter()) < deadline:
                request = choose(random)
                connection.request(*request, headers)
                response = connection.getresponse()
                reply = response.read()
                if response.status >= 300:
                    raise RuntimeError(f"{request.path} gave {response.status}: {reply[:300]!r}")
                times.append(time.perf_counter() - start)
        return times

    with ThreadPoolExecutor(clients) as pool:
        return [taken for times in pool.map(client, range(clients)) for taken in times]

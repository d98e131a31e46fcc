"""Calls sent all at once to a server under a cap on memory."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from benchmarks.harness.figures import Figure
from benchmarks.harness.memory import capped
from benchmarks.harness.server import RefusedError, ServerUnderTest
from topsis_rad.settings import Settings

CAP_MEBIBYTES = 2048
AT_ONCE = Settings.workers * Settings.threads

_PATIENCE_SECONDS = 1800


def under_cap(server: ServerUnderTest, name: str, work: Callable[[], str]) -> Figure:
    """Do `work` under the memory cap, and give the peak. `work` returns a summary to show."""
    with capped(server.gunicorn, CAP_MEBIBYTES) as usage:
        outcome = work()
    return Figure(name, outcome, usage.peak, "MiB in all processes", CAP_MEBIBYTES)


def together(sends: Sequence[Callable[[], object]]) -> str:
    """Send all at once, and count the outcomes and the retries."""
    with ThreadPoolExecutor(len(sends)) as pool:
        refusals, retries = zip(*pool.map(send_patiently, sends), strict=True)
    outcomes = Counter(refusal or "answered" for refusal in refusals)
    listed = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.items())
    return f"{listed}, after {sum(retries)} retries"


def send_patiently(send: Callable[[], object]) -> tuple[str | None, int]:
    """Send, and again after `Retry-After` while the server is busy.

    Returns the refusal if a limit caused one, and the retries. Any other failure ends the run.
    """
    deadline, retries = time.monotonic() + _PATIENCE_SECONDS, 0
    while True:
        try:
            send()
        except RefusedError as error:
            if error.status not in (413, 422, 503):
                raise
            if error.response.json()["code"] != "busy":
                return f"refused with {error.status}", retries
            if time.monotonic() > deadline:
                raise
            time.sleep(int(error.response.headers["Retry-After"]))
            retries += 1
        else:
            return None, retries

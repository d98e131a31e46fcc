"""Timing a piece of work, alone or against a baseline."""

import statistics
import time
from collections.abc import Callable

# Does the work once, and returns the seconds that it took.
Timer = Callable[[], float]

_ENOUGH_SECONDS = 12


def timer(action: Callable[[], object], prepare: Callable[[], object] = lambda: None) -> Timer:
    """Make a timer of `action`. It calls `prepare` first, which is not timed."""

    def run() -> float:
        prepare()
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    return run


def median_seconds(run: Timer, repeats: int = 7) -> float:
    return statistics.median(seconds for (seconds,) in _rounds([run], repeats))


def time_against(run: Timer, baseline: Timer, repeats: int = 7) -> tuple[float, float]:
    """Return the median seconds of `run`, and its median ratio to `baseline`.

    The two run alternately, so that a change in the machine's speed affects both.
    """
    rounds = _rounds([run, baseline], repeats)
    ratios = [ours / theirs for ours, theirs in rounds]
    return statistics.median(ours for ours, _ in rounds), statistics.median(ratios)


def _rounds(timers: list[Timer], repeats: int) -> list[list[float]]:
    """Run every timer once a round, and return each round's seconds.

    Slow work gets only three rounds. If there are more, the first is dropped as a warm-up.
    """
    rounds: list[list[float]] = []
    deadline = time.perf_counter() + _ENOUGH_SECONDS
    while len(rounds) < 3 or (len(rounds) <= repeats and time.perf_counter() < deadline):
        rounds.append([run() for run in timers])
    return rounds[len(rounds) > 3 :]

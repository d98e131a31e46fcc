"""Starts several callers at the same moment."""

import threading
from concurrent.futures import ThreadPoolExecutor

RIVALS = 12


def together(action, count=RIVALS):
    start = threading.Barrier(count, timeout=30)

    def run(number):
        start.wait()
        return action(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))

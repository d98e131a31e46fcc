"""A server's resident memory, from Linux's /proc."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Thread

from tests.support.servers import Server


def workers_of(server: Server) -> list[int]:
    """List the process ids of the workers."""
    master = server.process.pid
    return list(map(int, Path(f"/proc/{master}/task/{master}/children").read_text().split()))


def worker_peak(server: Server) -> float:
    """Return the most MiB that any worker has held."""
    return max(_mebibytes(worker, "VmHWM") for worker in workers_of(server))


@dataclass
class Usage:
    """The most MiB that a server's processes have held together."""

    peak: float = 0


@contextmanager
def capped(server: Server, mebibytes: int) -> Iterator[Usage]:
    """Kill the server, as a container's limit would, if its processes together pass the cap.

    Pages that they share count once for each, so this is stricter than the kernel.
    """
    usage, done = Usage(), Event()

    def watch() -> None:
        while not done.wait(0.005) and usage.peak <= mebibytes:
            with suppress(OSError):
                processes = [server.process.pid, *workers_of(server)]
                usage.peak = max(usage.peak, sum(_mebibytes(pid, "VmRSS") for pid in processes))
        if usage.peak > mebibytes:
            server.kill()

    watcher = Thread(target=watch)
    watcher.start()
    try:
        yield usage
    finally:
        done.set()
        watcher.join()
        if usage.peak > mebibytes:
            raise SystemExit(f"The server passed the cap of {mebibytes:,} MiB, and was killed.")


def _mebibytes(process: int, field: str) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split(f"{field}:")[1].split()[0]) / 1024

"""The real command, as a process of its own."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from tests.support.forks import Fork

COMMAND = [sys.executable, "-m", "topsis_rad"]
_SOURCE = Path(__file__).parents[2] / "service"


@dataclass
class Server:
    process: subprocess.Popen | Fork
    log_file: Path
    url: str = ""

    @property
    def log(self):
        return self.log_file.read_text()

    def lines(self):
        """The log, parsed. It fails on a line that is not JSON."""
        return [json.loads(line) for line in self.log.split("\n")[:-1]]

    def connect(self):
        """A bare socket, for what no HTTP client would send."""
        return socket.create_connection(("127.0.0.1", urlsplit(self.url).port), 30)

    def signal_all(self, number):
        """The master and its workers at once."""
        os.killpg(self.process.pid, number)

    def kill(self):
        with suppress(ProcessLookupError):
            self.signal_all(signal.SIGKILL)
        self.process.wait()


def environment(database_url=None, **settings):
    """This process's environment with only the given settings, running this checkout's code."""
    variables = {
        name: value for name, value in os.environ.items() if not name.startswith("TOPSIS_RAD_")
    }
    if database_url:
        settings["database_url"] = database_url
    variables |= {f"TOPSIS_RAD_{name.upper()}": str(value) for name, value in settings.items()}
    return {**variables, "PYTHONPATH": str(_SOURCE)}


def run_command(*arguments, env, **options):
    return subprocess.run(
        [*COMMAND, *arguments], env=env, capture_output=True, text=True, timeout=120, **options
    )


@contextmanager
def serving(env, *arguments, command=None, cwd=None):
    """`topsis-rad serve` on a free loopback port, for as long as the block lasts.

    It is a fork, unless `command` is given: pass COMMAND to test an interpreter's start or exit,
    or to measure memory.
    """
    # A killed server cannot clear its temporary files.
    with tempfile.NamedTemporaryFile() as log, tempfile.TemporaryDirectory() as scratch:
        line, env = ["serve", "--port", "0", *arguments], {"TMPDIR": scratch, **env}
        if command:
            process = subprocess.Popen(
                [*command, *line], env=env, cwd=cwd, stdout=log, stderr=log, start_new_session=True
            )
        else:
            process = Fork(line, env, cwd, log.name)
        server = Server(process, Path(log.name))
        try:
            server.url = _announced_url(server)
            yield server
        finally:
            server.kill()


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"It did not happen within {seconds} s."
        time.sleep(0.02)


def _announced_url(server):
    deadline = time.monotonic() + 90
    while time.monotonic() < deadline and server.process.poll() is None:
        if found := re.search(r"topsis-rad is at (http://[\w.:\[\]]+)", server.log):
            return found[1]
        time.sleep(0.02)
    raise AssertionError(f"The server did not start:\n{server.log}")

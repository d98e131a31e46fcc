"""A PostgreSQL server of the tests' own, on a free loopback port."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

# PostgreSQL refuses to run as root.
_OWNER = "postgres" if os.geteuid() == 0 else None
_BACKENDS = """
SELECT pid FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()
"""
_WAITING = """
SELECT count(*) FROM pg_stat_activity
WHERE datname = current_database() AND wait_event_type = 'Lock'
"""


def find_binaries():
    """Debian keeps them off the PATH."""
    found = list(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    newest = max(found, key=lambda path: float(path.parts[-3]), default=shutil.which("initdb"))
    assert newest, "These tests need PostgreSQL's server programs: apt-get install postgresql"
    return Path(newest).resolve().parent


class Postgres:
    def __init__(self, folder):
        self.binaries, self._folder = find_binaries(), folder
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/postgres"
        options = ("--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C")
        self._run("initdb", "--no-sync", *options)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self._folder}"
        self._run("pg_ctl", "start", "--wait", "--log=log", "--options", options)

    def stop(self, mode):
        """`immediate` is a crash: the next start must recover from the write-ahead log."""
        self._run("pg_ctl", "stop", "--wait", "--mode", mode)

    @contextmanager
    def frozen(self, *, postmaster=False):
        """Stop every client's backend for the block, and the process that makes more if asked."""
        with connect(self.url) as connection:
            pids = [pid for (pid,) in connection.execute(_BACKENDS)]
        if postmaster:
            pids.append(int(Path(self._folder, "data", "postmaster.pid").read_text().split()[0]))
        try:
            _signal(pids, signal.SIGSTOP)
            yield
        finally:
            _signal(pids, signal.SIGCONT)

    def _run(self, program, *arguments):
        command = [self.binaries / program, "--pgdata=data", *arguments]
        options = {"user": _OWNER, "stdout": subprocess.DEVNULL, "timeout": 120}
        subprocess.run(command, cwd=self._folder, check=True, **options)


def _signal(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


def connect(url):
    """A connection that is not the service's, and commits each statement."""
    return psycopg.connect(url.replace("+psycopg", ""), autocommit=True)


def count_waiting(url):
    """How many of the database's sessions wait for a lock."""
    with connect(url) as connection:
        return connection.execute(_WAITING).fetchone()[0]


@contextmanager
def own_postgres():
    with tempfile.TemporaryDirectory() as folder:
        if _OWNER:
            shutil.chown(folder, _OWNER)
        server = Postgres(folder)
        server.start()
        try:
            yield server
        finally:
            server.stop("immediate")

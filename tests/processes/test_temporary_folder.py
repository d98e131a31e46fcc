"""A temporary folder that is full or gone fails only the requests that need it."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.client import Client, assert_refused
from tests.support.servers import COMMAND, environment, serving, wait_until

pytestmark = pytest.mark.slow

DISK_BYTES = 2**20
UNSHARE = ["unshare", "--map-root-user", "--mount"]
# The server gets a small disk of its own, which nobody else sees and which ends with it.
ON_A_SMALL_DISK = [
    *(*UNSHARE, "sh", "-c"),
    f'mount -t tmpfs -o size={DISK_BYTES} none "$TMPDIR" && exec "$@"',
    "sh",
    *COMMAND,
]


def assert_all_else_works(server, client):
    """It also kills the worker, since a new one starts its own counts and heartbeat."""
    client.headers["Connection"] = "close"
    os.kill(server.lines()[-1]["pid"], signal.SIGKILL)
    wait_until(lambda: server.log.count("Booting worker") == 2)
    problem = client.store_problem()
    client.evaluate(problem)
    export = f"{problem}/evaluations/1/export"
    for kind in ("csv", "json"):
        assert client.get(export, params={"format": kind}).is_success
    refused = client.get(export, params={"format": "xlsx"})
    assert_refused(refused, 503, "temporary folder")
    assert refused.headers["Retry-After"] == "2"
    assert_refused(client.post("/v1/rankings", content=b" " * 9 * 2**20), 503, "temporary folder")
    assert 'route="/v1/problems",status="201"} 2.0' in client.get("/metrics").text
    assert server.log.count("Booting worker") == 2


def test_a_full_folder(database_url, tmp_path):
    if subprocess.run([*UNSHARE, "true"]).returncode:
        pytest.skip("This system allows no mount namespace, as in a Docker container.")
    (folder := tmp_path / "small").mkdir()
    env = {**environment(database_url, workers=1), "TMPDIR": str(folder)}
    with serving(env, command=ON_A_SMALL_DISK) as server, Client(server.url) as client:
        disk = Path(f"/proc/{server.process.pid}/root{folder}")
        suppliers = [{"key": f"S{n}", "values": {"price": 90, "quality": 7}} for n in range(5000)]
        large = client.store_problem(alternatives=suppliers)
        client.evaluate(large)
        export = f"{large}/evaluations/1/export?format=xlsx"
        assert_refused(client.get(export), 503, "temporary folder")
        assert shutil.disk_usage(disk).used == 0

        (disk / "filler").write_bytes(bytes(DISK_BYTES))
        assert shutil.disk_usage(disk).free == 0
        assert_all_else_works(server, client)


def test_a_deleted_folder(database_url, tmp_path):
    (folder := tmp_path / "scratch").mkdir()
    env = {**environment(database_url, workers=1), "TMPDIR": str(folder)}
    with serving(env) as server, Client(server.url) as client:
        problem = client.store_problem()
        client.evaluate(problem)
        assert client.get(f"{problem}/evaluations/1/export?format=xlsx").is_success
        shutil.rmtree(folder)
        assert_all_else_works(server, client)

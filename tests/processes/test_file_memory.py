"""Costly files, sent to a real server and to the command."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from tests.support.costly_files import prices, shared_text_workbook
from tests.support.servers import COMMAND, environment, run_command, serving

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def millions():
    return prices(2_900_000)


def worker_peak_mebibytes(server):
    master = server.process.pid
    (worker,) = Path(f"/proc/{master}/task/{master}/children").read_text().split()
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{worker}/status").read_text())[1]) / 1024


def test_a_worker_refuses_costly_files_within_its_memory(tmp_path, millions):
    env = environment(f"sqlite:///{tmp_path}/files.db", workers=1)
    with (
        serving(env, command=COMMAND) as server,
        httpx.Client(base_url=server.url, timeout=120, trust_env=False) as client,
    ):
        workbook = shared_text_workbook(20_000, 5)
        with ThreadPoolExecutor(2) as pool:
            replies = pool.map(
                lambda path: client.post(path, content=workbook),
                ["/v1/imports/preview", "/v1/imports"],
            )
            # One of the two may be told to come back, if the worker lets none wait.
            assert 413 in (statuses := {reply.status_code for reply in replies})
            assert statuses <= {413, 503}
        refused = client.post("/v1/imports", content=millions)
        assert (refused.status_code, refused.json()["code"]) == (422, "limit_exceeded")
        assert "at least 200," in refused.json()["detail"]
        assert worker_peak_mebibytes(server) < 700


def test_the_command_follows_the_same_settings(tmp_path, millions):
    (tmp_path / "many.csv").write_bytes(millions)
    (tmp_path / "long.xlsx").write_bytes(shared_text_workbook(200, 1))
    env = environment(max_alternatives=5_000, max_unpacked_bytes=1_000_000)
    for name, mention in (("many.csv", "at least 5,"), ("long.xlsx", "more than 1,000,000 bytes")):
        done = run_command("rank", str(tmp_path / name), env=env)
        assert (done.returncode, done.stdout) == (1, "")
        assert mention in done.stderr

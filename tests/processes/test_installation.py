import os
import shutil
import subprocess
import sys

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import Client
from tests.support.contract import ROOT
from tests.support.servers import environment, serving

pytestmark = pytest.mark.slow


def run(*command, cwd=None):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run(command, cwd=cwd, env=env, check=True, timeout=900)


def wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT)
    return next((folder / "dist").glob("*.whl"))


def git_url(folder):
    """A repository of the files as they are now, committed or not."""
    repository = folder / "repository"
    ignored = shutil.ignore_patterns(".*", "__pycache__", "node_modules", "build", "*.db*")
    shutil.copytree(ROOT, repository, ignore=ignored)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], ["commit", "--message", "Test"]):
        run("git", *author, *step, cwd=repository)
    return f"git+{repository.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_serves_from_outside_the_checkout(tmp_path, source):
    binaries = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "venv", binaries.parent)
    run(binaries / "pip", "install", "-q", "-c", ROOT / "constraints.txt", source(tmp_path))
    env = environment()
    del env["PYTHONPATH"]
    with (
        serving(env, command=[binaries / "topsis-rad"], cwd=tmp_path) as server,
        Client(server.url) as client,
    ):
        problem, request = store_case(client, load_cases("paper")["example-c"])
        winner = client.evaluate(problem, **request)["results"]["items"][0]
        assert (winner["key"], round(winner["score"], 4)) == ("A4", 0.8758)
        report = client.get(f"{problem}/evaluations/1/export?format=html")
        assert "0.8758" in report.text
        workbench = ROOT / "service" / "topsis_rad" / "workbench"
        files = [f"/workbench/{path.relative_to(workbench)}" for path in workbench.rglob("*.*")]
        files[files.index("/workbench/index.html")] = "/"
        for page in ("/docs", "/docs/start.js", "/docs/swagger-ui-bundle.js", *files):
            assert client.get(page).status_code == 200
    assert (tmp_path / "topsis-rad.db").exists()

"""The Dockerfile's steps, replayed in a folder with this machine's Python for the base image."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import Client, assert_refused
from tests.support.contract import ROOT
from tests.support.deployment import api_pod, parse_copy, run_tool, stages, variables_of
from tests.support.keys import bearer
from tests.support.servers import serving

pytestmark = pytest.mark.slow

_IMAGE_PATH = re.compile(r"/(build|data|opt)\b")


class Image:
    """`root` stands for /. The stages share it, and what the last does not copy is removed."""

    def __init__(self, root):
        self.root, self.final = root, dict(stages()[-1])
        build, final = stages()
        # Building needs this machine's way to a package index. Running gets nothing of it.
        outside = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        self._replay(build, {**outside, "PATH": f"{Path(sys.executable).parent}:{os.defpath}"})
        built = root.with_name("built")
        root.rename(built)
        self._replay(final, {"PATH": os.defpath, "HOME": str(root)}, built)

    def run(self, *command, env):
        return subprocess.run(
            command, env=env, cwd=self.workdir, capture_output=True, text=True, timeout=120
        )

    def serving(self, env):
        """The image's own command, but on loopback and a free port."""
        entry, (verb, *options) = (json.loads(self.final[name]) for name in ("ENTRYPOINT", "CMD"))
        assert (verb, options) == ("serve", ["--host", "0.0.0.0", "--port", self.final["EXPOSE"]])
        return serving(env, command=entry, cwd=self.workdir)

    def is_healthy(self, server):
        check = self.final["HEALTHCHECK"].partition("CMD")[2]
        check = check.replace(self.final["EXPOSE"], server.url.rpartition(":")[2])
        return self.run(*json.loads(check), env=self.env).returncode == 0

    def files(self):
        return {path: path.lstat().st_mtime_ns for path in self.root.rglob("*")}

    def _replay(self, stage, env, built=None):
        self.env = env
        for instruction, rest in stage:
            rooted = _IMAGE_PATH.sub(lambda found: f"{self.root}{found[0]}", rest)
            if instruction == "WORKDIR":
                self.workdir = Path(rooted)
                self.workdir.mkdir(parents=True, exist_ok=True)
            elif instruction == "ENV":
                pairs = shlex.split(rooted.replace("$PATH", env["PATH"]))
                env.update(pair.split("=", 1) for pair in pairs)
            elif instruction == "RUN":
                subprocess.run(rooted, shell=True, env=env, cwd=self.workdir, check=True)
            elif instruction == "COPY":
                self._copy(rest, built)
            else:
                assert instruction in ("FROM", "USER", "EXPOSE", "HEALTHCHECK", "ENTRYPOINT", "CMD")

    def _copy(self, rest, built):
        sources, target, is_from_build = parse_copy(rest)
        destination = self.root / target[1:] if target.startswith("/") else self.workdir / target
        for source in sources:
            path = built / source[1:] if is_from_build else ROOT / source
            if path.is_dir():
                caches = None if is_from_build else shutil.ignore_patterns("__pycache__")
                shutil.copytree(path, destination, symlinks=True, ignore=caches)
            else:
                shutil.copy(path, destination)


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    return Image(tmp_path_factory.mktemp("image") / "root")


def make_key(image, env):
    made = image.run("topsis-rad", "keys", "create", "--name", "a", "--role", "admin", env=env)
    return bearer(made.stdout)


def test_hadolint_finds_nothing():
    finished = run_tool("hadolint", "--failure-threshold", "style", "Dockerfile")
    assert finished.returncode == 0, finished.stdout


def test_the_build_context_is_exactly_what_is_copied():
    copies = [parse_copy(rest) for stage in stages() for name, rest in stage if name == "COPY"]
    copied = {path for sources, _, is_from_build in copies if not is_from_build for path in sources}
    patterns = (ROOT / ".dockerignore").read_text().splitlines()
    assert "*" in patterns
    assert {pattern[1:] for pattern in patterns if pattern.startswith("!")} == copied
    assert all((ROOT / path).exists() for path in copied)


def test_the_image_holds_only_pinned_packages(image):
    def pins(text):
        return {line.lower().replace("_", "-") for line in text.splitlines()}

    installed = image.run("pip", "freeze", "--exclude", "topsis-rad", env=image.env).stdout
    assert "gunicorn==" in installed
    assert pins(installed) <= pins((ROOT / "constraints.txt").read_text())


def test_the_image_runs_as_the_manifests_say_and_writes_only_to_tmp(image, postgres_url):
    pod, before = api_pod("trial"), image.files()
    (migrate,), (api,) = pod["initContainers"], pod["containers"]
    database = {"TOPSIS_RAD_DATABASE_URL": postgres_url}
    env = image.env | variables_of(api) | database
    with image.serving(env) as server, Client(server.url) as client:
        assert not image.is_healthy(server)  # serving does not migrate
        command = json.loads(image.final["ENTRYPOINT"]) + migrate["args"]
        assert image.run(*command, env=image.env | variables_of(migrate) | database).returncode == 0
        assert image.is_healthy(server)
        for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
            client.ok("GET", api[probe]["httpGet"]["path"], headers={"Host": "10.0.0.7:8000"})

        assert_refused(client.get("/v1/problems"), 401)
        client.headers.update(make_key(image, env))
        problem, request = store_case(client, load_cases("paper")["example-c"])
        winner = client.evaluate(problem, **request)["results"]["items"][0]
        assert (winner["key"], round(winner["score"], 4)) == ("A4", 0.8758)
        for path in ("/docs", "/metrics", f"{problem}/evaluations/1/export?format=xlsx"):
            assert client.get(path).status_code == 200
        server.process.send_signal(signal.SIGTERM)
        assert server.process.wait(30) == 0
        assert server.lines()
    assert image.files() == before


def test_with_no_settings_the_image_keeps_its_data_in_the_data_folder(image):
    with image.serving(image.env) as server, Client(server.url) as client:
        client.headers.update(make_key(image, image.env))
        client.store_problem()
        assert image.is_healthy(server)
    assert (image.root / "data" / "topsis-rad.db").exists()

"""A copy of the source, changed as a later release would change it, still opens what v1 stored."""

import json
import re
import shutil
from pathlib import Path

import pytest

from tests.support.client import Client
from tests.support.contract import ROOT
from tests.support.servers import COMMAND, environment, run_command, serving

V1 = Path(__file__).parent / "v1"
NEW_FIELD = (
    r"\g<0>    import dataclasses\n"
    r"    added_later: str | None = dataclasses.field(default=None, kw_only=True)\n"
)
# Each file, a pattern in it, and what that becomes.
EDITS = [
    ("engine/__init__.py", r'ENGINE_VERSION = "\d+"', 'ENGINE_VERSION = "99"'),
    ("engine/model.py", r"class (Criterion|Level):\n", NEW_FIELD),
    ("engine/reasons.py", r"class Veto:\n", NEW_FIELD),
    ("operations/evaluations/results.py", r"class Result:\n", NEW_FIELD),
    ("operations/evaluations/manifests.py", r"class Manifest:\n", NEW_FIELD),
    ("operations/problems/profiles.py", r"class Profile:\n", NEW_FIELD),
]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    root = tmp_path_factory.mktemp("next")
    for folder in ("service", "migrations"):
        shutil.copytree(ROOT / folder, root / folder)
    for name, pattern, replacement in EDITS:
        path = root / "service" / "topsis_rad" / name
        text, count = re.subn(pattern, replacement, path.read_text())
        assert count, name
        path.write_text(text)
    return str(root / "service")


def verify(source, bundle):
    env = {**environment(), "PYTHONPATH": source}
    return run_command("verify", "-", env=env, input=json.dumps(bundle))


def test_a_released_bundle_is_still_scored_again(source):
    bundle = json.loads((V1 / "bundle.json").read_bytes())
    intact = verify(source, bundle)
    assert (intact.returncode, "Digests and scores hold" in intact.stdout) == (0, True)
    bundle["results"][0]["standing"] = "Blacklisted"
    edited = verify(source, bundle)
    assert (edited.returncode, "altered field: standing" in edited.stderr) == (1, True)


def test_a_released_database_is_still_scored_again_and_exported_the_same(source, tmp_path):
    recording = json.loads((V1 / "sqlite.json").read_text())
    database = shutil.copy(V1 / "sqlite.database", tmp_path)
    env = {**environment(f"sqlite:///{database}"), "PYTHONPATH": source}
    evaluations = f"{recording['problem']}/evaluations"
    with (
        serving(env, "--workers", "1", command=COMMAND) as server,
        Client(server.url, headers=recording["headers"]) as client,
    ):
        client.event_hooks = {}  # today's spec knows nothing of the new fields
        assert client.evaluate(recording["problem"])["engine_version"] == "99"
        for version in range(1, 6):
            verdict = client.read(f"{evaluations}/{version}/verification")
            assert (verdict["valid"], verdict["recomputed"]) == (True, True), verdict
        exported = client.get(f"{evaluations}/1/export?format=json")
    assert exported.content == (V1 / "bundle.json").read_bytes()

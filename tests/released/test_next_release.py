"""A copy of the source, changed as a later release would change it, still opens what v1 stored."""

import ast
import json
import shutil
from pathlib import Path

import pytest

from tests.support.client import Client
from tests.support.contract import ROOT
from tests.support.servers import COMMAND, environment, run_command, serving

pytestmark = pytest.mark.slow

V1 = Path(__file__).parent / "v1"
GROWING_CLASSES = {
    "engine/model.py": ["Criterion", "Level"],
    "engine/reasons.py": ["Veto"],
    "operations/evaluations/results.py": ["Result"],
    "operations/evaluations/manifests.py": ["Manifest"],
    "operations/problems/scoring_rules.py": ["Profile"],
}


def add_optional_field(path, class_name):
    module = ast.parse(path.read_text())
    (found,) = (node for node in module.body if getattr(node, "name", "") == class_name)
    found.body += ast.parse("added_later: str | None = None").body
    path.write_text(ast.unparse(module))


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    root = tmp_path_factory.mktemp("next")
    for folder in ("service", "migrations"):
        shutil.copytree(ROOT / folder, root / folder)
    package = root / "service" / "topsis_rad"
    with (package / "engine" / "__init__.py").open("a") as engine:
        engine.write('ENGINE_VERSION = "99"\n')
    for name, classes in GROWING_CLASSES.items():
        for class_name in classes:
            add_optional_field(package / name, class_name)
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

"""Clients are generated from the committed spec, and their examples run against a real server."""

import os
import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from unittest.mock import ANY

import openpyxl
import pytest

from tests.support import tender
from tests.support.client import Client
from tests.support.contract import ROOT, SPEC
from tests.support.keys import key_from_command
from tests.support.servers import environment, serving

pytestmark = pytest.mark.sdk

EXAMPLES = ROOT / "examples"
SPEC_FILE = ROOT / "openapi" / "openapi.json"
DEBIAN_JARS = ["/usr/share/java/httpmime.jar", "/usr/share/java/jakarta-annotation-api.jar"]
# openapi-generator says these of any 3.1 spec with a closed object and an example body.
GENERATOR_NOTICES = (
    "OpenAPI 3.1 support is still in beta",
    "Failed to get the schema name: null",
    "Ignoring complex example on request body",
)
STORY = """\
imported 4
Alder Castings ranked 0.75
Birch Precision ranked 0.487004213482
Cedar Forge vetoed -
Müller & Söhne incomplete -
added 1 changed 1 reversals 0
refused 422 /criteria/1/key
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def generator_jar():
    return files("openapi_generator_cli") / "openapi-generator.jar"


def generate(language, output):
    settings = EXAMPLES / language / "generator.yaml"
    options = ["-i", SPEC_FILE, "-c", settings, "-o", output]
    log = run("java", "-jar", generator_jar(), "generate", *options)
    warnings = re.findall(r"(?:WARN|ERROR) .*", log)
    assert [line for line in warnings if not any(n in line for n in GENERATOR_NOTICES)] == []


def assert_models_are_ours(models):
    """A name that the spec lacks, such as InlineObject, was made up by the generator."""
    assert {path.stem for path in models} - {"index", "AbstractOpenApiSchema"} == {
        name for name, schema in SPEC["components"]["schemas"].items() if "properties" in schema
    } - {"FileUpload"}


def generate_python(folder, spec_file):
    tools = Path(sys.executable).parent  # the generator tidies its output with ruff
    settings = EXAMPLES / "python" / "generator.yaml"
    options = ["--path", spec_file, "--config", settings, "--output-path", folder / "client"]
    path = {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    run("openapi-python-client", "generate", *options, "--fail-on-warning", env=os.environ | path)
    return folder / "client" / "topsis_rad_client"


def build_python(folder):
    package = generate_python(folder, SPEC_FILE)
    sources = "".join(model.read_text() for model in (package / "models").glob("*.py"))
    assert set(re.findall(r"^class (\w+)", sources, re.M)) == set(SPEC["components"]["schemas"])
    shutil.copytree(package, folder / package.name)
    return [sys.executable, shutil.copy(EXAMPLES / "python" / "example.py", folder)]


def build_typescript(folder):
    shutil.copytree(EXAMPLES / "typescript", folder, dirs_exist_ok=True)
    shutil.copy(ROOT / "package.json", folder)
    (folder / "node_modules").symlink_to(ROOT / "node_modules")
    generate("typescript", folder / "client")
    assert_models_are_ours((folder / "client" / "models").iterdir())
    run(ROOT / "node_modules" / ".bin" / "tsc", "--project", folder)
    return ["node", folder / "build" / "example.js"]


def build_java(folder):
    generate("java", folder / "client")
    source = folder / "client" / "src" / "main" / "java"
    assert_models_are_ours((source / "topsisrad" / "model").iterdir())
    # Debian lacks Jackson's module for java.time. The generator's own jar has it, and the rest.
    classpath = os.pathsep.join(map(str, [folder, generator_jar(), *DEBIAN_JARS]))
    sources = [EXAMPLES / "java" / "Example.java", *source.rglob("*.java")]
    run("javac", "-encoding", "UTF-8", "-proc:none", "-cp", classpath, "-d", folder, *sources)
    encodings = [f"-D{name}.encoding=UTF-8" for name in ("file", "stdout")]
    return ["java", *encodings, f"-Djava.io.tmpdir={folder}", "-cp", classpath, "Example"]


@pytest.mark.parametrize("build", [build_python, build_typescript, build_java])
def test_an_example_runs_on_a_freshly_generated_client(build, tmp_path, database_url):
    command, settings = build(tmp_path), environment(database_url)
    with serving(settings) as server:
        _, key = key_from_command(settings, "erp", "editor")["Authorization"].split()
        access = {"TOPSIS_RAD_URL": server.url, "TOPSIS_RAD_KEY": key}
        report = tmp_path / "report.xlsx"
        told = run(*command, EXAMPLES / "suppliers.csv", report, env=os.environ | access)
    assert told == STORY
    ranking = openpyxl.load_workbook(report).worksheets[0]
    assert any("Dogwood Steel" in row for row in ranking.values)


def test_a_client_of_the_released_spec_edits_a_grouped_problem_and_erases_nothing(
    tmp_path, database_url
):
    package = generate_python(tmp_path, ROOT / "openapi" / "released" / "v1.json")
    levels = {key: tender.PROFILE["levels"][key] for key in ("price", "method", "team")}
    bids = [
        {"key": bid["key"], "values": {key: bid["values"][key] for key in levels}}
        for bid in tender.BIDS
    ]
    with serving(environment(database_url)) as server, Client(server.url) as client:
        problem = client.store_problem(
            tender.CRITERIA[:3], bids, groups=tender.GROUPS, **{**tender.PROFILE, "levels": levels}
        )
        profile = client.first(f"{problem}/profiles")
        expected, rules = client.read(problem), client.read(profile)
        program = [sys.executable, Path(__file__).with_name("rename_criterion.py")]
        told = run(
            *program,
            server.url,
            expected["id"],
            env=os.environ | {"PYTHONPATH": str(package.parent)},
        )
        expected["criteria"][1]["name"] = "Method statement"
        rules["levels"]["team"]["veto"] = 1
        assert client.read(problem) == {**expected, "updated_at": ANY}
        assert client.read(profile) == {**rules, "revision": 2}
    assert told == "ranked ranked ranked vetoed incomplete\n"

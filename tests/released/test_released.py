"""What each release stored opens whole in this one. The folders come from record.py."""

import json
import shutil
from pathlib import Path

import psycopg
import pytest
from click.testing import CliRunner

from tests.support.databases import SERVER_URL
from topsis_rad.cli import main
from topsis_rad.engine import ENGINE_VERSION
from topsis_rad.engine.releases import ENGINES
from topsis_rad.operations.codecs.manifests import read_manifest, write_manifest

ENGINE = "postgresql" if SERVER_URL else "sqlite"

BUNDLES = sorted(Path(__file__).parent.glob("v*/bundle*.json"))

each_released_bundle = pytest.mark.parametrize("path", BUNDLES, ids=lambda path: path.name)


@pytest.fixture(params=sorted(Path(__file__).parent.glob("v*")), ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def recording(release):
    return json.loads((release / f"{ENGINE}.json").read_text())


@pytest.fixture
def upgraded(release, recording, database_url, service_with, client_with):
    """A client of the release's database after migration, with the key that was made then."""
    if SERVER_URL:
        with psycopg.connect(database_url.replace("+psycopg", "")) as connection:
            connection.execute((release / "postgresql.sql").read_text(encoding="utf-8"))
    else:
        shutil.copy(release / "sqlite.database", database_url.removeprefix("sqlite:///"))
    service_with(database_url=database_url).migrate()
    client = client_with(database_url=database_url)
    client.headers.update(recording["headers"])
    return client


def without_new_fields(now, then):
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: without_new_fields(now[name], then[name]) for name in then if name in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(without_new_fields, now, then))
    return now


def test_a_released_database_reads_the_same(upgraded, recording):
    for path, then in recording["replies"].items():
        assert without_new_fields(upgraded.read(path), then) == then, path


def test_a_released_database_takes_a_new_version_and_all_verify(upgraded, recording):
    problem = recording["problem"]
    upgraded.upsert(problem, [{"key": "Newcomer", "values": {"price": 81, "quality": 9}}])
    previous = recording["replies"][f"{problem}/evaluations/4"]
    assert upgraded.evaluate(problem)["previous_digest"] == previous["digest"]
    comparison = upgraded.read(f"{problem}/comparison", base=4, target=5)
    assert (comparison["summary"]["added"], comparison["summary"]["changed"]) == (1, 0)
    for version in range(1, 6):
        verdict = upgraded.read(f"{problem}/evaluations/{version}/verification")
        assert (verdict["valid"], verdict["recomputed"], verdict["problems"]) == (True, True, [])


@pytest.mark.skipif(bool(SERVER_URL), reason="The bundle was exported from the SQLite database.")
def test_a_released_evaluation_is_exported_as_the_same_bytes(upgraded, recording, release):
    exported = upgraded.get(f"{recording['problem']}/evaluations/1/export?format=json")
    assert exported.content == (release / "bundle.json").read_bytes()


@each_released_bundle
def test_a_released_bundle_is_scored_again_and_verifies(path):
    result = CliRunner().invoke(main, ["verify", str(path)], catch_exceptions=False)
    assert (result.exit_code, "Digests and scores hold" in result.stdout) == (0, True)
    assert json.loads(path.read_bytes())["digest"] in result.stdout


@each_released_bundle
def test_a_released_manifest_is_written_again_as_it_was(path):
    document = json.loads(path.read_bytes())["evaluation"]
    assert json.dumps(write_manifest(read_manifest(document))) == json.dumps(document)


def test_every_earlier_engine_is_kept_and_has_recorded_bundles():
    earlier = {str(version) for version in range(1, int(ENGINE_VERSION))}
    recorded = {json.loads(path.read_bytes())["evaluation"]["engine_version"] for path in BUNDLES}
    assert set(ENGINES) == {*earlier, ENGINE_VERSION}
    assert earlier <= recorded


def test_a_released_database_has_its_text_counted(upgraded, service_with, database_url):
    with service_with(database_url=database_url).database.engine.connect() as connection:
        counted = connection.exec_driver_sql("SELECT sum(text_bytes) FROM problems").scalar()
        details = connection.exec_driver_sql("SELECT details FROM blocks WHERE current_run >= 0")
        assert counted == sum(len(text.encode()) for text in details.scalars() if text) > 0

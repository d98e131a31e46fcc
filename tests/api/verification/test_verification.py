"""Each test alters the database behind the service's back, as its administrator could."""

import numpy as np
import pytest
from sqlalchemy import select

from tests.support.client import assert_refused
from topsis_rad.operations.codecs.digests import manifest_digest, results_digest
from topsis_rad.operations.verification import chain_checks
from topsis_rad.store.models import Base
from topsis_rad.store.packing.records import RECORD, in_key_order

TABLES = Base.metadata.tables


class Vandal:
    def __init__(self, engine):
        self.engine = engine

    def run(self, statement):
        with self.engine.begin() as connection:
            is_text = isinstance(statement, str)
            result = (connection.exec_driver_sql if is_text else connection.execute)(statement)
            return result.scalar() if result.returns_rows else None

    def rows_of(self, table, version):
        """Each version of the fixture has one block, one chunk of results and one of the index."""
        evaluations = TABLES["evaluations"].c
        pk = select(evaluations.pk).where(evaluations.version == version).scalar_subquery()
        columns = TABLES[table].c
        if table == "blocks":
            return columns.number == version
        return columns.get("evaluation_pk", evaluations.pk) == pk

    def read(self, table, version, column):
        return self.run(select(TABLES[table].c[column]).where(self.rows_of(table, version)))

    def alter(self, table, version, column, change):
        changed = {column: change(self.read(table, version, column))}
        self.run(TABLES[table].update().where(self.rows_of(table, version)).values(changed))

    def alter_value(self, version):
        old, new = np.float64(110).tobytes(), np.float64(95).tobytes()
        self.alter("blocks", version, "packed_values", lambda packed: packed.replace(old, new))

    def alter_score(self, version):
        records = np.frombuffer(self.read("result_chunks", version, "packed"), RECORD).copy()
        records["outcome"]["score"][1] = 0.5
        self.alter("result_chunks", version, "packed", lambda _: records.tobytes())
        return results_digest(in_key_order(records)["outcome"])

    def alter_manifest(self, version, *, reseal=False, **fields):
        self.alter("evaluations", version, "manifest", lambda manifest: manifest | fields)
        if reseal:
            digest = manifest_digest(self.read("evaluations", version, "manifest"))
            self.alter("evaluations", version, "digest", lambda _: digest)


@pytest.fixture
def vandal(service):
    return Vandal(service.database.engine)


@pytest.fixture
def problem(client):
    problem = client.store_problem(standings=[{"name": "Good", "min_score": 0.6}])
    for quarter in range(3):
        client.evaluate(problem)
        client.upsert(problem, [{"key": "North", "notes": {"price": f"Quote {quarter}"}}])
    return problem


@pytest.fixture
def findings(client, problem):
    def verify(version=3, **query):
        verdict = client.read(f"{problem}/evaluations/{version}/verification", **query)
        assert verdict["valid"] == (not verdict["problems"])
        return [(item["code"], item["version"], item["key"]) for item in verdict["problems"]]

    return verify


def test_untouched_evaluations_are_valid_whatever_happened_to_the_problem(client, problem):
    client.ok("PATCH", f"{problem}?force=true", {"criteria": [{"key": "a", "direction": "cost"}]})
    client.upsert(problem, [{"key": "B", "values": {"a": 1e300}}, {"key": "A"}], mode="replace")
    client.evaluate(problem, method="topsis")
    client.upsert(problem, [], mode="replace")
    client.evaluate(problem, method="topsis")
    for made in client.read_all(f"{problem}/evaluations"):
        path = f"{problem}/evaluations/{made['version']}/verification"
        assert client.read(path, digest=made["digest"].upper()) == {
            "valid": True,
            "version": made["version"],
            "digest": made["digest"],
            "recomputed": True,
            "contents_checked_from": 1,
            "problems": [],
            "warnings": [],
        }


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_altered_value_is_found_in_this_or_an_earlier_version(vandal, findings, version):
    vandal.alter_value(version)
    assert findings()[:2] == [
        ("alternative_altered", version, "South"),
        ("inputs_altered", version, None),
    ]
    assert ("result_differs", version, "South") in findings()
    assert version == 1 or findings(version - 1) == []


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_altered_score_is_found_in_this_or_an_earlier_version(vandal, findings, version):
    vandal.alter_score(version)
    assert findings() == [("results_altered", version, None), ("result_differs", version, "South")]


@pytest.mark.parametrize(("column", "old"), [("details", "Quote"), ("names", "Ltd")])
def test_an_altered_note_or_name_is_found(vandal, findings, column, old):
    vandal.alter("blocks", 3, column, lambda text: text.replace(old, "Other"))
    assert findings() == [("alternative_altered", 3, "North"), ("inputs_altered", 3, None)]


@pytest.mark.parametrize("column", ["packed_values", "digests", "keys"])
def test_padding_that_would_shift_the_next_blocks_rows_is_found(vandal, findings, column):
    def pad(part):
        return part.replace("]", ',"Ghost"]') if column == "keys" else part * 2

    vandal.alter("blocks", 2, column, pad)
    assert findings() == [("contents_unreadable", 2, None)]


def test_results_that_are_filed_under_another_page_are_found(vandal, findings):
    vandal.alter("result_chunks", 2, "number", lambda number: number + 1)
    assert findings() == [("index_altered", 2, None)]


def test_an_altered_manifest_is_found_and_sealing_it_again_breaks_the_chain(vandal, findings):
    vandal.alter_manifest(1, label="Backdated")
    assert findings() == [("manifest_altered", 1, None)]
    vandal.alter_manifest(1, reseal=True)
    assert findings() == findings(1) == [("link_broken", 1, None)]


def test_a_forged_score_with_matching_digests_fails_the_arithmetic(vandal, findings):
    vandal.alter_manifest(3, reseal=True, results_digest=vandal.alter_score(3))
    assert findings() == [("result_differs", 3, "South")]


def test_only_a_kept_digest_shows_a_consistent_rewrite_of_the_last_version(vandal, findings):
    kept = vandal.read("evaluations", 3, "digest")
    vandal.alter_manifest(3, reseal=True, label="Rewritten")
    assert findings() == []
    assert findings(digest=kept) == [("other_digest", 3, None)]


@pytest.mark.parametrize("version", [1, 2])
def test_a_deleted_version_is_missed(vandal, findings, version):
    vandal.run(f"DELETE FROM evaluations WHERE version = {version}")
    assert findings() == [("version_missing", version, None)]


def test_a_version_that_poses_as_a_restatement_is_found(vandal, findings):
    vandal.alter("evaluations", 3, "restates", lambda _: 1)
    assert findings() == [("manifest_misfiled", 3, None)]


def test_results_put_in_another_order_are_found(vandal, findings):
    size = RECORD.itemsize
    vandal.alter("result_chunks", 3, "packed", lambda packed: packed[size:] + packed[:size])
    assert findings() == [("results_reordered", 3, None), ("index_altered", 3, None)]


def test_a_key_that_points_at_a_rivals_results_is_found(vandal, findings):
    vandal.run("UPDATE seats SET number = 3 - number")
    assert findings(1) == [("index_altered", 1, None)]


@pytest.mark.parametrize(
    "damage",
    [
        "DELETE FROM blocks",
        "DELETE FROM result_chunks",
        "DELETE FROM seat_chunks",
        "UPDATE blocks SET keys = '[1, null]'",
        "UPDATE blocks SET keys = 'x'",
        "UPDATE blocks SET width = 1",
        "UPDATE blocks SET packed_values = substr(packed_values, 2)",
        "UPDATE result_chunks SET packed = substr(packed, 2)",
        "UPDATE evaluations SET manifest = '[]'",
        """UPDATE evaluations SET manifest = '{"counts": 1e999, "engine_version": "1"}'""",
        "UPDATE evaluations SET slots = 'null'",
        """UPDATE evaluations SET slots = '{"price": 1, "quality": 0}'""",
        """UPDATE evaluations SET slots = '{"price": 99999999999}'""",
    ],
)
def test_damage_is_a_finding_and_not_a_failure(vandal, findings, damage):
    vandal.run(damage)
    assert 3 in [version for _, version, _ in findings()]


def test_an_unknown_engines_scores_are_checked_by_digest_alone(client, problem, vandal):
    vandal.alter_manifest(3, reseal=True, engine_version="0")
    verdict = client.read(f"{problem}/evaluations/3/verification")
    assert (verdict["valid"], verdict["recomputed"]) == (True, False)
    assert [warning["code"] for warning in verdict["warnings"]] == ["other_engine_version"]


def test_a_manifest_with_an_unknown_field_is_never_passed_on_its_digests(client, problem, vandal):
    vandal.alter_manifest(3, reseal=True, period="2026-03")
    (finding,) = client.read(f"{problem}/evaluations/3/verification")["problems"]
    assert finding["code"] == "not_recomputable"
    assert '"period"' in finding["detail"]
    assert "upgrade topsis-rad" in finding["detail"]


@pytest.mark.parametrize(
    "path",
    [
        "evaluations",
        "evaluations/3",
        "evaluations/latest",
        "evaluations/3/results",
        "evaluations/3/export?format=json",
        "evaluations/3/stability",
        "comparison",
        "history?key=North",
    ],
)
def test_reading_a_manifest_with_an_unknown_field_says_to_upgrade(client, problem, vandal, path):
    vandal.alter_manifest(3, reseal=True, period="2026-03")
    assert_refused(client.get(f"{problem}/{path}"), 503, '"period"', "upgrade", code="format_newer")
    assert client.read(f"{problem}/evaluations/2")["version"] == 2


def test_a_long_chain_says_which_contents_it_left_unopened(
    client, problem, vandal, findings, monkeypatch
):
    monkeypatch.setattr(chain_checks, "EARLIER_ROWS", 1)
    vandal.alter_value(1)
    verdict = client.read(f"{problem}/evaluations/3/verification")
    assert (verdict["valid"], verdict["contents_checked_from"]) == (True, 2)
    assert "Verify version 1" in verdict["warnings"][0]["detail"]
    vandal.alter_manifest(1, label="Backdated")
    assert findings() == [("manifest_altered", 1, None)]

import copy
import json
import re

import pytest
from click.testing import CliRunner

from tests.support.client import CRITERIA, LEVELS
from tests.support.servers import environment, run_command
from tests.support.tender import store_tender
from topsis_rad.cli import main
from topsis_rad.operations.codecs.digests import manifest_digest


def verify(bundle, *flags):
    content = bundle if isinstance(bundle, str | bytes) else json.dumps(bundle)
    return CliRunner().invoke(main, ["verify", "-", *flags], input=content, catch_exceptions=False)


def bundle_of(client, problem, **request):
    version = client.evaluate(problem, **request)["version"]
    return client.read(f"{problem}/evaluations/{version}/export", format="json")


@pytest.fixture
def bundle(client):
    problem = client.store_problem(standings=[{"name": "Preferred", "min_score": 0.7}])
    details = {"notes": {"price": "Offer 7"}, "attributes": {"city": "Århus"}}
    client.upsert(problem, [{"key": "North", **details}])
    return bundle_of(client, problem)


def test_a_bundle_is_checked_with_no_database(bundle, tmp_path):
    (tmp_path / "bundle.json").write_text(json.dumps(bundle))
    env = environment("postgresql://nobody@127.0.0.1:1/none")
    result = run_command("verify", "bundle.json", env=env, cwd=tmp_path)
    assert (result.returncode, result.stdout.split()[-1]) == (0, bundle["digest"])


def test_every_kind_of_evaluation_verifies(client):
    problem = client.store_problem(
        levels={**LEVELS, "quality": {**LEVELS["quality"], "if_missing": 6}}
    )
    bundles = [bundle_of(client, problem), bundle_of(client, problem, method="topsis")]
    client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    client.ok("PATCH", problem, {"criteria": [{"key": "later", "direction": "cost"}, *CRITERIA]})
    client.upsert(problem, [{"key": "North", "values": {"later": 1e-300}}])
    bundles += [bundle_of(client, problem), bundle_of(client, problem, method="topsis", restates=1)]
    bundles.append(bundle_of(client, client.store_problem(alternatives=[])))
    assert [verify(bundle).exit_code for bundle in bundles] == [0] * 5


def test_a_bundle_may_be_saved_afresh_by_another_program(bundle):
    whole_numbers = json.loads(
        json.dumps(bundle), parse_float=lambda text: json.loads(text.removesuffix(".0"))
    )
    assert (
        verify(json.dumps(whole_numbers, indent=2, sort_keys=True).encode("utf-16")).exit_code == 0
    )


def test_a_bundle_may_be_saved_by_a_program_that_has_only_floats(bundle):
    only_floats = json.loads(json.dumps(bundle), parse_int=float)
    assert verify({**only_floats, "format_version": 1}).exit_code == 0


def paths(document, path=()):
    if isinstance(document, dict | list):
        for step in document if isinstance(document, dict) else range(len(document)):
            yield (*path, step)
            yield from paths(document[step], (*path, step))


def changed(value):
    if isinstance(value, int | float):
        return [value + 1, str(value)]
    if isinstance(value, list | dict):
        return [[*value, "x"] if isinstance(value, list) else {**value, "x": 1}]
    return [f"{value}x", 0]


@pytest.fixture
def tender_bundle(client):
    problem = store_tender(client)
    client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    return bundle_of(client, problem)


def test_a_tenders_bundle_has_format_2_and_all_that_the_api_shows(client, tender_bundle):
    manifest = tender_bundle["evaluation"]
    assert (tender_bundle["format_version"], manifest.pop("format_version")) == (2, 2)
    path = f"/v1/problems/{manifest['problem_id']}/evaluations/1"
    evaluation = client.read(path)
    assert tender_bundle["results"] == evaluation.pop("results")["items"]
    assert {**manifest, "digest": tender_bundle["digest"]} == evaluation
    verdict = client.read(f"{path}/verification")
    assert (verdict["valid"], verdict["recomputed"]) == (True, True)


@pytest.mark.parametrize(
    "change",
    [
        lambda manifest: manifest["groups"][0].update(weight=50),
        lambda manifest: manifest["criteria"][2].update(group=None),
        lambda manifest: manifest["profile"].update(group_minimums={}),
        lambda manifest: manifest["profile"]["levels"]["team"].update(optional=False),
        lambda manifest: manifest["profile"]["levels"]["weeks"].update(upper_veto=22),
        lambda manifest: manifest["groups"][0].update(group="quality"),
        lambda manifest: manifest["groups"].append(manifest["groups"][0]),
    ],
)
def test_an_altered_rule_is_found_even_under_a_new_digest(tender_bundle, change):
    change(tender_bundle["evaluation"])
    tender_bundle["digest"] = manifest_digest(tender_bundle["evaluation"])
    assert verify(tender_bundle).exit_code == 1


@pytest.mark.parametrize("kind", ["bundle", "tender_bundle"])
def test_a_change_to_any_field_is_found(request, kind):
    bundle = request.getfixturevalue(kind)
    assert verify(bundle).exit_code == 0
    for *steps, last in paths(bundle):
        altered = holder = copy.deepcopy(bundle)
        for step in steps:
            holder = holder[step]
        for value in changed(holder[last]):
            holder[last] = value
            assert verify(altered).exit_code == 1, (steps, last, value)


def test_an_altered_score_is_named(bundle):
    bundle["results"][1]["score"] = 0.9
    assert '"South" has the score 0.9' in verify(bundle).stderr


def test_a_reordered_or_shortened_list_is_found(bundle):
    for change in (lambda rows: rows[::-1], lambda rows: rows[:-1]):
        lists = {name: change(bundle[name]) for name in ("results", "alternatives")}
        assert verify({**bundle, **lists}).exit_code == 1


def test_a_field_given_twice_is_refused(bundle):
    assert "twice" in verify(json.dumps(bundle).replace('"rank": 2', '"rank": 1, "rank": 2')).stderr


def test_the_digest_can_be_held_against_a_trusted_copy(bundle):
    assert verify(bundle, "--digest", bundle["digest"].upper()).exit_code == 0
    assert verify(bundle, "--digest", "0" * 64).exit_code == 1


def sealed_again(bundle, **fields):
    manifest = {**bundle["evaluation"], **fields}
    return {**bundle, "evaluation": manifest, "digest": manifest_digest(manifest)}


def test_a_bundle_of_a_newer_format_is_told_to_upgrade(bundle):
    result = verify({**bundle, "format_version": 99, "ratings": []})
    assert result.exit_code == 1
    assert re.search("format version 99.*upgrade topsis-rad", result.stderr)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"period": "2026-03"}, 'the field "period"'),
        ({"format_version": 99}, "format version 99"),
        ({"engine_version": "99"}, 'engine version "99"'),
        ({"method": "vikor"}, 'the method "vikor"'),
    ],
)
def test_what_cannot_be_scored_again_is_called_neither_valid_nor_altered(bundle, fields, cause):
    result = verify(sealed_again(bundle, **fields))
    assert (result.exit_code, result.stdout, "altered" in result.stderr) == (1, "", False)
    assert re.search(f"{cause}.*upgrade topsis-rad", result.stderr)


@pytest.mark.parametrize("fields", [{"period": "2026-03"}, {"engine_version": "99"}], ids=str)
def test_posing_as_a_newer_release_hides_no_alteration(bundle, fields):
    unsealed = {**bundle, "evaluation": {**bundle["evaluation"], **fields}}
    assert "was altered" in verify(unsealed).stderr
    assert (
        "was altered" in verify(sealed_again(bundle, **fields), "--digest", bundle["digest"]).stderr
    )


@pytest.mark.parametrize("version", [0, "1", None, 1.5])
def test_a_format_version_that_no_release_has_is_not_told_to_upgrade(bundle, version):
    result = verify({**bundle, "format_version": version})
    assert (result.exit_code, "no release has" in result.stderr) == (1, True)


@pytest.mark.parametrize("content", ["", "a,b", "[]", "{}", "[" * 9999, b"\xff\xfe\xfd"], ids=len)
def test_another_file_is_told_what_to_export(content):
    result = verify(content)
    assert (result.exit_code, "format=json" in result.stderr) == (1, True)

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import by_key

CASES = load_cases("paper", "published", "edges", "rules")


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_known_case_gives_its_answer_both_stateless_and_stored(client, case):
    ranking = client.ok("POST", "/v1/rankings", case["request"])
    results = by_key(ranking["items"])
    assert results.keys() == case["expected"].keys()
    for key, expected in case["expected"].items():
        found = {field: results[key][field] for field in expected}
        assert found == pytest.approx(expected, abs=case["tolerance"]), key
    assert {warning["code"] for warning in ranking["warnings"]} >= set(case.get("warnings", ()))

    problem, request = store_case(client, case)
    evaluation = client.evaluate(problem, **request)
    assert client.read(f"{problem}/evaluations/1") == evaluation
    assert evaluation["results"]["items"] == ranking.pop("items")
    assert {field: evaluation[field] for field in ranking} == ranking

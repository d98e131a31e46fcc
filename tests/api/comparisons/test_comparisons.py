import random
from itertools import combinations

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import CRITERIA, LEVELS, assert_refused, by_key

PAPER = load_cases("paper")
NOTHING = dict.fromkeys(["added", "removed", "newly_vetoed", "requalified", "changed"], 0)
UNMOVED = {"promoted": 0, "demoted": 0}


def add_a11(client, column):
    problem, request = store_case(client, PAPER[f"table-15-{column}-before"])
    client.evaluate(problem, **request)
    client.upsert(problem, PAPER[f"table-15-{column}-after"]["request"]["alternatives"][-1:])
    client.evaluate(problem, **request)
    return client.read(f"{problem}/comparison", base=1, target=2)


def change_profile(client, problem, **changes):
    client.ok("PATCH", client.first(f"{problem}/profiles"), changes)


def test_adding_a11_under_classic_topsis_reverses_six_pairs(client):
    comparison = add_a11(client, 1)
    assert comparison["comparable"] is False
    assert comparison["summary"] == {
        **NOTHING,
        "added": 1,
        "unchanged": 10,
        "reversals": 6,
        **UNMOVED,
    }
    assert {item["score_change"] for item in comparison["items"]} == {None}
    assert "The worst value of C1 went from 58 to 25." in [
        reason["detail"] for reason in comparison["reasons"]
    ]
    assert by_key(comparison["items"])["A6"]["rank_change"] == 3


@pytest.mark.parametrize("column", [2, 3, 4])
def test_adding_a11_under_a_profile_moves_no_score(client, column):
    comparison = add_a11(client, column)
    assert (comparison["comparable"], comparison["reasons"]) == (True, [])
    assert comparison["summary"] == {
        **NOTHING,
        "added": 1,
        "unchanged": 10,
        "reversals": 0,
        **UNMOVED,
    }
    expected = PAPER[f"table-15-{column}-before"]["expected"]
    assert {item["key"]: item["score_change"] for item in comparison["items"] if item["base"]} == {
        key: 0 if result["status"] == "ranked" else None for key, result in expected.items()
    }


def test_each_alternative_has_one_kind_of_change(client):
    problem = client.store_problem()
    client.upsert(problem, [{"key": key, "values": {"price": 99, "quality": 6}} for key in "AB"])
    before = by_key(client.evaluate(problem)["results"]["items"])
    client.ok("DELETE", client.first(f"{problem}/alternatives", key="West"))
    changes = {"North": {"price": 80, "quality": 9}, "South": {"price": 121}, "East": {"price": 99}}
    items = [{"key": key, "values": values} for key, values in changes.items()]
    client.upsert(problem, [*items, {"key": "New"}, {"key": "A", "name": "Renamed"}])
    after = by_key(client.evaluate(problem)["results"]["items"])

    comparison = client.read(f"{problem}/comparison")
    assert [
        (item["key"], item["change"], item["changed_criteria"]) for item in comparison["items"]
    ] == [
        ("North", "changed", ["price", "quality"]),
        ("East", "requalified", ["price"]),
        ("A", "unchanged", []),
        ("B", "unchanged", []),
        ("South", "newly_vetoed", ["price"]),
        ("New", "added", []),
        ("West", "removed", []),
    ]
    assert comparison["summary"] == {
        **dict.fromkeys(NOTHING, 1),
        "unchanged": 2,
        "reversals": 0,
        "promoted": 1,
        "demoted": 1,
    }
    assert comparison["items"][0]["score_change"] == 0.25
    for item in comparison["items"]:
        assert (item["base"], item["target"]) == (before.get(item["key"]), after.get(item["key"]))
    assert client.read_all(f"{problem}/comparison", limit=2) == comparison["items"]
    unchanged = client.read(f"{problem}/comparison", change="unchanged")
    assert (unchanged["total"], unchanged["items"]) == (2, comparison["items"][2:4])


def test_a_supplier_that_left_and_came_back_is_the_same_one(client):
    problem = client.store_problem()
    client.evaluate(problem)
    client.ok("DELETE", client.first(f"{problem}/alternatives", key="North"))
    client.upsert(problem, [{"key": "North", "values": {"price": 90, "quality": 8}}])
    client.evaluate(problem)
    assert client.read(f"{problem}/comparison")["summary"]["unchanged"] == 4


@pytest.mark.parametrize(
    ("changes", "reasons"),
    [
        (
            {"levels": {"price": {"veto": 110, "desired": 80}}},
            {"veto_changed": "The veto of price went from 120 to 110."},
        ),
        (
            {"levels": {"quality": {"veto": 5, "desired": 9.5, "if_missing": 6}}},
            {
                "desired_changed": "The desired level of quality went from 9 to 9.5.",
                "if_missing_changed": "The if_missing of quality went from none to 6.",
            },
        ),
        (
            {"weights": {"price": 1, "quality": 0}},
            {"weight_changed": "The weight of quality went from 0.4 to 0."},
        ),
        ({"weights": {"price": 30, "quality": 20}, "name": "Renamed"}, {}),
    ],
)
def test_a_difference_in_scale_is_spelled_out(client, changes, reasons):
    problem = client.store_problem()
    client.evaluate(problem)
    change_profile(client, problem, **changes)
    client.evaluate(problem)
    comparison = client.read(f"{problem}/comparison")
    assert {reason["code"]: reason["detail"] for reason in comparison["reasons"]} == reasons
    assert comparison["comparable"] == (not reasons)
    assert comparison["items"][0]["score_change"] == (None if reasons else 0)


def test_other_criteria_and_another_method_are_reasons_too(client):
    problem = client.store_problem()
    client.evaluate(problem)
    criteria = [{**CRITERIA[0], "direction": "benefit"}, {"key": "Lead time", "direction": "cost"}]
    client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria})
    client.evaluate(problem, method="topsis")
    assert [reason["detail"] for reason in client.read(f"{problem}/comparison")["reasons"]] == [
        "The method went from topsis_rad to topsis.",
        "The direction of price went from cost to benefit.",
        "The weight of price went from 0.6 to 0.75.",
        'The criterion "Lead time" was added.',
        "The criterion quality was removed.",
    ]


def test_restating_the_base_separates_performance_from_standards(client):
    problem = client.store_problem()
    client.evaluate(problem)
    change_profile(client, problem, levels={"price": {"veto": 100, "desired": 80}})
    client.upsert(problem, [{"key": "North", "values": {"price": 80, "quality": 9}}])
    client.evaluate(problem)
    client.evaluate(problem, restates=1)
    assert client.read(f"{problem}/comparison")["summary"]["newly_vetoed"] == 1

    restated = client.read(f"{problem}/comparison", restate=True)
    assert (restated["comparable"], restated["summary"]["newly_vetoed"]) == (True, 0)
    assert restated["items"][0]["score_change"] > 0
    assert restated == {**client.read(f"{problem}/comparison", base=3, target=2), "base_version": 1}


def test_a_base_cannot_be_restated_on_a_classic_scale_or_outside_fixed_bounds(client):
    problem = client.store_problem()
    client.evaluate(problem)
    client.evaluate(problem, method="topsis")
    response = client.get(f"{problem}/comparison?restate=true")
    assert_refused(response, 422, "classic", pointer="/restate", code="scale_not_fixed")
    client.ok("DELETE", client.first(f"{problem}/alternatives", key="East"))
    client.evaluate(problem, method="topsis_fixed")
    response = client.get(f"{problem}/comparison?restate=true")
    assert_refused(response, 422, "Version 2", '"East"', code="value_out_of_bounds")


def test_the_default_versions_pass_over_restatements(client):
    problem = client.store_problem()
    for request in ({}, {"restates": 1}, {}, {"restates": 1}):
        client.evaluate(problem, **request)
    for query, versions in [({}, (1, 3)), ({"target": 4}, (1, 4)), ({"base": 4}, (4, 3))]:
        comparison = client.read(f"{problem}/comparison", **query)
        assert (comparison["base_version"], comparison["target_version"]) == versions


def test_an_unknown_version_is_named(client):
    problem = client.store_problem(alternatives=[])
    path = f"{problem}/comparison"
    assert_refused(client.get(path), 404, "not been evaluated")
    client.evaluate(problem)
    assert_refused(client.get(path), 404, "before version 1")
    assert_refused(client.get(f"{path}?base=7"), 404, "version 7")
    assert_refused(client.get(f"{path}?base=1&target=0"), 404, "version 0")
    assert_refused(client.get(f"{path}?to=1"), 422, "base, target, restate")
    assert client.read(path, base=1, target=1, restate=True)["items"] == []


def test_reversals_are_counted_among_unchanged_suppliers_ranked_on_both_sides(client):
    chance = random.Random(3)

    def drawn(keys):
        figures = [(chance.randint(78, 124), chance.choice([None, 4, 5, 6, 7, 9])) for _ in keys]
        values = [dict(zip(LEVELS, pair, strict=True)) for pair in figures]
        return [
            {"key": f"S{key}", "values": value} for key, value in zip(keys, values, strict=True)
        ]

    old, new = drawn(range(300)), drawn(chance.sample(range(330), 60))
    problem = client.store_problem(alternatives=old)
    client.evaluate(problem)
    client.upsert(problem, new)
    change_profile(client, problem, weights={"price": 1, "quality": 2})
    client.evaluate(problem)

    before, after = (by_key(client.read_all(f"{problem}/evaluations/{n}/results")) for n in (1, 2))
    kept = [item["key"] for item in old if by_key(new).get(item["key"], item) == item]
    ranks = [(before[key]["rank"], after[key]["rank"]) for key in kept if before[key]["rank"]]
    flipped = sum((a[0] - b[0]) * (a[1] - b[1]) < 0 for a, b in combinations(ranks, 2))
    assert client.read(f"{problem}/comparison")["summary"]["reversals"] == flipped > 0

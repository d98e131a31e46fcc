"""Groups, targets, optional criteria, tie breakers and valid ranges in a stateless ranking."""

import pytest

from tests.support.client import assert_refused, by_key
from tests.support.tender import MARK, PROFILE, tender_request, warned


def rank(client, request):
    return client.ok("POST", "/v1/rankings", request)


def one_criterion(level, values, direction="benefit", **profile):
    return {
        "criteria": [{"key": "x", "direction": direction}],
        "alternatives": [{"key": key, "values": {"x": value}} for key, value in values.items()],
        "profile": {"levels": {"x": level}, **profile},
    }


def test_a_result_has_its_group_scores_and_what_it_skipped_or_broke(client):
    ranking = rank(client, tender_request())
    results = by_key(ranking["items"])
    assert ranking["weights"] == {"price": 0.4, "method": 0.3, "team": 0.2, "weeks": 0.1}
    assert {
        key: (one["status"], one["group_scores"]["quality"]) for key, one in results.items()
    } == {
        "Alder": ("ranked", 1),
        "Birch": ("ranked", pytest.approx(601**0.5 / (601**0.5 + 61**0.5))),
        "Cheap": ("vetoed", 0.4),
        "Gap": ("incomplete", None),
        "Slow": ("vetoed", None),
    }
    assert (results["Birch"]["skipped"], results["Birch"]["missing"]) == (["team"], [])
    assert results["Cheap"]["vetoes"] == [{"criterion": "quality", "value": 0.4, "veto": 0.5}]
    assert results["Slow"]["vetoes"] == [{"criterion": "weeks", "value": 21, "veto": 20}]
    assert ranking["warnings"] == []


def test_a_group_with_no_weight_is_still_a_threshold(client):
    request = tender_request(groups=[{"key": "quality", "weight": 0}])
    scores = {one["key"]: one["score"] for one in rank(client, request)["items"]}
    assert scores == {"Alder": 0.75, "Birch": 0.5, "Cheap": None, "Slow": None, "Gap": None}


def test_a_profiles_weights_cover_the_groups(client):
    request = tender_request()
    request["profile"]["weights"] = {"price": 1, "method": 1, "team": 1, "weeks": 0}
    response = client.post("/v1/rankings", json=request)
    assert_refused(response, 422, 'the group "quality"', pointer="/profile/weights/quality")
    request["profile"]["weights"]["quality"] = 4
    assert rank(client, request)["weights"] == {
        "price": 0.2,
        "method": 0.4,
        "team": 0.4,
        "weeks": 0,
    }
    request["profile"]["weights"].update(price=0, quality=0)
    assert_refused(
        client.post("/v1/rankings", json=request), 422, "its groups", pointer="/profile/weights"
    )


def chain(depth):
    links = [{"key": f"g{level}", "group": f"g{level + 1}"} for level in range(1, depth - 1)]
    return [{"key": "quality", "group": "g1"}, *links, {"key": f"g{depth - 1}"}]


@pytest.mark.parametrize(
    ("groups", "mention", "pointer"),
    [
        ([], 'no group "quality"', "/criteria/1/group"),
        ([{"key": "quality", "group": "lost"}], 'no group "lost"', "/groups/0/group"),
        ([{"key": "quality", "group": "price"}], 'no group "price"', "/groups/0/group"),
        ([{"key": "quality"}, {"key": "price"}], '"price" is the key of both', "/groups/1/key"),
        ([{"key": "quality"}, {"key": "quality"}], '"quality" is in groups twice', "/groups/1/key"),
        ([{"key": "quality", "group": "quality"}], '"quality" is in "quality"', "/groups/0/group"),
        (
            [
                {"key": "quality", "group": "a"},
                {"key": "a", "group": "b"},
                {"key": "b", "group": "a"},
            ],
            'cycle: "a" is in "b" is in "a"',
            "/groups/1/group",
        ),
        (chain(21), '"quality" is nested 21 deep', "/groups/0/group"),
    ],
)
def test_groups_that_make_no_tree_are_refused_by_name(client, groups, mention, pointer):
    request = tender_request(groups=groups)
    assert_refused(client.post("/v1/rankings", json=request), 422, mention, pointer=pointer)
    problem = {"name": "Bids", "criteria": request["criteria"], "groups": groups}
    assert_refused(client.post("/v1/problems", json=problem), 422, mention, pointer=pointer)


def test_groups_nest_20_deep_and_count_against_the_limits(client, client_with):
    assert len(rank(client, tender_request(groups=chain(20)))["items"][0]["group_scores"]) == 20
    request = tender_request(groups=chain(5))
    for limit, what in (({"max_criteria": 4}, "5 groups"), ({"max_cells": 24}, "25 group scores")):
        response = client_with(**limit).post("/v1/rankings", json=request)
        assert_refused(response, 422, what, code="limit_exceeded")


@pytest.mark.parametrize(
    ("key", "change", "mention", "pointer"),
    [
        ("weeks", {"upper_veto": None}, "need upper_veto", "/upper_veto"),
        ("weeks", {"upper_desired": 7}, "desired (8) cannot be above its upper_desired (7)", ""),
        ("weeks", {"upper_veto": 9}, "cannot be above its upper_veto (9)", ""),
        ("weeks", {"veto": 9}, "veto (9) cannot be above its desired (8)", ""),
        ("weeks", {"if_missing": 21}, "between its levels, 4 and 20", "/if_missing"),
        ("method", {"desired": 50, "if_missing": 22}, "no valid value", "/if_missing"),
        ("price", {"upper_veto": 130}, "only a target", "/upper_veto"),
        ("team", {"if_missing": 2}, "cannot both be optional", "/if_missing"),
    ],
)
def test_levels_that_do_not_fit_are_refused(client, key, change, mention, pointer):
    request = tender_request()
    request["profile"]["levels"][key].update(change)
    response = client.post("/v1/rankings", json=request)
    assert_refused(response, 422, f'"{key}"', mention, pointer=f"/profile/levels/{key}{pointer}")


@pytest.mark.parametrize(
    ("change", "mention", "pointer"),
    [
        ({"group_minimums": {"price": 0.5}}, 'no group "price"', "group_minimums/price"),
        ({"group_minimums": {"quality": 60}}, "from 0 to 1", "group_minimums/quality"),
        ({"tie_breakers": ["quality"]}, 'no criterion "quality"', "tie_breakers/0"),
        ({"tie_breakers": ["team", "team"]}, "twice", "tie_breakers/1"),
    ],
)
def test_minimums_and_tie_breakers_must_name_what_there_is(client, change, mention, pointer):
    request = tender_request()
    request["profile"].update(change)
    assert_refused(
        client.post("/v1/rankings", json=request), 422, mention, pointer=f"/profile/{pointer}"
    )


def test_a_value_outside_the_valid_range_is_refused_and_its_ends_are_not(client):
    request = tender_request()
    request["alternatives"][0]["values"].update(method=0, team=5)
    rank(client, request)
    request["alternatives"][1]["values"].update(method=22, price=-1)
    assert_refused(
        client.post("/v1/rankings", json=request),
        422,
        '"Birch" has 22 for "method", above its max of 5',
        '"Birch" has -1 for "price", below its min of 0',
        pointer="/alternatives/1/values/method",
        code="value_out_of_range",
    )
    request["criteria"][1]["min"] = 6
    assert_refused(
        client.post("/v1/rankings", json=request),
        422,
        "above its max (5)",
        pointer="/criteria/1/min",
    )


def test_classic_topsis_refuses_a_weighted_target_and_names_the_rules_it_ignores(client):
    request = tender_request(method="topsis")
    response = client.post("/v1/rankings", json=request)
    assert_refused(
        response, 422, '"weeks" is a target', pointer="/method", code="target_needs_levels"
    )
    request["criteria"][3]["weight"] = 0
    ranking = rank(client, request)
    assert warned(ranking) == [("rule_ignored", "team"), ("rule_ignored", "quality")]
    birch = by_key(ranking["items"])["Birch"]
    assert (birch["missing"], birch["skipped"], birch["group_scores"]) == (
        ["team"],
        [],
        {"quality": None},
    )
    request["profile"]["tie_breakers"] = ["weeks"]
    assert_refused(client.post("/v1/rankings", json=request), 422, "break no ties by it")


def test_fixed_bounds_hold_a_target_between_its_vetoes_and_apply_no_minimum(client):
    request = tender_request(method="topsis_fixed")
    assert_refused(client.post("/v1/rankings", json=request), 422, '"Slow" has 21', "4 to 20")
    del request["alternatives"][4]
    ranking = rank(client, request)
    assert (ranking["counts"]["vetoed"], warned(ranking)) == (0, [("rule_ignored", "quality")])


def test_a_minimum_of_a_group_that_has_no_score_is_not_passed_over_in_silence(client):
    request = tender_request()
    for member in request["criteria"][1:]:
        member["weight"] = 0
    ranking = rank(client, request)
    assert (ranking["items"][0]["key"], warned(ranking)) == (
        "Cheap",
        [("empty_group", "quality"), ("rule_ignored", "quality")],
    )


def test_a_group_whose_members_were_left_outside_it_is_warned_of(client):
    request = tender_request(profile={**PROFILE, "group_minimums": {}})
    request["criteria"] = [{**criterion, "group": None} for criterion in request["criteria"]]
    assert warned(rank(client, request)) == [("empty_group", "quality")]


def test_one_that_skips_a_whole_group_passes_its_minimum_with_a_warning(client):
    request = tender_request()
    request["alternatives"].append({"key": "Bare", "values": {"price": 80}})
    for key in ("method", "weeks"):
        request["profile"]["levels"][key] = {**PROFILE["levels"][key], "optional": True}
    ranking = rank(client, request)
    assert (ranking["items"][0]["key"], warned(ranking)) == (
        "Bare",
        [("minimum_skipped", "quality")],
    )
    assert 'hold for "Bare", ranked' in ranking["warnings"][0]["detail"]


def test_a_criterion_that_is_ignored_is_not_in_the_scale_id_through_its_group(client):
    request = tender_request(method="topsis_fixed", alternatives=[])
    before = rank(client, request)["scale_id"]
    request["criteria"].append(
        {"key": "x", "direction": "benefit", "weight": 0, "group": "quality"}
    )
    request["profile"]["levels"]["x"] = MARK
    assert rank(client, request)["scale_id"] == before


def test_skipping_all_that_has_weight_is_incomplete(client):
    (result,) = rank(client, one_criterion({**MARK, "optional": True}, {"A": None}))["items"]
    assert (result["status"], result["skipped"], result["score"]) == ("incomplete", ["x"], None)


def test_tie_breakers_go_in_order_by_raw_value_with_a_missing_one_last(client):
    rows = {"A": (None, 1), "B": (9, 3), "C": (9, 2), "D": (8, 1), "E": (9, 2), "F": (None, 0)}
    request = {
        "criteria": [
            {"key": "x", "direction": "benefit"},
            {"key": "days", "direction": "cost", "weight": 0},
        ],
        "alternatives": [
            {"key": key, "values": {"x": x, "days": days}} for key, (x, days) in rows.items()
        ],
        "profile": {"levels": {"x": {**MARK, "if_missing": 5}, "days": {"veto": 9, "desired": 5}}},
    }
    untied = rank(client, request)
    request["profile"]["tie_breakers"] = ["x", "days"]
    ranking = rank(client, request)
    places = [(one["key"], one["rank"], one["score"]) for one in ranking["items"]]
    assert places == [("C", 1, 1), ("E", 1, 1), ("B", 3, 1), ("D", 4, 1), ("F", 5, 1), ("A", 6, 1)]
    assert ranking["scale_id"] == untied["scale_id"]
    (warning,) = ranking["warnings"]
    assert (warning["code"], warning["detail"][:22]) == ("tie_for_first", '"C", "E" tie for first')


def test_a_tie_below_first_gives_no_warning_and_a_large_one_is_counted(client):
    assert rank(client, one_criterion(MARK, {"A": 5, "B": 4, "C": 4}))["warnings"] == []
    (warning,) = rank(client, one_criterion(MARK, dict.fromkeys("ABCDEFGHIJKL", 5)))["warnings"]
    assert '"J" and 2 more tie for first' in warning["detail"]


@pytest.mark.parametrize(
    ("direction", "level", "near", "far"),
    [
        ("benefit", {"veto": 3, "desired": 5}, 0.7 * 3 + 0.3 * 3, 3 - 3e-9),
        ("benefit", {"veto": 3, "desired": 3}, 0.7 * 3 + 0.3 * 3, 3 - 4e-9),
        ("cost", {"veto": 0.3, "desired": 0}, 0.1 + 0.2, 0.3 + 4e-10),
        (
            "target",
            {"veto": 0, "desired": 1, "upper_desired": 2, "upper_veto": 12},
            12 + 9e-9,
            12 + 11e-9,
        ),
    ],
)
def test_a_value_a_hair_past_a_veto_stays_vetoed_with_a_warning(
    client, direction, level, near, far
):
    at_veto = level.get("upper_veto", level["veto"])
    for value, expected in ((near, 1), (far, 0)):
        ranking = rank(client, one_criterion(level, {"A": at_veto, "B": value}, direction))
        assert [one["status"] for one in ranking["items"]] == ["ranked", "vetoed"]
        found = [one for one in ranking["warnings"] if one["code"] == "near_veto"]
        assert [
            (one["criterion"], f'"B" is vetoed by a hair: it has {value!r}' in one["detail"])
            for one in found
        ] == [("x", True)] * expected


def test_a_group_a_hair_below_its_minimum_is_warned_of_too(client):
    request = tender_request()
    request["profile"]["group_minimums"] = {"quality": 0.4000000001}
    assert warned(rank(client, request)) == [("near_veto", "quality")]

"""Stability and sweeps over HTTP, with groups, minimums, targets and the other rules."""

import pytest

from tests.support.client import assert_refused

MARKS = {"veto": 0, "desired": 10}
TARGET = {"veto": 0, "desired": 4, "upper_desired": 6, "upper_veto": 10}
TECHNICAL = [{"key": "technical"}]


def criterion(key, weight=1, group=None, direction="benefit"):
    return {"key": key, "direction": direction, "weight": weight, "group": group}


TENDER = [
    criterion("offer"),
    criterion("design", 3, "technical"),
    criterion("care", 2, "technical"),
]


def evaluate(client, criteria, bids, groups=(), levels=(), method="topsis_rad", **profile):
    """The path of an evaluation. A bid is a value for each criterion; levels are 0 to 10."""
    keys = [each["key"] for each in criteria]
    items = [{"key": key, "values": dict(zip(keys, bid, strict=True))} for key, bid in bids.items()]
    levels = dict.fromkeys(keys, MARKS) | dict(levels)
    problem = client.store_problem(criteria, items, levels, groups, **profile)
    return client.create(f"{problem}/evaluations", {"method": method})


def stability(client, evaluation, **query):
    found = client.read(f"{evaluation}/stability", **query)
    return {item["criterion"]: item for item in found["items"]}, found["warnings"]


def sweep(client, evaluation, key, parameter="weight", **request):
    request = {"criterion": key, "parameter": parameter, "steps": 3, **request}
    return client.ok("POST", f"{evaluation}/sweep", request)


def changes(swept):
    return [
        (pytest.approx(change["value"]), change["before"]["keys"], change["after"]["keys"])
        for change in swept["winner_changes"]
    ]


def dropouts(swept):
    return [
        (each["key"], pytest.approx(each["value"]), each["side"], each["status"])
        for each in swept["dropouts"]
    ]


@pytest.fixture
def tender(client):
    """Alder leads, and its technical score is the minimum where design and care weigh the same."""
    bids = {"Alder": (10, 8, 2), "Birch": (2, 7, 7)}
    return evaluate(client, TENDER, bids, TECHNICAL, group_minimums={"technical": 0.5})


def test_stability_lists_criteria_then_groups_with_their_shares_among_siblings(client, tender):
    items, _ = stability(client, tender)
    assert [(key, one["is_group"], one["group"], one["weight"]) for key, one in items.items()] == [
        ("offer", False, None, 0.5),
        ("design", False, "technical", 0.6),
        ("care", False, "technical", 0.4),
        ("technical", True, None, 0.5),
    ]
    group, swept = items["technical"], sweep(client, tender, "technical")
    assert group["upper"] == pytest.approx(1 - items["offer"]["lower"])
    assert (group["challenger_above"], group["minimum_above"]) == ("Birch", None)
    assert changes(swept) == [(group["upper"], ["Alder"], ["Birch"])]
    assert (swept["group"], swept["current"]) == (None, 0.5)


def test_a_range_ends_where_the_leader_falls_below_a_minimum_and_says_so(client, tender):
    items, warnings = stability(client, tender)
    design = items["design"]
    assert (design["lower"], design["upper"]) == (pytest.approx(0.5), 1)
    assert (design["challenger_below"], design["displaced_below"]) == ("Birch", "Alder")
    crossing = {"key": "Alder", "status": "vetoed", "group": "technical", "minimum": 0.5}
    assert (design["minimum_below"], items["care"]["minimum_above"]) == (crossing, crossing)
    assert warnings[0] == {
        "code": "group_minimum_crossed",
        "criterion": "design",
        "detail": 'With "design" below 50% of "technical", "Alder" falls short of the minimum of '
        '"technical" (0.5) and is vetoed.',
    }
    swept = sweep(client, tender, "design")
    assert (swept["group"], swept["current"]) == ("technical", 0.6)
    assert changes(swept) == [(0.5, ["Birch"], ["Alder"])]
    assert dropouts(swept) == [("Alder", 0.5, "below", "vetoed")]


@pytest.mark.parametrize(("rivals", "displaced"), [({"Birch": (2, 7, 7)}, "Birch"), ({}, None)])
def test_a_range_ends_where_a_vetoed_bid_comes_to_lead(client, rivals, displaced):
    bids = {"Cedar": (10, 2, 8), **rivals}
    evaluation = evaluate(client, TENDER, bids, TECHNICAL, group_minimums={"technical": 0.5})
    items, warnings = stability(client, evaluation)
    care = items["care"]
    assert (care["upper"], care["challenger_above"]) == (pytest.approx(0.5), "Cedar")
    assert (care["displaced_above"], care["minimum_above"]["status"]) == (displaced, "ranked")
    assert '"Cedar" meets the minimum of "technical" (0.5)' in warnings[-1]["detail"]


def test_a_members_level_takes_a_bid_below_its_groups_minimum(client, tender):
    # 3^2 (2r - 1) = 2^2 (1 - 2 * 0.2), where the two distances are equal.
    level = 8 / ((1 + 4 / 9 * 0.6) / 2)
    swept = sweep(client, tender, "design", "desired", start=10, stop=14)
    assert changes(swept) == [(level, ["Alder"], ["Birch"])]
    assert dropouts(swept) == [("Alder", level, "above", "vetoed")]


def test_a_bid_that_skips_all_else_is_incomplete_only_at_the_very_end(client):
    bids = {"Alder": (9, None), "Birch": (5, 5)}
    levels = {"b": {**MARKS, "optional": True}}
    evaluation = evaluate(client, [criterion("a"), criterion("b")], bids, levels=levels)
    swept = sweep(client, evaluation, "b")
    assert changes(swept) == [(1, ["Alder"], ["Birch"])]
    assert dropouts(swept) == [("Alder", 1, "above", "incomplete")]
    item = stability(client, evaluation)[0]["b"]
    assert (item["lower"], item["upper"]) == (0, 1)


def test_a_tie_that_a_breaker_settled_holds_on_its_winners_side(client):
    bids = {"Alder": (2, 8), "Birch": (8, 2)}
    evaluation = evaluate(client, [criterion("a"), criterion("b")], bids, tie_breakers=["a"])
    item = stability(client, evaluation)[0]["a"]
    assert (item["lower"], item["challenger_below"], item["upper"]) == (0.5, "Alder", 1)
    assert changes(sweep(client, evaluation, "a", start=0.5)) == []


@pytest.fixture
def target(client):
    criteria = [criterion("size", direction="target")]
    return evaluate(client, criteria, {"Over": (7,), "Under": (2,)}, levels={"size": TARGET})


@pytest.mark.parametrize(
    ("parameter", "ends", "expected"),
    [
        ("veto", (0, 4), []),
        ("desired", (0, 6), [(8 / 3, ["Under"], ["Over"])]),
        ("upper_desired", (4, 10), [(4, ["Over", "Under"], ["Over"])]),
        ("upper_veto", (6, 10), [(8, ["Under"], ["Over"])]),
    ],
)
def test_each_level_of_a_target_is_swept_between_its_neighbours(
    client, target, parameter, ends, expected
):
    swept = sweep(client, target, "size", parameter)
    assert (swept["current"], swept["start"], swept["stop"]) == (TARGET[parameter], *ends)
    assert changes(swept) == expected


def test_a_weightless_target_breaks_ties_by_its_moving_level(client):
    criteria = [criterion("a"), criterion("size", 0, direction="target")]
    bids = {"Over": (5, 7), "Under": (5, 2)}
    evaluation = evaluate(client, criteria, bids, levels={"size": TARGET}, tie_breakers=["size"])
    assert changes(sweep(client, evaluation, "size", "desired")) == [(8 / 3, ["Under"], ["Over"])]
    swept = sweep(client, evaluation, "size", "upper_veto")
    assert changes(swept) == [(8, ["Under"], ["Over"])]
    assert dropouts(swept) == [("Over", 7, "below", "vetoed")]


@pytest.mark.parametrize(
    ("parameter", "stop", "mention"),
    [
        ("desired", 7, "its upper desired level (6), as stop 7 would. Set stop to that or less"),
        ("upper_desired", 3, "its desired level (4), as stop 3 would. Set stop to that or more"),
        ("upper_desired", 11, "its upper veto (10)"),
        ("upper_veto", 5, "its upper desired level (6)"),
    ],
)
def test_a_targets_levels_stay_in_order(client, target, parameter, stop, mention):
    request = {"criterion": "size", "parameter": parameter, "stop": stop}
    assert_refused(client.post(f"{target}/sweep", json=request), 422, mention, pointer="/stop")


@pytest.mark.parametrize(
    ("key", "parameter", "pointer", "mention"),
    [
        ("technical", "veto", "/parameter", "is a group, which has no levels"),
        ("design", "upper_veto", "/parameter", "only a target has an upper_veto"),
        ("technic", "weight", "/criterion", 'the groups are "technical"'),
    ],
)
def test_a_sweep_of_what_is_not_there_is_refused(client, tender, key, parameter, pointer, mention):
    response = client.post(f"{tender}/sweep", json={"criterion": key, "parameter": parameter})
    assert_refused(response, 422, mention, pointer=pointer)


def test_a_weight_that_cannot_be_traded_gets_a_warning_and_no_false_range(client):
    groups = [{"key": "solo"}, {"key": "empty"}, {"key": "idle", "weight": 0}]
    criteria = [
        criterion("alone", group="solo"),
        criterion("unweighted", 0, "empty"),
        criterion("idle1", group="idle"),
        criterion("idle2", group="idle"),
        criterion("size", 0, direction="target"),
        criterion("offer"),
    ]
    bids = {"Alder": (9, 1, 1, 5, 5, 6), "Birch": (1, 9, 9, 1, 4, 7)}
    evaluation = evaluate(client, criteria, bids, groups, {"size": TARGET}, "topsis")
    expected = {
        "alone": ("sole_criterion", 1),
        "unweighted": ("empty_group", 0),
        "idle1": ("weightless_group", 1),
        "idle2": ("weightless_group", 1),
        "size": ("target_needs_levels", 0),
        "empty": ("empty_group", 1),
    }
    items, warnings = stability(client, evaluation)
    assert [warning["criterion"] for warning in warnings] == list(expected)
    for warning in warnings:
        key = warning["criterion"]
        assert (warning["code"], items[key]["upper"]) == expected[key]
        swept = sweep(client, evaluation, key)
        assert (swept["warnings"], swept["stop"]) == ([warning], items[key]["upper"])
        assert swept["winner_changes"] == swept["dropouts"] == []


@pytest.mark.parametrize(("name", "limit"), [("stability", 80), ("sweep", 4096)])
def test_groups_count_towards_the_limit_on_work(client, client_with, tender, name, limit):
    ungrouped = [{**each, "group": None} for each in TENDER]
    flat = evaluate(client, ungrouped, {"Alder": (10, 8, 2), "Birch": (2, 7, 7)})
    limited = client_with(max_analysis_work=limit)
    verb, body = ("POST", {"criterion": "care", "steps": 3}) if name == "sweep" else ("GET", None)
    assert limited.request(verb, f"{flat}/{name}", json=body).status_code == 200
    assert_refused(limited.request(verb, f"{tender}/{name}", json=body), 422, code="limit_exceeded")

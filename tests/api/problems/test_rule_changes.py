"""Changing, keeping and locking a stored problem's groups, ranges, targets and thresholds."""

import pytest

from tests.support.client import assert_refused, by_key
from tests.support.tender import CRITERIA, GROUPS, MARK, store_tender, warned


@pytest.fixture
def problem(client):
    return store_tender(client)


@pytest.fixture
def profile(client, problem):
    return client.first(f"{problem}/profiles")


def as_released(criteria):
    """Criteria as a client sends them that knows none of the later fields."""
    return [{name: one[name] for name in ("key", "direction", "weight")} for one in criteria]


def with_criterion(key, **changes):
    return {"criteria": [{**one, **changes} if one["key"] == key else one for one in CRITERIA]}


def test_what_was_read_can_be_sent_back_and_changes_nothing(client, problem, profile):
    for path, names in (
        (problem, ("criteria", "groups")),
        (profile, ("levels", "weights", "group_minimums", "tie_breakers")),
    ):
        before = client.read(path)
        assert client.ok("PATCH", path, {name: before[name] for name in names}) == before


def test_criteria_keep_the_fields_that_were_not_sent(client, problem):
    before = client.read(problem)
    assert client.ok("PATCH", problem, {"criteria": as_released(CRITERIA)}) == before
    reordered = client.ok("PATCH", problem, {"criteria": as_released(CRITERIA)[::-1]})
    assert reordered["criteria"] == before["criteria"][::-1]
    cleared = client.ok("PATCH", problem, with_criterion("team", group=None, max=None))
    assert [cleared["criteria"][2][name] for name in ("group", "min", "max")] == [None, 0, None]


def test_a_criterion_whose_key_alone_changes_keeps_its_group(client, problem):
    criteria = [{"key": "insured", "direction": "benefit", "weight": 0}, *as_released(CRITERIA)]
    criteria[3]["key"] = "staff"
    after = by_key(client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria})["criteria"])
    assert [(after[key]["group"], after[key]["max"]) for key in ("insured", "staff")] == [
        (None, None),
        ("quality", 5),
    ]


def test_a_member_under_a_new_key_and_weight_must_say_where_it_belongs(client, problem):
    criteria = as_released(with_criterion("team", weight=25)["criteria"])
    criteria[2]["key"] = "staff"
    response = client.patch(f"{problem}?force=true", json={"criteria": criteria})
    assert_refused(
        response, 422, '"staff" may be taking the place of "team"', pointer="/criteria/2/group"
    )
    criteria[2] |= {"weight": 20, "group": None}
    staff = client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria})["criteria"][2]
    assert (staff["group"], staff["max"]) == (None, None)


def test_levels_keep_the_fields_that_were_not_sent(client, profile):
    before = client.read(profile)
    levels = {
        key: {"veto": one["veto"], "desired": one["desired"]}
        for key, one in before["levels"].items()
    }
    assert client.ok("PATCH", profile, {"levels": levels, "name": "Standard"}) == before
    cleared = {
        "levels": {"team": {**MARK, "optional": None}},
        "group_minimums": None,
        "tie_breakers": None,
    }
    after = client.ok("PATCH", profile, cleared)
    assert (
        after["levels"]["team"]["optional"],
        after["group_minimums"],
        after["tie_breakers"],
    ) == (False, {}, [])


def test_a_target_that_becomes_a_benefit_loses_its_upper_levels_when_mended(
    client, problem, profile
):
    client.ok("PATCH", problem, with_criterion("weeks", direction="benefit"))
    response = client.post(f"{problem}/evaluations", json={})
    assert_refused(response, 409, "only a target", code="profile_outgrown")
    client.ok("PATCH", profile, {"levels": {"weeks": {"veto": 4, "desired": 8}}})
    assert by_key(client.evaluate(problem)["results"]["items"])["Slow"]["status"] == "ranked"


def test_a_group_is_removed_only_with_its_members_places_and_its_minimum(client, problem, profile):
    before = client.read(problem)
    response = client.patch(problem, json={"groups": None})
    assert_refused(response, 422, 'no group "quality"', '"method"')
    assert client.read(problem) == before
    flat = [{**one, "group": None} for one in CRITERIA]
    assert client.ok("PATCH", problem, {"groups": None, "criteria": flat})["groups"] == []
    response = client.post(f"{problem}/evaluations", json={})
    assert_refused(response, 409, 'no group "quality"', code="profile_outgrown")
    client.ok("PATCH", profile, {"group_minimums": {}})
    assert client.evaluate(problem)["groups"] == []


def test_a_change_of_groups_or_rules_is_in_the_audit_trail(client, problem, profile):
    client.ok("PATCH", problem, {"groups": [{"key": "quality", "weight": 70}]})
    client.ok("PATCH", profile, {"group_minimums": {"quality": 0.6}})
    rules, groups = client.read("/v1/audit-events", limit=2)["items"]
    sides = ("before", "after")
    assert [groups[side]["problem"]["groups"][0]["weight"] for side in sides] == [60, 70]
    assert [rules[side]["profile"]["group_minimums"]["quality"] for side in sides] == [0.5, 0.6]


def test_a_value_outside_the_range_enters_by_no_route(client, problem):
    before = client.read(f"{problem}/alternatives")
    client.evaluate(problem)
    wrong = {"values": {"method": 22}}
    new, fine = {"key": "Alder", **wrong}, {"key": "Birch", "values": {"method": 1}}
    for method, path, body, pointer in (
        ("POST", f"{problem}/alternatives", {**new, "key": "Alder 2"}, ""),
        ("PATCH", client.first(f"{problem}/alternatives"), wrong, ""),
        ("POST", f"{problem}/alternatives/batch", {"items": [fine, new]}, "/items/1"),
        ("POST", f"{problem}/evaluations/1/what-if", {"update": [new]}, "/update/0"),
        (
            "POST",
            f"{problem}/evaluations/1/what-if",
            {"add": [{**new, "key": "Alder 2"}]},
            "/add/0",
        ),
    ):
        response = client.request(method, path, json=body)
        assert_refused(
            response, 422, '"Alder', '22 for "method"', pointer=f"{pointer}/values/method"
        )
    assert client.read(f"{problem}/alternatives") == before


@pytest.mark.parametrize(
    ("key", "change", "mention"),
    [
        ("method", {"max": 4.5}, '"Alder" has 5 for "method", above its max of 4.5'),
        ("method", {"min": 3}, '"Cheap" has 2 for "method", below its min of 3'),
        ("weeks", {"max": 20}, '"Slow" has 21 for "weeks"'),
    ],
)
def test_a_range_cannot_narrow_past_a_stored_value(client, problem, key, change, mention):
    before = client.read(problem)
    response = client.patch(f"{problem}?force=true", json=with_criterion(key, **change))
    assert_refused(response, 409, mention, code="range_excludes_values")
    assert client.read(problem) == before


def test_a_range_narrows_to_the_stored_values_and_old_data_is_warned_of(client, problem):
    client.evaluate(problem)
    client.upsert(problem, [{"key": "Slow", "values": {"weeks": 15}}])
    client.ok("PATCH", problem, with_criterion("weeks", min=5.6, max=15))
    assert warned(client.evaluate(problem)) == []
    assert warned(client.evaluate(problem, restates=1)) == [("value_out_of_range", "weeks")]


def test_values_past_a_locked_range_are_all_named_from_the_best_placed(client, problem, profile):
    client.ok("POST", f"{profile}/lock")
    client.ok("PATCH", problem, with_criterion("method", max=None))
    client.upsert(
        problem,
        [
            {"key": "Aspen", "values": {"price": 999, "method": 6}},
            {"key": "Birch", "values": {"method": 22}},
        ],
    )
    (warning,) = client.evaluate(problem)["warnings"]
    assert (warning["detail"][:14], warning["detail"][-8:]) == ('"Birch" has 22', '"Aspen".')


def test_a_lock_freezes_the_groups_and_later_criteria_are_warned_of(client, problem, profile):
    locked = client.ok("POST", f"{profile}/lock")
    assert locked["locked_groups"] == [{**GROUPS[0], "group": None}]
    first = client.evaluate(problem)
    gate = {"key": "insured", "direction": "benefit", "weight": 0}
    flat = [{**one, "group": None} for one in CRITERIA]
    client.ok("PATCH", problem, {"criteria": [*flat, gate], "groups": []})
    second = client.evaluate(problem)
    assert second["scale_id"] == locked["locked_scale_id"]
    assert (second["groups"], second["results"]) == (first["groups"], first["results"])
    assert (warned(first), warned(second)) == ([], [("criterion_ignored", "insured")])
    response = client.patch(profile, json={"group_minimums": None})
    assert_refused(response, 409, code="profile_locked")


def test_groups_added_after_a_lock_do_not_reach_it(client):
    problem = client.store_problem()
    locked = client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    criteria = [{**one, "group": "all"} for one in client.read(problem)["criteria"]]
    client.ok("PATCH", problem, {"criteria": criteria, "groups": [{"key": "all"}]})
    evaluation = client.evaluate(problem)
    assert (evaluation["groups"], evaluation["scale_id"]) == ([], locked["locked_scale_id"])

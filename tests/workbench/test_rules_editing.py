"""Editing groups, targets, limits, optional criteria and tie breakers."""

import pytest
from playwright.sync_api import expect

from tests.support.client import by_key
from tests.workbench.tender import CRITERIA, GROUPS, LEVELS, store_tender

pytestmark = pytest.mark.browser


@pytest.fixture
def tender(api):
    return store_tender(api)


def row(tab, name):
    return tab.page.get_by_role("group", name=name, exact=True)


def profile_of(api, problem):
    return api.read(api.first(f"{problem}/profiles"))


def save(tab, label):
    tab.sees("Unsaved changes")
    tab.press(label)
    tab.sees("All saved")


def set_limits(tab, criterion, link, lowest, highest):
    row(tab, criterion).get_by_role("button", name=link).click()
    tab.field("Lowest value").fill(lowest)
    tab.field("Highest value").fill(highest)
    tab.press("Done")


def test_the_tree_shows_each_share_of_the_whole_and_of_its_group(tab, tender):
    tab.open_view(tender, "model/criteria")
    assert tab.page.locator(".criterion-row .share").all_inner_texts() == [
        "40% of all",
        "50% of all",
        "30% of all\n60% of its group",
        "20% of all\n40% of its group",
        "15% of all\n75% of its group",
        "5% of all\n25% of its group",
        "10% of all",
    ]
    row(tab, "Method").get_by_label("Weight").fill("8")
    expect(row(tab, "Team").locator(".share")).to_contain_text("7.5% of all")
    expect(row(tab, "Price").locator(".share")).to_have_text("40% of all")


def test_a_plain_problem_shows_nothing_of_groups_until_one_is_added_and_filled(tab, api):
    problem = api.store_problem()
    tab.open_view(problem, "model/criteria")
    expect(row(tab, "quality").get_by_label("In group")).to_be_hidden()
    tab.press("Add a group")
    tab.page.keyboard.type("Merit")
    expect(row(tab, "New group").locator(".share")).to_contain_text("No share")
    expect(row(tab, "price").locator(".share")).to_have_text("60% of all")
    row(tab, "quality").get_by_label("In group").select_option("Merit")
    tab.press("Add a member")
    tab.page.keyboard.type("Service")
    save(tab, "Save criteria")

    stored = api.read(problem)
    assert stored["groups"] == [{"key": "Merit", "name": None, "weight": 1, "group": None}]
    places = [(each["key"], each["group"]) for each in stored["criteria"]]
    assert places == [("price", None), ("quality", "Merit"), ("Service", "Merit")]


def test_groups_are_renamed_moved_and_unnested_but_never_put_inside_themselves(tab, api, tender):
    tab.open_view(tender, "model/criteria")
    expect(row(tab, "Quality").get_by_label("In group").locator("option")).to_have_text(["None"])
    row(tab, "Quality").get_by_label("Group", exact=True).fill("Merit")
    row(tab, "Quality").get_by_role("button", name="Move up").click()
    row(tab, "People").get_by_label("In group").select_option("None")
    save(tab, "Save criteria")

    stored = api.read(tender)
    groups = [(each["key"], each["name"], each["group"]) for each in stored["groups"]]
    assert groups == [("quality", "Merit", None), ("people", "People", None)]
    keys = [each["key"] for each in stored["criteria"]]
    assert keys == ["method", "price", "lead", "team", "training"]


def test_removing_the_groups_keeps_their_members_shares_and_clears_what_was_stored(
    tab, api, tender
):
    tab.open_view(tender, "model/criteria")
    for name in ("People", "Quality"):
        row(tab, name).get_by_role("button", name="Remove this group").click()
    set_limits(tab, "Team", "0 to 5", "", "")
    save(tab, "Save criteria")

    stored = api.read(tender)
    assert stored["groups"] == []
    assert [(each["weight"], each["group"], each["max"]) for each in stored["criteria"]] == [
        (40, None, None),
        (30, None, 5),
        (15, None, None),
        (5, None, 5),
        (10, None, None),
    ]
    tab.follow("Levels")
    tab.sees("The criteria have changed since this profile was saved")
    tab.press("Save profile")
    tab.sees("The profile is saved")
    assert profile_of(api, tender)["group_minimums"] == {}


def test_a_refusal_is_shown_at_the_row_that_it_is_about(tab, api, tender):
    tab.expected_failures = {409, 422}
    before = api.read(tender)
    tab.open_view(tender, "model/criteria")
    set_limits(tab, "Price", "Limits…", "85", "")
    tab.press("Save criteria")
    expect(row(tab, "Price").get_by_role("status")).to_contain_text("Cheap")

    set_limits(tab, "Price", "From 85", "", "")
    tab.press("Add a group")
    tab.page.keyboard.type("lead")
    tab.press("Save criteria")
    expect(row(tab, "New group").get_by_role("status")).to_contain_text("criterion")
    expect(row(tab, "Price").get_by_role("status")).to_have_count(0)
    assert api.read(tender) == before


def test_a_value_outside_its_limits_is_stopped_in_the_form(tab, api, tender):
    tab.open_view(tender, "model/suppliers")
    tab.press("Edit Cheap")
    tab.field("Method").fill("22")
    tab.press("Save")
    tab.sees("It cannot be above 5.")
    tab.field("Method").fill("5")
    tab.press("Save")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    assert by_key(api.read_all(f"{tender}/alternatives"))["Cheap"]["values"]["method"] == 5


def test_an_ordering_weighs_each_among_its_siblings(tab, api, tender):
    tab.open_view(tender, "model/levels")
    tab.press("Weights from an ordering…")
    tab.press("Move Training up")
    tab.press("Use these weights")
    save(tab, "Save profile")
    assert profile_of(api, tender)["weights"] == {
        **{"quality": 61.11, "price": 27.78, "lead": 11.11},
        **{"method": 75, "people": 25},
        **{"training": 75, "team": 25},
    }


def test_a_targets_levels_are_typed_dragged_and_moved_by_key(tab, api, tender):
    tab.open_view(tender, "model/levels")
    legend = tab.page.locator(".of-target").get_by_role("listitem")
    expect(legend).to_have_text(
        ["1 out: Late", "2 off target", "3 on target: Blank, Cheap and Good"]
    )
    tab.field("Upper veto of Lead time").fill("13")
    tab.sees("“Upper veto” cannot be below “Upper desired”")
    tab.field("Upper veto of Lead time").fill("30")

    handle = tab.field("Upper veto of Lead time, on the strip")
    handle.hover()
    start, far = (
        handle.bounding_box(),
        tab.field("Desired of Lead time, on the strip").bounding_box(),
    )
    tab.page.mouse.down()
    tab.page.mouse.move(far["x"] + far["width"] / 2, start["y"])
    expect(tab.field("Upper desired of Lead time")).to_have_value("10")
    tab.page.mouse.move((start["x"] + far["x"] + far["width"]) / 2, start["y"])
    tab.page.mouse.up()
    expect(legend.first).to_have_text("2 out: Late and Slow")
    tab.field("Veto of Lead time, on the strip").press("ArrowRight")
    save(tab, "Save profile")

    lead = profile_of(api, tender)["levels"]["lead"]
    assert [lead[name] for name in LEVELS["lead"]] == [5.2, 10, 14, 20]


def test_suggested_levels_leave_a_target_and_an_optional_criterion_as_they_are(tab, api, tender):
    before = profile_of(api, tender)["levels"]
    tab.open_view(tender, "model/levels")
    tab.press("Suggest levels…")
    tab.sees("“Lead time” is a target")
    tab.press("Use these levels")
    save(tab, "Save profile")
    after = profile_of(api, tender)["levels"]
    assert after["lead"] == before["lead"]
    assert after["training"] == {**before["training"], "veto": 2}


def test_a_criterion_that_is_no_longer_a_target_loses_its_upper_levels(tab, api, tender):
    tab.open_view(tender, "model/criteria")
    row(tab, "Lead time").get_by_label("Direction").select_option("Higher is better")
    save(tab, "Save criteria")
    tab.follow("Levels")
    tab.sees("The criteria have changed since this profile was saved")
    tab.press("Save profile")
    tab.sees("The profile is saved")
    lead = profile_of(api, tender)["levels"]["lead"]
    assert [lead[name] for name in LEVELS["lead"]] == [5, 10, None, None]


def test_optional_criteria_minimums_and_tie_breakers_are_saved_and_cleared(tab, api, tender):
    tab.open_view(tender, "model/levels")
    tab.field("If missing of Method").fill("1")
    tab.page.get_by_label("Optional: Method").check()
    expect(tab.field("If missing of Method")).to_be_disabled()
    tab.page.get_by_label("Optional: Training").uncheck()
    tab.field("If missing of Training").fill("2")
    tab.field("Minimum score of Quality").fill("")
    tab.field("Minimum score of People").fill("0.3")
    tab.press("Add a tie breaker")
    tab.field("2nd tie breaker").select_option("Lead time")
    tab.page.get_by_role("button", name="Move this tie breaker up").last.click()
    save(tab, "Save profile")

    profile = profile_of(api, tender)
    rules = {key: (each["optional"], each["if_missing"]) for key, each in profile["levels"].items()}
    assert (rules["method"], rules["training"]) == ((True, None), (False, 2))
    assert profile["group_minimums"] == {"people": 0.3}
    assert profile["tie_breakers"] == ["lead", "price"]


def test_the_preview_ranks_as_an_evaluation_on_the_edited_profile_does(tab, api, tender):
    caption = "The ranking on these levels"
    tab.open_view(tender, "model/levels")
    tab.page.get_by_text("Preview the ranking").click()
    expect(tab.rows(caption).filter(has_text="Cheap")).to_contain_text("below its minimum of 0.5")
    tab.field("Minimum score of Quality").fill("0.3")
    tab.page.get_by_label("Optional: Method").check()
    tab.field("Upper veto of Lead time").fill("40")
    tab.sees("6 ranked")
    shown = [(name.split("\n")[0], score) for _, name, _, score in tab.cells(caption)]
    save(tab, "Save profile")

    results = api.evaluate(tender)["results"]["items"]
    assert shown == [(each["key"], f"{each['score']:.4f}") for each in results]


def test_a_locked_profile_shows_its_own_groups_and_a_copy_keeps_their_weights(tab, api, tender):
    api.ok("POST", f"{api.first(f'{tender}/profiles')}/lock")
    changed = [{**GROUPS[0], "name": "Renamed", "weight": 5}, GROUPS[1]]
    api.ok("PATCH", tender, {"groups": changed, "criteria": CRITERIA})
    tab.open_view(tender, "model/levels")
    expect(tab.field("Weight of Quality")).to_have_value("50")
    expect(tab.field("Minimum score of Quality")).to_be_disabled()
    expect(tab.page.get_by_role("slider")).to_have_count(0)

    tab.follow("Copy as a new profile")
    expect(tab.field("Weight of Renamed")).to_have_value("50")
    tab.press("Save profile")
    tab.sees("All saved")
    copy = api.read_all(f"{tender}/profiles")[-1]
    assert (copy["weights"]["quality"], copy["group_minimums"]) == (50, {"quality": 0.5})
    assert copy["tie_breakers"] == ["price"]

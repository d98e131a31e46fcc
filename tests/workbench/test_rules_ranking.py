"""Reading and trying a ranking that has groups, a target and an optional criterion."""

import pytest
from playwright.sync_api import expect

from tests.support.client import by_key
from tests.workbench.tab import OVERFLOW, VIEWS
from tests.workbench.tender import CRITERIA, GROUPS, bid, store_tender

pytestmark = pytest.mark.browser


@pytest.fixture
def tender(api):
    problem = store_tender(api)
    api.evaluate(problem)
    return problem


def results_of(api, problem, version=1):
    return by_key(api.read_all(f"{problem}/evaluations/{version}/results"))


def test_vetoes_and_skipped_criteria_are_put_in_plain_words(tab, tender):
    tab.open_view(tender, "ranking/results")
    assert dict(tab.cells("Vetoed suppliers")) == {
        "Cheap": "The group Quality scores 0.4000, below its minimum of 0.5.",
        "Late": "Lead time is 31\xa0days, above the upper veto level of 30\xa0days.",
    }
    skips = tab.rows("Ranked suppliers").filter(has_text="Skips")
    expect(skips).to_contain_text("Skipped as optional, with no value: Training.")
    tab.sees("Equal scores are put in order by Price.")


def test_one_that_skips_everything_and_a_tie_for_first_are_explained(tab, api):
    criteria = [{"key": "audit", "direction": "benefit"}]
    bids = [
        {"key": "A", "values": {"audit": 3}},
        {"key": "B", "values": {"audit": 3}},
        {"key": "C"},
    ]
    levels = {"audit": {"veto": 0, "desired": 5, "optional": True}}
    problem = api.store_problem(criteria, bids, levels)
    api.evaluate(problem)
    tab.open_view(problem, "ranking/results")
    expect(tab.rows("Incomplete suppliers")).to_contain_text("nothing is left to score")
    expect(tab.page.locator(".notice.warning")).to_contain_text("first")


def test_a_supplier_and_its_debrief_have_its_group_scores(tab, tender):
    tab.open_view(tender, "ranking/supplier", key="Cheap")
    assert tab.cells("Group scores") == [
        ["Quality Below the minimum\nweight 50%", "", "0.4000", "0.5"],
        ["People\nweight 20%", "", "0.4000", "\u2013"],
    ]
    tab.open_view(tender, "ranking/debrief", key="Skips")
    assert tab.cells("Group scores")[1] == ["People", "0.6000", "\u2013", "20%"]
    *_, training, lead = tab.cells("Your offer, criterion by criterion")
    assert training[1] == "skipped"
    expect(tab.page.locator(".letter")).to_contain_text(
        "Equal scores were ordered by price.", ignore_case=True
    )
    assert lead[1:4] == ["7\xa0days", "5 and 30\xa0days", "10 to 14\xa0days"]


@pytest.mark.parametrize(("lead", "near_end", "just_outside"), [(6, 0, -0.01), (28, 1, 0.01)])
def test_a_target_wins_at_both_ends_of_the_span_said_to_win(tab, api, lead, near_end, just_outside):
    problem = store_tender(api, [bid("First", 101, 4, 4, 4, 12), bid("Next", 100, 4, 4, 4, lead)])
    api.evaluate(problem)
    tab.open_view(problem, "ranking/supplier", key="Next")
    span = tab.cells("Values needed")[-1][-1]
    ends = [float(end) for end in span.removesuffix("\xa0days").split(" to ")]

    def rank_at(value):
        api.upsert(problem, [{"key": "Next", "values": {"lead": value}}])
        return results_of(api, problem, api.evaluate(problem)["version"])["Next"]["rank"]

    assert [rank_at(value) for value in (*ends, ends[near_end] + just_outside)] == [1, 1, 2]


def test_the_steps_and_the_heat_map_show_effective_weights_and_what_is_skipped(tab, api, tender):
    weights = by_key(api.read(f"{tender}/evaluations/1/steps")["weights"])
    tab.open_view(tender, "ranking/steps")
    tab.sees("TOPSIS squares its weights")
    method = tab.cells("Nominal and effective weights")[2]
    assert method == ["Method", "60%", "30%", f"{weights['method']['effective']:.1%}"]
    ((name, *own),) = tab.cells("Weights of those that skip")
    assert (name, own[3]) == ("Skips", "skipped")
    assert tab.cells("The standard")[-1][2:] == ["5 and 30", "10 to 14"]

    tab.follow("Heat map")
    slow = tab.rows("Normalised values").filter(has_text="Slow")
    expect(slow.locator(".heat.shade-1")).to_have_text("0.2526\xa0days")
    expect(tab.rows("Normalised values").filter(has_text="Skips")).to_contain_text("skipped")


def test_a_trial_moves_a_weight_among_its_siblings_and_is_saved_with_every_rule(tab, api, tender):
    tab.open_view(tender, "try/what-if")
    tab.field("Weight of Method, exactly").fill("20")
    expect(tab.field("Weight of People, exactly")).to_have_value("80")
    expect(tab.field("Weight of Team, exactly")).to_have_value("75")
    expect(tab.field("Weight of Price, exactly")).to_have_value("40")
    tab.field("Minimum score of Quality, exactly").fill("0.3")
    tab.field("Upper veto of Lead time, exactly").fill("40")
    expect(tab.page.locator(".verdict")).to_contain_text("5 ranked, 0 vetoed")
    tab.page.reload()
    expect(tab.page.locator(".verdict")).to_contain_text("5 ranked, 0 vetoed")
    tried = {row[0]: row[2].split("\n")[-1] for row in tab.cells("Stored beside With your changes")}

    tab.press("Save as a profile…")
    tab.press("Save, then evaluate…")
    expect(tab.field("Profile").locator("option:checked")).to_have_text("Standard, adjusted")
    tab.press("Evaluate")
    tab.sees("Profile: Standard, adjusted")
    latest = api.read(f"{tender}/evaluations/2")
    nominal = {"price": 0.4, "method": 0.1, "team": 0.3, "training": 0.1, "lead": 0.1}
    assert latest["weights"] == pytest.approx(nominal)
    assert latest["profile"]["group_minimums"] == {"quality": 0.3}
    assert latest["profile"]["tie_breakers"] == ["price"]
    for key in ("Good", "Skips", "Slow", "Cheap", "Late"):
        assert tried[key] == f"{results_of(api, tender, 2)[key]['score']:.4f}"


def test_stability_and_the_sweep_take_groups_and_a_targets_upper_levels(tab, api, tender):
    tab.open_view(tender, "try/stability")
    assert [row[0] for row in tab.cells("Stability ranges")] == [
        "Price\nnow 40%",
        "Quality\nnow 50%",
        "Method\nnow 60% of Quality",
        "People\nnow 40% of Quality",
        "Team\nnow 75% of People",
        "Training\nnow 25% of People",
        "Lead time\nnow 10%",
    ]
    tab.follow("People")
    tab.sees("Weight of People (% of Quality)")
    expect(tab.field("Setting").locator("option")).to_have_text(["Weight"])

    tab.open_view(tender, "try/sweep", criterion="lead")
    tab.field("Setting").select_option("Upper veto level")
    tab.sees("Upper veto level of Lead time (days)")
    expect(tab.page.locator(".event-label").filter(has_text="Now")).to_have_text("Now 30\xa0days")


@pytest.mark.parametrize(
    ("marks", "upset"),
    [
        ((3, 2, 2), "Below {}, Edge falls below the minimum of Quality, and Safe moves up."),
        ((2, 3, 3), "Below {}, Edge meets the minimum of Quality and takes a leading place."),
    ],
)
def test_stability_says_when_a_groups_minimum_ends_a_range(tab, api, marks, upset):
    problem = store_tender(api, [bid("Edge", 80, *marks, 12), bid("Safe", 115, 3, 3, 3, 12)])
    api.evaluate(problem)
    tab.open_view(problem, "try/stability")
    # The group scores 0.5 where Method and People weigh the same.
    assert tab.cells("Stability ranges")[2][-1] == upset.format("50%")


def test_rank_shares_warn_that_a_minimum_is_not_drawn(tab, tender):
    tab.open_view(tender, "try/shares", levels=0.1)
    tab.sees("Drawing the levels moves the scores of “Quality”, and not its minimum.")


def test_the_methods_view_says_why_classic_topsis_cannot_rank_a_target(tab, tender):
    tab.expected_failures = {422}
    tab.open_view(tender, "try/methods")
    tab.sees("cannot score the target range of Lead time")
    assert tab.cells("TOPSIS-RAD, stored")[0][0] == "Good"


def test_a_changed_group_dates_the_results_and_is_named_in_a_comparison(tab, api, tender):
    api.ok("PATCH", tender, {"groups": [{**GROUPS[0], "weight": 70}, GROUPS[1]]})
    tab.open_view(tender, "ranking/results")
    tab.sees("The criteria or weights have changed since")
    required = {"training": {"veto": 0, "desired": 5, "optional": None}}
    changes = {"group_minimums": {"quality": 0.3}, "levels": required}
    api.ok("PATCH", api.first(f"{tender}/profiles"), changes)
    api.evaluate(tender)
    moved = [*CRITERIA[:3], {**CRITERIA[3], "group": "quality"}, CRITERIA[4]]
    api.ok("PATCH", tender, {"criteria": moved})
    api.evaluate(tender)

    tab.open_view(tender, "time/compare", base=1, target=2)
    tab.sees("The weight of “Quality” went from")
    tab.sees("The minimum of “Quality” went from 0.5 to 0.3.")
    tab.sees("“Training” is no longer optional.")
    tab.open_view(tender, "time/compare", base=2, target=1)
    tab.sees("“Training” is now optional.")
    tab.open_view(tender, "time/compare", base=2, target=3)
    tab.sees("The group of “Training” went from “People” to “Quality”.")


def test_every_view_of_the_tender_fits_a_phone(open_tab, url, api, tender):
    api.evaluate(tender)
    tab = open_tab(url, width=400)
    tab.expected_failures = {422}  # The methods view asks for classic TOPSIS.
    for view in VIEWS:
        tab.open_view(tender, view, key="Skips")
        assert tab.page.evaluate(OVERFLOW) <= 0, view
        assert tab.page.get_by_role("alert").count() == 0, view


@pytest.mark.parametrize("method", ["topsis_rad", "topsis"])
def test_a_groups_key_is_text_and_a_key_like_any_other(tab, api, method):
    markup = "<b id=injected>Bold</b>"
    groups = [{"key": "__proto__"}, {"key": markup, "group": "__proto__"}, {"key": "7"}]
    criteria = [
        {"key": "constructor", "direction": "benefit", "group": markup},
        {"key": "2", "direction": "benefit", "group": markup},
        {"key": "price", "direction": "cost"},
    ]
    problem = api.create("/v1/problems", {"name": "Keys", "criteria": criteria, "groups": groups})
    marks = {"High": 4, "Low": 1}
    values = {key: {"constructor": mark, "2": mark, "price": 3} for key, mark in marks.items()}
    api.upsert(problem, [{"key": key, "values": values[key]} for key in marks])
    rising = {"veto": 0, "desired": 5}
    levels = {"constructor": rising, "2": rising, "price": {"veto": 5, "desired": 0}}
    profile = api.create(f"{problem}/profiles", {"name": "Standard", "levels": levels})
    tab.open_view(problem, "model/levels")
    tab.field("Minimum score of __proto__").fill("0.5")
    tab.page.get_by_label("This profile has weights of its own").check()
    tab.press("Save profile")
    tab.sees("The profile is saved")
    assert api.read(profile)["group_minimums"] == {"__proto__": 0.5}
    assert api.read(profile)["weights"].keys() == {"__proto__", markup, "7", *levels}

    for _ in range(2):
        api.evaluate(problem, method=method)
    with_groups = {"model/levels", "ranking/supplier", "ranking/debrief", "ranking/steps"}
    with_groups |= {"ranking/heat-map", "try/what-if", "try/stability"}
    for view in VIEWS:
        tab.open_view(problem, view, key="Low")
        assert tab.page.locator("#injected, [role=alert]").count() == 0, view
        if view in with_groups:
            expect(tab.page.locator(".content")).to_contain_text(markup)

import random

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

TRIAL = "Stored beside With your changes"
# Holds back each what-if reply until the test lets it go. The request cannot be aborted, as one
# whose reply is already on its way could not be.
HOLD_REPLIES = """() => {
  const send = window.fetch;
  window.held = [];
  window.fetch = async (address, { signal, ...request }) => {
    const reply = await send(address, request);
    if (!address.includes("what-if")) return reply;
    const text = await reply.text();
    await new Promise((release) => window.held.push(release));
    return { ok: true, headers: reply.headers, text: async () => text };
  };
}"""
# With no real I/O left in a held reply, the page has dealt with it before the next task runs.
RELEASE = "index => { window.held[index](); return new Promise((done) => setTimeout(done)); }"


@pytest.fixture
def problem(api):
    """North leads on price, and South on quality."""
    path = api.store_problem()
    api.evaluate(path)
    return path


def verdict(tab):
    return tab.page.locator(".verdict")


def wait_until_held(tab, count):
    tab.page.wait_for_function("count => window.held.length === count", arg=count)


def test_a_slider_changes_the_winner_and_stores_nothing(tab, api, problem):
    profiles = api.read(f"{problem}/profiles")
    tab.open_view(problem, "try/what-if")
    expect(verdict(tab)).to_contain_text("North Ltd is first, with 0.7500")

    tab.field("Weight of quality").press("End")

    expect(verdict(tab)).to_contain_text("South is now first, with 1.0000")
    expect(tab.field("Weight of price, exactly")).to_have_value("0")
    assert tab.cells(TRIAL)[0] == ["South", "2nd\n0.4870", "1st\n1.0000", "▲ 1"]
    assert api.read(f"{problem}/evaluations")["total"] == 1
    assert api.read(f"{problem}/profiles") == profiles


def test_a_slow_earlier_reply_does_not_overwrite_a_later_one(tab, problem):
    tab.open_view(problem, "try/what-if")
    tab.page.evaluate(HOLD_REPLIES)
    tab.field("Weight of quality").fill("10")
    wait_until_held(tab, 1)
    tab.field("Weight of quality").fill("100")
    wait_until_held(tab, 2)

    tab.page.evaluate(RELEASE, 1)
    expect(verdict(tab)).to_contain_text("South is now first")
    tab.page.evaluate(RELEASE, 0)

    assert "South is now first" in verdict(tab).inner_text()
    assert tab.cells(TRIAL)[0][0] == "South"


def test_a_trial_survives_a_reload_and_can_be_saved_and_evaluated(tab, api, problem):
    tab.open_view(problem, "try/what-if")
    tab.field("Veto of quality, exactly").fill("8.5")
    expect(verdict(tab)).to_contain_text("South is now first")
    tab.page.reload()
    expect(verdict(tab)).to_contain_text("South is now first")

    tab.press("Save as a profile…")
    tab.field("Name of the new profile").fill("Strict")
    tab.press("Save, then evaluate…")
    expect(tab.field("Profile").locator("option:checked")).to_have_text("Strict")
    tab.press("Evaluate")

    tab.sees("Profile: Strict")
    latest = api.read(f"{problem}/evaluations/latest")
    assert latest["profile"]["levels"]["quality"]["veto"] == 8.5
    assert latest["weights"] == pytest.approx({"price": 0.6, "quality": 0.4})
    assert [row[1] for row in tab.cells("Ranked suppliers")] == ["South"]


def test_stability_and_the_sweep_name_the_weight_at_which_the_winner_changes(tab, api, problem):
    price, _ = api.read(f"{problem}/evaluations/1/stability")["items"]
    threshold = f"{price['lower'] * 100:.1f}%"

    tab.open_view(problem, "try/stability")
    assert tab.cells("Stability ranges")[0][-1] == f"Below {threshold}, South passes North Ltd."
    tab.follow("price")
    spans = tab.cells("The winner in each range")
    assert spans == [[f"0% to {threshold}", "South"], [f"{threshold} to 100%", "North Ltd"]]


def test_the_value_said_to_win_does_win(tab, api):
    rivals = [
        {"key": "North", "values": {"price": 90, "quality": 8}},
        {"key": "South", "values": {"price": 103, "quality": 8.6}},
    ]
    problem = api.store_problem(alternatives=rivals)
    api.evaluate(problem)
    tab.open_view(problem, "ranking/results")
    tab.follow("South")
    ((criterion, _, needed),) = tab.cells("Values needed")
    price = float(needed.removesuffix(" or less"))

    def rank_at(price):
        api.upsert(problem, [{"key": "South", "values": {criterion: price}}])
        version = api.evaluate(problem)["version"]
        return api.read(f"{problem}/evaluations/{version}/results", key="South")["items"][0]["rank"]

    assert (rank_at(price), rank_at(price + 0.01)) == (1, 2)


def retype(box, text):
    box.select_text()
    box.press_sequentially(text)


def test_a_level_typed_key_by_key_leaves_the_other_level_as_it_was(tab, problem):
    tab.open_view(problem, "try/what-if")
    veto, desired = (tab.field(f"{level} of price, exactly") for level in ("Veto", "Desired"))
    retype(veto, "7")
    expect(desired).to_have_value("7")
    retype(veto, "115")
    assert desired.input_value() == "80"


def test_a_mistyped_level_is_neither_tried_nor_saved(tab, problem):
    tab.open_view(problem, "try/what-if")
    retype(tab.field("Veto of price, exactly"), "1,25")
    expect(verdict(tab)).to_contain_text("Nobody is ranked")
    tab.page.keyboard.press("0")
    expect(verdict(tab)).to_contain_text("North Ltd is first, with 0.7500")
    tab.press("Save as a profile…")
    tab.sees("1,250 can be read in two ways")
    assert tab.page.get_by_role("dialog").count() == 0


def test_the_address_of_a_trial_keeps_to_its_version(tab, api, problem):
    tab.open_view(problem, "try/what-if")
    tab.field("Weight of quality").fill("100")
    expect(verdict(tab)).to_contain_text("South is now first")
    api.evaluate(problem)
    tab.page.reload()
    expect(tab.field("Showing")).to_have_value("1")


def test_stability_says_when_a_leader_would_drop_out(tab, api):
    criteria = [
        {"key": "price", "direction": "cost"},
        {"key": "quality", "direction": "benefit", "weight": 0},
    ]
    problem = api.store_problem(criteria, [{"key": "West", "values": {"price": 85}}], None)
    api.evaluate(problem, method="topsis")
    tab.open_view(problem, "try/stability")
    assert tab.cells("Stability ranges")[1][-1] == "Above 0%, West loses its place."


def test_the_sweep_shows_a_tie_at_its_end_as_one_point(tab, api):
    rivals = [
        {"key": key, "values": {"price": price, "quality": 8}}
        for key, price in (("North", 90), ("South", 100))
    ]
    problem = api.store_problem(alternatives=rivals)
    api.evaluate(problem)
    tab.open_view(problem, "try/sweep")
    spans = tab.cells("The winner in each range")
    assert spans == [["At 0%", "North and South"], ["0% to 100%", "North"]]


def test_the_reversal_audit_of_a_classic_ranking_is_read_a_page_at_a_time(tab, api):
    chance = random.Random(1)
    suppliers = [
        {"key": f"S{n}", "values": {"price": chance.uniform(1, 9), "quality": chance.uniform(1, 9)}}
        for n in range(150)
    ]
    problem = api.store_problem(alternatives=suppliers)
    api.evaluate(problem, method="topsis")
    audited = api.read_all(f"{problem}/evaluations/1/reversals")
    with tab.page.expect_request("**/reversals?limit=25"):
        tab.open_view(problem, "try/reversals")
    tab.sees("among the first 100")
    tab.press("Next")
    tab.sees("26\u201350 of")
    shown = [(key, int(pairs)) for key, _, pairs, _ in tab.cells("Rank reversals")]
    assert shown == [(item["key"], item["reversals"]) for item in audited[25:50]]

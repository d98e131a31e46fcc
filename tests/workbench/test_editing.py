import pytest
from playwright.sync_api import expect

from tests.support.client import CRITERIA, by_key

pytestmark = pytest.mark.browser


@pytest.fixture
def problem(api):
    return api.store_problem()


def values_of(api, problem, key):
    return by_key(api.read_all(f"{problem}/alternatives"))[key]["values"]


def profile_of(api, problem):
    return api.read(api.first(f"{problem}/profiles"))


@pytest.mark.parametrize(("answer", "price"), [("Save my edit", 95), ("Discard my edit", 99)])
def test_an_edit_that_lost_a_race_is_shown_beside_what_is_stored(tab, api, problem, answer, price):
    tab.expected_failures = {412}
    tab.open_view(problem, "model/suppliers")
    tab.press("Edit North Ltd")
    tab.field("price").fill("95")
    api.upsert(problem, [{"key": "North", "values": {"price": 99, "quality": 7}}])
    tab.press("Save")

    differences = tab.cells("The differences")
    assert differences == [
        ["Value of price", "90", "99", "95"],
        ["Value of quality", "8", "7", "8"],
    ]
    assert values_of(api, problem, "North")["price"] == 99
    tab.press(answer)
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    assert values_of(api, problem, "North") == {"price": price, "quality": 7}


def test_levels_that_lost_a_race_keep_the_other_users_change(tab, api, problem):
    tab.expected_failures = {412}
    tab.open_view(problem, "model/levels")
    tab.field("Veto of price").fill("115")
    theirs = {"price": {"veto": 120, "desired": 75}, "quality": {"veto": 6, "desired": 9}}
    api.ok("PATCH", api.first(f"{problem}/profiles"), {"levels": theirs})
    tab.press("Save profile")
    tab.sees("Someone else changed this meanwhile")
    tab.press("Save my edit")

    expect(tab.field("Veto of quality")).to_have_value("6")
    price = profile_of(api, problem)["levels"]["price"]
    assert (price["veto"], price["desired"]) == (115, 75)


def test_erasing_values_names_a_criterion_that_another_user_added(tab, api, problem):
    tab.expected_failures = {409, 412}
    tab.open_view(problem, "model/criteria")
    tab.field("Weight").first.fill("4")
    api.ok("PATCH", problem, {"criteria": [*CRITERIA, {"key": "delay", "direction": "cost"}]})
    api.upsert(problem, [{"key": "North", "values": {"delay": 3}}])
    tab.press("Save criteria")
    tab.sees("Someone else changed this meanwhile")
    tab.press("Save my edit")
    tab.sees("Removing delay erases the suppliers' values there.")


def test_the_strip_names_who_is_out_and_who_is_capped_as_levels_are_typed(tab, problem):
    tab.open_view(problem, "model/levels")
    tab.field("Veto of price").fill("110")
    tab.field("Desired of price").fill("90")
    legend = tab.page.locator(".strip").first.get_by_role("listitem")
    expect(legend).to_have_text(["1 out: East", "2 in range", "1 capped: West"])


def test_suggested_levels_ordered_weights_and_standings_are_saved_and_locked(tab, api, problem):
    tab.open_view(problem, "model/levels")
    tab.press("Suggest levels…")
    tab.field("Each desired level").select_option("At the best value")
    tab.press("Use these levels")
    expect(tab.field("Veto of price")).to_have_value("125")
    tab.press("Weights from an ordering…")
    tab.page.get_by_role("button", name="Move quality up").click()
    tab.press("Use these weights")
    expect(tab.field("Weight of quality")).to_have_value("75")
    tab.press("Add a standing")
    tab.field("Standing").fill("Preferred")
    tab.field("From score").fill("0,6")
    tab.press("Save profile")
    tab.sees("All saved")
    tab.press("Lock…")
    tab.press("Lock for good")
    tab.sees("It can never be changed.")

    expect(tab.field("Veto of price")).to_be_disabled()
    profile = profile_of(api, problem)
    unset = {"if_missing": None, "upper_desired": None, "upper_veto": None, "optional": False}
    assert profile["levels"]["price"] == {"veto": 125, "desired": 85, **unset}
    assert profile["weights"] == {"price": 25, "quality": 75}
    assert profile["standings"] == [{"name": "Preferred", "min_score": 0.6}]
    assert profile["locked_at"]


def test_a_number_that_reads_two_ways_is_not_guessed(tab, api, problem):
    tab.open_view(problem, "model/levels")
    tab.field("Veto of price").fill("1,250")
    tab.press("Save profile")
    tab.sees("1,250 can be read in two ways")
    assert profile_of(api, problem)["revision"] == 1


def test_leaving_unsaved_changes_asks_first(tab, problem):
    tab.open_view(problem, "model/criteria")
    tab.field("Name").fill("Forgings")
    tab.follow("Levels")
    tab.sees("Leave without saving?")
    tab.press("Stay")
    tab.press("Save criteria")
    expect(tab.page.get_by_role("heading", level=1)).to_have_text("Forgings")


def test_a_problem_can_be_made_by_keyboard_alone(tab, api):
    tab.open("new")
    keyboard = tab.page.keyboard
    tab.field("Name").focus()
    for text in ("Pallets", "", "", "Price", "EUR", "L"):  # No description, and no calendar.
        keyboard.type(text)
        keyboard.press("Tab")
    keyboard.type("3")
    for _ in range(7):  # Past the row's limits, grades, arrows, cross and source.
        keyboard.press("Tab")
    keyboard.type("Strength\n")

    tab.sees("No suppliers yet")
    made = next(each for each in api.read_all("/v1/problems") if each["name"] == "Pallets")
    criteria = [
        (item["key"], item["unit"], item["direction"], item["weight"]) for item in made["criteria"]
    ]
    assert criteria == [("Price", "EUR", "cost", 3), ("Strength", None, "benefit", 1)]


def test_a_busy_service_is_asked_again_but_not_for_ever(tab, api, problem):
    def refuse(route):
        failure = {"status": 503, "code": "busy", "detail": "The service is busy."}
        headers = {"Content-Type": "application/problem+json", "Retry-After": "0"}
        route.fulfill(status=503, headers=headers, json=failure)

    tab.expected_failures = {503}
    tab.open_view(problem, "model/criteria")
    tab.page.route("**/evaluations", refuse, times=13)
    tab.press("Evaluate…")
    expect(tab.page.get_by_role("dialog")).to_be_visible()
    tab.press("Evaluate")
    tab.sees("The service is busy.")
    tab.press("Evaluate")

    expect(tab.rows("Ranked suppliers")).to_have_count(2)
    assert api.read(f"{problem}/evaluations")["total"] == 1


def test_evaluating_again_after_a_lost_reply_stores_one_version(tab, api, problem):
    def lose_the_reply(route):
        route.fetch()
        route.abort()

    tab.expected_failures = {"ERR_FAILED", 422}
    tab.open_view(problem, "model/criteria")
    tab.page.route("**/evaluations", lose_the_reply, times=1)
    tab.press("Evaluate…")
    expect(tab.page.get_by_role("dialog")).to_be_visible()
    tab.press("Evaluate")
    tab.sees("The service did not answer.")
    tab.field("Label").fill("Second thoughts")
    tab.press("Evaluate")
    tab.sees("Your earlier try was stored after all")
    tab.field("Label").fill("")
    tab.press("Evaluate")

    expect(tab.rows("Ranked suppliers")).to_have_count(2)
    assert api.read(f"{problem}/evaluations")["total"] == 1


def test_an_evaluation_warns_of_anothers_change_but_not_of_ones_own(tab, api):
    problem, tab.expected_failures = api.store_problem(), {412}
    tab.open_view(problem, "model/suppliers")
    tab.press("Add a supplier")
    tab.field("Key").fill("Mine")
    tab.press("Add")
    expect(tab.rows("The suppliers' values")).to_have_count(5)
    tab.evaluate(version=1)

    api.upsert(problem, [{"key": "Theirs"}])
    tab.press("Evaluate…")
    tab.press("Evaluate")
    tab.sees("The suppliers have changed since this page was loaded")
    assert api.read(f"{problem}/evaluations")["total"] == 1
    tab.press("Evaluate")
    expect(tab.field("Showing")).to_have_value("2")
    assert api.read(f"{problem}/evaluations/2")["results"]["total"] == 6

import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.client import Client
from tests.support.committee import CRITERIA, LEVELS, rated, rating
from tests.support.keys import bearer
from tests.support.rating_files import bytes_of, fill
from tests.workbench.marking import BATCH, MARKED, Committee, Marker, key_command
from tests.workbench.tab import OVERFLOW

pytestmark = pytest.mark.browser

SMALL_TARGETS = """[...document.querySelectorAll(
  "#account button, main :is(a, button, input, select, textarea)")]
  .filter((each) => each.checkVisibility() && Math.min(each.offsetWidth, each.offsetHeight) < 44)
  .map((each) => each.outerHTML)"""
MOUNT = """async (options) => {
  const { markingPage } = await import("./workbench/views/marking/marking.js");
  document.querySelector("main .content").replaceChildren(await markingPage(options));
}"""


@pytest.fixture(scope="module")
def service(start_server):
    url, env = start_server()
    keys = key_command(env)
    chair = keys("create", "--name", "chair", "--role", "admin")
    with Client(url, headers=bearer(chair)) as client:
        yield url, client, keys


@pytest.fixture
def convene(service):
    return lambda **options: Committee(*service[1:], **options)


@pytest.fixture
def tender(convene):
    return convene()


@pytest.fixture
def phone(open_tab, service):
    """Signs in on a new phone. From then on, any refusal that a test does not name fails it."""

    def sign_in(key, place=""):
        marker = Marker(open_tab(service[0], width=360))
        marker.page.set_viewport_size({"width": 360, "height": 640})
        marker.tab.expected_failures = {401}
        marker.tab.open(place)
        marker.sign_in(key)
        marker.tab.expected_failures = set()
        return marker

    return sign_in


def test_an_evaluator_lands_on_their_sheet_and_marks_it_on_a_phone(tender, phone):
    tender.rate(rating("Ben", "Alder", 1, comment="Ben's own view"))
    ana = phone(tender.key_for(), f"problems/{tender.id}/ranking/results")
    expect(ana.page.get_by_role("heading", level=1)).to_have_text("Roof works")
    ana.tab.sees("You are marking as Ana.")
    ana.tab.sees("6 of 6 marks left")
    assert ana.page.get_by_role("link").all_inner_texts() == ["topsis-rad"]
    expect(ana.box("Risk")).to_have_attribute("inputmode", "decimal")
    expect(ana.cell("Risk")).to_contain_text("0 to 100, lower is better")
    expect(ana.box("Safety")).to_be_hidden()

    ana.comment("Method").fill("<b>Clear</b> plan")
    ana.says("1 change not saved")
    expect(ana.cell("Method")).to_contain_text("saved once you give a mark")
    ana.tap("Method", "4")
    ana.box("Risk").fill("12,5")
    ana.tap("Safety", "Fail")
    assert (ana.page.evaluate(OVERFLOW), ana.page.evaluate(SMALL_TARGETS)) == (0, [])
    ana.tab.press("Next to mark: Birch")
    expect(ana.choice("Method", "0")).to_be_focused()
    ana.page.keyboard.type("3,5\n0\n")
    ana.page.keyboard.press("ArrowRight")
    ana.tab.sees("Every bid is marked and saved.")
    assert tender.stored() == {
        ("Alder", "method"): (4, "<b>Clear</b> plan"),
        ("Alder", "risk"): (12.5, None),
        ("Alder", "safety"): (0, None),
        ("Birch", "method"): (3.5, None),
        ("Birch", "risk"): (0, None),
        ("Birch", "safety"): (1, None),
    }

    ana.tab.open("import")
    ana.shows_bid("Alder Roofing")
    ana.press("Risk", "Abstain")
    ana.says("All saved")
    ana.page.route(BATCH, lambda route: None)
    ana.press("Method", "Take back")
    ana.says("Saving…")
    ana.page.unroute(BATCH)
    expect(ana.cell("Method")).to_contain_text("Needs a mark")
    expect(ana.cell("Risk")).to_contain_text("Abstained")
    ana.says("1 change not saved")
    assert ("Alder", "method") not in tender.stored()
    ana.tap("Method", "2")
    ana.says("All saved")
    assert tender.stored(key="Alder", limit=2) == {
        ("Alder", "method"): (2, "<b>Clear</b> plan"),
        ("Alder", "risk"): (None, None),
    }


def test_edits_arrive_in_order_through_slow_lost_and_refused_requests(tender, phone):
    tender.rate(rating("Ana", "Alder", 3))
    ana = phone(tender.key_for())
    ana.tab.expected_failures = {429, 503, "ERR_FAILED", "ERR_INTERNET_DISCONNECTED"}
    held = []
    ana.page.route(BATCH, lambda route: held.append(route))
    with ana.page.expect_request(BATCH):
        ana.tap("Method", "1")
    ana.tap("Method", "5")
    ana.tap("Method", "3")
    ana.says("Saving…")
    assert len(ana.batches) == 1

    # The service stores the 1, and the page never hears of it.
    held[0].fetch()
    assert tender.stored() == {("Alder", "method"): (1, None)}
    for count, status in enumerate((None, 503, 429), 2):
        with ana.page.expect_request(BATCH):
            held[-1].fulfill(status=status) if status else held[-1].abort()
            ana.tab.sees("cannot take it just now" if status else "No connection.")
            ana.says("1 change not saved")
            ana.tab.press("Try now")
        ana.says("1 change not saved")
        assert len(held) == count
    assert len({route.request.headers["idempotency-key"] for route in held}) == 1
    ana.page.unroute(BATCH)
    ana.says("All saved")
    assert tender.stored() == {("Alder", "method"): (3, None)}

    ana.page.context.set_offline(True)
    ana.tap("Safety", "Pass")
    ana.comment("Method").fill("Written in a tunnel")
    ana.says("2 changes not saved")
    ana.page.context.set_offline(False)
    ana.says("All saved")
    assert tender.stored() == {
        ("Alder", "method"): (3, "Written in a tunnel"),
        ("Alder", "safety"): (1, None),
    }


def test_a_refused_mark_is_shown_at_its_field_and_holds_up_no_other(tender, phone):
    tender.rate(rating("Ana", "Alder", 2))
    ana = phone(tender.key_for())
    ana.box("Method").fill("45")
    expect(ana.cell("Method")).to_contain_text("must be from 0 to 5. What is saved is 2.")
    assert ana.batches == []

    narrower = [{**each, "max": 50} if each["key"] == "risk" else each for each in MARKED]
    tender.client.ok("PATCH", tender.path, {"criteria": narrower})
    ana.tab.expected_failures = {422}
    held = []
    ana.page.route(BATCH, lambda route: held.append(route))
    ana.tap("Method", "4")
    ana.box("Risk").fill("80")
    ana.tap("Safety", "Pass")
    ana.page.unroute(BATCH)
    expect(ana.cell("Risk")).to_contain_text("above its max of 50")
    expect(ana.cell("Safety")).to_contain_text("Saved")
    assert [len(batch) for batch in ana.batches] == [1, 2, 1]
    assert tender.stored() == {("Alder", "method"): (4, None), ("Alder", "safety"): (1, None)}

    ana.tab.press("Next bid")
    ana.says("1 change not saved")
    ana.tab.press("Show")
    expect(ana.box("Risk")).to_be_focused()
    ana.page.keyboard.type("40\n")
    ana.says("All saved")
    assert tender.stored()["Alder", "risk"] == (40, None)
    ana.comment("Risk").fill("x" * 10_001)
    expect(ana.cell("Risk")).to_contain_text("The comment is 10,001 characters long")


def test_a_second_device_loses_nothing(tender, phone):
    tender.rate(rating("Ana", "Alder", 2), rating("Ana", "Alder", 10, "risk"))
    ana = phone(tender.key_for())
    tender.rate(
        rating("Ana", "Alder", 5),
        rating("Ana", "Alder", 1, "safety", comment="From the desk"),
        {"evaluator": "Ana", "key": "Alder", "criterion": "risk", "erase": True},
    )
    ana.comment("Method").fill("From the phone")
    ana.tap("Safety", "Fail")
    ana.says("All saved")
    assert tender.stored() == {
        ("Alder", "method"): (5, "From the phone"),
        ("Alder", "safety"): (0, "From the desk"),
    }

    ana.tab.expected_failures = {422}
    ana.comment("Risk").fill("Its mark is gone")
    expect(ana.cell("Risk")).to_contain_text("Needs a mark")
    ana.come_back()
    expect(ana.choice("Method", "5")).to_be_checked()
    expect(ana.comment("Safety")).to_have_value("From the desk")
    expect(ana.comment("Risk")).to_have_value("Its mark is gone")

    ana.press("Risk", "Abstain")
    ana.says("All saved")
    tender.client.upsert(tender.path, [{"key": "Cedar", "values": {"price": 90}}])
    ana.come_back()
    ana.tab.sees("6 of 9 marks left")


def test_unsaved_work_is_warned_of_and_outlasts_a_reload(tender, phone):
    key = tender.key_for()
    ana = phone(key)
    ana.tab.expected_failures = {401, "ERR_FAILED"}
    ana.page.route(BATCH, lambda route: route.abort())
    ana.tap("Method", "4")
    ana.tap("Safety", "Pass")
    ana.comment("Risk").fill("Ask about the crane")
    ana.says("3 changes not saved")
    tender.rate(rating("Ana", "Alder", 0, "safety"))

    asked = []
    ana.page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    ana.page.route("**/rating-sheet", lambda route: (ana.page.unroute(BATCH), route.continue_()))
    ana.page.reload()
    expect(ana.cell("Method")).to_contain_text("Saved")
    expect(ana.cell("Safety")).to_contain_text("changed elsewhere after you entered it")
    expect(ana.comment("Risk")).to_have_value("Ask about the crane")
    assert asked == ["beforeunload"]
    ana.press("Safety", "Drop my change")
    expect(ana.choice("Safety", "Fail")).to_be_checked()

    ana.tab.press("Sign out")
    ana.tab.sees("Leave without saving?")
    ana.tab.press("Stay")
    ana.tab.press("Sign out")
    ana.tab.sees("Leave without saving?")
    ana.tab.press("Discard the changes")
    ana.sign_in(key)
    expect(ana.comment("Risk")).to_have_value("")

    # What can be saved is saved, and nothing is asked.
    ana.comment("Method").fill("Last words")
    ana.tab.press("Sign out")
    expect(ana.tab.field("API key")).to_be_visible()
    assert tender.stored() == {
        ("Alder", "method"): (4, "Last words"),
        ("Alder", "safety"): (0, None),
    }


def test_closed_marking_a_revoked_key_and_a_removal_are_each_explained(convene, phone):
    tender = convene(evaluators=["Ana", "Leaver"])
    ana = phone(tender.key_for("Leaver"))
    ana.tab.expected_failures = {401, 403}
    leaver = tender.evaluators["Leaver"]
    tender.client.ok("PATCH", leaver, {"active": False})
    ana.tap("Method", "4")
    expect(ana.page.get_by_role("alert")).to_contain_text("Marking is closed")
    ana.says("1 change not saved")
    expect(ana.choice("Safety", "Pass")).to_be_disabled()
    tender.client.ok("PATCH", leaver, {"active": True})
    ana.tab.press("Check again")
    ana.says("All saved")

    tender.keys("revoke", "leaver")
    ana.tap("Safety", "Pass")
    expect(ana.page.get_by_role("alert")).to_contain_text("Your key is no longer accepted")
    ana.tab.press("Sign in again")
    ana.sign_in(tender.key_for("Leaver"))
    expect(ana.cell("Safety")).to_contain_text("Saved")
    assert [one["value"] for one in tender.read("ratings")["items"]] == [4, 1]

    tender.client.ok("PATCH", leaver, {"active": False})
    ana.page.reload()
    ana.tab.sees("Your saved marks stand.")
    expect(ana.choice("Method", "4")).to_be_checked()
    expect(ana.choice("Method", "4")).to_be_disabled()

    tender.client.ok("DELETE", f"{leaver}?force=true")
    ana.come_back()
    ana.tab.sees("You are no longer on this committee")
    ana.tab.expected_failures = set()
    ana.page.reload()
    ana.tab.sees("You are no longer on this committee")


def test_a_revoked_key_is_asked_for_again_at_the_next_address(convene, phone):
    tender = convene(evaluators=["Guest"])
    guest = phone(tender.key_for("Guest"))
    guest.tab.expected_failures = {401}
    tender.keys("revoke", "guest")
    guest.tab.open("new")
    guest.tab.sees("Your key is no longer accepted.")
    expect(guest.tab.field("API key")).to_be_visible()


def test_with_a_calendar_each_period_has_its_own_marks(convene, phone):
    tender = convene(calendar={"period": "quarter"})
    ana = phone(tender.key_for(), "?period=2025-Q1")
    ana.tab.sees("You are marking as Ana for Q1 2025.")
    ana.tap("Method", "1")
    other = ana.tab.field("Period").locator("option").nth(1).get_attribute("value")
    ana.tab.field("Period").select_option(other)
    ana.tab.sees(f"{other[5:]} {other[:4]} · 6 of 6 marks left")
    ana.tap("Method", "5")
    ana.says("All saved")
    assert ana.page.evaluate(OVERFLOW) == 0
    assert tender.stored(period="2025-Q1") == {("Alder", "method"): (1, None)}
    assert tender.stored(period=other) == {("Alder", "method"): (5, None)}


def test_a_large_sheet_opens_on_what_is_left(convene, phone):
    names = [f"c{number:02}" for number in range(30)]
    keys = [f"B{number:03}" for number in range(200)]
    tender = convene(
        criteria=[CRITERIA[0], *(rated(name, min=0, max=10, name=name * 12) for name in names)],
        levels={"price": LEVELS["price"], **dict.fromkeys(names, LEVELS["method"])},
        bids=[{"key": key, "name": key * 20, "values": {"price": 90}} for key in keys],
    )
    left = {("B120", "c29"), ("B180", "c17")}
    cells = [(key, name) for key in keys for name in names if (key, name) not in left]
    tender.rate(*(rating("Ana", key, 3, name) for key, name in cells))
    ana = phone(tender.key_for())
    ana.tab.sees("2 of 6,000 marks left")
    ana.shows_bid("B120" * 20)
    expect(ana.page.get_by_role("group")).to_have_count(30)
    ana.tap("c29", "10")
    ana.tab.press("Next to mark: " + "B180" * 20)
    expect(ana.choice("c17", "0")).to_be_focused()
    expect(ana.choice("c17", "0")).to_be_in_viewport()
    ana.page.keyboard.press("Space")
    ana.tab.sees("Nothing left to mark")
    ana.says("All saved")
    assert ana.page.evaluate(OVERFLOW) == 0
    assert ana.batches == [
        [{"key": "B120", "criterion": "c29", "value": 10}],
        [{"key": "B180", "criterion": "c17", "value": 0}],
    ]


def test_the_workbook_goes_out_and_comes_back_and_overwrites_nothing_unasked(tender, phone):
    ana = phone(tender.key_for())
    ana.tap("Method", "2")
    with ana.page.expect_download() as download:
        ana.tab.press("Download the workbook")
    assert download.value.suggested_filename == "Roof works - Ana.xlsx"
    content = download.value.path().read_bytes()
    ana.tab.upload("mine.xlsx", content)
    ana.tab.sees("mine.xlsx holds no new or changed mark.")

    book = openpyxl.load_workbook(io.BytesIO(content))
    ana.tab.expected_failures = {409, 422}
    ana.tab.upload("mine.xlsx", bytes_of(fill(book, "Alder", risk=170)))
    expect(ana.page.get_by_role("alert")).to_contain_text("above its max of 100")
    ana.tab.upload("mine.xlsx", bytes_of(fill(book, "Alder", risk=17)))
    ana.tab.sees("It has 1 new mark, and changes 0 saved ones.")
    assert len(tender.stored()) == 1
    ana.tab.press("Save the marks")
    expect(ana.box("Risk")).to_have_value("17")

    ana.tap("Method", "3")
    both = bytes_of(fill(book, "Alder", method=5, safety="Pass"))
    ana.tab.upload("mine.xlsx", both)
    ana.tab.sees("changed both in the workbook and here")
    assert ana.page.evaluate(OVERFLOW) == 0
    ana.tab.press("Keep those saved here")
    expect(ana.choice("Safety", "Pass")).to_be_checked()
    assert [value for value, _ in tender.stored().values()] == [3, 17, 1]


def test_the_chair_enters_the_marks_of_someone_whose_marking_is_closed(tender, phone):
    tender.client.ok("PATCH", tender.evaluators["Ana"], {"active": False})
    chair = phone(tender.keys("create", "--name", "clerk", "--role", "editor"), "new")
    chair.page.evaluate(MOUNT, {"problemId": tender.id, "evaluator": "Ana"})
    chair.tab.sees("These are the marks of Ana.")
    chair.box("Risk").fill("25")
    chair.tab.follow("topsis-rad")
    expect(chair.page.get_by_role("link", name="Roof works").first).to_be_visible()
    assert tender.stored() == {("Alder", "risk"): (25, None)}

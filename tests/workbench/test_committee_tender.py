"""The tender of docs/committee-tender.md, from start to finish, through the pages."""

import io
import shlex

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.client import Client
from tests.support.keys import bearer
from tests.support.rating_files import bytes_of, fill
from tests.workbench.marking import Marker, key_command

pytestmark = pytest.mark.browser

PARTS = {"Method": 30, "Team": 20, "Programme": 10}
RATED = [*PARTS, "Safety"]
PRICES = {"Alder": 184500, "Birch": 171200, "Cedar": 162900, "Dogwood": 214000, "Elm": 176800}
# For each bid, a mark for each rated criterion. None abstains.
MARKS = {
    "Engineering": {
        "Alder": (4, 4, 4, "Pass"),
        "Birch": (5, 3, 4, "Pass"),
        "Cedar": (3, 3, 2, "Pass"),
        "Dogwood": (5, 5, 4, "Pass"),
    },
    "Estates": {
        "Alder": (4, 5, 3, "Pass"),
        "Birch": (4, 3, 4, "Pass"),
        "Cedar": (2, 3, 3, "Fail"),
        "Dogwood": (5, None, 5, "Pass"),
    },
    "Finance": {
        "Alder": (4, 4, 4, "Pass"),
        "Birch": (1, 4, 3, "Pass"),
        "Cedar": (3, 2, 3, "Pass"),
        "Dogwood": (4, 5, 5, "Pass"),
    },
}
MODERATION = "Sound detail, but the scaffolding is left out."
WITHDRAWAL = "The bid was withdrawn before marking began."


def test_the_guides_tender_from_start_to_finish(open_tab, start_server):
    url, env = start_server()
    keys = key_command(env)

    def signed_in(key, **options):
        tab = open_tab(url, **options)
        tab.expected_failures = {401}
        tab.open()
        tab.field("API key").fill(key)
        tab.press("Sign in")
        return tab

    chairs_key = keys("create", "--name", "chair", "--role", "editor")
    chair = signed_in(chairs_key)
    state_the_criteria(chair)
    set_and_lock_the_levels(chair)
    enter_the_bids(chair)
    appoint_the_evaluators(chair)

    chair.press("Key: Engineering")
    _, _, *arguments = shlex.split(chair.page.locator("code.command").inner_text())
    chair.press("Close")
    engineer = signed_in(keys(*arguments), width=400)
    give_marks(engineer, MARKS["Engineering"])
    assert "184" not in engineer.page.locator("body").inner_text()

    chair.follow("Enter marks: Estates")
    give_marks(chair, MARKS["Estates"])
    chair.follow("← The evaluators")
    mark_in_a_workbook(chair, "Finance")
    chair.sees("12 marks are outstanding")

    moderate(chair)
    evaluate_without_elm(chair)
    award_and_debrief(chair)

    with Client(url, headers=bearer(chairs_key)) as api:
        problem = api.first("/v1/problems")
        (decision,) = api.read_all(f"{problem}/decisions")
        read = api.read(f"{problem}/evaluations/1")["ratings"]
    assert (decision["awarded"], decision["warnings"]) == (["Alder"], [])
    counts = [read[name] for name in ("count", "abstentions", "outstanding", "moderations")]
    assert counts == [48, 1, 0, 1]

    chair.follow("Award")
    chair.sees("Awarded to Alder.")
    with chair.page.expect_download() as download:
        chair.press("Committee report")
    assert download.value.suggested_filename == "Roof works v1.html"
    report = download.value.path().read_text()
    wanted = (decision["digest"], MODERATION, WITHDRAWAL, "0.7709", *MARKS)
    assert [text for text in wanted if text not in report] == []


def state_the_criteria(tab):
    def last_row(name, weight, noun="Criterion"):
        row = tab.page.locator(".criterion-row").last
        row.get_by_label(noun, exact=True).fill(name)
        row.get_by_label("Weight", exact=True).fill(str(weight))
        return row

    def mark_it(row, aggregate):
        row.get_by_role("button", name="Take it from marks").click()
        tab.field("Values come from").select_option(label="A committee's marks")
        tab.field("Marks are combined as").select_option(label=aggregate)
        tab.press("Done")

    tab.follow("Start by hand")
    tab.field("Name").fill("Roof works")
    tab.page.get_by_role("button", name="Remove this criterion").last.click()
    last_row("Price", 40).get_by_label("Direction").select_option("cost")
    tab.press("Add a group")
    last_row("Quality", 60, "Group")
    for name, weight in PARTS.items():
        tab.press("Add a member")
        row = last_row(name, weight)
        mark_it(row, "Average")
        row.get_by_role("button", name="Limits…").click()
        tab.field("Lowest value").fill("0")
        tab.field("Highest value").fill("5")
        tab.press("Done")
    tab.press("Add a criterion")
    gate = last_row("Safety", 0)
    mark_it(gate, "Lowest")
    gate.get_by_role("button", name="Grades…").click()
    for number, word in enumerate(["Fail", "Pass"]):
        tab.press("Add a grade")
        tab.field("Word").last.fill(word)
        tab.field("Counts as").last.fill(str(number))
    tab.press("Done")
    tab.press("Create problem")


def set_and_lock_the_levels(tab):
    tab.follow("Levels")
    for name, (veto, desired) in {
        "Price": (240000, 160000),
        **dict.fromkeys(PARTS, (0, 5)),
    }.items():
        tab.field(f"Veto of {name}").fill(str(veto))
        tab.field(f"Desired of {name}").fill(str(desired))
    for level in ("Veto", "Desired"):
        tab.field(f"{level} of Safety").select_option(label="Pass")
    tab.press("Save profile")
    tab.press("Lock…")
    tab.press("Lock for good")
    tab.sees("It can never be changed.")


def enter_the_bids(tab):
    tab.follow("Suppliers")
    tab.follow("Import a file")
    rows = [f"{key},{price}" for key, price in PRICES.items()]
    tab.upload("bids.csv", "\n".join(["Supplier,Price", *rows]).encode())
    tab.press("Import")
    expect(tab.rows("The suppliers' values")).to_have_count(5)


def appoint_the_evaluators(tab):
    tab.follow("Committee")
    tab.press("Add an evaluator")
    for name in MARKS:
        expect(tab.field("Name")).to_have_value("")
        tab.field("Name").fill(name)
        tab.press("Add" if name == "Finance" else "Add, then another")
    tab.sees("60 marks are outstanding")


def give_marks(tab, marks):
    marker = Marker(tab)
    for key, row in marks.items():
        marker.shows_bid(key)
        for name, mark in zip(RATED, row, strict=True):
            if mark is None:
                marker.press(name, "Abstain")
            else:
                marker.tap(name, str(mark))
        tab.press("Next bid")
    tab.sees("4 of 20 marks left")
    expect(tab.page.locator(".save-state")).to_have_attribute("data-tone", "saved")


def mark_in_a_workbook(tab, evaluator):
    with tab.page.expect_download() as download:
        tab.press(f"Workbook: {evaluator}")
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    for key, row in MARKS[evaluator].items():
        fill(book, key, **dict(zip(RATED, row, strict=True)))
    tab.press(f"Upload: {evaluator}")
    tab.upload(download.value.suggested_filename, bytes_of(book))
    tab.sees("Marks: 16 added")
    tab.press("Import")


def moderate(tab):
    tab.field("Leave out a bid").select_option("Elm")
    tab.sees("No marks are outstanding.")
    tab.follow("See where they disagree")
    widest = [row[0] for row in tab.cells("The widest disagreements")[:2]]
    assert widest == ["Cedar\nSafety", "Birch\nMethod"]
    tab.press("Moderate Method of Birch")
    tab.field("Agreed mark").fill("3")
    tab.field("Reason").fill(MODERATION)
    tab.press("Moderate")
    expect(tab.rows("Moderations")).to_contain_text("Moderated to 3")


def evaluate_without_elm(tab):
    tab.press("Evaluate…")
    expect(tab.field("Supplier")).to_have_value("Elm")
    tab.field("Why it is excluded").fill(WITHDRAWAL)
    tab.press("Evaluate")
    ranked = [(row[1].split("\n")[0], row[3]) for row in tab.cells("Ranked suppliers")]
    assert ranked == [("Alder", "0.7709"), ("Birch", "0.6886"), ("Dogwood", "0.6830")]
    assert tab.cells("Vetoed suppliers") == [["Cedar", "Safety is “Fail”; “Pass” is required."]]
    assert tab.cells("Excluded suppliers") == [["Elm", WITHDRAWAL]]
    tab.follow("By evaluator")
    tab.sees("Alder is first. That holds whichever evaluator is left out.")


def award_and_debrief(tab):
    tab.follow("Award")
    tab.press_and_wait("Record the award…", "Record the award")
    tab.press("Record")
    tab.sees("Awarded to Alder.")
    tab.follow("Results")
    tab.follow("Birch")
    tab.follow("Debrief for this bidder")
    tab.field("Disclose").select_option("winner_score")
    letter = tab.page.get_by_role("article")
    expect(letter).to_contain_text("The offer chosen was that of Alder, with a score of 0.7709.")
    expect(letter).to_contain_text("Your offer was ranked 2nd, with a score of 0.6886.")
    assert [name for name in MARKS if name in letter.inner_text()] == []

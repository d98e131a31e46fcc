"""The chair's pages: evaluators, progress, moderation, and evaluating what a committee marked."""

import shlex
import subprocess

import pytest
from playwright.sync_api import expect

from tests.support.client import by_key
from tests.support.committee import CRITERIA, Tender, rating
from tests.support.rating_files import FiledTender, bytes_of, fill
from tests.workbench.tab import COMMITTEE_VIEWS, OVERFLOW, VIEWS

pytestmark = pytest.mark.browser

MARKUP = "<b id=injected>Bold</b> & <img src=x>"
QUARTERLY = {"calendar": {"period": "quarter"}}
GO_AHEAD = "Go ahead without"


@pytest.fixture
def tender(api):
    tender = Tender(api)
    tender.mark(Alder=(4, 4, 4), Birch=(5, 4, 1))
    return tender


def test_a_criterion_is_given_to_a_committee_and_taken_back(tab, api):
    tab.expected_failures = {409}
    problem = api.store_problem()
    api.evaluate(problem)
    tab.open_view(problem, "model/criteria")
    expect(tab.page.get_by_role("link", name="Committee")).to_have_count(0)
    quality = tab.page.get_by_role("group", name="quality")
    quality.get_by_role("button", name="Take it from marks").click()
    tab.field("Values come from").select_option("ratings")
    expect(tab.field("Marks are combined as").locator("option")).to_have_text(
        ["Average", "Median", "Lowest"]
    )
    tab.field("Marks are combined as").select_option("median")
    tab.field("Fewest marks").fill("2")
    tab.press("Done")
    tab.press("Save criteria")
    tab.sees("All saved")
    stored = by_key(api.read(problem)["criteria"])["quality"]
    assert (stored["source"], stored["aggregate"], stored["min_count"]) == ("ratings", "median", 2)

    tab.follow("Suppliers")
    expect(tab.rows("The suppliers' values").first).to_contain_text("by committee")
    tab.press("Edit North Ltd")
    tab.sees("The committee's marks give the values of quality.")
    tab.field("price").fill("99")
    tab.press("Save")
    tab.sees("Saved. Evaluate to rank on the new values.")
    tab.follow("Import a file")
    tab.upload("bids.csv", b"Supplier,price,quality\nNorth,98,7\n")
    expect(tab.field("Role of quality")).to_have_value("ignored")
    expect(tab.field("Role of price").locator("option", has_text="Criterion")).to_have_text(
        ["Criterion: price"]
    )
    tab.follow("Levels")
    tab.sees("The values of quality are formed from marks when the suppliers are evaluated")

    api.create(f"{problem}/evaluators", {"name": "Ana"})
    api.ok("POST", f"{problem}/ratings/batch", {"items": [rating("Ana", "North", 7, "quality")]})
    api.evaluate(problem, allow_unrated=True)
    tab.open_view(problem, "time/compare")
    tab.sees("“quality” now comes from marks.")
    tab.open_view(problem, "ranking/supplier", key="North")
    tab.sees("1 mark, and it needs 2")

    tab.open_view(problem, "model/criteria")
    tab.press("From marks: median, of at least 2 marks")
    tab.field("Values come from").select_option("stored")
    tab.press("Done")
    tab.press("Save criteria")
    tab.sees("No longer taking quality from marks erases those marks")
    tab.press("Cancel")
    assert api.read(f"{problem}/ratings")["total"] == 1


def test_evaluators_are_renamed_weighted_closed_and_deleted(tab, api):
    tab.expected_failures = {409}
    tender = Tender(api)
    tender.mark(Alder=(4, None), Birch=(5,))
    tab.open_view(tender.path, "committee")
    tab.sees("3 marks are outstanding, from Ben and Cho.")
    assert [row[2] for row in tab.cells("Evaluators")] == [
        "None outstanding\n2 given",
        "1 outstanding\n0 given, 1 abstention",
        "2 outstanding\n0 given",
    ]

    tab.press("Edit: Ana")
    tab.field("Name").fill("Ben")
    tab.field("Weight").fill("2")
    tab.press("Save")
    tab.sees("An evaluator has this name already.")
    tab.field("Name").fill("Anna")
    tab.press("Save")
    expect(tab.rows("Evaluators").first).to_contain_text("Anna weight 2")
    tab.press_and_wait("Close: Cho", "Close their marking?")
    tab.press("Close marking")
    tab.sees("1 mark is outstanding, from Ben.")
    found = [
        (one["name"], one["weight"], one["active"]) for one in tender.read("evaluators")["items"]
    ]
    assert found == [("Anna", 2, True), ("Ben", 1, True), ("Cho", 1, False)]
    tab.press("Reopen: Cho")
    tab.sees("3 marks are outstanding")

    tab.press_and_wait("Edit: Anna", "Anna")
    tab.press("Delete…")
    tab.press("Delete")
    tab.sees("Anna has given marks, which this erases.")
    assert tender.read("ratings")["total"] == 3
    tab.press("Erase")
    expect(tab.rows("Evaluators")).to_have_count(2)
    assert tender.read("ratings")["total"] == 1


def test_the_command_for_a_key_gives_a_shell_the_name_as_it_is(tab, api):
    name = """-O'Neil  "$(echo x)" `echo y` $HOME; *\\"""
    tender = Tender(api, evaluators=[name])
    tab.open_view(tender.path, "committee")
    tab.press(f"Key: {name}")
    tab.sees("make your own first")
    tab.page.locator("code.command").last.click()
    copied = tab.page.evaluate("getSelection().toString()").strip()
    words = subprocess.run(
        ["sh", "-c", f"printf '%s\\n' {copied}"], capture_output=True, text=True, check=True
    ).stdout.splitlines()
    assert words == shlex.split(copied)
    assert words[:4] == ["topsis-rad", "keys", "create", "--role=evaluator"]
    assert words[4:] == [f"--problem={tender.id}", f"--name={name}"]


def test_a_file_of_marks_is_previewed_and_its_faults_name_the_dialogs_controls(tab, api):
    tab.expected_failures = {422}
    tender = FiledTender(api, **QUARTERLY)
    tab.open_view(tender.path, "committee/evaluators", period="2025-Q2")
    tab.press("Upload marks…")
    tab.press("Import")
    tab.sees("Choose a file first.")
    tab.upload(
        "marks.csv", b"Evaluator,Supplier,method\nAna,Alder,4\nBen,Alder,abstain\nBen,Oak,1\n"
    )
    expect(tab.page.get_by_role("alert")).to_contain_text("“Rows to leave out: 4”")
    tab.page.get_by_text("How the file is read").click()
    tab.field("Rows to leave out").fill("4")
    tab.field("Column of evaluators").fill("Evaluator")
    tab.field("Column of evaluators").press("Enter")
    tab.sees("Marks: 2 added, 0 changed, 0 unchanged. Nothing is stored yet.")
    tab.sees("They are taken as the marks of")
    assert tender.stored() == []
    tab.press("Import")
    tab.sees("10 marks are outstanding")
    assert tender.stored("evaluator", "value", "period") == [
        ("Ana", 4, "2025-Q2"),
        ("Ben", None, "2025-Q2"),
    ]


def test_a_workbook_overwrites_a_newer_mark_only_when_the_chair_says_so(tab, api):
    tab.expected_failures = {409, 422}
    tender = FiledTender(api)
    filled = bytes_of(fill(tender.open("Ana"), "Alder", method=2))
    tender.mark(Alder=(5,))
    tab.open_view(tender.path, "committee")
    tab.press("Upload: Ben")
    tab.upload("Ana.xlsx", filled)
    tab.sees("Set “Whose marks” to “As the file says”")
    tab.field("Whose marks").select_option("Ana")
    tab.sees("choose under “Marks that changed on both sides”")
    with tab.page.expect_response(lambda reply: "ratings/imports" in reply.url):
        tab.press("Import")
    assert tender.stored("value") == [(5,)]
    tab.field("Marks that changed on both sides").select_option("replace")
    tab.sees("Marks: 0 added, 1 changed")
    tab.press("Import")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    assert tender.stored("value") == [(2,)]


def test_a_moderation_is_undone_and_a_version_keeps_it(tab, tender):
    tender.rate(rating("Cho", "Birch", 1, comment="No scaffolding."))
    tab.open_view(tender.path, "committee/agreement")
    alpha = tender.read("agreement")["criteria"][0]["alpha"]
    ((_, words, _, figure),) = tab.cells("Agreement by criterion")
    assert (words, float(figure)) == ("No better than chance", pytest.approx(alpha, abs=0.001))
    ((bid, marks, _),) = tab.cells("The widest disagreements")
    assert (bid, marks.split("\n")) == (
        "Birch\nmethod",
        ["Ana", "5", "Ben", "4", "Cho", "1", "No scaffolding."],
    )

    tab.press("Moderate method of Birch")
    tab.field("Agreed mark").fill("7")
    tab.press("Moderate")
    tab.sees("It cannot be above 5.")
    tab.sees("This is needed.")
    tab.field("Agreed mark").fill("2")
    tab.field("Reason").fill("The scaffolding is left out.")
    tab.press("Moderate")
    expect(tab.rows("Moderations")).to_contain_text("Moderated to 2")
    tab.field("Hide those that are moderated").check()
    tab.sees("No unmoderated marks differ.")
    tab.evaluate(version=1)
    assert tender.explain("Birch") == (2, 3)
    expect(tab.page.get_by_text("have changed since")).to_have_count(0)

    tender.rate(rating("Ben", "Birch", 3))
    tab.open_view(tender.path, "committee/marks", key="Birch")
    tab.sees("A mark came after it")
    tab.press("Undo method of Birch")
    tab.press("Undo")
    expect(tab.rows("The bid's marks")).not_to_contain_text("Moderated")
    assert tender.read("moderations")["total"] == 0
    tab.follow("Ranking")
    tab.sees("The suppliers or the marks have changed since this version was stored.")
    tab.follow("Birch")
    expect(tab.rows("Its marks")).to_contain_text("Moderated to 2The scaffolding is left out.")
    expect(tab.page.get_by_text("Its order lines")).to_have_count(0)


def test_outstanding_marks_stop_an_evaluation_and_a_correction_until_the_chair_says_so(tab, api):
    tab.expected_failures = {409}
    tender = Tender(api)
    tender.mark(Alder=(4, 4, 4), Birch=(5, 4))
    tab.open_view(tender.path, "committee")
    tab.press_and_wait("Evaluate…", "Evaluate")
    for _ in range(2):
        with tab.page.expect_response(lambda reply: reply.status == 409):
            tab.press("Evaluate")
        tab.sees('"Cho" owes 1: "Birch" on "method".')
        expect(tab.page.locator("form[aria-busy]")).to_have_count(0)
    assert tender.read("evaluations")["total"] == 0
    tab.page.get_by_label(GO_AHEAD).check()
    tab.press("Evaluate")
    tab.sees("It was evaluated with marks outstanding.")

    tender.rate({"evaluator": "Ana", "key": "Birch", "criterion": "method", "erase": True})
    tab.open_view(tender.path, "time/versions")
    tab.press("Correct version 1")
    tab.sees("with its marks as they are now")
    tab.field("Reason").fill("Ana marked the wrong bid.")
    tab.press("Correct")
    tab.page.get_by_label(GO_AHEAD).check()
    tab.press("Correct")
    expect(tab.field("Showing")).to_have_value("2")
    assert tender.explain("Birch") == (4, 1)


def test_an_excluded_bid_comes_back_only_when_the_chair_takes_it_back(tab, api, tender):
    api.upsert(tender.path, [{"key": "Gone", "values": {"price": 85}}])
    gone = api.read(f"{tender.path}/alternatives", key="Gone")["items"][0]["id"]
    late = {"key": "Alder", "reason": "It came late."}
    tender.evaluate(exclude=[late, {"key": "Gone", "reason": "A duplicate."}])
    api.ok("DELETE", f"{tender.path}/alternatives/{gone}")
    tender.ok("evaluations/1/withdrawal", reason="The wrong label.")
    tab.open_view(tender.path, "committee")
    tab.sees("Not counted here:")
    tab.evaluate(version=2)
    assert tender.read("evaluations/2")["excluded"] == [late]
    assert tab.cells("Excluded suppliers") == [["Alder Roofing Alder", "It came late."]]

    tab.open_view(tender.path, "model/levels")
    tab.sees("Left out here, as excluded: Alder Roofing.")
    tab.page.get_by_text("Preview the ranking").click()
    assert [row[1] for row in tab.cells("The ranking on these levels")] == ["Birch"]

    tab.press_and_wait("Evaluate…", "Evaluate")
    tab.press("Remove this exclusion")
    tab.sees("This takes back in what version 2 excluded: Alder Roofing.")
    tab.press("Evaluate")
    expect(tab.rows("Ranked suppliers")).to_have_count(2)
    tab.open_view(tender.path, "time/compare")
    expect(tab.page.get_by_role("row", name="Alder")).to_contain_text("No longer excludedExcluded")

    tab.open_view(tender.path, "time/versions")
    tab.press_and_wait("Restate version 3", "Restate a version")
    tab.press("Exclude a supplier")
    tab.field("Supplier").select_option("Birch")
    tab.field("Why it is excluded").fill("Insolvent.")
    tab.press("Restate")
    assert tab.cells("Excluded suppliers") == [["Birch", "Insolvent."]]


def test_with_a_calendar_each_period_has_its_own_marks(tab, api):
    tab.expected_failures = {409}
    tender = Tender(api, **QUARTERLY)
    tender.mark(period="2025-Q1", Alder=(4, 4, 4), Birch=(5, 4, 1))
    tender.mark(period="2025-Q2", Alder=(3, 3, 3), Birch=(5, 5))
    tab.open_view(tender.path, "time/periods")
    assert [row[1] for row in tab.cells("Periods")] == ["5 marks", "6 marks"]
    tab.press("Bring all up to date")
    tab.sees("Marks are outstanding for Q2 2025.")
    assert tender.read("evaluations")["total"] == 0
    tab.page.get_by_label(GO_AHEAD).check()
    tab.press("Evaluate")
    tab.sees("Nothing is due.")

    tab.follow("6 marks")
    tab.sees("No marks are outstanding.")
    tab.follow("Agreement")
    tab.press("Moderate method of Birch")
    tab.field("Agreed mark").fill("2")
    tab.field("Reason").fill("Agreed.")
    tab.press("Moderate")
    expect(tab.rows("Moderations")).to_have_count(1)
    assert [one["period"] for one in tender.read("moderations")["items"]] == ["2025-Q1"]
    tab.field("Period").select_option("2025-Q2")
    tab.sees("No mark has been moderated.")
    tab.open_view(tender.path, "ranking/results", version=1)
    tab.sees("Its marks have changed since this version was stored.")

    tender.evaluate(period="2025-Q2", exclude=[{"key": "Birch", "reason": "Suspended."}])
    tender.mark(period="2025-Q3", Alder=(3, 3, 3), Birch=(5, 5, 5))
    tab.open_view(tender.path, "time/periods")
    tab.press("Bring all up to date")
    tab.sees("This takes back in what was excluded before: “Birch”.")
    tab.press("Cancel")
    tab.press_and_wait("Evaluate…", "Evaluate")
    expect(tab.field("Period")).to_have_value("2025-Q3")
    expect(tab.field("Why it is excluded")).to_have_value("Suspended.")
    tab.field("Period").select_option("2025-Q1")
    expect(tab.field("Why it is excluded")).to_have_count(0)


def test_profiles_are_combined_and_stored(tab, api, tender):
    standings = [{"name": "Good", "min_score": 0.5}]
    levels = {"price": {"veto": 95, "desired": 70}, "method": {"veto": 1, "desired": 4}}
    own = {"name": "Finance", "levels": levels, "weights": {"price": 80, "method": 20}}
    api.create(f"{tender.path}/profiles", {**own, "standings": standings})
    tab.open_view(tender.path, "model/levels")
    tab.follow("Combine profiles")
    assert tab.cells("Vetoes by profile") == [["Birch", "Finance", "Rules"]]
    assert tab.cells("Collective levels")[0][1:3] == ["Veto 107.5\nDesired 75", "60%"]
    tab.field("Each level is").select_option("strictest")
    expect(tab.rows("Collective levels").first.get_by_role("strong")).to_have_text("Veto 95")
    tab.press("Save as a profile…")
    tab.sees("The profiles differ in their standings, so it has none.")
    tab.press("Save")
    tab.sees("All saved")
    made = tender.read("profiles")["items"][-1]
    assert made["weights"] == {"price": 60, "method": 40}
    found = {key: (level["veto"], level["desired"]) for key, level in made["levels"].items()}
    assert found == {"price": (95, 70), "method": (1, 5)}


def test_every_view_of_a_tender_fits_a_phone_and_shows_markup_as_text(open_tab, url, api):
    long = f"{MARKUP} {'Schraubenwerkzeugmaschinenfabrik' * 2}"
    bids = [{"key": key, "name": long, "values": {"price": 90}} for key in (MARKUP, "__proto__")]
    criteria = [CRITERIA[0], {**CRITERIA[1], "name": long}]
    tender = Tender(api, criteria, bids=bids, evaluators=[long, "__proto__"])
    tender.rate(rating(long, MARKUP, 5, comment=long), rating("__proto__", MARKUP, 1))
    tender.moderate(MARKUP, 3, reason=long)
    for version in (1, 2):
        tender.evaluate(exclude=[{"key": "__proto__", "reason": long}])
        tender.ok("decisions", version=version, awarded=[MARKUP], reason=long)
    levels = api.read(tender.profile)["levels"]
    api.create(f"{tender.path}/profiles", {"name": long, "levels": levels})
    tab = open_tab(url, width=360)
    for view in VIEWS + COMMITTEE_VIEWS:
        tab.open_view(tender.path, view, key=MARKUP, evaluator=long)
        assert tab.page.locator("#injected, main img, [role=alert]").count() == 0, view
        assert tab.page.evaluate(OVERFLOW) <= 0, view
        if view in COMMITTEE_VIEWS:
            expect(tab.page.locator(".content")).to_contain_text(MARKUP)

"""The ranking, the debrief and the history of the demo."""

import json

import pytest
from playwright.sync_api import expect

from tests.support.client import CRITERIA

pytestmark = pytest.mark.browser


def test_the_demo_opens_on_its_ranking_with_reasons_in_words(tab, api, demo):
    tab.open()
    tab.press("Open the demo")

    ranked = api.read(f"{demo}/evaluations/latest")["results"]["items"]
    assert [
        (name, score, standing) for _, name, _, score, standing in tab.cells("Ranked suppliers")
    ] == [
        (f"{result['name']} {result['key']}", f"{result['score']:.4f}", result["standing"])
        for result in ranked
        if result["status"] == "ranked"
    ]
    assert "above the veto level of 110\xa0EUR." in tab.cells("Vetoed suppliers")[0][1]
    assert tab.cells("Incomplete suppliers")[0][1] == "No value for On-time delivery."


def test_exports_download_and_the_record_verifies(tab, api, demo):
    tab.open_view(demo, "ranking/record", version=2)
    files = {}
    for label in ("Excel report", "CSV", "Audit bundle"):
        with tab.page.expect_download() as download:
            tab.press(label)
        files[download.value.suggested_filename] = download.value.path().read_bytes()
    tab.press("Verify now")

    tab.sees("Verified.")
    assert files["Machined castings v2.xlsx"].startswith(b"PK")
    assert b"Alder Castings" in files["Machined castings v2.csv"]
    tab.sees(json.loads(files["Machined castings v2.json"])["digest"])


def test_a_printed_debrief_names_a_rival_only_as_far_as_was_chosen(tab, api, demo):
    winner, bidder, *others = api.read(f"{demo}/evaluations/latest")["results"]["items"]
    names = [each["name"] for each in (winner, bidder, *others)]

    def named_in_print():
        tab.page.emulate_media(media="print")
        text = tab.page.locator("body").inner_text()
        tab.page.emulate_media(media="screen")
        assert "price veto was tightened" not in text
        return [name for name in names if name in text]

    tab.open_view(demo, "ranking/results")
    tab.follow(bidder["name"])
    tab.follow("Debrief for this bidder")
    tab.sees(f"Your offer was ranked 2nd, with a score of {bidder['score']:.4f}.")
    assert named_in_print() == [bidder["name"]]
    tab.field("Disclose").select_option("winner_score")
    tab.sees("The offer ranked first")
    assert named_in_print() == [winner["name"], bidder["name"]]


def test_a_trend_breaks_where_the_scale_changed_until_it_is_restated(tab, api, demo):
    def strokes():
        return tab.page.locator("path.line").get_attribute("d").count("M")

    tab.open_view(demo, "time/trends", key="S-001")
    expect(tab.page.locator("line.break")).to_have_count(1)
    assert strokes() == 2

    tab.field("Restate on one profile").check()
    tab.sees("as it is today")
    profile_id = api.first(f"{demo}/profiles").rpartition("/")[2]
    restated = api.read_all(f"{demo}/history", key="S-001", profile_id=profile_id)
    shown = [cell.split()[0] for _, cell in tab.cells("Scores by version")]
    assert shown == [f"{point['score']:.4f}" for point in reversed(restated)]
    assert strokes() == 1
    assert tab.page.locator("line.break").count() == 0


def test_versions_on_different_scales_show_no_score_change_until_restated(tab, demo):
    changes = tab.page.get_by_role("columnheader", name="Score change")
    tab.open_view(demo, "time/versions")
    tab.follow("Changes in version 4")
    tab.sees("The veto of “Unit price” went from 120 to 110.")
    tab.settle()
    assert changes.count() == 0

    tab.field("Score version 5 on the standard of version 4").check()
    expect(changes).to_be_visible()
    tab.page.go_back()
    tab.sees("The scores are not comparable")


def test_the_ranking_says_when_its_rules_have_changed_since(tab, api):
    problem = api.store_problem()
    profile = api.first(f"{problem}/profiles")
    api.evaluate(problem)
    tab.open_view(problem, "ranking/results")
    assert tab.page.get_by_text("changed since").count() == 0

    api.ok("PATCH", problem, {"criteria": [{**each, "weight": 1} for each in CRITERIA]})
    tab.page.reload()
    tab.sees("The criteria or weights have changed since this version was stored.")

    api.ok("PATCH", profile, {"levels": {"price": {"veto": 100, "desired": 80}}})
    api.ok("POST", f"{profile}/lock")
    tab.page.reload()
    tab.sees("The profile “Standard” has changed since this version was stored.")

"""Recording the award, and the debriefs that follow it."""

import pytest
from playwright.sync_api import expect

from tests.support.committee import BIDS, Tender

pytestmark = pytest.mark.browser


@pytest.fixture
def tender(api):
    """Alder is first, unless Cho is left out. Elm is excluded."""
    tender = Tender(api, bids=[*BIDS, {"key": "Elm", "name": "Elm Roofers"}])
    tender.mark(Alder=(4, 4, 4), Birch=(5, 5, 1))
    tender.evaluate(exclude=[{"key": "Elm", "reason": "It came late."}])
    return tender


def box(tab, name):
    return tab.page.get_by_role("checkbox", name=name)


def letter(tab):
    return tab.page.get_by_role("article")


def test_it_says_whose_marks_decide(tab, tender):
    tab.open_view(tender.path, "ranking")
    tab.follow("By evaluator")
    tab.sees("Alder Roofing is first. That changes without Cho.")
    assert [row[1:] for row in tab.cells("First by evaluator")] == [
        ["Birch Differs", "Alder Roofing"],
        ["Birch Differs", "Alder Roofing"],
        ["Alder Roofing", "Birch Differs"],
    ]


def test_a_reason_is_asked_for_only_to_depart_from_the_ranking(tab, tender):
    tab.expected_failures = {422}
    tender.moderate("Birch", 5)
    tab.open_view(tender.path, "ranking/award")
    tab.sees("The suppliers or the marks have changed since this version was stored.")
    tab.press("Record the award…")
    box(tab, "Birch").check()
    tab.sees("2 are ticked, and will share the award.")
    box(tab, "Birch").uncheck()
    box(tab, "Alder").uncheck()
    tab.press("Record")
    tab.sees("This awards nothing. That needs a reason.")
    box(tab, "Alder").check()
    expect(tab.field("Reason")).to_have_count(0)
    tab.press("Record")
    tab.sees("Awarded to Alder Roofing.")
    tab.sees("The data or the marks have changed since version 1 was made.")

    tab.press("Record another decision…")
    box(tab, "Alder").uncheck()
    box(tab, "Birch").check()
    tab.press("Record")
    tab.sees('passes over the better ranked "Alder". That needs a reason.')
    tab.field("Reason").fill("Alder declined.")
    tab.press("Record")
    tab.sees("Awarded to Birch.")
    assert [row[0] for row in tab.cells("Superseded decisions")] == ["Awarded to Alder Roofing."]
    found = [(one["awarded"], one["reason"]) for one in tender.read("decisions")["items"]]
    assert found == [(["Birch"], "Alder declined."), (["Alder"], None)]
    tab.sees(tender.read("evaluations/1")["digest"])

    tender.evaluate(allow_unrated=True)
    tab.follow("Results")
    tab.sees("That rests on version 1, not on this one.")
    tender.ok("evaluations/1/withdrawal", reason="A wrong mark.")
    tab.open_view(tender.path, "ranking/award", version=1)
    tab.sees("It rests on version 1, which has since been withdrawn.")
    expect(tab.page.get_by_role("button", name="Record")).to_have_count(0)


def test_a_tie_is_not_decided_for_the_buyer_and_a_decision_settles_the_debrief(tab, api):
    tab.expected_failures = {422}
    tender = Tender(api, bids=[{"key": key, "values": {"price": 90}} for key in ("Alder", "Birch")])
    tender.mark(Alder=(4, 4, 4), Birch=(4, 4, 4))
    tender.evaluate()
    tab.open_view(tender.path, "ranking/award")
    tab.press("Record the award…")
    expect(box(tab, "Alder")).not_to_be_checked()
    box(tab, "Birch").check()
    tab.press("Record")
    tab.field("Reason").fill("Drawn by lot.")
    tab.press("Record")
    tab.sees("Awarded to Birch.")
    tab.open_view(tender.path, "ranking/debrief", key="Alder", disclosure="winner_score")
    expect(letter(tab)).to_contain_text("The offer chosen was that of Birch")


def test_a_debrief_follows_the_decision(tab, tender):
    def open_letter(key, **query):
        tab.open_view(tender.path, "ranking/debrief", version=1, key=key, **query)
        return letter(tab).inner_text()

    tender.ok("decisions", version=1, awarded=[], reason="No budget.")
    assert "no offer was chosen." in open_letter("Birch", disclosure="winner_score")
    assert "your offer was not chosen." in open_letter("Birch")

    tender.ok("decisions", version=1, awarded=["Alder", "Birch"])
    text = open_letter("Birch", disclosure="winner_details")
    assert "your offer was chosen." in text
    assert text.count("One of the offers chosen was that of") == 2
    assert tab.cells("Your offer, criterion by criterion")[1][1:4] == ["3.66667", "4", "3.66667"]
    assert [name for name in tender.evaluators if name in text] == []

    tab.open_view(tender.path, "ranking")
    tab.follow("Elm Roofers")
    tab.sees("Excluded, so it has no score.")
    tab.follow("Debrief for this bidder")
    expect(letter(tab)).to_contain_text("Your offer was excluded from the evaluation")
    text = letter(tab).inner_text()
    assert "Elm Roofers" in text
    assert [word for word in ("came late", "Alder", "Criterion") if word in text] == []
    tab.field("Include the reason").check()
    expect(letter(tab)).to_contain_text("The reason: It came late.")

    tender.evaluate(allow_unrated=True)
    tender.ok("decisions", version=2, awarded=["Alder"])
    tender.ok("evaluations/1/withdrawal", reason="A wrong mark.")
    text = open_letter("Birch")
    assert "This evaluation has since been withdrawn." in text
    assert "A later decision has taken the place of this one." in text
    tab.follow("Debrief that one")
    expect(letter(tab)).to_contain_text("Version 2")

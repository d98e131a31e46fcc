"""Whatever users call things is shown as they wrote it, and keeps its order."""

import pytest
from playwright.sync_api import expect

from tests.workbench.tab import VIEWS

pytestmark = pytest.mark.browser

MARKUP = "<b id=injected>Bold</b> & <img src=x>"
KEYS = ["10", "__proto__", "2", "constructor"]


@pytest.fixture
def marked_up(api):
    """Markup in every text that a user can give. That supplier wins by a little."""
    criteria = [
        {"key": MARKUP, "direction": "benefit", "unit": "<i>"},
        {"key": "price", "direction": "cost", "name": f"Price {MARKUP}"},
    ]
    texts = {"notes": {"price": MARKUP}, "attributes": {MARKUP: MARKUP}}
    suppliers = [
        {"key": MARKUP, "name": f"Winner {MARKUP}", "values": {MARKUP: 9, "price": 100}, **texts},
        {"key": "Rival", "values": {MARKUP: 6, "price": 85}},
        {"key": f"Vetoed {MARKUP}", "values": {MARKUP: 1, "price": 85}},
    ]
    levels = {MARKUP: {"veto": 5, "desired": 9}, "price": {"veto": 120, "desired": 80}}
    standings = [{"name": MARKUP, "min_score": 0.1}]
    problem = api.store_problem(criteria, suppliers, levels, standings=standings)
    api.ok("PATCH", problem, {"name": MARKUP, "description": MARKUP})
    api.evaluate(problem, label=MARKUP)
    api.evaluate(problem, label=MARKUP)
    return problem


def test_markup_is_shown_as_text_in_every_view(tab, marked_up):
    without_suppliers = {"model/criteria", "model/import", "ranking/record"}
    without_suppliers |= {"try/reversals", "time/versions"}
    for view in VIEWS:
        tab.open_view(marked_up, view, key=MARKUP)
        expect(tab.page.get_by_role("heading", level=1)).to_have_text(MARKUP)
        if view not in without_suppliers:
            expect(tab.page.locator(".content")).to_contain_text(f"Winner {MARKUP}")
        assert tab.page.locator("#injected, main img, main i, [role=alert]").count() == 0, view

    tab.open()
    tab.upload(f"{MARKUP}.csv", f"Supplier,{MARKUP}\n{MARKUP},1\n".encode())
    assert tab.cells("The suppliers as read") == [["2", MARKUP, "1"]]
    assert tab.page.locator("#injected, main img").count() == 0


def test_keys_that_javascript_treats_specially_are_keys_like_any_other(tab, api):
    criteria = [{"key": key, "direction": "benefit"} for key in KEYS]
    suppliers = [
        {"key": key, "values": {name: 10 * row + column for column, name in enumerate(KEYS, 1)}}
        for row, key in enumerate(["007", "A/S Nordic?#&", "__proto__"], 1)
    ]
    problem = api.store_problem(criteria, suppliers, None)
    tab.open_view(problem, "model/levels")
    for key in KEYS:
        tab.field(f"Veto of {key}").fill("0")
        tab.field(f"Desired of {key}").fill("100")
    tab.press("Save profile")
    tab.sees("All saved")
    tab.follow("Suppliers")
    tab.press("Edit 007")
    tab.field("__proto__").fill("15")
    tab.press("Save")
    expect(tab.rows("The suppliers' values").filter(has_text="007")).to_have_text("00711151314Edit")
    tab.evaluate(version=1)

    tab.follow("A/S Nordic?#&")
    shown = [(name.split()[0], value) for name, value, *_ in tab.cells("Criterion by criterion")]
    assert shown == list(zip(KEYS, ["21", "22", "23", "24"], strict=True))
    tab.follow("Try")
    tab.field("Weight of __proto__").fill("100")
    expect(tab.page.locator(".verdict")).to_contain_text("__proto__ is still first, with 0.3200")
    for view in VIEWS:
        tab.open_view(problem, view, key="__proto__")
        assert tab.page.get_by_role("alert").count() == 0, view

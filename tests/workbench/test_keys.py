import re

import pytest
from playwright.sync_api import expect

from tests.support.client import Client
from tests.support.committee import LEVELS, Tender
from tests.support.keys import bearer
from tests.support.order_lines import Panel, line
from tests.support.servers import run_command
from tests.workbench.tab import COMMITTEE_VIEWS, VIEWS

pytestmark = pytest.mark.browser

WRITES = re.compile(
    r"^(Evaluate|Save|Add a|Edit|Delete|Lock|Restate…|Restate v|Import|Suggest|Choose"
    r"|Correct v|Withdraw|Add order|Bring|Enter marks|Upload|Key:|Close:|Reopen|Moderate|Undo"
    r"|Record (the|another))"
)


@pytest.fixture(scope="module")
def guarded(start_server):
    """The URL of a service that needs keys, and the command that manages them."""
    url, env = start_server()

    def keys(*arguments):
        done = run_command("keys", *arguments, env=env)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return url, keys


@pytest.fixture
def tab(open_tab, guarded):
    tab = open_tab(guarded[0])
    tab.expected_failures = {401}
    return tab


def sign_in(tab, key):
    tab.field("API key").fill(key)
    tab.press("Sign in")


def writing_controls(tab):
    controls = tab.page.get_by_role("button", name=WRITES).or_(
        tab.page.get_by_role("link", name=WRITES)
    )
    return controls.all_inner_texts()


def test_a_viewer_sees_every_view_and_nothing_that_writes(tab, guarded):
    url, keys = guarded
    editor = keys("create", "--name", "buyer", "--role", "editor")
    with Client(url, headers=bearer(editor)) as api:
        problem = api.store_problem()
        api.evaluate(problem)
        panel = Panel(api)
        panel.send(line("North", "2025-01-15", on_time=1, price=90))
    tab.open_view(problem, "model/levels")
    sign_in(tab, "not-a-key")
    tab.sees("The service does not accept this key.")
    sign_in(tab, editor)
    tab.sees("All saved")
    assert {"Evaluate…", "Lock…", "Save profile"} <= set(writing_controls(tab))

    tab.press("Sign out")
    sign_in(tab, keys("create", "--name", "committee", "--role", "viewer"))
    tab.sees("committee · viewer")
    expect(tab.field("Veto of price")).to_be_disabled()
    for view in VIEWS:
        tab.open_view(problem, view, key="North")
        expect(tab.page.get_by_role("heading", level=1)).to_have_text("Castings")
        assert (writing_controls(tab), tab.page.get_by_role("alert").count()) == ([], 0), view
    tab.open_view(panel.path, "time/periods")
    tab.sees("1 period is due.")
    assert writing_controls(tab) == []
    tab.open()
    assert writing_controls(tab) == []


def test_a_viewer_follows_a_committee_and_only_an_admin_erases_marks(tab, guarded):
    url, keys = guarded
    tab.expected_failures = {401, 409}
    editor = keys("create", "--name", "chair", "--role", "editor", "--workspace", "works")
    with Client(url, headers=bearer(editor)) as api:
        tender = Tender(api)
        tender.mark(Alder=(4, 4, 4), Birch=(5, 4, 1))
        tender.moderate("Birch", 3)
        tender.evaluate()
        tender.ok("decisions", version=1, awarded=["Alder"])
        api.create(f"{tender.path}/profiles", {"name": "Another", "levels": LEVELS})
    tab.open_view(tender.path, "committee")
    sign_in(tab, editor)
    tab.press("Key: Ana")
    tab.sees("--name=Ana --workspace=works")
    tab.press("Close")
    tab.press_and_wait("Edit: Ana", "Ana")
    tab.press("Delete…")
    tab.press("Delete")
    tab.sees("Erasing takes an admin's key.")
    tab.press("Close")
    tab.press("Cancel")

    tab.press("Sign out")
    sign_in(tab, keys("create", "--name", "auditor", "--role", "viewer", "--workspace", "works"))
    tab.sees("auditor · viewer")
    for view in COMMITTEE_VIEWS:
        tab.open_view(tender.path, view, key="Birch", evaluator="Ana")
        assert (writing_controls(tab), tab.page.get_by_role("alert").count()) == ([], 0), view
        assert tab.page.locator(".content :is(table, .verdict, .empty)").count() > 0, view


def test_an_empty_workspace_offers_a_demo_and_a_revoked_key_is_asked_for_again(tab, guarded):
    _, keys = guarded
    key = keys("create", "--name", "newcomer", "--role", "editor", "--workspace", "empty")
    tab.open()
    sign_in(tab, key)
    tab.sees("No problems yet")
    tab.press("Open the demo")
    expect(tab.page.get_by_role("dialog")).to_be_visible()
    tab.press("Add the demo")
    expect(tab.field("Showing")).to_have_value("4")
    with tab.page.expect_download() as download:
        tab.press("CSV")
    assert b"Aspen Packaging" in download.value.path().read_bytes()

    keys("revoke", "newcomer", "--workspace", "empty")
    tab.follow("Model")
    tab.sees("Your key is no longer accepted.")


def test_a_key_revoked_during_an_edit_leaves_the_edit_in_sight(tab, guarded):
    url, keys = guarded
    key = keys("create", "--name", "leaver", "--role", "editor")
    with Client(url, headers=bearer(key)) as api:
        tab.open_view(api.store_problem(), "model/levels")
    sign_in(tab, key)
    tab.field("Veto of price").fill("115")
    keys("revoke", "leaver")
    tab.press("Save profile")

    tab.sees("The service needs a valid API key.")
    expect(tab.field("Veto of price")).to_have_value("115")
    tab.press("Sign in again")
    expect(tab.field("API key")).to_be_visible()

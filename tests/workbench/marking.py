"""A committee on a service that needs keys, and an evaluator's phone."""

from click.testing import CliRunner
from playwright.sync_api import expect

from tests.support.committee import CRITERIA, LEVELS, Tender, rated
from topsis_rad.cli import main

BATCH = "**/ratings/batch"
MARKED = [
    CRITERIA[0],
    rated("method", name="Method", weight=30, min=0, max=5),
    rated("risk", "cost", name="Risk", weight=30, min=0, max=100),
    rated("safety", name="Safety", weight=0, aggregate="min", grades={"Fail": 0, "Pass": 1}),
]
RULES = {**LEVELS, "risk": {"veto": 100, "desired": 0}, "safety": {"veto": 1, "desired": 1}}


class Committee(Tender):
    """A tender, in which Ana's marks are looked at."""

    def __init__(self, client, keys, criteria=MARKED, levels=RULES, **options):
        super().__init__(client, criteria, levels, **options)
        self.keys = keys

    def key_for(self, name="Ana"):
        return self.keys("create", "--role", "evaluator", "--problem", self.id, "--name", name)

    def stored(self, **query):
        """Each (value, comment), by bid and criterion."""
        items = self.read("ratings", evaluator="Ana", **query)["items"]
        return {(one["key"], one["criterion"]): (one["value"], one["comment"]) for one in items}


def key_command(env):
    def keys(*arguments):
        done = CliRunner().invoke(main, ["keys", *arguments], env=env)
        assert done.exit_code == 0, done.stderr
        return done.stdout.strip()

    return keys


class Marker:
    """The marking page in a tab."""

    def __init__(self, tab):
        self.tab, self.page = tab, tab.page
        self.batches = []
        self.page.on("request", self._note)

    def sign_in(self, key):
        self.tab.field("API key").fill(key)
        self.tab.press("Sign in")
        expect(self.tab.field("API key")).to_have_count(0)
        self.tab.settle()

    def cell(self, criterion):
        return self.page.get_by_role("group", name=f"{criterion}, ")

    def choice(self, criterion, label):
        return self.cell(criterion).get_by_role("radio", name=label, exact=True)

    def tap(self, criterion, label):
        self.choice(criterion, label).click()

    def press(self, criterion, name):
        self.cell(criterion).get_by_role("button", name=name, exact=True).click()

    def box(self, criterion):
        return self.cell(criterion).locator("input.number")

    def comment(self, criterion):
        return self.tab.field(f"Comment on {criterion}")

    def says(self, state):
        label = self.page.locator(".save-state")
        expect(label).to_have_text(state)
        expect(label).to_be_in_viewport()

    def shows_bid(self, name):
        expect(self.page.locator(".bid h2")).to_have_text(name)

    def come_back(self):
        """Headless tabs never lose the focus, so its return is announced by hand."""
        self.page.evaluate("dispatchEvent(new Event('focus'))")

    def _note(self, request):
        if request.url.endswith("/ratings/batch"):
            self.batches.append(request.post_data_json["items"])

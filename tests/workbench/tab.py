"""A browser tab on the workbench, which notes console errors and requests to other hosts."""

import re
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import expect

# Only a bound on failure: tests wait for conditions, and a busy machine is slow.
PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)

VIEWS = [
    *(f"model/{view}" for view in ("criteria", "suppliers", "levels", "import")),
    *(f"ranking/{view}" for view in ("results", "heat-map", "steps", "record")),
    *(f"ranking/{view}" for view in ("supplier", "debrief")),
    *(f"try/{view}" for view in ("what-if", "methods", "stability", "sweep")),
    *(f"try/{view}" for view in ("shares", "reversals")),
    *(f"time/{view}" for view in ("versions", "trends", "compare")),
]
CALENDAR_VIEWS = [f"time/{view}" for view in ("periods", "lines", "import")]
COMMITTEE_VIEWS = [
    *(f"committee/{view}" for view in ("evaluators", "agreement", "marks", "marking")),
    *("ranking/evaluators", "ranking/award", "model/collective"),
]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
# The page's own listener runs first, so the view is marked busy by the time this resolves.
_GO = """address => new Promise((done) => {
  addEventListener("hashchange", () => done(), { once: true });
  location.href = address;
})"""
_FAILED_REQUEST = re.compile(r"Failed to load resource: .*(?:status of (\d+)|net::(\w+))")


class Tab:
    def __init__(self, browser, url, width=1440, locale="en-GB"):
        self.url = url
        self.faults = []
        # Chromium logs every refused request, so a test names the statuses that it provokes.
        self.expected_failures = set()
        context = browser.new_context(viewport={"width": width, "height": 900}, locale=locale)
        context.set_default_timeout(PATIENCE)
        context.on("request", self._note_request)
        self.page = context.new_page()
        self.page.on("console", self._note_message)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or str(error)))

    def close(self):
        self.page.context.close()

    def open(self, place=""):
        """Goes to an address, and waits until all of its view is drawn."""
        address = f"{self.url}/#/{place}"
        if self.page.url.startswith(f"{self.url}/#/") and self.page.url != address:
            self.page.evaluate(_GO, address)
        else:
            self.page.goto("about:blank")
            self.page.goto(address)
        self.settle()

    def open_view(self, problem, view, **query):
        """`problem` is its path in the API."""
        place = f"{problem.removeprefix('/v1/')}/{view}"
        self.open(f"{place}?{urlencode(query, doseq=True)}" if query else place)

    def settle(self):
        expect(self.page.locator("main > .region > *").first).to_be_attached()
        expect(self.page.locator(".region[aria-busy]")).to_have_count(0)

    def press(self, name, role="button"):
        """A dialog's control if one is open, or else the page's."""
        dialogs = self.page.get_by_role("dialog")
        within = dialogs.last if dialogs.count() else self.page
        within.get_by_role(role, name=name, exact=True).click()

    def press_and_wait(self, name, dialog):
        """Presses a button, and waits for the dialog with this title."""
        self.press(name)
        expect(self.page.get_by_role("dialog", name=dialog, exact=True)).to_be_visible()

    def follow(self, name):
        self.press(name, "link")

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def rows(self, caption):
        return self.page.get_by_role("table", name=caption, exact=True).locator("tbody tr")

    def cells(self, caption):
        """The texts of a table's cells, row by row, once it has any."""
        rows = self.rows(caption)
        expect(rows.first).to_be_visible()
        return rows.evaluate_all("rows => rows.map(r => [...r.cells].map(c => c.innerText.trim()))")

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator("input[type=file]").set_input_files(file)

    def evaluate(self, version):
        self.press("Evaluate…")
        expect(self.page.get_by_role("dialog")).to_be_visible()
        self.press("Evaluate")
        expect(self.field("Showing")).to_have_value(str(version))
        self.settle()

    def _note_request(self, request):
        address = urlsplit(request.url.removeprefix("blob:"))
        if address.scheme != "data" and address.netloc != urlsplit(self.url).netloc:
            self.faults.append(f"A request to another host: {request.url}")

    def _note_message(self, message):
        failed = _FAILED_REQUEST.match(message.text)
        if failed and (int(failed[1]) if failed[1] else failed[2]) in self.expected_failures:
            return
        if message.type == "error":
            self.faults.append(f"{message.text} ({message.location['url']})")

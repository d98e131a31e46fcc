"""Real Chromium against a real server. Every test also fails on what the page must never do."""

import os
import shutil
from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from tests.support.client import Client
from tests.support.databases import temporary_database
from tests.support.servers import environment, serving

# `make test` installs no Playwright, and must still be able to collect.
collect_ignore_glob = [] if find_spec("playwright") else ["test_*.py"]

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    assert path, "There is no chromium on PATH. Install it, or set CHROMIUM to its path."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_FLAGS, timeout=120_000)


@pytest.fixture(scope="session")
def start_server(tmp_path_factory):
    """Starts a server on a database of its own, and gives its URL and environment."""
    with ExitStack() as stack:

        def start(*arguments):
            database = stack.enter_context(temporary_database(tmp_path_factory.mktemp("served")))
            env = environment(database)
            return stack.enter_context(serving(env, "--workers", "1", *arguments)).url, env

        yield start


@pytest.fixture(scope="session")
def url(start_server):
    """An open service that holds the demo. Tests leave the demo as it is."""
    return start_server("--demo")[0]


@pytest.fixture
def api(url):
    with Client(url) as client:
        yield client


@pytest.fixture
def demo(api):
    """The path of the demo's panel."""
    problems = api.read_all("/v1/problems")
    return next(
        f"/v1/problems/{item['id']}" for item in problems if item["name"] == "Machined castings"
    )


@pytest.fixture
def open_tab(browser):
    from tests.workbench.tab import Tab

    tabs = []

    def make(url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield make
    for each in tabs:
        each.close()
    assert [fault for each in tabs for fault in each.faults] == []


@pytest.fixture
def tab(open_tab, url):
    return open_tab(url)

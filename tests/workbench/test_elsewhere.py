"""A browser that reaches the service through nginx, or from a page of another origin."""

import threading
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server
from werkzeug.wrappers import Response

from tests.support.client import Client
from tests.support.keys import key_from_command
from tests.support.nginx import PREFIX, behind_nginx
from tests.support.servers import environment, serving

pytestmark = pytest.mark.browser

# Gives the reply as a script sees it, or null if the browser withholds it.
FETCH = """async ([url, options]) => {
  const reply = await fetch(url, options).catch(() => null);
  return reply && { status: reply.status, ...Object.fromEntries(reply.headers) };
}"""


@pytest.fixture(params=["kept", "stripped"])
def proxied(request, database_url):
    """The URL of a service with the demo behind nginx, and a key for it."""
    env = environment(database_url, path_prefix=PREFIX)
    with (
        serving(env, "--workers", "1", "--demo") as server,
        behind_nginx(server.url, strips=request.param == "stripped") as origin,
    ):
        yield origin + PREFIX, key_from_command(env)["Authorization"].removeprefix("Bearer ")


def test_the_workbench_and_try_it_out_work_behind_nginx(open_tab, proxied):
    url, key = proxied
    tab = open_tab(url)
    tab.expected_failures = {401}
    tab.page.goto(url)
    tab.field("API key").fill(key)
    tab.press("Sign in")
    tab.follow("Machined castings")
    tab.evaluate(version=6)

    tab.follow("API")
    tab.page.get_by_role("button", name="Authorize", exact=True).click()
    tab.page.locator(".auth-container input").fill(key)
    tab.page.locator(".auth-container button.authorize").click()
    tab.page.locator(".auth-container button.btn-done").click()
    operation = tab.page.locator(".opblock", has=tab.page.locator("[data-path='/v1/rankings']"))
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table tbody .response-col_status")).to_have_text(
        "200"
    )
    expect(operation.locator(".request-url")).to_contain_text(f"{url}/v1/rankings")


@pytest.fixture
def open_site(browser):
    """Opens an empty page on an origin of its own, and gives that origin and the page's fetch."""
    with ExitStack() as stack:

        def open_one():
            site = make_server("127.0.0.1", 0, Response("", mimetype="text/html"), threaded=True)
            threading.Thread(target=site.serve_forever, daemon=True).start()
            stack.callback(site.server_close)
            stack.callback(site.shutdown)
            page = stack.enter_context(browser.new_page())
            page.goto(origin := f"http://127.0.0.1:{site.port}")
            return origin, lambda url, **options: page.evaluate(FETCH, [url, options])

        yield open_one


def test_only_a_listed_page_can_call_the_api(open_site, database_url):
    (origin, fetch), (_, unlisted_fetch) = open_site(), open_site()
    env = environment(database_url, cors_origins=origin)
    with serving(env, "--workers", "1") as server:
        problems = f"{server.url}/v1/problems"
        assert fetch(problems)["status"] == 403
        key = key_from_command(env)
        assert fetch(problems)["status"] == 401

        headers = key | {"Content-Type": "application/json"}
        body = '{"name": "Castings", "criteria": [{"key": "price", "direction": "cost"}]}'
        made = fetch(problems, method="POST", body=body, headers=headers | {"Idempotency-Key": "a"})
        assert made["x-request-id"]
        problem, seen = server.url + made["location"], {"If-Match": made["etag"]}
        change = {"method": "PATCH", "body": '{"name": "Forgings"}', "headers": headers | seen}
        assert [fetch(problem, **change)["status"] for _ in range(2)] == [200, 412]
        assert fetch(f"{server.url}/v1/nothing", headers=key)["status"] == 404

        assert unlisted_fetch(problem, headers=key) is None
        assert unlisted_fetch(problem, method="DELETE", headers=key) is None
        assert fetch(problem, method="DELETE", headers=key)["status"] == 204


def test_with_auth_off_an_unlisted_page_still_stores_nothing(open_site, database_url):
    (origin, fetch), (_, unlisted_fetch) = open_site(), open_site()
    env = environment(database_url, cors_origins=origin, auth="off")
    with serving(env, "--workers", "1") as server, Client(server.url) as client:
        # A POST of plain text needs no preflight, so only the service can stop it.
        upload = {"method": "POST", "body": "Supplier,Price\nNorth,90\nSouth,110\n"}
        assert unlisted_fetch(f"{server.url}/v1/imports", **upload) is None
        assert client.read("/v1/problems")["total"] == 0
        assert fetch(f"{server.url}/v1/imports", **upload)["status"] == 201

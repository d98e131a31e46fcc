"""What holds for every view: its width, its size, its states and its address."""

import random
import threading

import pytest
from playwright.sync_api import expect
from werkzeug.exceptions import NotFound
from werkzeug.middleware.dispatcher import DispatcherMiddleware
from werkzeug.serving import make_server

from tests.support.client import Client
from tests.workbench.tab import OVERFLOW, VIEWS

pytestmark = pytest.mark.browser


def test_every_view_fits_a_phone(open_tab, url, api):
    name = "Schraubenwerkzeugmaschinenfabrikationsgesellschaft mit beschränkter Haftung"
    problem = api.store_problem()
    api.ok("PATCH", problem, {"name": name})
    api.upsert(problem, [{"key": "North", "name": name}])
    api.evaluate(problem, label=name)
    api.evaluate(problem, label=name)
    tab = open_tab(url, width=400)
    for view in VIEWS:
        tab.open_view(problem, view, key="North")
        assert tab.page.evaluate(OVERFLOW) <= 0, view
    for place in ("", "new", "import"):
        tab.open(place)
        assert tab.page.evaluate(OVERFLOW) <= 0, place


def test_ten_thousand_suppliers_are_shown_a_page_at_a_time(tab, api):
    chance = random.Random(1)
    suppliers = [
        {
            "key": f"S{n:05}",
            "values": {"price": chance.uniform(78, 125), "quality": chance.uniform(4.5, 9)},
        }
        for n in range(10_000)
    ]
    problem = api.store_problem(alternatives=suppliers)
    api.evaluate(problem)
    results = api.evaluate(problem)["results"]["items"]
    for view in VIEWS:
        tab.open_view(problem, view, key="S09999")
        assert tab.page.get_by_role("alert").count() == 0, view
        assert tab.page.locator("*").count() < 3_000, view

    tab.open_view(problem, "ranking/heat-map")
    tab.press("Next")
    tab.sees("26\u201350 of")
    shown = [(row[1], row[-1]) for row in tab.cells("Normalised values")]
    # A score has more than four decimals where a neighbour's would read the same.
    decimals = [max(len(score) - len("0."), 4) for _, score in shown]
    wanted = zip(results[25:50], decimals, strict=True)
    assert shown == [(result["key"], f"{result['score']:.{places}f}") for result, places in wanted]
    tab.press("Previous")
    expect(tab.rows("Normalised values").first).to_contain_text(results[0]["key"])


def test_every_view_has_an_empty_state(tab, api):
    tab.expected_failures = {404}
    problem = api.store_problem(alternatives=[])
    tab.open_view(problem, "ranking")
    tab.sees("Nothing has been evaluated yet")
    api.evaluate(problem)
    for view in VIEWS:
        tab.open_view(problem, view)
        expect(tab.page.locator(".content").get_by_role("heading").first).to_be_visible()
        assert tab.page.get_by_role("alert").count() == 0, view

    for view in ("ranking", "try/sweep", "time/trends", "time/compare"):
        tab.open_view(problem, view, version=9)
        tab.sees("This problem has no version 9.")
    tab.open("problems/gone/ranking")
    tab.sees("Nothing is here")


def test_the_list_of_problems_does_not_pass_a_restatement_off_as_the_latest(open_tab, start_server):
    url, _ = start_server()
    with Client(url) as api:
        problem = api.store_problem()
        for request in ({"label": "Spring"}, {"label": "Autumn"}, {"restates": 1}):
            api.evaluate(problem, **request)
    tab = open_tab(url)
    tab.open()
    expect(tab.rows("Problems").first).to_contain_text("Autumn")


def test_a_lost_connection_is_said_and_can_be_tried_again(tab):
    tab.expected_failures = {"ERR_INTERNET_DISCONNECTED"}
    tab.open()
    tab.page.context.set_offline(True)
    tab.follow("Machined castings")
    tab.sees("The service did not answer.")
    tab.page.context.set_offline(False)
    tab.press("Try again")
    expect(tab.rows("Ranked suppliers").first).to_be_visible()


def test_it_works_under_a_path_prefix(open_tab, client, shared_app):
    client.evaluate(client.store_problem())
    mounted = DispatcherMiddleware(NotFound(), {"/tools/ranking": shared_app})
    server = make_server("127.0.0.1", 0, mounted, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        tab = open_tab(f"http://127.0.0.1:{server.port}/tools/ranking")
        tab.open()
        tab.follow("Castings")
        expect(tab.rows("Ranked suppliers")).to_have_count(2)
        tab.follow("API")
        tab.sees("/v1/rankings")
        tab.close()
    finally:
        server.shutdown()
        server.server_close()


def test_the_api_reference_sends_a_request_with_no_other_host(tab):
    tab.page.goto(f"{tab.url}/docs")
    operation = tab.page.locator(".opblock", has=tab.page.locator("[data-path='/v1/rankings']"))
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    answer = operation.locator(".live-responses-table tbody")
    expect(answer.locator(".response-col_status")).to_have_text("200")
    expect(answer).to_contain_text("scale_id")

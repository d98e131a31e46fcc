"""Races over periods and observations, between real gunicorn workers on each database."""

import pytest

from tests.support.client import Client
from tests.support.order_lines import Panel, line
from tests.support.races import together
from tests.support.servers import environment, serving
from topsis_rad.store.packing.observation_chunks import observations_at_once

pytestmark = pytest.mark.slow


@pytest.fixture
def panel(each_database_url):
    with (
        serving(environment(each_database_url), "--workers", "3") as server,
        # A new connection for each request spreads them over the workers.
        Client(server.url, headers={"Connection": "close"}) as client,
    ):
        yield Panel(client)


def test_calls_that_bring_the_periods_up_to_date_store_each_period_once(panel):
    months = [f"2025-{month:02}" for month in range(1, 13)]
    for price in (90, 95):  # unevaluated, and then stale
        panel.send(*(line("Alder", f"{month}-05", on_time=1, price=price) for month in months))
        done = together(lambda _: panel.catch_up(), count=6)
        assert sorted(period for own in done for period in own) == months
    assert panel.read("evaluations")["total"] == 24
    assert set(panel.states().values()) == {"current"}


def test_an_evaluation_never_sees_half_a_batch(panel):
    suppliers = 300
    count = observations_at_once(2) + 3000  # more than is written in one turn

    def everyone_at(price):
        return [
            line(f"S{n % suppliers}", "2026-03-05", f"PO-{n}", on_time=1, price=price)
            for n in range(count)
        ]

    panel.send(*everyone_at(119))
    writers_at_work = {0, 1}

    def work(number):
        if number in writers_at_work:
            try:
                for step in range(2):
                    panel.send(*everyone_at(80 + 10 * number + step))
            finally:
                writers_at_work.remove(number)
        while writers_at_work:
            panel.evaluate(period="2026-03")

    together(work, count=4)
    panel.evaluate(period="2026-03")
    seen = set()
    for evaluation in panel.client.read_all(f"{panel.path}/evaluations"):
        results = panel.read(f"evaluations/{evaluation['version']}/results", limit=1000)["items"]
        assert [result["rank"] for result in results] == [1] * suppliers
        assert evaluation["observations"]["count"] == count
        explained = panel.read(f"evaluations/{evaluation['version']}/explanation", key="S0")
        seen.add(explained["criteria"][1]["value"])
    assert len(seen) > 1
    assert seen <= {80, 81, 90, 91, 119}

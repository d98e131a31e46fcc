"""Evaluators who save at the same moment, between real gunicorn workers on each database."""

import pytest

from tests.support.client import Client
from tests.support.committee import LEVELS, Tender, rated, rating
from tests.support.races import together
from tests.support.servers import environment, serving

pytestmark = pytest.mark.slow

CRITERIA = ["method", "team", "plan"]
BIDS = ["Alder", "Birch", "Cedar", "Dogwood"]
EVALUATORS = ["Ana", "Ben", "Cho", "Dee"]


@pytest.fixture
def tender(each_database_url):
    with (
        serving(environment(each_database_url), "--workers", "3") as server,
        # A new connection for each request spreads them over the workers.
        Client(server.url, headers={"Connection": "close"}) as client,
    ):
        levels, bids = dict.fromkeys(CRITERIA, LEVELS["method"]), [{"key": key} for key in BIDS]
        yield Tender(client, list(map(rated, CRITERIA)), levels, bids, EVALUATORS)


def test_no_mark_is_lost_even_between_one_evaluators_devices(tender):
    devices = [(name, criterion) for name in EVALUATORS for criterion in CRITERIA]

    def work(number):
        if number == len(devices):
            return [tender.evaluate(allow_unrated=True) for _ in range(4)]
        name, criterion = devices[number]
        for value in (0, number / 4):
            for key in BIDS:
                tender.rate(rating(name, key, value, criterion, comment=f"{number}: {value}"))
        return None

    evaluations = together(work, count=len(devices) + 1)[-1]
    stored = {
        (each["evaluator"], each["criterion"], each["key"]): (each["value"], each["comment"])
        for each in tender.read("ratings")["items"]
    }
    assert stored == {
        (*device, key): (number / 4, f"{number}: {number / 4}")
        for number, device in enumerate(devices)
        for key in BIDS
    }
    assert tender.client.read("/v1/audit-events", action="ratings.upserted")["total"] == 2 * len(
        stored
    )
    assert all(
        tender.read(f"evaluations/{each['version']}/verification")["valid"] for each in evaluations
    )


def test_one_name_is_appointed_once_and_one_decision_stands(tender):
    statuses = together(
        lambda _: tender.post("evaluators", name="Eve", active=False).status_code, count=6
    )
    assert sorted(statuses) == [201] + [409] * 5
    tender.rate(
        *(rating(name, key, 3, one) for name in EVALUATORS for key in BIDS for one in CRITERIA)
    )
    together(lambda number: tender.moderate("Alder", number), count=6)
    assert tender.read("moderations")["total"] == 1
    tender.evaluate()
    together(lambda _: tender.ok("decisions", version=1, awarded=BIDS), count=6)
    assert [each["superseded"] for each in tender.read("decisions")["items"]] == [False] + [
        True
    ] * 5

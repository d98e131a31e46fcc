"""Schemathesis finds no server error, and no reply that is off the spec."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from tests.support.client import LEVELS
from tests.support.committee import Tender, rated
from tests.support.contract import OPERATIONS, SPEC
from tests.support.keys import key_from_command
from tests.support.order_lines import Panel, line, observed
from tests.support.servers import environment, serving
from tests.support.walks import EVALUATOR, QUERIES, ids_for

pytestmark = pytest.mark.contract

SETTINGS_FILE = Path(__file__).with_name("schemathesis.toml")
CRITERIA = ("price", "quality")
KEYS = ("North", "South", "East", "West")
TABLE = "Supplier,Date,price,quality\nNorth,2026-03-02,91,8\nNew,2026-03-17,100,7\n"
MARKS = "Supplier,price,quality\nNorth,91,8\nSouth,abstain,7\n"
BY_CRITERION = {"values", "notes", "levels", "weights"}
# Numbers that make sense, so that some requests get past the checks of levels and weights.
ORDINARY = st.sampled_from([0, 0.5, 1, 5, 9, 80, 120])


def test_every_operation_and_link_on_a_real_server(database_url, tmp_path):
    variables = environment(database_url)
    with serving(variables) as server:
        authorization = key_from_command(variables)["Authorization"]
        done = subprocess.run(
            [
                Path(sys.executable).with_name("schemathesis"),
                *("--no-color", "--config-file", SETTINGS_FILE),
                *("run", f"{server.url}/openapi.json"),
                *("--header", f"Authorization: {authorization}"),
            ],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=1500,
        )
        print(done.stdout)
        assert done.returncode == 0, done.stderr
        assert f"Tested: {len(OPERATIONS)}\n" in done.stdout
        assert int(re.search(r"API Links: +(\d+) covered", done.stdout)[1]) >= 50
        assert [each for each in server.lines() if each["level"] == "error"] == []


@pytest.fixture(scope="module")
def schema():
    import schemathesis  # only this target installs it

    return schemathesis.openapi.from_dict(SPEC)


def aim(document, data, field=""):
    """Put stored criteria and keys in place of made-up ones, which would all be refused early."""
    if isinstance(document, list):
        return [aim(entry, data, field) for entry in document]
    if isinstance(document, dict):
        names = CRITERIA if field in BY_CRITERION else document
        return {
            name: aim(entry, data, "" if field in BY_CRITERION else name)
            for name, entry in zip(names, document.values(), strict=False)
        }
    choices = {
        "criterion": st.sampled_from(CRITERIA),
        "key": st.sampled_from(KEYS),
        **dict.fromkeys(["remove", "awarded", "exclude"], st.sampled_from(KEYS)),
        "evaluator": st.just(EVALUATOR),
        **dict.fromkeys(["base", "target", "restates", "corrects", "version"], st.integers(1, 3)),
    }.get(field, ORDINARY if type(document) is float else st.nothing())
    return data.draw(choices | st.just(document))


def store_everything(client):
    problem = client.store_problem(standings=[{"name": "Approved", "min_score": 0.5}])
    client.evaluate(problem)
    client.upsert(problem, [{"key": "South", "values": {"price": 100}}])
    client.evaluate(problem, method="topsis")
    client.evaluate(problem, restates=2)
    return {
        "problem_id": client.read(problem)["id"],
        "alternative_id": client.read(f"{problem}/alternatives")["items"][0]["id"],
        "event_id": client.read("/v1/audit-events", action="alternatives.upserted")["items"][0][
            "id"
        ],
        "profile_id": client.read(f"{problem}/profiles")["items"][0]["id"],
    }


def store_observations(client):
    panel = Panel(client, [observed("price", "cost"), observed("quality")], LEVELS)
    panel.send(
        *(line(key, f"2026-0{n}-05", price=90 + n, quality=7) for key in KEYS for n in (1, 2))
    )
    panel.catch_up()
    panel.evaluate(restates=2)
    panel.post("evaluations/1/withdrawal", reason="So that it is due again.")
    return {
        "observed_problem_id": panel.path.rpartition("/")[2],
        "observation_id": panel.lines()[0]["id"],
    }


def store_marks(client):
    criteria = [rated("price", "cost"), rated("quality")]
    tender = Tender(client, criteria, LEVELS, [{"key": key} for key in KEYS], [EVALUATOR, "Legal"])
    for criterion, marks in (("price", [90, 100]), ("quality", [7, 8])):
        tender.mark(criterion, **dict.fromkeys(KEYS, marks))
    moderation = tender.moderate("North", 9, "quality")
    for request in ({}, {"method": "topsis"}, {"restates": 2}):
        tender.evaluate(**request)
    return {
        "tender_id": tender.id,
        "evaluator_id": tender.ok("evaluators", name="Estates")["id"],
        "moderation_id": moderation["id"],
        "decision_id": tender.ok("decisions", version=1, awarded=["North"])["id"],
    }


@pytest.mark.parametrize(("method", "path"), [entry[:2] for entry in OPERATIONS if "{" in entry[1]])
def test_valid_requests_on_stored_data(schema, client, method, path):
    """The client checks each reply against the spec, which promises no 500."""
    operation, statuses = SPEC["paths"][path][method.lower()], set()
    ids = ids_for(
        operation, store_everything(client) | store_observations(client) | store_marks(client)
    )

    @seed(20260331)
    @settings(max_examples=30, deadline=None, database=None, suppress_health_check=HealthCheck)
    @given(schema[path][method].as_strategy(), st.data())
    def send(case, data):
        query = aim({name: value for name, value in case.query.items() if name != "cursor"}, data)
        query |= QUERIES.get(operation["operationId"], {})
        if "profile_id" in query:
            query["profile_id"] = ids["profile_id"]
        body = {"json": aim(case.body, data)} if case.media_type == "application/json" else {}
        if "profile_ids" in (body.get("json") or ()):
            body["json"]["profile_ids"][0] = ids["profile_id"]
        if case.media_type and not body:
            body = {"content": MARKS if "/ratings/" in path else TABLE}
        url = path.format(**ids, version=data.draw(st.integers(1, 3)))
        statuses.add(client.request(method, url, params=query, **body).status_code)

    send()
    assert min(statuses) < 300, "No request succeeded."

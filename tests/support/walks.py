"""Calls any operation of the spec with the spec's own examples.

A new route needs no entry here, unless it has a new kind of id: add that to `one_of_everything`.
"""

import re

import pytest

from tests.support.committee import Tender
from tests.support.contract import OPERATIONS
from tests.support.order_lines import Panel, line

VERSIONED = [entry for entry in OPERATIONS if entry[1].startswith("/v1")]
BY_ID = {entry[2]["operationId"]: entry for entry in OPERATIONS}
EVALUATOR = "Engineering"
# What an operation's examples lack to succeed.
QUERIES = {
    name: {"evaluator": EVALUATOR}
    for name in ("getRatingSheet", "downloadRatingSheet", "importRatings")
}
_OWN_PROBLEMS = {
    "observed_problem_id": "^getWithdrawal|Periods|(?<!Audit)Observation",
    "tender_id": "Evaluator|(?<!Audit)Rating|Moderation|Agreement|Decision",
}


def each(wanted=lambda method, path, operation: True):
    chosen = [entry for entry in VERSIONED if wanted(*entry)]
    return pytest.mark.parametrize(
        "entry", chosen, ids=[entry[2]["operationId"] for entry in chosen]
    )


def takes(operation, name):
    return any(parameter["name"] == name for parameter in operation["parameters"])


def example_of(parameter):
    schema = parameter["schema"]
    given = [parameter["example"]] if "example" in parameter else []
    fallback = "S-001" if schema.get("type") == "string" else 1
    return next(iter(given or schema.get("examples") or schema.get("enum") or [fallback]))


def ids_for(operation, ids):
    """The ids to call an operation with. Some get the problem with observations, or the tender."""
    ids = dict(ids)
    for name, operations in _OWN_PROBLEMS.items():
        if (problem_id := ids.pop(name, None)) and re.search(operations, operation["operationId"]):
            ids["problem_id"] = problem_id
    return ids


def call(client, entry, ids, headers=(), **query):
    """Send the operation's examples, with real ids in place of the made-up ones."""
    method, path, operation = entry
    ids = ids_for(operation, ids)
    values = {"path": {}, "query": dict(QUERIES.get(operation["operationId"], {}))}
    for parameter in operation["parameters"]:
        if parameter.get("required") or parameter["name"] in ids:
            name = parameter["name"]
            values[parameter["in"]][name] = ids.get(name) or example_of(parameter)
    options = {"params": values["query"] | query, "headers": dict(headers)}
    if content := operation.get("requestBody", {}).get("content"):
        media_type, body = next(item for item in content.items() if "example" in item[1])
        options["headers"]["Content-Type"] = media_type
        options["json" if media_type == "application/json" else "content"] = body["example"]
        if "profile_ids" in options.get("json", ()) and "profile_id" in ids:
            options["json"] = options["json"] | {"profile_ids": [ids["profile_id"]]}
    return client.request(method, path.format(**values["path"]), **options)


def one_of_everything(client):
    ids = {}
    for name in ("problem", "alternative", "profile"):
        ids[f"{name}_id"] = call(client, BY_ID[f"create{name.title()}"], ids).json()["id"]
    assert call(client, BY_ID["upsertAlternatives"], ids).is_success
    assert call(client, BY_ID["createEvaluation"], ids).is_success
    panel = Panel(client)
    panel.send(line("S-001", "2026-03-02", on_time=1, price=90))
    panel.catch_up()
    assert panel.post("evaluations/1/withdrawal", reason="So that it is due again.").is_success
    ids["observed_problem_id"] = panel.path.rpartition("/")[2]
    ids["observation_id"] = panel.lines()[0]["id"]
    return (
        ids | one_tender(client) | {"event_id": client.read("/v1/audit-events")["items"][0]["id"]}
    )


def one_tender(client):
    bids = [{"key": "S-001", "values": {"price": 91.25}}]
    tender = Tender(client, bids=bids, evaluators=[EVALUATOR])
    tender.mark(**{"S-001": [2]})
    moderation = tender.moderate("S-001", 1)
    tender.evaluate()
    return {
        "tender_id": tender.id,
        "evaluator_id": tender.ok("evaluators", name="Legal")["id"],
        "moderation_id": moderation["id"],
        "decision_id": tender.ok("decisions", version=1, awarded=["S-001"])["id"],
    }

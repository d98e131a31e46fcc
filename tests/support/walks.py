"""Calls any operation of the spec with the spec's own examples.

A new route needs no entry here, unless it has a new kind of id: add that to `one_of_everything`.
"""

import re

import pytest

from tests.support.contract import OPERATIONS
from tests.support.order_lines import Panel, line

VERSIONED = [entry for entry in OPERATIONS if entry[1].startswith("/v1")]
BY_ID = {entry[2]["operationId"]: entry for entry in OPERATIONS}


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
    """The ids to call an operation with. Those about periods get the problem with observations."""
    ids = dict(ids)
    observed = ids.pop("observed_problem_id", None)
    name = operation["operationId"]
    if observed and re.search("^getWithdrawal|Periods|(?<!Audit)Observation", name):
        ids["problem_id"] = observed
    return ids


def call(client, entry, ids, headers=(), **query):
    """Send the operation's examples, with real ids in place of the made-up ones."""
    method, path, operation = entry
    ids = ids_for(operation, ids)
    values = {"path": {}, "query": {}}
    for parameter in operation["parameters"]:
        if parameter.get("required") or parameter["name"] in ids:
            name = parameter["name"]
            values[parameter["in"]][name] = ids.get(name) or example_of(parameter)
    options = {"params": values["query"] | query, "headers": dict(headers)}
    if content := operation.get("requestBody", {}).get("content"):
        media_type, body = next(item for item in content.items() if "example" in item[1])
        options["headers"]["Content-Type"] = media_type
        options["json" if media_type == "application/json" else "content"] = body["example"]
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
    return ids | {"event_id": client.read("/v1/audit-events")["items"][0]["id"]}

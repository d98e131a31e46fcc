import re

import pytest
from openapi_spec_validator import validate as validate_spec

from tests.support.contract import OPERATIONS, SPEC, validate


def test_the_committed_spec_is_current(client):
    assert client.read("/openapi.json") == SPEC, "Run `make openapi`."


def test_the_spec_is_valid_openapi():
    validate_spec(SPEC)


def test_every_versioned_route_is_in_the_spec(shared_app):
    routes = {
        (method, re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule))
        for rule in shared_app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/v1")
    }
    assert routes == {(method, path) for method, path, _ in OPERATIONS if path.startswith("/v1")}


def test_operation_ids_are_unique():
    assert len({operation["operationId"] for *_, operation in OPERATIONS}) == len(OPERATIONS)


@pytest.mark.parametrize(
    "operation", [entry[2] for entry in OPERATIONS], ids=lambda o: o["operationId"]
)
def test_an_operation_has_a_summary_and_valid_examples(operation):
    assert operation["summary"]
    for message in [operation.get("requestBody", {}), *operation["responses"].values()]:
        if content := message.get("content", {}).get("application/json"):
            validate(content["example"], content["schema"])


def test_the_reference_page_loads_only_from_this_service(client):
    page = client.get("/docs")
    assert page.headers["Content-Security-Policy"].startswith("default-src 'self';")
    links = re.findall(r'(?:src|href)="([^"]+)"', page.text)
    assert [client.get(f"/{link}").status_code for link in links] == [200] * 4

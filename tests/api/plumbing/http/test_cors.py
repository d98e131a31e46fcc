import pytest

from tests.support.client import CRITERIA, assert_refused
from tests.support.contract import SPEC
from tests.support.keys import make_key

LISTED = ("https://erp.example", "http://[::1]:5173")
FROM_LISTED = {"Origin": LISTED[0], "Sec-Fetch-Site": "cross-site"}
PREFLIGHT = {
    "Access-Control-Request-Method": "PATCH",
    "Access-Control-Request-Headers": "authorization, if-match",
}
PROBLEM = {"name": "Castings", "criteria": CRITERIA}


def cors_headers(response):
    start = "access-control-"
    headers = response.headers.items()
    return {name.removeprefix(start): text for name, text in headers if name.startswith(start)}


def test_it_is_off_by_default(client):
    for method in ("OPTIONS", "GET"):
        response = client.request(method, "/v1/problems", headers=FROM_LISTED | PREFLIGHT)
        assert (response.status_code, cors_headers(response)) == (403, {})


@pytest.mark.parametrize("origin", LISTED)
def test_a_preflight_needs_no_key(client_with, origin):
    client = client_with(cors_origins=LISTED, auth="on")
    response = client.options("/v1/problems/any", headers=PREFLIGHT | {"Origin": origin})
    allowed = cors_headers(response)
    assert (response.status_code, allowed["allow-origin"]) == (204, origin)
    assert allowed["allow-headers"] == "authorization, if-match"
    methods = {method.upper() for item in SPEC["paths"].values() for method in item}
    assert methods <= set(allowed["allow-methods"].split(", "))
    assert "allow-credentials" not in allowed
    # Nothing but a preflight passes the gate so.
    assert_refused(client.options("/v1/problems", headers={"Origin": origin}), 401)
    assert_refused(client.get("/v1/problems", headers=PREFLIGHT | {"Origin": origin}), 401)


@pytest.mark.parametrize(
    "origin",
    [
        "null",
        "http://erp.example",
        "https://erp.example.net",
        "https://erpxexample",
        "http://1:5173",
    ],
)
def test_another_origin_is_allowed_nothing(client_with, service, origin):
    client = client_with(cors_origins=LISTED)
    headers = {"Origin": origin, **make_key(service, "erp", "editor")}
    for response in (
        client.options("/v1/problems", headers=PREFLIGHT | {"Origin": origin}),
        client.get("/v1/problems", headers=headers),
    ):
        assert (cors_headers(response), response.headers["Vary"]) == ({}, "Origin")


def test_replies_and_refusals_can_be_read_with_their_headers(client_with, service):
    client = client_with(cors_origins=LISTED, max_requests_per_minute=4)
    keyed = FROM_LISTED | make_key(service, "erp", "editor")
    made = client.post("/v1/problems", json=PROBLEM, headers=keyed)
    replies = [
        made,
        client.get(made.headers["Location"], headers=keyed | {"If-None-Match": "*"}),
        client.get("/v1/nothing", headers=keyed),
        client.post("/v1/problems", json={}, headers=keyed),
        client.get("/v1/problems", headers=keyed),
        client.get("/v1/problems", headers=FROM_LISTED),
    ]
    assert [reply.status_code for reply in replies] == [201, 304, 404, 422, 429, 401]
    for reply in replies:
        allowed = cors_headers(reply)
        assert (allowed["allow-origin"], reply.headers["Vary"]) == (LISTED[0], "Origin")
        exposed = set(allowed["expose-headers"].split(", "))
        assert exposed >= {*SPEC["components"]["headers"], "X-Request-Id"}


def test_the_spec_is_shared_and_the_metrics_are_not(client_with):
    client = client_with(cors_origins=LISTED)
    assert cors_headers(client.get("/openapi.json", headers=FROM_LISTED))
    assert not cors_headers(client.get("/metrics", headers=FROM_LISTED))


def test_an_export_varies_by_origin_as_well_as_by_accept(client_with):
    client = client_with(cors_origins=LISTED)
    client.evaluate(problem := client.store_problem())
    export = client.get(f"{problem}/evaluations/1/export?format=csv")
    assert export.headers["Vary"] == "Accept, Origin"


def test_a_service_with_no_key_yet_refuses_a_listed_page_and_tells_it_why(client_with):
    response = client_with(cors_origins=LISTED).get("/v1/problems", headers=FROM_LISTED)
    assert_refused(response, 403, "keys create", code="foreign_origin")
    assert cors_headers(response)["allow-origin"] == LISTED[0]


def test_with_auth_off_only_a_listed_page_may_write(client_with):
    client = client_with(cors_origins=LISTED, auth="off")
    assert client.post("/v1/problems", json=PROBLEM, headers=FROM_LISTED).status_code == 201
    other = FROM_LISTED | {"Origin": "https://other.example"}
    response = client.post("/v1/problems", json=PROBLEM, headers=other)
    assert_refused(response, 403, code="foreign_origin")

from datetime import timedelta

import pytest
from sqlalchemy import update
from werkzeug.exceptions import TooManyRequests
from werkzeug.test import EnvironBuilder

from tests.support.client import assert_refused
from tests.support.keys import bearer, make_key
from topsis_rad.api.plumbing.rate_limit import RateLimit
from topsis_rad.errors import UnauthenticatedError
from topsis_rad.operations.access.api_keys import list_keys, revoke_key
from topsis_rad.operations.access.callers import Caller
from topsis_rad.store.models import ApiKeyRow, now

NO_EVALUATOR = {"problem_id": None, "evaluator": None}
ANYONE = {
    "authenticated": False,
    "name": None,
    "role": "admin",
    "workspace": "default",
    **NO_EVALUATOR,
}


def test_the_service_is_open_until_the_first_key_and_never_again(client, service):
    problem = client.store_problem()
    assert client.read("/v1/session") == ANYONE
    key = make_key(service, "erp", "editor")
    assert_refused(client.get(problem), 401, "topsis-rad keys create", code="key_required")
    assert client.get(problem, headers=key).status_code == 200

    with service.changing_keys("default") as scope:
        revoke_key(scope, "erp")
    assert_refused(client.get(problem, headers=key), 401, code="key_revoked")
    assert_refused(client.get(problem), 401, code="key_required")


def test_a_key_just_used_elsewhere_is_dead_when_its_revocation_returns(service, service_with):
    replica = service_with()
    for name in "abcde":
        secret = make_key(service, name, "viewer")["Authorization"].split()[1]
        with service.changing_keys("default") as scope:
            revoke_key(scope, name)
            assert replica.identify(secret).name == name  # the last moment before the commit
        with pytest.raises(UnauthenticatedError, match="revoked"):
            replica.identify(secret)


def test_the_session_says_whose_key_it_is(client_as):
    session = client_as("viewer", "north", "ana@example.com").read("/v1/session")
    expected = {"name": "ana@example.com", "role": "viewer", "workspace": "north"}
    assert session == {"authenticated": True, **expected, **NO_EVALUATOR}


def test_a_key_works_until_it_expires(client, service):
    key = make_key(service, "erp", "viewer", expires_at=now() + timedelta(minutes=1))
    assert client.get("/v1/session", headers=key).status_code == 200
    with service.changing_keys("default") as scope:
        scope.session.execute(update(ApiKeyRow).values(expires_at=now()))
    assert_refused(client.get("/v1/session", headers=key), 401, "expired", code="key_expired")


@pytest.mark.parametrize(
    "header", ["Bearer", "Bearer  ", "Basic {}", "{}", "Bearer {}0", "Bearer '--", "Bearer a\0b"]
)
def test_a_malformed_credential_is_a_401(client, service, header):
    secret = make_key(service, "erp", "admin")["Authorization"].split()[1]
    assert client.get("/v1/session", headers={"Authorization": f"bearer  {secret}"}).is_success
    headers = {"Authorization": header.format(secret)}
    assert_refused(client.get("/v1/session", headers=headers), 401)


def test_no_key_is_stored(service, stored_rows):
    secret = make_key(service, "erp", "admin")["Authorization"].split()[1]
    assert secret[10:] not in str(stored_rows())


def test_a_key_is_checked_before_the_body_is_read(client_as, shared_app):
    viewer = client_as("viewer").headers["Authorization"]
    for headers, status in (({}, 401), ({"Authorization": viewer}, 403)):
        builder = EnvironBuilder("/v1/problems", method="POST", json={}, headers=headers)
        environ = builder.get_environ()
        assert shared_app.response_class.from_app(shared_app, environ).status_code == status
        assert environ["wsgi.input"].tell() == 0


def test_pages_and_probes_need_no_key_and_take_any_host(client, service):
    make_key(service, "erp", "admin")
    for path in ("/docs", "/openapi.json", "/healthz", "/readyz", "/metrics"):
        assert client.get(path, headers={"Host": "pod.example:8000"}).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.com"},
        {"Host": "localhost.example.com"},
        {"Host": "127.0.0.1.example.com:8000"},
        {"Origin": "http://example.com"},
        {"Origin": "http://localhost:3000"},
        {"Origin": "null"},
        {"X-Forwarded-For": "192.0.2.1"},
    ],
    ids=str,
)
def test_an_open_service_refuses_strangers_and_a_keyed_one_takes_them(client, service, headers):
    assert_refused(client.get("/v1/problems", headers=headers), 403, "keys create")
    assert client.get("/readyz", headers=headers).status_code == 200
    key = make_key(service, "erp", "viewer")
    assert client.get("/v1/problems", headers=headers | key).status_code == 200


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:8000", "127.0.0.1:81", "[::1]:8000"])
def test_an_open_service_answers_its_own_pages(client, host):
    assert client.get("/v1/problems", headers={"Host": host, "Origin": f"http://{host}"}).is_success


def test_auth_on_needs_a_key_before_any_exists(client_with):
    assert_refused(client_with(auth="on").get("/v1/problems"), 401, code="key_required")


def test_auth_off_is_open_but_still_honours_a_key(client_with, service):
    key, client = make_key(service, "erp", "viewer", "north"), client_with(auth="off")
    gateway = {"Host": "example.com", **bearer("a.gateway.token")}
    assert client.ok("GET", "/v1/session", headers=gateway) == ANYONE
    assert client.ok("GET", "/v1/session", headers=key)["workspace"] == "north"
    assert_refused(client.get("/v1/session", headers=bearer("trk_0")), 401, code="key_unknown")
    other_site = client.post("/v1/problems", json={}, headers={"Sec-Fetch-Site": "cross-site"})
    assert_refused(other_site, 403, code="foreign_origin")


def test_the_rate_limit_counts_each_key_alone(client_with, service):
    client = client_with(max_requests_per_minute=3)
    assert all(client.get("/v1/session").is_success for _ in range(5))
    busy, calm = (make_key(service, "erp", "viewer", workspace) for workspace in ("a", "b"))
    replies = [client.get(path, headers=busy) for path in ["/v1/session", "/v1/problems"] * 2]
    assert [reply.status_code for reply in replies] == [200, 200, 200, 429]
    assert_refused(replies[-1], 429, "3 requests a minute", code="too_many_requests")
    assert 1 <= int(replies[-1].headers["Retry-After"]) <= 60
    assert client.get("/v1/session", headers=calm).is_success


def test_a_limited_key_is_told_how_long_to_wait_and_then_works_again():
    limit = RateLimit(1, clock=iter([0, 20.5, 59.9, 60, 61]).__next__)

    def wait():
        try:
            return limit.count(Caller("erp"))
        except TooManyRequests as refusal:
            return refusal.retry_after

    assert [wait() for _ in range(5)] == [None, 40, 1, None, 59]


def test_snapshots_and_locks_name_the_key(client_as):
    editor = client_as("editor", name="erp")
    problem = editor.store_problem()
    assert editor.evaluate(problem)["created_by"] == "erp"
    assert editor.ok("POST", editor.first(f"{problem}/profiles") + "/lock")["locked_by"] == "erp"


def test_a_workspace_lists_and_counts_only_its_own_problems(client_as):
    north, south = client_as("editor", "north"), client_as("editor", "south")
    for client in (north, south, north):
        client.store_problem()
    pages = [client.read("/v1/problems") for client in (north, south)]
    assert [(len(page["items"]), page["total"]) for page in pages] == [(2, 2), (1, 1)]


def test_an_editor_may_send_force_as_false(client_as):
    editor = client_as("editor")
    assert editor.delete(f"{editor.store_problem()}?force=false").status_code == 204


def test_a_viewer_may_not_import_with_dry_run_as_false(client_as):
    response = client_as("viewer").post("/v1/imports?dry_run=false", content="Supplier,Price\nA,1")
    assert_refused(response, 403, code="role_required")


def test_revoking_a_key_does_not_wait_for_its_expiry(client, service):
    key = make_key(service, "erp", "viewer", expires_at=now() + timedelta(days=1))
    with service.changing_keys("default") as scope:
        revoke_key(scope, "erp")
    assert_refused(client.get("/v1/session", headers=key), 401, code="key_revoked")


def test_a_key_past_its_expiry_is_listed_as_expired_unless_it_was_revoked(service):
    for name in "ab":
        make_key(service, name, "viewer")
    with service.changing_keys("default") as scope:
        revoke_key(scope, "b")
        scope.session.execute(update(ApiKeyRow).values(expires_at=now()))
        assert [key.status for key in list_keys(scope)] == ["expired", "revoked"]

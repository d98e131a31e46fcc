import pytest

from tests.support.client import CRITERIA, assert_refused
from topsis_rad.app import create_app

PROBLEM = {"name": "Castings", "criteria": CRITERIA}


@pytest.mark.parametrize("prefix", ["/ranking", "/tools/v1/my%20ranking"])
def test_links_name_the_prefix_whether_or_not_the_request_does(client_with, prefix):
    client = client_with(path_prefix=prefix)
    for root in (prefix, ""):
        location = client.create(f"{root}/v1/problems", PROBLEM)
        assert location == f"{prefix}/v1/problems/{client.read(location)['id']}"
        assert client.read(f"{root}/openapi.json")["servers"] == [{"url": prefix}]
        assert client.read(f"{root}/healthz")["status"] == "ok"
        assert_refused(client.get(f"{root}/v1/x"), 404, f'"{prefix}/v1/x"', f"{prefix}/docs")
        assert_refused(client.put(f"{root}/v1/problems"), 405, f'"{prefix}/v1/problems"')
    assert client.get(prefix).headers["Location"] == f"{prefix}/"
    assert_refused(client.get(f"{prefix}v1/problems"), 404)


def test_a_key_is_needed_under_the_prefix_too(client_with):
    client = client_with(path_prefix="/ranking", auth="on")
    for path in ("/ranking/v1/problems", "/ranking//v1/problems", "/v1/problems"):
        assert_refused(client.get(path), 401)


def test_a_stored_reply_names_todays_prefix(client_with):
    def location_under(prefix):
        client, key = client_with(path_prefix=prefix), {"Idempotency-Key": "order-17"}
        return client.post(f"{prefix}/v1/problems", json=PROBLEM, headers=key).headers["Location"]

    path = location_under("/v1/old").removeprefix("/v1/old")
    assert [location_under(""), location_under("/new")] == [path, f"/new{path}"]


def test_a_servers_own_script_name_goes_first(service_with):
    client = create_app(service_with(path_prefix="/ranking")).test_client()
    made = client.post("/v1/problems", json=PROBLEM, base_url="http://localhost/mounted")
    assert made.location.startswith("/mounted/v1/problems/")

from tests.support.client import assert_refused


def test_a_migrated_database_is_ready(client):
    assert client.read("/readyz")["status"] == "ok"


def test_an_unmigrated_database_is_alive_but_not_ready(client_with, database_url):
    client = client_with(database_url=database_url)
    assert client.read("/healthz")["status"] == "ok"
    assert_refused(client.get("/readyz"), 503, "topsis-rad migrate", code="not_migrated")


def test_an_unreachable_database_is_a_503(client_with, tmp_path):
    client = client_with(database_url=f"sqlite:///{tmp_path}/no-such-folder/a.db")
    for path in ("/readyz", "/v1/problems"):
        assert_refused(client.get(path), 503, code="database_unavailable")

"""Races between real gunicorn workers."""

import pytest

from tests.support.client import CRITERIA, Client
from tests.support.databases import temporary_database
from tests.support.races import RIVALS, together
from tests.support.servers import environment, serving
from topsis_rad.store.alternative_writer import WRITE_CHUNK_ROWS


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with (
        temporary_database(tmp_path_factory.mktemp("races")) as url,
        serving(environment(url), "--workers", "3") as server,
    ):
        yield server


@pytest.fixture
def client(server):
    # A new connection for each request spreads them over the workers.
    with Client(server.url, headers={"Connection": "close"}) as client:
        yield client


def test_concurrent_evaluations_get_gapless_chained_versions(client):
    problem = client.store_problem()
    runs = together(lambda _: [client.evaluate(problem) for _ in range(4)])
    made = sorted((e for run in runs for e in run), key=lambda evaluation: evaluation["version"])
    assert [evaluation["version"] for evaluation in made] == list(range(1, 4 * RIVALS + 1))
    assert [e["previous_digest"] for e in made[1:]] == [e["digest"] for e in made[:-1]]


@pytest.mark.parametrize("collection", ["", "/alternatives", "/profiles"])
def test_of_concurrent_writers_with_one_etag_one_wins(client, collection):
    problem = client.store_problem()
    path = client.first(problem + collection) if collection else problem
    for attempt in range(4):
        tag = {"If-Match": client.get(path).headers["ETag"]}
        replies = together(
            lambda n, attempt=attempt, tag=tag: client.patch(
                path, json={"name": f"{attempt}.{n}"}, headers=tag
            )
        )
        assert sorted(reply.status_code for reply in replies) == [200] + [412] * (RIVALS - 1)
        assert [reply.json() for reply in replies if reply.is_success] == [client.read(path)]


def test_of_concurrent_batches_and_imports_with_one_etag_one_wins(client):
    problem = client.store_problem()
    tag = {"If-Match": client.get(f"{problem}/alternatives").headers["ETag"]}

    def replace(number):
        if number % 2:
            file = f"Supplier,price\nRival {number},90\n"
            return client.post(f"{problem}/imports?mode=replace", content=file, headers=tag)
        batch = {"mode": "replace", "items": [{"key": f"Rival {number}"}]}
        return client.post(f"{problem}/alternatives/batch", json=batch, headers=tag)

    statuses = [reply.status_code for reply in together(replace)]
    assert sorted(statuses) == [200] + [412] * (RIVALS - 1)
    (kept,) = client.read_all(f"{problem}/alternatives")
    assert kept["key"] == f"Rival {statuses.index(200)}"


def test_concurrent_changes_without_an_etag_all_land(client):
    path = client.first(client.store_problem() + "/alternatives")
    together(lambda number: client.ok("PATCH", path, {"attributes": {str(number): "seen"}}))
    assert len(client.read(path)["attributes"]) == RIVALS


def test_of_concurrent_creators_of_one_key_one_wins(client):
    path = client.store_problem() + "/alternatives"
    statuses = together(lambda _: client.post(path, json={"key": "Mid"}).status_code)
    assert sorted(statuses) == [201] + [409] * (RIVALS - 1)


@pytest.mark.parametrize(
    ("path", "body"),
    [("/v1/problems", {"name": "Once", "criteria": CRITERIA}), ("{}/evaluations", {})],
)
def test_a_post_retried_concurrently_stores_once(client, path, body):
    path = path.format(client.store_problem())
    before = client.read(path)["total"]
    replies = together(lambda _: client.post(path, json=body, headers={"Idempotency-Key": path}))
    assert {(reply.status_code, reply.content) for reply in replies} == {(201, replies[0].content)}
    assert client.read(path)["total"] == before + 1


def test_an_evaluation_never_sees_half_a_batch(client):
    def everyone_at(price):
        values = {"price": price, "quality": 7}
        return [{"key": f"S{number}", "values": values} for number in range(WRITE_CHUNK_ROWS + 200)]

    problem = client.store_problem(alternatives=everyone_at(119))

    def work(number):
        for step in range(4):
            if number < 2:
                client.upsert(problem, everyone_at(80 + 10 * number + step))
            client.evaluate(problem)

    together(work, count=4)
    seen = set()
    for version in range(1, 17):
        results = client.read(f"{problem}/evaluations/{version}/results", limit=10_000)["items"]
        assert [result["rank"] for result in results] == [1] * (WRITE_CHUNK_ROWS + 200)
        seen.add(results[0]["score"])
    assert len(seen) > 1

"""What was deleted is not read again, and those that are left keep their own data."""

import random

import pytest
from sqlalchemy import func, select

from tests.support.client import CRITERIA, LEVELS, by_key
from topsis_rad.store.models.packed import BlockRow
from topsis_rad.store.packing import blocks
from topsis_rad.store.packing.blocks import BLOCK_ROWS, BLOCKS_AT_ONCE, IS_CURRENT


def supplier(number):
    values = {"price": 80 + number % 997 / 25, "quality": 5 + number % 41 / 10}
    return {"key": f"S{number:05}", "values": values, "notes": {"price": f"quote {number}"}}


@pytest.fixture
def sizes_read(monkeypatch):
    """How many blocks each query returned."""
    sizes, fetch_all = [], blocks.fetch_all

    def counting(session, statement):
        rows = fetch_all(session, statement)
        sizes.append(len(rows))
        return rows

    monkeypatch.setattr(blocks, "fetch_all", counting)
    return sizes


def test_replaced_suppliers_leave_no_block_to_read(client, service, sizes_read):
    problem = client.store_problem(alternatives=[supplier(n) for n in range(10 * BLOCK_ROWS)])
    client.evaluate(problem)
    client.upsert(problem, [supplier(n) for n in (1000, 1001, 1002)], mode="replace")
    with service.database.engine.connect() as connection:
        assert connection.scalar(select(func.count(BlockRow.number)).where(IS_CURRENT)) == 1
    sizes_read.clear()
    client.evaluate(problem)
    assert set(sizes_read) == {1}

    client.upsert(problem, [supplier(70)])
    client.evaluate(problem)
    results = client.read_all(f"{problem}/evaluations/3/results")
    assert by_key(results).keys() == {"S00070", "S01000", "S01001", "S01002"}
    for version in (1, 2, 3):
        assert client.read(f"{problem}/evaluations/{version}/verification")["valid"]


def test_scattered_survivors_are_read_a_few_blocks_at_a_time(client, sizes_read):
    chance, groups = random.Random(12), 2 * BLOCKS_AT_ONCE + 9
    problem = client.store_problem(alternatives=[supplier(n) for n in range(groups * BLOCK_ROWS)])
    left = [
        supplier(group * BLOCK_ROWS + place)
        for group in range(groups)
        for place in chance.sample(range(BLOCK_ROWS), chance.choice([0, 1, 1, 3]))
    ]
    client.upsert(problem, left, mode="replace")
    left.append({**supplier(5), "key": "A newcomer that sorts first"})
    client.upsert(problem, left[-1:])
    fresh = client.store_problem(alternatives=left)

    sizes_read.clear()
    for path in (problem, fresh):
        client.evaluate(path)
        client.evaluate(path, restates=1)
    items = [{"key": item["key"], "values": item["values"]} for item in left]
    request = {"criteria": CRITERIA, "alternatives": items, "profile": {"levels": LEVELS}}
    expected = client.ok("POST", "/v1/rankings", request)["items"]
    for version in (1, 2):
        evaluation = f"{problem}/evaluations/{version}"
        assert client.read_all(f"{evaluation}/results", limit=1000) == expected
        assert client.read(f"{evaluation}/verification")["valid"]
    exports = [client.get(f"{path}/evaluations/1/export").text for path in (problem, fresh)]
    assert exports[0] == exports[1]
    stored = by_key(client.read_all(f"{problem}/alternatives", limit=1000))
    assert {key: item["notes"] for key, item in stored.items()} == {
        item["key"]: item["notes"] for item in left
    }
    client.ok("PATCH", f"{problem}?force=true", {"criteria": CRITERIA[1:]})
    assert not any(item["notes"] for item in client.read_all(f"{problem}/alternatives", limit=1000))
    assert max(sizes_read) == BLOCKS_AT_ONCE

"""Random changes, checked against a dictionary that does the same."""

import random

import pytest

from tests.support.client import by_key

KEYS = [f"S{number}" for number in range(200)]


def criteria_of(names):
    return [{"key": name, "direction": "benefit"} for name in names]


@pytest.mark.parametrize("seed", range(3))
def test_any_run_of_changes_leaves_the_right_data_and_the_same_snapshots(client, seed):
    chance = random.Random(seed)
    names, expected, snapshots = ["a", "b"], {}, []
    problem = client.store_problem(criteria_of(names), [], None)
    for _ in range(20):
        if chance.random() < 0.3:
            names = chance.sample("abcde", chance.randint(1, 4))
            client.ok("PATCH", f"{problem}?force=true", {"criteria": criteria_of(names)})
            expected = {key: {n: row.get(n) for n in names} for key, row in expected.items()}
        else:
            mode = chance.choice(["merge", "merge", "replace"])
            given = {
                key: {n: chance.choice([None, 1, 2, 3]) for n in names if chance.random() < 0.8}
                for key in chance.sample(KEYS, chance.choice([1, 5, 90]))
            }
            client.upsert(problem, [{"key": k, "values": v} for k, v in given.items()], mode=mode)
            expected = expected if mode == "merge" else {}
            for key, values in given.items():
                expected[key] = {**dict.fromkeys(names), **expected.get(key, {}), **values}

        stored = by_key(client.read_all(f"{problem}/alternatives", limit=1000))
        assert {key: item["values"] for key, item in stored.items()} == expected
        if chance.random() < 0.6:
            items = [{"key": key, "values": values} for key, values in expected.items()]
            request = {"criteria": criteria_of(names), "alternatives": items, "method": "topsis"}
            path = client.create(f"{problem}/evaluations", {"method": "topsis"})
            snapshots.append((path, client.ok("POST", "/v1/rankings", request)["items"]))
    assert snapshots
    for path, results in snapshots:
        assert client.read_all(f"{path}/results", limit=1000) == results

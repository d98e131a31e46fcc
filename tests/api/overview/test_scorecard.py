"""One supplier across problems."""

import random

import pytest

from tests.support.client import LEVELS, SUPPLIERS, assert_refused
from tests.support.order_lines import STANDINGS, Panel, line
from topsis_rad.store.packing import records

CHANGES = ("score_change", "rank_change", "standing_change")


def scorecard(client, key, **query):
    return client.read_all("/v1/scorecard", key=key, **query)


def test_each_entry_agrees_with_its_problems_comparison(client):
    chance, keys = random.Random(2), [f"S/{number}" for number in range(12)]

    def values():
        return {"price": chance.randint(80, 125), "quality": chance.choice([6, 8, 9, 9, None])}

    comparisons = []
    for changes, method in [
        ({}, "topsis_rad"),
        ({"standings": [{"name": "Gold", "min_score": 0.5}]}, "topsis_rad"),
        ({"levels": {"price": {**LEVELS["price"], "veto": 110}}}, "topsis_rad"),
        ({}, "topsis"),
    ]:
        first, second = (
            [{"key": key, "values": values()} for key in own] for own in (keys[1:], keys)
        )
        problem = client.store_problem(alternatives=first, standings=STANDINGS)
        client.evaluate(problem)
        client.upsert(problem, second)
        client.ok("PATCH", client.first(f"{problem}/profiles"), changes)
        ranked = client.evaluate(problem, method=method)["counts"]["ranked"]
        comparisons.append((ranked, client.read(f"{problem}/comparison")))
    moves = set()
    for key in keys:
        for entry, (ranked, comparison) in zip(scorecard(client, key), comparisons, strict=True):
            (item,) = (item for item in comparison["items"] if item["key"] == key)
            assert (entry["version"], entry["previous_version"]) == (2, 1)
            assert (entry["result"], entry["ranked_count"]) == (item["target"], ranked)
            assert entry["comparable"] == comparison["comparable"]
            assert [entry[name] for name in CHANGES] == [item[name] for name in CHANGES]
            moves.add(entry["standing_change"])
    assert moves == {"up", "down", None}


def test_it_lists_the_problems_that_have_the_supplier_now_or_in_their_latest(client):
    steps = {
        "evaluated": ["add", "evaluate"],
        "never there": ["evaluate"],
        "never evaluated": ["add"],
        "added since": ["evaluate", "add"],
        "deleted since": ["add", "evaluate", "delete"],
        "gone": ["add", "evaluate", "delete", "evaluate"],
        "gone unevaluated": ["add", "delete"],
    }
    for name, actions in steps.items():
        problem = client.store_problem(alternatives=SUPPLIERS[1:])
        client.ok("PATCH", problem, {"name": name})
        for action in actions:
            if action == "evaluate":
                client.evaluate(problem)
            else:
                client.upsert(problem, SUPPLIERS[action == "delete" :], mode="replace")
    assert [
        (entry["problem_name"], entry["version"], entry["result"] and entry["result"]["score"])
        for entry in scorecard(client, " North ", limit=3)
    ] == [
        ("evaluated", 1, 0.75),
        ("never evaluated", None, None),
        ("added since", 1, None),
        ("deleted since", 1, 0.75),
    ]
    page = client.read("/v1/scorecard", key="North", limit=1)
    assert page["total"] == 4
    other = client.get("/v1/scorecard", params={"key": "South", "cursor": page["next_cursor"]})
    assert_refused(other, 422, code="invalid_cursor")
    assert client.read("/v1/scorecard", key="north") == {
        "items": [],
        "total": 0,
        "next_cursor": None,
    }
    assert_refused(client.get("/v1/scorecard"), 422, "key is required")


def test_it_follows_corrections_and_withdrawals(client):
    def seen():
        (entry,) = scorecard(client, "A")
        return [
            entry[name] for name in ("period", "version", "previous_version", "standing_change")
        ]

    panel = Panel(client)
    panel.send(*(line("A", f"2025-0{month}-05", on_time=1, price=80) for month in (3, 4)))
    panel.catch_up()
    assert seen() == ["2025-04", 2, 1, None]
    panel.send(line("A", "2025-03-20", on_time=0, price=80))
    panel.catch_up()
    assert seen() == ["2025-04", 2, 3, "up"]
    client.create(f"{panel.path}/evaluations/2/withdrawal", {"reason": "Too early."})
    assert seen() == ["2025-03", 3, None, None]


def test_it_keeps_inside_the_workspace(client_as):
    editor = client_as("editor", "north")
    editor.evaluate(editor.store_problem())
    assert len(scorecard(client_as("viewer", "north"), "North")) == 1
    assert client_as("viewer", "south").read("/v1/scorecard", key="North")["total"] == 0


@pytest.mark.slow
def test_it_reads_no_whole_snapshot(client, monkeypatch):
    many = [{**SUPPLIERS[0], "key": f"S{number:04}"} for number in range(3 * records.CHUNK_ROWS)]
    problem = client.store_problem(alternatives=many)
    client.evaluate(problem)
    client.evaluate(problem)
    fetch_all, chunks = records.fetch_all, []

    def counting(session, statement):
        rows = fetch_all(session, statement)
        chunks.extend(rows)
        return rows

    monkeypatch.setattr(records, "fetch_all", counting)
    (entry,) = scorecard(client, "S2000")
    assert (entry["result"]["key"], entry["score_change"]) == ("S2000", 0)
    # For each of the two versions: one chunk of its index, and one of its results.
    assert len(chunks) == 4

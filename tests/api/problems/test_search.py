"""Searching problems, alternatives and results."""

import random

import pytest

from tests.support.client import CRITERIA, assert_refused
from tests.support.large_work import other_large_work
from tests.support.order_lines import Panel, line

NAMES = {
    "Ørsted Stål": ["orsted stal", "ØRSTED", "sta\u030al"],
    "Łódź Odlewy": ["lodz", "ŁÓDŹ", " odlewy "],
    "Đà Nẵng": ["da nang"],
    "Großmann": ["GROSSMANN", "oß"],
    "Işık İzmir": ["isik izmir", "IŞIK"],  # noqa: RUF001
    "Cœur d\u2019Æther": ["coeur d'aether"],
    "ΟΔΟΣ Αθήνα": ["οδος", "ΑΘΗΝΑ"],
    "\uff2e\uff25\uff23 電気": ["nec", "電"],
    "한국": ["한"],
    "하나": ["하"],
    "100% Steel": ["%", "0% s"],
    "a_b": ["_"],
    'back\\slash "q"': ["\\", '"'],
}


def keys(client, path, **query):
    return [item["key"] for item in client.read_all(path, **query)]


def both_lists(client, alternatives):
    problem = client.store_problem(alternatives=alternatives)
    client.evaluate(problem)
    return f"{problem}/alternatives", f"{problem}/evaluations/1/results"


def test_a_search_ignores_case_and_accents_and_has_no_wildcards(client):
    for name in NAMES:
        client.create("/v1/problems", {"name": name, "criteria": CRITERIA})
    named = [{"key": f"K{number}", "name": name} for number, name in enumerate(NAMES)]
    lists = ["/v1/problems", *both_lists(client, named)]
    by_key, _ = both_lists(client, [{"key": name} for name in NAMES])
    for name, searches in NAMES.items():
        for search in searches:
            for path in lists:
                page = client.read(path, search=search)
                assert ([item["name"] for item in page["items"]], page["total"]) == ([name], 1)
            assert keys(client, by_key, search=search) == [name]


def test_a_search_does_not_run_from_one_text_into_the_next(client):
    for path in both_lists(client, [{"key": "ab", "name": "cd"}, {"key": "ef"}]):
        for search in ("bc", "b\nc", "b\ne", "null"):
            assert keys(client, path, search=search) == []
        assert keys(client, path, search="") == keys(client, path, search=" ") == ["ab", "ef"]


def test_a_search_of_problems_pages_inside_its_workspace(client_as):
    north, south = client_as("editor", "north"), client_as("editor", "south")
    for name in ("Steel bars", "Paper", "Sheet steel", "Stainless STEEL"):
        north.create("/v1/problems", {"name": name, "criteria": CRITERIA})
    south.create("/v1/problems", {"name": "Steel", "criteria": CRITERIA})
    found = north.read_all("/v1/problems", search="steel", limit=2)
    assert [problem["name"] for problem in found] == [
        "Steel bars",
        "Sheet steel",
        "Stainless STEEL",
    ]
    assert north.read("/v1/problems", search="steel", limit=1)["total"] == 3


def test_attributes_match_exactly_and_may_hold_colons(client):
    attributes = {
        "A": {"country": "PT", "iso:9001": "yes", "opens": "08:30"},
        "B": {"country": "PT", "iso": "9001:yes", "remark": ""},
        "C": {"country": "pt", "région": "Nord"},
        "D": {},
    }
    items = [
        {"key": key, "attributes": facts, "notes": {"price": "PT"}}
        for key, facts in attributes.items()
    ]
    cases = {
        ("country:PT",): "AB",
        ("country:P",): "",
        ("price:PT",): "",
        ("iso:9001:yes",): "AB",
        ("country:PT", "opens:08:30"): "A",
        ("country:PT", "country:pt"): "",
        ("remark:",): "B",
        ("re\u0301gion:Nord",): "C",
    }
    for path in both_lists(client, items):
        for filters, expected in cases.items():
            assert keys(client, path, attribute=list(filters)) == list(expected)
        for wrong in ("country", ":PT", ""):
            refused = client.get(path, params={"attribute": ["a:b", wrong]})
            assert_refused(refused, 422, "country:PT", pointer="/attribute/1")
        assert_refused(client.get(path, params={"attribute": ["a:b"] * 21}), 422, "20")
        assert_refused(client.get(path, params={"search": "a\0"}), 422, "NUL")


def test_results_are_searched_as_they_were(client):
    old = {"key": "A", "name": "Alder", "attributes": {"tier": "1"}}
    alternatives, results = both_lists(client, [old, {**old, "key": "B"}])
    new = {"key": "A", "name": "Aspen", "attributes": {"tier": "2"}}
    client.upsert(alternatives.removesuffix("/alternatives"), [new], mode="replace")
    for query in ({"search": "alder"}, {"attribute": "tier:1"}):
        assert (keys(client, alternatives, **query), keys(client, results, **query)) == (
            [],
            ["A", "B"],
        )
    for query in ({"search": "aspen"}, {"attribute": "tier:2"}):
        assert (keys(client, alternatives, **query), keys(client, results, **query)) == (["A"], [])


def test_results_that_were_formed_from_observations_are_searched_too(client):
    panel = Panel(client)
    client.upsert(panel.path, [{"key": "B", "name": "Bjørk", "attributes": {"tier": "1"}}])
    panel.send(*(line(key, "2025-03-05", on_time=1, price=90) for key in "ABC"))
    panel.catch_up()
    for query in ({"search": "bjork"}, {"attribute": "tier:1"}):
        assert keys(client, f"{panel.path}/evaluations/1/results", **query) == ["B"]


def test_filters_combine_and_page_like_sifting_the_whole_list(client):
    chance = random.Random(1)
    items = {
        key: {
            "key": key,
            "name": chance.choice(["Alder", "Birch", None]),
            "attributes": {"tier": chance.choice("12")},
            "values": {"price": chance.randint(80, 130), "quality": chance.choice([7, 9, 9, None])},
        }
        for key in (f"{chance.choice('Sséz')}{number}" for number in range(300))
    }
    standings = [{"name": "Preferred", "min_score": 0.6}]
    problem = client.store_problem(alternatives=list(items.values()), standings=standings)
    client.upsert(problem, chance.sample(list(items.values()), 250), mode="replace")
    client.evaluate(problem)
    alternatives, results = f"{problem}/alternatives", f"{problem}/evaluations/1/results"
    search = {"search": "ALD", "attribute": "tier:1"}

    def matches(item):
        return item["name"] == "Alder" and items[item["key"]]["attributes"]["tier"] == "1"

    for path, others in [
        (alternatives, {}),
        (results, {}),
        (results, {"status": "vetoed"}),
        (results, {"standing": "Preferred"}),
    ]:
        whole = client.read_all(path, **others, limit=1000)
        expected = list(filter(matches, whole))
        assert len(expected) > 4
        assert client.read_all(path, **others, **search, limit=4) == expected
        assert client.read(path, **others, **search, limit=1)["total"] == len(expected)
        for item in (expected[0], next(item for item in whole if not matches(item))):
            page = client.read(path, **others, **search, key=item["key"])
            assert (page["items"], page["total"]) == ([item] * matches(item), matches(item))

    cursor = client.read(results, **search, limit=1)["next_cursor"]
    for other in ({}, {"search": "ALD"}, {**search, "search": "birch"}):
        refused = client.get(results, params={**other, "cursor": cursor})
        assert_refused(refused, 422, code="invalid_cursor")


@pytest.mark.slow
def test_much_text_is_searched_a_little_at_a_time(client_with, shared_app):
    client = client_with(threads=2)  # so that holding much text at once would be refused
    texts = {f"fact {number}": "x" * 10_000 for number in range(3)}
    items = [{"key": f"S{n:03}", "attributes": {**texts, "lot": str(n % 300)}} for n in range(640)]
    lists = both_lists(client, items)
    with other_large_work(shared_app):
        for path in lists:
            assert keys(client, path, attribute="lot:7") == ["S007", "S307", "S607"]

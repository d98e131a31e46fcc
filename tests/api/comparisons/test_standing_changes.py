"""Who rose or fell between two evaluations. On the one criterion, a value of 70 scores 0.7."""

import base64
import json

import pytest

from tests.support.client import assert_refused

MERIT = [{"key": "merit", "direction": "benefit"}]
LEVELS = {"merit": {"veto": 0, "desired": 100}}
BANDS = {"Approved": 0.5, "Preferred": 0.8}
VALUES = {"preferred": 90, "approved": 60, "below": 20, "incomplete": None, "vetoed": -1}


def standings(bands):
    return [{"name": name, "min_score": least} for name, least in bands.items()]


def items(values):
    return [{"key": key, "values": {"merit": value}} for key, value in values.items()]


def evaluate_twice(client, before, after, bands=(BANDS, BANDS), methods=("topsis_rad",) * 2):
    problem = client.store_problem(MERIT, items(before), LEVELS, standings=standings(bands[0]))
    client.evaluate(problem, method=methods[0])
    client.upsert(problem, items(after), mode="replace")
    client.ok("PATCH", client.first(f"{problem}/profiles"), {"standings": standings(bands[1])})
    client.evaluate(problem, method=methods[1])
    return problem


def moves_in(comparison):
    moves = {item["key"]: item["standing_change"] for item in comparison["items"]}
    summary, listed = comparison["summary"], list(moves.values())
    assert (summary["promoted"], summary["demoted"]) == (listed.count("up"), listed.count("down"))
    return {key: move for key, move in moves.items() if move}


def moves(client, problem, **query):
    return moves_in(client.read(f"{problem}/comparison", **query))


def every_pair(client, **options):
    pairs = [(was, now) for was in VALUES for now in VALUES]
    before = {f"{was}>{now}": VALUES[was] for was, now in pairs}
    after = {f"{was}>{now}": VALUES[now] for was, now in pairs}
    return evaluate_twice(client, before | {"gone": 90}, after | {"new": 90}, **options)


BY_VETOES = {
    **{f"{was}>vetoed": "down" for was in ("preferred", "approved", "below", "incomplete")},
    **{f"vetoed>{now}": "up" for now in ("preferred", "approved", "below")},
}


def test_every_way_from_one_state_to_another(client):
    falls = [("preferred", "approved")]
    falls += [(was, now) for was in ("preferred", "approved") for now in ("below", "incomplete")]
    assert moves(client, every_pair(client)) == {
        **BY_VETOES,
        **{f"{high}>{low}": "down" for high, low in falls},
        **{f"{low}>{high}": "up" for high, low in falls},
    }


@pytest.mark.parametrize("bands", [({}, {}), (BANDS, {}), ({}, BANDS)])
def test_only_vetoes_count_where_a_side_has_no_bands(client, bands):
    assert moves(client, every_pair(client, bands=bands)) == BY_VETOES


@pytest.mark.parametrize(
    ("bands", "expected"),
    [
        pytest.param({"Approved": 0.1, "Preferred": 0.95}, {"A": "down", "C": "up"}, id="moved"),
        pytest.param({"Silver": 0.55, "Gold": 0.7}, {}, id="renamed"),
        pytest.param({"Silver": 0.85, "Gold": 0.95}, {"A": "down", "B": "down"}, id="both"),
        pytest.param({**BANDS, "Strategic": 0.85}, {"A": "up"}, id="one more"),
        pytest.param({**BANDS, "Strategic": 0.95}, {}, id="one more that nobody reaches"),
        pytest.param({"Approved": 0.5}, {"A": "down"}, id="one fewer"),
        pytest.param({"Preferred": 0.5, "Approved": 0.8}, {"A": "up", "B": "down"}, id="swapped"),
        pytest.param({"Listed": 0.5}, {"A": "down"}, id="fewer and renamed"),
        pytest.param({"3": 0.4, "2": 0.7, "1": 0.85}, {"A": "up", "B": "down"}, id="more, renamed"),
    ],
)
def test_a_supplier_with_the_same_score_moves_with_the_bands(client, bands, expected):
    values = {"A": 90, "B": 60, "C": 20}
    problem = evaluate_twice(client, values, values, bands=(BANDS, bands))
    comparison = client.read(f"{problem}/comparison")
    assert {item["score_change"] for item in comparison["items"]} == {0}
    assert moves_in(comparison) == expected
    assert moves(client, problem, restate="true") == {}


def test_a_score_on_the_edge_of_a_band_is_in_it(client):
    problem = evaluate_twice(client, {"A": 80, "B": 80}, {"A": 100, "B": 79.999})
    assert moves(client, problem) == {"B": "down"}


def test_a_change_of_method_raises_no_false_alarm(client):
    values = {"A": 90, "B": 60, "C": -1}
    problem = evaluate_twice(client, values, values, methods=("topsis_rad", "topsis"))
    assert moves(client, problem) == moves(client, problem, base=2, target=1) == {}
    methods = ("topsis_fixed", "topsis_rad")
    problem = evaluate_twice(client, {"A": 90, "B": 90}, {"A": 60, "B": -1}, methods=methods)
    assert moves(client, problem) == {"A": "down"}


def test_the_filter_combines_with_change_and_pages(client):
    comparison = f"{every_pair(client)}/comparison"
    whole = client.read(comparison)
    for query in ({"standing_change": "up"}, {"standing_change": "down", "change": "changed"}):
        expected = [item for item in whole["items"] if query.items() <= item.items()]
        assert client.read_all(comparison, **query, limit=2) == expected
        first = client.read(comparison, **query, limit=2)
        assert (first["total"], first["summary"]) == (len(expected), whole["summary"])
        unfiltered = client.get(comparison, params={"cursor": first["next_cursor"]})
        assert_refused(unfiltered, 422, code="invalid_cursor")
    assert_refused(client.get(comparison, params={"standing_change": "left"}), 422, '"down"')


def test_a_cursor_from_before_standing_changes_still_works(client):
    comparison = f"{every_pair(client)}/comparison"
    cursor = base64.urlsafe_b64encode(json.dumps(["comparison 1 2 True None", 3]).encode()).decode()
    assert client.read(comparison, cursor=cursor)["items"] == client.read(comparison)["items"][3:]


def test_a_what_if_shows_who_would_rise_or_fall(client):
    values = {"A": 90, "B": 60, "C": 20}
    problem = client.store_problem(MERIT, items(values), LEVELS, standings=standings(BANDS))
    client.evaluate(problem)
    path, changes = (
        f"{problem}/evaluations/1/what-if",
        {"levels": {"merit": {"veto": 30, "desired": 60}}},
    )
    assert moves_in(client.ok("POST", path, changes)) == {"B": "up", "C": "down"}
    fallen = client.ok("POST", path, changes, params={"standing_change": "down"})
    assert [item["key"] for item in fallen["items"]] == ["C"]

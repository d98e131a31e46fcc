"""Sweeps, stability, robustness and reversals over HTTP, and the limit on their work."""

import re

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import CRITERIA, LEVELS, assert_refused, by_key
from topsis_rad.operations.analysis import frozen_inputs

CASES = load_cases("paper")
ANALYSES = {
    "what-if": ("POST", {"weights": {"price": 1, "quality": 2}}),
    "sweep": ("POST", {"criterion": "price"}),
    "stability": ("GET", None),
    "robustness": ("POST", {}),
    "reversals": ("GET", None),
}


def evaluated(client, problem, **request):
    return client.create(f"{problem}/evaluations", request)


def evaluated_case(client, name):
    problem, request = store_case(client, CASES[name])
    return evaluated(client, problem, **request)


def offers(*rows):
    return [
        {"key": f"S{index:03}", "values": {"price": price, "quality": quality}}
        for index, (price, quality) in enumerate(rows)
    ]


def winners(*keys):
    return {"count": len(keys), "keys": list(keys)}


@pytest.fixture
def evaluation(client):
    return evaluated(client, client.store_problem())


@pytest.fixture
def classic(client):
    return evaluated(client, client.store_problem(), method="topsis")


def test_in_example_c_a5_overtakes_a4_when_the_weight_of_c2_passes_its_bound(client):
    evaluation = evaluated_case(client, "example-c")
    found = client.read(f"{evaluation}/stability")["items"][1]
    assert (found["criterion"], found["upper"]) == ("C2", pytest.approx(0.3435277, abs=5e-8))
    assert (found["challenger_above"], found["displaced_above"]) == ("A5", "A4")

    request = {"criterion": "C2", "start": found["weight"], "steps": 2}
    change = client.ok("POST", f"{evaluation}/sweep", request)["winner_changes"][0]
    value = pytest.approx(found["upper"], abs=1e-12)
    assert change == {"value": value, "before": winners("A4"), "after": winners("A5")}


def test_a_sweep_follows_every_leader_through_every_point(client, evaluation):
    sweep = client.ok("POST", f"{evaluation}/sweep", {"criterion": "price", "steps": 11, "top": 1})
    assert (sweep["current"], sweep["start"], sweep["stop"]) == (0.6, 0, 1)
    assert [point["value"] for point in sweep["points"]] == [step / 10 for step in range(11)]
    orders = [[leader["key"] for leader in point["leaders"]] for point in sweep["points"]]
    assert (orders[0], orders[-1]) == (["South", "North"], ["North", "South"])
    stored = client.read(f"{evaluation}/results", status="ranked")["items"]
    fields = ("key", "name", "status", "rank", "score")
    assert sweep["points"][6]["leaders"] == [
        {name: result[name] for name in fields} for result in stored
    ]


def test_a_sweep_of_a_veto_gives_the_very_values_at_which_alternatives_drop_out(client, evaluation):
    request = {"criterion": "price", "parameter": "veto", "steps": 3}
    sweep = client.ok("POST", f"{evaluation}/sweep", request)
    assert (sweep["current"], sweep["start"], sweep["stop"]) == (120, 80, 125)
    assert sweep["dropouts"] == [
        {"key": key, "value": value, "status": "vetoed", "side": "below"}
        for key, value in [("East", 125), ("South", 110), ("North", 90)]
    ]
    assert sweep["winner_changes"] == [
        {"value": 90, "before": winners(), "after": winners("North")}
    ]
    assert [point["counts"]["ranked"] for point in sweep["points"]] == [0, 1, 3]


def test_a_sweep_says_when_it_has_not_listed_every_change(client):
    criteria = [{**CRITERIA[0], "weight": 0}, CRITERIA[1]]
    items = offers(*[(80 + step / 10, 9) for step in range(150)])
    evaluation = evaluated(client, client.store_problem(criteria, items))
    request = {"criterion": "price", "parameter": "veto", "start": 120, "stop": 80}
    sweep = client.ok("POST", f"{evaluation}/sweep", request)
    assert [warning["code"] for warning in sweep["warnings"]] == ["too_many_changes"]
    first = sweep["winner_changes"][0]
    assert (first["value"], first["before"]["count"], first["after"]["count"]) == (94.9, 150, 149)
    assert (len(first["before"]["keys"]), len(sweep["winner_changes"])) == (10, 100)


@pytest.mark.parametrize(
    ("request_", "pointer", "mention"),
    [
        ({"criterion": "prize"}, "/criterion", 'no criterion "prize"'),
        ({"stop": 3}, "/stop", "from 0 to 1"),
        ({"parameter": "veto", "stop": 70}, "/stop", "desired level (80), as stop 70 would. Set"),
        ({"parameter": "desired", "start": 121}, "/start", "Set start to that or less"),
        ({"criterion": "quality", "parameter": "veto", "stop": 10}, "/stop", "that or less"),
        ({"steps": 1}, "/steps", "from 2 to 201"),
    ],
)
def test_a_sweep_that_cannot_be_made_is_refused(client, evaluation, request_, pointer, mention):
    response = client.post(f"{evaluation}/sweep", json={"criterion": "price", **request_})
    assert_refused(response, 422, mention, pointer=pointer)


def test_classic_topsis_has_no_levels_to_move(client, classic):
    response = client.post(f"{classic}/sweep", json={"criterion": "price", "parameter": "veto"})
    assert_refused(response, 422, 'Sweep "weight" instead', pointer="/parameter")
    response = client.post(f"{classic}/robustness", json={"level_spread": 0.1})
    assert_refused(response, 422, "Leave level_spread out", pointer="/level_spread")


def test_a_sole_criterion_has_no_weight_to_trade(client):
    items = [{"key": key, "values": {"price": 90 + len(key)}} for key in ("a", "bb")]
    problem = client.store_problem(CRITERIA[:1], items, {"price": LEVELS["price"]})
    evaluation = evaluated(client, problem)
    stability = client.read(f"{evaluation}/stability", top=2)
    sweep = client.ok("POST", f"{evaluation}/sweep", {"criterion": "price"})
    assert [(item["lower"], item["upper"]) for item in stability["items"]] == [(0, 1)]
    assert sweep["winner_changes"] == []
    assert [warning["code"] for warning in stability["warnings"] + sweep["warnings"]] == [
        "sole_criterion"
    ] * 2


@pytest.mark.parametrize(
    ("request_", "field", "expected"),
    [
        # The first wins where price outweighs quality: a uniform share is above 1/2.
        ({"weight_distribution": "uniform"}, "ranks", 1 / 2),
        # 3u > 2v, for u and v uniform on 0.5 to 1.5, fails in a triangle of area 3/16.
        ({"weight_spread": 0.5}, "ranks", 13 / 16),
        # Its quality is at the veto, which moves up in half of the samples.
        ({"level_spread": 0.3}, "vetoed", 1 / 2),
    ],
)
def test_monte_carlo_agrees_with_a_closed_form_within_its_error(client, request_, field, expected):
    evaluation = evaluated(client, client.store_problem(alternatives=offers((80, 5), (120, 9))))
    answer = client.ok("POST", f"{evaluation}/robustness", {"samples": 40_000, **request_})
    found = by_key(answer["items"])["S000"][field]
    found = found[0] if field == "ranks" else found
    assert found["standard_error"] == pytest.approx((expected * (1 - expected)) ** 0.5 / 200, 0.02)
    assert abs(found["share"] - expected) < 3 * found["standard_error"]


def test_the_same_seed_gives_the_same_answer_in_pages_by_wins(client, evaluation):
    def simulate(seed, **params):
        request = {"seed": seed, "weight_spread": 1, "level_spread": 0.4}
        return client.ok("POST", f"{evaluation}/robustness", request, params=params)

    whole, first = simulate(7), simulate(7, limit=1)
    assert first["items"] + simulate(7, cursor=first["next_cursor"])["items"] == whole["items"]
    assert simulate(8)["items"] != whole["items"]
    assert [item["key"] for item in whole["items"]] == ["North", "South", "East", "West"]
    assert whole["items"][0]["in_top"]["share"] == pytest.approx(
        1 - whole["items"][0]["vetoed"]["share"]
    )


def test_each_reversal_is_what_a_what_if_shows_for_that_removal(client):
    items = offers((99, 9), (84, 7), (135, 9), (60, 2), (100, 5), (71, 6))
    evaluation = evaluated(client, client.store_problem(alternatives=items), method="topsis")
    found = by_key(client.read_all(f"{evaluation}/reversals", limit=1))
    assert any(removal["changes_winner"] for removal in found.values())
    for key in by_key(items):
        after = client.ok("POST", f"{evaluation}/what-if", {"remove": [key]})
        assert after["summary"]["reversals"] == found.get(key, {"reversals": 0})["reversals"]
        if key in found:
            assert found[key]["winners_after"] == winners(after["items"][0]["key"])
    report = client.read(f"{evaluation}/reversals")
    assert (report["summary"]["reordering"], report["fixed_scale"]) == (len(found), False)


def test_a_reversal_audit_says_when_its_top_leaves_reversals_uncounted(client):
    items = offers((99, 9), (84, 7), (135, 9), (60, 2), (100, 5), (71, 6))
    evaluation = evaluated(client, client.store_problem(alternatives=items), method="topsis")
    (warning,) = client.read(f"{evaluation}/reversals", top=4)["warnings"]
    assert warning["code"] == "top_only"
    assert "the 2 alternatives below rank 4" in warning["detail"]
    assert client.read(f"{evaluation}/reversals", top=5)["warnings"] == []


def test_a_fixed_scale_has_no_reversals(client):
    report = client.read(f"{evaluated_case(client, 'example-c')}/reversals")
    assert (report["fixed_scale"], report["items"], report["summary"]["reordering"]) == (
        True,
        [],
        0,
    )


@pytest.mark.parametrize("method", ["topsis_rad", "topsis_fixed", "topsis"])
@pytest.mark.parametrize(
    "items", [[], offers((None, None)), offers((90, 7)), offers(*[(90, 7)] * 3)]
)
def test_alternatives_that_nothing_separates_give_empty_analyses(
    client, stored_rows, method, items
):
    evaluation = evaluated(client, client.store_problem(alternatives=items), method=method)
    rows = stored_rows()
    found = {
        name: client.ok(verb, f"{evaluation}/{name}", body)
        for name, (verb, body) in ANALYSES.items()
    }
    assert stored_rows() == rows
    assert found["sweep"]["winner_changes"] == found["reversals"]["items"] == []
    assert [(item["lower"], item["upper"]) for item in found["stability"]["items"]] == [(0, 1)] * 2
    for item in found["robustness"]["items"]:
        assert item["ranks"][0]["share"] == (item["rank"] == 1)


@pytest.mark.parametrize("name", ["what-if", "sweep", "stability", "robustness"])
def test_work_past_the_limit_is_refused_before_any_value_is_read(
    client_with, evaluation, monkeypatch, name
):
    monkeypatch.delattr(frozen_inputs, "open_results")
    verb, body = ANALYSES[name]
    response = client_with(max_analysis_work=7).request(verb, f"{evaluation}/{name}", json=body)
    assert_refused(response, 422, "TOPSIS_RAD_MAX_ANALYSIS_WORK", code="limit_exceeded")


@pytest.mark.parametrize(("name", "field"), [("sweep", "steps"), ("robustness", "samples")])
def test_a_refusal_of_work_names_the_most_that_fits(client_with, evaluation, name, field):
    limited = client_with(max_analysis_work=9000)

    def ask(count):
        return limited.post(f"{evaluation}/{name}", json={**ANALYSES[name][1], field: count})

    refusal = ask({"steps": 201, "samples": 5000}[field])
    assert_refused(refusal, 422, pointer=f"/{field}")
    most = int(re.search(rf"Lower {field} to ([\d,]+)", refusal.text)[1].replace(",", ""))
    assert [ask(most).status_code, ask(most + 1).status_code] == [200, 422]


def test_a_reversal_audit_past_the_limit_fits_with_a_lower_top_and_limit(client, client_with):
    items = offers(*[(60 + step * 37 % 101, 1 + step * 53 % 97) for step in range(90)])
    evaluation = evaluated(client, client.store_problem(alternatives=items), method="topsis")
    limited = client_with(max_analysis_work=20_000)
    assert_refused(limited.get(f"{evaluation}/reversals"), 422, "Lower top", pointer="/top")
    assert limited.read(f"{evaluation}/reversals", top=3)["top"] == 3
    limited = client_with(max_analysis_work=80_000)
    assert_refused(limited.get(f"{evaluation}/reversals"), 422, "Lower limit to", pointer="/limit")
    assert len(limited.read(f"{evaluation}/reversals", limit=5)["items"]) == 5

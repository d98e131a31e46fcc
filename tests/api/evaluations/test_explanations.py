import math

import pytest

from tests.support.cases import load_cases, store_case
from tests.support.client import CRITERIA, LEVELS, SUPPLIERS, assert_refused, by_key
from topsis_rad.engine.model import NORMALIZATIONS

PAPER = load_cases("paper")


def explain(client, evaluation, key, **query):
    explanation = client.read(f"{evaluation}/explanation", key=key, **query)
    return explanation, {part["criterion"]: part for part in explanation["criteria"]}


@pytest.fixture
def evaluation(client):
    return client.create(client.store_problem() + "/evaluations", {})


@pytest.mark.parametrize("name", ["example-a", "example-b", "example-c"])
def test_the_steps_are_tables_4_8_and_12(client, name):
    case = PAPER[name]
    problem, request = store_case(client, case)
    path = client.create(f"{problem}/evaluations", request) + "/steps"
    steps = by_key(client.read_all(path, limit=4))
    assert steps.keys() == case["steps"].keys()
    for key, tables in case["steps"].items():
        for table, row in tables.items():
            assert list(steps[key][table].values()) == pytest.approx(row, abs=case["tolerance"])
    page = client.read(path)
    assert [set(page[point].values()) for point in ("ideal", "anti_ideal")] == [{0.25}, {0}]


@pytest.mark.parametrize("normalization", [None, *NORMALIZATIONS])
def test_the_steps_lead_to_the_stored_distances(client, normalization):
    request = {"method": "topsis", "normalization": normalization} if normalization else {}
    path = client.create(client.store_problem() + "/evaluations", request)
    steps, results = client.read(f"{path}/steps"), client.read(f"{path}/results", status="ranked")
    for step, result in zip(steps["items"], results["items"], strict=True):
        for point in ("ideal", "anti_ideal"):
            distance = math.dist(step["weighted"].values(), steps[point].values())
            assert distance == pytest.approx(result[f"distance_to_{point}"])


def test_vector_steps_are_the_textbook_ones(client):
    path = client.create(client.store_problem() + "/evaluations", {"method": "topsis"})
    steps, norm = client.read(f"{path}/steps"), math.hypot(90, 110, 125)
    assert by_key(steps["items"])["South"]["normalized"]["price"] == pytest.approx(110 / norm)
    assert steps["ideal"]["price"] == pytest.approx(0.6 * 90 / norm)


def test_an_explanation_holds_the_result_and_each_criterions_part(client, evaluation):
    explanation, parts = explain(client, evaluation, "South")
    (result,) = client.read(f"{evaluation}/results", key="South")["items"]
    assert explanation.items() >= {**result, "target_rank": 1, "target_score": 0.75}.items()
    assert parts["price"] == {
        "is_skipped": False,
        "is_moderated": False,
        "criterion": "price",
        "value": 110,
        "capped": 110,
        "normalized": 0.25,
        "weighted": 0.15,
        "gap_share": 1,
        "note": None,
        "count": None,
        "is_capped": False,
        "is_imputed": False,
        "value_needed": pytest.approx(92.8, abs=0.1),
    }
    assert (parts["quality"]["gap_share"], parts["quality"]["value_needed"]) == (0, None)


def test_it_says_what_was_capped_or_imputed_and_keeps_the_note_of_its_day(client):
    levels = {**LEVELS, "quality": {"veto": 5, "desired": 9, "if_missing": 6}}
    bid = {"key": "Bid", "values": {"price": 70}, "notes": {"price": "Quote 17"}}
    problem = client.store_problem(alternatives=[bid], levels=levels)
    path = client.create(f"{problem}/evaluations", {})
    client.upsert(problem, [{"key": "Bid", "notes": {"price": "Revised"}}])
    fields = ("value", "capped", "is_capped", "is_imputed", "note")
    assert [
        [part[field] for field in fields] for part in explain(client, path, "Bid")[1].values()
    ] == [
        [70, 80, True, False, "Quote 17"],
        [None, 6, False, True, None],
    ]


@pytest.mark.parametrize(
    ("key", "criterion", "target_rank"),
    [("South", "price", 1), ("East", "price", 2), ("West", "quality", 1), ("North", "quality", 1)],
)
def test_putting_the_value_needed_in_reaches_the_rank(client, key, criterion, target_rank):
    problem = client.store_problem()
    path = client.create(f"{problem}/evaluations", {})
    explanation, parts = explain(client, path, key, target_rank=target_rank)
    client.upsert(problem, [{"key": key, "values": {criterion: parts[criterion]["value_needed"]}}])
    result = by_key(client.evaluate(problem)["results"]["items"])[key]
    assert result["score"] == explanation["target_score"]
    assert result["rank"] <= target_rank


def test_a_round_value_needed_is_given_round(client, evaluation):
    parts = explain(client, evaluation, "North")[1]
    assert [part["value_needed"] for part in parts.values()] == [90, 8]


def test_the_unranked_have_no_gap_and_only_their_fault_can_be_mended(client, evaluation):
    for key, fault, other in [("East", "price", "quality"), ("West", "quality", "price")]:
        parts = explain(client, evaluation, key)[1]
        assert [parts[fault][field] for field in ("normalized", "weighted", "gap_share")] == [
            None
        ] * 3
        assert (parts[other]["gap_share"], parts[other]["value_needed"]) == (None, None)
        assert parts[other]["normalized"] > 0


def test_classic_topsis_has_no_value_needed_and_ignores_a_weightless_criterion(client):
    criteria = [CRITERIA[0], {**CRITERIA[1], "weight": 0}]
    path = client.create(client.store_problem(criteria) + "/evaluations", {"method": "topsis"})
    parts = explain(client, path, "South")[1]
    assert [(item["gap_share"], item["value_needed"]) for item in parts.values()] == [
        (1, None),
        (0, None),
    ]
    assert (parts["quality"]["value"], parts["quality"]["normalized"]) == (9, None)


def test_where_nothing_is_ranked_there_is_no_target(client):
    path = client.create(client.store_problem(alternatives=SUPPLIERS[2:]) + "/evaluations", {})
    assert explain(client, path, "East")[0]["target_score"] is None
    assert client.read(f"{path}/steps")["items"] == []


def test_a_rank_that_nobody_has_is_refused(client, evaluation):
    response = client.get(f"{evaluation}/explanation?key=North&target_rank=3")
    assert_refused(response, 422, "up to 2", pointer="/target_rank")


@pytest.mark.parametrize("view", ["explanation", "debrief"])
@pytest.mark.parametrize("key", ["Nobody", "Late"])
def test_a_key_that_the_version_lacks_is_named(client, evaluation, view, key):
    client.upsert(evaluation.removesuffix("/evaluations/1"), [{"key": "Late"}])
    response = client.get(f"{evaluation}/{view}?key={key}")
    assert_refused(response, 404, f'"{key}"', "Version 1", code="alternative_not_found")


@pytest.mark.parametrize("view", ["steps", "explanation?key=A", "debrief?key=A", "verification"])
@pytest.mark.parametrize("version", [0, 2, 10**20])
def test_an_unknown_version_is_named(client, evaluation, view, version):
    response = client.get(f"{evaluation[:-1]}{version}/{view}")
    assert_refused(response, 404, f"version {version}", code="evaluation_not_found")


def test_a_page_of_steps_is_cut_short_by_its_cells_and_loses_no_row(
    client, evaluation, monkeypatch
):
    whole = client.read(f"{evaluation}/steps")["items"]
    monkeypatch.setattr("topsis_rad.operations.evaluations.steps._MAX_PAGE_CELLS", 2)
    assert client.read(f"{evaluation}/steps")["items"] == whole[:1]
    assert client.read_all(f"{evaluation}/steps") == whole

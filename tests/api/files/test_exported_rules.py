"""Groups, targets, optional criteria and tie breakers in the CSV and in the report."""

import pytest

from tests.api.files.test_exports import csv_rows, export, sheets
from tests.support.client import by_key
from tests.support.hall_tender import BIDS, CRITERIA, GROUPS, LEVELS, store_tender
from tests.support.workbooks import open_workbook
from topsis_rad.engine.reasons import Veto
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.operations.files.reports import reasons_of, results_csv


@pytest.fixture
def tender(client):
    problem = store_tender(client)
    rules = {"group_minimums": {"quality": 0.5}, "tie_breakers": ["price", "finish"]}
    client.create(f"{problem}/profiles", {"name": "Rules", "levels": LEVELS, **rules})
    client.evaluate(problem)
    return problem


def test_the_csv_has_the_groups_scores_and_says_what_each_rule_did(client, tender):
    header, *rows = csv_rows(export(client, tender))
    assert header[7:] == [
        "finish",
        "price",
        "crew",
        "people (group score)",
        "quality (group score)",
    ]
    results = by_key(client.read_all(f"{tender}/evaluations/1/results"))
    for row in rows:
        scores = [float(cell) if cell else None for cell in row[-2:]]
        assert scores == [results[row[1]]["group_scores"][group["key"]] for group in GROUPS]
    skipped = [f"{criterion['key']}: optional and missing, so skipped" for criterion in CRITERIA]
    nothing_left = "every criterion that has weight was skipped, so nothing is left to score"
    assert {row[1]: row[6] for row in rows} == {
        "Best": "",
        "Lean": skipped[2],
        "Crowd": "crew: 10 is above the upper veto level of 9",
        "Rough": "quality: the group's score of 0.2416 is below its minimum of 0.5",
        "Void": "; ".join([*skipped, nothing_left]),
    }


def test_a_near_miss_of_a_minimum_is_not_rounded_to_a_pass():
    veto = Veto("quality", 0.499999999999, 0.5)
    result = Result("A", None, "vetoed", *[None] * 5, [veto], [], [], [], {"quality": veto.value})
    assert "0.499999999999 is below its minimum of 0.5" in reasons_of(result)
    assert results_csv([(result, {})], []).endswith(b",0.499999999999\r\n")


def test_the_csv_imports_back_and_no_group_score_becomes_a_criterion(client, tender):
    content, texts = export(client, tender).content, ["status", "standing", "reasons"]
    reply = client.ok("POST", f"{tender}/imports", content=content, params={"ignore": texts})
    assert reply["unchanged"] == len(BIDS)
    params = {"ignore": [*texts, "rank", "score"]}
    made = client.ok("POST", "/v1/imports", content=content, params=params)
    assert [each["key"] for each in made["problem"]["criteria"]] == ["finish", "price", "crew"]


def test_a_criterion_that_is_spelt_like_a_groups_column_keeps_its_own(client):
    criteria = [{"key": "=G (Group score)", "direction": "cost", "group": "=g"}]
    problem = store_tender(client, criteria, [{"key": "=g"}], {"A": [7], "B": [9]})
    client.evaluate(problem, method="topsis")
    response = export(client, problem)
    assert csv_rows(response)[0][7:] == ["'=G (Group score)", "'=g (group score) (group score)"]
    params = {"ignore": ["status", "standing", "reasons"]}
    reply = client.ok("POST", f"{problem}/imports", content=response.content, params=params)
    assert reply["unchanged"] == 2
    book = open_workbook(export(client, problem, format="xlsx").content)
    assert not [
        cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"
    ]


def test_an_evaluation_of_nobody_keeps_its_groups_columns(client):
    problem = store_tender(client, bids={})
    client.create(f"{problem}/profiles", {"name": "Rules", "levels": LEVELS})
    client.evaluate(problem)
    assert csv_rows(export(client, problem))[0][-1] == "quality (group score)"
    assert sheets(export(client, problem, format="xlsx"))["Group scores"] == []


def test_the_report_says_what_each_rule_did(client, tender):
    response = export(client, tender, format="xlsx")
    found = sheets(response)
    assert found["Ranking"][1][3] == "Ranked, skipping crew"
    assert [row[3:] for row in found["Group scores"]] == [
        [1, 1],
        [None, 0.8],
        [None, None],
        [0.5, pytest.approx(0.2416, abs=1e-4)],
        [None, None],
    ]
    assert [(row[0], row[2], row[4], row[5]) for row in found["Vetoes"]] == [
        ("Crowd", "crew", 9, "10 is above the upper veto level of 9."),
        ("Rough", "Quality", 0.5, "The group's score of 0.2416 is below its minimum of 0.5."),
        (
            "Void",
            None,
            None,
            "Every criterion that has weight was skipped, so nothing is left to score.",
        ),
    ]
    assert found["Inputs"][1] == ["Lean", 4, 100, "Skipped"]
    assert dict(found["Method"])["Tie breakers"].endswith("price (EUR), then finish.")
    scores = open_workbook(response.content)["Group scores"]
    assert [cell.coordinate for row in scores.iter_rows(5) for cell in row if cell.font.b] == ["E8"]


def rules_sheet(client, problem):
    book = open_workbook(export(client, problem, format="xlsx").content)
    return book["Levels and weights"]


def test_the_report_shows_the_criteria_as_a_tree_with_every_rule(client, tender):
    sheet = rules_sheet(client, tender)
    assert [(cell.value, cell.alignment.indent, cell.font.b) for cell in sheet["A"][4:]] == [
        ("Quality", 1, True),
        ("finish", 2, False),
        ("people", 2, True),
        ("crew", 3, False),
        ("price (EUR)", 1, False),
    ]
    columns = {
        heading: cells for heading, *cells in sheet.iter_cols(2, min_row=4, values_only=True)
    }
    finish, crew = 0.6 * 3 / 10**0.5, 0.6 / 10**0.5
    total = finish + crew + 0.4
    assert columns == {
        "Better": [None, "Higher", None, "On target", "Lower"],
        "Weight": [0.6, 0.45, 0.15, 0.15, 0.4],
        "Share of its group": [None, 0.75, 0.25, 1, None],
        "Effective weight": pytest.approx([None, finish / total, None, crew / total, 0.4 / total]),
        "Veto level": [None, 0, None, 2, 120],
        "Desired level": [None, 5, None, 4, 80],
        "Upper desired level": [None, None, None, 6, None],
        "Upper veto level": [None, None, None, 9, None],
        "Optional": [None, "Yes", None, "Yes", "Yes"],
        "Minimum score": [0.5, None, None, None, None],
        "Lowest valid value": [None, 0, None, None, None],
        "Highest valid value": [None, 5, None, None, None],
        "Tie breaker": [None, 2, None, None, 1],
    }


def test_the_report_shows_no_rule_that_the_method_ignored(client):
    problem = store_tender(client, [*CRITERIA[:2], {**CRITERIA[2], "weight": 0}])
    profile = {"name": "Rules", "levels": LEVELS, "group_minimums": {"quality": 0.5}}
    profile_id = client.ok("POST", f"{problem}/profiles", profile)["id"]
    client.evaluate(problem, method="topsis", profile_id=profile_id)
    headings = {cell.value for cell in rules_sheet(client, problem)[4]}
    assert "Best value" in headings
    assert not headings & {"Optional", "Minimum score", "Upper veto level"}

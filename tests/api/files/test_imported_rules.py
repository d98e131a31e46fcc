"""Groups, ranges and rules, from a file to a stored problem and its evaluation."""

import pytest

TENDER = (
    ",Price (40%),Quality (60%),,\n"
    "Supplier,Price,Finish,Fit,Service\nAlder,108,5,5,5\nBirch,80,2,2,2\n"
    "Direction,-,+,+,+\nVeto,120,0,0,0\nDesired,80,5,5,5\nMin,0,0,0,0\nMax,,5,5,5\n"
)
RULES = {
    "target": "Fit",
    "upper_desired": "Fit:6",
    "upper_veto": "Fit:8",
    "max": "Fit:10",
    "min": "Price:1",
    "optional": "Service",
    "tie_breaker": ["Finish", "Price"],
    "group": ["Fit:Quality > Use", "Service:Quality > Use"],
    "group_weight": ["Use:2", "Finish:1"],
    "group_minimum": "Quality:0.5",
}


def scores(client, problem, **options):
    results = client.evaluate(problem, **options)["results"]["items"]
    return {each["key"]: each["score"] and round(each["score"], 3) for each in results}


def test_a_tender_keeps_its_forty_sixty(client):
    made = client.post("/v1/imports", content=TENDER)
    assert made.json()["problem"]["groups"] == [
        {"key": "Quality", "name": None, "weight": 60, "group": None}
    ]
    assert "groups_read" in [each["code"] for each in made.json()["warnings"]]
    assert scores(client, made.headers["Location"]) == {"Alder": 0.686, "Birch": 0.564}


def test_every_rule_reaches_the_preview_the_problem_and_the_profile(client):
    preview = client.post("/v1/imports/preview", content=TENDER, params=RULES).json()
    fields = ("group", "min", "max", "upper_desired", "upper_veto", "optional")
    assert [[column[name] for name in fields] for column in preview["columns"]] == [
        [None] * 6,
        [None, 1, None, None, None, False],
        ["Quality", 0, 5, None, None, False],
        ["Use", 0, 10, 6, 8, False],
        ["Use", 0, 5, None, None, True],
    ]
    assert preview["groups"] == [
        {"key": "Quality", "name": None, "weight": 60, "group": None, "minimum": 0.5},
        {"key": "Use", "name": None, "weight": 2, "group": "Quality", "minimum": None},
    ]
    made = client.post("/v1/imports", content=TENDER, params=RULES)
    fit, profile = made.json()["problem"]["criteria"][2], made.json()["profile"]
    assert (fit["direction"], fit["group"], fit["min"], fit["max"]) == ("target", "Use", 0, 10)
    assert (profile["levels"]["Fit"]["upper_veto"], profile["levels"]["Service"]["optional"]) == (
        8,
        True,
    )
    assert profile["tie_breakers"] == preview["tie_breakers"] == ["Finish", "Price"]
    assert scores(client, made.headers["Location"]) == {"Alder": 0.686, "Birch": None}


@pytest.mark.parametrize("dry_run", ["true", "false"])
def test_a_value_out_of_range_stores_nothing(client, dry_run):
    slip = TENDER.replace("80,2,2,2", "80,2,22,2")
    refused = client.post("/v1/imports", content=slip, params={"dry_run": dry_run})
    assert (refused.status_code, refused.json()["code"]) == (422, "value_out_of_range")
    assert client.get("/v1/problems").json()["total"] == 0

    made = client.post("/v1/imports", content=TENDER)
    problem, more = made.headers["Location"], "Supplier,Fit\nCedar,4\nBirch,22\n"
    refused = client.post(f"{problem}/imports", content=more, params={"dry_run": dry_run})
    assert refused.status_code == 422
    assert refused.json()["detail"].startswith('Row 3, column B ("Fit"): "Birch" has 22 for "Fit"')
    assert client.get(f"{problem}/alternatives").json()["total"] == 2
    into = {"problem_id": made.json()["problem"]["id"]}
    preview = client.post("/v1/imports/preview", content=more, params=into).json()
    assert [(each["code"], each["row"]) for each in preview["errors"]] == [
        ("value_out_of_range", 3)
    ]


def test_an_import_into_a_problem_changes_no_group_or_range(client):
    made = client.post("/v1/imports", content=TENDER)
    problem = made.headers["Location"]
    more = "Supplier,Price,Fit\nCedar,90,4\nGroup,Cost,Other\nMin,1,1\nMax,900,9\n"
    reply = client.post(f"{problem}/imports", content=more).json()
    assert reply["created"] == 1
    assert any("(group, min, max)" in each["detail"] for each in reply["warnings"])
    for field in ("criteria", "groups"):
        assert client.get(problem).json()[field] == made.json()["problem"][field]


@pytest.mark.parametrize("path", ["/v1/imports", "/v1/imports/preview"])
def test_tie_breakers_that_no_profile_keeps_are_reported(client, path):
    reply = client.post(path, content="Supplier,Fit\nA,1\nB,2", params={"tie_breaker": "Fit"})
    assert "rule_ignored" in [each["code"] for each in reply.json()["warnings"]]

"""A snapshot keeps the marks behind it, and verification covers them."""

import json

import pytest
from sqlalchemy import text

from tests.support.client import assert_refused
from tests.support.committee import (
    CRITERIA,
    rating,
)
from topsis_rad.operations.verification.bundle_checks import verify_bundle


@pytest.fixture
def frozen(marked):
    marked.rate(rating("Ana", "Alder", 4, comment="Clear."), rating("Ben", "Alder", None))
    marked.moderate("Birch", 3)
    marked.evaluate()
    return marked


def export(tender, version=1):
    return tender.get(f"evaluations/{version}/export", format="json").content


def test_nothing_that_happens_later_changes_them(frozen):
    client, before = frozen.client, export(frozen)
    ratings, (moderation,) = frozen.read("ratings")["items"], frozen.read("moderations")["items"]
    frozen.rate(rating("Ana", "Alder", 1, comment="Second thoughts."))
    frozen.moderate("Birch", 5)
    client.ok("PATCH", frozen.evaluators["Ana"], {"name": "Anna", "weight": 9})
    client.ok("DELETE", frozen.evaluators["Cho"], params={"force": "true"})
    frozen.evaluate(restates=1)
    client.ok("PATCH", frozen.path, {"criteria": CRITERIA[:1]}, params={"force": "true"})
    assert export(frozen) == before
    for version in (1, 2):
        path = f"{frozen.path}/evaluations/{version}"
        assert (
            client.read_all(f"{path}/ratings", limit=4)
            == json.loads(export(frozen, version))["ratings"]
            == ratings
        )
        assert client.read(f"{path}/moderations")["items"][0].items() < moderation.items()
        assert client.read(f"{path}/verification")["valid"]
    assert (
        frozen.read("evaluations/1/ratings", key="Alder", evaluator="Ana")["items"] == ratings[:1]
    )
    assert frozen.read("evaluations/1/ratings", key="Oak")["items"] == []
    assert_refused(frozen.get("evaluations/1/moderations", criterion="team"), 422, '"method"')
    assert_refused(frozen.get("evaluations/1/ratings", evaluator="Anna"), 422, '"Ana"')
    client.ok("DELETE", frozen.path, params={"force": "true"})


def test_verification_notices_any_change_to_a_bundles_marks(frozen):
    def problems(change):
        bundle = json.loads(export(frozen))
        change(bundle["ratings"], bundle["moderations"])
        return {each.code for each in verify_bundle(json.dumps(bundle).encode()).verdict.problems}

    def swap(ratings, _):
        ratings[1]["evaluator"], ratings[5]["evaluator"] = "Cho", "Ana"

    assert problems(lambda ratings, _: ratings.reverse()) == set()
    assert problems(lambda ratings, _: ratings[0].update(value=5)) == {
        "ratings_altered",
        "value_differs",
    }
    assert problems(lambda _, agreed: agreed[0].update(value=5)) == {
        "ratings_altered",
        "value_differs",
    }
    for change in (
        swap,
        lambda ratings, _: ratings[1].update(value=4.5),  # under a moderation, so no value moves
        lambda ratings, _: ratings[0].update(comment="Unclear."),
        lambda ratings, _: ratings[1].update(comment=""),
        lambda ratings, _: ratings[0].update(evaluator="Dee"),
        lambda ratings, _: ratings[0].update(period="2026"),
        lambda ratings, _: ratings.pop(2),  # the abstention
        lambda ratings, _: ratings.insert(0, ratings[0] | {"value": 0}),
        lambda ratings, _: ratings.append(ratings[0] | {"key": "Oak"}),
        lambda ratings, _: ratings.append(ratings[0] | {"criterion": "team"}),
        lambda ratings, _: ratings.clear(),
        lambda _, agreed: agreed[0].update(reason="Another."),
        lambda _, agreed: agreed[0].update(created_by="someone"),
        lambda _, agreed: agreed[0].update(created_at="2020-01-01T00:00:00Z"),
        lambda _, agreed: agreed.append(agreed[0] | {"key": "Oak"}),
    ):
        assert "ratings_altered" in problems(change)
    assert problems(lambda ratings, _: ratings[0].update(note="Added.")) == {"bundle_malformed"}


def test_marks_cannot_be_slipped_into_a_bundle_that_had_none(frozen):
    client, marks = frozen.client, json.loads(export(frozen))
    problem = client.store_problem()
    client.evaluate(problem, exclude=[{"key": "West", "reason": "Late."}])
    bundle = client.read(f"{problem}/evaluations/1/export", format="json")
    for name in ("ratings", "moderations"):
        verdict = verify_bundle(json.dumps(bundle | {name: marks[name]}).encode()).verdict
        assert [each.code for each in verdict.problems] == ["ratings_altered"]


@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ("UPDATE scoresheets SET comments = NULL", "ratings_altered"),
        ("UPDATE scoresheets SET criteria = '[\"team\"]'", "value_differs"),
        ("DELETE FROM scoresheets", "ratings_altered"),
        ("UPDATE markings SET moderations = '[]'", "value_differs"),
        ("UPDATE markings SET period = '2026'", "ratings_altered"),
        ("DELETE FROM markings", "ratings_altered"),
        ("UPDATE decisions SET digest = 'other'", "decision_differs"),
    ],
)
def test_verification_notices_what_was_altered_in_the_database(service, frozen, statement, code):
    frozen.ok("decisions", version=1, awarded=["Alder"])
    with service.database.engine.begin() as connection:
        connection.execute(text(statement))
    assert code in {each["code"] for each in frozen.read("evaluations/1/verification")["problems"]}

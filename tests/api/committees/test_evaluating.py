"""How marks become values, and what an evaluation does while some are owed."""

import json
import random
import statistics
from fractions import Fraction

import pytest

from tests.support.client import assert_refused
from tests.support.committee import (
    BIDS,
    CRITERIA,
    LEVELS,
    Tender,
    codes,
    rated,
    rating,
)
from topsis_rad.operations.verification.bundle_checks import verify_bundle


def test_it_names_who_owes_what_until_each_rating_is_settled(tender, stored_rows):
    tender.mark(Alder=[4, 4, ...], Birch=[5, ..., ...])
    before = stored_rows()
    refused = tender.post("evaluations")
    owed = ('"Ben" owes 1: "Birch" on "method".', '"Cho" owes 2: "Alder" on "method", "Birch" on')
    assert_refused(refused, 409, *owed, "allow_unrated", code="ratings_outstanding")
    assert "Ana" not in refused.text
    assert stored_rows() == before

    early = tender.evaluate(allow_unrated=True)
    assert (codes(early), early["ratings"]["outstanding"]) == (["ratings_outstanding"], 3)
    tender.rate(rating("Cho", "Alder", None))
    tender.moderate("Birch", 2)
    settled = tender.evaluate()
    assert codes(settled) == []
    assert [settled["ratings"][name] for name in ("count", "abstentions", "moderations")] == [
        4,
        1,
        1,
    ]
    assert (tender.explain("Alder"), tender.explain("Birch")) == ((4, 2), (2, 1))
    explained = tender.read("evaluations/2/explanation", key="Birch")["criteria"]
    assert [each["is_moderated"] for each in explained] == [False, True]


def test_with_no_committee_nothing_is_ranked_in_silence(client):
    tender = Tender(client, evaluators=[])
    assert_refused(tender.post("evaluations"), 409, "no evaluators", code="ratings_outstanding")
    tender.moderate("Alder", 4)
    tender.moderate("Birch", 3)
    assert tender.evaluate()["counts"]["ranked"] == 2


def test_one_whose_marking_is_closed_owes_only_the_criteria_that_they_began(client):
    tender = Tender(client, [*CRITERIA, rated("team")], LEVELS | {"team": LEVELS["method"]})
    tender.mark(Alder=[4, 4, 1], Birch=[3, 3, ...])
    tender.mark("team", Alder=[4, 4], Birch=[3, 3])
    client.ok("PATCH", tender.evaluators["Cho"], {"active": False})
    tender.appoint("Dee", active=False)
    assert_refused(tender.post("evaluations"), 409, '"Cho" owes 1: "Birch" on "method". A mark')
    tender.rate(rating("Cho", "Birch", 3))
    committee = tender.evaluate()["ratings"]["evaluators"]
    assert [each["name"] for each in committee] == ["Ana", "Ben", "Cho"]
    assert tender.explain("Alder") == (3, 3)


def test_a_long_list_of_debts_is_cut_short(client):
    tender = Tender(
        client, bids=[{"key": key} for key in "ABCDEFG"], evaluators=[f"E{n}" for n in range(22)]
    )
    assert_refused(
        tender.post("evaluations"), 409, '"E" on "method" and 2 more.', "more evaluators (2)"
    )


def test_a_mark_that_comes_after_its_moderation_is_warned_of(tender):
    tender.mark(Alder=[4, 4], Birch=[3, 3, 3])
    tender.moderate("Alder", 4)
    tender.rate(rating("Ana", "Alder", 4, comment="Only words."), rating("Cho", "Birch", 2))
    assert codes(tender.evaluate()) == []
    tender.rate(rating("Cho", "Alder", 0))
    assert tender.read("moderations")["items"][0]["marked_since"]
    assert codes(tender.evaluate()) == ["marked_after_moderation"]
    tender.moderate("Alder", 3)
    assert codes(tender.evaluate()) == []


def test_too_few_marks_are_missing_and_never_zero(client):
    tender = Tender(
        client, [CRITERIA[0], CRITERIA[1] | {"min_count": 2}], bids=[*BIDS, {"key": "Cedar"}]
    )
    tender.mark(Alder=[5, None, None], Birch=[None, None, None], Cedar=[2, 3, None])
    assert "too_few_ratings" in codes(tender.evaluate())
    assert [tender.explain(key) for key in ("Alder", "Birch", "Cedar")] == [
        (None, 1),
        (None, 0),
        (2.5, 2),
    ]


def test_a_mean_that_is_exactly_the_veto_passes(client):
    tender = Tender(client, levels=LEVELS | {"method": {"veto": 3, "desired": 5}}, evaluators=[])
    tender.appoint("Ana", weight=0.7)
    tender.appoint("Ben", weight=0.3)
    tender.mark(Alder=[3, 3], Birch=[2.7, 3.7])
    assert tender.evaluate()["counts"] == {"ranked": 2, "vetoed": 0, "incomplete": 0}


@pytest.mark.parametrize("seed", range(4))
def test_a_committee_scores_as_its_exactly_combined_marks_would(client, seed):
    rng, keys = random.Random(seed), ["A", "B", "C", "D"]
    criteria = [
        rated(how, aggregate=how, min_count=rng.randint(1, 2)) for how in ("mean", "median", "min")
    ]
    levels = {each["key"]: {"veto": 0.5, "desired": 4.5} for each in criteria}
    tender = Tender(client, criteria, levels, [{"key": key} for key in keys], [])
    weights = {name: rng.choice([1, 2, 0.35, 1 / 3]) for name in "PQRS"}
    for name, weight in weights.items():
        tender.appoint(name, weight=weight)
    sent, stored = [], {key: {} for key in keys}
    for key in keys:
        for criterion in criteria:
            marks = {
                name: rng.choice([None, *(rng.randint(0, 50) / 10 for _ in range(3))])
                for name in weights
            }
            sent += [rating(name, key, mark, criterion["key"]) for name, mark in marks.items()]
            given = [
                (Fraction(repr(mark)), Fraction(repr(weights[name])))
                for name, mark in marks.items()
                if mark is not None
            ]
            if len(given) >= criterion["min_count"]:
                values = [mark for mark, _ in given]
                mean = sum(mark * weight for mark, weight in given) / sum(
                    weight for _, weight in given
                )
                exact = {"mean": mean, "median": statistics.median(values), "min": min(values)}
                stored[key][criterion["key"]] = float(exact[criterion["key"]])
    rng.shuffle(sent)
    tender.rate(*sent[:20])
    tender.rate(*sent[20:])
    plain = client.store_problem(
        [each | {"source": "stored"} for each in criteria],
        [{"key": key, "values": own} for key, own in stored.items()],
        levels,
    )
    assert tender.evaluate()["results"] == client.evaluate(plain)["results"]
    assert tender.read("evaluations/1/verification")["valid"]


@pytest.mark.parametrize(
    ("fields", "method", "slip"),
    [
        ({}, "topsis_rad", 45),
        ({"min": 0}, "topsis", 45),
        ({"grades": {"Poor": 1, "Superb": 6}}, "topsis_rad", 9),
    ],
)
def test_a_likely_slip_that_no_range_refused_is_warned_of(client, fields, method, slip):
    tender = Tender(client, [CRITERIA[0], rated("method", **fields)])
    tender.mark(Alder=[4, 6, 4], Birch=[2, slip, 2])
    (warning,) = tender.evaluate(method=method)["warnings"]
    assert warning["code"] == "mark_far_out"
    assert f'"Ben" gave "Birch" {slip}' in warning["detail"]
    tender.moderate("Birch", 2)
    assert codes(tender.evaluate(method=method)) == []


def test_a_moderation_is_replaced_or_taken_back_and_the_ratings_stay(marked):
    client = marked.client
    first, second = marked.moderate("Birch", 3), marked.moderate("Birch", 5, reason="On appeal.")
    marked.moderate("Alder", 4)
    assert marked.read("moderations", key="Birch")["items"] == [second]
    assert len(client.read_all(f"{marked.path}/moderations", limit=1)) == 2
    assert_refused(marked.get(f"moderations/{first['id']}"), 404, code="moderation_not_found")
    assert marked.evaluate()["results"]["items"][0]["key"] == "Birch"
    client.ok("DELETE", f"{marked.path}/moderations/{second['id']}")
    assert marked.evaluate()["results"]["items"][0]["key"] == "Alder"
    sound = {"key": "Birch", "criterion": "method", "value": 3, "reason": "Agreed."}
    for name, value in (
        ("reason", " "),
        ("value", None),
        ("value", 6),
        ("key", "Fir"),
        ("criterion", "price"),
    ):
        assert_refused(marked.post("moderations", **sound | {name: value}), 422, pointer=f"/{name}")


def test_how_marks_are_combined_is_part_of_the_scale(marked):
    client = marked.client
    first = marked.evaluate()
    client.ok("PATCH", marked.evaluators["Cho"], {"weight": 3})
    assert client.read("/v1/overview")["items"][0]["data_changed"]
    second = marked.evaluate()
    assert (second["scale_id"], codes(second)) == (first["scale_id"], ["evaluator_weights_changed"])
    assert marked.explain("Birch") == (2.4, 3)
    client.ok(
        "PATCH", marked.path, {"criteria": [CRITERIA[0], CRITERIA[1] | {"aggregate": "median"}]}
    )
    assert marked.evaluate()["scale_id"] != first["scale_id"]
    assert "aggregate_changed" in json.dumps(marked.read("comparison"))
    assert marked.evaluate(restates=1)["scale_id"] == first["scale_id"]


def test_a_lock_freezes_how_marks_are_combined_and_asks_for_no_later_criterion(marked):
    client = marked.client
    client.ok("POST", f"{marked.profile}/lock")
    later = [CRITERIA[0], CRITERIA[1] | {"aggregate": "min"}, rated("team")]
    client.ok("PATCH", marked.path, {"criteria": later})
    marked.mark("team", Alder=[1])
    marked.moderate("Birch", 2, "team")
    evaluation = marked.evaluate()
    assert evaluation["scale_id"] == client.read(marked.profile)["locked_scale_id"]
    assert (marked.explain("Birch"), codes(evaluation)) == ((10 / 3, 3), ["criterion_ignored"])
    assert verify_bundle(marked.get("evaluations/1/export", format="json").content).verdict.valid


def test_suggestions_and_analyses_see_the_combined_marks(marked):
    levels = marked.read("suggested-levels")["levels"]["method"]
    assert 10 / 3 <= levels["veto"] < levels["desired"] <= 4
    marked.evaluate()
    tried = marked.ok("evaluations/1/what-if", update=[{"key": "Birch", "values": {"method": 5}}])
    assert "Birch" in json.dumps(tried)

"""Exclusions, decisions, and the debriefs that follow them."""

import pytest

from tests.support.client import assert_refused
from tests.support.committee import BIDS, CRITERIA, LEVELS, Tender, codes, rating
from topsis_rad.operations.verification.bundle_checks import verify_bundle

WITHDRAWN = [{"key": "Elm", "reason": "Withdrawn, as Ana heard."}]
PRICES = {"Alder": 85, "Birch": 90, "Cedar": 90, "Dogwood": 95, "Elm": 80, "Fir": 130, "Gum": None}


@pytest.fixture
def bids(client):
    """Ranks 1, 2, 2 and 4, then one excluded, one vetoed and one incomplete."""
    items = [{"key": key, "values": {"price": price}} for key, price in PRICES.items()]
    tender = Tender(client, CRITERIA[:1], {"price": LEVELS["price"]}, items, [])
    tender.evaluate(exclude=WITHDRAWN)
    return tender


def keys_of(evaluation):
    return [each["key"] for each in evaluation["results"]["items"]]


def test_an_excluded_bid_has_no_part_in_even_a_classic_score(bids):
    client = bids.client
    without = bids.evaluate(method="topsis", exclude=WITHDRAWN)
    assert without["excluded"] == WITHDRAWN
    assert client.read("/v1/overview")["items"][0]["data_changed"] is False
    assert verify_bundle(bids.get("evaluations/2/export", format="json").content).verdict.valid
    assert_refused(bids.get("evaluations/2/explanation", key="Elm"), 404, "excluded")
    client.ok("DELETE", client.first(f"{bids.path}/alternatives", key="Elm"))
    assert bids.evaluate(method="topsis")["results"] == without["results"]
    assert bids.read("evaluations/2/verification")["valid"]


def test_an_exclusion_needs_a_known_key_and_a_reason(bids):
    for exclude, pointer in (
        ([{"key": "Oak", "reason": "Late."}], "0/key"),
        ([{"key": "Elm"}], "0/reason"),
        (WITHDRAWN * 2, "1/key"),
    ):
        assert_refused(
            bids.post("evaluations", exclude=exclude), 422, pointer=f"/exclude/{pointer}"
        )
    everyone = [{"key": key, "reason": "Cancelled."} for key in PRICES]
    assert "nothing_ranked" in codes(bids.evaluate(exclude=everyone))


def test_an_excluded_bid_needs_no_marks_and_none_of_its_own_are_frozen(tender):
    tender.mark(Alder=[4, 4, 4], Birch=[5])
    tender.moderate("Birch", 5)
    assert keys_of(tender.evaluate(exclude=[{"key": "Birch", "reason": "Late."}])) == ["Alder"]
    bundle = tender.read("evaluations/1/export", format="json")
    assert ({each["key"] for each in bundle["ratings"]}, bundle["moderations"]) == ({"Alder"}, [])


def test_a_bid_stays_out_of_corrections_and_restatements_and_never_returns_in_silence(bids):
    more = [{"key": "Alder", "reason": "Insolvent."}]
    for request in ({"corrects": 1, "reason": "News."}, {"restates": 1}):
        made = bids.evaluate(**request, exclude=more)
        assert (made["excluded"], keys_of(made)[0]) == (more + WITHDRAWN, "Birch")
    anew = bids.evaluate(exclude=more)
    assert keys_of(anew)[0] == "Elm"
    (warning,) = anew["warnings"]
    assert (warning["code"], '"Elm"' in warning["detail"]) == ("exclusion_lifted", True)
    update = [{"key": "Elm", "values": {"price": 81}}]
    assert_refused(
        bids.post("evaluations", corrects=2, reason="So.", update=update), 422, "is excluded"
    )


def test_a_return_is_warned_of_after_a_withdrawal_and_in_the_decision(bids):
    bids.ok("evaluations/1/withdrawal", reason="To be redone.")
    assert [codes(bids.evaluate()) for _ in range(2)] == [["exclusion_lifted"]] * 2
    assert "exclusion_lifted" in codes(bids.ok("decisions", version=3, awarded=["Elm"]))
    assert "exclusion_lifted" not in codes(bids.evaluate(as_of="2199-01-01"))


def test_a_correction_after_the_award_names_no_third_party_as_the_winner(marked):
    marked.evaluate()
    marked.ok("decisions", version=1, awarded=["Birch"], reason="Alder declined.")
    assert codes(marked.evaluate(corrects=1, reason="A typo.")) == ["already_decided"]
    asked = {"key": "Birch", "disclosure": "winner_details"}
    assert_refused(
        marked.get("evaluations/2/debrief", **asked),
        409,
        "version 1",
        code="decided_on_other_version",
    )
    assert marked.read("evaluations/2/debrief", key="Birch")["decided_version"] == 1
    marked.ok("decisions", version=2, awarded=["Birch"], reason="As before.")
    assert marked.read("evaluations/2/debrief", **asked)["winner"]["name"] == "Birch"


def test_a_decision_on_a_restatement_or_under_other_rules_says_so(marked):
    def warned(version):
        return codes(marked.ok("decisions", version=version, awarded=["Alder"]))

    marked.evaluate()
    marked.mark(Birch=[5, 5, 5])
    marked.evaluate(restates=1)
    assert warned(2) == ["restatement", "data_changed"]
    marked.mark(Birch=[5, 4, 1])
    marked.evaluate()
    assert warned(2) == ["restatement", "later_version"]
    for change, expected in (
        ({"name": "Method"}, []),
        ({"aggregate": "median"}, ["rules_changed"]),
    ):
        marked.client.ok("PATCH", marked.path, {"criteria": [CRITERIA[0], CRITERIA[1] | change]})
        assert warned(3) == expected


def test_values_that_marks_have_replaced_count_as_changed(client):
    items = [bid | {"values": {"price": 90, "method": n}} for n, bid in enumerate(BIDS)]
    tender = Tender(client, [CRITERIA[0], CRITERIA[1] | {"source": "stored"}], bids=items)
    tender.evaluate()
    client.ok("PATCH", tender.path, {"criteria": CRITERIA})
    assert client.read("/v1/overview")["items"][0]["data_changed"]
    assert codes(tender.ok("decisions", version=1, awarded=["Birch"])) == [
        "data_changed",
        "rules_changed",
    ]


def test_a_decision_that_departs_from_the_ranking_needs_a_reason(bids):
    for awarded in (["Alder"], ["Cedar", "Alder", "Birch"]):
        assert bids.ok("decisions", version=1, awarded=awarded)["reason"] is None
    for awarded, mention in (
        ([], "awards nothing"),
        (["Birch", "Cedar"], 'passes over the better ranked "Alder"'),
        (["Alder", "Dogwood"], '"Birch", "Cedar"'),
        (["Alder", "Birch"], 'not "Cedar" with the same rank'),
        (["Alder", "Cedar"], 'not "Birch" with the same rank'),
    ):
        assert_refused(
            bids.post("decisions", version=1, awarded=awarded), 422, mention, code="reason_required"
        )
        assert bids.post("decisions", version=1, awarded=awarded, reason="Lots.").status_code == 201


def test_only_the_ranked_of_a_standing_version_can_be_awarded(bids):
    for key, fate in (
        ("Elm", "excluded from"),
        ("Fir", "vetoed in"),
        ("Gum", "incomplete in"),
        ("Oak", "not in"),
    ):
        refused = bids.post("decisions", version=1, awarded=["Alder", key], reason="We like them.")
        assert_refused(refused, 422, fate, pointer="/awarded/1", code="not_ranked")
    assert_refused(bids.post("decisions", version=1, awarded=["Alder"] * 2), 422, "twice")
    assert_refused(bids.post("decisions", version=2, awarded=["Alder"]), 404)
    decision = bids.ok("decisions", version=1, awarded=["Alder"])
    bids.ok("evaluations/1/withdrawal", reason="A wrong price.")
    assert bids.read(f"decisions/{decision['id']}")["withdrawn"]
    assert bids.read("evaluations/1/debrief", key="Birch")["withdrawn"]
    assert_refused(
        bids.post("decisions", version=1, awarded=["Alder"]), 409, code="evaluation_withdrawn"
    )


def test_a_later_decision_supersedes_and_each_names_its_digest(marked):
    client, first = marked.client, marked.evaluate()
    assert codes(marked.ok("decisions", version=1, awarded=["Alder"])) == []
    marked.mark(Birch=[5, 5, 5])
    assert codes(marked.ok("decisions", version=1, awarded=["Alder"])) == ["data_changed"]
    marked.appoint("Dee")
    second = marked.evaluate(allow_unrated=True)
    assert codes(marked.ok("decisions", version=1, awarded=["Alder"])) == ["later_version"]
    assert codes(marked.ok("decisions", version=2, awarded=["Birch"])) == ["ratings_outstanding"]
    listed = client.read_all(f"{marked.path}/decisions", limit=1)
    assert [(each["digest"], each["superseded"]) for each in listed] == [
        (second["digest"], False),
        *[(first["digest"], True)] * 3,
    ]
    assert marked.read("decisions", version=1)["total"] == 3
    assert marked.read("evaluations/1/debrief", key="Alder")["decision"]["superseded"]
    for method in ("PATCH", "DELETE"):
        assert (
            client.request(method, f"{marked.path}/decisions/{listed[0]['id']}").status_code == 405
        )


def test_each_period_has_a_decision_of_its_own(client):
    tender = Tender(client, CRITERIA[:1], {"price": LEVELS["price"]}, calendar={"period": "year"})
    for version, period in enumerate(["2024", "2025", "2024"], 1):
        tender.evaluate(period=period)
        assert codes(tender.ok("decisions", version=version, awarded=["Alder"])) == []
    assert [(each["period"], each["superseded"]) for each in tender.read("decisions")["items"]] == [
        ("2024", False),
        ("2025", False),
        ("2024", True),
    ]


def test_a_debrief_takes_its_winners_from_the_decision(bids):
    def debrief(**query):
        return bids.get("evaluations/1/debrief", key="Alder", disclosure="winner_score", **query)

    def winners(**query):
        told = debrief(**query).json()
        return [each["name"] for each in filter(None, [told["winner"], *told["other_winners"]])]

    assert (winners(), debrief().json()["decision"]) == (["Alder"], None)
    bids.ok("decisions", version=1, awarded=["Dogwood", "Cedar"], reason="Birch is insolvent.")
    assert (winners(), winners(winner="Dogwood")) == (["Cedar", "Dogwood"], ["Dogwood", "Cedar"])
    assert debrief().json()["decision"]["is_awarded"] is False
    assert "Birch" not in debrief(include_notes=True).text
    assert_refused(debrief(winner="Alder"), 422, code="winner_not_awarded")
    assert "Cedar" not in bids.get("evaluations/1/debrief", key="Alder").text
    bids.ok("decisions", version=1, awarded=[], reason="Over budget.")
    assert winners() == []


def test_an_excluded_bidder_is_told_so(bids):
    told = bids.read("evaluations/1/debrief", key="Elm")
    assert (told["status"], told["exclusion_reason"], told["criteria"]) == ("excluded", None, [])
    told = bids.read("evaluations/1/debrief", key="Elm", include_notes=True)
    assert told["exclusion_reason"] == WITHDRAWN[0]["reason"]


def test_a_debrief_shows_no_evaluator_and_no_single_mark(tender):
    tender.mark(Alder=[4.125, 3.375, 4.5], Birch=[4.875, 1.625, ...])
    tender.rate(rating("Ana", "Birch", 4.875, comment="A secret view."))
    tender.moderate("Alder", 4, reason="Ben gave way.")
    tender.evaluate(allow_unrated=True)
    for key in ("Alder", "Birch"):
        told = tender.get(
            "evaluations/1/debrief", key=key, disclosure="winner_details", include_notes=True
        )
        assert told.json()["criteria"][1]["value"] == {"Alder": 4, "Birch": 3.25}[key]
        for secret in ("Ana", "Ben", "Cho", "evr_", "secret", "4.125", "3.375", "4.875", "1.625"):
            assert secret not in told.text

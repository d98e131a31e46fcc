"""With a calendar, marks are a period's survey."""

import pytest

from tests.support.client import assert_refused, by_key
from tests.support.committee import CRITERIA, Tender, codes, rating
from tests.support.order_lines import line, observed
from topsis_rad.operations.verification.bundle_checks import verify_bundle
from topsis_rad.periods import Calendar
from topsis_rad.store.models import now

Q1, Q2 = "2025-Q1", "2025-Q2"


@pytest.fixture
def survey(client):
    survey = Tender(client, calendar={"period": "quarter", "window": 2})
    survey.mark(period=Q1, Alder=[4, 4, 4], Birch=[2, 2, 2])
    survey.mark(period=Q2, Alder=[1, 1, 1], Birch=[5, 5, 5])
    survey.ok("periods/evaluate")
    return survey


def states(survey):
    return [each["state"] for each in survey.read("periods")["items"]]


def test_each_period_is_scored_on_its_own_marks(survey):
    assert [each["rating_count"] for each in survey.read("periods")["items"]] == [6, 6]
    assert [survey.explain("Alder", version=version) for version in (1, 2)] == [(4, 3), (1, 3)]
    assert survey.read("ratings", period=Q1)["total"] == 6
    survey.mark(period="2199-Q1", Alder=[0])
    assert survey.read("agreement")["period"] == Q2
    assert survey.read("rating-sheet", evaluator="Ana", period=Q1)["outstanding"] == 0
    assert survey.read("rating-sheet", evaluator="Ana")["outstanding"] == 2
    assert_refused(survey.post("evaluations", period="2025-Q3"), 409, "for 2025-Q3")
    assert verify_bundle(survey.get("evaluations/1/export", format="json").content).verdict.valid


def test_one_evaluators_mark_in_the_open_period_moves_no_other_sheet(survey):
    def opens_on(name):
        return survey.read("rating-sheet", evaluator=name)["period"]

    ended, today = opens_on("Ana"), Calendar("quarter").period_of(now().date()).name
    survey.mark(period=today, Alder=[3])
    assert (opens_on("Ana"), opens_on("Ben")) == (today, ended)
    assert ended < today


def test_a_mark_needs_a_period_of_the_calendar(survey):
    for period, mention in (
        (None, "need a period"),
        ("2025-03", "such as 2025-Q1"),
        ("0001-Q1", "1900"),
    ):
        item = rating("Ana", "Alder", 3, period=period)
        assert_refused(
            survey.post("ratings/batch", items=[item]), 422, mention, pointer="/items/0/period"
        )
    assert_refused(
        survey.post("moderations", key="Alder", criterion="method", value=3, reason="So."),
        422,
        pointer="/period",
    )
    for calendar in (None, {"period": "month"}):
        assert_refused(
            survey.client.patch(survey.path, json={"calendar": calendar}), 409, "a quarter"
        )
    survey.client.ok("PATCH", survey.path, {"calendar": {"period": "quarter"}})


@pytest.mark.parametrize(
    ("change", "value"),
    [
        (lambda survey: survey.mark(period="2025-q1", Alder=[1]), 3),
        (lambda survey: survey.moderate("Alder", 2, period=Q1), 2),
    ],
)
def test_a_changed_mark_makes_its_period_stale_until_it_is_corrected(survey, change, value):
    survey.mark(period=Q2, Alder=[1])
    assert states(survey) == ["current", "current"]
    change(survey)
    assert states(survey) == ["stale", "current"]
    assert [each["corrects"] for each in survey.ok("periods/evaluate")["items"]] == [1]
    assert survey.read("evaluations/3")["reason"] == "The ratings changed."
    assert [survey.explain("Alder", version=version)[0] for version in (1, 3)] == [4, value]
    assert survey.ok("periods/evaluate")["items"] == []


def test_a_correction_keeps_its_committee_and_their_weights(survey):
    survey.appoint("Dee")
    survey.client.ok("PATCH", survey.evaluators["Ana"], {"weight": 10})
    assert states(survey) == ["current", "current"]
    survey.mark(period=Q1, Alder=[1])
    (done,) = survey.ok("periods/evaluate")["items"]
    assert codes(done) == ["evaluator_weights_kept"]
    assert survey.explain("Alder", version=3) == (3, 3)
    update = [{"key": "Alder", "values": {"method": 5}}]
    assert_refused(
        survey.post("evaluations", corrects=3, reason="Typed.", update=update), 422, "from ratings"
    )


def test_outstanding_marks_stop_the_catching_up_unless_allowed_once(survey):
    survey.mark(period="2025-Q3", Alder=[3, 3], Birch=[3, 3])
    assert_refused(survey.post("periods/evaluate"), 409, "2025-Q3", '"Cho" owes 2')
    survey.ok("periods/evaluate", allow_unrated=True)
    survey.mark(period="2025-Q3", Alder=[3, 3, 3])
    assert codes(survey.ok("periods/evaluate")["items"][0]) == ["ratings_outstanding"]
    survey.rate(rating("Ana", "Alder", None, erase=True, period="2025-Q3"))
    assert_refused(survey.post("periods/evaluate"), 409, '"Ana" owes 1')


def test_a_supplier_who_is_marked_late_comes_into_that_period_alone(survey):
    survey.client.upsert(survey.path, [{"key": "Cedar", "values": {"price": 80}}, {"key": "Fir"}])
    survey.mark(period=Q1, Cedar=[5, 5, 5])
    (done,) = survey.ok("periods/evaluate")["items"]
    assert codes(done) == ["stored_values_missing"]
    results = by_key(survey.read("evaluations/3")["results"]["items"])
    assert (list(results), results["Cedar"]["missing"]) == (["Alder", "Birch", "Cedar"], ["price"])


def test_a_dropped_criterion_keeps_its_values_in_a_correction(survey):
    survey.client.ok("PATCH", survey.path, {"criteria": CRITERIA[:1]}, params={"force": "true"})
    survey.client.ok("PATCH", survey.path, {"criteria": CRITERIA})  # the same key, and no marks
    assert states(survey) == ["current", "current"]
    corrected = survey.evaluate(
        corrects=1, reason="A price.", update=[{"key": "Alder", "values": {"price": 99}}]
    )
    assert (codes(corrected), corrected["ratings"]) == (["values_kept"], None)
    assert survey.explain("Alder", version=3) == (4, 3)
    assert all(survey.read(f"evaluations/{n}/verification")["valid"] for n in (1, 3))


def test_marks_and_order_lines_make_one_score(client):
    bids = [{"key": key} for key in ("Alder", "Birch", "Cedar")]
    survey = Tender(
        client, [observed("price", "cost"), CRITERIA[1]], bids=bids, calendar={"period": "quarter"}
    )
    lines = [
        line("Alder", "2025-02-03", price=90),
        line("Birch", "2025-02-03", price=99),
        line("Cedar", "2025-05-05", price=85),
    ]
    survey.ok("observations/batch", items=lines)
    assert survey.read("rating-sheet", evaluator="Ana", period=Q1)["total"] == 2
    survey.mark(period=Q1, Alder=[4, 4, 4])
    survey.evaluate(period=Q1, exclude=[{"key": "Birch", "reason": "On hold."}])
    survey.ok("observations/batch", items=[line("Alder", "2025-03-03", price=100)])
    survey.mark(period=Q1, Alder=[1])
    corrected = survey.evaluate(corrects=1, reason="Both changed.")
    assert ([each["key"] for each in corrected["results"]["items"]], codes(corrected)) == (
        ["Alder"],
        [],
    )
    assert [survey.explain("Alder", one) for one in ("price", "method")] == [(95, 2), (3, 3)]
    assert survey.read("evaluations/2/verification")["valid"]
    survey.mark(period=Q1, Cedar=[5, 5, 5])
    assert codes(survey.evaluate(corrects=2, reason="Marked.")) == ["marked_but_left_out"]

"""Ratings from a file. `tests/spreadsheets/ratings/` has the layouts."""

import pytest

from tests.support.client import Client, assert_refused
from tests.support.committee import codes, evaluator_key, rating
from tests.support.rating_files import CRITERIA, LEVELS, FiledTender, counts, workbook_of

SHEET = "Bidder,price,Method statement,Comment,safety\nAlder,90,4,Clear.,Pass\nBirch,95,,,abstain\n"
OPTIONS = {"evaluator": "Ana", "comment_column": "Why:method"}


@pytest.fixture
def tender(client):
    return FiledTender(client)


def test_a_file_is_one_event_and_a_blank_changes_nothing(tender):
    tender.rate(rating("Ana", "Alder", 2), rating("Ana", "Birch", 3, comment="Thin."))
    before, events = tender.stored(), tender.client.read("/v1/audit-events")["total"]
    dry = tender.load(SHEET, evaluator="Ana", dry_run="true")
    assert (dry["dry_run"], tender.stored()) == (True, before)

    reply = tender.load(SHEET, evaluator="Ana")
    assert reply == dry | {"dry_run": False}
    assert (counts(reply), codes(reply)) == ((2, 1, 0, 0), ["column_left_out", "ratings_replaced"])
    assert tender.stored("key", "criterion", "value", "comment") == [
        ("Alder", "method", 4, "Clear."),
        ("Alder", "safety", 1, None),
        ("Birch", "method", 3, "Thin."),
        ("Birch", "safety", None, None),
    ]
    assert counts(tender.load(SHEET, evaluator="Ana")) == (0, 0, 3, 0)
    assert tender.client.read("/v1/audit-events")["total"] == events + 1


def test_a_fault_names_its_cell_and_stores_nothing(tender, stored_rows):
    before = stored_rows()
    for row, code, mention in (
        ("Birch,45,,Pass", "value_out_of_range", 'Row 3, column B ("method")'),
        ("Birch,4,,5", "value_out_of_range", 'Row 3, column D ("safety"): 5 is beyond'),
        ("Birch,,Thin.,Pass", "comment_without_mark", "Row 3, column B"),
    ):
        refusal = tender.send(f"Bidder,method,Why,safety\nAlder,4,,Pass\n{row}\n", **OPTIONS)
        assert_refused(refusal, 422, mention, pointer="/file", code=code)
        assert "/items" not in refusal.text
    assert_refused(tender.send(SHEET, evaluator="Dee"), 422, '"Ana", "Ben"', pointer="/evaluator")
    assert_refused(tender.send(SHEET, **OPTIONS, period="2026"), 422, pointer="/period")
    assert stored_rows() == before


@pytest.mark.slow
def test_a_survey_takes_its_period_from_a_column_or_the_request(client):
    survey = FiledTender(client, calendar={"period": "quarter"})
    table = "Quarter,Rater,Supplier,method\nQ1 2026,Ana,Alder,4\n{},Ana,Alder,2\n"
    assert_refused(survey.send(table.format("2026-05")), 422, "Row 3", "no quarter")
    assert codes(survey.load(table.format("2026-Q2"))) == ["criteria_not_in_file"]
    assert_refused(survey.send(SHEET, evaluator="Ben"), 422, pointer="/period", code="no_period")
    survey.load("Supplier,method\nAlder,5\n", evaluator="Ben", period="2026-Q2")
    assert survey.stored("period", "value") == [("2026-Q1", 4), ("2026-Q2", 2), ("2026-Q2", 5)]


def test_a_key_stores_its_own_marks_and_learns_nothing(client_as, service, route):
    tender = FiledTender(client_as("admin"))
    with Client(**route, headers=evaluator_key(service, tender.id, "Ana")) as ana:

        def tells_apart(table, real, made_up, status, **options):
            replies = [
                tender.send(table.replace("?", name), ana, dry_run="true", **options)
                for name in (real, made_up)
            ]
            assert replies[0].status_code == status, replies[0].text
            assert "Cho" not in replies[0].text
            return replies[0].text.replace(real, made_up) != replies[1].text

        assert not tells_apart("Bidder,?,method\nAlder,1,4\n", "price", "prize", 200)
        assert not tells_apart("Bidder,?\nAlder,1\n", "price", "prize", 422)
        assert not tells_apart("Bidder,Criterion,Mark\nAlder,?,1\n", "price", "prize", 422)
        assert not tells_apart("Bidder,Evaluator,method\nAlder,?,1\n", "Ben", "Bob", 403)
        assert not tells_apart("Bidder,Criterion,Ana,?\nAlder,method,1,2\n", "Ben", "Bob", 403)
        assert not tells_apart("Evaluator: ?\nBidder,method\nAlder,1\n", "Ben", "Bob", 422)
        tender.load(SHEET, ana)
    assert set(tender.stored("evaluator")) == {("Ana",)}


def test_other_imports_leave_rated_criteria_to_this_one(client):
    tender = FiledTender(client, CRITERIA[:2], {key: LEVELS[key] for key in ("price", "method")})
    tender.mark(Alder=[4, 4, 4], Birch=[5, 4, 1])
    tender.evaluate()
    imports = f"{tender.path}/imports"
    reply = client.ok("POST", imports, content=tender.get("evaluations/1/export").content)
    assert "criteria_not_in_file" not in codes(reply)
    assert [each for each in reply["warnings"] if "`ratings/imports`" in each["detail"]]
    refusal = client.post(imports, content="Bidder,method\nAlder,4\n")
    assert_refused(refusal, 422, "`ratings/imports`", code="no_criteria")


@pytest.mark.slow
def test_order_lines_leave_rated_criteria_to_this_one(client):
    criteria = [{**CRITERIA[0], "source": "observations"}, *CRITERIA[1:]]
    survey = FiledTender(client, criteria, bids=[], calendar={"period": "month"})
    lines = "Supplier,Date,price,method\nAlder,2026-03-17,90,4\n"
    reply = client.ok("POST", f"{survey.path}/observations/imports", content=lines)
    (left_out,) = (each for each in reply["warnings"] if each["code"] == "column_left_out")
    assert (reply["created"], "`ratings/imports`" in left_out["detail"]) == (1, True)


@pytest.mark.slow
def test_too_many_cells_are_refused_before_they_are_read(client_with):
    tender = FiledTender(client_with(max_ratings=3))
    refusal = tender.send("Bidder,method,safety\nAlder,,\nBirch,x,\n", evaluator="Ana")
    assert_refused(refusal, 422, "TOPSIS_RAD_MAX_RATINGS", code="limit_exceeded")


def test_marks_on_another_scale_or_of_doubtful_sign_are_refused(tender):
    for table, code, mention in (
        ("Bidder,Method score (1-10)\nAlder,4\n", "other_scale", "up to 10"),
        ("Bidder,method /3\nAlder,3\n", "other_scale", '"method" up to 5'),
        ("Bidder,Criterion,Mark\nAlder,method (out of 3),3\n", "unknown_criterion", "up to 3"),
        ("Bidder,method\nAlder,4-\n", "ambiguous_mark", '"4-"'),
        ("Bidder,method\nAlder,(4)\n", "ambiguous_mark", '"(4)"'),
    ):
        assert_refused(tender.send(table, evaluator="Ana"), 422, mention, code=code)
    for header, options in (
        ("method (1-5)", {}),
        ("method (30%)", {}),
        ("method /3", {"column": "@B:method"}),
    ):
        assert tender.load(f"Bidder,{header}\nAlder,3\n", evaluator="Ana", **options)[
            "evaluators"
        ] == ["Ana"]


def test_a_title_or_sheet_of_another_evaluator_or_period_is_refused(client):
    survey, table = FiledTender(client, calendar={"period": "quarter"}), "Bidder,method\nAlder,4\n"
    asked, rows = {"evaluator": "Ana", "period": "2026-Q3"}, [["Bidder", "method"], ["Alder", 4]]
    for file, code in (
        (f"Period: 2026-Q2\n{table}", "other_period"),
        (workbook_of(**{"Q2 2026": rows}), "other_period"),
        (f"Evaluator: Ben Smith\n{table}", "other_evaluator"),
        (f"{table}Evaluator: Ben\nBidder,method\nBirch,2\n", "other_evaluator"),
        (f"{table}Period:,2026-Q2\nBirch,2\n", "other_period"),
    ):
        assert_refused(survey.send(file, **asked), 422, code=code)
    assert survey.stored() == []
    for title in ("Evaluator: Dr Ana Silva", "Evaluator: ______", "Evaluator:,Date:", "Year: 2026"):
        survey.load(f"{title}\n{table}", **asked)
    reply = survey.load(f"Evaluator: Ben\nPeriod: Q1 2026\n{table}")
    assert (reply["evaluators"], reply["periods"]) == (["Ben"], ["2026-Q1"])

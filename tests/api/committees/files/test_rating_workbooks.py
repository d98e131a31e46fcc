"""The workbook that an evaluator fills in, there and back."""

import io
import shutil
import subprocess

import openpyxl
import pytest

from tests.support.client import Client, assert_refused
from tests.support.committee import codes, evaluator_key, rated, rating
from tests.support.rating_files import FiledTender, counts, fill

MARKS = ("key", "criterion", "value", "comment")
ODD_TEXTS = ["=1+1", "007", "'=quoted", "<r>&</r>", "a_x000D_b", "東京\u00a0屋根", "Total", "n/a"]


@pytest.fixture
def tender(client):
    return FiledTender(client)


def test_a_script_fills_it_in_and_it_needs_no_option(tender):
    tender.rate(rating("Ana", "Birch", 1, "safety", comment="Seen."), rating("Ben", "Alder", 2))
    book = tender.open()
    on_method = "Comment on method\n(Method statement)"
    assert list(book.worksheets[0].values) == [
        ("Key", "Name", "method", on_method, "safety", "Comment on safety"),
        ("Alder", "Alder Roofing", None, None, None, None),
        ("Birch", None, None, None, "Pass", "Seen."),
    ]
    ranged, graded = book.worksheets[0].data_validations.dataValidation
    assert ranged.formula1 == 'OR(AND(ISNUMBER(C2),C2>=0,C2<=5),LOWER(C2)="abstain")'
    title, cells = graded.formula1.split("!")
    assert [row[0].value for row in book[title.strip("'")][cells]] == ["Fail", "Pass", "abstain"]

    fill(book, "Alder", method=3.5, method_comment="Clear.", safety="abstain")
    tender.client.ok("PATCH", tender.evaluators["Ana"], {"name": "Anna"})
    reply = tender.load(book)
    assert (counts(reply), reply["warnings"]) == ((2, 0, 1, 0), [])
    assert tender.stored("evaluator", *MARKS)[:3] == [
        ("Anna", "Alder", "method", 3.5, "Clear."),
        ("Anna", "Alder", "safety", None, None),
        ("Anna", "Birch", "safety", 1, "Seen."),
    ]


def odd_tender(client):
    grades = {"1": 0, "2": 50, "Abstain": 60, "=Good, or so": 100}
    criteria = [rated("key", grades=grades), rated("=x", name="Name"), rated("Comment on =x")]
    criteria += map(rated, ("time", "Time", "on time", "Plan (30%)"))
    bids = [{"key": text, "name": f"+{text}"} for text in ODD_TEXTS]
    levels = {each["key"]: {"veto": 0, "desired": 5} for each in criteria}
    tender = FiledTender(client, criteria, levels, bids=bids, name="R&D &P <roof>")
    values = [0, 2, 60, None, 100, 50, 1 / 3, 1e-7]
    tender.rate(
        *(
            rating("Ana", text, value, criterion["key"], comment=f" {text}\r\n\x07{text} ")
            for text, value in zip(ODD_TEXTS, values, strict=True)
            for criterion in criteria
        )
    )
    return tender


def test_odd_texts_stay_text_and_come_back_unchanged(client):
    tender = odd_tender(client)
    content = tender.download()
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    reply = tender.load(content)
    assert (counts(reply), reply["warnings"]) == ((0, 0, 56, 0), [])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_it_survives_libreoffice(client, tmp_path):
    tender = odd_tender(client)
    (tmp_path / "marks.xlsx").write_bytes(tender.download())
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--convert-to", "xlsx", "--outdir", "saved", "marks.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    reply = tender.load((tmp_path / "saved" / "marks.xlsx").read_bytes())
    assert (counts(reply), reply["warnings"]) == ((0, 0, 56, 0), [])


def test_rows_may_be_sorted_but_not_the_keys_alone(tender):
    book = fill(fill(tender.open(), "Alder", method=4), "Birch", method=2)
    sheet = book.worksheets[0]
    sheet["A2"], sheet["A3"] = "Birch", "Alder"
    assert_refused(tender.send(book), 422, 'row 2, column B ("Name")', code="other_supplier")
    sheet["A2"], sheet["A3"] = "Alder", "Birch"
    sheet.move_range("A2:F2", rows=2)
    sheet.title = "Mine"
    tender.load(book)
    assert tender.stored("key", "value") == [("Alder", 4), ("Birch", 2)]


def test_an_old_workbook_undoes_no_newer_rating(tender):
    tender.rate(rating("Ana", "Alder", 3, comment="First."), rating("Ana", "Birch", 3))
    book = fill(tender.open(), "Birch", safety="Fail")
    tender.rate(
        rating("Ana", "Alder", 5, comment="Second."),
        rating("Ana", "Alder", 1, "safety"),
        rating("Ana", "Birch", None, erase=True),
    )
    reply = tender.load(book)
    assert (counts(reply), codes(reply)) == ((1, 0, 2, 0), ["newer_ratings_kept"])
    assert "has 3 in the file, and 5 as stored" in reply["warnings"][0]["detail"]
    newer = [("Alder", "method", 5, "Second."), ("Alder", "safety", 1, None)]
    assert tender.stored(*MARKS) == [*newer, ("Birch", "safety", 0, None)]

    fill(book, "Alder", method=4, method_comment="Third.")
    refusal = tender.send(book)
    assert_refused(refusal, 409, 'row 2, column C ("method")', "5 as", code="ratings_changed")
    assert codes(tender.load(book, on_conflict="keep")) == ["newer_ratings_kept"]
    assert tender.stored(*MARKS)[:2] == newer
    assert "ratings_replaced" in codes(tender.load(book, on_conflict="replace"))
    assert tender.stored(*MARKS)[0] == ("Alder", "method", 4, "Third.")


def test_the_same_workbook_can_be_corrected_and_sent_again(tender):
    tender.rate(rating("Ana", "Alder", 3, comment="First."))
    book, other = tender.open(), tender.open()
    for mark, comment in ((4, "Second."), (5, None), (3, "First.")):
        reply = tender.load(fill(book, "Alder", method=mark, method_comment=comment))
        assert tender.stored("value", "comment") == [(mark, comment)]
    assert (counts(reply), codes(reply)) == ((0, 1, 0, 0), ["ratings_replaced"])
    tender.load(fill(other, "Alder", method=1))
    assert_refused(tender.send(fill(book, "Alder", method=2)), 409, code="ratings_changed")


def test_sending_it_twice_undoes_nothing_that_the_first_time_kept(tender):
    tender.mark(Alder=[3], Birch=[3])
    book = fill(fill(tender.open(), "Alder", method=4), "Birch", method_comment="Mine.")
    tender.rate(rating("Ana", "Alder", 3, comment="Newer."), rating("Ana", "Birch", 5))
    for _ in range(2):
        tender.load(book)
        assert tender.stored("value", "comment") == [(4, "Newer."), (5, "Mine.")]


@pytest.mark.slow
def test_a_comment_on_a_rating_that_was_taken_back_is_a_conflict(tender):
    tender.mark(Alder=[3])
    book = fill(tender.open(), "Alder", method_comment="Mine.")
    tender.rate(rating("Ana", "Alder", None, erase=True))
    assert_refused(tender.send(book), 409, "no mark as stored")
    assert counts(tender.load(book, on_conflict="keep")) == (0, 0, 1, 0)
    tender.load(book, on_conflict="replace")
    assert tender.stored("value", "comment") == [(3, "Mine.")]


def test_an_emptied_mark_stays(tender):
    tender.rate(rating("Ana", "Alder", 3, comment="First."))
    reply = tender.load(fill(tender.open(), "Alder", method=None, method_comment=None))
    assert codes(reply) == ["blank_marks_kept", "no_marks"]
    assert tender.stored("value", "comment") == [(3, "First.")]


@pytest.mark.slow
def test_a_supplier_deleted_since_matters_only_if_marked_anew(tender):
    tender.mark(Alder=[3])
    book = fill(tender.open(), "Birch", method=2)
    tender.client.ok("DELETE", tender.client.first(f"{tender.path}/alternatives"))
    assert counts(tender.load(book)) == (1, 0, 1, 0)
    assert_refused(tender.send(fill(book, "Alder", method=4)), 422, "row 2", '"Alder"')


def test_it_is_refused_for_another_problem_period_or_evaluator(client):
    survey = FiledTender(client, calendar={"period": "quarter"})
    book = fill(survey.open(period="2026-Q1"), "Alder", method=4)
    assert_refused(FiledTender(client).send(book), 422, code="other_problem")
    assert_refused(survey.send(book, period="2026-Q2"), 422, "2026-Q1", code="other_period")
    assert_refused(survey.send(book, evaluator="Ben"), 422, '"Ana"', code="other_evaluator")
    survey.load(book)
    assert survey.stored("evaluator", "period", "value") == [("Ana", "2026-Q1", 4)]
    client.ok("DELETE", survey.evaluators["Ana"], params={"force": "true"})
    survey.appoint("Ana")
    assert_refused(survey.send(book), 422, code="evaluator_removed")
    book["topsis-rad"]["A1"] = "typed over"
    assert_refused(survey.send(book), 422, "Download a new", code="damaged_workbook")


@pytest.mark.slow
def test_a_key_gets_and_sends_only_its_own(client_as, service, route):
    tender = FiledTender(client_as("admin"))
    tender.rate(rating("Ben", "Alder", 3.875, comment="Only for the chair."))
    with Client(**route, headers=evaluator_key(service, tender.id, "Ana")) as ana:
        response = ana.get(f"{tender.path}/rating-sheet/workbook")
        assert 'filename="roof-works-marks-ana.xlsx"' in response.headers["Content-Disposition"]
        book = openpyxl.load_workbook(io.BytesIO(response.content))
        shown = str([list(sheet.values) for sheet in book.worksheets[:2]])
        assert not any(secret in shown for secret in ("price", "91.25", '"Ben', "3.875", "Only"))
        assert counts(tender.load(fill(book, "Alder", method=1), ana)) == (1, 0, 0, 0)
        refusal = tender.send(tender.open("Ben"), ana)
        assert_refused(refusal, 403, code="not_own_ratings")
        assert "Ben" not in refusal.text
        tender.client.ok("PATCH", tender.evaluators["Ana"], {"active": False})
        assert_refused(tender.send(book, ana), 403, code="evaluator_inactive")


@pytest.mark.slow
def test_a_wide_one_prints_whole_criteria_beside_the_keys(client):
    criteria = [rated(f"c{number}", max=10) for number in range(13)]
    levels = {each["key"]: {"veto": 0, "desired": 5} for each in criteria}
    sheet = FiledTender(client, criteria, levels, bids=[{"key": "A"}]).open().worksheets[0]
    assert (sheet.freeze_panes, sheet.print_title_cols) == ("B2", "$A:$A")
    assert [sheet.cell(1, each.id + 1).value for each in sheet.col_breaks.brk] == [
        "c4",
        "c8",
        "c12",
    ]


def test_there_is_none_without_a_rated_criterion(client):
    problem = client.store_problem()
    client.create(f"{problem}/evaluators", {"name": "Ana"})
    response = client.get(f"{problem}/rating-sheet/workbook", params={"evaluator": "Ana"})
    assert_refused(response, 422, code="nothing_to_rate")

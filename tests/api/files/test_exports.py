import csv
import io
import zipfile

import pytest

from tests.support.client import CRITERIA, LEVELS, assert_refused, by_key
from tests.support.workbooks import open_workbook
from topsis_rad.operations.files import exports, snapshot_rows

HOSTILE = ["=1+1", "+SUM(A1)", "-2+3", "@A1", "{=1}", "<r><t>x</t></r>", "<r>&</r>", "http://a.b"]


def export(client, problem, **params):
    response = client.get(f"{problem}/evaluations/1/export", params=params)
    assert response.status_code == 200, response.text
    return response


def csv_rows(response, **dialect):
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig")), **dialect))


def sheets(response):
    """The rows of each table's own sheet."""
    book = open_workbook(response.content)
    own = (sheet for sheet in book if sheet.title != "Report")
    return {sheet.title: [list(row) for row in sheet.values][4:] for sheet in own}


@pytest.fixture
def problem(client):
    problem = client.store_problem(standings=[{"name": "Preferred", "min_score": 0.7}])
    client.evaluate(problem)
    return problem


@pytest.fixture
def hostile(client):
    criteria = [{"key": text, "direction": "cost"} for text in HOSTILE]
    items = [
        {"key": text, "name": text, "values": dict.fromkeys(HOSTILE, -index), "notes": {text: text}}
        for index, text in enumerate(HOSTILE)
    ]
    problem = client.store_problem(criteria, items, None)
    client.evaluate(problem, method="topsis", label="=label\x01")
    return problem


def test_the_csv_has_results_reasons_and_inputs(client, problem):
    response = export(client, problem, format="csv")
    assert response.content.startswith(b"\xef\xbb\xbfrank,key,name,status,score,standing,reasons,")
    assert response.headers["Content-Disposition"].endswith('-evaluation-1.csv"')
    rows = csv_rows(response)
    assert rows[1] == ["1", "North", "North Ltd", "ranked", "0.75", "Preferred", "", "90", "8"]
    assert rows[3][6] == "price: 125 is above the veto level of 120"
    assert rows[4] == ["", "West", "", "incomplete", "", "", "quality: missing", "85", ""]


def test_the_csv_can_suit_an_excel_with_decimal_commas(client, problem):
    assert csv_rows(export(client, problem, decimal=","), delimiter=";")[1][4] == "0,75"
    path = f"{problem}/evaluations/1/export"
    assert_refused(client.get(path, params={"format": "xlsx", "decimal": ","}), 422)


def test_no_text_in_a_csv_starts_a_formula_and_it_imports_unchanged(client, hostile):
    response = export(client, hostile)
    header, *rows = csv_rows(response)
    texts = header + [cell for row in rows for cell in row[1:3]]
    assert not [text for text in texts if text[0] in "=+-@"]
    assert rows[0][-1] == "-7"
    params = {"ignore": ["status", "standing", "reasons"]}
    reply = client.ok("POST", f"{hostile}/imports", content=response.content, params=params)
    assert reply["unchanged"] == len(HOSTILE)


@pytest.mark.parametrize("key", ["score", "rank", "name"])
def test_a_criterion_named_like_a_result_imports_back_with_its_own_values(client, key):
    items = [{"key": "a", "values": {key: 5}}, {"key": "b", "values": {key: 7}}]
    problem = client.store_problem([{"key": key, "direction": "benefit"}], items, None)
    client.evaluate(problem, method="topsis")
    client.upsert(problem, [{"key": "a", "values": {key: 6}}])
    client.ok("POST", f"{problem}/imports", content=export(client, problem).content)
    assert [item["values"][key] for item in client.read_all(f"{problem}/alternatives")] == [5, 7]


def test_the_report_has_all_that_a_committee_asks_for(client, problem):
    response = export(client, problem, format="xlsx")
    found = sheets(response)
    assert found["Ranking"][0] == [1, "North Ltd", "North", 0.75, "Ranked", "Preferred"]
    assert [row[1:6] for row in found["Vetoes"]] == [
        ["East", "Vetoed", "price", 125, 120],
        ["West", "Incomplete", "quality", None, None],
    ]
    assert found["Inputs"][3] == ["West", "West", 85, None]
    assert found["Levels and weights"][0] == ["price", "Lower", 0.6, 120, 80]
    assert dict(found["Method"])["Digest"] == client.read(f"{problem}/evaluations/1")["digest"]
    chart = zipfile.ZipFile(io.BytesIO(response.content)).read("xl/charts/chart1.xml")
    assert b"Ranking!$D$5:$D$6" in chart


def test_no_cell_of_the_report_is_a_formula_or_a_link(client, hostile):
    response = export(client, hostile, format="xlsx")
    book = open_workbook(response.content)
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {row[1] for row in sheets(response)["Ranking"]} == set(HOSTILE)
    assert {row[3] for row in sheets(response)["Notes"]} == set(HOSTILE)


@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
def test_an_evaluation_of_nobody_exports(client, form):
    problem = client.store_problem(alternatives=[])
    client.evaluate(problem)
    assert export(client, problem, format=form).content


def as_format_1(reply):
    """A reply without the later fields, none of which may be set."""
    later = {"group", "groups", "locked_groups", "group_minimums", "group_scores", "min", "max"}
    later |= {
        "upper_desired",
        "upper_veto",
        "upper_best",
        "upper_worst",
        "optional",
        "skipped",
        "tie_breakers",
    }
    later |= {"calendar", "period", "corrects", "reason", "observations", "ratings", "excluded"}
    defaults = {"source": "stored", "aggregate": "mean", "min_count": 1}
    if isinstance(reply, dict):
        assert not any(map(reply.get, later))
        assert all(reply.get(name, default) == default for name, default in defaults.items())
        later |= defaults.keys()
        return {name: as_format_1(value) for name, value in reply.items() if name not in later}
    return list(map(as_format_1, reply)) if isinstance(reply, list) else reply


def test_the_bundle_has_all_inputs_and_results_and_never_changes(client, problem):
    before = export(client, problem, format="json")
    client.upsert(problem, [{"key": "North", "values": {"price": 1}}], mode="replace")
    client.ok("PATCH", problem, {"name": "Other", "criteria": CRITERIA[:1]})
    assert export(client, problem, format="json").content == before.content

    bundle, evaluation = before.json(), client.read(f"{problem}/evaluations/1")
    assert bundle["format_version"] == 1
    evaluation = as_format_1(evaluation)
    assert bundle["results"] == evaluation.pop("results")["items"]
    assert {**bundle["evaluation"], "digest": bundle["digest"]} == evaluation
    assert by_key(bundle["alternatives"])["West"]["values"] == {"price": 85, "quality": None}
    assert bundle["evaluation"]["profile"]["levels"].keys() == LEVELS.keys()


def test_a_client_may_ask_for_plain_bytes(client, problem):
    kind = "application/octet-stream"
    response = client.get(f"{problem}/evaluations/1/export?format=json", headers={"Accept": kind})
    assert response.headers["Content-Type"] == kind
    assert response.content == export(client, problem, format="json").content


def test_text_with_another_separator_in_it_stays_one_cell(client):
    problem = client.store_problem(alternatives=[{"key": "a;=1", "values": {"price": 1.5}}])
    client.evaluate(problem)
    assert b',"a;=1",' in export(client, problem).content
    assert csv_rows(export(client, problem, decimal=",", delimiter=","))[1][-2] == "1,5"


def test_exports_hold_every_row_however_they_are_cut_into_chunks(client, problem, monkeypatch):
    whole = {form: export(client, problem, format=form) for form in ("csv", "json", "xlsx")}
    monkeypatch.setattr(snapshot_rows, "ROWS_AT_ONCE", 3)
    for form in ("csv", "json"):
        assert export(client, problem, format=form).content == whole[form].content
    assert sheets(export(client, problem, format="xlsx")) == sheets(whole["xlsx"])


def test_the_report_groups_thousands_and_rounds_no_typed_input(client):
    prices = {"A": 1250000, "B": 980.125, "C": 100 / 3}
    items = [
        {"key": key, "values": {"price": value, "quality": 8}} for key, value in prices.items()
    ]
    problem = client.store_problem(alternatives=items)
    client.evaluate(problem)
    book = open_workbook(export(client, problem, format="xlsx").content)
    formats = {key.value: price.number_format for key, price, _ in book["Inputs"].iter_rows(5)}
    assert formats == dict.fromkeys(prices, "#,##0.000")


def test_the_report_names_grades_and_stand_ins(client):
    text = "Supplier,ISO,Days\nA,No,3\nB,Yes,\nVeto,Yes,0\nDesired,Yes,9\nWeight,0,1"
    made = client.ok("POST", "/v1/imports", content=text)
    problem = f"/v1/problems/{made['problem']['id']}"
    levels = {"Days": {"veto": 0, "desired": 9, "if_missing": 1}}
    client.ok("PATCH", f"{problem}/profiles/{made['profile']['id']}", {"levels": levels})
    client.evaluate(problem)
    found = sheets(export(client, problem, format="xlsx"))
    assert found["Ranking"][0][3] == "Ranked, with a stand-in for Days"
    assert found["Vetoes"][0][-1] == "The grade “No” is below the veto level of “Yes”."


def test_a_report_is_written_with_no_connection_held(client, problem, service, monkeypatch):
    held, write = [], exports.report_workbook

    def watched(*arguments):
        held.append(service.database.engine.pool.checkedout())
        return write(*arguments)

    monkeypatch.setattr(exports, "report_workbook", watched)
    assert sheets(export(client, problem, format="xlsx"))["Ranking"]
    assert held == [0]


@pytest.mark.parametrize("start", [*"\t\r\n\uff1d\uff0b\uff0d\uff20", " =", "\xa0="], ids=ascii)
def test_a_csv_escapes_full_width_signs_and_those_behind_white_space(client, start):
    problem = client.store_problem(alternatives=[{"key": "a", "name": f"{start}1"}])
    client.evaluate(problem)
    assert csv_rows(export(client, problem))[1][2] == f"'{start}1"

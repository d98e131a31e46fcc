"""What the committee's report says. tests/workbench/ prints it."""

import base64
import hashlib
import html
import re

import pytest

from tests.api.analysis.test_sweeping_rules import TECHNICAL, TENDER, evaluate
from tests.api.files.test_exports import csv_rows, export, sheets
from tests.support.client import SUPPLIERS
from tests.support.committee import Tender, rating
from tests.support.near_misses import SCORES, store_near_misses
from tests.support.order_lines import Panel, line
from tests.support.tender import store_tender
from tests.support.workbooks import open_workbook
from topsis_rad.operations.reports.html import marking, printed_tables

MARKUP = '</style></title><script>alert(1)</script><img src="x">\u202e{{ 7 * 7 }}'


class Page:
    def __init__(self, client, problem, version=1):
        self.response = client.get(f"{problem}/evaluations/{version}/export?format=html")
        assert self.response.status_code == 200, self.response.text
        self.source = self.response.text
        self.first = words(self.source.split("<body>")[1].split("</section>")[0])

    def part(self, name):
        return re.search(rf'<(\w+)[^>]* id="{name}".*?</\1>', self.source, re.DOTALL)[0]

    def says(self, name):
        return words(self.part(name))

    def rows(self, name):
        rows = re.findall(r"<tr.*?</tr>", self.part(name), re.DOTALL)
        cells = (re.findall(r"<td.*?</td>", row, re.DOTALL) for row in rows)
        return [list(map(words, row)) for row in cells if row]


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


@pytest.fixture
def tender(client):
    """Birch wins, though Alder would on Ana's marks. Cedar's bid is excluded."""
    tender = Tender(client)
    client.upsert(tender.path, [{"key": "Cedar", "name": "Cedar Ltd", "values": {"price": 85}}])
    tender.mark(Alder=[5, 4, ...], Birch=[4, 5, None])
    tender.rate(rating("Cho", "Alder", 1, comment="No plan for the winter."))
    tender.moderate("Alder", 3.125, reason="A plan came, but it is thin.")
    tender.evaluation = tender.evaluate(exclude=[{"key": "Cedar", "reason": "It came late."}])
    return tender


def test_the_first_page_has_the_outcome_the_lead_and_the_weights(client):
    problem = client.store_problem()
    client.evaluate(problem)
    page = Page(client, problem)
    assert "North Ltd ranks first. No decision is recorded" in page.says("outcome")
    assert "Of 4 suppliers: 2 ranked, 1 vetoed, 1 incomplete." in page.first
    assert page.rows("ranking") == [["1", "North Ltd", "", "0.7500"], ["2", "South", "", "0.4870"]]
    assert page.says("lead").startswith("North Ltd leads South by 0.2630.")
    price, quality = page.rows("differences")
    assert (price[:4], quality[:4]) == (
        ["price", "60.0%", "90", "110"],
        ["quality", "40.0%", "8", "9"],
    )
    assert float(price[4]) - float(quality[4][1:]) == pytest.approx(0.2630, abs=1e-4)
    lower = client.read(f"{problem}/evaluations/1/stability")["items"][0]["lower"]
    _, _, span, challenger = page.rows("closest")[0]
    assert 0 <= float(span.split("%")[0]) - 100 * lower < 0.1
    assert challenger == "South"
    assert "The rules were not locked when" in page.says("lock")
    assert page.rows("exclusions")[0][-1] == "125 is above the veto level of 120."
    assert f"--digest {client.read(f'{problem}/evaluations/1')['digest']}" in page.says("digest")


def test_the_committees_work_is_all_there(client, tender):
    page = Page(client, tender.path)
    assert page.rows("exclusions") == [["Cedar Ltd", "Cedar", "It came late."]]
    assert "Marks are combined first and scored once." in page.says("marks")
    assert page.rows("evaluators") == [
        ["Ana", "1", "2", "0", "0", "Alder Roofing", "The same"],
        ["Ben", "1", "2", "0", "0", "The same", "The same"],
        ["Cho", "1", "1", "1", "0", "The same", "The same"],
    ]
    alpha = tender.read("agreement")["criteria"][0]["alpha"]
    assert page.rows("agreement") == [["method", f"{alpha:.2f}"]]
    assert page.rows("widest")[0] == ["Alder Roofing", "method", "1 to 5", "Yes"]
    rows = page.rows("marks")
    assert ["method", "4", "5", "Abstained", "4.50"] in rows
    assert ["method", "5", "4", "1", "3.125"] in rows
    assert ["method", "Cho", "1", "No plan for the winter."] in rows
    ((*moderated, reason),) = page.rows("moderations")
    assert moderated == ["Alder Roofing Alder", "method", "1 to 5", "3.125"]
    assert reason.startswith("A plan came, but it is thin.")
    assert [row[1] for row in page.rows("signatures")] == ["", "Ana", "Ben", "Cho", ""]
    tender.mark(Birch=[0, 0, 0])
    later = Page(client, tender.path).source
    assert "Stale." in later
    assert "Stale." not in page.source
    assert later.partition("</section>")[2] == page.source.partition("</section>")[2]


def test_the_outcome_follows_the_decision_and_what_became_of_it(client, tender):
    def outcome_of(awarded, version=1, **reason):
        tender.ok("decisions", version=version, awarded=awarded, **reason)
        return Page(client, tender.path).says("outcome")

    assert re.match(r"Awarded to Birch\. .* follows the ranking", outcome_of(["Birch"]))
    assert outcome_of([], reason="No funds.").startswith("No award is made.")
    assert outcome_of(["Birch", "Alder"]).startswith("Awarded to Birch and Alder Roofing.")
    outcome = outcome_of(["Alder"], reason="Birch withdrew.")
    assert outcome.startswith("Awarded to Alder Roofing, which has rank 2.")
    assert "does not give this award. Birch ranks first. Reason: Birch withdrew." in outcome
    tender.evaluate(corrects=1, reason="Checked again.")
    assert "no longer stands: a later one superseded it" in outcome_of(["Birch"], version=2)
    page = Page(client, tender.path)
    assert "Superseded. Evaluation 2 is in force in its place." in page.first
    assert page.says("decision").count("A decision that a later one superseded") == 4
    tender.ok("evaluations/2/withdrawal", reason="A bid was misread.")
    first = Page(client, tender.path, 2).first
    assert re.search(r"Withdrawn on [\d-]+\. A bid was misread\.", first)
    assert "Awarded" not in first


def test_ties_and_tie_breakers_are_told_as_such(client):
    twins = [
        {"key": key, "values": {"price": price, "quality": 8}}
        for key, price in (("A", 70), ("B", 60))
    ]
    problem = client.store_problem(alternatives=twins)
    client.evaluate(problem)
    profile = client.first(f"{problem}/profiles")
    client.ok("PATCH", profile, {"tie_breakers": ["quality", "price"]})
    locked = client.ok("POST", f"{profile}/lock")["locked_at"]
    client.evaluate(problem)
    tied, parted = Page(client, problem), Page(client, problem, 2)
    assert "Not the latest. Evaluation 2 came after this one. A and B tie for first." in tied.first
    assert tied.says("lead") == "A and B have the same score. No rule parts them."
    assert parted.says("lead").endswith("The tie breaker price decides: 60 against 70.")
    assert f"were locked on {locked[:10]} {locked[11:16]} UTC" in parted.says("lock")


@pytest.mark.parametrize(
    ("suppliers", "expected"),
    [
        ([], "No supplier is ranked, so there is no lead to lose."),
        (SUPPLIERS[3:], "No supplier is ranked. No decision"),
        (SUPPLIERS[:1], "Only one supplier is ranked"),
    ],
)
def test_with_no_runner_up_it_says_so(client, suppliers, expected):
    problem = client.store_problem(alternatives=suppliers, levels=None)
    client.evaluate(problem, method="topsis")
    page = Page(client, problem)
    assert expected in page.first
    assert "This evaluation used no profile" in page.says("lock")


def test_digits_are_added_as_in_the_workbook(client):
    page = Page(client, store_near_misses(client))
    assert [row[3] for row in page.rows("ranking")] == SCORES
    assert "by 0.00003." in page.says("lead")


def test_a_minimum_that_ends_a_range_is_named(client):
    bids = {"Alder": (10, 8, 2), "Birch": (2, 7, 7)}
    evaluation = evaluate(client, TENDER, bids, TECHNICAL, group_minimums={"technical": 0.5})
    rows = Page(client, evaluation.removesuffix("/evaluations/1")).rows("ranges")
    beyond = "Below 50.0%, Alder falls below the minimum of technical."
    assert ["design, in technical", "60.0%", "50.0% to 100.0%", beyond] in rows


def test_a_period_says_when_it_is_stale_and_a_restatement_that_it_is_one(client):
    panel = Panel(client)
    panel.send(line("Alder", "2026-03-01", "PO-1", on_time=1, price=91))
    panel.catch_up()
    page = Page(client, panel.path)
    assert "Stale" not in page.first
    assert page.rows("results")[-1][-2:] == ["1", "1"]
    panel.send(line("Alder", "2026-03-02", "PO-2", on_time=0, price=99))
    assert "Stale. What this evaluation read has changed" in Page(client, panel.path).first
    client.evaluate(panel.path, restates=1)
    assert "This restates the data of evaluation 1" in Page(client, panel.path, 2).first


def test_a_skipped_value_and_a_broken_minimum_are_shown(client):
    problem = store_tender(client)
    client.evaluate(problem)
    page = Page(client, problem)
    assert "no value" in [row[3] for row in page.rows("differences")]
    assert ["Cheap", "Vetoed", "Quality"] in [row[:3] for row in page.rows("exclusions")]


def test_what_is_over_a_limit_is_said_to_be_left_out(client_with, tender, monkeypatch):
    monkeypatch.setattr(printed_tables, "MOST_ROWS", 1)
    monkeypatch.setattr(marking, "MOST_MARK_ROWS", 1)
    page = Page(client_with(max_analysis_work=1), tender.path)
    assert "This was not worked out. This analysis would score" in page.first
    assert "on each one's marks was not worked out. This analysis" in page.says("marks")
    assert "Only the marks of the first 1 of 2 suppliers are printed." in page.says("marks")
    assert "Only the first 1 rows of this table are printed." in page.says("results")
    assert len(page.rows("results")) == 2


def test_users_text_stays_text_under_a_policy_that_allows_nothing_else(client):
    criterion = {"key": MARKUP, "direction": "cost", "source": "ratings", "unit": "<i>"}
    bids = [{"key": f"{key}{MARKUP}", "name": MARKUP} for key in "abc"]
    a, b, c = (bid["key"] for bid in bids)
    levels = {MARKUP: {"veto": 5, "desired": 0}}
    tender = Tender(client, [criterion], levels, bids, [MARKUP], name=MARKUP)
    tender.rate(*(rating(MARKUP, key, 1, MARKUP, comment=MARKUP) for key in (a, b)))
    tender.moderate(a, 1, MARKUP, MARKUP)
    tender.evaluate(label=MARKUP, exclude=[{"key": c, "reason": MARKUP}])
    tender.ok("decisions", version=1, awarded=[b], reason=MARKUP)
    tender.ok("evaluations/1/withdrawal", reason=MARKUP)
    page = Page(client, tender.path)
    assert not re.search(r"<(script|img|i|a|link)\b|url\(|@import", page.source)
    assert "\u202e" not in page.source.split("<body>")[1]
    assert page.rows("ranking")[0][1] == MARKUP.replace("\u202e", "")
    (styles,) = re.findall(r"<style>(.*?)</style>", page.source, re.DOTALL)
    digest = base64.b64encode(hashlib.sha256(styles.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    assert page.response.headers["Content-Security-Policy"].startswith(policy)
    assert f'content="{policy}"' in html.unescape(page.source)
    assert page.response.headers["Content-Type"] == "text/html; charset=utf-8"


def test_the_workbook_has_the_committees_work(client, tender):
    tender.ok("decisions", version=1, awarded=[], reason="No funds.")
    tender.ok("decisions", version=1, awarded=["Birch"])
    found = sheets(export(client, tender.path, format="xlsx"))
    assert "Observations" not in found
    assert found["Levels and weights"][1][-1] == "Mean"
    assert found["Exclusions"] == [["Cedar Ltd", "Cedar", "It came late."]]
    assert found["Evaluators"][2] == ["Cho", 1, 1, 1]
    assert found["Marks"] == [
        ["Birch", "Birch", "method", 4, 5, "Abstained", 4.5],
        ["Alder Roofing", "Alder", "method", 5, 4, 1, 3.125],
    ]
    assert found["Comments"] == [
        ["Alder Roofing", "Alder", "method", "Cho", 1, "No plan for the winter."]
    ]
    assert found["Moderations"][0][3:6] == ["1 to 5", 3.125, "A plan came, but it is thin."]
    assert [[*row[:4], row[5]] for row in found["Decision"]] == [
        ["Birch", "Birch", 1, None, "In force"],
        ["No award", None, None, "No funds.", "Superseded"],
    ]


@pytest.mark.parametrize("reason", ["It came late.", "12", "Total: 5\n=1+1"])
def test_the_csv_notes_an_excluded_bid_and_still_imports_back(client, reason):
    problem = client.store_problem()
    client.evaluate(problem, exclude=[{"key": "South", "reason": reason}])
    response = export(client, problem)
    assert csv_rows(response)[-1] == [*[""] * 6, f'"South" is excluded: {reason}', "", ""]
    before, params = (
        client.read_all(f"{problem}/alternatives"),
        {"ignore": ["status", "standing", "reasons"]},
    )
    reply = client.ok("POST", f"{problem}/imports", content=response.content, params=params)
    assert reply["unchanged"] == 3
    assert client.read_all(f"{problem}/alternatives") == before


def test_both_reports_say_what_keeps_them_from_speaking_for_today(client):
    tender = Tender(client)

    def says(version):
        book = open_workbook(tender.get(f"evaluations/{version}/export", format="xlsx").content)
        return Page(client, tender.path, version), book["Ranking"]["A2"].value

    client.ok("POST", f"{tender.profile}/lock")
    tender.mark(Alder=[4, 4, 4], Birch=[4, 4, 3])
    tender.evaluate()
    client.upsert(tender.path, [{"key": "Birch", "values": {"price": 81}}])
    page, subtitle = says(1)
    assert ("Stale." in page.first, ", stale." in subtitle) == (True, True)
    assert "weights differ" not in page.says("lock")

    client.ok("PATCH", tender.evaluators["Cho"], {"weight": 2})
    tender.evaluate()
    tender.ok("decisions", version=1, awarded=["Alder"])
    page, subtitle = says(2)
    assert "The decision that stands rests on evaluation 1." in page.first
    assert ("Stale." in page.first, "decided on evaluation 1" in subtitle) == (False, True)
    assert "the lock does not cover them" in page.says("lock")
    assert "followed by evaluation 2." in says(1)[1]

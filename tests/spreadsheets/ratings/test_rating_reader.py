"""The layouts in which committees save their marks."""

import datetime
from dataclasses import fields

import pytest

from tests.spreadsheets.support import LIMITS
from tests.support.rating_files import bytes_of, workbook_of
from topsis_rad.errors import ServiceError
from topsis_rad.periods import Calendar, Period
from topsis_rad.spreadsheets.options import ReadOptions, StoredCriterion
from topsis_rad.spreadsheets.ratings.rating_reader import read_ratings
from topsis_rad.spreadsheets.ratings.rating_source import open_ratings
from topsis_rad.spreadsheets.ratings.rating_table import Committee, RatingColumns

COMMITTEE = {
    "criteria": [
        StoredCriterion("method", "Method statement", min=0, max=5),
        StoredCriterion("safety", grades={"Fail": 0, "Pass": 1}),
    ],
    "other_criteria": [StoredCriterion("price")],
    "suppliers": {"Alder": "Alder Roofing", "Birch": None},
    "evaluators": ["Ana", "Ben", "1", "2", "3"],
    "describe_stranger": lambda name: f"{name} is a stranger.",
    "check_count": lambda count: None,
    "calendar": None,
    "evaluator": "Ana",
    "period": None,
}
ANYONE = {"evaluator": None}
# What each of the `LAYOUTS` holds.
EXPECTED = {
    ("Ana", "Alder", "method"): (3.5, "Clear, if thin."),
    ("Ana", "Alder", "safety"): (1, None),
    ("Ana", "Birch", "safety"): (None, None),
}
LAYOUTS = {
    "a sheet a person": (
        'Bidder,method,Comment,safety\nAlder,3.5,"Clear, if thin.",Pass\nBirch,,,abstain\n',
        {},
    ),
    "decimal commas, names and scales": (
        "No;Bieter;Method statement (0-5);SAFETY (Pass/Fail);Method statement comments\n"
        "1;alder roofing;3,5;pass;Clear, if thin.\n2;BIRCH;;Abstained;\n",
        {},
    ),
    "a title, weights, a total and a signature": (
        "Roof works;;;;\nEvaluator:;Ana;;;\n\nCompany;method score;Comments (method);safety;Total\n"
        "Weight;30%;;;\nAlder;3.5;Clear, if thin.;Pass;4.5\nBirch;;;Recused;0\n"
        "Average;3.5;;;\n\nSigned:;;;;\n",
        ANYONE,
    ),
    "a header of two rows": (
        "Bidder;Method statement;;safety;\n;Mark;Comment;Mark;Comment\n"
        "Alder;3.5;Clear, if thin.;Pass;\nBirch;;;abstain;\n",
        {},
    ),
    "a column of evaluators under any header": (
        "Who;Tenderer;method;Reason;safety\nAna;Alder;3.5;Clear, if thin.;Pass\n"
        "ana;Birch;;;abstain\nBen;Birch;;;\nAverage;Alder;3.5;;1\n",
        ANYONE,
    ),
    "a row a rating": (
        "Evaluator;Bidder;Criterion;Mark;Comment\nAna;Alder;Method statement;3,5;Clear, if thin.\n"
        "Ana;Alder;price;90;\nAna;Alder;safety;Pass;\nAna;Birch;safety;abstain;\n",
        ANYONE,
    ),
    "a row a rating, by options": (
        "A;B;C;D;E\nAlder;method;Ana;3.5;Clear, if thin.\nAlder;safety;Ana;Pass;\n"
        "Birch;safety;Ana;abstain;\nBirch;method;Ben;1;\n",
        {
            "key_column": "A",
            "criterion_column": "B",
            "evaluator_column": "C",
            "mark_column": "D",
            "comment_column": ["E"],
            "filter": ["C:Ana"],
        },
    ),
    "a column a bidder": (
        "Criterion;Weight;Alder Roofing;Alder comment;Birch\nQuality;;;;\n"
        "Method statement;30;3.5;Clear, if thin.;\nsafety;0;Pass;;abstain\nTotal;30;4.5;;0\n",
        {},
    ),
    "a column a bidder, with an empty corner": (
        ";Alder;Comment;Birch;Comment\nmethod;3.5;Clear, if thin.;;\nsafety;Pass;;abstain;\n",
        {},
    ),
    "a column an evaluator": (
        "Bidder;Criterion;Ana;Ana comment;Ben;Average\nAlder;method;3.5;Clear, if thin.;;3.5\n"
        "Alder;safety;Pass;;;\nBirch;safety;abstain;;;\n",
        ANYONE,
    ),
    "other headers and words, by options": (
        "Ref;Firm;Q1;Q2;Why\nAlder;Alder Roofing;Fair;Pass;Clear, if thin.\nBirch;;;abstain;\n"
        "Cedar;;1;;\n",
        {
            "key_column": "Ref",
            "name_column": "Firm",
            "column": ["Q1:method", "Q2:safety"],
            "comment_column": ["Why:method"],
            "grade": ["Fair:3.5"],
            "last_row": 3,
        },
    ),
}


def read(content, **given):
    """Each keyword is a field of the committee, or an option."""
    options, columns = (
        kind(**{each.name: given.pop(each.name) for each in fields(kind) if each.name in given})
        for kind in (ReadOptions, RatingColumns)
    )
    content = content.encode() if isinstance(content, str) else bytes_of(content)
    committee = COMMITTEE | {"calendar": options.calendar} | given
    return read_ratings(open_ratings(content, options, columns, LIMITS), Committee(**committee))


def marks(content, **given):
    ratings = read(content, **given).ratings
    return {one.rated[:3]: (one.value, one.comment or None) for one in ratings if one.has_mark}


def warnings(content, **given):
    return [each.code for each in read(content, **given).warnings]


def refusal(content, **given):
    with pytest.raises(ServiceError) as raised:
        read(content, **given)
    return raised.value


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_ratings(layout):
    content, options = LAYOUTS[layout]
    assert marks(content, **options) == EXPECTED


def test_evaluators_may_be_numbers():
    table = "Bidder,Evaluator,Method\nAlder,1,4\nAlder,2,5\nBirch,2,4\nBirch,Evaluator 3,4\n"
    expected = [("1", "Alder"), ("2", "Alder"), ("2", "Birch"), ("3", "Birch")]
    assert [rated[:2] for rated in marks(table, **ANYONE)] == expected
    cells = workbook_of(Marks=[["Bidder", "Evaluator", "Method"], ["Alder", 2, 0]])
    assert marks(cells, **ANYONE) == {("2", "Alder", "method"): (0, None)}


def test_a_workbook_may_have_a_sheet_for_each_evaluator():
    def sheet(mark):
        return [["Bidder", "method"], ["Alder", mark]]

    book = workbook_of(Notes=[["Read me", "first"]], Summary=sheet(3), Ana=sheet(4), ben=sheet(2))
    both = {("Ana", "Alder", "method"): (4, None), ("Ben", "Alder", "method"): (2, None)}
    assert marks(book, **ANYONE) == both
    assert warnings(book, **ANYONE) == ["sheets_left_out"]
    assert list(marks(book).values()) == [(4, None)]
    assert refusal(book, evaluator="1").code == "ambiguous_sheet"
    assert list(marks(book, evaluator="1", sheet="Summary").values()) == [(3, None)]
    assert refusal(workbook_of(Ben=sheet(2))).code == "other_evaluator"
    assert list(marks(workbook_of(Ben=sheet(2)), sheet="Ben")) == [("Ana", "Alder", "method")]


def test_a_name_that_is_merged_down_holds_for_each_row():
    rows = [["Bidder", "Evaluator", "method"], ["Alder", "Ana", 4], [None, "Ben", 2]]
    book = workbook_of(Marks=rows)
    assert "Name one in every row" in refusal(book, **ANYONE).detail
    book.active.merge_cells("A2:A3")
    book.active.row_dimensions[3].hidden = True
    book.active.column_dimensions["C"].hidden = True
    assert len(marks(book, **ANYONE)) == 2
    assert warnings(book, **ANYONE) == ["hidden_column", "hidden_rows"]


@pytest.mark.parametrize(
    ("kind", "cell", "period"),
    [
        ("month", datetime.date(2026, 3, 1), "2026-03"),
        ("month", "March 2026", "2026-03"),
        ("quarter", "31/03/2026", "2026-Q1"),
        ("half_year", "h2 2026", "2026-H2"),
        ("year", 2026, "2026"),
        ("month", "17/03/2026", None),
        ("month", "Spring", None),
    ],
)
def test_a_period_is_read_as_spreadsheets_write_it(kind, cell, period):
    book = workbook_of(Marks=[["Period", "Bidder", "method"], [cell, "Alder", 4]])
    if period:
        assert read(book, calendar=Calendar(kind)).ratings[0].rated.period == Period.parse(period)
    else:
        assert refusal(book, calendar=Calendar(kind)).code == "unknown_period"


@pytest.mark.parametrize(
    ("table", "expected", "count"),
    [
        ("Bidder,method\nAlder,n/a\nBirch,-\n", ["not_a_mark"], 0),
        ("Bidder,method,safety,Comments\nAlder,4,Pass,Good overall.\n", ["column_left_out"], 2),
        ("Bidder,method,Comment,safety,Remarks\nAlder,4,A,Pass,B\n", ["column_left_out"], 2),
        ("Bidder,Comment,method,Comment,safety\nAlder,,4,B,Pass\n", ["column_left_out"], 2),
        ("Bidder,method,Comment,Remarks\nAlder,4,A,B\n", ["column_left_out"], 1),
        ("Bidder,method,Method score\nAlder,4,24\n", ["column_left_out"], 1),
        ("Bidder,method,method (audit)\nAlder,,24\n", ["column_left_out"], 0),
        ("Bidder,method\nAlder,4\nCedar,\nBidder,method\nAlder,\n", ["note_rows_left_out"], 1),
        ("Bidder,Criterion,Mark,Day\nAlder,method,,1\nAlder,method,4,2\n", ["column_left_out"], 1),
    ],
)
def test_what_is_no_mark_is_left_out_with_a_warning(table, expected, count):
    assert (warnings(table), len(marks(table))) == (expected, count)


TWINS = {"suppliers": {"A": "Alder", "B": "Alder"}}
ALIKE = {"criteria": [StoredCriterion("a", "Plan"), StoredCriterion("b", "Plan")]}


@pytest.mark.parametrize(
    ("table", "given", "code", "mention"),
    [
        ("Bidder,method\nAldr,4\n", {}, "unknown_supplier", 'Row 2, column A ("Bidder")'),
        ("Bidder,method\nAlder,4\n", TWINS, "unknown_supplier", 'fits "A", "B"'),
        ("Criterion,Alder,Birk\nmethod,4,2\n", {}, "unknown_supplier", "`ignore=Birk`"),
        ("Bidder,Rater,method\nAlder,Dee,4\n", ANYONE, "unknown_evaluator", "Dee is a stranger"),
        ("Bidder,Criterion,Mark\nAlder,metod,4\n", {}, "unknown_criterion", '"method", "safety"'),
        ("Bidder,Rater,method\nAlder,Ben,4\n", {}, "other_evaluator", "`filter=Rater:Ana`"),
        ("Evaluator: Ben\nBidder,method\nAlder,4\n", {}, "other_evaluator", "`skip_row=1`"),
        ("Bidder,Criterion,Ana,Ben\nAlder,method,4,2\n", {}, "other_evaluator", "`ignore=Ben`"),
        ("Bidder,method,\n,Ben,Ana\nAlder,4,2\n", {}, "ambiguous_row", "a row or a sheet"),
        ("Bidder,method\nAlder,4\n", ANYONE, "no_evaluator", "`evaluator=`"),
        ("Bidder,method\nAlder,4\nAlder Roofing,4\n", {}, "repeated_rating", "in row 2 too"),
        ("Bidder,method,Method statement\nAlder,4,5\n", {}, "unusable_header", "`ignore=@C`"),
        ("Bidder,Plan\nAlder,4\n", ALIKE, "ambiguous_header", "`column=Plan:a`"),
        ("Bidder,method\nAlder,4/5\n", {}, "not_a_number", '"abstain"'),
        ("Bidder,method\nAlder,Yes\n", {}, "not_a_number", "is not a number"),
        ("Bidder,safety\nAlder,Passed\n", {}, "not_a_number", '"Fail", "Pass"'),
        ("Bidder;method\nAlder;3,500\n", {}, "ambiguous_number", "`decimal=,`"),
        ("Bidder,method\nAlder,3,5\n", {}, "too_many_cells", "Row 2"),
        (f"Bidder,method,Comment\nAlder,3,{'x' * 10_001}\n", {}, "comment_too_long", "column C"),
        ("Bidder,price\nAlder,4\n", {}, "no_criteria", '"method", "safety"'),
        ("Bidder,Criterion,Outcome\nAlder,method,4\n", {}, "no_marks", "`mark_column=HEADER`"),
        ("method,safety\n4,Pass\n", {}, "no_key_column", "`key_column=HEADER`"),
        ("Bidder,method\n", {}, "no_rows", "Row 1"),
        ("Alder\nBirch\n", {}, "no_table", "`delimiter=;`"),
        ("Bidder,Q\nAlder,4\n", {"column": ["Q:price"]}, "invalid_option", "no rated criterion"),
        ("B,Q\nAlder,4\n", {"key_column": "B", "mark_column": "B"}, "invalid_option", "another"),
        ("B,Q,R\nA,4,4\n", {"column": ["Q:method"], "mark_column": "R"}, "invalid_option", "one"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_what_is_doubtful_is_refused_with_its_cure(table, given, code, mention):
    error = refusal(table, **given)
    assert (error.code, mention in error.detail) == (code, True), error.detail

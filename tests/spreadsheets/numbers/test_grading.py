"""Words that stand for numbers."""

import pytest

from tests.spreadsheets.example_tables import PROBLEM
from tests.spreadsheets.support import read, refusal, rows_of, values


def test_yes_and_no_are_grades():
    table = read("Supplier,ISO\nA,Yes\nB,no\nC,TRUE\nD,\nE,N")
    assert list(rows_of(table).values()) == [[1], [0], [1], [None], [0]]
    assert table.criteria[0].grades == {"Yes": 1, "No": 0}


def test_a_third_answer_needs_its_grade():
    text = "Supplier,ISO\nA,Yes\nB,No\nC,Partly"
    assert "Partly" in refusal(text).detail
    assert values(text, grade=["partly:0.5"]) == {"A": [1], "B": [0], "C": [0.5]}


@pytest.mark.parametrize("word", ["Fair", "Yes"])
def test_a_word_that_is_not_a_stored_grade_is_an_error(word):
    assert '"Good", "Poor"' in refusal(f"Supplier,q\nA,{word}", destination=PROBLEM).detail

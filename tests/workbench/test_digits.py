"""A figure gets more digits where rounding would hide a rank, a standing or a veto."""

import pytest

from tests.support.near_misses import SCORES, store_near_misses

pytestmark = pytest.mark.browser


@pytest.fixture
def problem(api):
    return store_near_misses(api)


def test_every_table_of_scores_tells_ranks_and_standings_apart(tab, problem):
    for view, caption, column in (
        ("ranking/results", "Ranked suppliers", 3),
        ("ranking/heat-map", "Normalised values", -1),
        ("ranking/steps", "Distances and scores", 3),
    ):
        tab.open_view(problem, view)
        assert [row[column] for row in tab.cells(caption)] == SCORES, view
    tab.open_view(problem, "try/what-if")
    rows = tab.cells("Stored beside With your changes")
    for column in (1, 2):
        assert [row[column].split()[-1] for row in rows[: len(SCORES)]] == SCORES
    tab.open_view(problem, "time/trends", key="Short")
    assert tab.cells("Scores by version")[0][1].split()[0] == "0.69996"


def test_one_suppliers_pages_show_its_near_miss(tab, problem):
    tab.open_view(problem, "ranking/debrief", key="Short")
    tab.sees("with a score of 0.69996.")
    tab.open_view(problem, "ranking/supplier", key="Second")
    tab.sees("0.81231")
    tab.sees("the score of 1st place, 0.81234")
    tab.open_view(problem, "ranking/supplier", key="Dear")
    assert "220,000.00333" in tab.cells("Criterion by criterion")[1][1]
    tab.open_view(problem, "ranking/supplier", key="Weak")
    assert tab.cells("Group scores")[0][2] == "0.299999"

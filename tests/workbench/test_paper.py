"""The paper's example, from a file to a ranking, as a buyer would go."""

import pytest
from playwright.sync_api import expect

from tests.support.cases import load_cases

pytestmark = pytest.mark.browser

CASES = load_cases("paper")
EXAMPLE_C = CASES["example-c"]
A11 = CASES["table-15-1-after"]["request"]["alternatives"][-1]


def paper_csv():
    rows = [
        [each["key"], *each["values"].values()] for each in EXAMPLE_C["request"]["alternatives"]
    ]
    return "\n".join(",".join(map(str, row)) for row in [["Supplier", *A11["values"]], *rows])


def ranking(tab):
    return [(rank, name, score) for rank, name, _, score in tab.cells("Ranked suppliers")]


def test_the_papers_table_ranks_as_printed_and_a_newcomer_moves_no_score(tab):
    tab.open()
    tab.upload("Table 3.csv", paper_csv().encode())
    tab.sees("10 suppliers and 4 criteria")
    tab.press("Import")
    for criterion, level in EXAMPLE_C["request"]["profile"]["levels"].items():
        tab.field(f"Veto of {criterion}").fill(str(level["veto"]))
        tab.field(f"Desired of {criterion}").fill(str(level["desired"]))
    tab.press("Save profile")
    tab.sees("All saved")
    tab.evaluate(version=1)

    before = ranking(tab)
    printed = sorted(EXAMPLE_C["expected"].items(), key=lambda item: item[1]["rank"])
    assert before[0] == ("1", "A4", "0.8758")
    assert before == [
        (str(result["rank"]), key, f"{result['score']:.4f}") for key, result in printed
    ]

    tab.follow("Model")
    tab.follow("Suppliers")
    tab.press("Add a supplier")
    tab.field("Key").fill("A11")
    for criterion, value in A11["values"].items():
        tab.field(criterion).fill(str(value))
    tab.press("Add")
    expect(tab.rows("The suppliers' values")).to_have_count(11)
    tab.evaluate(version=2)

    assert ranking(tab) == before
    ((name, reasons),) = tab.cells("Vetoed suppliers")
    assert name == "A11"
    assert "C1 is 25, below the veto level of 58." in reasons

    tab.follow("Over time")
    tab.follow("Compare")
    tab.sees("The scores are comparable.")
    expect(tab.page.get_by_role("cell", name="no change")).to_have_count(10)


def test_the_steps_and_the_heat_map_show_the_papers_tables(tab):
    tab.open()
    tab.follow("The paper's example")
    tab.follow("Steps")
    for caption, step in (("Normalised values", "normalized"), ("Weighted values", "weighted")):
        printed = {
            key: [f"{n:.4f}" for n in steps[step]] for key, steps in EXAMPLE_C["steps"].items()
        }
        assert {key: figures for key, *figures in tab.cells(caption)} == printed

    tab.follow("Heat map")
    tab.sees("Strengths and weaknesses")
    first = tab.cells("Normalised values")[0]
    assert first == ["1", "A4", "1.00\n80", "0.73\n72", "1.00\n99", "1.00\n90", "0.8758"]


def test_classic_topsis_beside_topsis_rad_has_another_winner(tab):
    tab.open()
    tab.follow("The paper's example")
    tab.follow("Try")
    tab.follow("Methods")
    tab.field("Classic normalisation").select_option("Min-max")
    leader = tab.rows("TOPSIS-RAD, stored beside Classic TOPSIS (min-max)").first
    expect(leader.locator("th, td")).to_have_text(["A5", "2nd0.8053", "1st0.7120", "▲ 1"])

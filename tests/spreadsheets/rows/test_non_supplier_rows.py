"""Rows of weights, levels or statistics under an unknown label."""

import pytest

from tests.spreadsheets.example_tables import PROBLEM, ROWS, TABLE
from tests.spreadsheets.support import read, refusal, values, warnings_of
from topsis_rad.spreadsheets.options import Destination


@pytest.mark.parametrize(
    "row",
    [
        "Wt,0.7,0.3",
        "Relative weight,7,3",
        "Sign,-1,1",
        "Yhteensä,80,30",
        "Max points,50,20",
        "Industry average,22,8",
        "All suppliers,20,7.5",
        "Ideal best,10,4",
        "A-,30,11",
        "Exchange rate,1.08,",
    ],
)
def test_settings_or_totals_under_an_unknown_label_are_refused_until_kept(row):
    text = f"{TABLE}D,20,9\n{row}"
    assert "`skip_row=6`" in refusal(text).detail
    assert len(values(text, keep_row=[6])) == 5


def test_a_row_named_like_a_benchmark_is_a_supplier_and_is_reported():
    assert "doubtful_supplier" in warnings_of(read(TABLE + "Target,15,5"))


def test_unlabelled_weights_above_the_header_are_not_dropped_as_a_title():
    assert "`skip_row=1`" in refusal(",70%,30%\n" + TABLE).detail
    assert values(",70%,30%\n" + TABLE, skip_row=[1]) == ROWS


def test_a_row_that_reads_like_statistics_is_a_supplier_once_it_is_stored():
    destination = Destination(PROBLEM.criteria, {"Total Solution"})
    assert len(values("Supplier,q\nA,3\nTotal Solution,1", destination=destination)) == 2

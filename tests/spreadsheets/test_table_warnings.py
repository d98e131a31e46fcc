"""Warnings about a table that reads without errors."""

from tests.spreadsheets.example_tables import PROBLEM
from tests.spreadsheets.support import read, warnings_of
from topsis_rad.spreadsheets.options import Destination, StoredCriterion


def test_prices_in_several_currencies_are_reported():
    assert "several_currencies" in warnings_of(read("Supplier,Price,Currency\nA,1,EUR\nB,1,USD"))


def test_another_unit_than_the_stored_one_is_reported():
    assert "other_unit" in warnings_of(read("Supplier,lead time\nA,3 weeks", destination=PROBLEM))


def test_an_id_that_lost_its_zeros_is_reported():
    table = read("ID,q\n17,1", destination=Destination(PROBLEM.criteria, {"0017"}))
    assert '"17" and "0017"' in warnings_of(table)["similar_keys"]


def test_fractions_for_a_criterion_in_percent_are_reported():
    destination = Destination([StoredCriterion("On-time", unit="%")])
    assert "other_unit" in warnings_of(read("Supplier,On-time\nA,0.97", destination=destination))
    assert not read("Supplier,On-time\nA,0.97%", destination=destination).warnings


def test_two_spellings_of_a_supplier_are_reported():
    table = read("Supplier,Price\nAcme Ltd,1\nACME Ltd.,2", aggregate=["mean"])
    assert "similar_keys" in warnings_of(table)


def test_a_fraction_among_percentages_that_only_the_header_marks_is_reported():
    table = read("Supplier,On-time %,Defects %\nA,97.5,0.4\nB,0.91,2\nC,88,3")
    doubts = [each for each in table.warnings if each.code == "doubtful_percentage"]
    assert [(each.criterion, "row 3" in each.detail) for each in doubts] == [("On-time %", True)]

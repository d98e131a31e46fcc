"""Numbers as people write them: decimal marks, units, typos and missing values."""

import pytest

from tests.spreadsheets.support import read, refusal, values, warnings_of


def column(*cells, header="Price"):
    return "\n".join(
        [f"Supplier\t{header}", *(f"S{index}\t{cell}" for index, cell in enumerate(cells))]
    )


def numbers(*cells, **options):
    return [row[0] for row in values(column(*cells), **options).values()]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("1,234.50", 1234.5),
        ("1.234,50", 1234.5),
        ("1 234,5", 1234.5),
        ("1\u202f234,5\u00a0€", 1234.5),
        ("CHF 1\u2019234.50", 1234.5),
        ("12,34,567.5", 1234567.5),
        ("1.234.567", 1234567),
        ("1,234,567", 1234567),
        ("0.125", 0.125),
        ("0,125", 0.125),
        ("1234.125", 1234.125),
        (".5", 0.5),
        ("($1,234.50)", -1234.5),
        ("$ (12.00)", -12),
        ("-$5", -5),
        ("$-5", -5),
        ("12,5-", -12.5),
        ("\u22123", -3),
        ("+3", 3),
        ("1.250,- €", 1250),
        ("R$ 9,90", 9.9),
        ("97.5%", 97.5),
        ("(2.5%)", -2.5),
        ("1.5E+3", 1500),
        ("1,5e-3", 0.0015),
        ("1.250E+03", 1250),
        ("\uff11\uff12", 12),
        ("12 days", 12),
    ],
)
def test_a_number_reads_as_people_write_it(cell, expected):
    assert numbers(cell) == [expected]


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "14l0.25",
            "1O",
            "1.2k",
            "5 k",
            "1_000",
            "1,23,4",
            "1.2.3",
            "12 34",
            "10-12",
            "<5",
            "--5",
        ),
        *("(5", "-5-", "inf", "1e999", "10²", "0x1F", "1/2", "No", "none", "####", "3 Mar", "5."),
        *("2026-01-05", "12:30"),
    ],
)
def test_a_typo_is_an_error_at_its_cell(cell):
    error = refusal(column("10", "20", cell, "30"))
    assert error.detail.startswith(f'Row 4, column B ("Price"): "{cell}"')


@pytest.mark.parametrize(
    "cell", ["", "n/a", "N/A", "-", "\u2014", "$ -", "#DIV/0!", "#N/A", "#NAME?", "#WERT!", "NULL"]
)
def test_a_gap_is_missing_and_not_zero(cell):
    assert numbers("10", cell, "0") == [10, None, 0]


def test_one_unambiguous_cell_settles_the_columns_decimal_mark():
    assert numbers("1.250", "2.400", "980,5") == [1250, 2400, 980.5]
    assert numbers("1.250", "2.400", "980.5") == [1.25, 2.4, 980.5]
    assert numbers("1,250", "980.5") == [1250, 980.5]


def test_another_column_or_a_row_of_weights_settles_the_decimal_mark():
    assert values("Supplier;Price;Rating\nA;1.250;4,5") == {"A": [1250, 4.5]}
    assert values("Supplier;Price;Days\nA;1.250;4\nWeight;0,6;0,4") == {"A": [1250, 4]}


def test_columns_that_disagree_settle_nothing_for_a_third():
    assert values("Supplier;B;C\nA;1,5;2.5") == {"A": [1.5, 2.5]}
    assert refusal("Supplier;B;C;D\nA;1,5;2.5;1.250").code == "ambiguous_number"


def test_an_ignored_column_does_not_settle_the_decimal_mark():
    assert refusal("Supplier;Version;Price\nA;1.2;1.250", ignore=["Version"]).code == (
        "ambiguous_number"
    )


@pytest.mark.parametrize("cell", ["1.250", "1,250", "-12.500", "€1.250"])
def test_an_ambiguous_number_is_refused(cell):
    error = refusal(column(cell, "7"))
    assert (error.code, error.faults[0].pointer) == ("ambiguous_number", "/decimal")


def test_the_decimal_option_settles_an_ambiguous_number():
    assert numbers("1.250", decimal=",") == [1250]
    assert numbers("1.250", decimal=".") == [1.25]


def test_a_number_against_the_decimal_option_is_an_error():
    assert '"12.5"' in refusal(column("12.5"), decimal=",").detail


def test_a_comma_separated_file_has_decimal_points_and_says_so():
    table = read('Supplier,Price,Volume\nA,1.250,"2,400"')
    assert table.suppliers.values.tolist() == [[1.25, 2400]]
    assert "`decimal=,`" in warnings_of(table)["decimal_assumed"]


def test_the_number_with_the_rarer_decimal_mark_is_the_error():
    assert refusal(column("1.5", "2,5", "3.5")).detail.startswith("Row 3")


@pytest.mark.parametrize(
    "cells",
    [("$10", "$12", "€11"), ("97%", "95%", "0.91"), ("3 days", "1 day", "2 weeks"), (1, 2, "3 m")],
)
def test_units_are_never_mixed(cells):
    error = refusal(column(*cells))
    assert (error.code, error.detail[:5]) == ("mixed_units", "Row 4")


def test_one_unit_in_several_spellings_is_the_criterions_unit():
    table = read(column("€10", "12 EUR", "11"))
    assert (table.criteria[0].unit, table.suppliers.values[:, 0].tolist()) == ("€", [10, 12, 11])


def test_many_bad_cells_do_not_turn_a_column_into_text():
    assert len(refusal(column("10", "1.2k", "on request", "3k")).faults) == 3


@pytest.mark.parametrize(
    "cells", [("1.2k", "3k"), ("$5 a unit", "$6 a unit"), ("4/5", "3/5"), ("5-7 days", "2-3 days")]
)
def test_a_column_of_unreadable_measures_does_not_drop_out_of_the_ranking(cells):
    assert refusal(column(*cells)).code == "not_a_number"


@pytest.mark.parametrize(
    ("cells", "unit"),
    [(("$5/unit", "$6 / unit"), "$/unit"), (("5 EUR/kg", "6 €/kg"), "€/kg"), (("5d", "6d"), "d")],
)
def test_a_unit_that_the_whole_column_shares_is_read(cells, unit):
    table = read(column(*cells))
    assert (table.suppliers.values.ravel().tolist(), table.criteria[0].unit) == ([5, 6], unit)


def test_prices_per_different_quantities_are_an_error():
    assert refusal(column("5 €/kg", "4800 €/t")).code == "mixed_units"


def test_no_bid_is_missing():
    assert values(column("5", "No bid")) == {"S0": [5], "S1": [None]}


def test_a_number_that_the_style_of_other_columns_makes_tiny_is_reported():
    text = "Supplier;Price;Rate\nA;1.250;97.5\nB;{};90"
    assert "1.25" in warnings_of(read(text.format(980)))["decimal_assumed"]
    assert "decimal_assumed" not in warnings_of(read(text.format(2)))


def test_a_bare_fraction_is_blamed_and_not_the_percentage_beside_it():
    assert '"0.91" has no unit' in refusal(column("97.5%", "0.91")).detail

"""Directions, weights, levels and units, from rows, headers and options."""

import pytest

from tests.spreadsheets.support import read, refusal, rows_of, warnings_of

HEADER, BODY = "Supplier,Price,Quality\n", "A,10,4\nB,20,6\n"


def settings(text, *names, **options):
    table = read(text, **options)
    assert list(rows_of(table)) == ["A", "B"]
    return [[getattr(column, name) for column in table.criteria] for name in names]


@pytest.mark.parametrize(
    "row",
    [
        *("Direction,-,+", "Type,-1,1", "Impacts,min,max", "Criteria type,Cost,Benefit"),
        *("B/NB,nb,b", ",-,+", ",min,max", ",-1,1", "Goal,min,max"),
    ],
)
@pytest.mark.parametrize("order", ["{row}\n{h}{b}", "{h}{row}\n{b}", "{h}{b}\n{row}"])
def test_directions_are_read_above_and_below(row, order):
    text = order.format(row=row, h=HEADER, b=BODY)
    assert settings(text, "direction") == [["cost", "benefit"]]


def test_weights_and_levels_are_read():
    text = f"Weight (%),60%,40%\n{HEADER}{BODY}Type,-,+\nVPL,25,3\nDPL,10,8"
    assert settings(text, "weight", "veto", "desired") == [[60, 40], [25, 3], [10, 8]]


def test_options_overrule_the_rows():
    text = f"{HEADER}{BODY}Type,+,-\nWeight,1,oops"
    options = {"cost": ["price"], "benefit": ["@C"], "weight": ["Quality:3"]}
    assert settings(text, "direction", "weight", **options) == [["cost", "benefit"], [1, 3]]


def test_a_direction_is_never_guessed_from_a_name():
    table = read("Supplier,Cost,Price\nA,1,2")
    assert [column.direction for column in table.criteria] == [None, None]
    assert "directions_assumed" in warnings_of(table)


def test_a_row_of_units_is_no_supplier():
    assert settings(f"{HEADER},EUR,points\n{BODY}", "unit") == [["EUR", "points"]]


def test_a_level_may_be_a_grade():
    text = "Supplier,ISO,Days\nA,Yes,1\nB,No,2\nVeto,Yes,0\nDesired,yes,5"
    assert settings(text, "veto", "desired") == [[1, 0], [1, 5]]


def test_a_supplier_graded_with_signs_or_letters_is_no_direction_row():
    options = {"grade": ["+:1", "B:2", "C:3", "-:0"]}
    assert rows_of(read(f"{HEADER}A,+,-\nB,B,C", **options)) == {"A": [1, 0], "B": [2, 3]}


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("Weight,1,", "missing_setting"),
        ("Weight,1,high", "not_a_number"),
        ("Weight,-1,2", "negative_weight"),
        ("Weight,0,0", "no_weight"),
        ("Weight,60%,0.4", "mixed_units"),
        ("Weight,1,2\nWeights,2,1", "repeated_setting"),
        ("Type,0,1", "unknown_direction"),
        ("Type,-,", "unknown_direction"),
        ("Veto,1,2", "missing_setting"),
        ("Veto,25,3\nDesired,10,8", "levels_against_direction"),
    ],
)
def test_an_unsound_setting_is_an_error(rows, code):
    assert refusal(HEADER + BODY + rows).code == code


@pytest.mark.parametrize("rows", ["A,97%\nVeto,0.9\nDesired,99%", "A,0.97\nVeto,90%\nDesired,99%"])
def test_a_fraction_and_a_percentage_are_not_compared(rows):
    assert refusal("Supplier,On-time\n" + rows).code == "mixed_units"


def test_a_setting_may_be_named_at_length():
    table = read("Supplier,Q\nA,7\nWeighting factor,2\nVeto threshold,5\nDesired value,9")
    assert [(column.weight, column.veto, column.desired) for column in table.criteria] == [
        (2, 5, 9)
    ]


def test_percentages_in_the_headers_are_weights_if_they_share_out_a_hundred():
    text = "Supplier,Price (62.5%),Quality ({}%)\nA,1,2\n"

    def weights(text):
        return [column.weight for column in read(text).criteria]

    assert weights(text.format(37.5)) == [62.5, 37.5]
    assert weights(text.format(37.5) + "Weight,1,3") == [1, 3]
    assert weights(text.format(20)) == [None, None]
    assert "weights_assumed" in warnings_of(read(text.format(20)))


@pytest.mark.parametrize("cells", ["-1,00;1,00", "(1);1", "-1 €;100E-2"])
def test_a_direction_may_have_the_number_format_of_its_column(cells):
    table = read(f"Supplier;Price;Quality\nA;10;4\nDirection;{cells}")
    assert [column.direction for column in table.criteria] == ["cost", "benefit"]


def test_a_remark_in_the_row_of_weights_makes_no_criterion():
    table = read("Supplier,Price,Remarks\nA,10,late\nWeight,1,as agreed")
    assert [column.criterion for column in table.criteria] == ["Price"]

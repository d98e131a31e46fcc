"""Targets, optional criteria and tie breakers."""

import pytest

from tests.spreadsheets.support import read, refusal, warnings_of

TABLE = "Supplier,Price,Days\nA,108,12\nB,80,30\n"
LEVELS = "Veto,120,5\nDesired,80,10\n"
UPPER = "Upper desired,,14\nUpper veto,-,20\n"
DIRECTIONS = "Direction,-,target\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TABLE + DIRECTIONS + LEVELS + UPPER, {}),
        (DIRECTIONS + LEVELS + UPPER + TABLE, {}),
        (TABLE + ",min,Target\n" + LEVELS + UPPER, {}),
        (
            TABLE + "Direction,-,+\n" + LEVELS,
            {"target": ["Days"], "upper_desired": ["Days:14"], "upper_veto": ["Days:20"]},
        ),
    ],
)
def test_a_target_has_four_levels(text, options):
    assert [
        (each.direction, each.veto, each.desired, each.upper_desired, each.upper_veto)
        for each in read(text, **options).criteria
    ] == [("cost", 120, 80, None, None), ("target", 5, 10, 14, 20)]


def test_a_column_may_be_named_target():
    table = read(",Cost,Target\nA,1,2")
    assert [column.criterion for column in table.criteria] == ["Cost", "Target"]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (DIRECTIONS, "has no veto level"),
        (DIRECTIONS + LEVELS + "Upper veto,,20", "`upper_desired=Days:number`"),
        (DIRECTIONS + LEVELS + UPPER.replace("14", "9"), "(9) cannot be below its desired level"),
        (DIRECTIONS + LEVELS.replace(",5", ",11") + UPPER, "(10) cannot be below its veto level"),
        ("Direction,-,+\n" + LEVELS + UPPER, "`target=Days`"),
    ],
)
def test_levels_that_do_not_fit_a_target_are_refused(rows, said):
    assert said in refusal(TABLE + rows).detail


def test_a_column_has_one_direction():
    assert "both a cost and a target" in refusal(TABLE, cost=["Days"], target=["Days"]).detail


@pytest.mark.parametrize(
    ("row", "given"),
    [("Optional,no,yes", []), ("Optional,,x", []), ("Optional?,0,1", []), ("", ["days"])],
)
def test_a_criterion_can_be_optional(row, given):
    table = read(TABLE + LEVELS + row, cost=["Price"], optional=given)
    assert [column.optional for column in table.criteria] == [False, True]
    assert "rule_ignored" not in warnings_of(table)
    assert "no levels" in warnings_of(read(TABLE + row, optional=given))["rule_ignored"]


@pytest.mark.parametrize("row", ["Optional,maybe,yes", "Tie breaker,1,1", "Tie breaker,first,"])
def test_an_unclear_cell_is_refused(row):
    assert refusal(TABLE + row).code == "unknown_setting"


def test_tie_breakers_keep_their_order():
    assert read(TABLE, tie_breaker=["Days", "@B"]).tie_breakers == ["Days", "Price"]
    assert read(TABLE + "Tie-breaker,2,1").tie_breakers == ["Days", "Price"]
    assert read(TABLE + "Tie breaker,2,1", tie_breaker=["Price"]).tie_breakers == ["Price"]
    assert "twice" in refusal(TABLE, tie_breaker=["Days", "days"]).detail

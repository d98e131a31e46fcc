"""What a group weighs, and when the reader asks."""

import pytest

from tests.spreadsheets.support import read, refusal, shares_of, warnings_of

HEADER = "Supplier,Price,Finish,Fit,Life\n"
BODY = "A,108,5,4,3\nB,80,2,1,2\n"
LEVELS = "Veto,0,0,0,0\nDesired,120,5,5,5\n"
TENDER = {"Price": 40, "Quality": 60, "Finish": 30, "Fit": 18, "Life": 12}


def table_of(bands, rows="", header=HEADER):
    return f",{bands}\n{header}{BODY}{rows}"


@pytest.mark.parametrize(
    ("bands", "rows"),
    [
        (",Quality,,", "Weight,40,30,18,12"),
        (",Quality,,", "Weight,0.4,0.3,0.18,0.12"),
        (",Quality (60%),,", "Weight,40%,30%,18%,12%"),
        (",Quality (60%),,", "Weight,0.4,0.3,0.18,0.12"),
        (",Quality 60 %,,", "Weight,40,50,30,20"),
        (",Quality (60%),,", "Weight,100,50,30,20"),
        (",Quality - 60%,,", "Weight,1,0.5,0.3,0.2"),
        ("Price (40%),Quality (weight: 60%),,", "Weight,1,5,3,2"),
        ("Price (40 points),Quality (60 points),,", "Weight,1,5,3,2"),
        ("Price (400 pts),Quality (600 pts),,", "Weight,1,5,3,2"),
        ("Price (40),Quality (60),,", "Weight,1,5,3,2"),
        (",Quality,,", "Weight,100,50,30,20\nGroup weight,40,60,,"),
        (",Quality,,", "Weight,100,50,30,20\nGroup weight,2,3,3,3"),
        (",Quality,,", "Weight,40,50,30,20\nGroup weight,,,60,"),
        (",Quality,,", "Weight,40,50,30,20\nGruppengewicht,,0.6,,"),
        (",Quality,,", "Weight,2,5,3,2\nGroup weight,,3,,"),
        (",Quality,,", "Weight,1,5,3,2\nGroup weight,,60%,,"),
    ],
)
def test_the_ways_to_write_forty_sixty(bands, rows):
    table = read(table_of(bands, rows))
    assert shares_of(table) == TENDER
    assert "doubtful_group_weights" not in warnings_of(table)


@pytest.mark.parametrize(
    ("band", "header"),
    [
        ("Quality", "Price (40%),Finish (30%),Fit (18%),Life (12%)"),
        ("Quality", "Price (40%),Finish (50%),Fit (30%),Life (20%)"),
        ("Quality (60%)", "Price (40%),Finish (50%),Fit (30%),Life (20%)"),
        ("Quality (60%)", "Price,Finish (30%),Fit (18%),Life (12%)"),
    ],
)
def test_percentages_in_headers_are_weights(band, header):
    table = read(table_of(f",{band},,", header=f"Supplier,{header}\n"))
    assert {key.split()[0]: share for key, share in shares_of(table).items()} == TENDER
    assert "weights_from_headers" in warnings_of(table)
    assert "weights_assumed" not in warnings_of(table)


def test_a_percentage_that_shares_out_nothing_is_no_weight():
    table = read(table_of(",Quality,,", header="Supplier,Price,Finish (95%),Fit,Life\n"))
    assert shares_of(table)["Finish (95%)"] == shares_of(table)["Fit"]
    assert "weights_assumed" in warnings_of(table)


@pytest.mark.parametrize(
    ("bands", "weights", "cure"),
    [
        (",Quality,,", "100,33,33,33", ["Quality:60", "Price:40"]),
        ("Cost,,Quality,", "0.7,0.3,0.5,0.5", ["quality:3", "Cost:2"]),
        ("Cost,,Quality,", "70%,30%,50%,50%", ["Quality:60%"]),
    ],
)
def test_siblings_that_are_each_shared_out_weigh_the_same_and_it_is_said(bands, weights, cure):
    text = table_of(bands, f"Weight,{weights}")
    assert shares_of(read(text))["Quality"] == 50
    assert "taken to weigh the same" in warnings_of(read(text))["group_weights_assumed"]
    assert shares_of(read(text, group_weight=cure))["Quality"] == 60


def test_a_weight_that_each_member_repeats_is_the_groups_if_only_that_adds_up():
    table = read(table_of(",Quality,,", "Weight,40%,60%,60%,60%"))
    assert (shares_of(table)["Quality"], shares_of(table)["Fit"]) == (60, 20)
    assert "repeat one weight" in warnings_of(table)["group_weights_assumed"]
    assert shares_of(read(table_of(",Quality,,", "Weight,40,20,20,20")))["Quality"] == 60


def test_a_group_that_is_shared_out_beside_a_plain_weight_needs_its_own():
    text = table_of(",Quality,,", "Weight,40,50,30,20")
    assert refusal(text).code == "missing_group_weight"
    assert shares_of(read(text, group_weight=["Quality:60"]))["Quality"] == 60


def test_a_plain_weight_is_set_against_the_siblings_own_and_it_is_said():
    options = {"group_weight": ["Quality:60"]}
    table = read(table_of(",Quality,,", "Weight,20,1,1,1"), **options)
    assert shares_of(table)["Quality"] == 75
    assert 'against 20 for "Price"' in warnings_of(table)["group_weights_assumed"]
    error = refusal(table_of(",Quality,,", "Weight,100,50,30,20"), **options)
    assert 'none for "Price"' in error.detail


def test_a_group_beside_gates_alone_needs_no_weight():
    assert shares_of(read(table_of(",Quality,,", "Weight,0,50,30,20")))["Quality"] == 100


def test_with_no_weights_siblings_weigh_the_same_and_it_is_said():
    table = read(table_of(",Quality,,"))
    assert (shares_of(table)["Price"], shares_of(table)["Fit"]) == (50, 16.7)
    assert "weigh the same" in warnings_of(table)["group_weights_assumed"]
    assert {column.weight for column in table.criteria} == {None}


def test_what_a_percentage_leaves_goes_to_the_rest_and_it_is_said():
    table = read(table_of(",,Quality (60%),"))
    assert shares_of(table) == {"Price": 20, "Finish": 20, "Quality": 60, "Fit": 30, "Life": 30}
    assert "40% that is left" in warnings_of(table)["group_weights_assumed"]


@pytest.mark.parametrize(
    ("bands", "options"),
    [(",Quality,,", {"group_weight": ["Quality:60"]}), (",Quality (100%),,", {})],
)
def test_a_weight_that_leaves_the_siblings_open_is_refused(bands, options):
    error = refusal(table_of(bands), **options)
    assert (error.code, "`group_weight=Price:" in error.detail) == ("missing_group_weight", True)


@pytest.mark.parametrize(
    ("outer", "inner", "rows"),
    [
        ("Technical", "Quality,,Life", "Weight,40,24,24,12"),
        ("Technical (60%)", "Quality (80%),,Life (20%)", ""),
        ("Technical (60%)", "Quality (48%),,Life (12%)", ""),
        ("Technical", "Quality (48%),,Life (12%)", ""),
        ("Technical (60%)", "Quality (80%),,Life", ""),
        ("Technical (60%)", "Quality (48%),,Life", "Weight,40,1,1,12"),
        ("Technical", "Quality,,Life", "Group weight,40,60,,\nSubgroup weight,100,80,,20"),
    ],
)
def test_nested_groups_are_weighed_within_the_whole_or_their_parent(outer, inner, rows):
    shares = shares_of(read(f",,{outer},,\n" + table_of(f",{inner}", rows)))
    assert shares == {
        "Price": 40,
        "Technical": 60,
        "Quality": 48,
        "Finish": 24,
        "Fit": 24,
        "Life": 12,
    }


def test_an_inner_percentage_that_may_be_of_the_whole_or_the_parent_is_refused():
    text = ",,Technical (60%),,\n" + table_of(",Quality (40%),,Life")
    assert refusal(text).code == "missing_group_weight"


@pytest.mark.parametrize(
    ("bands", "rows", "share"),
    [
        ("Price (30%),Quality (60%),,", "", 66.7),
        ("Price (50%),Quality (50%),,", "Weight,40,30,18,12", 50),
        ("Price (40%),Quality (60%),,", "Group weight,30,70,,", 70),
    ],
)
def test_weights_that_disagree_are_reported(bands, rows, share):
    table = read(table_of(bands, rows))
    assert shares_of(table)["Quality"] == share
    assert "doubtful_group_weights" in warnings_of(table)


@pytest.mark.parametrize(
    ("rows", "options", "code"),
    [
        ("Group weight,40,60,50,", {}, "conflicting_setting"),
        ("Group weight,40,-60,,", {}, "negative_weight"),
        ("Group weight,40,lots,,", {}, "not_a_number"),
        ("Group weight,0,0,,", {}, "no_weight"),
        ("Group weight,1,2,,\nGroup weight,1,2,,", {}, "repeated_setting"),
        ("Weight,40,60,,", {}, "missing_setting"),
        ("", {"group_weight": ["Service:3"]}, "invalid_option"),
        ("", {"group_weight": ["Quality:3", "quality:2"]}, "invalid_option"),
        ("", {"group_minimum": ["Quality:60"]}, "invalid_group_minimum"),
        ("", {"group_minimum": ["Fit:0.5"]}, "invalid_option"),
        ("Group minimum,0.5,,,", {}, "invalid_group_minimum"),
    ],
)
def test_faulty_numbers_of_groups_are_refused(rows, options, code):
    assert refusal(table_of(",Quality,,", rows), **options).code == code


@pytest.mark.parametrize(
    ("rows", "given"), [("Group minimum,,60%,,", []), ("", ["Quality:0.6"]), ("", ["quality:60%"])]
)
def test_a_group_takes_a_minimum(rows, given):
    table = read(table_of(",Quality,,", LEVELS + rows), group_minimum=given)
    assert [(group.key, group.minimum) for group in table.groups] == [("Quality", 0.6)]
    assert "rule_ignored" not in warnings_of(table)


def test_a_heading_that_repeats_its_criterion_is_a_group_only_for_a_minimum():
    text = table_of("Price,Quality,,", LEVELS)
    weights = {"group_weight": ["Price:40", "Quality:60"]}
    assert [group.key for group in read(text, **weights).groups] == ["Quality"]
    table = read(text, group_minimum=["Price:0.5"], **weights)
    assert (table.groups[0].key, table.groups[0].minimum) == ("Price (group)", 0.5)
    assert shares_of(table)["Price"] == shares_of(read(text, **weights))["Price"] == 40


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        ("", {"group_minimum": ["Quality:0.5"]}, "no levels"),
        (LEVELS + "Weight,1,0,0,0", {"group_minimum": ["Quality:0.5"]}, "No member"),
        ("", {"group": ["Price:Quality"], "group_weight": ["Quality:2"]}, "no sibling"),
    ],
)
def test_a_setting_that_can_do_nothing_says_so(rows, options, cause):
    assert cause in warnings_of(read(table_of(",Quality,,", rows), **options))["rule_ignored"]

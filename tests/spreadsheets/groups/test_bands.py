"""Which rows name groups, and which criteria each name spans."""

import pytest

from tests.spreadsheets.support import paths_of, read, refusal, rows_of, warnings_of, workbook
from topsis_rad.spreadsheets.options import Destination, StoredCriterion

HEADER = "Supplier,Price,Finish,Fit,Life\n"
BODY = "A,108,5,4,3\nB,80,2,1,2\n"
TABLE = HEADER + BODY
ROWS = {"A": [108, 5, 4, 3], "B": [80, 2, 1, 2]}
KEYS = ["Price", "Finish", "Fit", "Life"]
QUALITY = dict.fromkeys(KEYS[1:], "Quality")
NESTED = {
    "Finish": "Technical > Quality",
    "Fit": "Technical > Quality",
    "Life": "Technical",
}


def merged(text, *ranges):
    rows = [[int(c) if c.isdecimal() else c for c in line.split(",")] for line in text.splitlines()]

    def merge(sheet):
        for cells in ranges:
            sheet.merge_range(cells, rows[int(cells[1]) - 1][ord(cells[0]) - ord("A")])

    return workbook(rows, finish=merge)


def groups_in(content, **options):
    table = read(content, **options)
    assert rows_of(table) == ROWS
    assert [column.criterion for column in table.criteria] == KEYS
    return paths_of(table)


@pytest.mark.parametrize("label", ["Group", "GROUPS:", "Criteria group", "Gruppe", "Catégorie"])
@pytest.mark.parametrize("cells", [",Quality,Quality,Quality", "-,Quality,,", "Price,Quality,,"])
@pytest.mark.parametrize(
    "layout",
    ["{row}{header}{body}", "{header}{row}{body}", "{header}{body}{row}", "{row}\n{header}{body}"],
)
def test_a_group_row_gives_groups_wherever_it_stands(label, cells, layout):
    assert groups_in(layout.format(row=f"{label},{cells}\n", header=HEADER, body=BODY)) == QUALITY


def test_the_suppliers_may_stand_right_of_the_criteria():
    text = "Price,Finish,Fit,Life,Supplier\n108,5,4,3,A\n80,2,1,2,B\n"
    assert groups_in(text + ",Quality,,Life,Subgroup\n,Technical,,,Group") == NESTED


def test_a_full_group_row_is_not_taken_for_the_header():
    row = "Group,Cost,Quality,Quality,Quality\n"
    for corner in ("", "Offer"):
        assert groups_in(row + TABLE.replace("Supplier", corner)) == {"Price": "Cost", **QUALITY}


def test_a_blank_is_no_group_where_names_are_repeated():
    assert groups_in(TABLE + "Group,,Quality,,quality") == {"Finish": "Quality", "Life": "Quality"}


@pytest.mark.parametrize(
    "content",
    [
        ",,Quality,,\n" + TABLE,
        ",Price,Quality,,\n" + TABLE,
        ",,Quality,Quality,Quality\n" + TABLE,
        "Supplier,Price,Quality,,\n,,Finish,Fit,Life\n" + BODY,
        "Tender 7,,,,\n,,Quality,,\n" + TABLE,
        ",Criteria,,,\n,,Quality,,\n" + TABLE,
        ",,Quality,,\n,EUR,points,,\n" + TABLE,
        ",,Quality,,\nWeight,4,3,2,1\n" + TABLE,
        merged(",,Quality\n" + TABLE, "C1:E1"),
        merged(",,Quality\n" + TABLE),
        merged("Supplier,Price,Quality\n,,Finish,Fit,Life\n" + BODY, "A1:A2", "B1:B2", "C1:E1"),
        merged("Tender 7\n,,Quality\n" + TABLE, "A1:E1", "C2:E2"),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_a_heading_over_criteria_is_their_group(content):
    assert groups_in(content) == QUALITY


def test_a_workbook_says_where_a_heading_ends():
    content = merged(",,Quality\n" + TABLE, "C1:D1")
    assert groups_in(content) == {"Finish": "Quality", "Fit": "Quality"}


@pytest.mark.parametrize(
    "content",
    [
        ",,Technical,,\n,,Quality,,Life\n" + TABLE,
        "Supplier,Price,Technical,,\n,,Quality,,Life\n,,Finish,Fit,\n" + BODY,
        TABLE + "Subgroup,,Quality,Quality,\nGroup,,Technical,Technical,Technical",
        ",,Technical,,\n" + TABLE + "Group,,Quality,Quality,",
        merged(
            "Supplier,Price,Technical\n,,Quality,,Life\n,,Finish,Fit\n" + BODY,
            *("A1:A3", "B1:B3", "C1:E1", "C2:D2", "E2:E3"),
        ),
    ],
    ids=["above", "three rows", "labelled", "both", "xlsx"],
)
def test_several_rows_give_nested_groups(content):
    assert groups_in(content) == NESTED


def test_an_inner_heading_ends_with_the_outer_one():
    assert groups_in(",Cost,,Quality,\n,Bid,,,\n" + TABLE) == {
        **dict.fromkeys(["Price", "Finish"], "Cost > Bid"),
        **dict.fromkeys(["Fit", "Life"], "Quality"),
    }


def test_a_short_second_row_completes_the_header():
    table = read("Supplier,A,B,C,D,E,Quality,\n,,,,,,Finish,Fit\nX,1,2,3,4,5,6,7")
    assert paths_of(table) == {"Finish": "Quality", "Fit": "Quality"}


@pytest.mark.parametrize(
    "above",
    [
        "Supplier scorecard,,,,",
        "Scorecard,,Confidential,,",
        ",Scores,,,",
        ",,Bid comparison 2026,,",
        ",,as agreed,,",
        "Project,Depot,Buyer,Jane,",
        "Buyer:,Jane,Date:,today,",
        "Category,Castings,,,",
        "Category,Steel castings,,Date,2026-03-01",
        ",Prepared by Anna,,March 2026,",
        ",EUR,points,,",
        ",€/kg,(1-5),,",
        ",days,%,%,%",
        ",Cost,Look,Size,Years of use",
        ",,Quality,,\n",
    ],
)
def test_a_title_or_a_row_of_units_is_no_group(above):
    assert groups_in(f"{above}\n{TABLE}") == {}


@pytest.mark.parametrize("text", ["Group,Quality,,,\n" + TABLE, TABLE + "Group,Part A,,,"])
def test_a_name_that_runs_on_over_every_criterion_is_asked_about(text):
    error = refusal(text)
    assert (error.code, "`group=Life:`" in error.detail) == ("ambiguous_group", True)
    assert list(groups_in(text, group=["Life:"])) == KEYS[:3]
    assert groups_in(text, group=["none"]) == {}


@pytest.mark.parametrize("heading", ["Quality", "Part A (60%)"])
def test_a_heading_that_runs_on_over_every_criterion_is_warned_of(heading):
    table = read(f",{heading},,,\n{TABLE}")
    assert (table.groups, heading in warnings_of(table)["groups_not_read"]) == ([], True)


def test_a_group_row_that_is_taken_for_a_caption_says_how_to_have_it_read():
    row = "Group,Cost,Audit 2026,,\n"
    assert "below the header" in warnings_of(read(row + TABLE))["groups_not_read"]
    assert groups_in(TABLE + row)["Fit"] == "Audit 2026"


def test_a_setting_that_is_merged_across_holds_for_each_column():
    rows = "Max,200,5,,\nVeto,0,,,\nDesired,120,5,,\nOptional,,Yes,,\nDirection,+,+,,"
    table = read(
        merged(TABLE + "Min,0,,,\n" + rows, "B4:E4", "C5:E5", "B6:E6", "C7:E7", "C8:E8", "C9:E9")
    )
    found = [
        (c.min, c.max, c.veto, c.desired, bool(c.optional), c.direction) for c in table.criteria
    ]
    assert found[1:] == [(0, 5, 0, 5, True, "benefit")] * 3


def test_a_row_that_might_be_groups_says_how_to_make_it_so():
    table = read(",,Supplier capability,,\n" + TABLE)
    assert "start it with the word Group" in warnings_of(table)["groups_not_read"]


@pytest.mark.parametrize("is_workbook", [False, True])
def test_a_heading_over_other_columns_is_no_group(is_workbook):
    text = (
        "Bidder,,Address,,,Quality,\nVendor no,Name,Country,City,Price,Finish,Fit\n"
        "1,A,UK,York,108,5,4\n2,B,DE,Ulm,80,2,1"
    )
    table = read(merged(text, "A1:B1", "C1:D1", "F1:G1") if is_workbook else text)
    assert paths_of(table) == {"Finish": "Quality", "Fit": "Quality"}


@pytest.mark.parametrize(("one", "other"), [("Group 1", "Group 2"), ("Optional", "Required")])
def test_a_heading_may_read_like_a_label(one, other):
    found = groups_in(f",{one},,{other},\n" + TABLE)
    assert list(found.values()) == [one, one, other, other]


def test_a_category_row_of_directions_stays_one():
    table = read(TABLE + "Category,cost,benefit,benefit,benefit")
    assert (table.criteria[0].direction, table.groups) == ("cost", [])


@pytest.mark.parametrize("corner", ["Supplier", "Category"])
def test_the_keys_of_a_joined_header_stay(corner):
    table = read(f",Cost,,Quality,\n{corner},Q1,Q2,Q1,Q2\nA,1,2,3,4")
    assert paths_of(table) == {
        **{"Cost Q1": "Cost", "Cost Q2": "Cost"},
        **{"Quality Q1": "Quality", "Quality Q2": "Quality"},
    }


def test_the_groups_are_reported_and_can_be_turned_off():
    text = "Tender 7\n,,Quality,,\n" + TABLE + "Weight,40,30,20,10"
    table = read(text)
    said = warnings_of(table)["groups_read"]
    assert 'row 2: "Quality" (60%) has "Finish", "Fit", "Life"; in no group: "Price" (40%)' in said
    assert [(each.row, each.kind) for each in table.setting_rows] == [(2, "group"), (6, "weight")]
    assert warnings_of(table)["title_rows_left_out"].endswith('row 1 ("Tender 7").')
    assert groups_in(text, group=["none"]) == groups_in(text, skip_row=[2]) == {}
    turned_off = read(TABLE + "Group,,Quality,,\nGroup weight,40,60,,", group=["none"])
    assert (turned_off.groups, turned_off.criteria[0].weight) == ([], None)
    assert "rows 4, 5" in warnings_of(turned_off)["setting_rows_left_out"]


def test_options_set_groups_and_overrule_the_file():
    nested = [f"{key}:{path}" for key, path in NESTED.items()]
    assert groups_in(TABLE, group=nested) == NESTED
    moved = groups_in(",,Quality,,\n" + TABLE, group=["Life:", "Price:quality"])
    assert moved == dict.fromkeys(["Price", "Finish", "Fit"], "quality")


@pytest.mark.parametrize("group", [["Fit"], ["Fit:A", "Fit:B"], ["Fit:A > "], ["Nil:A"]])
def test_a_malformed_group_option_is_refused(group):
    assert refusal(TABLE, group=group).code == "invalid_option"


def test_a_group_never_shares_a_key():
    table = read(TABLE + "Group,Price,Price,Quality,Quality\nSubgroup,Other,,Other,")
    assert [(each.key, each.name, each.group) for each in table.groups] == [
        ("Price (group)", "Price", None),
        ("Price / Other", "Other", "Price (group)"),
        ("Quality", None, None),
        ("Quality / Other", "Other", "Quality"),
    ]


def test_groups_nest_only_so_deep():
    rows = "".join(f"Group,,G{depth},,\n" for depth in range(21))
    assert "at most 20 deep" in refusal(TABLE + rows).detail


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Supplier,Price,Fit\nA,1,2\nGroup,3,4", {}),
        ("Supplier,Look,Fit\nA,Good,Bad\nGroup,Bad,Good", {"grade": ["Good:1", "Bad:0"]}),
        ("Supplier,Lead time\nA,1 day\nGroup,3 days", {}),
        ("Category,Price,Fit\nA,1,2\nGroup,3,4", {}),
    ],
)
def test_a_supplier_or_a_header_may_be_named_group(text, options):
    table = read(text, **options)
    assert (table.suppliers.keys, table.groups) == (["A", "Group"], [])
    assert "doubtful_supplier" in warnings_of(table)


@pytest.mark.parametrize("text", ["Group,,Quality,,\n" + TABLE, TABLE + "Group,,Quality,,"])
def test_an_import_into_a_problem_leaves_the_groups_out(text):
    destination = Destination([StoredCriterion(key) for key in KEYS])
    assert groups_in(text, destination=destination) == {}
    assert "(group)" in warnings_of(read(text, destination=destination))["setting_rows_left_out"]
    assert refusal(text, destination=destination, group=["Fit:A"]).code == "invalid_option"

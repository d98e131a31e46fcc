from pathlib import Path

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

SAMPLES = Path(__file__).parents[1] / "spreadsheets" / "samples"
DROP = """(zone, text) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "Dropped.csv"));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def imported(tab, api):
    """Imports the previewed file, and gives the new problem with its suppliers' values."""
    tab.press("Import")
    tab.sees("Veto and desired levels")
    path = "/v1/" + tab.page.url.split("#/")[1].removesuffix("/model/levels")
    return api.read(path), {
        supplier["key"]: supplier["values"] for supplier in api.read_all(f"{path}/alternatives")
    }


def test_roles_directions_and_grades_of_a_dropped_file_can_be_corrected(tab, api):
    tab.open()
    text = "Supplier,Price,Staff,Audit\nNorth,90,40,Good\nSouth,110,55,Poor\n"
    tab.page.locator(".drop-zone").evaluate(DROP, text)
    for label, choice in (
        ("Direction of Price", "Lower is better"),
        ("Role of Staff", "Leave out"),
        ("Role of Audit", "Criterion"),
    ):
        tab.field(label).select_option(choice)
        tab.settle()
    expect(tab.page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    tab.field("“Good” counts as").focus()
    for key in ("3", "Tab", "1", "Enter"):
        tab.page.keyboard.press(key)

    problem, values = imported(tab, api)
    assert problem["name"] == "Dropped"
    assert [(criterion["key"], criterion["direction"]) for criterion in problem["criteria"]] == [
        ("Price", "cost"),
        ("Audit", "benefit"),
    ]
    assert values == {"North": {"Price": 90, "Audit": 3}, "South": {"Price": 110, "Audit": 1}}


def test_a_refusal_names_the_control_that_settles_it(tab, api):
    tab.open()
    tab.upload("Orders.csv", b"Supplier,Price\nNorth,10\nSouth,14\nNorth,12\n")
    alert = tab.page.get_by_role("alert")
    expect(alert).to_contain_text("you can set how a supplier's rows are combined")
    expect(alert).not_to_contain_text("aggregate=")
    tab.field("Several rows for a supplier").select_option("Average")
    assert imported(tab, api)[1] == {"North": {"Price": 11}, "South": {"Price": 14}}


def test_a_workbook_is_imported_as_the_api_reads_it(tab, api):
    content = (SAMPLES / "scorecard.xlsx").read_bytes()
    rows = api.ok("POST", "/v1/imports/preview", content=content)["rows"]
    tab.open()
    tab.upload("scorecard.xlsx", content)
    assert imported(tab, api)[1] == {row["key"]: row["values"] for row in rows}


def test_the_sample_file_imports_with_its_levels(tab, api):
    tab.open()
    with tab.page.expect_download() as download:
        tab.follow("Download a sample file")
    tab.upload("sample.csv", download.value.path().read_bytes())
    imported(tab, api)
    tab.evaluate(version=1)
    tab.sees("Lead time is 31, above the veto level of 28.")


def test_replacing_suppliers_says_who_would_go_before_it_stores(tab, api):
    problem = api.store_problem()
    tab.open_view(problem, "model/import")
    tab.upload("Q2.csv", b"Supplier,Price,Quality\nSouth,100,9\nNew,95,6\n")
    tab.field("What to do").select_option("replace")
    tab.press("Import")
    tab.sees("1 added, 1 changed, 0 unchanged, 3 removed.")
    assert api.read(f"{problem}/alternatives")["total"] == 4
    tab.press("Replace")
    rows = tab.cells("The suppliers' values")
    assert [row[:3] for row in rows] == [["New", "95", "6"], ["South", "100", "9"]]


def test_replacing_spares_a_supplier_that_came_after_the_question(tab, api):
    problem, tab.expected_failures = api.store_problem(), {412}
    tab.open_view(problem, "model/import")
    tab.upload("Q2.csv", b"Supplier,Price,Quality\nSouth,100,9\n")
    tab.field("What to do").select_option("replace")
    tab.press("Import")
    tab.sees("3 removed.")
    api.upsert(problem, [{"key": "Latecomer"}])
    tab.press("Replace")
    tab.sees("Someone changed the suppliers meanwhile")
    assert api.read(f"{problem}/alternatives")["total"] == 5
    tab.press("Import")
    tab.sees("4 removed.")
    tab.press("Replace")
    assert len(tab.cells("The suppliers' values")) == 1


def test_replacing_warns_of_a_criterion_that_the_file_lacks(tab, api):
    tab.open_view(api.store_problem(), "model/import")
    tab.upload("Q2.csv", b"Supplier,Price\nSouth,100\n")
    tab.field("What to do").select_option("replace")
    tab.press("Import")
    warning = 'The file has no column for "quality". Those values are erased'
    expect(tab.page.get_by_role("dialog")).to_contain_text(warning)


def test_a_mistyped_setting_stops_the_import(tab, api):
    tab.open()
    tab.upload("Mistyped.csv", b"Supplier,Price\nNorth,10\nSouth,14\nWest,12\n")
    tab.page.get_by_text("How the file is read", exact=True).click()
    tab.field("Rows to leave out").fill("3-4")
    tab.page.keyboard.press("Tab")
    tab.press("Import")
    expect(tab.field("Rows to leave out")).to_be_focused()
    tab.field("Rows to leave out").fill("3, 4")
    tab.page.keyboard.press("Enter")
    tab.sees("1 supplier and 1 criterion")
    assert imported(tab, api)[1] == {"North": {"Price": 10}}


def test_a_files_groups_and_limits_are_shown_with_its_targets(tab, api):
    tab.open()
    tab.upload(
        "Tender.csv",
        b"Supplier,Price,Method,Team,Lead\nGroup,,Quality,Quality,\nWeight,30,45,15,10\n"
        b"Veto,120,0,0,5\nDesired,80,5,5,10\nUpper desired,,,,14\nUpper veto,,,,30\n"
        b"Min,,0,0,\nMax,,5,5,\nNorth,90,4,3,12\nSouth,110,5,5,20\n",
    )
    alert = tab.page.get_by_role("alert")
    expect(alert).to_contain_text("If it is a target, choose that direction")
    for column in ("Lead", "Price"):
        tab.field(f"Direction of {column}").select_option("Target range")
        tab.settle()
    expect(alert).to_contain_text("make it a target under Criteria")
    tab.field("Direction of Price").select_option("Lower is better")
    tab.settle()

    assert [[name, *shares] for name, _, *shares in tab.cells("The groups as read")] == [
        ["Price", "30%", "30%"],
        ["Quality", "60%", "60%"],
        ["Method", "75%", "45%"],
        ["Team", "25%", "15%"],
        ["Lead", "10%", "10%"],
    ]
    method = tab.rows("The file's columns").filter(has_text="Column C")
    expect(method).to_contain_text("in Quality")
    expect(method).to_contain_text("lowest value 0 and highest value 5")
    tab.sees("upper desired 14 and upper veto 30")

    problem, _ = imported(tab, api)
    assert problem["criteria"][-1]["direction"] == "target"
    expect(tab.field("Upper veto of Lead")).to_have_value("30")


@pytest.mark.parametrize("has_groups", [True, False])
def test_groups_that_a_file_does_not_weigh_are_weighed_here_or_left_out(tab, api, has_groups):
    tab.open()
    tab.upload(
        "Tender.csv",
        b"Supplier,Price,Fees,Method,Team,Days\nGroup,Money,Money,Quality,Quality,\n"
        b"Weight,80,20,50,50,10\nNorth,90,7,4,3,12\nSouth,110,9,5,5,15\n",
    )
    expect(tab.page.get_by_role("alert")).to_contain_text("can be typed under Groups")
    if has_groups:
        for group, weight in (("Money", "40"), ("Quality", "60")):
            tab.field(f"Weight of {group}").fill(weight)
            tab.page.keyboard.press("Enter")
            tab.settle()
    else:
        tab.field("Groups").select_option("Leave them out")
        tab.settle()

    groups = {group["key"]: group["weight"] for group in imported(tab, api)[0]["groups"]}
    assert groups == ({"Money": 40, "Quality": 60} if has_groups else {})

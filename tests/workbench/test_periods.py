"""Problems with a calendar: order lines in, periods scored, and versions put right."""

from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from tests.support.client import by_key
from tests.support.order_lines import LEVELS, Panel, line
from tests.workbench.tab import CALENDAR_VIEWS, OVERFLOW, VIEWS

pytestmark = pytest.mark.browser

EXPORT = b"""Order,Supplier,Ordered,Delivered,Qty,On time
A1,Alder,01/01/2025,03/02/2025,990,Yes
A2,Alder,01/01/2025,04/02/2025,10,No
B1,Birch,02/01/2025,05/02/2025,400,Yes
B2,Birch,02/01/2025,06/03/2025,400,Yes
"""


@pytest.fixture
def panel(api):
    panel = Panel(api)
    panel.send(
        *(
            line(key, f"2025-0{month}-15", f"{key}{month}", 10, on_time=1, price=price + month)
            for key, price in (("Alder", 85), ("Birch", 100))
            for month in (1, 2, 3)
        )
    )
    return panel


def column(tab, caption, index):
    return [row[index].split("\n")[0] for row in tab.cells(caption)]


def test_an_export_becomes_a_panel_and_a_later_file_corrects_it(tab, api):
    tab.open()
    tab.upload("Deliveries.csv", EXPORT)
    tab.sees("each hold dates")
    expect(tab.field("The rows are")).to_have_value("month")
    expect(tab.field("Date of a line")).to_have_value("")
    tab.field("Date of a line").select_option(label="Delivered")
    tab.settle()
    tab.sees("you can say what comes first")
    for label, choice in (
        ("Dates are written", "dmy"),
        ("Role of Order", "reference"),
        ("Combination of On time", "weighted_mean"),
    ):
        tab.field(label).select_option(choice)
        tab.settle()
    tab.sees("Feb 2025: 3 lines · Mar 2025: 1 line")
    tab.press("Import")
    tab.field("Veto of On time").fill("0.9")
    tab.field("Desired of On time").fill("1")
    tab.press("Save profile")
    tab.sees("All saved")
    tab.follow("Over time")
    tab.press("Bring all up to date")
    tab.sees("Nothing is due.")
    tab.follow("Version 1")
    assert column(tab, "Ranked suppliers", 3) == ["1.0000", "0.9000"]

    tab.follow("Over time")
    tab.follow("Add order lines")
    tab.upload("late.csv", b"Reference,Supplier,Date,Qty,On time\nA2,Alder,2025-02-04,10,Yes\n")
    tab.press("Import")
    tab.sees("0 added, 1 changed, 0 unchanged. That changes Feb 2025.")
    assert column(tab, "Periods", 3) == ["Up to date", "Stale"]
    tab.follow("3 lines")
    assert tab.cells("Order lines")[1] == ["Alder", "4 Feb 2025", "A2", "10", "Yes"]


def test_periods_are_brought_up_to_date_on_the_chosen_profile_until_none_remains(tab, api, panel):
    api.create(f"{panel.path}/profiles", {"name": "Other", "levels": LEVELS})
    panel.send(line("Alder", datetime.now(UTC).date().isoformat(), on_time=1, price=90))
    calls = []

    def stop_early(route):
        calls.append(route.request.post_data_json)
        first = {"items": [], "remaining": 3}
        return route.fulfill(json=first) if len(calls) == 1 else route.continue_()

    tab.page.route("**/periods/evaluate", stop_early)
    tab.open_view(panel.path, "time/periods")
    tab.press("Bring all up to date")
    tab.field("Profile").select_option(label="Standard")
    tab.press("Evaluate")
    tab.sees("Nothing is due.")
    assert column(tab, "Periods", 3) == ["Not ended", *["Up to date"] * 3]
    assert [call["profile_id"] for call in calls] == [panel.profile.rpartition("/")[2]] * 2

    panel.send(line("Alder", "2025-02-20", on_time=0, price=90))
    tab.follow("Version 2")
    tab.sees("Feb 2025 is stale.")
    tab.follow("See the periods")
    tab.press("Bring all up to date")
    tab.sees("1 period corrected.")
    tab.follow("Ranking")
    expect(tab.field("Showing")).to_have_value("3")
    tab.press("Evaluate…")
    expect(tab.field("Period")).to_have_value("2025-03")
    tab.field("Period").select_option("2025-01")
    tab.press("Evaluate")
    tab.sees("This is an earlier version.")
    assert panel.versions()["2025-01"] == 5


def test_versions_are_corrected_and_withdrawn_until_none_is_in_force(tab, api):
    problem = api.store_problem()
    api.evaluate(problem, label="Spring")
    api.evaluate(problem, label="Autumn")
    tab.open_view(problem, "time/versions")
    tab.press("Correct version 1")
    tab.field("Reason").fill("A <b>typing</b> error")
    tab.press("Change a value")
    tab.field("Supplier").select_option("North")
    tab.field("Right value").fill("81")
    tab.press("Correct")
    tab.sees("This corrects version 1: A <b>typing</b> error")
    explained = api.read(f"{problem}/evaluations/3/explanation", key="North")
    assert explained["criteria"][0]["value"] == 81

    tab.open_view(problem, "time/trends")
    assert column(tab, "Scores by version", 0) == ["Version 2 · Autumn", "Version 3 · Spring"]
    tab.follow("Compare")
    expect(tab.field("From")).to_have_value("3")
    expect(tab.field("To")).to_have_value("2")
    tab.follow("Versions")
    for version, states in (
        (3, ["Withdrawn", "In force", "In force"]),
        (2, ["Withdrawn", "Withdrawn", "In force"]),
        (1, ["Withdrawn"] * 3),
    ):
        tab.press(f"Withdraw version {version}")
        tab.field("Reason").fill(f"Mistake {version}")
        tab.press("Withdraw")
        expect(tab.rows("Versions").nth(3 - version)).to_contain_text(f"Mistake {version}")
        assert column(tab, "Versions", 2) == states
    for view in VIEWS:
        tab.open_view(problem, view, key="North")
        assert tab.page.get_by_role("alert").count() == 0, view
    tab.open_view(problem, "ranking")
    tab.sees("No version is in force")


def test_the_calendar_and_the_sources_are_edited_and_no_other_save_erases_them(tab, api, panel):
    panel.catch_up()
    tab.open_view(panel.path, "model/criteria")
    tab.field("Periods in each value").fill("2")
    price = tab.page.get_by_role("group", name="price")
    price.get_by_role("button", name="From order lines: average").click()
    tab.field("Lines are combined as").select_option("weighted_mean")
    tab.field("Fewest lines").fill("2")
    tab.press("Done")
    tab.press("Save criteria")
    tab.sees("All saved")
    price.get_by_label("Weight", exact=True).fill("3")
    tab.press("Save criteria")
    tab.sees("All saved")

    stored = api.read(panel.path)
    assert stored["calendar"] == {"period": "month", "window": 2}
    fields = ("weight", "source", "aggregate", "min_count")
    saved = by_key(stored["criteria"])["price"]
    assert [saved[field] for field in fields] == [3, "observations", "weighted_mean", 2]
    panel.evaluate(period="2025-03")
    tab.open_view(panel.path, "time/compare")
    tab.sees("“price” went from the average of its order lines to their average by quantity.")
    tab.sees("“price” is formed over 2 periods, and was over 1 period.")


def test_the_demo_shows_the_lines_behind_its_values_and_who_moved(tab, api, demo):
    latest = f"{demo}/evaluations/4"
    parts = api.read(f"{latest}/explanation", key="S-001")["criteria"]
    tab.open_view(demo, "ranking/supplier", key="S-001")
    tab.sees(f"{parts[0]['count']} lines, average by quantity")
    lines = api.read_all(f"{latest}/observations", key="S-001")
    assert column(tab, "Its order lines", 1) == [each["reference"] for each in lines]

    tab.open_view(demo, "model/suppliers")
    assert tab.cells("The suppliers' values")[0][1] == f"{parts[0]['value']:.6g}"
    tab.press("Edit Alder Castings")
    expect(tab.field("ISO 9001 certificate")).to_be_visible()
    assert tab.field("Unit price (EUR)").count() == 0
    tab.open_view(demo, "model/levels")
    tab.page.get_by_text("Preview the ranking").click()
    ranked = api.read_all(f"{latest}/results", status="ranked")
    scores = column(tab, "The ranking on these levels", 3)
    assert scores == [*(f"{each['score']:.4f}" for each in ranked), "Vetoed", "Incomplete"]

    tab.open_view(demo, "time/compare")
    tab.field("Standing").select_option("down")
    tab.sees("Demoted from Approved to vetoed")
    expect(tab.page.get_by_text("Elm Components")).to_have_count(0)
    tab.field("Standing").select_option("up")
    tab.sees("Promoted from Approved to Preferred")


def test_the_views_of_a_calendar_fit_a_phone(open_tab, url, demo):
    tab = open_tab(url, width=400)
    for view in [*VIEWS, *CALENDAR_VIEWS]:
        tab.open_view(demo, view, key="S-001")
        assert tab.page.get_by_role("alert").count() == 0, view
        assert tab.page.evaluate(OVERFLOW) <= 0, view

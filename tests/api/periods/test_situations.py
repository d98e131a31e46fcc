"""What goes wrong with recurring evaluation when there are no periods."""

from tests.support.client import assert_refused
from tests.support.order_lines import CRITERIA, STANDINGS, Panel, line, observed


def codes(evaluation):
    return [warning["code"] for warning in evaluation["warnings"]]


def test_two_years_of_three_categories_take_two_calls_each(client):
    categories = {"Castings": 90, "Fasteners": 100, "Freight": 110}
    months = [f"{year}-{month:02}" for year in (2024, 2025) for month in range(1, 13)]
    export = "Category,Supplier,Date,Price\n" + "".join(
        f"{category},{supplier},{month}-{day},{price + day - 15}\n"
        for category, price in categories.items()
        for month in months
        for supplier in ("Alder", "Birch")
        for day in (14, 16)
    )
    rules = {"calendar": "month", "cost": "Price", "veto": "Price:120", "desired": "Price:80"}
    for category, price in categories.items():
        options = {**rules, "name": category, "filter": f"Category:{category}"}
        problem = client.post("/v1/imports", params=options, content=export).headers["Location"]
        client.ok("POST", f"{problem}/periods/evaluate", {})

        history = client.read(f"{problem}/history", key="Birch")["items"]
        assert [(point["period"], point["score"]) for point in history] == [
            (month, (120 - price) / 40) for month in months
        ]


def test_correcting_march_after_april_keeps_april_latest_and_raises_no_alarm(client):
    panel = Panel(client)
    panel.send(
        line("Alder", "2026-03-10", "PO-1", on_time=1, price=112),
        line("Alder", "2026-04-10", "PO-2", on_time=1, price=82),
    )
    assert panel.catch_up() == ["2026-03", "2026-04"]
    panel.send(line("Alder", "2026-03-10", "PO-1", price=116))
    assert panel.states() == {"2026-03": "stale", "2026-04": "current"}
    assert panel.catch_up() == ["2026-03"]

    assert panel.read("evaluations/latest")["period"] == "2026-04"
    history = panel.read("history", key="Alder")["items"]
    assert [(point["period"], point["version"], point["standing"]) for point in history] == [
        ("2026-03", 3, "Approved"),
        ("2026-04", 2, "Preferred"),
    ]
    comparison = panel.read("comparison")
    assert (comparison["base_version"], comparison["target_version"]) == (3, 2)
    assert comparison["items"][0]["score_change"] > 0
    listed = panel.read("evaluations")["items"]
    assert [(each["corrects"], each["in_force"]) for each in listed] == [
        (1, True),
        (None, True),
        (None, False),
    ]


def test_a_supplier_with_no_june_rows_has_no_june_score(client):
    panel = Panel(client)
    panel.send(
        line("Alder", "2026-05-10", on_time=1, price=90),
        line("Birch", "2026-05-10", on_time=1, price=85),
        line("Alder", "2026-06-10", on_time=1, price=90),
    )
    panel.catch_up()
    birch = panel.results("2026-06")["Birch"]
    assert (birch["status"], birch["score"]) == ("incomplete", None)
    assert panel.explain("2026-06", "Birch") == {"on_time": (None, 0), "price": (None, 0)}
    (warning,) = panel.read("evaluations/latest")["warnings"]
    assert warning["code"] == "no_observations"
    assert '"Birch"' in warning["detail"]


def test_990_units_on_time_and_10_late_are_99_percent(client):
    panel = Panel(client, [observed("on_time", aggregate="weighted_mean"), CRITERIA[1]])
    panel.send(
        line("Alder", "2026-03-02", quantity=990, on_time=1, price=90),
        line("Alder", "2026-03-09", quantity=10, on_time=0, price=90),
    )
    panel.catch_up()
    assert panel.explain("2026-03", "Alder")["on_time"] == (0.99, 2)
    assert panel.results("2026-03")["Alder"]["standing"] == "Preferred"


def test_a_mistyped_date_is_pointed_out_and_can_be_taken_back(client):
    problem = client.store_problem(standings=STANDINGS)
    client.ok("PATCH", problem, {"calendar": {"period": "quarter"}})
    client.evaluate(problem, as_of="2026-03-31")
    mistyped = client.evaluate(problem, as_of="2162-06-30")
    assert "future_dated" in codes(mistyped)

    withdrawal = client.create(f"{problem}/evaluations/2/withdrawal", {"reason": "It is 2026."})
    assert client.read(withdrawal)["reason"] == "It is 2026."
    assert client.read(f"{problem}/evaluations/latest")["version"] == 1
    assert [each["period"] for each in client.read(f"{problem}/periods")["items"]] == ["2026-Q1"]
    assert client.read(f"{problem}/evaluations/2") == mistyped
    assert client.evaluate(problem, as_of="2026-06-30")["previous_digest"] == mistyped["digest"]
    assert [each["version"] for each in client.read_all(f"{problem}/history", key="North")] == [
        1,
        3,
    ]
    verification = client.read(f"{problem}/evaluations/2/verification")
    assert (verification["valid"], codes(verification)) == (True, ["withdrawn"])
    assert_refused(client.post(withdrawal, json={"reason": "Again"}), 409, "It is 2026.")


def test_one_call_lists_who_lost_their_standing(client):
    panel = Panel(client)
    for month, prices in (("03", (82, 82, 82, 112)), ("04", (82, 112, 130, 82))):
        bids = zip(("Steady", "Slipped", "Vetoed", "Rose"), prices, strict=True)
        panel.send(*(line(key, f"2026-{month}-10", on_time=1, price=price) for key, price in bids))
    panel.catch_up()
    fallen = panel.read("comparison", standing_change="down")
    assert [item["key"] for item in fallen["items"]] == ["Slipped", "Vetoed"]
    assert (fallen["summary"]["promoted"], fallen["summary"]["demoted"]) == (1, 2)


def test_stored_versions_fall_into_place_when_a_problem_gets_a_calendar(client):
    problem = client.store_problem()
    client.evaluate(problem, as_of="2026-03-31")
    client.evaluate(problem, as_of="2026-04-30")
    late = client.evaluate(problem, as_of="2026-03-15")
    client.evaluate(problem, restates=1)
    assert "calendar" in late["warnings"][codes(late).index("backdated")]["detail"]
    assert client.read(f"{problem}/evaluations/latest")["version"] == 3

    client.ok("PATCH", problem, {"calendar": {"period": "month"}})
    latest = client.read(f"{problem}/evaluations/latest")
    assert (latest["version"], latest["period"]) == (2, "2026-04")
    periods = client.read(f"{problem}/periods")["items"]
    assert [(each["period"], each["version"], each["state"]) for each in periods] == [
        ("2026-03", 3, "current"),
        ("2026-04", 2, "current"),
    ]
    assert client.read(f"{problem}/comparison")["base_version"] == 3
    assert client.read(f"{problem}/evaluations/4/verification")["valid"]
    assert "backdated" not in codes(client.evaluate(problem, period="2026-02"))

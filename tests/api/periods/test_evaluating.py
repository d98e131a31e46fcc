import pytest

from tests.support.client import assert_refused, by_key
from tests.support.order_lines import CRITERIA, LEVELS, Panel, line, observed
from topsis_rad.operations.periods import catching_up

AUDIT = {"key": "audit", "direction": "benefit"}
WITH_AUDIT = {**LEVELS, "audit": {"veto": 2, "desired": 5}}


def delivery(key, month, price=90, reference=None):
    return line(key, f"2026-{month:02}-10", reference, on_time=1, price=price)


def codes(evaluation):
    return [warning["code"] for warning in evaluation["warnings"]]


@pytest.fixture
def panel(client):
    panel = Panel(client)
    panel.send(*(delivery("Alder", month, 80 + month) for month in (1, 2, 3, 4)))
    return panel


def test_each_ended_period_is_evaluated_once(panel):
    panel.send(line("Alder", "2150-01-01", price=1))
    assert panel.catch_up() == ["2026-01", "2026-02", "2026-03", "2026-04"]
    assert panel.catch_up() == []
    assert panel.read("periods")["items"][1] == {
        "period": "2026-02",
        "start": "2026-02-01",
        "end": "2026-02-28",
        "observation_count": 1,
        "rating_count": 0,
        "version": 2,
        "state": "current",
    }
    assert list(panel.states().values())[-1] == "unevaluated"
    assert panel.read("evaluations/2")["as_of"] == "2026-02-28"
    assert "period_not_ended" in codes(panel.evaluate())


def test_a_long_backlog_says_what_remains(panel, monkeypatch):
    monkeypatch.setattr(catching_up, "RESULTS_IN_ONE_CALL", 3000)
    assert [panel.post("periods/evaluate").json()["remaining"] for _ in range(2)] == [1, 0]


def test_one_period_that_cannot_be_scored_stops_all(panel, stored_rows):
    panel.send(delivery("Birch", 3, price=500))
    before = stored_rows()
    assert_refused(panel.post("periods/evaluate", method="topsis_fixed"), 422, "2026-03", "Birch")
    assert stored_rows() == before


def test_a_window_rolls_and_a_late_line_outdates_each_period_that_read_it(client):
    panel = Panel(client, [CRITERIA[0], {**CRITERIA[1], "min_count": 2}], window=2)
    panel.send(*(delivery("Alder", month, 80 + month) for month in (1, 2, 3, 4)))
    panel.catch_up()
    assert panel.explain("2026-01", "Alder")["price"] == (None, 1)
    assert "too_few_observations" in codes(panel.read("evaluations/1"))
    assert panel.explain("2026-04", "Alder")["price"] == (83.5, 2)
    panel.send(line("Alder", "2026-02-20", price=100))
    assert panel.catch_up() == ["2026-02", "2026-03"]


def test_a_carried_value_outdates_only_the_periods_that_it_reaches(client):
    panel = Panel(client, [*CRITERIA, observed("audit", aggregate="last")], WITH_AUDIT)
    panel.send(*(delivery("Alder", month) for month in range(1, 6)))
    panel.send(line("Alder", "2023-05-01", audit=3), line("Alder", "2026-04-01", audit=5))
    panel.catch_up()
    assert panel.explain("2026-03", "Alder")["audit"] == (3, 1)
    panel.send(line("Alder", "2026-01-20", price=1))
    assert panel.catch_up() == ["2026-01"]
    panel.send(*(line("Alder", "2026-02-01", audit=mark) for mark in (4, 5)))
    assert panel.catch_up() == ["2026-02", "2026-03"]
    assert panel.explain("2026-03", "Alder")["audit"] == (4.5, 2)
    version = panel.versions()["2026-03"]
    behind = panel.read(f"evaluations/{version}/observations", key="Alder", criterion="audit")
    assert [each["date"] for each in behind["items"]] == ["2026-02-01"] * 2


def test_a_newcomer_is_in_no_earlier_period_and_moves_no_score(client, panel):
    client.upsert(panel.path, [{"key": "Listed"}])
    panel.catch_up()
    before = {period: panel.results(period)["Alder"]["score"] for period in panel.states()}
    panel.send(delivery("Birch", 3, price=80), delivery("Listed", 4))
    assert panel.catch_up() == ["2026-03", "2026-04"]
    assert {period: panel.results(period)["Alder"]["score"] for period in before} == before
    assert ["Birch" in panel.results(period) for period in before] == [False, False, True, True]
    assert panel.read("evaluations/5")["observations"]["left_out"] == 1


def test_a_mistyped_key_leaves_the_period_once_it_is_mended_and_deleted(client, panel):
    panel.send(delivery("Adler", 4, reference="PO-1"))
    panel.catch_up()
    panel.send(delivery("Alder", 4, reference="PO-1"))
    client.ok("DELETE", client.first(f"{panel.path}/alternatives", key="Adler"))
    assert panel.catch_up() == ["2026-04"]
    assert list(panel.results("2026-04")) == ["Alder"]


def test_a_correction_keeps_the_rules_and_stored_values_of_its_time(client):
    panel = Panel(client, [*CRITERIA, AUDIT], WITH_AUDIT)
    suppliers = [{"key": key, "name": f"{key} Ltd", "values": {"audit": 4}} for key in "AB"]
    client.upsert(panel.path, suppliers)
    panel.send(delivery("A", 3), delivery("B", 4))
    march = panel.evaluate(period="2026-03", label="March")
    client.upsert(panel.path, [{"key": key, "values": {"audit": 2.5}} for key in "ABC"])
    client.ok("PATCH", panel.profile, {"levels": {"price": {"veto": 200, "desired": 50}}})
    panel.send(delivery("B", 3), delivery("C", 3))
    today = client.get(f"{panel.path}/alternatives")

    corrected = panel.evaluate(corrects=1, reason="Late lines")
    assert [corrected[name] for name in ("label", "as_of", "scale_id", "reason")] == [
        *(march[name] for name in ("label", "as_of", "scale_id")),
        "Late lines",
    ]
    assert [panel.explain("2026-03", key)["audit"][0] for key in "ABC"] == [4, 4, None]
    assert panel.results("2026-03")["B"]["name"] == "B Ltd"
    assert codes(corrected)[0] == "stored_values_missing"
    panel.evaluate(corrects=2, reason="Its audit", update=[{"key": "C", "values": {"audit": 3}}])
    assert [panel.explain("2026-03", key)["audit"][0] for key in "ABC"] == [4, 4, 3]
    again = client.get(f"{panel.path}/alternatives")
    assert (again.json(), again.headers["ETag"]) == (today.json(), today.headers["ETag"])
    assert panel.read("evaluations/3/verification")["valid"]
    assert "replaces_other_version" in codes(panel.evaluate(corrects=1, reason="From the start"))


def test_with_no_calendar_a_correction_takes_the_place_of_its_version(client):
    problem = client.store_problem()
    for as_of in ("2026-03-31", "2026-04-30"):
        client.evaluate(problem, as_of=as_of)
    update = [{"key": "East", "values": {"price": 100}}]
    corrected = client.evaluate(problem, corrects=1, reason="A typo", update=update)
    assert by_key(corrected["results"]["items"])["East"]["status"] == "ranked"
    assert client.read(f"{problem}/evaluations/latest")["version"] == 2
    assert [each["version"] for each in client.read_all(f"{problem}/history", key="East")] == [3, 2]
    assert client.read(f"{problem}/evaluations/3/verification")["valid"]
    client.ok("POST", f"{problem}/evaluations/3/withdrawal", {"reason": "It was right"})
    assert client.read(f"{problem}/comparison")["base_version"] == 1


@pytest.mark.parametrize(
    ("body", "pointer"),
    [
        ({"period": "2026-Q1"}, "/period"),
        ({"period": "March"}, "/period"),
        ({"period": "2026-03", "as_of": "2026-04-01"}, "/as_of"),
        ({"reason": "Why"}, "/reason"),
        ({"corrects": 1}, "/reason"),
        ({"corrects": 2, "reason": "r"}, "/corrects"),
        ({"corrects": 1, "reason": "r", "restates": 1}, "/restates"),
        ({"corrects": 1, "reason": "r", "period": "2026-04"}, "/period"),
        ({"corrects": 1, "reason": "r", "method": "topsis"}, "/method"),
        ({"corrects": 1, "reason": "r", "update": [{"key": "X", "values": {}}]}, "/update/0/key"),
        (
            {"corrects": 1, "reason": "r", "update": [{"key": "Alder", "values": {"price": 1}}]},
            "/update/0/values/price",
        ),
    ],
)
def test_a_request_that_contradicts_itself_is_refused(panel, body, pointer):
    panel.evaluate(period="2026-03")
    panel.evaluate(restates=1)
    assert_refused(panel.post("evaluations", **body), 422, pointer=pointer)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"criteria": [CRITERIA[0], {**CRITERIA[1], "aggregate": "median"}]}, "aggregate_changed"),
        ({"criteria": [CRITERIA[0], {**CRITERIA[1], "min_count": 2}]}, "min_count_changed"),
        ({"calendar": {"period": "month", "window": 3}}, "window_changed"),
        ({"calendar": {"period": "quarter"}}, "period_changed"),
    ],
)
def test_the_scale_covers_how_values_are_formed(client, panel, change, code):
    first = panel.evaluate(period="2026-03")
    client.ok("PATCH", panel.path, change)
    panel.evaluate(as_of="2026-04-30")
    for restate in ("false", "true"):
        comparison = panel.read("comparison", restate=restate)
        assert {reason["code"] for reason in comparison["reasons"]} == {code}
    history = panel.read("history", key="Alder", profile_id=panel.profile.rpartition("/")[2])
    assert history["items"][1]["comparable_to_previous"] is False
    assert panel.evaluate(restates=1)["scale_id"] == first["scale_id"]
    assert panel.read("evaluations/3/verification")["valid"]
    assert panel.read("evaluations/3/observations", key="Alder")["total"] == 1


def test_a_month_does_not_stand_for_its_quarter_under_a_new_calendar(client, panel):
    panel.catch_up()
    client.ok("PATCH", panel.path, {"calendar": {"period": "quarter"}})
    assert panel.states() == {"2026-Q1": "stale", "2026-Q2": "stale"}
    assert_refused(panel.post("evaluations", corrects=3, reason="r"), 409, code="calendar_changed")
    assert panel.catch_up() == ["2026-Q1", "2026-Q2"]
    assert panel.explain("2026-Q1", "Alder")["price"] == (82, 3)


def test_a_lock_holds_the_way_that_values_are_formed(client, panel):
    locked = client.ok("POST", f"{panel.profile}/lock")
    criteria = [CRITERIA[0], {**CRITERIA[1], "aggregate": "max"}]
    client.ok("PATCH", panel.path, {"criteria": criteria})
    assert panel.evaluate(period="2026-03")["scale_id"] == locked["locked_scale_id"]
    criteria[1]["source"] = "stored"
    for change in ({"calendar": {"period": "year"}}, {"criteria": criteria}):
        assert_refused(client.patch(panel.path, json=change), 409, code="profile_locked")


def test_a_total_may_exceed_the_range_of_its_parts(client):
    criteria = [observed("late", "cost", aggregate="sum", min=0, max=1)]
    panel = Panel(client, criteria, {"late": {"veto": 10, "desired": 0}})
    panel.send(*[line("Alder", "2026-03-02", late=1)] * 3)
    assert panel.evaluate(period="2026-03")["warnings"] == []
    assert panel.results("2026-03")["Alder"]["score"] == 0.7


def test_suggestions_and_analyses_use_the_formed_values(client, panel):
    panel.send(delivery("Birch", 4, price=100))
    levels = panel.read("suggested-levels")["levels"]["price"]
    assert 84 <= levels["desired"] < levels["veto"] <= 100
    panel.catch_up()
    update = [{"key": "Birch", "values": {"price": 80}}]
    tried = client.ok("POST", f"{panel.path}/evaluations/4/what-if", {"update": update})
    assert (tried["comparable"], tried["items"][0]["key"]) == (True, "Birch")


def test_a_correction_refuses_a_line_that_its_own_rules_cannot_weigh(client):
    panel = Panel(client, [{**CRITERIA[0], "aggregate": "weighted_mean"}, CRITERIA[1]])
    panel.send(line("Alder", "2026-03-02", quantity=5, on_time=1))
    panel.catch_up()
    client.ok("PATCH", panel.path, {"criteria": [{**CRITERIA[0], "aggregate": None}, CRITERIA[1]]})
    panel.send(line("Alder", "2026-03-09", on_time=0))
    assert_refused(panel.post("periods/evaluate"), 409, "2026-03-09", code="quantity_required")
    panel.evaluate(period="2026-03")
    assert panel.explain("2026-03", "Alder")["on_time"] == (0.5, 2)


def test_stored_values_have_no_lines_behind_them(client):
    behind = client.create(f"{client.store_problem()}/evaluations", {}) + "/observations"
    assert client.read(behind, key="North")["items"] == []
    refused = client.get(behind, params={"key": "North", "criterion": "price"})
    assert_refused(refused, 422, "It formed none.", pointer="/criterion")

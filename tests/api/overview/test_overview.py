"""Every problem at a glance."""

from datetime import UTC, datetime

import pytest
from sqlalchemy import event, select, update

from tests.support import order_lines
from tests.support.client import CRITERIA, SUPPLIERS, assert_refused
from tests.support.databases import SERVER_URL, without_triggers
from tests.support.order_lines import STANDINGS, Panel, line
from topsis_rad.store.models import EvaluationRow, ProblemRow
from topsis_rad.store.models.packed import BlockRow, ResultChunkRow


def overview(client):
    (item,) = client.read("/v1/overview")["items"]
    return item


def due(client):
    item = overview(client)
    return item["data_changed"], item["stale_periods"], item["unevaluated_periods"]


def order(key, date, price=90):
    return line(key, date, on_time=1, price=price)


def test_a_problem_with_nothing_in_force_has_only_its_name_and_whether_it_has_data(client):
    assert client.read("/v1/overview") == {"items": [], "total": 0, "next_cursor": None}
    problem = client.store_problem(alternatives=[])
    unknown = ["calendar", "latest", "leader", "counts", "standing_counts", "comparison", "error"]
    bare = {"id": client.read(problem)["id"], "name": "Castings", **dict.fromkeys(unknown)}
    bare |= {"stale_periods": 0, "unevaluated_periods": 0}
    assert overview(client) == {**bare, "data_changed": False}
    client.upsert(problem, SUPPLIERS)
    client.evaluate(problem)
    client.create(f"{problem}/evaluations/1/withdrawal", {"reason": "A trial."})
    assert overview(client) == {**bare, "data_changed": True}


def test_it_agrees_with_the_latest_evaluation_and_the_default_comparison(client):
    problem = client.store_problem(standings=STANDINGS)
    client.evaluate(problem)
    assert overview(client)["comparison"] is None
    client.upsert(problem, [{"key": "South", "values": {"price": 130}}, {"key": "New"}])
    latest = client.evaluate(problem, label="Q2")
    client.evaluate(problem, restates=1)
    item, summary = overview(client), client.read(f"{problem}/comparison")["summary"]
    assert item["latest"].items() <= latest.items()
    assert (item["counts"], item["standing_counts"]) == (
        latest["counts"],
        latest["standing_counts"],
    )
    leader = {"key": "North", "name": "North Ltd", "score": 0.75, "standing": "Preferred"}
    assert item["leader"] == {**leader, "tied": False}
    assert item["comparison"] == {"base_version": 1, "comparable": True, "summary": summary}
    assert (summary["added"], summary["demoted"]) == (1, 1)
    client.evaluate(problem, method="topsis")
    assert (
        overview(client)["comparison"].items() >= {"base_version": 2, "comparable": False}.items()
    )


def test_a_leader_is_ranked_and_says_when_it_is_tied(client):
    problem = client.store_problem(alternatives=SUPPLIERS[2:])
    client.evaluate(problem)
    assert overview(client)["leader"] is None
    for key, tied in (("B", False), ("A", True)):
        client.upsert(problem, [{**SUPPLIERS[0], "key": key}])
        client.evaluate(problem)
        assert overview(client)["leader"].items() >= {"key": key, "tied": tied}.items()


def test_data_has_changed_when_values_or_members_differ_and_not_when_they_are_put_back(client):
    many = [{"key": f"S{number}", "values": {"price": 100}} for number in range(150)]
    everyone = [*many, *SUPPLIERS]
    problem = client.store_problem(alternatives=everyone)
    client.evaluate(problem)
    for changed, items in [
        (False, [*everyone[:-1], {**SUPPLIERS[-1], "name": "New", "attributes": {"tier": "1"}}]),
        (True, [*everyone[:-1], {"key": "West", "values": {"price": 85.01}}]),
        (True, [*everyone[:-1], {"key": "West", "values": {"price": 85, "quality": 0}}]),
        (True, [*everyone[:-1], {"key": "West"}]),
        (True, [*everyone[:-1], {**SUPPLIERS[-1], "key": "Another"}]),
        (True, [*everyone, {"key": "One more"}]),
        (True, everyone[1:]),
        (True, []),
        (False, everyone),
    ]:
        client.upsert(problem, items, mode="replace")
        assert overview(client)["data_changed"] is changed, items[-1:]


def test_rules_are_not_data_but_a_criterions_values_are(client):
    problem = client.store_problem()
    client.evaluate(problem)
    risk = {"key": "risk", "direction": "cost"}
    client.ok("PATCH", problem, {"criteria": [risk, CRITERIA[1], {**CRITERIA[0], "weight": 9}]})
    assert overview(client)["data_changed"] is False
    for value in (1, None):
        client.upsert(problem, [{"key": "North", "values": {"risk": value}}])
        assert overview(client)["data_changed"] is (value is not None)
    client.ok("PATCH", problem, {"criteria": CRITERIA[:1]}, params={"force": "true"})
    assert overview(client)["data_changed"] is True


def test_it_counts_the_periods_that_are_due_and_follows_those_in_force(client):
    panel = Panel(client)
    panel.send(order("A", "2025-03-05"), order("A", "2025-04-05", 115), order("B", "2025-04-06"))
    assert due(client) == (True, 0, 2)
    panel.catch_up()
    assert due(client) == (False, 0, 0)
    panel.send(order("A", "2025-03-20", 80))
    assert due(client) == (True, 1, 0)
    assert panel.catch_up() == ["2025-03"]
    item = overview(client)
    assert item["calendar"] == {"period": "month", "window": 1}
    assert (item["latest"]["version"], item["latest"]["period"]) == (2, "2025-04")
    assert (item["comparison"]["base_version"], item["leader"]["key"]) == (3, "B")
    assert item["comparison"]["summary"] == panel.read("comparison")["summary"]
    assert due(client) == (False, 0, 0)
    panel.send(order("A", "2025-01-05"))
    assert due(client) == (False, 0, 1)
    panel.send(order("A", f"{datetime.now(UTC).year + 1}-01-05"))
    assert due(client) == (True, 0, 1)


def test_a_stored_value_beside_observed_ones_counts_and_one_left_out_does_not(client):
    criteria = [*order_lines.CRITERIA, {"key": "audit", "direction": "benefit"}]
    panel = Panel(client, criteria, {**order_lines.LEVELS, "audit": {"veto": 0, "desired": 5}})
    client.upsert(panel.path, [{"key": "A", "values": {"audit": 4}}])
    panel.send(order("A", "2025-03-05"), order("Late", "2025-04-05"))
    assert panel.evaluate(period="2025-03")["observations"]["left_out"] == 1
    client.ok("DELETE", client.first(f"{panel.path}/observations", key="Late"))
    assert due(client) == (False, 0, 0)
    for audit in (5, 4):
        client.upsert(panel.path, [{"key": "A", "values": {"audit": audit}}])
        assert due(client) == (audit == 5, 0, 0)
    client.ok("DELETE", client.first(f"{panel.path}/alternatives", key="Late"))
    assert due(client) == (False, 0, 0)
    client.upsert(panel.path, [{"key": "Unknown then"}])
    assert due(client) == (True, 0, 0)


def test_it_pages_and_searches_inside_the_workspace(client_as):
    editor, viewer = client_as("editor", "north"), client_as("viewer", "north")
    for name in ("Stål", "Paper", "Stalks"):
        editor.create("/v1/problems", {"name": name, "criteria": CRITERIA})
    client_as("editor", "south").create("/v1/problems", {"name": "Stal", "criteria": CRITERIA})
    for search, names in (("", ["Stål", "Paper", "Stalks"]), ("STAL", ["Stål", "Stalks"])):
        found = viewer.read_all("/v1/overview", search=search, limit=1)
        assert [item["name"] for item in found] == names
        assert viewer.read("/v1/overview", search=search, limit=1)["total"] == len(names)
    cursor = viewer.read("/v1/problems", limit=1)["next_cursor"]
    assert_refused(
        viewer.get("/v1/overview", params={"cursor": cursor}), 422, code="invalid_cursor"
    )


@pytest.mark.slow
def test_its_queries_do_not_grow_with_a_problems_periods(client, service):
    def count_queries():
        statements = []

        def note(_connection, _cursor, statement, *_):
            statements.append(statement)

        event.listen(service.database.engine, "before_cursor_execute", note)
        try:
            overview(client)
        finally:
            event.remove(service.database.engine, "before_cursor_execute", note)
        return len(statements)

    panel, counts = Panel(client), []
    for months in (range(1, 3), range(3, 9)):
        panel.send(*(order("A", f"2025-{month:02}-05", 80 + month) for month in months))
        panel.catch_up()
        counts.append(count_queries())
    assert 0 < counts[0] == counts[1] <= 20


def changed_manifest(**fields):
    def change(connection):
        manifest = connection.scalar(select(EvaluationRow.manifest))
        connection.execute(update(EvaluationRow).values(manifest=manifest | fields))

    return change


def executing(statement):
    return lambda connection: connection.execute(statement)


@pytest.mark.parametrize(
    ("code", "harm"),
    [
        ("format_newer", changed_manifest(format_version=99)),
        ("format_newer", executing(update(ProblemRow).values(calendar={"weeks": 4}))),
        ("damaged", changed_manifest(counts="many")),
        ("damaged", executing(update(ResultChunkRow).values(packed=b"cut"))),
        ("damaged", executing(BlockRow.__table__.delete())),
        pytest.param(
            "damaged",
            lambda connection: connection.exec_driver_sql("UPDATE problems SET criteria = '[{'"),
            marks=pytest.mark.skipif(bool(SERVER_URL), reason="PostgreSQL refuses broken JSON"),
        ),
    ],
)
def test_a_problem_that_cannot_be_read_says_so_and_spares_the_others(client, service, code, harm):
    client.evaluate(client.store_problem())
    with service.database.engine.begin() as connection, without_triggers(connection):
        harm(connection)
    client.evaluate(client.store_problem())
    for path in ("/v1/overview", "/v1/scorecard?key=North"):
        broken, sound = client.read(path)["items"]
        assert (broken.pop("error")["code"], sound["error"]) == (code, None)
        known = {name for name, value in broken.items() if value is not None}
        assert known in ({"id", "name"}, {"problem_id", "problem_name"})
        assert (sound.get("leader") or sound["result"])["score"] == 0.75

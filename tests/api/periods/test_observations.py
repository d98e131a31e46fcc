import pytest

from tests.support.client import assert_refused
from tests.support.order_lines import CRITERIA, LEVELS, Panel, line, observed

WEIGHTED = [observed("on_time", aggregate="weighted_mean"), CRITERIA[1]]


def counts(reply):
    return [reply[name] for name in ("created", "updated", "unchanged", "deleted")]


def contents(panel, **filters):
    return [(each["date"], each["quantity"], each["values"]) for each in panel.lines(**filters)]


@pytest.fixture
def panel(client):
    return Panel(client)


def test_a_resend_changes_nothing(panel, stored_rows):
    lines = [
        line("Alder", "2026-03-02", "PO-1", 5, on_time=1, price=90),
        *[line("Alder", "2026-03-02", on_time=1)] * 2,
        line("Birch", "2026-04-02", price=95),
    ]
    first = panel.send(*lines)
    assert (counts(first), first["alternatives_created"]) == ([4, 0, 0, 0], 2)
    assert first["periods"] == ["2026-03", "2026-04"]
    panel.catch_up()
    before = stored_rows()
    for mode in ("merge", "replace"):
        again = panel.send(*reversed(lines), mode=mode)
        assert (counts(again), again["periods"]) == ([0, 0, 4, 0], [])
    assert stored_rows() == before


def test_a_reference_merges_values_and_keeps_its_id_wherever_it_moves(panel):
    panel.send(line("Alder", "2026-03-02", "PO-1", 5, on_time=1))
    (first,) = panel.lines()
    assert counts(panel.send(line("Alder", "2026-03-02", "PO-1", price=90))) == [0, 1, 0, 0]
    assert contents(panel) == [("2026-03-02", 5, {"on_time": 1, "price": 90})]
    moved = panel.send(line("Birch", "2026-05-02", " PO-1", on_time=None))
    assert (counts(moved), moved["periods"]) == ([0, 1, 0, 0], ["2026-03", "2026-05"])
    assert panel.lines(reference="PO-1") == [
        {**first, "key": "Birch", "date": "2026-05-02", "values": {"price": 90}}
    ]
    assert panel.states() == {"2026-05": "unevaluated"}


def test_feeds_without_references_replace_only_their_own_criteria(panel):
    panel.send(*(line("Alder", "2026-03-02", quantity=n, on_time=1, price=90) for n in (1, 2)))
    panel.send(line("Alder", "2026-03-02", "PO-1", on_time=1), line("Alder", "2026-03-03", price=1))
    assert counts(panel.send(line("Alder", "2026-03-02", quantity=2, on_time=0))) == [0, 2, 0, 0]
    assert contents(panel) == [
        ("2026-03-02", 1, {"price": 90}),
        ("2026-03-02", 2, {"on_time": 0, "price": 90}),
        ("2026-03-02", None, {"on_time": 1}),
        ("2026-03-03", None, {"price": 1}),
    ]
    assert counts(panel.send(line("Alder", "2026-03-03", price=None))) == [0, 0, 1, 1]


def test_replace_empties_the_periods_that_it_touches(client):
    panel = Panel(client, period="quarter")
    panel.send(
        line("Birch", "2026-01-05", price=1),
        line("Alder", "2026-02-05", "PO-1", 3, on_time=1, price=2),
        line("Birch", "2026-03-05", "PO-2", price=3),
        line("Birch", "2026-04-05", price=4),
    )
    replaced = panel.send(line("Alder", "2026-02-05", "PO-1", price=5), mode="replace")
    assert counts(replaced) == [0, 1, 0, 2]
    assert contents(panel) == [
        ("2026-02-05", None, {"price": 5}),
        ("2026-04-05", None, {"price": 4}),
    ]
    assert panel.lines(reference="PO-2") == []


def test_a_reference_may_repeat_in_a_batch_only_in_agreement(panel):
    one = line("Alder", "2026-03-02", "PO-1", 5, on_time=1)
    assert counts(panel.send(one, one, line("Alder", "2026-03-02", "PO-1", price=90))) == [
        1,
        0,
        2,
        0,
    ]
    assert contents(panel) == [("2026-03-02", 5, {"on_time": 1, "price": 90})]
    refused = panel.post("observations/batch", items=[one, {**one, "quantity": 6}])
    assert_refused(refused, 422, "items[0]", "another quantity", pointer="/items/1/reference")


@pytest.mark.parametrize(
    ("bad", "pointer", "mention"),
    [
        (line("New", "2026-02-30", price=1), "date", "2026-03-31"),
        (line("New", "0226-02-03", price=1), "date", "1900"),
        (line("New", "2026-03-03", prize=1), "values/prize", '"price"'),
        (line("New", "2026-03-03", audit=1), "values/audit", "source"),
        (line("New", "2026-03-03", price=True), "values/price", "a number"),
        (line("New", "2026-03-03", price=2e300), "values/price", "1e300"),
        (line("New", "2026-03-03", quantity=1, on_time=2), "values/on_time", "above its max"),
        (line("New", "2026-03-03", on_time=1), "quantity", "no quantity"),
        (line("New", "2026-03-03", "PO-9", 0, on_time=1), "quantity", "a quantity of 0"),
        (line("New", "2026-03-03", "", price=1), "reference", "blank"),
    ],
)
def test_a_bad_line_is_named_and_nothing_is_stored(client, stored_rows, bad, pointer, mention):
    criteria = [{**WEIGHTED[0], "max": 1}, WEIGHTED[1], {"key": "audit", "direction": "benefit"}]
    panel = Panel(client, criteria, {**LEVELS, "audit": {"veto": 0, "desired": 5}})
    before = stored_rows()
    refused = panel.post("observations/batch", items=[line("Alder", "2026-01-02", price=1), bad])
    assert_refused(refused, 422, mention, pointer=f"/items/1/{pointer}")
    assert stored_rows() == before


def test_the_quantity_may_come_from_another_feed(client):
    panel = Panel(client, WEIGHTED)
    panel.send(line("Alder", "2026-03-02", "PO-1", 40))
    panel.send(line("Alder", "2026-03-02", "PO-1", on_time=1))
    assert contents(panel) == [("2026-03-02", 40, {"on_time": 1})]


def test_observations_need_a_calendar_which_then_stays(client, panel):
    problem = client.create("/v1/problems", {"name": "No calendar", "criteria": CRITERIA})
    batch = {"items": [line("Alder", "2026-03-02", price=1)]}
    for route, body in (("observations/batch", batch), ("evaluations", {"method": "topsis"})):
        assert_refused(client.post(f"{problem}/{route}", json=body), 422, code="calendar_required")
    panel.send(*batch["items"])
    assert_refused(client.patch(panel.path, json={"calendar": None}), 409, code="calendar_in_use")
    assert_refused(client.delete(panel.path), 409, code="problem_has_observations")
    client.ok("DELETE", panel.path, params={"force": "true"})


@pytest.mark.parametrize(
    ("setting", "mention"),
    [
        ({"max_upload_lines": 1}, "MAX_UPLOAD_LINES"),
        ({"max_observations": 2}, "MAX_OBSERVATIONS"),
        ({"max_observed_cells": 5}, "MAX_OBSERVED_CELLS"),
    ],
)
def test_the_limits_are_refused(client_with, stored_rows, setting, mention):
    panel = Panel(client_with(**setting))
    panel.send(line("Alder", "2026-03-01", price=1))
    before = stored_rows()
    refused = panel.post("observations/batch", items=[line("Birch", "2026-03-02", price=1)] * 2)
    assert_refused(refused, 422, mention, code="limit_exceeded")
    assert stored_rows() == before


def test_the_list_is_by_date_over_many_chunks_and_filters(panel):
    lines = [
        line(
            f"S{n % 3 if n < 9000 else n % 70}",
            f"2026-0{n % 2 + 1}-{n % 28 + 1:02}",
            f"R{n}",
            price=n,
        )
        for n in range(9300)
    ]
    panel.send(*lines)
    panel.send(line("S0", "2026-01-01", "R0", price=-1), line("S69", "2026-03-01", "R1"))
    listed = panel.lines(limit=2500)
    assert [each["date"] for each in listed] == sorted(each["date"] for each in listed)
    assert sorted(each["values"]["price"] for each in listed) == [-1, *range(1, 9300)]
    own = [each for each in listed if each["key"] == "S69" and each["date"] >= "2026-02"]
    assert panel.lines(key="S69", limit=1)[-len(own) :] == own
    assert panel.read("observations", key="S69", period="2026-03")["total"] == 1
    assert panel.read("observations", period="2026-Q1")["total"] == 9300
    assert panel.read("observations", key="Nobody")["total"] == 0


def test_deleting_an_observation_outdates_its_period(client, panel):
    other = Panel(client)
    for each in (panel, other):
        each.send(*(line("Alder", "2026-03-02", f"PO-{n}", on_time=n, price=90) for n in (0, 1)))
    panel.catch_up()
    late = panel.lines(reference="PO-0")[0]["id"]
    assert_refused(client.delete(f"{other.path}/observations/{late}"), 404)
    client.ok("DELETE", f"{panel.path}/observations/{late}")
    assert_refused(client.delete(f"{panel.path}/observations/{late}"), 404, "?reference=")
    assert panel.catch_up() == ["2026-03"]
    assert panel.explain("2026-03", "Alder")["on_time"] == (1, 1)


def test_the_audit_trail_has_each_observation_before_and_after(client, panel):
    panel.send(line("Alder", "2026-03-02", "PO-1", price=90), line("Alder", "2026-03-02", price=1))
    old, gone = panel.lines()
    panel.send(line("Birch", "2026-03-09", "PO-1", on_time=1), mode="replace")
    (new,) = panel.lines()
    client.ok("DELETE", panel.path, params={"force": "true"})
    (event,) = client.read("/v1/audit-events", action="observations.replaced")["items"]
    assert counts(event["after"]["observations"]) == [0, 1, 0, 1]
    assert event["counts"]["created"] == 1
    assert client.read_all(f"/v1/audit-events/{event['id']}/observations", limit=1) == [
        {"change": "updated", "before": old, "after": new},
        {"change": "deleted", "before": gone, "after": None},
    ]


def test_an_alternative_takes_no_value_for_an_observed_criterion(panel):
    refused = panel.post("alternatives/batch", items=[{"key": "Alder", "values": {"price": 90}}])
    assert_refused(refused, 422, "as an observation", pointer="/items/0/values/price")


def test_a_client_that_knows_no_source_does_not_erase_it(client):
    panel = Panel(client, [{**WEIGHTED[0], "min_count": 3}, WEIGHTED[1]])
    before = client.read(panel.path)
    known = [{name: each[name] for name in ("key", "direction")} for each in before["criteria"]]
    assert client.ok("PATCH", panel.path, {"criteria": known}) == before
    known[0]["aggregate"] = None
    changed = client.ok("PATCH", panel.path, {"criteria": known})["criteria"][0]
    assert (changed["aggregate"], changed["min_count"]) == ("mean", 3)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"max": 80}, "range_excludes_values"),
        ({"aggregate": "per_quantity"}, "quantity_required"),
        ({"source": "stored"}, "criterion_has_values"),
        ({"key": "cost"}, "criterion_has_values"),
    ],
)
def test_criteria_must_fit_the_stored_observations(client, panel, change, code):
    panel.send(line("Alder", "2026-03-02", price=90))
    refused = client.patch(panel.path, json={"criteria": [CRITERIA[0], {**CRITERIA[1], **change}]})
    assert_refused(refused, 409, '"price"', code=code)


def test_a_dropped_criterion_is_erased_and_earlier_periods_keep_it(client, panel):
    panel.send(
        line("Alder", "2026-03-02", on_time=1, price=90), line("Alder", "2026-03-03", price=80)
    )
    panel.catch_up()
    client.ok("PATCH", panel.path, {"criteria": CRITERIA[:1]}, params={"force": "true"})
    assert contents(panel) == [("2026-03-02", None, {"on_time": 1})]
    assert panel.catch_up() == []
    panel.send(line("Alder", "2026-03-04", on_time=0.5))
    assert panel.catch_up() == ["2026-03"]
    assert panel.explain("2026-03", "Alder") == {"on_time": (0.75, 2), "price": (85, 2)}
    assert [each["code"] for each in panel.read("evaluations/2")["warnings"]] == ["values_kept"]
    assert all(panel.read(f"evaluations/{n}/verification")["valid"] for n in (1, 2))


def test_a_feed_that_moves_another_feeds_values_is_warned(panel):
    def codes(**line_fields):
        return [each["code"] for each in panel.send(line("Alder", **line_fields))["warnings"]]

    assert codes(date="2026-03-30", reference="PO-1", quantity=990, on_time=1) == []
    assert codes(date="2026-03-30", reference="PO-1", quantity=990, price=90) == []
    assert codes(date="2026-03-30", reference="PO-1", quantity=50, price=90) == [
        "kept_values_moved"
    ]
    assert codes(date="2026-03-31", reference="PO-1", price=90) == ["kept_values_moved"]
    assert codes(date="2026-03-30", reference="PO-1", quantity=990) == []
    assert codes(date="2026-03-30", price=1) == ["lines_may_count_twice"]
    assert codes(date="2026-03-30", price=2) == ["lines_replaced"]


def test_replace_keeps_nothing_of_a_reference_from_another_period(panel):
    panel.send(line("Alder", "2026-03-02", "PO-1", 5, on_time=1, price=90))
    moved = line("Alder", "2026-04-02", "PO-1", price=95)
    assert counts(panel.send(moved, mode="replace")) == [0, 1, 0, 0]
    assert counts(panel.send(moved, mode="replace")) == [0, 0, 1, 0]


def test_lines_that_no_evaluation_will_read_are_pointed_out(client):
    problem = client.store_problem()
    client.evaluate(problem, as_of="2026-03-31")
    client.ok(
        "PATCH",
        problem,
        {"criteria": [CRITERIA[1]], "calendar": {"period": "month"}},
        params={"force": "true"},
    )
    lines = [line("North", f"2026-0{month}-02", price=90) for month in (3, 4)]
    (warning,) = client.ok("POST", f"{problem}/observations/batch", {"items": lines})["warnings"]
    assert warning["code"] == "observations_unread"
    assert ("2026-03" in warning["detail"], "2026-04" in warning["detail"]) == (True, False)

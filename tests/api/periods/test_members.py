"""Who is in a period, as suppliers come and go and their lines are mended."""

from tests.support.order_lines import CRITERIA, LEVELS, Panel, line

OPTIONAL = {key: {**level, "optional": True} for key, level in LEVELS.items()}


def delivery(key, month, reference=None):
    return line(key, f"2026-{month:02}-10", reference, on_time=1, price=90)


def delete(panel, key):
    panel.client.ok("DELETE", panel.client.first(f"{panel.path}/alternatives", key=key))


def warnings_of(panel, period):
    found = panel.read(f"evaluations/{panel.versions()[period]}")["warnings"]
    return {warning["code"]: warning["detail"] for warning in found}


def test_a_supplier_that_returns_outdates_the_periods_that_lack_it(client):
    panel = Panel(client)
    panel.send(delivery("Birch", 2), delivery("Alder", 3), delivery("Birch", 3))
    delete(panel, "Alder")
    panel.catch_up()
    assert list(panel.results("2026-03")) == ["Birch"]
    client.upsert(panel.path, [{"key": "Alder"}])
    assert panel.catch_up() == ["2026-03"]
    assert list(panel.results("2026-03")) == ["Alder", "Birch"]
    delete(panel, "Alder")
    assert panel.catch_up() == []


def test_deleting_a_mistyped_key_takes_it_out_of_its_period(client):
    panel = Panel(
        client, levels={key: {**one, "if_missing": one["desired"]} for key, one in LEVELS.items()}
    )
    for key in ("Adler", "Alder"):
        panel.send(delivery(key, 3, "PO-1"))
        panel.catch_up()
    assert panel.results("2026-03")["Adler"]["rank"] == 1
    delete(panel, "Adler")
    assert panel.catch_up() == ["2026-03"]
    assert list(panel.results("2026-03")) == ["Alder"]


def test_a_period_that_a_mistyped_date_made_says_how_to_take_it_out(client):
    panel = Panel(client)
    panel.send(delivery("Alder", 1), delivery("Alder", 6, "PO-1"))
    panel.catch_up()
    panel.send(delivery("Alder", 1, "PO-1"))
    panel.catch_up()
    assert "withdraw this version and also: 2." in warnings_of(panel, "2026-06")["period_empty"]
    for version in (4, 2):
        panel.post(f"evaluations/{version}/withdrawal", reason="No such lines")
    assert (panel.catch_up(), panel.states()) == ([], {"2026-01": "current"})


def test_an_evaluation_of_the_future_is_not_corrected_unasked(client):
    panel = Panel(client)
    panel.evaluate(period="2162-01")
    panel.send(delivery("Alder", 1))
    assert panel.catch_up() == ["2026-01"]


def test_a_dropped_criterion_keeps_its_part_even_if_its_key_returns(client):
    panel = Panel(client, levels=OPTIONAL)
    panel.send(line("Alder", "2026-03-02", price=80), delivery("Alder", 4), delivery("Birch", 3))
    panel.catch_up()
    client.ok("PATCH", panel.path, {"criteria": CRITERIA[:1]}, params={"force": "true"})
    client.ok("PATCH", panel.path, {"criteria": CRITERIA})
    for day in (20, 21):
        panel.send(line("Birch", f"2026-03-{day}", on_time=1))
        assert panel.catch_up() == ["2026-03"]
        assert panel.results("2026-03")["Alder"]["score"] == 1
        assert panel.explain("2026-03", "Birch")["price"] == (90, 1)
        assert "values_kept" in warnings_of(panel, "2026-03")


def test_a_correction_names_what_it_could_not_take_in(client):
    audit = {"key": "audit", "direction": "benefit"}
    panel = Panel(client, [*CRITERIA, audit], {**LEVELS, "audit": {"veto": 2, "desired": 5}})
    panel.send(delivery("Alder", 4), delivery("Birch", 3))
    panel.catch_up()
    client.upsert(panel.path, [{"key": "Alder", "values": {"audit": 4}}])
    client.ok("PATCH", panel.path, {"criteria": [*CRITERIA, audit, {**audit, "key": "new"}]})
    panel.send(delivery("Alder", 3))
    panel.catch_up()
    warnings = warnings_of(panel, "2026-03")
    assert '"Alder"' in warnings["stored_values_missing"]
    assert '"new"' in warnings["criterion_ignored"]

"""However the same observations arrive, the periods in force have a plain reference's scores."""

import calendar
import random

import pytest

from tests.support.order_lines import Panel, line, observed, reference_value
from topsis_rad.engine.model import AGGREGATES
from topsis_rad.store.observations import reader
from topsis_rad.store.packing import observation_chunks

KEYS = ["Alder", "Birch", "Cedar", "Damson", "Elm"]
STORED = {"key": "audit", "direction": "benefit"}


def random_line(rng, criteria, reference):
    values = {each["key"]: round(rng.uniform(0, 10), 1) for each in criteria if rng.random() < 0.8}
    day = f"2025-{rng.randint(1, 7):02}-{rng.randint(1, 2):02}"
    return line(rng.choice(KEYS), day, reference, rng.randint(1, 50), **values or {"a": 1.0})


def arrivals(rng, criteria, lines):
    """Batches that end in these lines, with repeats, split feeds and mistakes on the way."""
    days, parcels, mistakes = {}, [], []
    for each in lines:
        if "reference" not in each:
            days.setdefault((each["key"], each["date"]), []).append(each)
        elif rng.random() < 0.3:
            parcels += [[{**each, "values": {key: value}}] for key, value in each["values"].items()]
        else:
            stated = {**dict.fromkeys(criterion["key"] for criterion in criteria), **each["values"]}
            parcels.append([{**each, "values": stated}])
            mistakes += [[random_line(rng, criteria, each["reference"])]] * (rng.random() < 0.3)
    repeats = rng.sample(parcels, len(parcels) // 3)
    for waves in (mistakes, parcels + list(days.values()) + repeats, list(days.values())[:3]):
        rng.shuffle(waves)
        while waves:
            size = rng.randint(1, 20)
            yield [each for parcel in waves[:size] for each in parcel]
            waves = waves[size:]


def reference_ranking(client, criteria, levels, lines, audits, month, window):
    first = f"2025-{month - window + 1:02}-01" if month >= window else "2024-01-01"
    last = f"2025-{month:02}-{calendar.monthrange(2025, month)[1]}"
    alternatives = []
    for key in KEYS:
        own = [each for each in lines if each["key"] == key]
        if any(each["date"] <= last for each in own):
            values = {each["key"]: reference_value(each, own, first, last) for each in criteria}
            alternatives.append({"key": key, "values": {**values, "audit": audits[key]}})
    plain = [{"key": key, "direction": "benefit"} for key in levels]
    body = {"criteria": plain, "alternatives": alternatives, "profile": {"levels": levels}}
    return client.ok("POST", "/v1/rankings", body)["items"]


def scores(results):
    return {each["key"]: each["score"] for each in results if each["status"] != "incomplete"}


@pytest.mark.parametrize(
    "seed", [1, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 21))]
)
def test_the_periods_in_force_have_the_same_scores(client, monkeypatch, seed):
    rng = random.Random(seed)
    if seed % 2:  # so that a few lines fill several chunks, and take several turns
        monkeypatch.setattr(observation_chunks, "CHUNK_OBSERVATIONS", 3)
        monkeypatch.setattr(observation_chunks, "_CELLS_AT_ONCE", 100)
        monkeypatch.setattr(reader, "_PIECES_IN_A_PASS", 2)
    aggregates = [AGGREGATES[(2 * seed + shift) % len(AGGREGATES)] for shift in (0, 1)] + ["last"]
    criteria = [
        observed(key, aggregate=aggregate, min_count=rng.randint(1, 2))
        for key, aggregate in zip("abc", aggregates, strict=True)
    ]
    levels = {key: {"veto": 0.1, "desired": 12, "optional": seed % 4 < 2} for key in "abc"}
    levels["audit"] = {"veto": 0, "desired": 5}
    window, audits = rng.randint(1, 3), {key: rng.randint(1, 5) for key in KEYS}
    lines = [
        random_line(rng, criteria, f"PO-{n}" if rng.random() < 0.6 else None)
        for n in range(rng.choice([25, 60]))
    ]
    lines += [line(key, "2025-07-28", quantity=1, a=1.0) for key in KEYS]

    panel = Panel(client, [*criteria, STORED], levels, window=window)
    for key, audit in audits.items():  # the fillers put the suppliers in several row groups
        fillers = [{"key": f"{key} {n}"} for n in range(25)]
        client.upsert(panel.path, [{"key": key, "values": {"audit": audit}}, *fillers])
    client.upsert(
        panel.path, [{"key": k, "values": {"audit": audits[k]}} for k in KEYS], mode="replace"
    )
    for batch in arrivals(rng, criteria, lines):
        panel.send(*batch)
        if rng.random() < 0.5:
            panel.catch_up()
    panel.catch_up()

    assert {each["date"][:7] for each in lines} <= set(panel.states())
    for period, version in panel.versions().items():
        expected = reference_ranking(
            client, criteria, levels, lines, audits, int(period[5:]), window
        )
        assert scores(panel.results(period).values()) == scores(expected), period
        assert panel.read(f"evaluations/{version}/verification")["problems"] == []

"""`topsis-rad rank --calendar`."""

import csv
import json
import random

import pytest
from click.testing import CliRunner

from topsis_rad.cli import main

LINES = """Date,Supplier,Qty,On time
2026-01-05,Alder,990,Yes
2026-01-20,Alder,10,No
2026-01-21,Birch,5,Yes
2026-03-02,Birch,4,No
2026-03-09,Cedar,7,Yes
Veto,,,0.9
Desired,,,1
"""
WEIGHTED = ("--calendar", "month", "--aggregate", "weighted_mean")


def rank(text, *flags):
    return CliRunner().invoke(main, ["rank", "-", *flags], input=text, catch_exceptions=False)


def test_each_period_is_printed_and_the_rules_once():
    result = rank(LINES, *WEIGHTED)
    assert result.stdout.splitlines() == [
        "2026-01, 3 lines. TOPSIS-RAD: 2 ranked, 0 vetoed, 0 incomplete",
        "",
        "Rank  Supplier   Score",
        "   1  Birch     1.0000",
        "   2  Alder     0.9000",
        "",
        "2026-03, 2 lines. TOPSIS-RAD: 1 ranked, 1 vetoed, 1 incomplete",
        "",
        "      Rank  Supplier   Score  Reasons",
        "         1  Cedar     1.0000",
        "    vetoed  Birch             On time: 0 is below the veto level of 0.9",
        "incomplete  Alder             On time: missing",
        "",
        "Criterion  Direction  Weight  Veto  Desired  Aggregate",
        "On time    benefit    100.0%   0.9        1  weighted_mean",
    ]
    assert 'Warning: 2026-03: In 2026-03, nothing was observed of "Alder"' in result.stderr


def test_the_csv_has_a_column_of_periods_and_the_values_that_were_formed():
    text = rank(LINES, *WEIGHTED, "--format", "csv").stdout_bytes.decode("utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert [(row["period"], row["key"], row["On time"]) for row in rows] == [
        ("2026-01", "Birch", "1"),
        ("2026-01", "Alder", "0.99"),
        ("2026-03", "Cedar", "1"),
        ("2026-03", "Birch", "0"),
        ("2026-03", "Alder", ""),
    ]


def test_questions_and_cures_name_flags():
    assert "`--calendar month`" in rank(LINES).stderr
    result = rank("Supplier,Date,Late\nA,01/02/2026,1\n", "--calendar", "year")
    assert (result.exit_code, "`--date-order dmy`" in result.stderr) == (1, True)
    result = rank("Supplier,Date,Late\nA,2026-01-01,\n", "--calendar", "year", "--cost", "Late")
    assert (result.exit_code, "nothing to rank" in result.stderr) == (1, True)


def random_lines(rng):
    def cell(most):
        return "" if rng.random() < 0.15 else rng.randint(1, most * 10) / 10

    rows = []
    for number in range(150):
        key = rng.randrange(8)
        # Some suppliers begin late, and one line comes twice.
        date = f"2025-{rng.randint(1 + key, 12):02}-{rng.randint(1, 28):02}"
        reference = rng.choice(["", f"R{number}"])
        rows.append(f"S{key},{date},{reference},{rng.randint(1, 99)},{cell(9)},{cell(3)},{cell(5)}")
    rows += ["S1,2025-06-01,Twice,5,9,3,5"] * 2 + [
        "Blank,2025-09-01,,1,,,",
        "Late,2025-09-01,R,1,,,",
    ]
    return "Supplier,Date,Reference,Qty,Price,Defects,Audit\n" + "\n".join(rows)


@pytest.mark.parametrize(
    "options",
    [
        "calendar=quarter aggregate=median aggregate=Defects:sum max=Defects:3 min_count=2",
        "calendar=month window=2 aggregate=weighted_mean aggregate=Defects:per_quantity "
        "aggregate=Audit:last veto=Price:8 desired=Price:1 veto=Defects:1 desired=Defects:0 "
        "veto=Audit:1 desired=Audit:5 optional=Audit",
    ],
)
def test_the_scores_are_exactly_those_of_the_service(client, options):
    text = random_lines(random.Random(3))
    pairs = [tuple(each.split("=")) for each in f"cost=Price cost=Defects {options}".split()]
    flags = [part for name, value in pairs for part in ("--" + name.replace("_", "-"), value)]
    printed = json.loads(rank(text, *flags, "--format", "json").stdout)["periods"]

    problem = client.post("/v1/imports", content=text, params=pairs).headers["Location"]
    client.ok("POST", f"{problem}/periods/evaluate", {"method": printed[0]["method"]})
    periods = client.read_all(f"{problem}/periods")
    assert len(periods) > 3
    for own, stored in zip(printed, periods, strict=True):
        evaluation = client.read(path := f"{problem}/evaluations/{stored['version']}")
        for field in ("period", "start", "end", "observation_count", "scale_id", "warnings"):
            assert own[field] == (evaluation | stored)[field]
        assert own["items"] == client.read_all(f"{path}/results")

import json

from click.testing import CliRunner

from tests.spreadsheets.support import SAMPLES
from tests.support.servers import environment, run_command
from topsis_rad.cli import main

BIDS = "Supplier,Price,Quality\nNorth,90,8\nSouth,110,9\nEast,125,7\nWest,85,\n"
ROWS = "Direction,-,+\nWeight,3,2\nVeto,120,5\nDesired,80,9\n"
FLAGS = [
    "--cost",
    "Price",
    "--weight",
    "Price:3",
    "--weight",
    "Quality:2",
    "--veto",
    "Price:120",
    "--veto",
    "Quality:5",
    "--desired",
    "Price:80",
    "--desired",
    "Quality:9",
]


def rank(text, *flags):
    return CliRunner().invoke(main, ["rank", "-", *flags], input=text, catch_exceptions=False)


def test_the_table_shows_ranks_reasons_and_what_was_scored():
    assert rank(BIDS + ROWS).stdout.splitlines() == [
        "TOPSIS-RAD: 2 ranked, 1 vetoed, 1 incomplete",
        "",
        "      Rank  Supplier   Score  Reasons",
        "         1  North     0.7500",
        "         2  South     0.4870",
        "    vetoed  East              Price: 125 is above the veto level of 120",
        "incomplete  West              Quality: missing",
        "",
        "Criterion  Direction  Weight  Veto  Desired",
        "Price      cost        60.0%   120       80",
        "Quality    benefit     40.0%     5        9",
    ]


def test_flags_do_what_rows_do():
    assert rank(BIDS, *FLAGS).stdout == rank(BIDS + ROWS).stdout


def test_json_and_csv_agree_with_the_service(client):
    problem = client.post("/v1/imports", content=BIDS + ROWS).headers["Location"]
    evaluation = client.evaluate(problem)
    report = json.loads(rank(BIDS + ROWS, "--format", "json").stdout)
    assert report["items"] == evaluation["results"]["items"]
    assert report["scale_id"] == evaluation["scale_id"]
    exported = client.get(f"{problem}/evaluations/1/export").content
    assert rank(BIDS + ROWS, "--format", "csv").stdout_bytes == exported


def test_with_no_levels_it_uses_classic_topsis_and_says_so():
    result = rank(BIDS, "--cost", "Price")
    assert result.stdout.startswith("Classic TOPSIS (vector normalization)")
    assert "no levels, so this is classic TOPSIS" in result.stderr
    assert "needs levels" in rank(BIDS, "--method", "topsis_rad").stderr


def test_a_refusal_names_the_flag_that_settles_it():
    result = rank("Supplier,Unit price\nA,1\nB,2O")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "`--attribute 'Unit price'`" in result.stderr


def test_it_needs_no_database_and_no_unicode_terminal(tmp_path):
    env = {**environment(), "PYTHONIOENCODING": "ascii"}
    result = run_command("rank", str(SAMPLES / "scorecard.xlsx"), env=env, cwd=tmp_path)
    assert "M\\xfcller & S\\xf6hne" in result.stdout
    assert not list(tmp_path.iterdir())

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


def test_it_shows_groups_as_a_tree_with_their_scores_and_rules():
    text = (
        "Supplier,Price,Finish,Days,Service\nNorth,108,5,12,\nSouth,80,2,7,2\n"
        "Group,,Quality,Quality,Quality\nSubgroup,,,Use,Use\nWeight,40,30,20,10\n"
        "Direction,-,+,target,+\nVeto,120,0,5,0\nDesired,80,5,10,5\n"
        "Upper desired,,,14,\nUpper veto,,,20,\nMin,,0,,0\nMax,,5,,5\n"
    )
    flags = ["--optional", "Service", "--group-minimum", "Use:0.3", "--tie-breaker", "Price"]
    result = rank(text, *flags)
    lines = result.stdout.splitlines()
    assert lines[2].split()[:5] == ["Rank", "Supplier", "Score", "Quality", "Use"]
    assert lines[3].split()[:5] == ["1", "North", "0.6861", "1.0000", "1.0000"]
    assert lines[4].split() == ["2", "South", "0.5644", "0.4000", "0.4000"]
    assert lines[6:] == [
        "Criterion    Direction  Weight  Min  Max  Veto  Desired  Upper desired  Upper veto  Rule",
        "Price        cost        40.0%             120       80",
        "Quality      group       60.0%",
        "  Finish     benefit     30.0%    0    5     0        5",
        "  Use        group       30.0%" + " " * 54 + "score at least 0.3",
        "    Days     target      20.0%               5       10             14          20",
        "    Service  benefit     10.0%    0    5     0        5" + " " * 29 + "optional",
        "",
        'Ties are broken by "Price".',
    ]
    assert "`--group none`" in result.stderr


def test_tie_breakers_need_no_levels():
    text = "Supplier,Fit,Life\nA,3,4\nB,4,3\n"
    for flag, first in (("Fit", "B"), ("Life", "A")):
        items = json.loads(rank(text, "--tie-breaker", flag, "--format", "json").stdout)["items"]
        assert [item["key"] for item in items if item["rank"] == 1] == [first]

"""The program in docs/verification.md, run with nothing but the standard library."""

import subprocess
import sys
from itertools import cycle, product

import pytest

from tests.support.committee import Tender, rated, rating
from tests.support.order_lines import LEVELS, Panel, line, observed
from tests.support.pages import ROOT, blocks_of
from tests.support.tender import store_tender

# U+FF5E comes before U+1F69A by code point, and after it by UTF-16 code unit.
KEYS = ["\U0001f69a", "\uff5e", 'Müller "&" \\ Söhne', "007"]
TEXT = "tab\t line\n bell\x07 unit\x1f delete\x7f separator\u2028 /"
NUMBERS = [1e21, 1e20, 1.5e-7, 1e-6, 1e16, 2**53 + 2, 1e-300, -1e300, 0.1 + 0.2, -0.0, 120]


@pytest.fixture
def digest_by_recipe(tmp_path):
    (program,) = blocks_of((ROOT / "docs" / "verification.md").read_text(), "python")

    def run(bundle):
        (tmp_path / "bundle.json").write_bytes(bundle)
        command = [sys.executable, "-I", "-S", "-c", program.code, tmp_path / "bundle.json"]
        return subprocess.check_output(command, text=True).strip()

    return run


def test_the_recipe_holds_for_format_2(client, digest_by_recipe):
    problem = store_tender(client)
    digest = client.evaluate(problem)["digest"]
    assert (
        digest_by_recipe(client.get(f"{problem}/evaluations/1/export?format=json").content)
        == digest
    )


def test_the_recipe_holds_for_formed_values(client, digest_by_recipe):
    panel = Panel(client, [observed(key) for key in KEYS], dict.fromkeys(KEYS, LEVELS["on_time"]))
    panel.send(line("Alder", "2026-03-02", **dict.fromkeys(KEYS[:3], 1)))
    digest = panel.evaluate(period="2026-03")["digest"]
    bundle = client.get(f"{panel.path}/evaluations/1/export?format=json").content
    assert digest_by_recipe(bundle) == digest


def test_the_recipe_holds_for_marks(client, digest_by_recipe):
    levels, bids = dict.fromkeys(KEYS, LEVELS["on_time"]), [{"key": key} for key in KEYS]
    tender = Tender(client, list(map(rated, KEYS)), levels, bids, KEYS[:3])
    cells = product(KEYS[:2], KEYS, KEYS)
    marks = zip(cells, cycle([*NUMBERS, None]), cycle([TEXT, None, None, None, None]))
    tender.rate(
        *(rating(name, key, mark, one, comment=text) for (name, key, one), mark, text in marks)
    )
    for key, value in zip(KEYS, NUMBERS, strict=False):
        tender.moderate(key, value, KEYS[0], TEXT)
    digest = tender.evaluate(allow_unrated=True)["digest"]
    bundle = tender.get("evaluations/1/export", format="json").content
    assert digest_by_recipe(bundle) == digest
    assert digest_by_recipe(bundle.replace(b'"comment":null', b'"comment":"x"', 1)) != digest


def test_the_recipe_gives_the_digest_of_awkward_data(client, digest_by_recipe):
    grades = {f"grade {index}": number for index, number in enumerate(NUMBERS)}
    criteria = [{"key": key, "direction": "benefit", "grades": grades} for key in KEYS]
    texts = dict.fromkeys(KEYS, TEXT)
    rows = [NUMBERS[:4], NUMBERS[4:8], [*NUMBERS[8:], None], [-0.0, 5, 6, 7]]
    alternatives = [
        {"key": key, "values": dict(zip(KEYS, row, strict=True))}
        for key, row in zip(KEYS, rows, strict=True)
    ]
    alternatives[0] |= {"name": TEXT, "notes": texts, "attributes": texts}
    levels = {key: {"veto": -0.0, "desired": 9} for key in KEYS}
    problem = client.store_problem(criteria, alternatives, levels)
    client.ok("POST", client.first(f"{problem}/profiles") + "/lock")
    client.ok("PATCH", problem, {"criteria": [*criteria, {"key": "late", "direction": "cost"}]})
    client.upsert(problem, [{"key": "007", "values": {"late": 31.25}}])

    for request in ({"label": TEXT}, {"method": "topsis"}, {"restates": 1}):
        made = client.evaluate(problem, **request)
        bundle = client.get(f"{problem}/evaluations/{made['version']}/export?format=json").content
        assert digest_by_recipe(bundle) == made["digest"]
    assert made["counts"] == {"ranked": 2, "vetoed": 1, "incomplete": 1}
    assert digest_by_recipe(bundle.replace(b'"late":31.25', b'"late":31.5')) != made["digest"]

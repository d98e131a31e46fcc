"""The workbench's registry of methods, against the service's own methods."""

import json
import re
from pathlib import Path

import pytest

pytestmark = pytest.mark.browser

ROOT = Path(__file__).parents[2]
WORKBENCH = ROOT / "service" / "topsis_rad" / "workbench"
TRAITS = ["needsLevels", "vetoes", "fixedScale", "takesNormalization"]


def service_methods():
    """The codes that a new evaluation may name."""
    spec = json.loads((ROOT / "openapi" / "openapi.json").read_text())
    return spec["components"]["schemas"]["EvaluationCreate"]["properties"]["method"]["enum"]


def ask_registry(tab, expression):
    tab.open()
    return tab.page.evaluate(
        f"import('./workbench/lib/methods.js').then((registry) => {expression})"
    )


def test_the_registry_holds_every_method_of_the_service(tab):
    codes = ask_registry(tab, "registry.METHODS.map(({ code }) => code)")
    assert sorted(codes) == sorted(service_methods())


def test_an_unknown_method_is_shown_by_its_code_and_has_no_trait(tab):
    method = ask_registry(tab, "registry.methodOf({ method: 'vikor' })")
    assert method["title"] == "vikor"
    assert [method[trait] for trait in TRAITS] == [False] * len(TRAITS)


def test_only_the_registry_holds_a_method_code():
    code = re.compile(rf"(?<![\w-])({'|'.join(service_methods())})(?![\w-])")
    files = [file for file in WORKBENCH.rglob("*.js") if code.search(file.read_text())]
    assert files == [WORKBENCH / "lib" / "methods.js"]

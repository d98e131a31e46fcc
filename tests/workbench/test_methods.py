"""The workbench's registry of methods, against the service's own methods."""

import re
from pathlib import Path

import pytest

from topsis_rad.engine.methods import METHODS

pytestmark = pytest.mark.browser

ROOT = Path(__file__).parents[2]
WORKBENCH = ROOT / "service" / "topsis_rad" / "workbench"
TRAITS = ["needsLevels", "vetoes", "fixedScale", "takesNormalization"]


def ask_registry(tab, expression):
    tab.open()
    return tab.page.evaluate(
        f"import('./workbench/lib/methods.js').then((registry) => {expression})"
    )


def test_the_registry_describes_every_method_as_the_service_does(tab):
    fields = ["code", "title", *TRAITS]
    described = ask_registry(tab, "registry.METHODS")
    assert [[method[field] for field in fields] for method in described] == [
        [
            method.name,
            method.title,
            method.needs_levels,
            method.vetoes,
            method.fixed_scale,
            method.default_normalization is not None,
        ]
        for method in METHODS.values()
    ]


def test_an_unknown_method_is_shown_by_its_code_and_has_no_trait(tab):
    method = ask_registry(tab, "registry.methodOf({ method: 'vikor' })")
    assert method["title"] == "vikor"
    assert [method[trait] for trait in TRAITS] == [False] * len(TRAITS)


def test_only_the_registry_holds_a_method_code():
    code = re.compile(rf"(?<![\w-])({'|'.join(METHODS)})(?![\w-])")
    files = [file for file in WORKBENCH.rglob("*.js") if code.search(file.read_text())]
    assert files == [WORKBENCH / "lib" / "methods.js"]

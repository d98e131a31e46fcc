"""Today's spec offers all that the released v1 did."""

import json
import math
import subprocess
from copy import deepcopy
from operator import neg
from pathlib import Path

import pytest

from tests.support.contract import ROOT, SPEC

pytestmark = pytest.mark.contract

RELEASED = ROOT / "openapi" / "released" / "v1.json"
SEVERITIES = Path(__file__).with_name("severities.txt")
# For each keyword: what holds without it, and how strict a value is.
BOUNDS = {
    "maxItems": (math.inf, neg),
    "maxProperties": (math.inf, neg),
    "minProperties": (0, int),
    "uniqueItems": (False, int),
    "x-role": ("viewer", ["viewer", "editor", "admin"].index),
}


def write_for_oasdiff(spec, path):
    """oasdiff does not look inside a map, so show it each one as an object with one field."""
    spec = deepcopy(spec)
    for schema in spec["components"]["schemas"].values():
        if "properties" not in schema:
            schema["properties"] = {"*": schema.pop("additionalProperties")}
    path.write_text(json.dumps(spec))
    return path


def breaks(spec, folder, released_file=RELEASED):
    """What oasdiff finds in `spec` that would break a client of the released one."""
    released = write_for_oasdiff(json.loads(released_file.read_text()), folder / "released.json")
    candidate = write_for_oasdiff(spec, folder / "candidate.json")
    options = ["--format", "json", "--severity-levels", SEVERITIES]
    command = [ROOT / "node_modules" / ".bin" / "oasdiff", "breaking", released, candidate]
    done = subprocess.run([*command, *options], capture_output=True, text=True, check=True)
    found = [f"{change.get('path', '')}: {change['text']}" for change in json.loads(done.stdout)]
    return [*found, *tightenings(json.loads(released_file.read_text()), spec)]


def tightenings(old, new, where=""):
    """The bounds that oasdiff does not compare."""
    if isinstance(old, list) and isinstance(new, list):
        old, new = by_name(old), by_name(new)
    if isinstance(old, dict) and isinstance(new, dict):
        for bound, (unset, strictness) in BOUNDS.items():
            if strictness(new.get(bound, unset)) > strictness(old.get(bound, unset)):
                yield f"{where}: {bound} is now {new[bound]}"
        for name in old.keys() & new.keys():
            yield from tightenings(old[name], new[name], f"{where}/{name}")


def by_name(entries):
    return {
        entry.get("name", index): entry
        for index, entry in enumerate(entries)
        if isinstance(entry, dict)
    }


def changed(path, value):
    """The released spec with one thing set, or removed if `value` is None."""
    spec = part = json.loads(RELEASED.read_text())
    *steps, last = path
    for step in steps:
        part = part[step]
    if value is None:
        del part[last]
    else:
        part[last] = value
    return spec


def field(schema, *rest):
    return ("components", "schemas", schema, "properties", *rest)


LISTING = ("paths", "/v1/problems", "get")
BREAKING = {
    "a route removed": (("paths", "/v1/rankings"), None),
    "a method removed": (LISTING, None),
    "an operation renamed": ((*LISTING, "operationId"), "findProblems"),
    "an operation moved to another class": ((*LISTING, "tags"), ["lists"]),
    "a parameter removed": ((*LISTING, "parameters", 0), None),
    "a parameter required": ((*LISTING, "parameters", 0, "required"), True),
    "a parameter narrowed": ((*LISTING, "parameters", 0, "schema", "maximum"), 50),
    "a request field removed": (field("ProblemCreate", "description"), None),
    "a request field shortened": (field("ProblemCreate", "name", "maxLength"), 20),
    "a request field no longer null": (field("ProblemCreate", "description", "type"), "string"),
    "a request field required": (
        ("components", "schemas", "ProblemCreate", "required"),
        ["name", "criteria", "description"],
    ),
    "a choice removed": (field("EvaluationCreate", "method", "enum"), ["topsis_rad"]),
    "a default changed": (field("CriterionInput", "weight", "default"), 2),
    "a field removed inside a map": (field("LevelInput", "if_missing"), None),
    "a reply field removed": (field("Result", "standing"), None),
    "a reply field removed inside a map": (field("Level", "if_missing"), None),
    "a reply field retyped": (field("Result", "key", "type"), "integer"),
    "a reply field now null": (field("Result", "key", "type"), ["string", "null"]),
    "a field of a nullable object removed": (field("DebriefWinner", "score"), None),
    "a list shortened": (field("ProfileCreate", "standings", "maxItems"), 5),
    "a list bounded": (field("AlternativeBatch", "items", "maxItems"), 5),
    "repeats forbidden": (field("RocRequest", "order", "uniqueItems"), True),
    "a map bounded": (("components", "schemas", "ValuesInput", "maxProperties"), 5),
    "a role raised": ((*LISTING, "x-role"), "admin"),
    "a reply header removed": (
        ("paths", "/v1/problems", "post", "responses", "201", "headers", "ETag"),
        None,
    ),
}


@pytest.mark.parametrize("released", sorted(RELEASED.parent.iterdir()), ids=lambda path: path.stem)
def test_nothing_released_is_removed_or_narrowed(released, tmp_path):
    assert breaks(SPEC, tmp_path, released) == []


@pytest.mark.parametrize("change", BREAKING)
def test_the_check_sees_a_break(change, tmp_path):
    assert breaks(changed(*BREAKING[change]), tmp_path)


@pytest.mark.parametrize("schema", ["ProblemCreate", "Result"])
def test_the_check_allows_a_new_field(schema, tmp_path):
    assert breaks(changed(field(schema, "new"), {"type": "string"}), tmp_path) == []

"""Rankings with known answers. Each case names its source."""

import json
from pathlib import Path


def load_cases(*names):
    folder = Path(__file__).parents[1] / "cases"
    files = (json.loads((folder / f"{name}.json").read_text()) for name in names)
    return {case["id"]: case for cases in files for case in cases}


def store_case(client, case):
    """The path of a problem that holds the case, and the request that evaluates it."""
    request = dict(case["request"])
    criteria, alternatives = request.pop("criteria"), request.pop("alternatives")
    groups = request.pop("groups", [])
    profile = request.pop("profile", {"levels": None})
    return client.store_problem(criteria, alternatives, groups=groups, **profile), request

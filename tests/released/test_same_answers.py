"""The first release, run as a server, and this code give the same answer to a request it took."""

from dataclasses import asdict

import pytest

from tests.engine.scenarios import random_scenario
from tests.released.test_released import without_new_fields
from tests.support.client import Client
from tests.support.releases import first_release
from tests.support.servers import COMMAND, environment, serving

pytestmark = pytest.mark.slow

NEW_WARNINGS = ("tie_for_first", "near_veto")


def released_request(scenario):
    def first(fields, count):
        return dict(list(asdict(fields).items())[:count])

    return {
        "method": scenario.method,
        "criteria": [first(criterion, 3) for criterion in scenario.criteria],
        "alternatives": [{"key": key, "values": row} for key, row in scenario.rows().items()],
        "profile": {"levels": {key: first(level, 3) for key, level in scenario.levels.items()}},
    }


def test_a_ranking_that_uses_no_later_rule_has_the_same_scale_id_and_bits(client, tmp_path):
    env = {**environment(f"sqlite:///{tmp_path}/first.db"), "PYTHONPATH": first_release(tmp_path)}
    with serving(env, "--workers", "1", command=COMMAND) as server, Client(server.url) as released:
        released.event_hooks = {}  # today's spec is not its own
        for method in ("topsis_rad", "topsis_fixed", "topsis"):
            for seed in range(200):
                request = released_request(random_scenario(seed, method))
                then, now = (
                    each.ok("POST", "/v1/rankings", request) for each in (released, client)
                )
                now["warnings"] = [
                    one for one in now["warnings"] if one["code"] not in NEW_WARNINGS
                ]
                assert "skipped" not in then["items"][0]
                assert without_new_fields(now, then) == then, (method, seed)

"""What-if rankings, against storing the same changes and comparing."""

import pytest

from tests.support.client import LEVELS, SUPPLIERS, assert_refused, by_key

NEWCOMER = {"key": "Mid", "name": "Mid Ltd", "values": {"price": 90, "quality": 8}}
WIDE = {"price": {"veto": 130, "desired": 80}}
PRICE_ONLY = {"price": 1, "quality": 0}
STANDINGS = [{"name": "Preferred", "min_score": 0.7}]


@pytest.fixture
def problem(client):
    problem = client.store_problem(standings=STANDINGS)
    client.evaluate(problem)
    return problem


def what_if(client, problem, changes, **params):
    return client.ok("POST", f"{problem}/evaluations/1/what-if", changes, params=params)


def store(client, problem, changes):
    """Make the changes for real, and evaluate."""
    update = {
        "levels": {
            key: {**LEVELS[key], **change} for key, change in changes.get("levels", {}).items()
        }
    }
    if "weights" in changes:
        update["weights"] = changes["weights"]
    path = client.first(f"{problem}/profiles")
    client.ok("PATCH", path, update)
    client.upsert(problem, changes.get("add", []) + changes.get("update", []))
    for key in changes.get("remove", []):
        client.ok("DELETE", client.first(f"{problem}/alternatives", key=key))
    method = {name: changes[name] for name in ("method", "normalization") if name in changes}
    return client.evaluate(problem, profile_id=path.split("/")[-1], **method)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"weights": {"price": 0.7, "quality": 2}},
        {"weights": {"price": 1e-300, "quality": 1e300}},
        {"levels": {"price": {"veto": 126.3}, "quality": {"if_missing": 6.1}}},
        {"levels": {"price": {"veto": 80}}},
        {"levels": {"quality": {"veto": 9}}, "weights": PRICE_ONLY},
        {"method": "topsis"},
        {"method": "topsis", "normalization": "sum", "weights": PRICE_ONLY},
        {"method": "topsis_fixed", "levels": WIDE},
        {"add": [NEWCOMER, {"key": "Aa", "values": {}}]},
        {"remove": ["North", "East"]},
        {"remove": [supplier["key"] for supplier in SUPPLIERS]},
        {"update": [{"key": "West", "values": {"quality": 7.7}}]},
        {"update": [{"key": "North", "values": {"price": None}}]},
        {
            "method": "topsis",
            "add": [{"key": "Zed", "values": {"price": 300, "quality": 1}}],
            "update": [{"key": "East", "values": {"price": 70}}],
            "remove": ["South"],
        },
    ],
    ids=str,
)
def test_a_what_if_equals_storing_the_change_and_comparing(client, problem, changes):
    answer = what_if(client, problem, changes)
    evaluation = store(client, problem, changes)
    comparison = client.read(f"{problem}/comparison", base=1, target=2)
    scoring = ("method", "normalization", "weights", "counts", "warnings")
    assert answer == {**comparison, "target_version": None} | {
        name: evaluation[name] for name in scoring
    }


def test_a_what_if_stores_nothing_and_reads_the_frozen_inputs(client, problem, stored_rows):
    changes = {"update": [{"key": "West", "values": {"quality": 7}}]}
    before = what_if(client, problem, changes)
    store(client, problem, {"levels": WIDE, "weights": PRICE_ONLY, "remove": ["North"]})
    rows = stored_rows()
    assert what_if(client, problem, changes) == before
    assert stored_rows() == rows


def test_the_evaluations_own_weights_sent_back_change_nothing(client, problem):
    weights = client.read(f"{problem}/evaluations/1")["weights"]
    answer = what_if(client, problem, {"weights": weights})
    assert answer["comparable"]
    assert answer == what_if(client, problem, {})


def test_pages_follow_the_changed_ranking(client, problem):
    changes = {"weights": {"price": 0.1, "quality": 2}}
    first = what_if(client, problem, changes, limit=1)
    (item,) = first["items"]
    assert (item["key"], item["base"]["rank"], item["target"]["rank"]) == ("South", 2, 1)
    rest = what_if(client, problem, changes, cursor=first["next_cursor"])
    assert [item["key"] for item in rest["items"]] == ["North", "East", "West"]
    requalified = what_if(client, problem, {"levels": WIDE}, change="requalified")
    assert list(by_key(requalified["items"])) == ["East"]


def test_levels_merge_under_the_profiles_weights_and_null_removes_if_missing(client):
    levels = {**LEVELS, "quality": {**LEVELS["quality"], "if_missing": 5}}
    problem = client.store_problem(levels=levels, weights={"price": 30, "quality": 70})
    client.evaluate(problem)
    answer = what_if(client, problem, {"levels": {"quality": {"veto": 4}}})
    assert (answer["weights"], answer["counts"]["ranked"]) == ({"price": 0.3, "quality": 0.7}, 3)
    answer = what_if(client, problem, {"levels": {"quality": {"if_missing": None}}})
    assert answer["counts"]["incomplete"] == 1


def test_a_classic_evaluation_keeps_its_normalization_and_can_try_levels(client):
    problem = client.store_problem(levels=None)
    client.evaluate(problem, method="topsis", normalization="max")
    assert what_if(client, problem, {"weights": PRICE_ONLY})["normalization"] == "max"
    answer = what_if(client, problem, {"method": "topsis_rad", "levels": LEVELS})
    assert (answer["normalization"], answer["summary"]["newly_vetoed"]) == (None, 1)
    response = client.post(f"{problem}/evaluations/1/what-if", json={"method": "topsis_rad"})
    assert_refused(response, 422, "must cover every one", pointer="/levels/price")


@pytest.mark.parametrize(
    ("changes", "pointer", "mention"),
    [
        ({"weights": {"price": 0.7}}, "/weights/quality", "must cover every one"),
        ({"weights": {**PRICE_ONLY, "prize": 1}}, "/weights/prize", 'no criterion "prize"'),
        ({"weights": {"price": 0, "quality": 0}}, "/weights", "above zero"),
        ({"levels": {"prize": {"veto": 1}}}, "/levels/prize", "Check the criterion's key"),
        ({"levels": {"prize": LEVELS["price"]}}, "/levels/prize", 'no criterion "prize"'),
        ({"levels": {"price": {"veto": 70}}}, "/levels/price", "cannot be above its veto"),
        ({"levels": WIDE, "method": "topsis"}, "/levels", "Leave them out"),
        ({"normalization": "max"}, "/normalization", "Leave it out"),
        ({"method": "topsis_fixed"}, "/method", '"East" has 125 for "price"'),
        ({"add": [SUPPLIERS[0]]}, "/add/0/key", "use update"),
        ({"add": [NEWCOMER, NEWCOMER]}, "/add/1/key", "Name it once"),
        ({"add": [{"key": "A", "values": {"x": 1}}]}, "/add/0/values/x", 'no criterion "x"'),
        ({"add": [{"key": "A", "values": {"price": 1e305}}]}, "/add/0/values/price", "1e300"),
        ({"update": [{"key": "Mid", "values": {}}]}, "/update/0/key", 'no alternative "Mid"'),
        ({"remove": ["Mid"]}, "/remove/0", 'no alternative "Mid"'),
        ({"update": [SUPPLIERS[1]], "remove": ["South"]}, "/remove/0", "Name it once"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused(client, problem, changes, pointer, mention):
    response = client.post(f"{problem}/evaluations/1/what-if", json=changes)
    assert_refused(response, 422, mention, pointer=pointer)


def test_newcomers_count_towards_the_size_of_a_problem(client_with, problem):
    small = client_with(max_alternatives=4)
    response = small.post(f"{problem}/evaluations/1/what-if", json={"add": [NEWCOMER]})
    assert_refused(response, 422, "5 alternatives", code="limit_exceeded")

from copy import deepcopy

import pytest

from tests.support.client import CRITERIA, LEVELS, SUPPLIERS, assert_refused, by_key

REQUEST = {"criteria": CRITERIA, "alternatives": SUPPLIERS, "profile": {"levels": LEVELS}}


@pytest.fixture
def rank(client):
    return lambda **changes: client.ok("POST", "/v1/rankings", {**REQUEST, **changes})


def suppliers(**rows):
    return [{"key": key, "values": {"price": p, "quality": q}} for key, (p, q) in rows.items()]


def weighted(*weights):
    return [{**criterion, "weight": w} for criterion, w in zip(CRITERIA, weights, strict=True)]


def with_levels(**changes):
    return {"levels": {key: {**value, **changes.get(key, {})} for key, value in LEVELS.items()}}


def codes(ranking):
    return [(warning["code"], warning["criterion"]) for warning in ranking["warnings"]]


def test_a_ranking_stores_nothing(rank, stored_rows):
    assert rank()["counts"] == {"ranked": 2, "vetoed": 1, "incomplete": 1}
    assert not any(stored_rows().values())


def test_results_run_by_rank_then_status_then_code_point(rank):
    rows = {"b": (90, 8), "é": (90, 8), "Z": (90, 8), "low": (110, 6), "y": (130, 8), "X": (90, 1)}
    items = rank(alternatives=suppliers(**rows, a=(None, 8), B=(90, None)))["items"]
    assert [item["key"] for item in items] == ["Z", "b", "é", "low", "X", "y", "B", "a"]
    assert [item["rank"] for item in items] == [1, 1, 1, 4, None, None, None, None]


def test_every_broken_veto_and_every_gap_is_listed(rank):
    results = by_key(rank(alternatives=suppliers(both=(121, 4), half=(121, None)))["items"])
    assert results["both"]["vetoes"] == [
        {"criterion": "price", "value": 121, "veto": 120},
        {"criterion": "quality", "value": 4, "veto": 5},
    ]
    assert (results["half"]["status"], results["half"]["missing"]) == ("vetoed", ["quality"])


def test_a_stand_in_scores_as_that_value_and_is_listed(rank):
    profile = with_levels(quality={"if_missing": 6})
    gap, six = rank(alternatives=suppliers(gap=(90, None), six=(90, 6)), profile=profile)["items"]
    assert (gap["score"], gap["imputed"], gap["missing"]) == (six["score"], ["quality"], [])
    assert six["imputed"] == []


def test_a_standing_is_the_highest_that_the_score_reaches(rank):
    standings = [{"name": "Fair", "min_score": 0.25}, {"name": "Good", "min_score": 0.75}]
    rows = suppliers(a=(90, 8), b=(91, 8), c=(110, 6), d=(120, 5), e=(130, 9))
    items = rank(alternatives=rows, profile={"levels": LEVELS, "standings": standings})["items"]
    assert [item["standing"] for item in items] == ["Good", "Fair", "Fair", None, None]


def test_a_weighted_gate_gives_its_full_weight_and_a_warning(rank):
    gate = with_levels(quality={"desired": 5})
    ranking = rank(alternatives=suppliers(a=(120, 5), b=(120, 9)), profile=gate)
    assert [item["score"] for item in ranking["items"]] == [0.4, 0.4]
    assert codes(ranking) == [("gate_has_weight", "quality"), ("tie_for_first", None)]


@pytest.mark.parametrize(
    ("method", "statuses"),
    [
        ("topsis_rad", {"bad": "vetoed", "gap": "incomplete"}),
        ("topsis_fixed", {"bad": "ranked", "gap": "ranked"}),
        ("topsis", {"bad": "ranked", "gap": "ranked"}),
    ],
)
def test_only_topsis_rad_minds_a_criterion_with_no_weight(rank, method, statuses):
    rows = suppliers(bad=(90, -1), gap=(100, None))
    items = rank(criteria=weighted(1, 0), alternatives=rows, method=method)["items"]
    assert {item["key"]: item["status"] for item in items} == statuses


def test_an_incomplete_alternative_does_not_move_the_classic_scale(rank):
    rows = suppliers(a=(90, 8), b=(100, 9))
    alone = rank(alternatives=rows, method="topsis")
    joined = rank(alternatives=rows + suppliers(c=(1, None)), method="topsis")
    assert (joined["scale_id"], joined["items"][:2]) == (alone["scale_id"], alone["items"])


def test_classic_topsis_takes_only_the_weights_of_a_profile(rank):
    profile = {
        **with_levels(quality={"if_missing": 6}),
        "weights": {"price": 1, "quality": 9},
        "standings": [{"name": "Any", "min_score": 0}],
    }
    assert rank(method="topsis", profile=profile) == rank(method="topsis", criteria=weighted(1, 9))


@pytest.mark.parametrize("method", ["topsis_rad", "topsis_fixed", "topsis"])
def test_no_alternatives_is_a_valid_ranking(rank, method):
    ranking = rank(alternatives=[], method=method)
    assert (ranking["items"], codes(ranking)) == ([], [("nothing_ranked", None)])


def test_a_tiny_weight_decides_when_nothing_else_does(rank):
    rows = suppliers(a=(90, 6), b=(90, 8))
    items = rank(criteria=weighted(1, 1e-250), alternatives=rows, method="topsis")["items"]
    assert [(item["key"], item["score"]) for item in items] == [("b", 1), ("a", 0)]


def test_the_largest_values_on_the_narrowest_levels_are_capped_or_vetoed(rank):
    narrow = with_levels(quality={"veto": 1e-300, "desired": 2e-300})
    rows = suppliers(a=(80, 1e300), b=(80, -1e300), c=(80, 0))
    items = rank(alternatives=rows, profile=narrow)["items"]
    assert [item["score"] for item in items] == [1, None, None]


def test_proportional_weights_give_the_same_floats(rank):
    assert rank(criteria=weighted(0.7, 0.1)) == rank(criteria=weighted(7, 1))


def test_the_scale_id_ignores_names_standings_order_and_who_is_ranked(rank):
    other = rank(
        criteria=[{**criterion, "name": "x", "unit": "y"} for criterion in reversed(CRITERIA)],
        alternatives=suppliers(a=(81, 6)),
        profile={"levels": LEVELS, "standings": [{"name": "Good", "min_score": 0.5}]},
    )
    assert other["scale_id"] == rank()["scale_id"]


def test_the_scale_id_moves_with_all_that_decides_a_score(rank):
    inside = suppliers(a=(90, 8), b=(100, 6))
    variants = [
        {},
        {"method": "topsis_fixed"},
        {"method": "topsis"},
        {"method": "topsis", "normalization": "sum"},
        {"method": "topsis", "alternatives": inside + suppliers(c=(95, 7))},
        {"criteria": weighted(3, 2.000001)},
        {"profile": with_levels(price={"veto": 119})},
        {"profile": with_levels(price={"desired": 79})},
        {"profile": with_levels(price={"if_missing": 100})},
    ]
    ids = {rank(**{"alternatives": inside, **variant})["scale_id"] for variant in variants}
    assert len(ids) == len(variants)


def test_keys_are_trimmed_and_composed_wherever_they_appear(rank):
    ranking = rank(
        criteria=[{"key": " Qualite\u0301", "direction": "benefit"}],
        alternatives=[{"key": "Mu\u0308ller ", "values": {"Qualite\u0301 ": 3}}],
        profile={"levels": {"Qualité\t": {"veto": 0, "desired": 4}}},
    )
    assert ranking["weights"] == {"Qualité": 1}
    assert (ranking["items"][0]["key"], ranking["items"][0]["score"]) == ("Müller", 0.75)


@pytest.mark.parametrize(
    ("pointer", "value", "mention"),
    [
        ("/criteria", [], "at least 1"),
        ("/criteria", weighted(0, 0), "weight above zero"),
        ("/criteria/0", "price", "must be an object"),
        ("/criteria/0/weight", -1, "criteria[0].weight must be from 0"),
        ("/criteria/0/weight", "1.5", "must be a number, not text"),
        ("/criteria/0/weight", True, "not true or false"),
        ("/criteria/0/weight", None, "may not be null"),
        ("/criteria/0/direction", "min", '"benefit", "cost"'),
        ("/criteria/0/wieght", 1, "is unknown. Known here: key, direction, weight"),
        ("/criteria/1/key", "price ", '"price" is in criteria twice'),
        ("/alternatives", {}, "must be a list"),
        ("/alternatives/1/key", "North", '"North" is in alternatives twice'),
        ("/alternatives/1/key", " ", "may not be blank"),
        ("/alternatives/1/key", 7, "must be text"),
        ("/alternatives/1/key", "x" * 201, "the most is 200"),
        ("/alternatives/1/key", "a\0b", "NUL"),
        ("/alternatives/1/name", "a\0b", "NUL"),
        ("/alternatives/1/notes", {}, "is unknown"),
        ("/alternatives/1/values", [90, 8], "must be an object"),
        ("/alternatives/1/values/price", "90", "must be a number"),
        ("/alternatives/1/values/price", False, "must be a number"),
        ("/alternatives/1/values/price", -1.1e300, "1e300"),
        ("/alternatives/1/values/prise", 90, 'no criterion "prise"'),
        ("/alternatives/1/values/ price", 90, "same key"),
        ("/method", "vikor", '"topsis_rad"'),
        ("/normalization", "minmax", '"topsis"'),
        ("/profile/levels/price", {"veto": 80, "desired": 120}, "set its direction to benefit"),
        ("/profile/levels/quality", {"veto": 9, "desired": 5}, "set its direction to cost"),
        ("/profile/levels/price/if_missing", 121, "between its levels"),
        ("/profile/levels/speed", {"veto": 1, "desired": 2}, 'no criterion "speed"'),
        ("/profile/weights", {"price": 0, "quality": 0}, "above zero"),
    ],
)
def test_a_bad_field_is_named_with_its_cause(client, pointer, value, mention):
    request = parent = deepcopy(REQUEST)
    *steps, last = (int(step) if step.isdigit() else step for step in pointer.split("/")[1:])
    for step in steps:
        parent = parent[step]
    parent[last] = value
    assert_refused(client.post("/v1/rankings", json=request), 422, mention, pointer=pointer)


@pytest.mark.parametrize(
    ("profile", "pointer"),
    [
        (None, "/profile"),
        ({"levels": {"price": LEVELS["price"]}}, "/profile/levels/quality"),
        ({"levels": {**LEVELS, "price": {"veto": 1}}}, "/profile/levels/price/desired"),
        ({"levels": LEVELS, "weights": {"price": 1}}, "/profile/weights/quality"),
    ],
)
def test_what_a_profile_leaves_out_is_named(client, profile, pointer):
    request = {name: part for name, part in {**REQUEST, "profile": profile}.items() if part}
    assert_refused(client.post("/v1/rankings", json=request), 422, pointer=pointer)


def test_a_value_outside_fixed_bounds_is_named(client):
    response = client.post("/v1/rankings", json={**REQUEST, "method": "topsis_fixed"})
    assert_refused(response, 422, '"East" has 125 for "price"', code="value_out_of_bounds")


def test_values_outside_fixed_bounds_are_listed_as_they_were_sent(client):
    bids = suppliers(Zinc=(130, 8), Alder=(90, 2))
    request = {**REQUEST, "alternatives": bids, "method": "topsis_fixed"}
    faults = client.post("/v1/rankings", json=request).json()["errors"]
    assert [fault["detail"].split()[0] for fault in faults] == ['"Zinc"', '"Alder"']


def test_rules_that_were_seen_before_are_not_taken_for_ones_that_differ(client):
    def send(weight, veto):
        levels = {**LEVELS, "price": {"veto": veto, "desired": 80}}
        criteria = [{**CRITERIA[0], "weight": weight}, CRITERIA[1]]
        request = {"criteria": criteria, "profile": {"levels": levels}, "alternatives": SUPPLIERS}
        return client.post("/v1/rankings", json=request)

    first, other_weight, other_veto = send(1, 120), send(2, 120), send(1, 121)
    assert len({reply.json()["scale_id"] for reply in (first, other_weight, other_veto)}) == 3
    assert send(1, 120).content == first.content
    assert_refused(send(True, 120), 422, pointer="/criteria/0/weight")


def test_deeply_nested_rules_are_refused(client):
    body = b'{"alternatives": [], "criteria": %s}' % (b"[" * 500 + b"]" * 500)
    reply = client.post("/v1/rankings", content=body, headers={"Content-Type": "application/json"})
    assert_refused(reply, 422, pointer="/criteria/0")


def test_a_value_on_its_veto_level_breaks_no_veto(rank):
    (item,) = rank(alternatives=suppliers(edge=(120, 5)))["items"]
    assert (item["status"], item["score"], item["vetoes"]) == ("ranked", 0, [])


def test_the_scale_id_tells_keys_and_directions_apart_where_the_figures_are_the_same(rank):
    def scale_id(key, direction):
        criteria, levels = [{"key": key, "direction": direction}], {key: {"veto": 5, "desired": 5}}
        return rank(criteria=criteria, alternatives=[], profile={"levels": levels})["scale_id"]

    assert len({scale_id("a", "cost"), scale_id("b", "cost"), scale_id("a", "benefit")}) == 3


def test_the_scale_id_tells_normalizations_apart_where_the_divisors_are_the_same(rank):
    request = {"method": "topsis", "alternatives": suppliers(a=(0, 0), b=(90, 8))}
    names = ["vector", "minmax", "max", "sum"]
    assert len({rank(**request, normalization=name)["scale_id"] for name in names}) == len(names)


def test_the_scale_id_takes_weights_to_twelve_decimals(rank):
    def scale_id(*weights):
        return rank(criteria=weighted(*weights))["scale_id"]

    assert scale_id(0.6, 0.4) == scale_id(0.6000000000004, 0.3999999999996)
    assert scale_id(0.6, 0.4) != scale_id(0.600000000001, 0.399999999999)

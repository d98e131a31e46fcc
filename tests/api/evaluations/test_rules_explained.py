"""Steps, explanations, debriefs, what-ifs and comparisons of a tender that uses every rule."""

import math

import pytest

from tests.support.client import by_key
from tests.support.tender import CRITERIA, MARK, PROFILE, store_tender

WEEKS = PROFILE["levels"]["weeks"]


@pytest.fixture
def problem(client):
    problem = store_tender(client)
    client.evaluate(problem)
    return problem


def explain(client, problem, key, version=1, **query):
    explanation = client.read(f"{problem}/evaluations/{version}/explanation", key=key, **query)
    return explanation, {part["criterion"]: part for part in explanation["criteria"]}


def what_if(client, problem, **request):
    return client.ok("POST", f"{problem}/evaluations/1/what-if", request)


def test_the_steps_give_nominal_and_effective_weights_and_lead_to_the_distances(client, problem):
    steps = client.read(f"{problem}/evaluations/1/steps")
    weights = by_key(steps["weights"])
    assert [
        (one["key"], one["group"], one["is_group"], one["share"], one["nominal"])
        for one in steps["weights"][:2] + steps["weights"][4:]
    ] == [
        ("price", None, False, 0.4, 0.4),
        ("method", "quality", False, 0.5, 0.3),
        ("quality", None, True, 0.6, 0.6),
    ]
    assert weights["quality"]["effective"] / weights["price"]["effective"] == pytest.approx(1.5)
    assert steps["ideal"] == {key: weights[key]["effective"] for key in steps["ideal"]}
    assert [step["weights"] is None for step in steps["items"]] == [True, False]
    for step, result in zip(
        steps["items"], client.read_all(f"{problem}/evaluations/1/results"), strict=False
    ):
        ideal = step["weights"] or steps["ideal"]
        weighted = [step["weighted"][key] or 0 for key in ideal]
        assert sum(ideal.values()) == pytest.approx(1)
        assert math.dist(weighted, ideal.values()) == pytest.approx(result["distance_to_ideal"])
        assert math.hypot(*weighted) == pytest.approx(result["distance_to_anti_ideal"])


def test_an_explanation_has_group_scores_and_marks_what_was_skipped(client, problem):
    explanation, parts = explain(client, problem, "Birch")
    score = explanation["group_scores"]["quality"]
    assert explanation["groups"] == [
        {
            "key": "quality",
            "name": "Quality",
            "group": None,
            "weight": 0.6,
            "score": score,
            "minimum": 0.5,
        }
    ]
    team, weeks = parts["team"], parts["weeks"]
    assert (team["is_skipped"], team["weighted"], team["gap_share"]) == (True, None, None)
    assert (weeks["capped"], weeks["is_capped"], weeks["normalized"]) == (15, False, 0.5)
    assert sum(part["gap_share"] or 0 for part in parts.values()) == pytest.approx(1)


@pytest.mark.parametrize(("key", "weeks"), [("Cheap", 0.4), ("Slow", None)])
def test_one_vetoed_by_a_group_or_an_upper_veto_has_no_gap_shares(client, problem, key, weeks):
    _, parts = explain(client, problem, key)
    assert {part["gap_share"] for part in parts.values()} == {None}
    assert parts["weeks"]["normalized"] == pytest.approx(weeks)


@pytest.mark.parametrize(
    ("values", "criterion", "worse"),
    [
        ({"price": 90, "method": 4, "team": 4, "weeks": 25}, "weeks", 1e-4),
        ({"price": 100, "method": 4, "team": 3.6, "weeks": 3}, "weeks", -1e-4),
        ({"price": 80, "method": 1, "team": 2, "weeks": 9}, "method", -1e-4),
        ({"price": 100, "method": 3.5, "team": None, "weeks": 9}, "team", -1e-4),
    ],
)
def test_the_value_needed_is_just_enough_on_the_values_own_side(
    client, problem, values, criterion, worse
):
    client.upsert(problem, [{"key": "New", "values": values}])
    client.evaluate(problem)
    explanation, parts = explain(client, problem, "New", 2, target_rank=2)
    needed = parts[criterion]["value_needed"]

    def reaches(value):
        added = [{"key": "New", "values": {**values, criterion: value}}]
        score = by_key(what_if(client, problem, add=added)["items"])["New"]["target"]["score"]
        return (score or 0) >= explanation["target_score"]

    assert (reaches(needed), reaches(needed + worse)) == (True, False)


def test_no_value_is_needed_that_would_be_refused(client):
    criteria = [{"key": "mark", "direction": "benefit", "min": 1, "max": 5}, CRITERIA[0]]
    levels = {"mark": {"veto": 0, "desired": 10}, "price": {"veto": 200, "desired": 0}}
    bids = {"A": (5, 0), "B": (4, 0.1), "C": (1, 199)}
    items = [
        {"key": key, "values": {"mark": mark, "price": price}}
        for key, (mark, price) in bids.items()
    ]
    problem = client.store_problem(criteria, items, levels)
    client.evaluate(problem)
    assert explain(client, problem, "B")[1]["mark"]["value_needed"] is None
    assert explain(client, problem, "B", target_rank=3)[1]["mark"]["value_needed"] == 1


def test_a_debrief_gives_the_bidders_own_group_scores_and_the_rules(client, problem):
    debrief = client.read(f"{problem}/evaluations/1/debrief", key="Cheap")
    assert [(one["weight"], one["score"], one["minimum"]) for one in debrief["groups"]] == [
        (0.6, 0.4, 0.5)
    ]
    assert (debrief["vetoes"][0]["criterion"], debrief["tie_breakers"]) == ("quality", ["price"])
    weeks = debrief["criteria"][3]
    assert {name: weeks[name] for name in (*WEEKS, "weight", "group")} == {
        **WEEKS,
        "weight": 0.1,
        "group": "quality",
    }
    assert client.read(f"{problem}/evaluations/1/debrief", key="Birch")["skipped"] == ["team"]


def test_a_debrief_shows_a_tie_breaker_that_has_no_weight(client):
    criteria = [CRITERIA[0], {"key": "days", "direction": "cost", "weight": 0}]
    problem = client.store_problem(
        criteria,
        [{"key": "A", "values": {"price": 90, "days": 4}}],
        {"price": PROFILE["levels"]["price"], "days": {"veto": 9, "desired": 0}},
        tie_breakers=["days"],
    )
    client.evaluate(problem, method="topsis_fixed")
    debrief = client.read(f"{problem}/evaluations/1/debrief", key="A")
    assert [one["value"] for one in debrief["criteria"]] == [90, 4]


def test_a_classic_debrief_has_no_group_score_since_that_is_made_of_rivals_values(client, problem):
    client.ok("PATCH", problem, {"criteria": [*CRITERIA[:3], {**CRITERIA[3], "weight": 0}]})
    client.evaluate(problem, method="topsis")
    assert explain(client, problem, "Slow", 2)[0]["groups"][0]["score"] == pytest.approx(2 / 3)
    assert client.read(f"{problem}/evaluations/2/debrief", key="Slow")["groups"][0]["score"] is None


def test_a_what_if_takes_the_rules_as_they_were_read(client, problem):
    profile = client.read(f"{problem}/evaluations/1")["profile"]
    rules = {name: profile[name] for name in ("levels", "group_minimums", "tie_breakers")}
    assert what_if(client, problem, **rules)["comparable"]


def test_a_what_if_keeps_each_rule_that_it_is_not_sent(client, problem):
    same = what_if(client, problem, levels={"weeks": {"veto": 4}, "team": {"desired": 5}})
    assert (same["comparable"], same["summary"]["unchanged"]) == (True, 5)
    assert same["weights"] == client.read(f"{problem}/evaluations/1")["weights"]
    eased = what_if(client, problem, group_minimums={}, levels={"weeks": {"upper_veto": 30}})
    assert eased["summary"]["requalified"] == 2
    twin = {"key": "Twin", "values": {"price": 90, "method": 5, "team": None, "weeks": 9}}
    for breakers, rank in ((["price"], 1), (["team"], 2)):
        tried = what_if(client, problem, add=[twin], tie_breakers=breakers)
        assert by_key(tried["items"])["Twin"]["target"]["rank"] == rank


@pytest.mark.parametrize(
    ("part", "change", "reasons"),
    [
        ("profile", {"tie_breakers": ["team"]}, []),
        (
            "problem",
            {"groups": [{"key": "quality", "name": "Other", "weight": 60}, {"key": "x"}]},
            [],
        ),
        ("problem", {"criteria": [{**one, "min": None} for one in CRITERIA]}, []),
        (
            "profile",
            {"group_minimums": {"quality": 0.6}},
            ["group_minimum_changed: The minimum of quality went from 0.5 to 0.6."],
        ),
        (
            "profile",
            {"group_minimums": None},
            ["group_minimum_changed: The minimum of quality went from 0.5 to none."],
        ),
        (
            "profile",
            {"levels": {"team": {**MARK, "optional": False}}},
            ["optional_changed: The optional setting of team went from true to false."],
        ),
        (
            "profile",
            {"levels": {"weeks": {**WEEKS, "upper_desired": 11}}},
            ["upper_desired_changed: The upper desired level of weeks went from 10 to 11."],
        ),
        (
            "profile",
            {"levels": {"weeks": {**WEEKS, "upper_veto": 25}}},
            ["upper_veto_changed: The upper veto of weeks went from 20 to 25."],
        ),
        (
            "problem",
            {"groups": [{"key": "quality", "weight": 40}]},
            [
                "weight_changed: The weight of quality went from 0.6 to 0.5.",
                "weight_changed: The weight of price went from 0.4 to 0.5.",
            ],
        ),
        (
            "problem",
            {
                "groups": [
                    {"key": "quality", "weight": 60},
                    {"key": "fit", "weight": 30, "group": "quality"},
                ],
                "criteria": [*CRITERIA[:2], *({**one, "group": "fit"} for one in CRITERIA[2:])],
            },
            [
                "group_changed: The group fit now counts.",
                'group_changed: The group of team went from "quality" to "fit".',
                "weight_changed: The weight of team went from 0.333333333333 to 0.666666666667.",
                'group_changed: The group of weeks went from "quality" to "fit".',
                "weight_changed: The weight of weeks went from 0.166666666667 to 0.333333333333.",
            ],
        ),
    ],
)
def test_a_comparison_gives_a_reason_for_each_rule_that_moves_the_scale(
    client, problem, part, change, reasons
):
    client.ok(
        "PATCH", problem if part == "problem" else client.first(f"{problem}/profiles"), change
    )
    second = client.evaluate(problem)
    comparison = client.read(f"{problem}/comparison")
    assert [f"{one['code']}: {one['detail']}" for one in comparison["reasons"]] == reasons
    assert comparison["comparable"] == (not reasons)

    results = second["results"]["items"]
    restated = client.read(f"{problem}/comparison", restate=True)["items"]
    assert [item["base"] for item in restated] == results
    assert client.evaluate(problem, restates=1)["results"]["items"] == results
    history = client.read(f"{problem}/history", key="Birch", profile_id=second["profile"]["id"])
    assert {point["score"] for point in history["items"]} == {by_key(results)["Birch"]["score"]}

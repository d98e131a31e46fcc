"""Agreement, who wins on whose marks, and collective levels."""

import random
from fractions import Fraction
from itertools import permutations

import pytest

from tests.support.cases import load_cases
from tests.support.client import assert_refused
from tests.support.committee import (
    CRITERIA,
    LEVELS,
    Tender,
    codes,
    rated,
)


def agreement_of(client, marks):
    """`marks` has a row for each evaluator. None is a gap."""
    keys = [f"S{number}" for number in range(len(marks[0]))]
    names = [f"E{number}" for number in range(len(marks))]
    tender = Tender(
        client,
        [rated("method")],
        {"method": LEVELS["method"]},
        [{"key": key} for key in keys],
        names,
    )
    tender.mark(
        **{
            key: [... if mark is None else mark for mark in column]
            for key, *column in zip(keys, *marks, strict=True)
        }
    )
    return tender.read("agreement")


def alpha_by_pairs(marks):
    units = [
        [Fraction(mark) for mark in column if mark is not None]
        for column in zip(*marks, strict=True)
    ]
    units = [unit for unit in units if len(unit) > 1]

    def disagreement(values):
        return sum((a - b) ** 2 for a, b in permutations(values, 2)) / (len(values) - 1)

    return float(
        1 - sum(map(disagreement, units)) / disagreement([mark for unit in units for mark in unit])
    )


@pytest.mark.parametrize(
    "case",
    load_cases("agreement").values(),
    ids=lambda case: case["id"],
)
def test_alpha_is_the_published_one(client, case):
    (criterion,) = agreement_of(client, case["marks"])["criteria"]
    assert criterion["alpha"] == pytest.approx(case["alpha"], abs=case["tolerance"])


@pytest.mark.parametrize("unit", [1, 1e-200, 1e299])
def test_alpha_is_that_of_all_pairs_at_any_size(client, unit):
    rng = random.Random(3)
    marks = [
        [rng.choice([None, *(unit * n for n in range(-2, 4))]) for _ in range(7)] for _ in range(3)
    ]
    assert agreement_of(client, marks)["criteria"][0]["alpha"] == pytest.approx(
        alpha_by_pairs(marks), abs=1e-11
    )


@pytest.mark.parametrize(
    ("marks", "alpha"),
    [([[0.1, 0.1, 5], [0.1, 0.1, None]], None), ([[1, 2]], None), ([[1, 2], [1, 2]], 1)],
)
def test_alpha_is_null_where_nothing_varies(client, marks, alpha):
    assert agreement_of(client, marks)["criteria"] == [{"criterion": "method", "alpha": alpha}]


def test_the_widest_gap_goes_by_each_criterions_own_scale(client):
    criteria = [
        CRITERIA[1],
        rated("team", min=0, max=100),
        rated("safety", grades={"Fail": 0, "Pass": 1}),
    ]
    levels = {each["key"]: LEVELS["method"] for each in criteria}
    tender = Tender(client, criteria, levels, [{"key": "Alder"}, {"key": "Birch"}])
    tender.mark(Alder=[4, 4, None], Birch=[5, 4, 1])
    tender.mark("team", Alder=[60, 90])
    tender.mark("safety", Alder=[1, 0])
    tender.moderate("Birch", 3)
    agreement = tender.read("agreement")
    assert [tuple(each.values()) for each in agreement["widest"]] == [
        ("Alder", "safety", 0, 1, False),
        ("Birch", "method", 1, 5, True),
        ("Alder", "team", 60, 90, False),
    ]
    assert [tuple(each.values()) for each in agreement["progress"]] == [
        ("Ana", 4, 0, 2),
        ("Ben", 4, 0, 2),
        ("Cho", 2, 1, 4),
    ]
    assert [each["criterion"] for each in tender.read("agreement", unmoderated=True)["widest"]] == [
        "safety",
        "team",
    ]
    without = tender.read("agreement", exclude="Birch", limit=1)
    assert ([each["outstanding"] for each in without["progress"]], len(without["widest"])) == (
        [0, 0, 2],
        1,
    )
    assert_refused(tender.get("agreement", exclude="Fir"), 422, '"Fir"')


def test_a_problem_with_no_committee_has_empty_answers(client):
    problem = client.store_problem()
    client.evaluate(problem)
    assert client.read(f"{problem}/agreement") == {
        "period": None,
        "progress": [],
        "criteria": [],
        "widest": [],
    }
    assert client.read(f"{problem}/evaluations/1/evaluator-rankings") == {
        "winners": ["North"],
        "items": [],
        "warnings": [],
    }
    assert client.read(f"{problem}/evaluations/1/moderations")["items"] == []


def winners(tender, version=1):
    items = tender.read(f"evaluations/{version}/evaluator-rankings")["items"]
    return {each["evaluator"]: (each["winners_alone"], each["winners_without"]) for each in items}


def test_it_shows_whose_marks_decided_as_they_were_then(client):
    tender = Tender(client, [CRITERIA[0], CRITERIA[1] | {"min_count": 3}])
    tender.mark(Alder=[3, 3, 4], Birch=[5, 5, 0])
    tender.evaluate()
    tender.mark(Alder=[0, 0, 0])
    assert winners(tender) == {
        "Ana": (["Birch"], ["Alder"]),
        "Ben": (["Birch"], ["Alder"]),
        "Cho": (["Alder"], ["Birch"]),
    }


def test_an_abstention_hands_no_win_to_another_bid(tender):
    tender.mark(Alder=[None, 5, None], Birch=[1, 1, None])
    tender.evaluate()
    assert winners(tender) == {
        "Ana": (["Alder"], ["Alder"]),
        "Ben": (["Alder"], ["Birch"]),
        "Cho": ([], ["Alder"]),
    }


def test_a_mark_outside_fixed_bounds_is_said_and_not_scored(client):
    tender = Tender(client, levels=LEVELS | {"method": {"veto": 2, "desired": 5}})
    tender.mark(Alder=[4, 4, 4], Birch=[5, 4, 1])
    tender.evaluate(method="topsis_fixed")
    assert winners(tender)["Cho"][0] == []
    assert codes(tender.read("evaluations/1/evaluator-rankings")) == ["not_rankable"]


def level(veto, desired, **more):
    return {"veto": veto, "desired": desired, **more}


def profiles_of(tender, *profiles):
    return [tender.ok("profiles", name="Own", **profile)["id"] for profile in profiles]


def test_collective_levels_follow_the_rule_and_make_a_profile(marked):
    ids = profiles_of(
        marked,
        {
            "levels": {"price": level(120, 80), "method": level(3.5, 5, optional=True)},
            "weights": {"price": 1, "method": 3},
        },
        {
            "levels": {"price": level(95, 85), "method": level(2, 4)},
            "weights": {"price": 50, "method": 50},
        },
        {
            "levels": {"price": level(100, 70, if_missing=99), "method": level(1, 4.5)},
            "weights": {"price": 3, "method": 1},
        },
    )
    for rule, expected in (
        ("strictest", [(95, 70, False), (3.5, 5, False)]),
        ("most_lenient", [(120, 85, False), (1, 4, True)]),
        ("median", [(100, 80, False), (2, 4.5, False)]),
    ):
        made = marked.ok("collective-levels", profile_ids=ids, rule=rule)
        assert [
            (one["veto"], one["desired"], one["optional"]) for one in made["levels"].values()
        ] == expected
        assert made["weights"] == {"price": 0.5, "method": 0.5}
        assert made["disputed"] == [{"key": "Birch", "vetoed_by": ids[:2]}]
        assert codes(made) == ["if_missing_dropped"]
        marked.ok("profiles", name=rule, levels=made["levels"], weights=made["weights"])
    both = marked.ok("collective-levels", profile_ids=ids[:2], rule="median")
    assert (both["disputed"], both["vetoed_by_all"], both["levels"]["method"]["veto"]) == (
        [],
        ["Birch"],
        2.75,
    )
    assert_refused(
        marked.post("collective-levels", profile_ids=ids[:1] * 2, rule="median"), 422, "twice"
    )


def test_collective_levels_know_groups_targets_and_stand_ins(client):
    criteria = [
        {"key": "price", "direction": "cost"},
        {"key": "weeks", "direction": "target", "group": "time"},
    ]
    early = {
        "price": level(120, 80, if_missing=100),
        "weeks": level(1, 2, upper_desired=3, upper_veto=9),
    }
    late = {
        "price": level(110, 80, if_missing=100),
        "weeks": level(2, 5, upper_desired=6, upper_veto=8),
    }
    tender = Tender(client, criteria, early, [], [], groups=[{"key": "time", "weight": 3}])
    ids = profiles_of(tender, {"levels": early, "group_minimums": {"time": 0.4}}, {"levels": late})
    assert_refused(
        tender.post("collective-levels", profile_ids=ids, rule="strictest"),
        422,
        '"weeks"',
        "2, 5, 3, 8",
        code="levels_cross",
    )
    made = tender.ok("collective-levels", profile_ids=ids, rule="median")
    assert list(made["levels"]["weeks"].values()) == [1.5, 3.5, None, 4.5, 8.5, False]
    assert (made["levels"]["price"]["if_missing"], made["group_minimums"]) == (100, {"time": 0.2})
    assert made["weights"] == {"price": 0.25, "weeks": 1, "time": 0.75}
    client.ok("POST", f"{tender.path}/profiles/{ids[0]}/lock")
    client.ok("PATCH", tender.path, {"criteria": [criteria[0] | {"group": "time"}, criteria[1]]})
    assert_refused(tender.post("collective-levels", profile_ids=ids, rule="median"), 409, "locked")

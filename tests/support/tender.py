"""A made-up tender that uses every rule: price 40, and quality 60 in three parts."""

from copy import deepcopy

MARK = {"veto": 0, "desired": 5}
GROUPS = [{"key": "quality", "name": "Quality", "weight": 60}]
CRITERIA = [
    {"key": "price", "direction": "cost", "weight": 40, "min": 0},
    {"key": "method", "direction": "benefit", "weight": 30, "group": "quality", "min": 0, "max": 5},
    {"key": "team", "direction": "benefit", "weight": 20, "group": "quality", "min": 0, "max": 5},
    {"key": "weeks", "direction": "target", "weight": 10, "group": "quality"},
]
PROFILE = {
    "levels": {
        "price": {"veto": 120, "desired": 80},
        "method": MARK,
        "team": {**MARK, "optional": True},
        "weeks": {"veto": 4, "desired": 8, "upper_desired": 10, "upper_veto": 20},
    },
    "group_minimums": {"quality": 0.5},
    "tie_breakers": ["price"],
}
BIDS = [
    {"key": key, "values": dict(zip(("price", "method", "team", "weeks"), values, strict=True))}
    for key, *values in (
        ("Alder", 90, 5, 5, 9),
        ("Birch", 100, 4, None, 15),
        ("Cheap", 80, 2, 2, 5.6),
        ("Gap", 85, None, 1, 9),
        ("Slow", 95, 4, 4, 21),
    )
]


def tender_request(**changes):
    """The tender as the body of a ranking, in a copy that may be edited."""
    request = {"criteria": CRITERIA, "groups": GROUPS, "alternatives": BIDS, "profile": PROFILE}
    return deepcopy({**request, **changes})


def store_tender(client):
    return client.store_problem(CRITERIA, BIDS, groups=GROUPS, **PROFILE)


def warned(reply):
    return [(warning["code"], warning["criterion"]) for warning in reply["warnings"]]

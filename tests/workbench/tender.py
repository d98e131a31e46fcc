"""A tender with nested groups, a minimum, a target, an optional criterion and a tie breaker."""

GROUPS = [
    {"key": "quality", "name": "Quality", "weight": 50},
    {"key": "people", "name": "People", "weight": 2, "group": "quality"},
]
_MARK = {"direction": "benefit", "min": 0, "max": 5}
CRITERIA = [
    {"key": "price", "name": "Price", "unit": "EUR", "direction": "cost", "weight": 40},
    {"key": "method", "name": "Method", "weight": 3, "group": "quality", **_MARK},
    {"key": "team", "name": "Team", "weight": 3, "group": "people", **_MARK},
    {"key": "training", "name": "Training", "weight": 1, "group": "people", **_MARK},
    {"key": "lead", "name": "Lead time", "unit": "days", "direction": "target", "weight": 10},
]
LEVELS = {
    "price": {"veto": 120, "desired": 80},
    "method": {"veto": 0, "desired": 5},
    "team": {"veto": 0, "desired": 5},
    "training": {"veto": 0, "desired": 5, "optional": True},
    "lead": {"veto": 5, "desired": 10, "upper_desired": 14, "upper_veto": 30},
}
RULES = {"group_minimums": {"quality": 0.5}, "tie_breakers": ["price"]}


def bid(key, *values):
    keys = [criterion["key"] for criterion in CRITERIA]
    return {"key": key, "values": dict(zip(keys, values, strict=True))}


BIDS = [
    bid("Good", 100, 5, 4, 4, 12),
    bid("Skips", 97, 4, 3, None, 7),
    bid("Slow", 100, 5, 4, 3.9, 26),
    bid("Cheap", 80, 2, 2, 2, 12),
    bid("Late", 90, 5, 5, 5, 31),
    bid("Blank", 90, None, 4, 4, 12),
]


def store_tender(api, bids=BIDS):
    """The path of the tender, with its bids and one profile."""
    problem = api.create("/v1/problems", {"name": "Tender", "criteria": CRITERIA, "groups": GROUPS})
    api.upsert(problem, bids)
    api.create(f"{problem}/profiles", {"name": "Standard", "levels": LEVELS, **RULES})
    return problem

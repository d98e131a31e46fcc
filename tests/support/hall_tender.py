"""A small tender with nested groups, a target, optional criteria and a valid range."""

GROUPS = [
    {"key": "people", "weight": 1, "group": "quality"},
    {"key": "quality", "name": "Quality", "weight": 60},
]
CRITERIA = [
    {"key": "finish", "direction": "benefit", "weight": 3, "group": "quality", "min": 0, "max": 5},
    {"key": "price", "direction": "cost", "weight": 40, "unit": "EUR"},
    {"key": "crew", "direction": "target", "group": "people"},
]
LEVELS = {
    "finish": {"veto": 0, "desired": 5, "optional": True},
    "price": {"veto": 120, "desired": 80, "optional": True},
    "crew": {"veto": 2, "desired": 4, "upper_desired": 6, "upper_veto": 9, "optional": True},
}
BIDS = {
    "Best": (5, 80, 5),
    "Lean": (4, 100, None),
    "Crowd": (5, 90, 10),
    "Rough": (1, 80, 3),
    "Void": (None, None, None),
}


def store_tender(client, criteria=CRITERIA, groups=GROUPS, bids=BIDS):
    problem = client.create(
        "/v1/problems", {"name": "Hall", "criteria": criteria, "groups": groups}
    )
    keys = [criterion["key"] for criterion in criteria]
    items = [{"key": key, "values": dict(zip(keys, row, strict=True))} for key, row in bids.items()]
    client.upsert(problem, items)
    return problem

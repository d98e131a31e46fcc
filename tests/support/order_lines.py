"""A panel that is scored from order lines, and a plain reference for the values that they give."""

import statistics
from fractions import Fraction

CRITERIA = [
    {"key": "on_time", "direction": "benefit", "source": "observations", "min": 0, "max": 1},
    {"key": "price", "direction": "cost", "source": "observations"},
]
LEVELS = {"on_time": {"veto": 0.6, "desired": 1}, "price": {"veto": 120, "desired": 80}}
STANDINGS = [{"name": "Preferred", "min_score": 0.7}, {"name": "Approved", "min_score": 0.3}]


def line(key, date, reference=None, quantity=None, **values):
    given = {"reference": reference, "quantity": quantity}
    return {
        "key": key,
        "date": date,
        "values": values,
        **{name: value for name, value in given.items() if value is not None},
    }


def observed(key, direction="benefit", **fields):
    return {"key": key, "direction": direction, "source": "observations", **fields}


class Panel:
    """A problem with a calendar and one profile, through the API."""

    def __init__(self, client, criteria=CRITERIA, levels=LEVELS, period="month", **calendar):
        self.client = client
        body = {
            "name": "Castings",
            "criteria": criteria,
            "calendar": {"period": period, **calendar},
        }
        self.path = client.create("/v1/problems", body)
        profile = {"name": "Standard", "levels": levels, "standings": STANDINGS}
        self.profile = client.create(f"{self.path}/profiles", profile)

    def post(self, route, **body):
        return self.client.post(f"{self.path}/{route}", json=body)

    def read(self, route, **params):
        return self.client.read(f"{self.path}/{route}", **params)

    def send(self, *lines, **options):
        body = {"items": list(lines), **options}
        return self.client.ok("POST", f"{self.path}/observations/batch", body)

    def lines(self, **params):
        return self.client.read_all(f"{self.path}/observations", **params)

    def evaluate(self, **request):
        return self.client.evaluate(self.path, **request)

    def catch_up(self, **request):
        """The periods that were evaluated or corrected."""
        done = self.client.ok("POST", f"{self.path}/periods/evaluate", request)
        return [item["period"] for item in done["items"]]

    def states(self):
        return {item["period"]: item["state"] for item in self.read("periods")["items"]}

    def versions(self):
        return {item["period"]: item["version"] for item in self.read("periods")["items"]}

    def results(self, period):
        listed = self.read(f"evaluations/{self.versions()[period]}/results", limit=1000)["items"]
        return {result["key"]: result for result in listed}

    def explain(self, period, key):
        """Each criterion's value and count, in the version that is in force."""
        explained = self.read(f"evaluations/{self.versions()[period]}/explanation", key=key)
        return {each["criterion"]: (each["value"], each["count"]) for each in explained["criteria"]}


def reference_value(criterion, lines, first_day, last_day):
    """One supplier's value, in exact arithmetic on the numbers as they are written."""
    aggregate, key = criterion.get("aggregate", "mean"), criterion["key"]
    lines = [
        each
        for each in lines
        if each["values"].get(key) is not None
        and each["date"] <= last_day
        and (aggregate == "last" or each["date"] >= first_day)
    ]
    if len(lines) < criterion.get("min_count", 1):
        return None
    if aggregate == "last":
        latest = max(each["date"] for each in lines)
        lines, aggregate = [each for each in lines if each["date"] == latest], "mean"
    values = [Fraction(repr(each["values"][key])) for each in lines]
    if aggregate in ("weighted_mean", "per_quantity"):
        quantities = [Fraction(repr(each["quantity"])) for each in lines]
        if aggregate == "weighted_mean":
            values = [value * quantity for value, quantity in zip(values, quantities, strict=True)]
        return float(sum(values) / sum(quantities))
    plain = {
        "mean": statistics.mean,
        "median": statistics.median,
        "sum": sum,
        "min": min,
        "max": max,
    }
    return float(plain[aggregate](values))

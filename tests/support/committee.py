"""A tender that a committee marks, through the API."""

from tests.support.keys import bearer
from topsis_rad.operations.access.api_keys import create_evaluator_key


def rated(key, direction="benefit", **fields):
    return {"key": key, "direction": direction, "source": "ratings", **fields}


CRITERIA = [
    {"key": "price", "direction": "cost", "weight": 40},
    rated("method", weight=60, min=0, max=5),
]
LEVELS = {"price": {"veto": 120, "desired": 80}, "method": {"veto": 0, "desired": 5}}
BIDS = [
    {"key": "Alder", "name": "Alder Roofing", "values": {"price": 91.25}},
    {"key": "Birch", "values": {"price": 97.75}},
]
EVALUATORS = ("Ana", "Ben", "Cho")


def rating(evaluator, key, value, criterion="method", **fields):
    return {"evaluator": evaluator, "key": key, "criterion": criterion, "value": value, **fields}


class Tender:
    """A problem with bids, one profile and evaluators."""

    def __init__(
        self, client, criteria=CRITERIA, levels=LEVELS, bids=BIDS, evaluators=EVALUATORS, **problem
    ):
        self.client = client
        body = {"name": "Roof works", "criteria": criteria, **problem}
        self.path = client.create("/v1/problems", body)
        self.id = self.path.rpartition("/")[2]
        client.upsert(self.path, bids)
        self.profile = client.create(f"{self.path}/profiles", {"name": "Rules", "levels": levels})
        self.evaluators = {}
        for name in evaluators:
            self.appoint(name)

    def appoint(self, name, **fields):
        self.evaluators[name] = self.client.create(
            f"{self.path}/evaluators", {"name": name, **fields}
        )

    def post(self, route, **body):
        return self.client.post(f"{self.path}/{route}", json=body)

    def ok(self, route, **body):
        return self.client.ok("POST", f"{self.path}/{route}", body)

    def get(self, route, **params):
        return self.client.get(f"{self.path}/{route}", params=params)

    def read(self, route, **params):
        return self.client.read(f"{self.path}/{route}", **params)

    def rate(self, *ratings):
        return self.ok("ratings/batch", items=list(ratings))

    def mark(self, criterion="method", period=None, **marks):
        """Give each bid a mark from each evaluator, in their order. `...` gives none."""
        return self.rate(
            *(
                rating(name, key, value, criterion, period=period)
                for key, values in marks.items()
                for name, value in zip(self.evaluators, values, strict=False)
                if value is not ...
            )
        )

    def moderate(self, key, value, criterion="method", reason="Agreed.", **fields):
        return self.ok(
            "moderations", key=key, criterion=criterion, value=value, reason=reason, **fields
        )

    def evaluate(self, **request):
        return self.client.evaluate(self.path, **request)

    def explain(self, key, criterion="method", version=None):
        """A criterion's value and count, by default in the latest version."""
        version = version or self.read("evaluations/latest")["version"]
        parts = self.read(f"evaluations/{version}/explanation", key=key)["criteria"]
        return next((one["value"], one["count"]) for one in parts if one["criterion"] == criterion)


def evaluator_key(service, problem_id, name, workspace="default"):
    """The headers that send a new key of an evaluator."""
    with service.changing_keys(workspace) as scope:
        return bearer(create_evaluator_key(scope, problem_id, name)[1])


def codes(reply):
    return [warning["code"] for warning in reply["warnings"]]

"""An HTTP client for tests, the same in-process and against a real server."""

import httpx

from tests.support.contract import check_reply

CRITERIA = [
    {"key": "price", "direction": "cost", "weight": 3},
    {"key": "quality", "direction": "benefit", "weight": 2},
]
LEVELS = {"price": {"veto": 120, "desired": 80}, "quality": {"veto": 5, "desired": 9}}
SUPPLIERS = [
    {"key": "North", "name": "North Ltd", "values": {"price": 90, "quality": 8}},
    {"key": "South", "values": {"price": 110, "quality": 9}},
    {"key": "East", "values": {"price": 125, "quality": 7}},
    {"key": "West", "values": {"price": 85}},
]


class Client(httpx.Client):
    """Checks every reply against the spec."""

    def __init__(self, base_url="http://localhost", **options):
        hooks = {"response": [check_reply]}
        options["verify"] = False  # no test uses TLS, and loading the authorities is slow
        super().__init__(
            base_url=base_url, event_hooks=hooks, trust_env=False, timeout=60, **options
        )

    def ok(self, method, path, body=None, **options):
        """The JSON of a request that must succeed."""
        response = self.request(method, path, json=body, **options)
        assert response.is_success, response.text
        return response.json() if response.content else None

    def read(self, path, **params):
        return self.ok("GET", path, params=params or None)

    def read_all(self, path, **params):
        """The items of every page."""
        page = self.read(path, **params)
        items = page["items"]
        while page["next_cursor"]:
            page = self.read(path, **params, cursor=page["next_cursor"])
            items += page["items"]
        return items

    def create(self, path, body):
        """The path of what a POST made."""
        response = self.post(path, json=body)
        assert response.status_code == 201, response.text
        return response.headers["Location"]

    def store_problem(
        self, criteria=CRITERIA, alternatives=SUPPLIERS, levels=LEVELS, groups=(), **profile
    ):
        """The path of a new problem, with its alternatives and, given levels, one profile."""
        grouped = {"groups": groups} if groups else {}
        problem = self.create("/v1/problems", {"name": "Castings", "criteria": criteria, **grouped})
        self.upsert(problem, alternatives)
        if levels:
            self.create(f"{problem}/profiles", {"name": "Standard", "levels": levels, **profile})
        return problem

    def upsert(self, problem, items, **options):
        return self.ok("POST", f"{problem}/alternatives/batch", {"items": items, **options})

    def evaluate(self, problem, **request):
        return self.ok("POST", f"{problem}/evaluations", request)

    def first(self, collection, **params):
        """The path of a list's first item."""
        return f"{collection}/{self.read(collection, **params)['items'][0]['id']}"


def assert_refused(response, status, *mentions, pointer=None, code=None):
    assert response.status_code == status, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    failure = response.json()
    for mention in mentions:
        assert mention in failure["detail"]
    if pointer is not None:
        assert pointer in [fault["pointer"] for fault in failure["errors"]]
    if code is not None:
        assert failure["code"] == code


def by_key(items):
    return {item["key"]: item for item in items}

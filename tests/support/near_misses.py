"""An evaluation in which four decimals would hide a rank, a standing, a minimum and a veto."""

MERITS = {
    "First": 0.81234,
    "Second": 0.81231,
    "Clear": 0.754321,
    "Just": 0.7,
    "Short": 0.69996,
    "Twin": 0.512345678,
    "Twin too": 0.512345678,
    "Weak": 0.299999,
}
# As those of the ranked should read.
SCORES = ["0.81234", "0.81231", "0.7543", "0.70000", "0.69996", "0.5123", "0.5123"]


def store_near_misses(client):
    """The path of the problem, which is evaluated. Only merit has weight, so it is the score."""
    criteria = [
        {"key": "merit", "direction": "benefit", "group": "quality"},
        {"key": "price", "direction": "cost", "weight": 0},
    ]
    bids = [{"key": key, "values": {"merit": each, "price": 1e5}} for key, each in MERITS.items()]
    bids.append({"key": "Dear", "values": {"merit": 0.9, "price": 220_000 + 1 / 300}})
    problem = client.store_problem(
        criteria,
        bids,
        {"merit": {"veto": 0, "desired": 1}, "price": {"veto": 220_000, "desired": 0}},
        [{"key": "quality"}],
        standings=[{"name": "Preferred", "min_score": 0.7}],
        group_minimums={"quality": 0.3},
    )
    client.evaluate(problem)
    return problem

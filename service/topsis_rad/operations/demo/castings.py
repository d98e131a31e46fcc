"""A sample problem that is scored each quarter from order lines."""

import random
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import count

from topsis_rad.engine.model import Aggregate, Criterion, Level
from topsis_rad.engine.standings import Standing
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest, evaluate
from topsis_rad.operations.observations.batches import ObservationBatch, upsert_observations
from topsis_rad.operations.observations.sent import ObservationInput
from topsis_rad.operations.problems.alternatives import Batch, upsert_alternatives
from topsis_rad.operations.problems.problems import NewProblem, Problem, create_problem
from topsis_rad.operations.problems.profiles import NewProfile, create_profile, update_profile
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.operations.scope import Scope
from topsis_rad.periods import Calendar, Period


def _observed(criterion: Criterion, aggregate: Aggregate, min_count: int = 1) -> Criterion:
    return replace(criterion, source="observations", aggregate=aggregate, min_count=min_count)


_CASTINGS_CRITERIA = [
    _observed(Criterion("price", "cost", 35.0, "Unit price", "EUR"), "weighted_mean"),
    _observed(Criterion("lead_time", "cost", 15.0, "Lead time", "days"), "mean"),
    _observed(Criterion("on_time", "benefit", 25.0, "On-time delivery", "%"), "weighted_mean", 5),
    _observed(Criterion("defects", "cost", 25.0, "Defect rate", "ppm"), "weighted_mean"),
    Criterion("iso_9001", "benefit", 0.0, "ISO 9001 certificate", grades={"No": 0.0, "Yes": 1.0}),
]
_CASTINGS_LEVELS = {
    "price": Level(120.0, 80.0),
    "lead_time": Level(35.0, 10.0),
    "on_time": Level(85.0, 99.0),
    "defects": Level(1500.0, 200.0),
    "iso_9001": Level(1.0, 1.0),
}
_CASTINGS_STANDINGS = [
    Standing("Preferred", 0.65),
    Standing("Approved", 0.45),
    Standing("Watch", 0.0),
]
# Name, its order lines in each quarter, and its usual price, lead time, on-time rate and defects.
_SUPPLIERS = [
    ("Alder Castings", (14, 15, 12, 16), (90, 16, 96.5, 420)),
    ("Birch Precision", (9, 11, 10, 12), (104, 11, 98.4, 180)),
    ("Cedar Metalworks", (12, 12, 13, 11), (84, 27, 91.0, 880)),
    ("Dogwood Forge", (8, 9, 8, 7), (114, 14, 97.2, 310)),
    ("Elm Components", (10, 9, 11, 13), (97, 21, 93.8, 610)),
    ("Fir Alloys", (7, 6, 0, 6), (91, 31, 87.5, 1300)),
    ("Ginkgo Tooling", (11, 10, 12, 12), (79, 24, 89.5, 1050)),
    ("Hazel Machining", (0, 8, 11, 14), (90, 13, 97.8, 350)),
    ("Ironwood Industries", (0, 0, 9, 12), (86, 15, 95.9, 480)),
    ("Juniper Parts", (0, 0, 0, 3), (90, 18, 96.0, 520)),
]
# By name and quarter: one supplier earns a promotion, and one slips.
_UNUSUAL = {
    ("Elm Components", 4): (87, 15, 97.5, 380),
    ("Ironwood Industries", 4): (93, 22, 92.0, 790),
}
_YEAR = 2025
_LATE_LINE = ObservationInput(
    key="S-001",
    date=date(_YEAR, 9, 29),
    reference="PO-3999",
    quantity=1500.0,
    values={"price": 90.4, "lead_time": 34.0, "on_time": 60.0, "defects": 1100.0},
)


def load_castings_example(scope: Scope) -> Problem:
    description = (
        "A year of made-up order lines. The price veto was tightened for the last quarter, and a "
        "late line corrected the third."
    )
    calendar = Calendar("quarter")
    new = NewProblem("Machined castings", _CASTINGS_CRITERIA, description, calendar=calendar)
    problem = create_problem(scope, new)
    standard = NewProfile(
        _CASTINGS_LEVELS, name="Purchasing standard", standings=_CASTINGS_STANDINGS
    )
    profile = create_profile(scope, problem.id, standard)
    rng = random.Random(7)
    periods = [calendar.period_of(date(_YEAR, month, 1)) for month in (1, 4, 7, 10)]
    lines = [
        line for quarter, period in enumerate(periods, 1) for line in _lines(quarter, period, rng)
    ]
    upsert_observations(scope, problem.id, ObservationBatch(lines))
    for quarter, period in enumerate(periods, 1):
        if quarter == 4:
            stricter = {"veto": 110.0, "desired": 80.0}
            update_profile(scope, problem.id, profile.id, {"levels": {"price": stricter}})
        upsert_alternatives(scope, problem.id, Batch(_certificates(quarter)))
        evaluate(scope, problem.id, EvaluationRequest(period=period))
    upsert_observations(scope, problem.id, ObservationBatch([_LATE_LINE]))
    reason = "A late delivery of Alder Castings was booked after the quarter had closed."
    evaluate(scope, problem.id, EvaluationRequest(corrects=3, reason=reason))
    return problem


def _lines(quarter: int, period: Period, rng: random.Random) -> Iterator[ObservationInput]:
    references = count(quarter * 1000 + 1)
    for number, (name, line_counts, usual) in enumerate(_SUPPLIERS, 1):
        price, lead_time, on_time, defects = _UNUSUAL.get((name, quarter), usual)
        for _ in range(line_counts[quarter - 1]):
            yield ObservationInput(
                key=_key(number),
                date=period.start + timedelta(rng.randint(0, (period.end - period.start).days)),
                reference=f"PO-{next(references)}",
                quantity=50.0 * rng.randint(2, 16),
                values={
                    "price": round(price * rng.uniform(0.95, 1.05), 2),
                    "lead_time": lead_time + rng.randint(-4, 4),
                    # The share of the line's units that came on time.
                    "on_time": round(100 - (100 - on_time) * rng.uniform(0.4, 1.6)),
                    "defects": round(defects * rng.uniform(0.5, 1.5), -1),
                },
            )


def _certificates(quarter: int) -> list[AlternativeInput]:
    items = []
    for number, (name, *_) in enumerate(_SUPPLIERS, 1):
        lapsed = (name, quarter) == ("Ginkgo Tooling", 2)
        values = {"iso_9001": 0.0 if lapsed else 1.0}
        notes = {"iso_9001": "The certificate lapsed in May." if lapsed else None}
        items.append(AlternativeInput(key=_key(number), name=name, values=values, notes=notes))
    return items


def _key(number: int) -> str:
    return f"S-{number:03}"

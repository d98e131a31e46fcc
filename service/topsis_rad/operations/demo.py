"""Sample problems for a first look."""

import random
from datetime import date

from sqlalchemy import select

from topsis_rad.engine.methods import CLASSIC
from topsis_rad.engine.model import Criterion, Level
from topsis_rad.engine.standings import Standing
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest, evaluate
from topsis_rad.operations.problems.alternatives import Batch, upsert_alternatives
from topsis_rad.operations.problems.problems import NewProblem, Problem, create_problem
from topsis_rad.operations.problems.profiles import NewProfile, create_profile, update_profile
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.operations.scope import Scope
from topsis_rad.store.models import ProblemRow

# Table 3 of Costa, Costa, Lima and Rodrigues, "TOPSIS-RAD: Ranking According to Desires".
_PAPER_ROWS = [
    (68, 72, 74, 78),
    (62, 76, 78, 80),
    (58, 70, 150, 76),
    (80, 72, 99, 90),
    (90, 88, 47, 118),
    (80, 64, 66, 70),
    (76, 68, 98, 105),
    (80, 50, 5, 41),
    (70, 74, 78, 75),
    (60, 68, 82, 81),
]
_PAPER_LEVELS = {
    "Example B": [(20, 90), (20, 88), (20, 150), (20, 118)],
    "Example C": [(58, 80), (50, 80), (5, 80), (41, 80)],
}

_CASTINGS_CRITERIA = [
    Criterion("price", "cost", 35.0, "Unit price", "EUR"),
    Criterion("lead_time", "cost", 15.0, "Lead time", "days"),
    Criterion("on_time", "benefit", 25.0, "On-time delivery", "%"),
    Criterion("defects", "cost", 25.0, "Defect rate", "ppm"),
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
# Name, the quarters it supplied in, and its usual price, lead time, on-time rate and defects.
_SUPPLIERS = [
    ("Alder Castings", (1, 2, 3, 4), 92, 16, 96.5, 420),
    ("Birch Precision", (1, 2, 3, 4), 106, 11, 98.4, 180),
    ("Cedar Metalworks", (1, 2, 3, 4), 84, 27, 91.0, 880),
    ("Dogwood Forge", (1, 2, 3, 4), 114, 14, 97.2, 310),
    ("Elm Components", (1, 2, 3, 4), 97, 21, 93.8, 610),
    ("Fir Alloys", (1, 2), 88, 31, 86.0, 1380),
    ("Ginkgo Tooling", (1, 2, 3, 4), 79, 24, 89.5, 1050),
    ("Hazel Machining", (2, 3, 4), 95, 13, 97.8, 350),
    ("Ironwood Industries", (3, 4), 86, 15, 95.9, 480),
    ("Juniper Parts", (4,), 90, 18, None, 520),
]
_QUARTER_ENDS = [date(2025, 3, 31), date(2025, 6, 30), date(2025, 9, 30), date(2025, 12, 31)]


def load_demo(scope: Scope) -> list[Problem]:
    """Store the samples, unless the database holds any problem already."""
    if scope.session.scalar(select(ProblemRow.pk).limit(1)) is not None:
        return []
    return [_load_paper_example(scope), _load_castings_example(scope)]


def _load_paper_example(scope: Scope) -> Problem:
    keys = ["C1", "C2", "C3", "C4"]
    new = NewProblem(
        "The paper's example",
        [Criterion(key, "benefit") for key in keys],
        'From Costa, Costa, Lima and Rodrigues, "TOPSIS-RAD: Ranking According to Desires".',
    )
    problem = create_problem(scope, new)
    items = [
        AlternativeInput(key=f"A{number}", values=dict(zip(keys, row, strict=True)))
        for number, row in enumerate(_PAPER_ROWS, 1)
    ]
    upsert_alternatives(scope, problem.id, Batch(items))
    evaluate(scope, problem.id, EvaluationRequest(CLASSIC.name, "minmax", label="Example A"))
    for name, pairs in _PAPER_LEVELS.items():
        levels = {
            key: Level(float(veto), float(desired))
            for key, (veto, desired) in zip(keys, pairs, strict=True)
        }
        profile = create_profile(scope, problem.id, NewProfile(levels, name=name))
        evaluate(scope, problem.id, EvaluationRequest(profile_id=profile.id, label=name))
    return problem


def _load_castings_example(scope: Scope) -> Problem:
    description = "Made-up suppliers over four quarters. The price veto was tightened for the last."
    problem = create_problem(
        scope, NewProblem("Machined castings", _CASTINGS_CRITERIA, description)
    )
    standard = NewProfile(
        _CASTINGS_LEVELS, name="Purchasing standard", standings=_CASTINGS_STANDINGS
    )
    profile = create_profile(scope, problem.id, standard)
    rng = random.Random(7)
    for quarter, as_of in enumerate(_QUARTER_ENDS, 1):
        if quarter == 4:
            stricter = {"veto": 110.0, "desired": 80.0}
            update_profile(scope, problem.id, profile.id, {"levels": {"price": stricter}})
        upsert_alternatives(scope, problem.id, Batch(_suppliers_in(quarter, rng), "replace"))
        evaluate(scope, problem.id, EvaluationRequest(label=f"Q{quarter} 2025", as_of=as_of))
    return problem


def _suppliers_in(quarter: int, rng: random.Random) -> list[AlternativeInput]:
    items = []
    for number, (name, quarters, price, lead_time, on_time, defects) in enumerate(_SUPPLIERS, 1):
        if quarter not in quarters:
            continue
        lapsed = (name, quarter) == ("Ginkgo Tooling", 2)
        values = {
            "price": round(price * rng.uniform(0.97, 1.03), 2),
            "lead_time": lead_time + rng.randint(-2, 2),
            "on_time": on_time and round(on_time + rng.uniform(-1.4, 1.4), 1),
            "defects": round(defects * rng.uniform(0.8, 1.2)),
            "iso_9001": 0 if lapsed else 1,
        }
        notes = {"iso_9001": "The certificate lapsed in May."} if lapsed else {}
        items.append(AlternativeInput(key=f"S-{number:03}", name=name, values=values, notes=notes))
    return items

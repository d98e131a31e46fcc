"""The paper's three examples, as a sample problem."""

from topsis_rad.engine.methods import CLASSIC
from topsis_rad.engine.model import Criterion, Level
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest, evaluate
from topsis_rad.operations.problems.alternatives import Batch, upsert_alternatives
from topsis_rad.operations.problems.problems import NewProblem, Problem, create_problem
from topsis_rad.operations.problems.profiles import NewProfile, create_profile
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.operations.scope import Scope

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


def load_paper_example(scope: Scope) -> Problem:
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

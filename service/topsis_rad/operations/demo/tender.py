"""A sample tender that a committee has marked, moderated and awarded."""

from dataclasses import replace

from topsis_rad.engine.model import Criterion, Group, Level
from topsis_rad.operations.awards.decisions import NewDecision, record_decision
from topsis_rad.operations.committees.evaluators import NewEvaluator, create_evaluator
from topsis_rad.operations.committees.moderations import NewModeration, create_moderation
from topsis_rad.operations.committees.ratings.batches import (
    RatingBatch,
    RatingInput,
    upsert_ratings,
)
from topsis_rad.operations.evaluations.evaluating import EvaluationRequest, evaluate
from topsis_rad.operations.evaluations.manifests import Exclusion
from topsis_rad.operations.problems.alternatives import Batch, upsert_alternatives
from topsis_rad.operations.problems.problems import NewProblem, Problem, create_problem
from topsis_rad.operations.problems.profiles import NewProfile, create_profile, lock_profile
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.operations.scope import Scope

_PART = Criterion("", "benefit", group="quality", min=0.0, max=5.0, source="ratings")
_GATE = Criterion("", "benefit", 0.0, min=0.0, max=1.0, source="ratings", aggregate="min")
_RATED = [
    replace(_PART, key="method", weight=30.0, name="Method statement"),
    replace(_PART, key="team", weight=20.0, name="Site team"),
    replace(_PART, key="programme", weight=10.0, name="Programme"),
    replace(_GATE, key="safety", name="Safety plan", grades={"Fail": 0.0, "Pass": 1.0}),
]
_LEVELS = {
    "price": Level(240_000.0, 160_000.0),
    **dict.fromkeys(["method", "team", "programme"], Level(0.0, 5.0)),
    "safety": Level(1.0, 1.0),
}
_EVALUATORS = ("Engineering", "Estates", "Finance")
_BIDS = {
    "Alder": ("Alder Roofing", 184_500),
    "Birch": ("Birch & Sons", 171_200),
    "Cedar": ("Cedar Contracts", 162_900),
    "Dogwood": ("Dogwood Build", 214_000),
    "Elm": ("Elm Roofers", 176_800),
}
# For each rated criterion, each evaluator's mark.
_MARKS: dict[str, list[tuple[float | None, ...]]] = {
    "Alder": [(4, 4, 4), (4, 5, 4), (4, 3, 4), (1, 1, 1)],
    "Birch": [(5, 4, 1), (3, 3, 4), (4, 4, 3), (1, 1, 1)],
    "Cedar": [(3, 2, 3), (3, 3, 2), (2, 3, 3), (1, 0, 1)],
    "Dogwood": [(5, 5, 4), (5, None, 5), (4, 5, 5), (1, 1, 1)],
}
_COMMENTS = {
    ("Engineering", "Alder", "method"): "A clear sequence that keeps the building dry.",
    ("Engineering", "Birch", "method"): "The best detail around the roof lights.",
    ("Finance", "Birch", "method"): "Scaffolding is not mentioned.",
    ("Estates", "Cedar", "safety"): "No edge protection.",
    ("Estates", "Dogwood", "team"): "I used to work with their site manager.",
}


def load_tender_example(scope: Scope) -> Problem:
    criteria = [Criterion("price", "cost", 40.0, "Tender sum", "EUR"), *_RATED]
    description = "A made-up tender: five bids, three evaluators, one moderation and the award."
    groups = [Group("quality", 60.0, "Quality")]
    problem = create_problem(scope, NewProblem("Roof works", criteria, description, groups))
    profile = create_profile(scope, problem.id, NewProfile(_LEVELS, name="As published"))
    lock_profile(scope, problem.id, profile.id)
    bids = [
        AlternativeInput(key=key, name=name, values={"price": price})
        for key, (name, price) in _BIDS.items()
    ]
    upsert_alternatives(scope, problem.id, Batch(bids))
    for index, name in enumerate(_EVALUATORS):
        create_evaluator(scope, problem.id, NewEvaluator(name))
        ratings = [
            RatingInput(
                evaluator=name,
                key=key,
                criterion=criterion.key,
                value=marks[index],
                comment=_COMMENTS.get((name, key, criterion.key)),
            )
            for key, row in _MARKS.items()
            for criterion, marks in zip(_RATED, row, strict=True)
        ]
        upsert_ratings(scope, problem.id, RatingBatch(ratings))
    reason = "Sound detail, but the scaffolding is left out."
    create_moderation(scope, problem.id, NewModeration("Birch", "method", reason, 3.0))
    withdrawn = [Exclusion("Elm", "The bid was withdrawn before marking began.")]
    evaluation = evaluate(
        scope, problem.id, EvaluationRequest(label="Final marks", exclude=withdrawn)
    )
    record_decision(scope, problem.id, NewDecision(evaluation.version, ["Alder"]))
    return problem

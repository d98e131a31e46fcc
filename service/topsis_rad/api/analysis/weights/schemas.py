"""The requests and replies of the ROC, AHP and BWM weighting methods."""

from topsis_rad.api.common_schemas import EXAMPLE_WEIGHTS, NoticeSchema
from topsis_rad.api.plumbing.fields import Key, List, Map, Number, Object, Text
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.engine.weighting.bwm import BestWorst
from topsis_rad.engine.weighting.judgements import MAX_RATIO
from topsis_rad.operations.analysis.weighting import AhpRequest, RocRequest


def _ratings(description: str) -> Map:
    return Map(Number(least=1, most=MAX_RATIO), f"{description}, usually 1 to 9.", required=True)


class RocRequestSchema(RequestSchema):
    target = RocRequest

    order = List(Key(), "Criterion keys, the most important first.", least=1, required=True)
    ties = List(List(Key(), least=2), "Groups of neighbours in `order` that matter equally.")


class AhpRequestSchema(RequestSchema):
    target = AhpRequest

    criteria = List(Key(), "Criterion keys, in the order of the matrix.", least=1, required=True)
    comparisons = List(
        List(Number()),
        "A square, reciprocal matrix: how many times as important the row's criterion is as the "
        "column's, usually 1/9 to 9. Reciprocals may be rounded to two decimals.",
        required=True,
    )


class BwmRequestSchema(RequestSchema):
    target = BestWorst

    best = Key("The most important criterion.", required=True)
    worst = Key("The least important criterion.", required=True)
    best_to_others = _ratings("How many times as important the best is as each criterion")
    others_to_worst = _ratings("How many times as important each criterion is as the worst")


class DerivedWeightsSchema(ResponseSchema):
    weights = Map(
        Number(), "They sum to 1, and fit a profile's `weights`.", example=EXAMPLE_WEIGHTS
    )


class JudgementSchema(ResponseSchema):
    criterion = Text(example="price")
    over = Text(example="quality")
    given = Number("How many times as important `criterion` was judged.", example=1.5)
    implied = Number("The ratio of their weights.", example=1.5)


class AhpWeightsSchema(DerivedWeightsSchema):
    consistency_ratio = Number("0 if the judgements agree. Above 0.1 gives a warning.", example=0)
    principal_eigenvalue = Number(example=2)
    most_inconsistent = Object(
        JudgementSchema, "The one farthest from the weights. Null if all agree.", allow_none=True
    )
    warnings = List(NoticeSchema, example=[])


class BwmWeightsSchema(DerivedWeightsSchema):
    xi = Number("The most by which the weights miss a rating. 0 if all agree.", example=0)
    warnings = List(NoticeSchema, example=[])

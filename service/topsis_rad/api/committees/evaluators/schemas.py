"""The requests and replies of evaluators."""

from topsis_rad.api.plumbing.fields import Boolean, Key, List, Number, Text
from topsis_rad.api.plumbing.schemas import PageSchema, RequestSchema, ResponseSchema
from topsis_rad.operations.committees.evaluators import NewEvaluator

_NAME = "Unique in the problem. Ratings name their evaluator by it."
_ACTIVE = (
    "If false, their key can give no marks, and they owe only the rest of a criterion that they "
    "began. The marks that they gave count."
)


def _weight_input(**options: float) -> Number:
    return Number(
        "Of their marks in a `mean`, relative to the others'.", least=1e-6, most=1e6, **options
    )


class EvaluatorCreateSchema(RequestSchema):
    target = NewEvaluator

    name = Key(_NAME, required=True)
    weight = _weight_input(load_default=1.0)
    active = Boolean(_ACTIVE, load_default=True)


class EvaluatorUpdateSchema(RequestSchema):
    name = Key(_NAME)
    weight = _weight_input()
    active = Boolean(_ACTIVE)


class EvaluatorSchema(ResponseSchema):
    id = Text(example="evr_92b34d68a0c15f1c0e7a")
    name = Text(example="Engineering")
    weight = Number(example=1)
    active = Boolean("Whether their marking is open.", example=True)


class EvaluatorPageSchema(PageSchema):
    items = List(EvaluatorSchema, "In the order in which they were added.")

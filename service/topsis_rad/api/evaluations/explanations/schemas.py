"""The queries and replies of steps and explanations."""

from topsis_rad.api.common_schemas import EXAMPLE_WEIGHTS, ResultSchema
from topsis_rad.api.plumbing.fields import (
    Boolean,
    DataclassList,
    Integer,
    Key,
    List,
    Map,
    Number,
    Text,
)
from topsis_rad.api.plumbing.schemas import PageSchema, RequestSchema, ResponseSchema
from topsis_rad.operations.evaluations.explanations import ExplanationQuery


def _by_criterion(description: str, price: float, quality: float) -> Map:
    return Map(Number(allow_none=True), description, example={"price": price, "quality": quality})


class StepSchema(ResponseSchema):
    key = Text(example="S-001")
    values = _by_criterion("As given. Null is missing.", 90, 8)
    capped = _by_criterion("As scored: imputed, and no better than desired.", 90, 8)
    normalized = _by_criterion(
        "The matrix R. Null where the method ignores the criterion.", 0.75, 0.75
    )
    weighted = _by_criterion("The matrix T: `normalized` times the effective weight.", 0.45, 0.3)
    weights = Map(
        Number(),
        "Its own effective weights, and so its ideal. Null unless it skips a criterion.",
        example=None,
        allow_none=True,
    )


class WeightStepSchema(ResponseSchema):
    key = Text("Of a criterion or a group.", example="price")
    group = Text("The key of the group that it is in.", example=None, allow_none=True)
    is_group = Boolean(example=False)
    share = Number("Among its siblings.", example=0.6)
    nominal = Number("Of the whole: the product of the shares down its groups.", example=0.6)
    effective = Number(
        "What a criterion is scored with. TOPSIS squares weights, so a group's is the root of the "
        "sum of its members' squares, and stands to its siblings' as its share does.",
        example=0.6,
    )


class StepPageSchema(PageSchema):
    ideal = Map(Number(), "In the terms of `weighted`.", example=EXAMPLE_WEIGHTS)
    anti_ideal = Map(Number(), "In the terms of `weighted`.", example={"price": 0, "quality": 0})
    weights = List(WeightStepSchema, "The criteria, then the groups.")
    items = DataclassList(StepSchema, "The ranked alternatives, by rank.")


class ExplanationQuerySchema(RequestSchema):
    target = ExplanationQuery

    key = Key("The alternative's key.", required=True)
    target_rank = Integer("The place whose score `value_needed` aims at.", least=1, load_default=1)


class CriterionWorkingsSchema(ResponseSchema):
    """What an explanation and a debrief both say of a criterion."""

    criterion = Text(example="price")
    value = Number("Null if missing.", example=90, allow_none=True)
    capped = Number("As scored: imputed, and no better than desired.", example=90, allow_none=True)
    normalized = Number("Null if missing, skipped or vetoed.", example=0.75, allow_none=True)
    weighted = Number("`normalized` times the effective weight.", example=0.45, allow_none=True)
    gap_share = Number(
        "Its share of the squared distance to the ideal. Null unless ranked.",
        example=0.6923076923076923,
        allow_none=True,
    )
    note = Text("The evidence note.", example="Quote of 12 March", allow_none=True)


class CriterionExplanationSchema(CriterionWorkingsSchema):
    count = Integer(
        "How many observations or marks it has. Null for a criterion whose values are stored.",
        example=None,
        allow_none=True,
    )
    is_moderated = Boolean("Whether the value is a mark that the committee agreed.", example=False)
    is_capped = Boolean("Whether the value is better than desired.", example=False)
    is_imputed = Boolean("Whether `if_missing` stood in.", example=False)
    is_skipped = Boolean("Whether it is optional and has no value.", example=False)
    value_needed = Number(
        "The least demanding value that, with the others as they are, scores `target_score` or "
        "more. For a target, on the side where the value lies. Null if no valid value does, and "
        "under `topsis`.",
        example=90,
        allow_none=True,
    )


class GroupExplanationSchema(ResponseSchema):
    key = Text(example="service")
    name = Text(example="Service", allow_none=True)
    group = Text("The key of the group that it is in.", example=None, allow_none=True)
    weight = Number("Its nominal share of the whole.", example=0.4)
    score = Number("Over its members alone, if it has one.", example=0.75, allow_none=True)
    minimum = Number("A lower score is vetoed.", example=0.6, allow_none=True)


class ExplanationSchema(ResultSchema):
    target_rank = Integer(example=1)
    target_score = Number("Null if nothing is ranked.", example=0.75, allow_none=True)
    criteria = List(CriterionExplanationSchema)
    groups = List(GroupExplanationSchema, example=[])

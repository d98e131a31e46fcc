"""The schemas, fields and examples that several resources share.

A function named `*_input` makes a field for a request's schema.
"""

from typing import Any

from topsis_rad.api.plumbing.fields import (
    Boolean,
    Choice,
    Integer,
    Key,
    List,
    Map,
    Number,
    Object,
    Text,
)
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.engine.methods import DEFAULT_METHOD, METHODS
from topsis_rad.engine.model import (
    AGGREGATES,
    DIRECTIONS,
    NORMALIZATIONS,
    SOURCES,
    Criterion,
    Group,
    Level,
)
from topsis_rad.engine.standings import Standing
from topsis_rad.operations.search import MAX_ATTRIBUTE_FILTERS
from topsis_rad.periods import MAX_WINDOW, PERIOD_KINDS, Calendar
from topsis_rad.text import MAX_KEY_LENGTH, MAX_NAME_LENGTH

MAX_STANDINGS = 50

_KEPT = "An update that leaves it out keeps it, and null removes it."
_RESET = "An update that leaves it out keeps it, and null restores the default."

EXAMPLE_CRITERIA = [
    {"key": "price", "direction": "cost", "weight": 3, "unit": "EUR"},
    {"key": "quality", "direction": "benefit", "weight": 2},
]
EXAMPLE_LEVELS = {"price": {"veto": 120, "desired": 80}, "quality": {"veto": 5, "desired": 9}}
EXAMPLE_ALTERNATIVES = [
    {"key": "S-001", "name": "Alder Castings", "values": {"price": 90, "quality": 8}},
    {"key": "S-002", "name": "Birch Precision", "values": {"price": 125, "quality": 9}},
]
EXAMPLE_WEIGHTS = {"price": 0.6, "quality": 0.4}
EXAMPLE_SCALE_ID = "3b8e5d0c7a1f49e2b6d4c8a09f7e1352"
EXAMPLE_DIGEST = "9c1f6e0ab47d2385" * 4
EXAMPLE_TIME = "2026-04-02T09:30:00.120000Z"


def search_input(searched: str) -> Text:
    description = f"Only those whose {searched} holds this text, whatever the case and accents."
    return Text(description, most=MAX_NAME_LENGTH)


def attribute_input() -> List:
    description = "`NAME:value`: only those with exactly this attribute. If repeated, with all."
    return List(
        Text(most=MAX_KEY_LENGTH + MAX_NAME_LENGTH), description, most=MAX_ATTRIBUTE_FILTERS
    )


def name_input(description: str, **options: Any) -> Text:
    return Text(description, most=MAX_NAME_LENGTH, **options)


def method_input() -> Choice:
    return Choice(
        METHODS,
        "`topsis_rad` vetoes and caps at the profile's levels. `topsis_fixed` takes them as "
        "bounds that every value must respect. `topsis` draws its scale from the data.",
        load_default=DEFAULT_METHOD.name,
    )


def normalization_input() -> Choice:
    return Choice(NORMALIZATIONS, "For `topsis` alone, where it defaults to `vector`.")


def allow_unrated_input() -> Boolean:
    return Boolean(
        "Evaluate though ratings are outstanding, and leave a warning. By default false."
    )


def weights_input() -> Map:
    description = "A weight for every criterion and group, in place of their own."
    return Map(Number(least=0), description, allow_none=True)


class CriterionInputSchema(RequestSchema):
    target = Criterion

    key = Key("What values, levels and weights call it.", required=True)
    direction = Choice(
        DIRECTIONS,
        "`benefit` if more is better, `cost` if less is, and `target` if too much is as bad as "
        "too little.",
        required=True,
    )
    weight = Number(
        "Relative to the others in its group, or to all that are in none.",
        least=0,
        load_default=1.0,
    )
    name = name_input("For display.", allow_none=True)
    unit = Text("For display.", most=MAX_KEY_LENGTH, allow_none=True)
    grades = Map(
        Number(),
        "Words that files and the workbench may use for numbers. Once the problem has "
        "alternatives, labels can only be added.",
        allow_none=True,
    )
    group = Key(f"The key of the group that it is in. {_KEPT}", allow_none=True)
    min = Number(f"A lower value is refused as a mistake. {_KEPT}", allow_none=True)
    max = Number(f"A higher value is refused as a mistake. {_KEPT}", allow_none=True)
    source = Choice(
        SOURCES,
        "Where an evaluation finds its value: `stored` on the alternative, which is the default, "
        f"in the period's `observations`, or in the evaluators' `ratings`. {_RESET}",
        if_null=lambda: Criterion.source,
    )
    aggregate = Choice(
        AGGREGATES,
        "How observations become one value: by default their `mean`. `weighted_mean` weighs each "
        "by its quantity, `per_quantity` divides their sum by the quantities', and `last` takes "
        f"the latest however old. Ratings take `mean`, `median` or `min`. {_RESET}",
        if_null=lambda: Criterion.aggregate,
    )
    min_count = Integer(
        f"With fewer observations or marks the value is missing. By default 1. {_RESET}",
        least=1,
        if_null=lambda: Criterion.min_count,
    )


class CalendarInputSchema(RequestSchema):
    target = Calendar

    period = Choice(PERIOD_KINDS, "What the problem is evaluated by.", required=True)
    window = Integer(
        "Over how many periods, up to its own, an evaluation forms values.",
        least=1,
        most=MAX_WINDOW,
        load_default=1,
    )


class GroupInputSchema(RequestSchema):
    target = Group

    key = Key("Groups and criteria share one set of keys.", required=True)
    name = name_input("For display.", allow_none=True)
    weight = Number(
        "Relative to its siblings. It keeps this weight however many members share it.",
        least=0,
        load_default=1.0,
    )
    group = Key("The key of the group that it is in.", allow_none=True)


class LevelInputSchema(RequestSchema):
    target = Level

    veto = Number("A value strictly worse than this is vetoed.", required=True)
    desired = Number("A value better than this earns nothing more.", required=True)
    if_missing = Number("Stands in for a missing value. Between the levels.", allow_none=True)
    upper_desired = Number(f"For a target: the top of its desired range. {_KEPT}", allow_none=True)
    upper_veto = Number(f"For a target: a value above this is vetoed. {_KEPT}", allow_none=True)
    optional = Boolean(
        "An alternative that has no value is scored as if the criterion were not there. Not with "
        f"`if_missing`. {_KEPT}",
        if_null=bool,
    )


class ValueChangeSchema(RequestSchema):
    key = Key("Of an alternative in the evaluation.", required=True)
    values = Map(
        Number(allow_none=True), "By criterion key. Null is missing; the rest stay.", required=True
    )


class StandingInputSchema(RequestSchema):
    target = Standing

    name = Key(required=True)
    min_score = Number("The lowest score that earns it.", least=0, most=1, required=True)


def criteria_input() -> List:
    return List(CriterionInputSchema, least=1, required=True)


def groups_input(description: str = "Groups of criteria, and of other groups.") -> List:
    return List(GroupInputSchema, description, if_null=list)


def calendar_input() -> Object:
    description = "With one, evaluations go by period and observations can be stored."
    return Object(CalendarInputSchema, description, allow_none=True)


def group_minimums_input() -> Map:
    description = "For `topsis_rad`: by group key, the score below which an alternative is vetoed."
    return Map(Number(least=0, most=1), description, if_null=dict)


def tie_breakers_input() -> List:
    description = "Criteria, in order. Among equal scores, the better value on one ranks first."
    return List(Key(), description, if_null=list)


def standings_input(**options: Any) -> List:
    return List(StandingInputSchema, "Named bands of scores.", most=MAX_STANDINGS, **options)


class CriterionSchema(ResponseSchema):
    not_in_old_records = ("group", "min", "max", "source", "aggregate", "min_count")

    key = Text(example="price")
    direction = Text("`benefit`, `cost` or `target`.", example="cost")
    weight = Number("As given, before rescaling.", example=3)
    name = Text(example="Unit price", allow_none=True)
    unit = Text(example="EUR", allow_none=True)
    grades = Map(Number(), "Words for numbers.", example=None, allow_none=True)
    group = Text("The key of the group that it is in.", example=None, allow_none=True)
    min = Number("The lowest valid value.", example=0, allow_none=True)
    max = Number("The highest valid value.", example=None, allow_none=True)
    source = Text("`stored`, `observations` or `ratings`.", example="stored")
    aggregate = Text("How observations or marks become one value.", example="mean")
    min_count = Integer("With fewer of them the value is missing.", example=1)


class CalendarSchema(ResponseSchema):
    period = Text("`month`, `quarter`, `half_year` or `year`.", example="month")
    window = Integer("Over how many periods values are formed.", example=1)


class GroupSchema(ResponseSchema):
    key = Text(example="service")
    name = Text(example="Service", allow_none=True)
    weight = Number("As given: relative to its siblings.", example=2)
    group = Text("The key of the group that it is in.", example=None, allow_none=True)


class CountsSchema(ResponseSchema):
    ranked = Integer(example=1)
    vetoed = Integer(example=0)
    incomplete = Integer(example=0)


class NoticeSchema(ResponseSchema):
    code = Text("For programs. More codes may come.", example="gate_has_weight")
    criterion = Text("The criterion or group that it is about.", example="quality", allow_none=True)
    detail = Text(example='"quality" has equal veto and desired levels.')


class VetoSchema(ResponseSchema):
    criterion = Text("The key of a criterion, or of a group below its minimum.", example="price")
    value = Number("The value, or the group's score.", example=125)
    veto = Number("The level that it breaks, or the group's minimum.", example=120)


class ResultSchema(ResponseSchema):
    not_in_old_records = ("skipped", "group_scores")

    key = Text(example="S-001")
    name = Text(example="Alder Castings", allow_none=True)
    status = Text("`ranked`, `vetoed` or `incomplete`.", example="ranked")
    rank = Integer(
        "Equal scores share a rank, unless tie breakers part them. Null unless ranked.",
        example=1,
        allow_none=True,
    )
    score = Number(
        "From 0 to 1, to 12 decimals. Null unless ranked.", example=0.75, allow_none=True
    )
    standing = Text("The highest that the score reaches.", example="Preferred", allow_none=True)
    distance_to_ideal = Number(example=0.18027756377319946, allow_none=True)
    distance_to_anti_ideal = Number(example=0.5408326913195984, allow_none=True)
    vetoes = List(VetoSchema, "Every veto that it breaks.", example=[])
    missing = List(Text(), "The criteria that it lacks a value for.", example=[])
    imputed = List(Text(), "The criteria where `if_missing` stood in.", example=[])
    skipped = List(Text(), "The optional criteria that it is scored without.", example=[])
    group_scores = Map(
        Number(allow_none=True),
        "By group key, the score over that group's members alone. Null where a member is missing "
        "or vetoed, or none with weight is left.",
        example={},
    )


class ScoringSchema(ResponseSchema):
    """What a ranking and an evaluation both say of how they scored."""

    method = Text("`topsis_rad`, `topsis_fixed` or `topsis`.", example="topsis_rad")
    normalization = Text("Null unless the method is `topsis`.", example=None, allow_none=True)
    scale_id = Text("Scores are comparable exactly when this is equal.", example=EXAMPLE_SCALE_ID)
    weights = Map(
        Number(),
        "Each criterion's nominal share of the whole. They sum to 1.",
        example=EXAMPLE_WEIGHTS,
    )
    counts = Object(CountsSchema)
    warnings = List(NoticeSchema, example=[])

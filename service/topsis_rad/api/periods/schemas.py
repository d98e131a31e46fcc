"""The requests and replies of periods and withdrawals."""

from topsis_rad.api.common_schemas import (
    EXAMPLE_TIME,
    NoticeSchema,
    allow_unrated_input,
    method_input,
    normalization_input,
)
from topsis_rad.api.plumbing.fields import Date, Integer, List, Text, Timestamp
from topsis_rad.api.plumbing.schemas import PageSchema, RequestSchema, ResponseSchema
from topsis_rad.operations.periods.catching_up import CatchUpRequest


class PeriodsEvaluateSchema(RequestSchema):
    target = CatchUpRequest

    method = method_input()
    normalization = normalization_input()
    profile_id = Text("May be left out where the problem has exactly one profile.")
    allow_unrated = allow_unrated_input()


class WithdrawalCreateSchema(RequestSchema):
    reason = Text("Why it should not stand.", least=1, required=True)


class PeriodSchema(ResponseSchema):
    period = Text(example="2026-03")
    start = Date(example="2026-03-01")
    end = Date("Its last day.", example="2026-03-31")
    observation_count = Integer("Those dated in it, whatever the window.", example=412)
    rating_count = Integer(example=0)
    version = Integer("The evaluation in force.", example=3, allow_none=True)
    state = Text(
        "`unevaluated`, `current`, or `stale` once the observations or marks that it read change.",
        example="current",
    )


class PeriodPageSchema(PageSchema):
    items = List(PeriodSchema, "Those with data or an evaluation in force, oldest first.")


class EvaluatedPeriodSchema(ResponseSchema):
    period = Text(example="2026-03")
    version = Integer("The new version.", example=13)
    corrects = Integer("The stale version whose place it takes.", example=3, allow_none=True)
    warnings = List(NoticeSchema, "The new version's.", example=[])


class EvaluatedPeriodsSchema(ResponseSchema):
    items = List(EvaluatedPeriodSchema, "Oldest first.")
    remaining = Integer(
        "The periods that are still due, since one call stores about a million results. If it is "
        "not 0, call again.",
        example=0,
    )


class WithdrawalSchema(ResponseSchema):
    version = Integer(example=4)
    reason = Text(example="It was dated 2062 by mistake.")
    created_at = Timestamp(example=EXAMPLE_TIME)
    created_by = Text("The name of the API key, if one was used.", example="erp", allow_none=True)

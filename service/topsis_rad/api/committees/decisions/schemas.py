"""The requests and replies of decisions."""

from topsis_rad.api.common_schemas import EXAMPLE_DIGEST, EXAMPLE_TIME, NoticeSchema
from topsis_rad.api.plumbing.fields import Boolean, Integer, Key, List, Text, Timestamp
from topsis_rad.api.plumbing.schemas import (
    PageQuerySchema,
    PageSchema,
    RequestSchema,
    ResponseSchema,
)
from topsis_rad.operations.awards.decisions import MAX_AWARDED, DecisionQuery, NewDecision


class DecisionCreateSchema(RequestSchema):
    target = NewDecision

    version = Integer("The evaluation that it rests on.", least=1, required=True)
    awarded = List(
        Key(), "The keys of ranked alternatives, or none.", most=MAX_AWARDED, required=True
    )
    reason = Text(
        "Needed to pass over a better rank, to choose among tied ones, or to award nothing.",
        least=1,
        allow_none=True,
    )


class DecisionQuerySchema(PageQuerySchema):
    target = DecisionQuery

    version = Integer("Only those that rest on this evaluation.", least=1)


class DecisionSchema(ResponseSchema):
    id = Text(example="dec_e1a6f3058c927d20b9c4")
    version = Integer("The evaluation that it rests on.", example=1)
    digest = Text("That evaluation's.", example=EXAMPLE_DIGEST)
    period = Text("That evaluation's, given a calendar.", example=None, allow_none=True)
    awarded = List(Text(), "Their keys.", example=["S-001"])
    reason = Text(example=None, allow_none=True)
    warnings = List(NoticeSchema, "As they were when it was recorded.", example=[])
    created_at = Timestamp(example=EXAMPLE_TIME)
    created_by = Text("The name of the API key, if one was used.", example="chair", allow_none=True)
    superseded = Boolean(
        "Whether there is a later one: given a calendar, for the same period.", example=False
    )
    withdrawn = Boolean("Whether its evaluation was withdrawn since.", example=False)


class DecisionPageSchema(PageSchema):
    items = List(DecisionSchema, "Newest first.")

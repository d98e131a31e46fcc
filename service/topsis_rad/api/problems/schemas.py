"""The requests and replies of problems."""

from topsis_rad.api.common_schemas import (
    EXAMPLE_TIME,
    CalendarSchema,
    CriterionInputSchema,
    CriterionSchema,
    GroupSchema,
    calendar_input,
    criteria_input,
    groups_input,
    name_input,
    search_input,
)
from topsis_rad.api.plumbing.fields import Boolean, List, Object, SentFields, Text, Timestamp
from topsis_rad.api.plumbing.schemas import (
    PageQuerySchema,
    PageSchema,
    RequestSchema,
    ResponseSchema,
)
from topsis_rad.operations.problems.problems import NewProblem
from topsis_rad.operations.search import SearchQuery


class ProblemCreateSchema(RequestSchema):
    target = NewProblem

    name = name_input("For display.", least=1, required=True)
    description = Text(allow_none=True)
    criteria = criteria_input()
    groups = groups_input()
    calendar = calendar_input()


class ProblemUpdateSchema(RequestSchema):
    name = name_input("For display.", least=1)
    description = Text(allow_none=True)
    criteria = List(
        SentFields(CriterionInputSchema),
        "The whole new list. A new criterion is missing on all alternatives.",
        least=1,
    )
    groups = groups_input("The whole new list.")
    calendar = calendar_input()


class ProblemQuerySchema(PageQuerySchema):
    target = SearchQuery

    search = search_input("name")


class ForceQuerySchema(RequestSchema):
    force = Boolean("Go ahead although stored data will be lost.", load_default=False)


class ProblemSchema(ResponseSchema):
    not_in_old_records = ("groups", "calendar")

    id = Text(example="prb_5f1c0e7a92b34d68a0c1")
    name = Text(example="Machined castings")
    description = Text(example="The quarterly review of the panel.", allow_none=True)
    criteria = List(CriterionSchema)
    groups = List(GroupSchema, example=[])
    calendar = Object(CalendarSchema, example=None, allow_none=True)
    created_at = Timestamp(example=EXAMPLE_TIME)
    updated_at = Timestamp(
        "When its name, description, criteria, groups or calendar changed.", example=EXAMPLE_TIME
    )


class ProblemPageSchema(PageSchema):
    items = List(ProblemSchema)

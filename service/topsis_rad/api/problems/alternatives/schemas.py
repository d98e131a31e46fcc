"""The requests and replies of alternatives."""

from typing import get_args

from topsis_rad.api.common_schemas import attribute_input, name_input, search_input
from topsis_rad.api.plumbing.fields import Choice, DataclassList, Integer, Key, Map, Number, Text
from topsis_rad.api.plumbing.schemas import (
    PageQuerySchema,
    PageSchema,
    RequestSchema,
    ResponseSchema,
)
from topsis_rad.api.problems.bulk_lists import BulkList
from topsis_rad.operations.problems.alternatives import AlternativeQuery, Batch, BatchMode


class AlternativeUpdateSchema(RequestSchema):
    name = name_input("For display.", allow_none=True)
    values = Map(Number(allow_none=True), "By criterion key. Null is missing, which is not zero.")
    notes = Map(Text(allow_none=True), "The evidence for a value, by criterion key.")
    attributes = Map(Text(allow_none=True), "Any other facts. They are kept, and not scored.")


class AlternativeCreateSchema(AlternativeUpdateSchema):
    key = Key("Your own identifier. It is unique in the problem and never changes.", required=True)


class AlternativeBatchSchema(RequestSchema):
    target = Batch

    items = BulkList(AlternativeCreateSchema, required=True)
    mode = Choice(
        get_args(BatchMode),
        "`merge` changes only what each item names. `replace` makes the set exactly these items.",
        load_default="merge",
    )


class AlternativeQuerySchema(PageQuerySchema):
    target = AlternativeQuery

    key = Key("Only the alternative with this key.")
    search = search_input("key or name")
    attribute = attribute_input()


class AlternativeSchema(ResponseSchema):
    id = Text(example="alt_0b6d4a1f7c3e958d2a47")
    key = Text(example="S-001")
    name = Text(example="Alder Castings", allow_none=True)
    values = Map(
        Number(allow_none=True),
        "For every criterion; null where missing.",
        example={"price": 90, "quality": 8},
    )
    notes = Map(Text(), "By criterion key.", example={"quality": "Site audit, March"})
    attributes = Map(Text(), example={"country": "PT"})


class AlternativePageSchema(PageSchema):
    items = DataclassList(AlternativeSchema)


class BatchCountsSchema(ResponseSchema):
    created = Integer(example=2)
    updated = Integer(example=0)
    unchanged = Integer(example=0)
    deleted = Integer(example=0)

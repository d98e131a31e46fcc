"""The query and reply of a rating sheet."""

from dataclasses import dataclass

from topsis_rad.api.plumbing.fields import (
    Boolean,
    Choice,
    DataclassList,
    Integer,
    Key,
    List,
    Map,
    Number,
    PeriodName,
    Text,
)
from topsis_rad.api.plumbing.schemas import RequestSchema, ResponseSchema
from topsis_rad.operations.committees.ratings.rating_sheets import SheetQuery


@dataclass(frozen=True)
class FormattedSheetQuery(SheetQuery):
    format: str = "json"


class WorkbookQuerySchema(RequestSchema):
    target = SheetQuery

    evaluator = Key("Their name. An evaluator's key may leave it out.")
    period = PeriodName(
        "For a problem with a calendar. By default the last that has ended, or today's once they "
        "have marks in it."
    )


class RatingSheetQuerySchema(WorkbookQuerySchema):
    target = FormattedSheetQuery

    format = Choice(
        ("json", "xlsx"),
        "`xlsx` gives a workbook to fill in. Generated clients use `downloadRatingSheet`.",
        load_default="json",
    )


class SheetCriterionSchema(ResponseSchema):
    key = Text(example="method")
    name = Text(example="Method statement", allow_none=True)
    unit = Text(example=None, allow_none=True)
    direction = Text("`benefit`, `cost` or `target`.", example="benefit")
    group_name = Text("Of the group that it is in.", example="Quality", allow_none=True)
    min = Number("The lowest valid mark.", example=0, allow_none=True)
    max = Number("The highest valid mark.", example=5, allow_none=True)
    grades = Map(Number(), "Words for marks.", example=None, allow_none=True)


class SheetAlternativeSchema(ResponseSchema):
    key = Text(example="S-001")
    name = Text(example="Alder Castings", allow_none=True)


class SheetItemSchema(ResponseSchema):
    key = Text(example="S-001")
    criterion = Text(example="method")
    status = Text("`rated`, `abstained` or `outstanding`.", example="rated")
    value = Number("Null unless rated.", example=4, allow_none=True)
    comment = Text(example="A clear plan for the roof lights.", allow_none=True)


class RatingSheetSchema(ResponseSchema):
    problem_id = Text(example="prb_5f1c0e7a92b34d68a0c1")
    problem_name = Text(example="Roof works")
    evaluator = Text(example="Engineering")
    active = Boolean("Whether their key may still give marks.", example=True)
    period = Text("Null in a problem with no calendar.", example=None, allow_none=True)
    criteria = List(SheetCriterionSchema, "Those that are rated.")
    alternatives = DataclassList(SheetAlternativeSchema, "By key.")
    items = DataclassList(
        SheetItemSchema, "One for each alternative and criterion, in their order."
    )
    total = Integer("How many items there are.", example=1)
    outstanding = Integer("How many have neither a mark nor an abstention.", example=0)

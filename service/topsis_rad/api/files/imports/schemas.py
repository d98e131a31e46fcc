"""The replies to an import and to a preview."""

from typing import Any

from topsis_rad.api.common_schemas import NoticeSchema
from topsis_rad.api.periods.observations.schemas import ObservationCountsSchema
from topsis_rad.api.plumbing.fields import Boolean, Date, Integer, List, Map, Number, Object, Text
from topsis_rad.api.plumbing.schemas import ResponseSchema
from topsis_rad.api.problems.alternatives.schemas import BatchCountsSchema
from topsis_rad.api.problems.profiles.schemas import ProfileSchema
from topsis_rad.api.problems.schemas import ProblemSchema


def _text_or_null(description: str, example: Any = None) -> Text:
    return Text(description, example=example, allow_none=True)


def _number_or_null(description: str, example: Any = None) -> Number:
    return Number(description, example=example, allow_none=True)


def _dry_run() -> Boolean:
    return Boolean("If true, nothing was stored.", example=False)


def _warnings() -> List:
    return List(NoticeSchema, "What was left out of the file, or assumed about it.", example=[])


class ProblemImportSchema(ResponseSchema):
    problem = Object(ProblemSchema, "Its `id` is empty in a dry run.")
    profile = Object(ProfileSchema, "Made from the levels and their rules.", allow_none=True)
    created = Integer("How many alternatives.", example=2)
    observation_count = Integer("How many observations. Without `calendar`, none.", example=0)
    dry_run = _dry_run()
    warnings = _warnings()


class AlternativeImportSchema(BatchCountsSchema):
    dry_run = _dry_run()
    warnings = _warnings()


class RatingImportSchema(BatchCountsSchema):
    evaluators = List(Text(), "Whose marks the file was taken to hold.", example=["Engineering"])
    periods = List(Text(), "Of when, given a calendar.", example=[])
    dry_run = _dry_run()
    warnings = _warnings()


class ObservationImportSchema(ObservationCountsSchema):
    dry_run = _dry_run()
    warnings = _warnings()


class PreviewColumnSchema(ResponseSchema):
    letter = Text("As in a spreadsheet. `@B` names the column in any option.", example="B")
    header = Text("It may be empty.", example="Price")
    reference = Text("What names this column alone in an option.", example="Price")
    role = Text(
        "`key`, `name`, `criterion`, `attribute` or `ignored`. The options `key_column`, "
        "`name_column`, `column`, `attribute` and `ignore` set it. In order lines also `date`, "
        "`reference` or `quantity`, which `date_column` and so on set.",
        example="criterion",
    )
    reason = Text("Why it has that role, such as `numbers`, `text` or `option`.", example="numbers")
    samples = List(Text(), "Its first distinct cells, as written.", example=["90", "125"])
    labels = List(Text(), "Up to 20 of its words that have no number yet, for `grade`.", example=[])
    criterion = _text_or_null("The criterion's key. Null for other roles, as is the rest.", "Price")
    unit = _text_or_null("As the cells or a row of units show it.", "€")
    grades = Map(Number(), "The words that were read as numbers.", example=None, allow_none=True)
    decimal = _text_or_null("The decimal mark of its text, where that matters.", ".")
    direction = _text_or_null(
        "`benefit`, `cost` or `target`. Null if nothing says, which makes it a benefit.",
        "cost",
    )
    weight = _number_or_null("Among its siblings. Null if none is given, which makes it 1.")
    veto = _number_or_null("The veto level, if given.")
    desired = _number_or_null("The desired level, if given.")
    upper_desired = _number_or_null("The top of a target's desired range.")
    upper_veto = _number_or_null("A target's highest acceptable value.")
    optional = Boolean("Whether a missing value is skipped.", example=False, allow_none=True)
    group = _text_or_null("The key of the group that it is in.")
    min = _number_or_null("The lowest valid value, if the file or the stored criterion has one.")
    max = _number_or_null("The highest valid value, likewise.")
    aggregate = _text_or_null("How several rows of a supplier are combined.")
    min_count = Integer(
        "For a new problem's lines: how many a value needs.", example=None, allow_none=True
    )
    missing = Integer("How many rows have no value.", example=0, allow_none=True)
    minimum = _number_or_null("Over the rows, before they are combined.", 90)
    maximum = _number_or_null("Over the rows, before they are combined.", 125)


class PreviewGroupSchema(ResponseSchema):
    key = Text("What names it in `group_weight` and `group_minimum`.", example="Quality")
    name = _text_or_null("Its heading, if a criterion or another group has that as its key.")
    weight = Number("Among its siblings: as stated, or the sum of its members'.", example=60)
    group = _text_or_null("The key of the group that it is in.")
    minimum = _number_or_null("The score that a supplier needs in it, if given.")


class PreviewRowSchema(ResponseSchema):
    row = Integer("Its first row in the file.", example=2)
    key = Text(example="Alder Castings")
    name = Text(example=None, allow_none=True)
    values = Map(Number(allow_none=True), "Null if missing or faulty.", example={"Price": 90})
    attributes = Map(Text(), example={})
    date = Date("An order line's. Null if it is faulty.", example=None, allow_none=True)
    reference = _text_or_null("An order line's, if it has one.")
    quantity = _number_or_null("An order line's, if it has one.")


class PreviewPeriodSchema(ResponseSchema):
    period = Text(example="2026-03")
    line_count = Integer(example=412)


class SettingRowSchema(ResponseSchema):
    row = Integer(example=4)
    kind = Text(
        "`weight`, `direction`, `veto`, `desired`, `upper_desired`, `upper_veto`, `min`, `max`, "
        "`optional`, `tie_breaker`, `group`, `group_weight`, `group_minimum` or `unit`.",
        example="direction",
    )


class LeftOutRowSchema(ResponseSchema):
    row = Integer(example=5)
    reason = Text("`title`, `note`, `summary`, `repeated_header` or `skipped`.", example="summary")
    text = Text("Its first cell.", example="Total")


class FindingSchema(ResponseSchema):
    code = Text("For programs. More codes may come.", example="not_a_number")
    detail = Text(example='Row 4, column B ("Price"): "14l0.25" is not a number.')
    row = Integer(example=4, allow_none=True)
    column = _text_or_null("The column's letter.", "B")
    option = _text_or_null("The query parameter that settles it.")
    criterion = _text_or_null("The criterion that it is about.")


class ImportPreviewSchema(ResponseSchema):
    ready = Boolean("Whether the file reads with no `errors` under these options.", example=True)
    format = Text("`csv`, whatever the separator, or `xlsx`.", example="csv")
    encoding = _text_or_null("Null for a workbook.", "utf-8")
    delimiter = _text_or_null("Null for a workbook.", ",")
    decimal = _text_or_null("The file's decimal mark, if it shows one.", ".")
    sheet = _text_or_null("The sheet that was read.")
    sheets = List(Text(), "All of a workbook's sheets.", example=[])
    header_row = Integer(example=1)
    columns = List(PreviewColumnSchema)
    groups = List(PreviewGroupSchema, "For a new problem. Each follows its parent.", example=[])
    tie_breakers = List(Text(), "The keys of criteria, in order.", example=[])
    setting_rows = List(SettingRowSchema)
    left_out_rows = List(LeftOutRowSchema, "The first 100. `keep_row` takes one back.")
    row_count = Integer("The rows that were read, after filters.", example=2)
    alternative_count = Integer(example=2)
    rows = List(PreviewRowSchema, "The first alternatives or lines, as they would be stored.")
    date_order = _text_or_null("`dmy`, `mdy` or `ymd`, if it matters to the lines and is settled.")
    periods = List(PreviewPeriodSchema, "Those that have lines, oldest first.", example=[])
    warnings = List(FindingSchema, example=[])
    errors = List(FindingSchema, "Up to 100. An import is refused while there are any.", example=[])

"""The options of an import, as query parameters."""

from dataclasses import dataclass, fields
from typing import Any, get_args

from topsis_rad.api.common_schemas import name_input
from topsis_rad.api.periods.observations.schemas import mode_input
from topsis_rad.api.plumbing.fields import Boolean, Choice, Integer, Key, List, PeriodName, Text
from topsis_rad.api.plumbing.schemas import RequestSchema
from topsis_rad.operations.committees.files.imports import RatingImportRequest
from topsis_rad.operations.committees.files.merging import OnConflict
from topsis_rad.operations.committees.ratings.rating_sheets import SheetQuery
from topsis_rad.operations.problems.alternatives import BatchMode
from topsis_rad.periods import MAX_WINDOW, PERIOD_KINDS
from topsis_rad.spreadsheets.dates.spellings import DATE_ORDERS
from topsis_rad.spreadsheets.options import OPTION_HELP, ReadOptions
from topsis_rad.spreadsheets.ratings.rating_table import RatingColumns
from topsis_rad.text import MAX_KEY_LENGTH

_READ_OPTIONS = {field.name for field in fields(ReadOptions)}
_RATING_COLUMNS = {field.name for field in fields(RatingColumns)}
_MAX_REPEATS = 1_000
_MAX_LENGTH = 500


@dataclass(frozen=True)
class FileQuery:
    """The parsed query of any import route: the reader's options, and the route's own."""

    options: ReadOptions
    name: str | None = None
    mode: BatchMode = "merge"
    dry_run: bool = False
    problem_id: str | None = None
    observations: bool = False
    limit: int = 0


def _file_query(**given: Any) -> FileQuery:
    options = {name: given.pop(name) for name in _READ_OPTIONS & given.keys()}
    return FileQuery(ReadOptions(**options), **given)


def _rating_query(**given: Any) -> RatingImportRequest:
    options = {name: given.pop(name) for name in _READ_OPTIONS & given.keys()}
    columns = {name: given.pop(name) for name in _RATING_COLUMNS & given.keys()}
    sheet = SheetQuery(given.pop("evaluator", None), given.pop("period", None))
    return RatingImportRequest(sheet, ReadOptions(**options), RatingColumns(**columns), **given)


def _text(option: str) -> Text:
    return Text(OPTION_HELP[option], most=_MAX_LENGTH)


def _texts(option: str, **names: Any) -> List:
    return List(Text(most=_MAX_LENGTH), OPTION_HELP[option], most=_MAX_REPEATS, **names)


def _rows(option: str) -> List:
    return List(Integer(least=1), OPTION_HELP[option], most=_MAX_REPEATS)


def _dry_run() -> Boolean:
    return Boolean("Say what would happen, and store nothing.", load_default=False)


class _CellQuerySchema(RequestSchema):
    """The options that say how the cells of any file are read."""

    sheet = _text("sheet")
    header_row = Integer(OPTION_HELP["header_row"], least=1)
    last_row = Integer(OPTION_HELP["last_row"], least=1)
    skip_row = _rows("skip_row")
    keep_row = _rows("keep_row")
    encoding = _text("encoding")
    delimiter = _text("delimiter")
    decimal = _text("decimal")
    key_column = _text("key_column")
    name_column = _text("name_column")
    column = _texts("column")


class _ReadQuerySchema(_CellQuerySchema):
    target = _file_query

    attribute = _texts("attribute")
    ignore = _texts("ignore")
    grade = _texts("grade")
    filter = _texts("filter")
    date_order = Choice(DATE_ORDERS, OPTION_HELP["date_order"])


class _LineQuerySchema(_ReadQuerySchema):
    date_column = _text("date_column")
    reference_column = _texts("reference_column")
    quantity_column = _text("quantity_column")


class _CriteriaQuerySchema(_LineQuerySchema):
    aggregate = _texts("aggregate")
    cost = _texts("cost")
    benefit = _texts("benefit")
    # The name `target` is taken by the schema's own attribute.
    targets = _texts("target", data_key="target", attribute="target")
    weight = _texts("weight")
    veto = _texts("veto")
    desired = _texts("desired")
    upper_desired = _texts("upper_desired")
    upper_veto = _texts("upper_veto")
    min = _texts("min")
    max = _texts("max")
    optional = _texts("optional")
    tie_breaker = _texts("tie_breaker")
    group = _texts("group")
    group_weight = _texts("group_weight")
    group_minimum = _texts("group_minimum")
    calendar = Choice(PERIOD_KINDS, OPTION_HELP["calendar"])
    window = Integer(OPTION_HELP["window"], least=1, most=MAX_WINDOW)
    min_count = _texts("min_count")


class PreviewQuerySchema(_CriteriaQuerySchema):
    problem_id = Text("Preview an import into this problem, not a new one.", most=MAX_KEY_LENGTH)
    observations = Boolean(
        "With `problem_id`: preview an import of its observations.", load_default=False
    )
    limit = Integer("How many alternatives or lines to show.", most=1_000, load_default=20)


class ProblemImportQuerySchema(_CriteriaQuerySchema):
    name = name_input("The problem's name. By default the uploaded file's.", least=1)
    dry_run = _dry_run()


class AlternativeImportQuerySchema(_ReadQuerySchema):
    aggregate = _texts("aggregate")
    mode = Choice(
        get_args(BatchMode),
        "`merge` changes only the file's columns of the file's alternatives. `replace` makes the "
        "alternatives exactly what the file holds.",
        load_default="merge",
    )
    dry_run = _dry_run()


class ObservationImportQuerySchema(_LineQuerySchema):
    mode = mode_input()
    dry_run = _dry_run()


def _column_of(what: str) -> Text:
    return Text(f"The column of {what}.", most=_MAX_LENGTH)


class RatingImportQuerySchema(_CellQuerySchema):
    target = _rating_query

    ignore = _texts("ignore")
    grade = _texts("grade")
    filter = _texts("filter")
    evaluator = Key("Whose marks they all are, where neither the file nor the key says.")
    period = PeriodName("Which period they are all of, where the file does not say.")
    evaluator_column = _column_of("evaluators' names. By default one headed like Evaluator")
    period_column = _column_of("periods. With a calendar, by default one headed like Period")
    criterion_column = _column_of("criteria, if each row is on one")
    mark_column = _column_of("marks, if each row is one rating")
    comment_column = List(
        Text(most=_MAX_LENGTH),
        "A column of comments. `HEADER:criterion` says which marks they are on.",
        most=_MAX_REPEATS,
    )
    on_conflict = Choice(
        get_args(OnConflict),
        "For a rating that changed both in an evaluator's workbook and in the problem since that "
        "was downloaded: `refuse` the file, `keep` what is stored, or `replace` it.",
        load_default="refuse",
    )
    dry_run = _dry_run()

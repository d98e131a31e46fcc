"""What the caller tells the reader: the user's options, the limits, and what is stored already."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field

from topsis_rad.periods import PeriodKind

AGGREGATES = ("mean", "sum", "min", "max", "median", "last")
QUANTITY_AGGREGATES = ("weighted_mean", "per_quantity")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The user's options for reading a file, which `OPTION_HELP` explains.

    A column is named by its header, or by its letter after an at sign: `@C`.
    """

    sheet: str | None = None
    header_row: int | None = None
    last_row: int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    key_column: str | None = None
    name_column: str | None = None
    skip_row: Sequence[int] = ()
    keep_row: Sequence[int] = ()
    # Each is a column.
    attribute: Sequence[str] = ()
    ignore: Sequence[str] = ()
    cost: Sequence[str] = ()
    benefit: Sequence[str] = ()
    target: Sequence[str] = ()
    optional: Sequence[str] = ()
    tie_breaker: Sequence[str] = ()
    # Each is COLUMN:something. An aggregate with no column is for all the others.
    column: Sequence[str] = ()
    filter: Sequence[str] = ()
    aggregate: Sequence[str] = ()
    weight: Sequence[str] = ()
    veto: Sequence[str] = ()
    desired: Sequence[str] = ()
    upper_desired: Sequence[str] = ()
    upper_veto: Sequence[str] = ()
    min: Sequence[str] = ()
    max: Sequence[str] = ()
    group: Sequence[str] = ()
    # Each is LABEL:number.
    grade: Sequence[str] = ()
    group_weight: Sequence[str] = ()
    group_minimum: Sequence[str] = ()
    # For dated order lines.
    calendar: PeriodKind | None = None
    window: int | None = None
    date_column: str | None = None
    date_order: str | None = None
    quantity_column: str | None = None
    reference_column: Sequence[str] = ()
    # Each is COLUMN:number, or a number for all the others.
    min_count: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class FileLimits:
    """The bounds on a file, and on the problem that it makes."""

    max_cells: int
    max_unpacked_bytes: int
    max_alternatives: int
    max_criteria: int
    # Alternatives times criteria.
    max_problem_cells: int
    max_lines: int
    # Called, maybe many times, before a file that is being opened takes much memory.
    wait_for_memory: Callable[[], None] = lambda: None


@dataclass(frozen=True)
class StoredCriterion:
    """A criterion of an existing problem, which a header may match by key or by name."""

    key: str
    name: str | None = None
    unit: str | None = None
    grades: Mapping[str, float] = field(default_factory=dict)
    min: float | None = None
    max: float | None = None
    # Set if its values come from observations.
    aggregate: str | None = None
    is_rated: bool = False

    @property
    def is_observed(self) -> bool:
        return self.aggregate is not None


@dataclass(frozen=True)
class Destination:
    """The existing problem that a file is read into: its criteria and its suppliers' keys."""

    criteria: Sequence[StoredCriterion]
    keys: Set[str] = frozenset()


# For the API's reference and the command's help alike.
OPTION_HELP = {
    "sheet": "The sheet's name, or its number from 1.",
    "header_row": "The row that holds the headers, from 1.",
    "last_row": "The table's last row. Those below it are left out.",
    "skip_row": "A row to leave out.",
    "keep_row": "A row that is a supplier, though it reads like a total, a note or a setting.",
    "encoding": "Such as `cp1250`, for a text file with no byte-order mark.",
    "delimiter": "One sign, or `tab`, `comma`, `semicolon`, `pipe` or `space`.",
    "decimal": "The decimal mark: `.` or `,`.",
    "key_column": "The column that identifies a supplier. Here and in all other options, a "
    "column is its header or, as in `@C`, its letter.",
    "name_column": "The column of names for display.",
    "column": "`HEADER:criterion` scores the column, as the criterion with that key.",
    "attribute": "A column to keep as text, and not score.",
    "ignore": "A column to leave out.",
    "grade": "`LABEL:number` gives a word its number, in columns whose criterion has no grades.",
    "filter": "`HEADER:value` keeps the rows with that value, or for dates that period: `2026`, "
    "`2026-H1`, `2026-Q1` or `2026-03`. Values for one column add up; every filtered column must "
    "match.",
    "aggregate": "How to combine the rows of a supplier: `mean`, `sum`, `min`, `max`, `median` or "
    "`last`. `HEADER:sum` sets it for one column. With `calendar` the default is `mean`, and "
    "`weighted_mean` and `per_quantity` use each line's quantity.",
    "cost": "A column where less is better.",
    "benefit": "A column where more is better.",
    "target": "A column where too much is as bad as too little. It needs all four levels.",
    "weight": "`HEADER:number` gives a criterion its weight. Give all or none.",
    "veto": "`HEADER:number` gives a criterion its veto level. Give all or none.",
    "desired": "`HEADER:number` gives a criterion its desired level. Give all or none.",
    "upper_desired": "`HEADER:number` gives a target the top of its desired range.",
    "upper_veto": "`HEADER:number` gives a target its highest acceptable value.",
    "min": "`HEADER:number` gives a criterion its lowest valid value. A lower one is refused.",
    "max": "`HEADER:number` gives a criterion its highest valid value. A higher one is refused.",
    "optional": "A criterion that is left out for a supplier with no value. It needs levels.",
    "tie_breaker": "A criterion whose better value ranks first among equal scores. Several apply "
    "in order.",
    "group": "`HEADER:NAME` puts a criterion in a group, `HEADER:OUTER > INNER` in a nested one, "
    "and `HEADER:` in none. `none` leaves out the groups that the file gives.",
    "group_weight": "`NAME:number` gives a group, or a criterion beside groups, its weight among "
    "its siblings. By default a group weighs the sum of its members' weights.",
    "group_minimum": "`NAME:number` vetoes a supplier whose score in the group, from 0 to 1, is "
    "lower. It needs levels.",
    "calendar": "Reads the rows as dated order lines, to be scored for each `month`, `quarter`, "
    "`half_year` or `year`.",
    "window": "How many periods' lines a value is formed from, the period's own included. By "
    "default 1.",
    "date_column": "The column of the lines' dates, where several hold dates.",
    "date_order": "`dmy`, `mdy` or `ymd`: how to read a date such as 01/02/26.",
    "quantity_column": "The column of the lines' quantities. By default one headed like Quantity.",
    "reference_column": "The column that identifies a line, so that a later file can correct it. "
    "Several are joined with `/`. By default one headed Reference.",
    "min_count": "A value that is formed from fewer lines than this is missing. `HEADER:number` "
    "sets it for one column.",
}

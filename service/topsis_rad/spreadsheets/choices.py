"""Checks the user's options about columns, and resolves their headers to column indices."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import combinations

from topsis_rad.spreadsheets.dates.spellings import DATE_ORDERS
from topsis_rad.spreadsheets.findings import bad_option, option_number
from topsis_rad.spreadsheets.groups.group_choices import GroupChoices, resolve_group_choices
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.options import AGGREGATES, QUANTITY_AGGREGATES, ReadOptions
from topsis_rad.spreadsheets.words import fold
from topsis_rad.text import MAX_KEY_LENGTH, normalize_key, quote

UPPER_LEVELS = ("upper_desired", "upper_veto")
BOUNDS = ("min", "max")
NUMERIC_SETTINGS = ("weight", "veto", "desired", *UPPER_LEVELS, *BOUNDS)
_DIRECTIONS = ("cost", "benefit", "target")
_RULES = ("optional", "tie_breaker", "group", "group_weight", "group_minimum")
_CALENDAR_OPTIONS = ("calendar", "window", "min_count")
_LINE_OPTIONS = ("date_column", "date_order", "quantity_column", "reference_column")
_MAX_COUNT_DIGITS = 6
_DECIMAL_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class ColumnChoices:
    """The parsed options. An integer in them is a column index."""

    ignored: Set[int]
    attributes: Set[int]
    criteria: Mapping[int, str]
    directions: Mapping[int, str]
    # Keyed by kind (one of `NUMERIC_SETTINGS`), and then by column.
    settings: Mapping[str, Mapping[int, float]]
    filters: Mapping[int, Sequence[str]]
    aggregates: Mapping[int, str]
    min_counts: Mapping[int, int]
    optional: Set[int]
    tie_breakers: Sequence[int]
    groups: GroupChoices
    default_aggregate: str | None
    default_min_count: int | None
    grades: Mapping[str, float]
    decimal: str | None
    date_order: str | None

    @property
    def scored(self) -> set[int]:
        """The columns that an option treats as criteria."""
        grouped = [column for column, path in self.groups.paths.items() if path]
        return set(self.criteria).union(
            self.directions,
            self.aggregates,
            self.min_counts,
            self.optional,
            self.tie_breakers,
            grouped,
            *self.settings.values(),
        )


def resolve_choices(options: ReadOptions, headers: Headers) -> ColumnChoices:
    """Parse the options against the headers. Raises if one is malformed or two conflict."""
    directions = {each: headers.find_all(each, getattr(options, each)) for each in _DIRECTIONS}
    filters = defaultdict(list)
    for column, value in headers.pairs("filter", options.filter, "value"):
        filters[column].append(value)
    defaults = {_aggregate(each, options) for each in options.aggregate if ":" not in each}
    if len(defaults) > 1:
        raise bad_option(
            "aggregate", "Give one aggregate for all columns, and others as `aggregate=HEADER:sum`."
        )
    per_column = [each for each in options.aggregate if ":" in each]
    min_counts, default_min_count = _min_counts(options.min_count, headers)
    choices = ColumnChoices(
        ignored=headers.find_all("ignore", options.ignore),
        attributes=headers.find_all("attribute", options.attribute),
        criteria=_texts_by_column("column", options.column, headers, "criterion"),
        directions={column: each for each, columns in directions.items() for column in columns},
        settings={
            kind: _numbers_by_column(kind, getattr(options, kind), headers)
            for kind in NUMERIC_SETTINGS
        },
        filters=dict(filters),
        aggregates={
            column: _aggregate(name, options)
            for column, name in _texts_by_column("aggregate", per_column, headers, "sum").items()
        },
        min_counts=min_counts,
        optional=headers.find_all("optional", options.optional),
        tie_breakers=_tie_breakers(options.tie_breaker, headers),
        groups=resolve_group_choices(options, headers),
        default_aggregate=next(iter(defaults), None),
        default_min_count=default_min_count,
        grades=_grades(options.grade),
        decimal=decimal_mark(options.decimal),
        date_order=_date_order(options.date_order),
    )
    for one, other in combinations(_DIRECTIONS, 2):
        _check_no_overlap(
            one, directions[one] & directions[other], f"a {one} and a {other}", headers
        )
    _check_no_overlap("ignore", choices.ignored & choices.attributes, "ignored and kept", headers)
    for option, columns in (("ignore", choices.ignored), ("attribute", choices.attributes)):
        _check_no_overlap(
            option, columns & choices.scored, f"a criterion and in `{option}=`", headers
        )
    return choices


def refuse_criterion_options(options: ReadOptions) -> None:
    """Raise if an option sets a direction, weight, level or rule: those are for a new problem."""
    for option in (*_DIRECTIONS, *NUMERIC_SETTINGS, *_RULES):
        if getattr(options, option):
            raise bad_option(
                option,
                f"`{option}=` is for a new problem. An import into a problem changes its suppliers "
                "alone: leave the option out, and edit the problem or profile.",
            )


def refuse_line_options(options: ReadOptions) -> None:
    """Raise if an option is for order lines, in a file that is read with a row a supplier."""
    for option in (*_CALENDAR_OPTIONS, *_LINE_OPTIONS):
        # A filter reads dates too.
        if getattr(options, option) and not (option == "date_order" and options.filter):
            raise bad_option(
                option,
                f"`{option}=` is for dated order lines. To score them by period, set "
                "`calendar=month` (or quarter, half_year or year) for a new problem, or send them "
                "to a problem's `observations/imports`. Otherwise leave the option out.",
            )


def refuse_calendar_options(options: ReadOptions) -> None:
    """Raise if an option says how values are formed from lines: that is for a new problem."""
    for option in (*_CALENDAR_OPTIONS, "aggregate"):
        if getattr(options, option):
            raise bad_option(
                option,
                f"`{option}=` is for a new problem. This one's calendar and criteria say how its "
                "lines are combined: leave the option out, and edit the problem.",
            )


def _check_no_overlap(option: str, both: Set[int], roles: str, headers: Headers) -> None:
    if both:
        raise bad_option(
            option,
            f"The options make the column {quote(headers.reference(min(both)))} both {roles}. "
            "Remove one of them.",
        )


def _texts_by_column(
    option: str, given: Sequence[str], headers: Headers, what: str
) -> dict[int, str]:
    found: dict[int, str] = {}
    for column, text in headers.pairs(option, given, what):
        if not text or found.setdefault(column, text) != text:
            raise bad_option(
                option,
                f"Give the column {quote(headers.reference(column))} exactly one "
                f"`{option}=HEADER:{what}`.",
            )
    return found


def _numbers_by_column(option: str, given: Sequence[str], headers: Headers) -> dict[int, float]:
    texts = _texts_by_column(option, given, headers, "number")
    return {column: option_number(option, text) for column, text in texts.items()}


def _tie_breakers(given: Sequence[str], headers: Headers) -> list[int]:
    columns = [headers.find("tie_breaker", reference) for reference in given]
    for place, column in enumerate(columns):
        if column in columns[:place]:
            raise bad_option(
                "tie_breaker",
                f"`tie_breaker=` names {quote(headers.reference(column))} twice. Name it once.",
            )
    return columns


def _aggregate(name: str, options: ReadOptions) -> str:
    known = AGGREGATES + (QUANTITY_AGGREGATES if options.calendar else ())
    if fold(name) not in known:
        cure = f"Use one of {', '.join(known)}."
        if fold(name) in QUANTITY_AGGREGATES:
            detail = f"{quote(name)} is for dated order lines, which `calendar=month` reads."
            raise bad_option("aggregate", f"{detail} {cure.replace('Use', 'Without it, use')}")
        raise bad_option("aggregate", f"{quote(name)} is no aggregate. {cure}")
    return fold(name)


def _min_counts(given: Sequence[str], headers: Headers) -> tuple[dict[int, int], int | None]:
    """The counts by column, and the one for all other columns."""
    defaults = {_count(each.strip()) for each in given if ":" not in each}
    if len(defaults) > 1:
        raise bad_option(
            "min_count", "Give one count for all columns, and others as `min_count=HEADER:number`."
        )
    per_column = [each for each in given if ":" in each]
    texts = _texts_by_column("min_count", per_column, headers, "number")
    return {column: _count(text) for column, text in texts.items()}, min(defaults, default=None)


def _count(text: str) -> int:
    if not (text.isdecimal() and len(text) <= _MAX_COUNT_DIGITS and int(text)):
        raise bad_option(
            "min_count",
            f"{quote(text)} in `min_count=` is no count of lines. Give a whole number from 1 to "
            f"{10**_MAX_COUNT_DIGITS - 1:,}.",
        )
    return int(text)


def _date_order(given: str | None) -> str | None:
    if given is not None and fold(given) not in DATE_ORDERS:
        raise bad_option(
            "date_order",
            f"{quote(given)} is no order of a date. Use `date_order=dmy`, `date_order=mdy` or "
            "`date_order=ymd`.",
        )
    return None if given is None else fold(given)


def _grades(given: Sequence[str]) -> dict[str, float]:
    grades: dict[str, float] = {}
    for pair in given:
        label, _, text = map(normalize_key, pair.rpartition(":"))
        if not 0 < len(label) <= MAX_KEY_LENGTH or fold(label) in map(fold, grades):
            raise bad_option(
                "grade", f"Write {quote(pair)} as `grade=LABEL:number`, once for each label."
            )
        grades[label] = option_number("grade", text)
    return grades


def decimal_mark(given: str | None) -> str | None:
    """Return "." or "," for the value of the `decimal` option, or None if it is not given."""
    if given is not None and given not in _DECIMAL_MARKS:
        raise bad_option(
            "decimal", f"{quote(given)} is no decimal mark. Use `decimal=.` or `decimal=,`."
        )
    return None if given is None else _DECIMAL_MARKS[given]

"""Checks the user's options about columns, and resolves their headers to column indices."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass

from topsis_rad.arrays import MAX_MAGNITUDE
from topsis_rad.spreadsheets.findings import bad_option
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.options import AGGREGATES, ReadOptions
from topsis_rad.spreadsheets.words import fold
from topsis_rad.text import MAX_KEY_LENGTH, normalize_key, quote

NUMERIC_SETTINGS = ("weight", "veto", "desired")
_DECIMAL_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class ColumnChoices:
    """The parsed options. All but the last three fields hold or are keyed by column indices."""

    ignored: Set[int]
    attributes: Set[int]
    criteria: Mapping[int, str]
    directions: Mapping[int, str]
    # Keyed by kind (weight, veto or desired), and then by column.
    settings: Mapping[str, Mapping[int, float]]
    filters: Mapping[int, Sequence[str]]
    aggregates: Mapping[int, str]
    default_aggregate: str | None
    grades: Mapping[str, float]
    decimal: str | None

    @property
    def scored(self) -> set[int]:
        """The columns that an option treats as criteria."""
        return set(self.criteria).union(self.directions, self.aggregates, *self.settings.values())


def resolve_choices(options: ReadOptions, headers: Headers) -> ColumnChoices:
    """Parse the options against the headers. Raises if one is malformed or two conflict."""
    costs = headers.find_all("cost", options.cost)
    benefits = headers.find_all("benefit", options.benefit)
    filters = defaultdict(list)
    for column, value in headers.pairs("filter", options.filter, "value"):
        filters[column].append(value)
    defaults = {_aggregate(each) for each in options.aggregate if ":" not in each}
    if len(defaults) > 1:
        raise bad_option(
            "aggregate", "Give one aggregate for all columns, and others as `aggregate=HEADER:sum`."
        )
    per_column = [each for each in options.aggregate if ":" in each]
    choices = ColumnChoices(
        ignored=headers.find_all("ignore", options.ignore),
        attributes=headers.find_all("attribute", options.attribute),
        criteria=_texts_by_column("column", options.column, headers, "criterion"),
        directions={**dict.fromkeys(benefits, "benefit"), **dict.fromkeys(costs, "cost")},
        settings={
            kind: _numbers_by_column(kind, getattr(options, kind), headers)
            for kind in NUMERIC_SETTINGS
        },
        filters=dict(filters),
        aggregates={
            column: _aggregate(name)
            for column, name in _texts_by_column("aggregate", per_column, headers, "sum").items()
        },
        default_aggregate=next(iter(defaults), None),
        grades=_grades(options.grade),
        decimal=decimal_mark(options.decimal),
    )
    _check_no_overlap("cost", costs & benefits, "a cost and a benefit", headers)
    _check_no_overlap("ignore", choices.ignored & choices.attributes, "ignored and kept", headers)
    for option, columns in (("ignore", choices.ignored), ("attribute", choices.attributes)):
        _check_no_overlap(
            option, columns & choices.scored, f"a criterion and in `{option}=`", headers
        )
    return choices


def refuse_criterion_options(options: ReadOptions) -> None:
    """Raise if an option sets a direction, weight or level: those are for a new problem."""
    for option in ("cost", "benefit", *NUMERIC_SETTINGS):
        if getattr(options, option):
            raise bad_option(
                option,
                f"`{option}=` is for a new problem. An import into a problem changes its suppliers "
                "alone: leave the option out, and edit the problem or profile.",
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
    return {column: _number(option, text) for column, text in texts.items()}


def _number(option: str, text: str) -> float:
    try:
        value = math.nan if "_" in text else float(text)
    except ValueError:
        value = math.nan
    if not abs(value) <= MAX_MAGNITUDE:
        raise bad_option(
            option, f"{quote(text)} in `{option}=` is not a number. Write it plainly, as 1250.5."
        )
    return value + 0.0


def _aggregate(name: str) -> str:
    if fold(name) not in AGGREGATES:
        raise bad_option(
            "aggregate", f"{quote(name)} is no aggregate. Use one of {', '.join(AGGREGATES)}."
        )
    return fold(name)


def _grades(given: Sequence[str]) -> dict[str, float]:
    grades: dict[str, float] = {}
    for pair in given:
        label, _, text = map(normalize_key, pair.rpartition(":"))
        if not 0 < len(label) <= MAX_KEY_LENGTH or fold(label) in map(fold, grades):
            raise bad_option(
                "grade", f"Write {quote(pair)} as `grade=LABEL:number`, once for each label."
            )
        grades[label] = _number("grade", text)
    return grades


def decimal_mark(given: str | None) -> str | None:
    """Return "." or "," for the value of the `decimal` option, or None if it is not given."""
    if given is not None and given not in _DECIMAL_MARKS:
        raise bad_option(
            "decimal", f"{quote(given)} is no decimal mark. Use `decimal=.` or `decimal=,`."
        )
    return None if given is None else _DECIMAL_MARKS[given]

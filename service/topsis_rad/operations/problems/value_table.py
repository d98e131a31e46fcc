"""Alternatives as users send them, and their values as a table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NotRequired, TypedDict

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Floats
from topsis_rad.engine.checks.keys import unknown_criterion
from topsis_rad.engine.checks.values import cells_out_of_range, describe_out_of_range
from topsis_rad.engine.model import Criterion
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote


class AlternativeInput(TypedDict):
    """An alternative as sent. An absent field is left as it is; in a map, None removes an entry."""

    key: str
    name: NotRequired[str | None]
    values: NotRequired[Mapping[str, float | None]]
    notes: NotRequired[Mapping[str, str | None]]
    attributes: NotRequired[Mapping[str, str | None]]


# A function that gives an item's path in the request from its index, for a fault's pointer.
Locator = Callable[[int], tuple[str | int, ...]]


def value_table(
    columns: Sequence[Criterion], items: Sequence[AlternativeInput], locate: Locator
) -> Floats:
    """A row for each item, with NaN for what it lacks. Refuses what no criterion can take."""
    criteria = [criterion.key for criterion in columns]
    table = _complete_table(criteria, items)
    if table is None or any("notes" in item for item in items):
        refuse(_unknown_criteria(criteria, items, locate))
    if table is None:
        table = _table([map(item.get("values", {}).get, criteria) for item in items], criteria)
    too_large = np.argwhere((table > MAX_MAGNITUDE) | (table < -MAX_MAGNITUDE))
    refuse(
        Fault(
            pointer(*locate(row), "values", criteria[column]),
            f"{quote(items[row]['key'])} has {number(table[row, column])} for "
            f"{quote(criteria[column])}. A number may be at most 1e300 in size.",
        )
        for row, column in too_large.tolist()
    )
    refuse(_range_faults(columns, items, table, locate), code="value_out_of_range")
    table += 0.0  # -0 is 0, in digests too
    return table


def values_by_key(criteria: Sequence[str], values: Floats) -> list[dict[str, float | None]]:
    """Each row as a map that names every criterion, with None for missing."""
    rows = np.where(np.isnan(values), None, values).tolist()  # type: ignore[call-overload]
    return [dict(zip(criteria, row, strict=True)) for row in rows]


def select_columns(values: Floats, criteria: Sequence[str], wanted: Sequence[str]) -> Floats:
    """The columns of the `wanted` criteria. One that the table lacks is missing."""
    if list(criteria) == list(wanted):
        return values
    table = np.full((len(values), len(wanted)), np.nan)
    for column, key in enumerate(wanted):
        if key in criteria:
            table[:, column] = values[:, criteria.index(key)]
    return table


def _complete_table(criteria: Sequence[str], items: Sequence[AlternativeInput]) -> Floats | None:
    """Build the table quickly if every item names all the criteria in order, or else give None."""
    given, in_order = [item.get("values", {}) for item in items], list(criteria)
    if all(list(values) == in_order for values in given):
        return _table([values.values() for values in given], criteria)
    return None


def _table(rows: Sequence[Iterable[float | None]], criteria: Sequence[str]) -> Floats:
    cells = np.fromiter(chain.from_iterable(rows), np.float64, len(rows) * len(criteria))
    return cells.reshape(len(rows), len(criteria))


def _range_faults(
    criteria: Sequence[Criterion], items: Sequence[AlternativeInput], table: Floats, locate: Locator
) -> Iterator[Fault]:
    for row, column in cells_out_of_range(criteria, table):
        cause = describe_out_of_range(items[row]["key"], criteria[column], table[row, column])
        yield Fault(
            pointer(*locate(row), "values", criteria[column].key),
            f"{cause} Correct the value, or widen the criterion's range.",
        )


def _unknown_criteria(
    criteria: Sequence[str], items: Sequence[AlternativeInput], locate: Locator
) -> Iterator[Fault]:
    known = set(criteria)
    for index, item in enumerate(items):
        for field, given in (("values", item.get("values")), ("notes", item.get("notes"))):
            if given and not known.issuperset(given):
                for key in given:
                    if key not in known:
                        yield Fault(
                            pointer(*locate(index), field, key),
                            f"In the {field} of {quote(item['key'])}: "
                            f"{unknown_criterion(key, criteria)}",
                        )

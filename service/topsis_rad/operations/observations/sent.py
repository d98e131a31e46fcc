"""Observations as they arrive from a request or a file, and the checks that they must pass."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NotRequired, TypedDict

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Flags, Floats, Indices
from topsis_rad.engine.checks.keys import unknown_criterion
from topsis_rad.engine.checks.values import cells_out_of_range, describe_out_of_range
from topsis_rad.engine.model import Criterion
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.periods import EARLIEST_DATE, LATEST_DATE
from topsis_rad.text import number, quote


class ObservationInput(TypedDict):
    """An observation as sent. A value of None erases a stored one."""

    key: str
    # As a date, or as checked text in ISO form.
    date: date | str
    values: Mapping[str, float | None]
    reference: NotRequired[str | None]
    quantity: NotRequired[float | None]


@dataclass(frozen=True, kw_only=True)
class SentObservations:
    """A row for each observation that was sent. NaN is missing."""

    # Each key once. A name or attributes that come with one are stored on its alternative.
    alternatives: Sequence[AlternativeInput]
    # Indexes into `alternatives`.
    owners: Indices
    days: Indices
    # The keys of the columns of `values`.
    criteria: Sequence[str]
    values: Floats
    quantities: Floats
    references: Sequence[str | None] | None
    # Which values and quantities were stated, if only as missing. The others stay as stored.
    is_value_stated: Flags | bool
    is_quantity_stated: Flags | bool
    # Gives what to call a row, such as "Row 7", and the pointer to one of its fields.
    locate: Callable[[int, Sequence[str]], tuple[str, str]]

    def __len__(self) -> int:
        return len(self.owners)

    def key(self, row: int) -> str:
        return self.alternatives[int(self.owners[row])]["key"]

    def fault(self, row: int, detail: str, *field: str) -> Fault:
        name, where = self.locate(row, field)
        return Fault(where, f"{name}: {detail}")


def from_items(
    criteria: Sequence[Criterion], items: Sequence[ObservationInput]
) -> SentObservations:
    """Turn a request's items into arrays. It refuses a criterion that is not an observed one."""
    given = [item["values"] for item in items]
    named = set().union(*given)
    columns = [each.key for each in criteria if each.is_observed and each.key in named]
    if len(columns) < len(named):
        refuse(_criterion_faults(criteria, items))
    values = np.empty((len(items), len(columns)))
    is_stated = np.empty(values.shape, np.bool_)
    for column, key in enumerate(columns):
        values[:, column] = [each.get(key) for each in given]
        is_stated[:, column] = [key in each for each in given]
    owner_of: dict[str, int] = {}
    owners = [owner_of.setdefault(item["key"], len(owner_of)) for item in items]
    dates = [item["date"] for item in items]
    day_of = {each: date.fromisoformat(str(each)).toordinal() for each in set(dates)}
    return SentObservations(
        alternatives=[AlternativeInput(key=key) for key in owner_of],
        owners=np.array(owners, np.int64),
        days=np.array([day_of[each] for each in dates], np.int64),
        criteria=columns,
        values=values,
        quantities=np.array([item.get("quantity") for item in items], np.float64),
        references=[item.get("reference") for item in items],
        is_value_stated=is_stated,
        is_quantity_stated=np.array(["quantity" in item for item in items], np.bool_),
        locate=lambda row, field: (f"items[{row}]", pointer("items", row, *field)),
    )


def check_observations(criteria: Sequence[Criterion], sent: SentObservations) -> None:
    """Refuse a date, value or quantity that cannot be right. `criteria` must cover its columns."""
    by_key = {criterion.key: criterion for criterion in criteria}
    columns = [by_key[key] for key in sent.criteria]
    refuse(_date_faults(sent))
    refuse(_size_faults(sent))
    refuse(_range_faults(columns, sent), code="value_out_of_range")


def describe_missing_quantity(key: str, criterion: Criterion, quantity: float) -> str:
    """Say that an observation lacks the quantity that one of its values is combined by."""
    has = "no quantity" if np.isnan(quantity) else f"a quantity of {number(quantity)}"
    return (
        f"{quote(key)} has a value for {quote(criterion.key)} and {has}, but the aggregate "
        f"{criterion.aggregate} needs one above zero."
    )


def cells_without_quantity(
    criteria: Sequence[Criterion], values: Floats, quantities: Floats
) -> Iterator[tuple[int, int]]:
    """Yield each row that lacks a positive quantity, with the column of a value that needs one."""
    columns = [column for column, each in enumerate(criteria) if each.needs_quantity]
    rows = np.flatnonzero(~(quantities > 0) & bool(columns))
    has_value = ~np.isnan(values[rows][:, columns])
    for index in np.flatnonzero(has_value.any(axis=1)):
        yield int(rows[index]), columns[has_value[index].argmax()]


def _criterion_faults(
    criteria: Sequence[Criterion], items: Sequence[ObservationInput]
) -> Iterator[Fault]:
    by_key = {criterion.key: criterion for criterion in criteria}
    for row, item in enumerate(items):
        for key in item["values"]:
            if key not in by_key:
                cause = unknown_criterion(key, list(by_key))
            elif by_key[key].is_rated:
                cause = f"{quote(key)} is marked by evaluators. Send it as a rating."
            elif not by_key[key].is_observed:
                cause = (
                    f"{quote(key)} takes its value from the alternative. Store it there, or set "
                    'its source to "observations".'
                )
            else:
                continue
            where = pointer("items", row, "values", key)
            yield Fault(where, f"items[{row}]: In the values of {quote(item['key'])}: {cause}")


def _date_faults(sent: SentObservations) -> Iterator[Fault]:
    is_outside = (sent.days < EARLIEST_DATE.toordinal()) | (sent.days > LATEST_DATE.toordinal())
    for row in map(int, np.flatnonzero(is_outside)):
        detail = (
            f"{quote(sent.key(row))} is dated {date.fromordinal(sent.days[row])}. The year must be "
            f"from {EARLIEST_DATE.year} to {LATEST_DATE.year}."
        )
        yield sent.fault(row, detail, "date")


def _size_faults(sent: SentObservations) -> Iterator[Fault]:
    fields = [("quantity",), *(("values", key) for key in sent.criteria)]
    for field, numbers in zip(fields, [sent.quantities, *sent.values.T], strict=True):
        for row in map(int, np.flatnonzero(abs(numbers) > MAX_MAGNITUDE)):
            detail = (
                f"{quote(sent.key(row))} has {number(numbers[row])} for {quote(field[-1])}. A "
                "number may be at most 1e300 in size."
            )
            yield sent.fault(row, detail, *field)


def _range_faults(columns: Sequence[Criterion], sent: SentObservations) -> Iterator[Fault]:
    for row, column in cells_out_of_range(columns, sent.values):
        cause = describe_out_of_range(sent.key(row), columns[column], sent.values[row, column])
        detail = f"{cause} Correct the value, or widen the criterion's range."
        yield sent.fault(row, detail, "values", columns[column].key)

"""From a file of order lines to a calendar, observed criteria and observations."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.model import Aggregate, Criterion
from topsis_rad.errors import pointer
from topsis_rad.operations.files.tables import criteria_of, file_limits
from topsis_rad.operations.observations.sent import SentObservations
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.periods import Calendar, Period, months_of
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.lines.line_source import open_lines
from topsis_rad.spreadsheets.lines.line_table import Lines, LineTable
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.spreadsheets.source import Source


def open_line_file(
    settings: Settings,
    content: bytes,
    options: ReadOptions,
    wait_for_memory: Callable[[], None] = lambda: None,
) -> Source:
    """As `open_file`, for a file of order lines."""
    return open_lines(content, options, file_limits(settings, wait_for_memory))


def calendar_of(options: ReadOptions) -> Calendar | None:
    """The calendar that the options ask for, if they say that the file holds order lines."""
    return Calendar(options.calendar, options.window or 1) if options.calendar else None


def observed_criteria_of(table: LineTable) -> list[Criterion]:
    """The criteria of a new problem."""
    return [
        replace(
            criterion,
            source="observations",
            aggregate=cast(Aggregate, column.aggregate),
            min_count=column.min_count or 1,
        )
        for criterion, column in zip(criteria_of(table), table.criteria, strict=True)
    ]


def suppliers_of(table: LineTable) -> list[AlternativeInput]:
    """The suppliers, with the names and attributes that the lines give. A blank erases nothing."""
    suppliers = table.suppliers
    items = [AlternativeInput(key=key) for key in suppliers.keys]
    for item, name in zip(items, suppliers.names or (), strict=False):
        if name:
            item["name"] = name
    for item, texts in zip(items, zip(*suppliers.attributes.values(), strict=True), strict=False):
        if any(texts):
            named = zip(suppliers.attributes, texts, strict=True)
            item["attributes"] = {name: text for name, text in named if text}
    return items


def observations_of(table: LineTable) -> SentObservations:
    """The lines as a batch. An empty cell states that the value is missing."""
    lines = table.lines
    return SentObservations(
        alternatives=suppliers_of(table),
        owners=lines.owners,
        days=lines.days,
        criteria=[column.criterion or "" for column in table.criteria],
        values=lines.values,
        quantities=quantities_of(lines),
        references=lines.references,
        is_value_stated=True,
        is_quantity_stated=lines.quantities is not None,
        locate=lambda line, _field: (f"Row {lines.rows[line]}", pointer("file")),
    )


def quantities_of(lines: Lines) -> Floats:
    return np.full(len(lines.days), np.nan) if lines.quantities is None else lines.quantities


def count_by_period(calendar: Calendar, days: Indices) -> dict[Period, int]:
    """How many of the days are in each period that has any, oldest first."""
    months, counts = np.unique(months_of(days), return_counts=True)
    return calendar.count_by_period(dict(zip(months.tolist(), counts.tolist(), strict=True)))

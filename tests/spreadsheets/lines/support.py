"""Reads test files as order lines, and gives the results as plain lists."""

import math
from dataclasses import replace
from datetime import date

from tests.spreadsheets.support import LIMITS
from topsis_rad.spreadsheets.lines.line_reader import preview_lines
from topsis_rad.spreadsheets.lines.line_source import open_lines
from topsis_rad.spreadsheets.options import ReadOptions


def preview(content, *, destination=None, limits=None, **options):
    content = content.encode() if isinstance(content, str) else content
    options = ReadOptions(calendar=None if destination else "month", **options)
    return preview_lines(open_lines(content, options, replace(LIMITS, **limits or {})), destination)


def read(content, **options):
    table = preview(content, **options)
    assert table.errors == []
    return table


def lines_of(table):
    """Each line as its supplier, its date and its values."""
    lines = table.lines
    return [
        (
            table.suppliers.keys[owner],
            date.fromordinal(day).isoformat(),
            *(None if math.isnan(value) else value for value in values),
        )
        for owner, day, values in zip(lines.owners, lines.days, lines.values.tolist(), strict=True)
    ]


def errors_of(content, **options):
    """Each error as its code, its row and its option."""
    return [(each.code, each.row, each.option) for each in preview(content, **options).errors]

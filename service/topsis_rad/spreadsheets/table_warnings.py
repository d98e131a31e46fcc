"""Warnings about what was left out of a table, or reads oddly in it."""

from collections.abc import Mapping, Sequence

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import Findings, count, list_rows
from topsis_rad.spreadsheets.formats.grid import Grid
from topsis_rad.spreadsheets.numbers.numerals import same_unit
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.table import Column, Records
from topsis_rad.text import quote, quote_all

_UNSPACED = str.maketrans("", "", " .,-'\u2019\u2013")
_KEPT_AS_TEXT = "It is kept as an attribute and not scored, since "
_TO_SCORE = " To score it, set `column={reference}:criterion`."
_BY_REASON = {
    "row_numbers": (
        "column_left_out",
        "It is left out, since it only numbers the rows." + _TO_SCORE,
    ),
    "empty": ("column_left_out", "It is left out, since it has no values."),
    "weighted_total": (
        "column_left_out",
        "It is left out, since its weight is the sum of the others." + _TO_SCORE,
    ),
    "no_header": ("column_left_out", "It is left out, since it has no header." + _TO_SCORE),
    "no_such_criterion": (
        "column_left_out",
        "It is left out, since the problem has no such criterion. Add the criterion, or match "
        "the column to one with `column={reference}:criterion`.",
    ),
    "identifier": (
        "column_not_scored",
        _KEPT_AS_TEXT + "it reads like an id or a date." + _TO_SCORE,
    ),
    "some_numbers": ("column_not_scored", _KEPT_AS_TEXT + "most cells are no numbers." + _TO_SCORE),
}


def warn_of_columns(columns: Sequence[Column], is_new: bool, findings: Findings) -> None:
    start = min(column.index for column in columns if column.role in ("key", "name"))
    for column in columns:
        if column.reason in _BY_REASON:
            code, detail = _BY_REASON[column.reason]
            findings.warn(
                code,
                detail.format(reference=column.reference),
                column=column.index,
                option="column",
            )
        elif column.reason in ("numbers", "has_settings") and (doubt := _doubt(column, start)):
            findings.warn(
                "doubtful_criterion",
                f"It is scored, but {doubt}. If so, set `ignore={column.reference}`.",
                column=column.index,
                option="ignore",
                criterion=column.criterion,
            )
    texts = [column.header for column in columns if column.reason == "text"]
    if texts and is_new:
        findings.warn(
            "text_columns",
            f"Kept as attributes and not scored, since they hold text: {quote_all(texts)}. To "
            "score words, give each a number, as in `grade=Good:3`.",
            option="grade",
        )


def _doubt(column: Column, start: int) -> str | None:
    """`start` is the first column that names the suppliers."""
    if words.label_of(column.header) in words.RESULTS:
        return "may be worked out from the others"
    is_whole = all(map(str.isdecimal, column.samples))
    if is_whole and column.index < start:
        return "stands before the suppliers and may be an id"
    if is_whole and words.label_of(column.header) in words.MAYBE_REFERENCES:
        return "may hold codes"
    return None


def warn_of_directions(criteria: Sequence[Column], findings: Findings) -> None:
    if criteria and all(column.direction is None for column in criteria):
        findings.warn(
            "directions_assumed",
            "No directions were given, so every criterion is a benefit: more is better. For a "
            "price or a delay, set `cost=HEADER`, or add a Direction row of + and -.",
            option="cost",
        )


def warn_of_hidden(
    grid: Grid, columns: Sequence[Column], rows: Sequence[int], findings: Findings
) -> None:
    if hidden := sorted(grid.hidden_rows.intersection(rows)):
        findings.warn(
            "hidden_rows",
            f"Read, though hidden or filtered away in the sheet: {list_rows(hidden)}. To leave "
            f"rows out, use `filter=HEADER:value` or `skip_row={hidden[0]}`.",
            option="skip_row",
        )
    for column in columns:
        if column.role == "criterion" and column.index in grid.hidden_columns:
            findings.warn(
                "hidden_column",
                f"It is hidden, but was read. To leave it out, set `ignore={column.reference}`.",
                column=column.index,
                option="ignore",
                criterion=column.criterion,
            )


def warn_of_gaps(records: Records, criteria: Sequence[Column], findings: Findings) -> None:
    for at, column in enumerate(criteria):
        gaps = np.flatnonzero(np.isnan(records.values[:, at])).tolist()
        if gaps:
            findings.warn(
                "missing_values",
                f"The value is missing for {count(len(gaps), 'supplier')}: "
                f"{quote_all((records.keys[gap] for gap in gaps), 5)}.",
                column=column.index,
                criterion=column.criterion,
            )


def warn_of_fractions(lines: Records, criteria: Sequence[Column], findings: Findings) -> None:
    """Under "On-time %" and among 97.5 and 88, 0.91 is hardly under one percent."""
    for column, values in zip(criteria, lines.values.T, strict=True):
        if column.unit == "%" or "%" in column.header:
            small = np.flatnonzero((values > 0) & (values < 1)).tolist()
            rest = values[values >= 1]
            if 0 < len(small) <= len(rest) and rest.min() > 50:
                findings.warn(
                    "doubtful_percentage",
                    f"It is under 1% in {list_rows([lines.rows[at] for at in small])}, and over "
                    "50% in the others. If 0.95 stands for 95%, write it as they are written.",
                    column=column.index,
                    criterion=column.criterion,
                )


def warn_of_currencies(lines: Records, findings: Findings) -> None:
    for header, texts in lines.attributes.items():
        if words.label_of(header) in words.CURRENCIES and len(found := set(texts) - {""}) > 1:
            findings.warn(
                "several_currencies",
                f"The column {quote(header)} has {quote_all(sorted(found))}, and amounts are not "
                "converted. Put all in one currency, or keep one with `filter=HEADER:value`.",
                option="filter",
            )


def warn_of_twins(records: Records, stored: Mapping[str, str], findings: Findings) -> None:
    """Keys that differ only in case, spacing, punctuation or leading zeros may be one supplier."""
    new = [key for key in dict.fromkeys(records.keys) if key not in stored]
    if not new:
        return
    keys, tidied = [*stored, *new], [*stored.values(), *new]
    first: dict[str, str] = {}
    twins = [
        (key, twin)
        for key, plain in zip(keys, _plain_forms(tidied), strict=True)
        if (twin := first.setdefault(plain, key)) != key and key not in stored
    ]
    if twins:
        findings.warn(
            "similar_keys",
            f"{quote(twins[0][0])} and {quote(twins[0][1])} count as two suppliers"
            + (f", and so do {count(len(twins) - 1, 'more such pair')}" if twins[1:] else "")
            + ". If they are one, spell them alike.",
        )


def _plain_forms(keys: Sequence[str]) -> list[str]:
    lines = "\0".join(keys).casefold().translate(_UNSPACED).split("\0")
    return [line.lstrip("0") for line in lines]


def check_against_stored(
    criteria: Sequence[Column],
    settings: dict[str, int],
    destination: Destination,
    findings: Findings,
) -> None:
    stored = {each.key: each for each in destination.criteria}
    for column in criteria:
        unit = stored[column.criterion or ""].unit
        if unit and column.unit and not same_unit(unit, column.unit):
            findings.warn(
                "other_unit",
                f"The values are in {quote(column.unit)}, but the criterion's unit is "
                f"{quote(unit)}. They were not converted.",
                column=column.index,
                criterion=column.criterion,
            )
        elif unit == "%" and not column.unit and 0 < (column.maximum or 0) <= 1:
            findings.warn(
                "other_unit",
                "The criterion is in percent, but no value is above 1. If 0.95 stands for 95%, "
                "write it so, or format the cells as percentages.",
                column=column.index,
                criterion=column.criterion,
            )
    if settings:
        findings.warn(
            "setting_rows_left_out",
            f"Left out: {list_rows(sorted(settings.values()))} ({', '.join(settings)}). An import "
            "into a problem changes its suppliers alone: edit the problem or profile for these.",
        )

"""Warnings about what was left out of a table, or reads oddly in it."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector, counted, list_rows, spoken
from topsis_rad.spreadsheets.formats.grid import Grid
from topsis_rad.spreadsheets.numbers.numerals import same_unit
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.table import Column, SettingRow, SupplierRows
from topsis_rad.text import MAX_KEY_LENGTH, quote, quote_all

_DROP_SEPARATORS = str.maketrans("", "", " .,-'\u2019\u2013")
_KEYS_AT_ONCE = 4_096
_KEPT_AS_TEXT = "It is kept as an attribute and not scored, since "
_TO_SCORE = " To score it, set `column={reference}:criterion`."
# For a column whose stored criterion takes its values from another kind of file.
OTHER_SOURCE_CURES = {
    "observed": "its criterion is formed from observations. Send dated lines to the problem's "
    "`observations/imports`.",
    "rated": "its criterion is marked by evaluators. Send their marks to the problem's "
    "`ratings/imports`.",
    "not_observed": "its criterion takes stored values. Send them to the problem's `imports`, or "
    "set the criterion's source to `observations`.",
}
_WARNING_BY_REASON = {
    "row_numbers": (
        "column_left_out",
        "It is left out, since it only numbers the rows." + _TO_SCORE,
    ),
    "empty": ("column_left_out", "It is left out, since it has no values."),
    "weighted_total": (
        "column_left_out",
        "It is left out, since its weight is the sum of the others." + _TO_SCORE,
    ),
    "group_score": (
        "column_left_out",
        "It is left out, since a group's score is worked out from the criteria." + _TO_SCORE,
    ),
    "no_header": ("column_left_out", "It is left out, since it has no header." + _TO_SCORE),
    "no_such_criterion": (
        "column_left_out",
        "It is left out, since the problem has no such criterion. Add the criterion, or match "
        "the column to one with `column={reference}:criterion`.",
    ),
    **{
        reason: ("column_left_out", f"It is left out, since {cure}")
        for reason, cure in OTHER_SOURCE_CURES.items()
    },
    "line_identifier": (
        "column_not_scored",
        "It is left out, since it reads like an id or a date." + _TO_SCORE,
    ),
    "identifier": (
        "column_not_scored",
        _KEPT_AS_TEXT + "it reads like an id or a date." + _TO_SCORE,
    ),
    "some_numbers": ("column_not_scored", _KEPT_AS_TEXT + "most cells are no numbers." + _TO_SCORE),
}


def warn_of_columns(
    columns: Sequence[Column], is_new_problem: bool, findings: FindingCollector
) -> None:
    """Warn of columns that are left out or not scored, and of doubtful criteria."""
    first_key_column = min(column.index for column in columns if column.role in ("key", "name"))
    for column in columns:
        if column.reason in _WARNING_BY_REASON:
            code, detail = _WARNING_BY_REASON[column.reason]
            findings.warn(
                code,
                detail.format(reference=column.reference),
                column=column.index,
                option="column",
            )
        elif column.reason in ("numbers", "has_settings") and (
            doubt := _reason_to_doubt(column, first_key_column)
        ):
            findings.warn(
                "doubtful_criterion",
                f"It is scored, but {doubt}. If so, set `ignore={column.reference}`.",
                column=column.index,
                option="ignore",
                criterion=column.criterion,
            )
    texts = [
        column.header
        for column in columns
        if column.reason == "text" and column.role == "attribute"
    ]
    if texts and is_new_problem:
        findings.warn(
            "text_columns",
            f"Kept as attributes and not scored, since they hold text: {quote_all(texts)}. To "
            "score words, give each a number, as in `grade=Good:3`.",
            option="grade",
        )


def _reason_to_doubt(column: Column, first_key_column: int) -> str | None:
    """Say why a scored column may be no criterion, or return None.

    `first_key_column` is the index of the key or the name column, whichever comes first.
    """
    if words.label_of(column.header) in words.RESULT_HEADERS:
        return "may be worked out from the others"
    is_whole = all(map(str.isdecimal, column.samples))
    if is_whole and column.index < first_key_column:
        return "stands before the suppliers and may be an id"
    if is_whole and words.label_of(column.header) in words.MAYBE_IDENTIFIER_HEADERS:
        return "may hold codes"
    return None


def warn_of_directions(criteria: Sequence[Column], findings: FindingCollector) -> None:
    """Warn if no criterion has a direction, since all then count as benefits."""
    if criteria and all(column.direction is None for column in criteria):
        findings.warn(
            "directions_assumed",
            "No directions were given, so every criterion is a benefit: more is better. For a "
            "price or a delay, set `cost=HEADER`, or add a Direction row of + and -.",
            option="cost",
        )


def warn_of_hidden(
    grid: Grid, columns: Sequence[Column], rows: Sequence[int], findings: FindingCollector
) -> None:
    """Warn of rows and criteria that were read although the sheet hides them."""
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


def warn_of_missing_values(
    suppliers: SupplierRows, criteria: Sequence[Column], findings: FindingCollector
) -> None:
    for position, column in enumerate(criteria):
        missing = np.flatnonzero(np.isnan(suppliers.values[:, position])).tolist()
        if missing:
            findings.warn(
                "missing_values",
                f"The value is missing for {counted(len(missing), 'supplier')}: "
                f"{quote_all((suppliers.keys[index] for index in missing), 5)}.",
                column=column.index,
                criterion=column.criterion,
            )


def warn_of_fractions(
    rows_read: SupplierRows, criteria: Sequence[Column], findings: FindingCollector
) -> None:
    """Warn of fractions in a column of percentages, such as 0.91 among 97.5 and 88."""
    for column, values in zip(criteria, rows_read.values.T, strict=True):
        if column.unit == "%" or "%" in column.header:
            small = np.flatnonzero((values > 0) & (values < 1)).tolist()
            rest = values[values >= 1]
            if 0 < len(small) <= len(rest) and rest.min() > 50:
                findings.warn(
                    "doubtful_percentage",
                    f"It is under 1% in {list_rows([rows_read.rows[index] for index in small])}, "
                    "and over 50% in the others. If 0.95 stands for 95%, write it as they are "
                    "written.",
                    column=column.index,
                    criterion=column.criterion,
                )


def warn_of_currencies(attributes: Mapping[str, Sequence[str]], findings: FindingCollector) -> None:
    """Warn if a column of currency codes holds more than one currency."""
    for header, texts in attributes.items():
        if words.label_of(header) in words.CURRENCY_HEADERS and len(found := set(texts) - {""}) > 1:
            findings.warn(
                "several_currencies",
                f"The column {quote(header)} has {quote_all(sorted(found))}, and amounts are not "
                "converted. Put all in one currency, or keep one with `filter=HEADER:value`.",
                option="filter",
            )


def warn_of_similar_keys(
    suppliers: SupplierRows, tidied_keys: Mapping[str, str], findings: FindingCollector
) -> None:
    """Warn of keys that differ only in case, spacing, punctuation or leading zeros.

    They may be one supplier. `tidied_keys` maps each stored key to its `single_line_of`.
    """
    new = [
        key
        for key in dict.fromkeys(suppliers.keys)
        if key not in tidied_keys and len(key) <= MAX_KEY_LENGTH
    ]
    if not new:
        return
    keys, tidied = [*tidied_keys, *new], [*tidied_keys.values(), *new]
    first: dict[str, str] = {}
    similar_pairs = [
        (key, earlier)
        for key, plain in zip(keys, _plain_forms(tidied), strict=True)
        if (earlier := first.setdefault(plain, key)) != key and key not in tidied_keys
    ]
    if similar_pairs:
        findings.warn(
            "similar_keys",
            f"{quote(similar_pairs[0][0])} and {quote(similar_pairs[0][1])} count as two suppliers"
            + (
                f", and so do {counted(len(similar_pairs) - 1, 'more such pair')}"
                if similar_pairs[1:]
                else ""
            )
            + ". If they are one, spell them alike.",
        )


def _plain_forms(keys: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(keys), _KEYS_AT_ONCE):
        joined = "\0".join(keys[start : start + _KEYS_AT_ONCE])
        for key in joined.casefold().translate(_DROP_SEPARATORS).split("\0"):
            yield key.lstrip("0")


def warn_of_stored_mismatches(
    criteria: Sequence[Column],
    settings: Sequence[SettingRow],
    destination: Destination,
    findings: FindingCollector,
) -> None:
    """Warn of units that differ from the stored criteria's, and of unused setting rows."""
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
        kinds = ", ".join(dict.fromkeys(spoken(each.kind) for each in settings))
        findings.warn(
            "setting_rows_left_out",
            f"Left out: {list_rows([each.row for each in settings])} ({kinds}). An import "
            "into a problem changes its suppliers alone: edit the problem or profile for these.",
        )

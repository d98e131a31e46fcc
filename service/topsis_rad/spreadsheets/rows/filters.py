"""Applies the `filter` option, which keeps the rows of a period or a category."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from topsis_rad.arrays import Flags
from topsis_rad.spreadsheets.findings import FindingCollector, counted
from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.words import fold
from topsis_rad.text import quote_all

_PERIOD = re.compile(r"\d{4}(-\d\d){0,2}")
_QUARTER = re.compile(r"(\d{4})-?q([1-4])")
_ISO_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ t].*)?")
_LOCAL_DATE = re.compile(r"(\d\d?)([-/.])(\d\d?)[-/.](\d{4})(?: .*)?")


def select_rows(
    cells: Sequence[Sequence[Cell]],
    filters: Mapping[int, Sequence[str]],
    findings: FindingCollector,
) -> Flags:
    """Flag the rows that have one of the given values in every filtered column."""
    selected = np.ones(len(cells[0]), np.bool_)
    for column, values in filters.items():
        texts = {cell: fold(cell) for cell in dict.fromkeys(cells[column])}
        shown = {text: single_line_of(cell) for cell, text in texts.items()}
        accepted = _accepted_texts(shown, values, column, findings)
        selected &= np.array([texts[cell] in accepted for cell in cells[column]], np.bool_)
    if filters and not findings.errors and not selected.any():
        findings.error(
            "nothing_matches", "No row passes all the filters. Remove a `filter=`.", option="filter"
        )
    elif not selected.all():
        findings.warn(
            "filtered_rows_left_out",
            f"Left out by the filter: {int((~selected).sum()):,} of "
            f"{counted(len(selected), 'row')}.",
        )
    return selected


def _accepted_texts(
    shown: dict[str, str], values: Sequence[str], column: int, findings: FindingCollector
) -> set[str]:
    """Return the column's folded texts that match any of the filter's values.

    `shown` maps each folded text to how it is written.
    """
    texts = set(shown)
    accepted: set[str] = set()
    for value in values:
        found = {fold(value)} & texts
        if periods := _date_prefixes(fold(value)):
            is_year = len(periods[0]) == len("2026")
            dates = _iso_dates(texts, is_year, column, findings)
            found |= {text for text, date in dates.items() if date.startswith(periods)}
        if not found:
            report = findings.error if len(values) == 1 else findings.warn
            report(
                "nothing_matches",
                f"No row has {quote_all([value])}. The column has "
                f"{quote_all(sorted(shown.values()))}. Check the `filter=`.",
                column=column,
                option="filter",
            )
        accepted |= found
    return accepted


def _date_prefixes(value: str) -> tuple[str, ...]:
    """The prefixes of the ISO dates in a year, quarter, month or day. Empty for other text."""
    if quarter := _QUARTER.fullmatch(value):
        last = 3 * int(quarter[2])
        return tuple(f"{quarter[1]}-{month:02}" for month in range(last - 2, last + 1))
    return (value,) if _PERIOD.fullmatch(value) else ()


def _iso_dates(
    texts: set[str], is_year: bool, column: int, findings: FindingCollector
) -> dict[str, str]:
    """Map each text that is a date to year-month-day.

    Whether the day or the month comes first is inferred from the whole column.
    """
    dates = {
        text: f"{found[1]}-{found[2]:0>2}-{found[3]:0>2}"
        for text in texts
        if (found := _ISO_DATE.fullmatch(text))
    }
    local = {text: found for text in sorted(texts) if (found := _LOCAL_DATE.fullmatch(text))}
    day_leads = any(int(found[1]) > 12 or found[2] == "." for found in local.values())
    month_leads = any(int(found[3]) > 12 for found in local.values())
    if local and day_leads == month_leads and not is_year:
        findings.error(
            "ambiguous_date",
            f"Dates such as {quote_all(list(local)[:1])} do not show whether the day or the month "
            "comes first. Write them as year-month-day, or save the file as XLSX.",
            column=column,
            option="filter",
        )
    for text, found in local.items():
        day, month = (found[1], found[3]) if day_leads else (found[3], found[1])
        dates[text] = f"{found[4]}-{month:0>2}-{day:0>2}"
    undated = sorted(texts - dates.keys())
    if dates and undated:
        findings.warn(
            "undated_rows",
            f"Rows with {quote_all(undated, 3)} have no date, so they are in no period.",
            column=column,
        )
    return dates

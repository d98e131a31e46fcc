"""Applies the `filter` option, which keeps the rows of a period or a category."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags
from topsis_rad.spreadsheets.dates.date_columns import (
    heads_dates,
    order_question,
    parse_dates,
    settle_order,
)
from topsis_rad.spreadsheets.findings import FindingCollector, counted
from topsis_rad.spreadsheets.formats.grid import Cell, single_line_of
from topsis_rad.spreadsheets.words import fold
from topsis_rad.text import quote, quote_all

_PERIOD = re.compile(r"\d{4}(-\d\d){0,2}")
_PART_OF_YEAR = re.compile(r"(\d{4})-?(q[1-4]|h[12])")
_FULL_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?([ t].*)?|\d\d?[-/.]\d\d?[-/.]\d{4}( .*)?")


@dataclass(frozen=True)
class DateStyle:
    """How a file's dates are read: in the order that the user chose, and from which epoch."""

    order: str | None
    epoch: datetime.date
    headers: Sequence[str]
    # The column of order lines' dates, if there is one.
    date_column: int | None = None
    reads_lines: bool = False

    def epoch_of(self, column: int) -> datetime.date | None:
        """The epoch, if the column's numbers may be dates."""
        has_dates = column == self.date_column or heads_dates(self.headers[column])
        return self.epoch if has_dates else None


def select_rows(
    cells: Sequence[Sequence[Cell]],
    filters: Mapping[int, Sequence[str]],
    style: DateStyle,
    findings: FindingCollector,
) -> Flags:
    """Flag the rows that have one of the given values in every filtered column."""
    selected = np.ones(len(cells[0]), np.bool_)
    for column, values in filters.items():
        texts = {cell: fold(cell) for cell in dict.fromkeys(cells[column])}
        shown = {text: single_line_of(cell) for cell, text in texts.items()}
        accepted = _accepted_texts(shown, values, column, style, findings)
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
    shown: dict[str, str],
    values: Sequence[str],
    column: int,
    style: DateStyle,
    findings: FindingCollector,
) -> set[str]:
    """Return the column's folded texts that match any of the filter's values.

    `shown` maps each folded text to how it is written.
    """
    texts = set(shown)
    # Other spellings would add rows to what v1's filter finds among full dates, or to the letter.
    is_narrow = not (style.reads_lines or style.order) and (
        any(map(_FULL_DATE.fullmatch, texts)) or not texts.isdisjoint(map(fold, values))
    )
    accepted: set[str] = set()
    for value in values:
        found = {fold(value)} & texts
        if periods := _date_prefixes(fold(value)):
            is_year = len(periods[0]) == len("2026")
            dates = _iso_dates(shown, column, style, findings, is_year=is_year, is_narrow=is_narrow)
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
    """The prefixes of the ISO dates in a period or on a day. Empty for other text."""
    if part := _PART_OF_YEAR.fullmatch(value):
        months = 3 if part[2][0] == "q" else 6
        last = months * int(part[2][1])
        return tuple(f"{part[1]}-{month + 1:02}" for month in range(last - months, last))
    return (value,) if _PERIOD.fullmatch(value) else ()


def _iso_dates(
    shown: dict[str, str],
    column: int,
    style: DateStyle,
    findings: FindingCollector,
    *,
    is_year: bool,
    is_narrow: bool,
) -> dict[str, str]:
    """Map each text that is a date to year-month-day.

    Whether the day or the month comes first is inferred from the whole column. If `is_narrow`, only
    dates in digits with a day and a full year are read.
    """
    texts = sorted(shown)
    parsed = parse_dates(map(shown.__getitem__, texts), style.epoch_of(column))
    written = {text: date for text, date in zip(texts, parsed, strict=True) if date}
    unread = [text for text in written if is_narrow and not _FULL_DATE.fullmatch(text)]
    for text in unread:
        del written[text]
    settled = settle_order(written.values(), style.order)
    is_open = settled.doubt == "year_first" or (
        settled.doubt in ("ambiguous", "mixed") and not is_year
    )
    # The column of lines' dates has its own, fuller check.
    if is_open and column != style.date_column:
        example = next(text for text, date in written.items() if len({*date[:3]} - {None}) > 1)
        detail = order_question(quote(shown[example]), settled.doubt)
        findings.error("ambiguous_date", detail, column=column, option="filter")
    in_order = {date: str(date.in_order(settled.order) or "") for date in set(written.values())}
    dates = {text: in_order[date] for text, date in written.items() if in_order[date]}
    undated = [text for text in texts if text not in dates]
    if dates and undated:
        cure = " To read dates in every spelling, set `date_order`." if unread else ""
        findings.warn(
            "undated_rows",
            f"Rows with {quote_all(undated, 3)} have no date, so they are in no period.{cure}",
            column=column,
        )
    return dates

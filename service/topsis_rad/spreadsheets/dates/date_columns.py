"""Parses a column of cells as dates, and settles whether the day or the month comes first."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

from openpyxl.utils.datetime import WINDOWS_EPOCH

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.dates.spellings import (
    WrittenDate,
    parse_date,
    without_time,
)
from topsis_rad.spreadsheets.formats.grid import Cell

_MONTHS = 12
# Days that are taken for years scatter over more than this.
_USUAL_YEARS = 5
_ROW_LABELS = words.SETTINGS.keys() | words.RULES.keys() | words.BARE_BOUNDS.keys() | words.TOTALS

# `dotted` dates, such as 01.02.2026, have the day first wherever they are in use.
Doubt = Literal["dotted", "ambiguous", "mixed", "year_first"]


@dataclass(frozen=True)
class DateOrder:
    """The order in which a column is read, and the doubt that its cells leave about it."""

    order: str
    doubt: Doubt | None = None


def heads_dates(header: str) -> bool:
    """Whether a header reads like Date, Posting date, Lieferdatum or Month."""
    parts = words.words_of(header)
    # Spend to date is no date.
    if not parts or parts[-2:] == ["to", "date"]:
        return False
    return (
        " ".join(parts) in words.PERIOD_HEADERS
        or not words.DATE_WORDS.isdisjoint([parts[0], parts[-1]])
        or parts[-1].endswith("datum")
    )


def holds_dates(header: str, cells: Iterable[Cell]) -> bool:
    """Whether a column's first cells show it to be one of dates.

    Under a header that promises dates, one will do if it is no bare number.
    """
    is_headed = heads_dates(header)
    said = [
        cell
        for cell in cells
        if not words.is_missing(words.fold(cell)) and words.label_of(cell) not in _ROW_LABELS
    ]
    if is_headed and _count_dates(said, None):
        return True
    return _count_dates(said, WINDOWS_EPOCH.date() if is_headed else None) > len(said) / 2


def _count_dates(cells: Iterable[Cell], epoch: datetime.date | None) -> int:
    """How many of the cells are a sound date in some order."""
    return sum(
        any(each and each.is_in_range and each.as_date() for each in date[:3])
        for date in parse_dates(cells, epoch)
        if date
    )


def parse_dates(cells: Iterable[Cell], epoch: datetime.date | None) -> list[WrittenDate | None]:
    """Parse each cell as `parse_date` does, but each day only once."""
    parse = cache(partial(parse_date, epoch=epoch))
    return list(map(parse, map(without_time, cells)))


def settle_order(dates: Iterable[WrittenDate | None], chosen: str | None) -> DateOrder:
    """The order that the user chose, or else the one that most of a column's dates show."""
    if chosen:
        return DateOrder(chosen)
    written = [date for date in set(dates) if date]
    two_ways = [date for date in written if date.dmy != date.mdy]
    day_first = sum(date.dmy.month <= _MONTHS < date.mdy.month for date in two_ways)
    month_first = sum(date.mdy.month <= _MONTHS < date.dmy.month for date in two_ways)
    order = "mdy" if month_first > day_first else "dmy"
    if day_first and month_first:
        return DateOrder(order, "mixed")
    if _may_start_with_year(written):
        return DateOrder(order, "year_first")
    if day_first or month_first or not two_ways:
        return DateOrder(order)
    return DateOrder(order, "dotted" if any(date.is_dotted for date in written) else "ambiguous")


def _may_start_with_year(dates: Sequence[WrittenDate]) -> bool:
    """Whether dates such as 26/03/05 and 26/03/17 lie far closer together with the year first."""
    short = [date for date in dates if date.has_short_year and date.ymd != date.dmy]
    leading = [date.ymd.year for date in short if date.ymd and date.ymd.as_date()]
    if not short or len(leading) < len(short):
        return False
    trailing = [date.dmy.year for date in short]
    return max(trailing) - min(trailing) > max(max(leading) - min(leading), _USUAL_YEARS)


def order_question(example: str, doubt: Doubt | None) -> str:
    """Ask for the order of a column's dates. `example` is one of them, in quotes."""
    if doubt == "year_first":
        return (
            f"Dates such as {example} may start with the year. If so, set `date_order=ymd`; if "
            "not, `date_order=dmy` for the day first, or `date_order=mdy` for the month."
        )
    return (
        f"Dates such as {example} do not show whether the day or the month comes first. Set "
        "`date_order=dmy` if it is the day, or `date_order=mdy` if it is the month."
    )

"""Reads one cell as a date, in each order of day, month and year."""

import datetime
import re
from calendar import monthrange
from typing import NamedTuple

from topsis_rad.periods import EARLIEST_DATE, LATEST_DATE
from topsis_rad.spreadsheets.dates.month_names import MONTHS
from topsis_rad.spreadsheets.formats.grid import Amount, Cell
from topsis_rad.spreadsheets.words import fold, label_of

DATE_ORDERS = ("dmy", "mdy", "ymd")
FIRST_YEAR, LAST_YEAR = EARLIEST_DATE.year, LATEST_DATE.year

_LONGEST = 100
# Two digits stand for a year from 1969 to 2068, as in POSIX.
_CENTURY_TURN = 69
# A smaller number is rather a year, a month or a count than a day before 1927.
_SERIALS = range(10_000, 110_000)
_TIME = re.compile(
    r"(?<=\d)(?:,? +(?:at |um |- )?|[Tt_:])"
    r"(?:\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)?|\d\d\.\d\d\.\d\d|\d{6}|\d\d?(?= ?[AaPp][Mm]))"
    r"(?:\s?[A-Za-z][A-Za-z./_]{0,30})?(?: ?[-+]\d\d?(?::?\d\d)?)?(?: [A-Z]{1,5}|\[[\w/]+\])?$"
    r"|(?<=\d{4}-\d\d-\d\d)(?:Z|[-+]\d\d:\d\d)$"
)
_WEEKDAY = re.compile(
    r"^(?:[^\W\d_][\w-]{1,14}\.?,|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?"
    r"|[a-z]{3,7}(?:di|dag|tag)|dimanche|mittwoch) "
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年년] ?)(\d\d?)(?:[-/.月월] ?)(\d\d?)[.日일]?([ t].*)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d$)( .*)?")
_MONTH_ALONE = re.compile(r"(\d{4})(?:[-/]|-?m|[年년] ?)(\d\d?)[月월]?|(\d\d?)[-/](\d{4})")
_PACKED = re.compile(r"((?:19|2[01])\d\d)(\d\d)(\d\d)(?:\d{6})?")
_MONTH_AS_NUMBER = re.compile(r"((?:19|2[01])\d\d)\.?(\d\d)|(\d\d)\.(\d{4})")
_SERIAL = re.compile(r"(\d{5,6})(?:[.,]\d+)?")
_PART = re.compile(r"\d+|[^\W\d_]+")
_FILLERS = frozenset(label_of("st nd rd th of the de del er o \u0433 года r roku").split())


class YearMonthDay(NamedTuple):
    """A date as it is written, which may be an impossible one. A month alone has no day."""

    year: int
    month: int
    day: int | None = None

    @property
    def is_in_range(self) -> bool:
        return FIRST_YEAR <= self.year <= LAST_YEAR

    def as_date(self) -> datetime.date | None:
        """The date, or a month's last day. None if there is no such date."""
        try:
            last = monthrange(self.year, self.month)[1]
            return datetime.date(self.year, self.month, last if self.day is None else self.day)
        except ValueError:
            return None

    def __str__(self) -> str:
        return f"{self.year:04}-{self.month:02}" + ("" if self.day is None else f"-{self.day:02}")


class WrittenDate(NamedTuple):
    """A cell's date in each of the `DATE_ORDERS`. `ymd` is None if the year is plainly last."""

    dmy: YearMonthDay
    mdy: YearMonthDay
    ymd: YearMonthDay | None
    is_dotted: bool = False
    has_short_year: bool = False
    # Text follows that is no time of day, as in "2026-03-01 to 2026-03-31".
    has_remark: bool = False

    def in_order(self, order: str) -> YearMonthDay | None:
        return self[:3][DATE_ORDERS.index(order)]


def without_time(cell: Cell) -> Cell:
    """A cell without its time of day and its zone, so that the lines of one day are alike."""
    if isinstance(cell, str):
        return _TIME.sub("", cell) if len(cell) <= _LONGEST else cell
    is_serial = _SERIALS.start <= cell < _SERIALS.stop and not isinstance(cell, Amount)
    return cell // 1 if is_serial else cell


def parse_date(cell: Cell, epoch: datetime.date | None = None) -> WrittenDate | None:
    """Parse a cell such as "31-Mar-26 14:05". None if it is not written like a date.

    With an `epoch`, the day that a spreadsheet counts from, numbers may be dates too: serial
    numbers, and months such as 202603.
    """
    text = fold(without_time(cell))
    if isinstance(cell, Amount):
        return None
    return (
        _parse_text(text)
        or (_parse_text(_WEEKDAY.sub("", text)) if text[:1].isalpha() else None)
        or (_parse_number(text, epoch) if epoch else None)
    )


def _parse_text(text: str) -> WrittenDate | None:
    if found := _YEAR_FIRST.fullmatch(text):
        return _plain(*found.groups()[:3])._replace(has_remark=bool(found[4]))
    if found := _YEAR_LAST.fullmatch(text):
        first, sign, second, year, remark = found.groups()
        return WrittenDate(
            _date(year, second, first),
            _date(year, first, second),
            _date(first, second, year) if len(first) == len(year) else None,
            is_dotted=sign == ".",
            has_short_year=len(year) == 2,
            has_remark=bool(remark),
        )
    if found := _MONTH_ALONE.fullmatch(text):
        return _plain(found[1] or found[4], found[2] or found[3])
    if found := _PACKED.fullmatch(text):
        return _plain(*found.groups())
    return _parse_named_month(text) if len(text) <= _LONGEST else None


def _parse_named_month(text: str) -> WrittenDate | None:
    if "(" in text or "[" in text:
        return None
    parts = [part for part in _PART.findall(label_of(text)) if part not in _FILLERS]
    months = [str(MONTHS[part]) for part in parts if part in MONTHS]
    if len(months) != 1:
        return None
    # Each number stands for its count of digits, and the month for M.
    shape = "".join(
        str(min(len(part), 9)) if part.isdecimal() else "M" if part in MONTHS else "?"
        for part in parts
    )
    month, numbers = months[0], [part for part in parts if part.isdecimal()]
    if shape in ("M4", "4M", "M2"):
        return _plain(numbers[0], month)
    if shape in ("4M1", "4M2"):
        return _plain(numbers[0], month, numbers[1])
    if shape == "2M2":
        return _plain(numbers[1], month, numbers[0])._replace(
            ymd=_date(numbers[0], month, numbers[1])
        )
    if shape in ("1M2", "1M4", "2M4", "M12", "M22", "M14", "M24"):
        return _plain(numbers[1], month, numbers[0])
    return None


def _parse_number(text: str, epoch: datetime.date) -> WrittenDate | None:
    if found := _MONTH_AS_NUMBER.fullmatch(text):
        return _plain(found[1] or found[4], found[2] or found[3])
    if (found := _SERIAL.fullmatch(text)) and int(found[1]) in _SERIALS:
        day = epoch + datetime.timedelta(int(found[1]))
        return _plain(*day.isoformat().split("-"))
    return None


def _plain(year: str, month: str, day: str | None = None) -> WrittenDate:
    """A date that reads the same in every order."""
    date = _date(year, month, day)
    return WrittenDate(date, date, date, has_short_year=len(year) == 2)


def _date(year: str, month: str, day: str | None) -> YearMonthDay:
    century = 0 if len(year) == 4 else 2000 if int(year) < _CENTURY_TURN else 1900
    return YearMonthDay(century + int(year), int(month), None if day is None else int(day))

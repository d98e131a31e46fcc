"""Reads the column of the lines' dates, and reports those that are faulty or odd."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Flags, Indices
from topsis_rad.errors import MAX_FAULTS
from topsis_rad.lazy import cached_property
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.coded.cells import CodedCells, Codes
from topsis_rad.spreadsheets.dates.date_columns import (
    DateOrder,
    order_question,
    parse_dates,
    settle_order,
)
from topsis_rad.spreadsheets.dates.spellings import FIRST_YEAR, LAST_YEAR, WrittenDate
from topsis_rad.spreadsheets.findings import FindingCollector, counted, list_rows
from topsis_rad.spreadsheets.formats.grid import UNCALCULATED, single_line_of
from topsis_rad.text import quote

_FIRST_PART = {"dmy": "day", "mdy": "month", "ymd": "year"}
_MONTHS = 12
# What databases write in place of no date.
_PLACEHOLDERS = {(1900, 1, 1), (1970, 1, 1)}


@dataclass(frozen=True)
class ParsedDates:
    """A column's dates. `codes` has, for each row, the place of its date in `distinct`."""

    distinct: Sequence[WrittenDate | None]
    codes: Codes

    @classmethod
    def of(cls, cells: CodedCells, epoch: datetime.date) -> "ParsedDates":
        places: dict[WrittenDate | None, int] = {}
        codes = [
            places.setdefault(each, len(places)) for each in parse_dates(cells.distinct, epoch)
        ]
        return cls(list(places), np.array(codes, np.uint32)[cells.codes])

    def take(self, rows: Flags) -> "ParsedDates":
        """The dates of some rows. Those that none of them has become None."""
        codes = self.codes[rows]
        counts = np.bincount(codes, minlength=len(self.distinct)).tolist()
        used = [date if count else None for date, count in zip(self.distinct, counts, strict=True)]
        return ParsedDates(used, codes)

    def flags(self, test: Callable[[WrittenDate], object]) -> Flags:
        """Flag the rows that have a date which passes a test."""
        return np.array([bool(date and test(date)) for date in self.distinct], np.bool_)[self.codes]


@dataclass
class DayReader:
    """Reads the lines' dates. `rows` are their row numbers.

    Lines that are not `selected`, as by a filter, help to settle the order but cause no errors.
    """

    dates: ParsedDates
    cells: CodedCells
    rows: Sequence[int]
    selected: Flags
    column: int
    chosen_order: str | None
    findings: FindingCollector
    # Whether another column may be the right one. This one's faults would then bury that question.
    is_in_doubt: bool

    @cached_property
    def settled(self) -> DateOrder:
        return settle_order(self.dates.distinct, self.chosen_order)

    @property
    def order(self) -> str | None:
        """The order of day, month and year, if it matters and is known."""
        matters = any(date and date.dmy != date.mdy for date in self.dates.distinct)
        is_known = self.settled.doubt not in ("ambiguous", "year_first")
        return self.chosen_order or (self.settled.order if matters and is_known else None)

    def read(self, today: datetime.date) -> Indices:
        """Each selected line's day as an ordinal, or 0 where it is faulty."""
        ordinals = [
            day.toordinal() if date and (day := self._day_of(date)) else 0
            for date in self.dates.distinct
        ]
        days = np.array(ordinals, np.int64)[self.dates.codes]
        self._report_doubt()
        is_faulty = (days == 0) & self.selected & (not self.is_in_doubt)
        for index in np.flatnonzero(is_faulty)[:MAX_FAULTS].tolist():
            self._report_fault(index)
        self._warn_of_future(days * self.selected, today)
        self._warn_of_half_converted()
        self._warn_of_short_months()
        return days[self.selected]

    def _day_of(self, date: WrittenDate) -> datetime.date | None:
        is_sound = not date.has_remark and date.dmy not in _PLACEHOLDERS
        written = date.in_order(self.settled.order) if is_sound else None
        return written.as_date() if written and written.is_in_range else None

    def _report_doubt(self) -> None:
        doubt = self.settled.doubt
        if doubt in (None, "mixed"):
            return
        other = "ymd" if doubt == "year_first" else "mdy"
        is_doubtful = self.dates.flags(lambda date: date.in_order(other) != date.dmy)
        for index in np.flatnonzero(is_doubtful)[:1].tolist():
            if doubt == "dotted":
                self.findings.warn(
                    "date_order_assumed",
                    f"Dates such as {self._quoted(index)} are read with the day first, as is usual "
                    "with dots. If the month is first, set `date_order=mdy`.",
                    column=self.column,
                    option="date_order",
                )
            else:
                detail = order_question(self._quoted(index), doubt)
                self.findings.error(
                    "ambiguous_date", detail, column=self.column, option="date_order"
                )

    def _report_fault(self, index: int) -> None:
        cell, row, text = self.cells[index], self.rows[index], self._quoted(index)
        date, order = self.dates.distinct[self.dates.codes[index]], self.settled.order
        cure, option = f"or leave the row out with `skip_row={row}`.", "skip_row"
        is_placeholder = date is not None and date.dmy in _PLACEHOLDERS
        if is_placeholder or cell == UNCALCULATED or words.is_missing(words.fold(cell)):
            cause = f"{text} stands for no date." if is_placeholder else "The line has no date."
            code = "missing_date"
            detail = (
                f"{cause} Fill in the cell, {cure} To leave out all such lines, filter this column "
                "by period, as in `filter=HEADER:2026`."
            )
        elif date is None or date.has_remark:
            code, detail = "not_a_date", f"{text} is not a date. Write it as 2026-03-31, {cure}"
        elif (written := date.in_order(order)) and not written.is_in_range:
            code = "impossible_date"
            detail = f"{text} is not in the years {FIRST_YEAR} to {LAST_YEAR}. Correct it, {cure}"
        elif date.dmy.as_date() or date.mdy.as_date():
            whose = f"`date_order={order}` says" if self.chosen_order else "other lines have it"
            code, option = "mixed_date_orders", "date_order" if self.chosen_order else option
            detail = (
                f"{text} does not have the {_FIRST_PART[order]} first, as {whose}. Write all dates "
                f"in one order, {cure}"
            )
        else:
            code, detail = "impossible_date", f"There is no such day as {text}. Correct it, {cure}"
        self.findings.error(code, detail, row=row, column=self.column, option=option)

    def _warn_of_future(self, days: Indices, today: datetime.date) -> None:
        # It is tomorrow somewhere, and a month alone stands for its last day.
        is_this_month = self.dates.flags(lambda date: date.dmy == (today.year, today.month, None))
        future = np.flatnonzero((days > today.toordinal() + 1) & ~is_this_month).tolist()
        if future:
            latest = datetime.date.fromordinal(int(days.max()))
            self.findings.warn(
                "future_dates",
                f"The date is in the future in {counted(len(future), 'line')}, up to {latest}: "
                f"{list_rows([self.rows[index] for index in future])}. Check the year, and that "
                "this is the right column.",
                column=self.column,
                option="date_column",
            )

    def _warn_of_half_converted(self) -> None:
        """Warn where a spreadsheet seems to have swapped day and month wherever it could.

        It then leaves the dates past the 12th as text, and makes real dates of the others.
        """
        texts = [date for date in self.dates.distinct if date and date.dmy != date.mdy]
        real = [date.dmy for date in self.dates.distinct if date and date.dmy == date.mdy]
        if (
            texts
            and all(max(date.dmy.month, date.mdy.month) > _MONTHS for date in texts)
            and all(date.day and date.day <= _MONTHS for date in real)
            and any(date.day != date.month for date in real)
        ):
            self.findings.warn(
                "dates_may_be_swapped",
                "Dates past the 12th are written in one way and all others in another, as when a "
                "spreadsheet has swapped day and month where it could. Check some against the "
                "source, or send the export as it came.",
                column=self.column,
            )

    def _warn_of_short_months(self) -> None:
        is_short = self.dates.flags(lambda date: date.has_short_year and date.dmy.day is None)
        for index in np.flatnonzero(is_short & self.selected)[:1].tolist():
            self.findings.warn(
                "month_assumed",
                f"Dates such as {self._quoted(index)} are read as a month and its year. If the "
                "number is a day, add the year.",
                column=self.column,
            )

    def _quoted(self, index: int) -> str:
        return quote(single_line_of(self.cells[index]))

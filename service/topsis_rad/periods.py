"""Calendars and their periods.

A *month number* counts the months from January of the year 0, and a *day* is `date.toordinal()`.
"""

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal, Self, get_args

import numpy as np

from topsis_rad.arrays import Indices

PeriodKind = Literal["month", "quarter", "half_year", "year"]
PERIOD_KINDS: tuple[PeriodKind, ...] = get_args(PeriodKind)
MAX_WINDOW = 120
# An observation dated outside these is a mistake.
EARLIEST_DATE, LATEST_DATE = date(1900, 1, 1), date(2199, 12, 31)

_MONTHS_IN = {"month": 1, "quarter": 3, "half_year": 6, "year": 12}
_SUFFIXES = {"month": "-{:02}", "quarter": "-Q{}", "half_year": "-H{}", "year": ""}
_NAME = re.compile(r"(?!0000)([0-9]{4})(?:-(0[1-9]|1[0-2])|-Q([1-4])|-H([12]))?", re.IGNORECASE)
_NUMPY_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True, order=True)
class Period:
    """A month, quarter, half year or year. Those of one kind sort by time."""

    kind: PeriodKind
    first_month: int

    @classmethod
    def parse(cls, name: str) -> Self | None:
        """The period that is written so, such as 2026-03, 2026-Q1, 2026-H1 or 2026."""
        if not (found := _NAME.fullmatch(name)):
            return None
        year, *parts = found.groups()
        kind, part = next(pair for pair in zip(PERIOD_KINDS, [*parts, 1], strict=True) if pair[1])
        return cls(kind, int(year) * 12 + (int(part) - 1) * _MONTHS_IN[kind])

    @property
    def name(self) -> str:
        year, month = divmod(self.first_month, 12)
        return f"{year:04}" + _SUFFIXES[self.kind].format(month // _MONTHS_IN[self.kind] + 1)

    @property
    def months(self) -> range:
        return range(self.first_month, self.first_month + _MONTHS_IN[self.kind])

    @property
    def start(self) -> date:
        year, month = divmod(self.first_month, 12)
        return date(year, month + 1, 1)

    @property
    def end(self) -> date:
        year, month = divmod(self.months[-1], 12)
        return date(year, month + 1, monthrange(year, month + 1)[1])


@dataclass(frozen=True)
class Calendar:
    """How a problem's time is divided, and over how many periods a value is formed."""

    period: PeriodKind
    window: int = 1

    def period_of(self, day: date) -> Period:
        return self.period_of_month(day.year * 12 + day.month - 1)

    def period_of_month(self, month: int) -> Period:
        return Period(self.period, month - month % _MONTHS_IN[self.period])

    def count_by_period(self, month_counts: Mapping[int, int]) -> Counter[Period]:
        """Add up counts by month into their periods, keeping their order."""
        counts: Counter[Period] = Counter()
        for month, count in month_counts.items():
            counts[self.period_of_month(month)] += count
        return counts

    def window_months(self, period: Period) -> range:
        """The months of the window that ends with the period."""
        stop = period.months.stop
        return range(stop - self.window * len(period.months), stop)


def months_of(days: Indices) -> Indices:
    """The month number of each day."""
    since_epoch = (days - _NUMPY_EPOCH.toordinal()).astype("datetime64[D]")
    return since_epoch.astype("datetime64[M]").astype(np.int64) + _NUMPY_EPOCH.year * 12

"""Ranks each period of a file of order lines as the service would, and stores nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Flags, Indices
from topsis_rad.engine.aggregates import Entries, FormedValues, form_values
from topsis_rad.engine.model import Criterion, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import InvalidError
from topsis_rad.operations.evaluations.rankings import (
    RankingReport,
    RankingRequest,
    rank_alternatives,
)
from topsis_rad.operations.files.lines import (
    count_by_period,
    observed_criteria_of,
    quantities_of,
    suppliers_of,
)
from topsis_rad.operations.files.tables import RowValues, choose_method, groups_of, profile_of
from topsis_rad.operations.periods.inputs.membership import is_member
from topsis_rad.operations.periods.inputs.observed import gap_warnings
from topsis_rad.operations.problems.value_table import AlternativeInput
from topsis_rad.periods import Calendar, Period, months_of
from topsis_rad.settings import Settings
from topsis_rad.spreadsheets.lines.line_table import Lines, LineTable
from topsis_rad.store.models import now
from topsis_rad.store.observations.reader import NEVER


@dataclass(frozen=True)
class PeriodRanking:
    period: Period
    observation_count: int
    # With the values that were formed.
    alternatives: Sequence[AlternativeInput]
    report: RankingReport


def rank_periods(
    settings: Settings,
    table: LineTable,
    calendar: Calendar,
    method: str | None,
    normalization: Normalization | None,
) -> tuple[list[PeriodRanking], list[Notice]]:
    """Return the ranking of each period that has lines, oldest first, and the file's warnings."""
    method, notices = choose_method(table, method)
    criteria, entries = observed_criteria_of(table), _entries_of(table.lines)
    request = RankingRequest(
        criteria,
        [],
        method,
        normalization,
        profile_of(table),
        groups_of(table),
        calendar,
    )
    former = _Former(criteria, calendar, entries, suppliers_of(table))
    rankings = []
    for period, count in count_by_period(calendar, entries.days).items():
        alternatives, warnings = former.form(period)
        try:
            report = rank_alternatives(settings, replace(request, alternatives=alternatives))
        except InvalidError as error:
            detail = f"{period.name} cannot be ranked. {error.detail}"
            raise InvalidError(detail, code=error.code) from error
        report = replace(report, warnings=[*_if_not_ended(period), *warnings, *report.warnings])
        rankings.append(PeriodRanking(period, count, alternatives, report))
    if not rankings:
        raise InvalidError("No line has a value, so there is nothing to rank.", code="no_rows")
    return rankings, notices


class _Former:
    """Forms the suppliers' values for one period after another."""

    def __init__(
        self,
        criteria: Sequence[Criterion],
        calendar: Calendar,
        entries: Entries,
        suppliers: Sequence[AlternativeInput],
    ) -> None:
        self._criteria, self._calendar, self._entries = criteria, calendar, entries
        self._suppliers, self._months = suppliers, months_of(entries.days)
        self._first_months = np.full(len(suppliers), NEVER)
        self._first_months[entries.owners] = self._months
        np.minimum.at(self._first_months, entries.owners, self._months)

    def form(self, period: Period) -> tuple[list[AlternativeInput], list[Notice]]:
        """The suppliers that had begun by the period's end, and the warnings about their gaps."""
        criteria, window = self._criteria, self._calendar.window_months(period)
        start = 0 if any(each.is_carried for each in criteria) else window.start
        lines = np.flatnonzero((self._months >= start) & (self._months < window.stop))
        entries = _take(self._entries, lines)
        values, counts = form_values(criteria, window, entries, len(self._suppliers))
        begun = np.flatnonzero(is_member(self._first_months, window[-1])).tolist()
        begun.sort(key=lambda owner: self._suppliers[owner]["key"])
        columns = {criterion.key: column for column, criterion in enumerate(criteria)}
        alternatives: list[AlternativeInput] = [
            {**self._suppliers[owner], "values": RowValues(columns, values, owner)}
            for owner in begun
        ]
        keys, formed = (
            [each["key"] for each in alternatives],
            FormedValues(values[begun], counts[begun]),
        )
        return alternatives, list(gap_warnings(criteria, window, period, keys, formed))


def _entries_of(lines: Lines) -> Entries:
    """The lines that the service would store: those with a value or a reference."""
    is_kept = np.count_nonzero(~np.isnan(lines.values), axis=1) > 0
    if lines.references:
        is_kept |= np.fromiter(map(bool, lines.references), np.bool_)
    return _take(Entries(lines.owners, lines.days, quantities_of(lines), lines.values), is_kept)


def _take(entries: Entries, rows: Indices | Flags) -> Entries:
    return Entries._make(each[rows] for each in entries)


def _if_not_ended(period: Period) -> Iterator[Notice]:
    if period.end >= now().date():
        yield Notice("period_not_ended", "The period has not ended, so more lines may come.")

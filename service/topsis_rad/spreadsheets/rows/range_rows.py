"""Tells Min and Max rows that give the valid range from workings, and from a supplier named Max.

Workings repeat the columns' own lowest and highest values. As a range, they would refuse next
month's. A row that is not taken here is left to `summaries`, which asks if it is in doubt.
"""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector, list_rows
from topsis_rad.spreadsheets.formats.grid import GridRow, single_line_of
from topsis_rad.spreadsheets.layout.setting_rows import bare_bound_of
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.spreadsheets.rows.summaries import summary_label

# Marks often reach these, so a row that equals them may still have been typed.
_ENDS_OF_SCALES = {"min": {0, 1}, "max": {1, 3, 4, 5, 6, 7, 9, 10, 20, 100}}
# A row of nothing but these is taken for a scale, even where the marks reach it.
_USUAL_ENDS = {"min": {0, 1}, "max": {1, 5, 10, 100}}
# How many totals and notes may stand between the suppliers and a table's end.
_EDGE_ROWS = 50
_MAX_CANDIDATES = 6


@dataclass
class _Candidate:
    """A row named Min or Max that stands outside the suppliers, with counts of its numbers."""

    kind: str
    row: GridRow
    # Above the header, or with a setting row between it and the suppliers.
    is_among_settings: bool
    is_set_apart: bool
    numbers: int = 0
    # Equal to the lowest or the highest value of their column.
    extremes: int = 0
    # Those of the extremes that end no usual scale.
    odd_extremes: int = 0
    ends_of_scales: int = 0
    usual_ends: int = 0
    zeros: int = 0
    # Those that some value lies beyond.
    broken: int = 0

    @property
    def repeats_values(self) -> bool:
        return self.extremes == self.numbers

    @property
    def is_usual_scale(self) -> bool:
        return self.usual_ends == self.numbers


def find_range_rows(
    above: Sequence[tuple[str, GridRow]],
    rows: Sequence[GridRow],
    setting_rows: Sequence[int],
    key_column: int,
    kept: Set[int],
    stored_keys: Set[str],
    findings: FindingCollector,
) -> list[tuple[str, GridRow]]:
    """Return the rows that give the valid range, each with its kind, and report the workings.

    `above` are the Min and Max rows above the header with their kinds, and `rows` may be suppliers.
    """

    def is_outside(row: GridRow) -> bool:
        if row.number in kept or single_line_of(row.cell(key_column)) in stored_keys:
            return False
        return bool(bare_bound_of(row, key_column) or summary_label(row, key_column))

    def is_note(row: GridRow) -> bool:
        return len(row.filled) < 3 and not any(map(is_number, row.filled))

    top = list(takewhile(is_outside, rows[:_EDGE_ROWS]))
    last_rows = reversed(rows[max(len(top), len(rows) - _EDGE_ROWS) :])
    bottom = list(takewhile(lambda row: is_outside(row) or is_note(row), last_rows))
    suppliers = range(len(top), len(rows) - len(bottom))
    edge = list(filter(is_outside, top + bottom[::-1]))
    bounds = [*above, *((kind, row) for row in edge if (kind := bare_bound_of(row, key_column)))]
    if not suppliers or not 0 < len(bounds) <= _MAX_CANDIDATES:
        return []
    first, last = rows[suppliers[0]], rows[suppliers[-1]]
    candidates = []
    for kind, row in bounds:
        start, end = (
            (row.number, first.number) if row.number < first.number else (last.number, row.number)
        )
        is_among_settings = (kind, row) in above or any(start < each < end for each in setting_rows)
        candidates.append(_Candidate(kind, row, is_among_settings, end > start + 1))
    _compare_with_columns(candidates, rows, suppliers, key_column)
    candidates = [each for each in candidates if each.numbers]
    typed = _typed(candidates)
    _warn_of_workings([each for each in candidates if each not in typed], findings)
    is_paired = len({each.kind for each in typed}) == 2
    has_statistics = any(
        summary_label(row, key_column) in words.AVERAGES | words.STATISTICS
        for row in edge
        if not bare_bound_of(row, key_column)
    )
    return [
        (each.kind, each.row)
        for each in typed
        if each.is_among_settings
        or (not has_statistics and _is_range(each, is_paired, len(first.filled)))
    ]


def _typed(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """The rows that are no workings. One that only ends scales goes with its partner."""
    if all(each.repeats_values for each in candidates):
        return list(candidates) if all(each.is_usual_scale for each in candidates) else []
    return [
        each
        for each in candidates
        if not each.repeats_values or each.ends_of_scales == each.numbers
    ]


def _is_range(candidate: _Candidate, is_paired: bool, usual_cells: int) -> bool:
    """Judge a row that stands where a supplier, or workings that are out of date, could stand."""
    if 2 * candidate.odd_extremes > candidate.numbers:
        return False
    if is_paired or candidate.zeros == candidate.numbers:
        return True
    has_gaps = len(candidate.row.filled) < usual_cells
    if candidate.broken:
        return has_gaps and candidate.ends_of_scales == candidate.numbers
    return (has_gaps and candidate.is_usual_scale) or candidate.is_set_apart


def _compare_with_columns(
    candidates: Sequence[_Candidate], rows: Sequence[GridRow], suppliers: range, key_column: int
) -> None:
    """Count, for each candidate, how its numbers relate to the suppliers' values."""
    ordinary = [index for index in suppliers if summary_label(rows[index], key_column) is None]
    for column in range(max(len(each.row.cells) for each in candidates)):
        claims = [each.row.cell(column) for each in candidates]
        if column == key_column or not any(map(is_number, claims)):
            continue
        parsed = parse_cells(claims + [rows[index].cell(column) for index in ordinary])
        claimed, values = np.split(parsed.values_with(parsed.decimal_mark), [len(claims)])
        lowest = float(np.fmin.reduce(values, initial=np.nan))
        highest = float(np.fmax.reduce(values, initial=np.nan))
        for each, value in zip(candidates, claimed.tolist(), strict=True):
            # Over a column of words or gaps, MIN and MAX give 0.
            if np.isnan(value) or (np.isnan(lowest) and value == 0):
                continue
            is_extreme, ends_scale = value in (lowest, highest), value in _ENDS_OF_SCALES[each.kind]
            each.numbers += 1
            each.extremes += is_extreme
            each.odd_extremes += is_extreme and not ends_scale
            each.ends_of_scales += ends_scale
            each.usual_ends += value in _USUAL_ENDS[each.kind]
            each.zeros += value == 0
            each.broken += lowest < value if each.kind == "min" else highest > value


def _warn_of_workings(workings: Sequence[_Candidate], findings: FindingCollector) -> None:
    if workings:
        names = " and ".join(dict.fromkeys(f"Valid {each.kind}" for each in workings))
        findings.warn(
            "range_not_read",
            f"No valid range is taken from {list_rows([each.row.number for each in workings])}, "
            "whose numbers are just the lowest or highest values in the columns. If other values "
            f"are to be refused, write {names} as the label.",
        )

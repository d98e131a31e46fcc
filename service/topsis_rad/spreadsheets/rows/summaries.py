"""Tells total and average rows from suppliers with such names, by their numbers."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, fields

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import Cell, GridRow, single_line_of
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.numerals import is_number
from topsis_rad.text import quote

_TOTALS_AND_AVERAGES = words.TOTALS | words.AVERAGES
_LABELS = _TOTALS_AND_AVERAGES | words.STATISTICS | {"ø", "\N{GREEK SMALL LETTER SIGMA}"}
_SAP_TOTALS = frozenset(["*", "**", "***"])
# Firms and people go by these too, so the numbers must confirm the label.
_ALSO_SUPPLIER_NAMES = frozenset(["total", "media", "soma", "suma", "summa", "overall"])
_MAY_BE_LABEL = re.compile("|".join(sorted({label[:3] for label in _LABELS | {"média"}})))


@dataclass(frozen=True)
class _Evidence:
    """Counts of a row's numbers: all, and those that relate in each way to their columns."""

    numbers: int
    sums: int
    means: int
    # Equal to the only value above it, as in the subtotal of one row.
    repeats: int
    # Over one and a half times the highest.
    far_higher: int
    # Equal to the highest or the lowest.
    extremes: int
    none_higher: int
    none_lower: int

    @property
    def matches(self) -> int:
        return self.sums + self.means

    @property
    def fits_throughout(self) -> bool:
        return 0 < self.numbers == self.matches + self.repeats

    @property
    def adds_up(self) -> bool:
        return self.fits_throughout or self.matches > self.numbers / 2


def find_summary_rows(
    rows: Sequence[GridRow],
    key_column: int,
    kept: Set[int],
    stored_keys: Set[str],
    findings: FindingCollector,
) -> set[int]:
    """Return the numbers of the rows that are totals, averages or other statistics.

    A row that could also be a supplier is reported as an error, unless its key is stored already.
    """
    labels = {
        index: label
        for index, row in enumerate(rows)
        if row.number not in kept and (label := summary_label(row, key_column)) is not None
    }
    if not labels:
        return set()
    found = set()
    verdicts = judge_summaries(rows, key_column, labels, lambda at: [row.cell(at) for row in rows])
    for index, verdict in zip(labels, verdicts, strict=True):
        if verdict:
            found.add(rows[index].number)
        elif verdict is None and single_line_of(rows[index].cell(key_column)) not in stored_keys:
            ask_if_summary(rows[index], key_column, labels[index], findings)
    return found


def judge_summaries(
    rows: Sequence[GridRow],
    key_column: int,
    labels: Mapping[int, str],
    cells_of: Callable[[int], Sequence[Cell]],
) -> Iterator[bool | None]:
    """Give a verdict on each row in `labels`, by its index. `cells_of` gives a whole column."""
    ordinary = [index for index in range(len(rows)) if index not in labels]
    while ordinary and len(rows[ordinary[-1]].filled) < 2:
        ordinary.pop()
    statistics = sum(label in words.STATISTICS | words.AVERAGES for label in labels.values())
    candidates = {index: rows[index] for index in labels}
    for index, evidence in zip(
        labels, _gather_evidence(candidates, key_column, cells_of), strict=True
    ):
        label, row = labels[index], candidates[index]
        is_outside = not ordinary or not ordinary[0] < index < ordinary[-1]
        if label in words.MIN_MAX:
            is_full = bool(ordinary) and len(row.filled) >= len(rows[ordinary[0]].filled)
            is_like_others = statistics == 1 and (is_full or not is_outside)
            yield _judge_min_max(label, evidence, is_outside, is_like_others)
        elif label in _LABELS:
            yield _judge_label(label, evidence, is_outside)
        elif label:
            yield _judge_name(label, evidence, rows[index - 1])
        else:
            yield _judge_keyless(row, evidence)


def ask_if_summary(row: GridRow, key_column: int, label: str, findings: FindingCollector) -> None:
    """Report a row that could be a summary or a supplier."""
    findings.error(
        "ambiguous_row",
        f"{quote(single_line_of(row.cell(key_column) or row.filled[0]))} reads like a total or an "
        "average, but its numbers do not settle it. If it is a supplier, set "
        f"`keep_row={row.number}`; if not, `skip_row={row.number}`.{range_cure(label)}",
        row=row.number,
        option="keep_row",
    )


def range_cure(label: str) -> str:
    """The sentence that tells how to make a valid range of a Min or Max row. Empty for others."""
    bound = words.BARE_BOUNDS.get(label.partition(" ")[0])
    return f" If it gives the valid range, name it Valid {bound}." if bound else ""


def summary_label(row: GridRow, key_column: int) -> str | None:
    """The label of a row that may be a summary, or None. It may be empty if the row has no key."""
    cell = row.cell(key_column)
    if cell == "":
        label = words.label_of(row.filled[0])
        return label if _LABELS.intersection(label.split()) else ""
    return summary_label_of(cell)


def summary_label_of(cell: Cell) -> str | None:
    """The label of a cell that reads like Total or Metals Total, or None."""
    if cell in _SAP_TOTALS:
        return "subtotal"
    if not isinstance(cell, str) or not _MAY_BE_LABEL.search(cell.lower()) or cell[0] in "=+@'":
        return None
    label = words.label_of(cell)
    parts = label.split()
    if not parts or parts[-1] in words.LEGAL_FORMS:
        return None
    return label if label in _LABELS or {parts[0], parts[-1]} & _TOTALS_AND_AVERAGES else None


# Each verdict is true for a summary, false for a supplier, and None where it could be either.


def _judge_label(label: str, evidence: _Evidence, is_outside: bool) -> bool | None:
    """Judge a row whose whole label is a summary's, such as Total or Average."""
    if evidence.adds_up or not evidence.numbers or (evidence.matches and evidence.far_higher):
        return True
    if label in _ALSO_SUPPLIER_NAMES:
        return True if is_outside and (evidence.sums or evidence.far_higher) else None
    return True if is_outside or label.endswith("total") else None


def _judge_min_max(
    label: str, evidence: _Evidence, is_outside: bool, is_like_others: bool
) -> bool | None:
    """Judge a row named Min or Max. Max is also a first name, so its numbers must fit."""
    if not evidence.numbers:
        return True
    if not is_outside:
        return False if is_like_others else None
    is_bound = evidence.numbers == (evidence.none_higher if label == "max" else evidence.none_lower)
    if evidence.extremes == evidence.numbers and (is_bound or not is_like_others):
        return True
    return None if is_bound or not is_like_others else False


def _judge_keyless(row: GridRow, evidence: _Evidence) -> bool:
    """Judge a row with no key.

    One with text needs more evidence, since it may be an order line that omits its supplier.
    """
    has_text = len(row.filled) > evidence.numbers
    return evidence.adds_up and (not has_text or evidence.sums > 1)


def _judge_name(label: str, evidence: _Evidence, above: GridRow) -> bool | None:
    """Judge a name that starts or ends like a summary: Metals Total, or Total Energies.

    One number may fit by chance, so it is not enough alone.
    """
    first, *rest = label.split()
    if evidence.sums and (evidence.adds_up or evidence.far_higher):
        return True
    names_group = first not in _TOTALS_AND_AVERAGES or " ".join(rest) in map(
        words.label_of, above.filled
    )
    if evidence.fits_throughout and (evidence.numbers > 1 or names_group):
        return True
    is_total = not words.TOTALS.isdisjoint([first, *rest])
    is_far_higher = is_total and evidence.far_higher > evidence.numbers / 2
    return None if evidence.adds_up or is_far_higher else False


def _gather_evidence(
    candidates: Mapping[int, GridRow], key_column: int, cells_of: Callable[[int], Sequence[Cell]]
) -> Iterator[_Evidence]:
    """Compare each candidate row's numbers with their columns. `candidates` are by index."""
    tally = np.zeros((len(fields(_Evidence)), len(candidates)), np.int16)
    ends = np.array(list(candidates))
    # A block of suppliers starts after the candidates that precede it.
    starts = np.maximum.accumulate(
        np.where(np.diff(ends, prepend=-2) > 1, np.concatenate([[0], ends[:-1] + 1]), 0)
    )
    for column in range(max(len(row.cells) for row in candidates.values())):
        if column != key_column and any(is_number(row.cell(column)) for row in candidates.values()):
            parsed = parse_cells(cells_of(column))
            with np.errstate(all="ignore"):
                claimed = parsed.is_number[ends]
                marks = [parsed.decimal_mark] if parsed.decimal_mark else [".", ","]
                comparisons = [
                    _compare_with_column(parsed.values_with(mark), starts, ends) for mark in marks
                ]
            sums, means, repeats, *others = np.any(comparisons, axis=0)
            means &= ~sums
            tally += np.vstack([claimed, sums, means, repeats & ~sums & ~means, *others])
    return (_Evidence(*each.tolist()) for each in tally.T)


def _compare_with_column(column: Floats, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Flag, for each candidate, the relations that `_Evidence` counts in one column.

    Sums and means are tried over the block of suppliers above it, and over the whole column.
    """
    claimed = column[ends]
    values = column.copy()
    values[ends] = np.nan
    sums = np.concatenate([[0], np.nancumsum(values)])
    counts = np.concatenate([[0], np.cumsum(~np.isnan(values))])
    # A shown total is rounded to its last digit.
    tolerance = np.select(
        [claimed == np.round(claimed, n) for n in range(3)], [0.5, 0.05, 0.005], 5e-4
    )
    tolerance = np.minimum(tolerance, 0.02 * abs(claimed)) + 1e-9 * abs(claimed)
    is_sum, is_mean, is_repeat = np.zeros((3, len(ends)), np.bool_)
    for start, end in ((starts, ends), (0, -1)):
        total, size = sums[end] - sums[start], counts[end] - counts[start]
        is_sum |= (size > 1) & (total != 0) & (abs(claimed - total) <= tolerance)
        is_mean |= (size > 1) & (abs(claimed - total / size) <= tolerance)
        is_repeat |= (size == 1) & (abs(claimed - total) <= tolerance)
    highest, lowest = np.fmax.reduce(values), np.fmin.reduce(values)
    is_far_higher = (claimed > 1.5 * highest) & (highest > 0)
    is_extreme = (claimed == highest) | (claimed == lowest)
    return np.array(
        [
            is_sum,
            is_mean,
            is_repeat,
            is_far_higher,
            is_extreme,
            claimed >= highest,
            claimed <= lowest,
        ]
    )

"""Tells total and average rows from suppliers with such names, by their numbers."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, fields

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import Findings
from topsis_rad.spreadsheets.formats.grid import Row, line_of
from topsis_rad.spreadsheets.numbers.number_columns import read_figures
from topsis_rad.text import quote

_SUMS = words.TOTALS | words.AVERAGES
_LABELS = _SUMS | words.STATISTICS | {"ø", "\N{GREEK SMALL LETTER SIGMA}"}
_SAP_TOTALS = frozenset(["*", "**", "***"])
# Firms and people go by these too, so the numbers must bear the label out.
_ALSO_NAMES = frozenset(["total", "media", "soma", "suma", "summa", "overall"])
_HINT = re.compile("|".join(sorted({label[:3] for label in _LABELS | {"média"}})))


@dataclass(frozen=True)
class _Evidence:
    """How many numbers a row has, and how many of them stand so to the rest of their column."""

    numbers: int
    sums: int
    means: int
    # The same as the only value above it, as in the subtotal of one row.
    repeats: int
    towering: int
    # The same as the highest or the lowest.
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


def find_summaries(
    rows: Sequence[Row], key: int, kept: Set[int], stored: Set[str], findings: Findings
) -> set[int]:
    """The numbers of the rows that sum up others. In doubt, a `stored` key is a supplier."""
    labels = {
        at: label
        for at, row in enumerate(rows)
        if row.number not in kept and (label := _label(row, key)) is not None
    }
    if not labels:
        return set()
    ordinary = [at for at in range(len(rows)) if at not in labels]
    while ordinary and len(rows[ordinary[-1]].filled) < 2:
        ordinary.pop()
    statistics = sum(label in words.STATISTICS | words.AVERAGES for label in labels.values())
    found = set()
    for at, evidence in zip(labels, _weigh(rows, key, list(labels)), strict=True):
        is_outside = not ordinary or not ordinary[0] < at < ordinary[-1]
        if labels[at] in words.MIN_MAX:
            is_full = bool(ordinary) and len(rows[at].filled) >= len(rows[ordinary[0]].filled)
            is_like_others = statistics == 1 and (is_full or not is_outside)
            verdict = _judge_min_max(labels[at], evidence, is_outside, is_like_others)
        elif labels[at] in _LABELS:
            verdict = _judge_label(labels[at], evidence, is_outside)
        elif labels[at]:
            verdict = _judge_name(labels[at], evidence, rows[at - 1])
        else:
            verdict = _judge_keyless(rows[at], evidence)
        if verdict:
            found.add(rows[at].number)
        elif verdict is None and line_of(rows[at].at(key)) not in stored:
            findings.error(
                "ambiguous_row",
                f"{quote(line_of(rows[at].at(key) or rows[at].filled[0]))} reads like a total or "
                "an average, but its numbers do not settle it. If it is a "
                f"supplier, set `keep_row={rows[at].number}`; if not, "
                f"`skip_row={rows[at].number}`.",
                row=rows[at].number,
                option="keep_row",
            )
    return found


def _label(row: Row, key: int) -> str | None:
    """The label of a row that may be a summary, which is empty for a row with no key."""
    cell = row.at(key)
    if cell == "":
        label = words.label_of(row.filled[0])
        return label if _LABELS.intersection(label.split()) else ""
    if cell in _SAP_TOTALS:
        return "subtotal"
    if not isinstance(cell, str) or not _HINT.search(cell.lower()) or cell[0] in "=+@'":
        return None
    label = words.label_of(cell)
    parts = label.split()
    if not parts or parts[-1] in words.LEGAL_FORMS:
        return None
    return label if label in _LABELS or {parts[0], parts[-1]} & _SUMS else None


# Each verdict is true for a summary, false for a supplier, and None where it could be either.


def _judge_label(label: str, evidence: _Evidence, is_outside: bool) -> bool | None:
    if evidence.adds_up or not evidence.numbers or (evidence.matches and evidence.towering):
        return True
    if label in _ALSO_NAMES:
        return True if is_outside and (evidence.sums or evidence.towering) else None
    return True if is_outside or label.endswith("total") else None


def _judge_min_max(
    label: str, evidence: _Evidence, is_outside: bool, is_like_others: bool
) -> bool | None:
    """Max is a first name too, and no maximum if another row has more."""
    if not evidence.numbers:
        return True
    if not is_outside:
        return False if is_like_others else None
    is_bound = evidence.numbers == (evidence.none_higher if label == "max" else evidence.none_lower)
    if evidence.extremes == evidence.numbers and (is_bound or not is_like_others):
        return True
    return None if is_bound or not is_like_others else False


def _judge_keyless(row: Row, evidence: _Evidence) -> bool:
    """With text of its own, it may be an order line that leaves its supplier unrepeated."""
    has_text = len(row.filled) > evidence.numbers
    return evidence.adds_up and (not has_text or evidence.sums > 1)


def _judge_name(label: str, evidence: _Evidence, above: Row) -> bool | None:
    """For Metals Total and Total Energies. One number may fit by chance."""
    first, *rest = label.split()
    if evidence.sums and (evidence.adds_up or evidence.towering):
        return True
    names_group = first not in _SUMS or " ".join(rest) in map(words.label_of, above.filled)
    if evidence.fits_throughout and (evidence.numbers > 1 or names_group):
        return True
    is_total = not words.TOTALS.isdisjoint([first, *rest])
    towers = is_total and evidence.towering > evidence.numbers / 2
    return None if evidence.adds_up or towers else False


def _weigh(rows: Sequence[Row], key: int, suspects: list[int]) -> Iterator[_Evidence]:
    tally = np.zeros((len(fields(_Evidence)), len(suspects)), np.int64)
    ends = np.array(suspects)
    # A block of suppliers starts after the suspects that precede it.
    starts = np.maximum.accumulate(
        np.where(np.diff(ends, prepend=-2) > 1, np.concatenate([[0], ends[:-1] + 1]), 0)
    )
    for column in range(max(len(rows[at].cells) for at in suspects)):
        if column != key and any(rows[at].at(column) != "" for at in suspects):
            figures = read_figures([row.at(column) for row in rows])
            with np.errstate(all="ignore"):
                claimed = figures.is_number[ends]
                marks = [figures.mark] if figures.mark else [".", ","]
                signs = [_compare(figures.read(mark), starts, ends) for mark in marks]
            sums, means, repeats, *others = np.any(signs, axis=0)
            means &= ~sums
            tally += np.vstack([claimed, sums, means, repeats & ~sums & ~means, *others])
    return (_Evidence(*each) for each in tally.T.tolist())


def _compare(column: Floats, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """For each suspect: the signs that `_Evidence` counts, against its block and the column."""
    claimed = column[ends]
    values = column.copy()
    values[ends] = np.nan
    sums = np.concatenate([[0], np.nancumsum(values)])
    counts = np.concatenate([[0], np.cumsum(~np.isnan(values))])
    # A shown total is rounded to its last digit.
    slack = np.select([claimed == np.round(claimed, n) for n in range(3)], [0.5, 0.05, 0.005], 5e-4)
    slack = np.minimum(slack, 0.02 * abs(claimed)) + 1e-9 * abs(claimed)
    is_sum, is_mean, is_repeat = np.zeros((3, len(ends)), np.bool_)
    for start, end in ((starts, ends), (0, -1)):
        total, size = sums[end] - sums[start], counts[end] - counts[start]
        is_sum |= (size > 1) & (total != 0) & (abs(claimed - total) <= slack)
        is_mean |= (size > 1) & (abs(claimed - total / size) <= slack)
        is_repeat |= (size == 1) & (abs(claimed - total) <= slack)
    highest, lowest = np.fmax.reduce(values), np.fmin.reduce(values)
    towers = (claimed > 1.5 * highest) & (highest > 0)
    is_extreme = (claimed == highest) | (claimed == lowest)
    return np.array(
        [is_sum, is_mean, is_repeat, towers, is_extreme, claimed >= highest, claimed <= lowest]
    )

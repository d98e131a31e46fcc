"""Catches rows of weights, levels or statistics under a label that the reader does not know.

If it were read as a supplier, a row of weights would have the lowest price of all.
"""

from collections.abc import Set

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import GridRow
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.rows.summaries import range_cure
from topsis_rad.spreadsheets.table import SupplierRows
from topsis_rad.text import quote

# Such rows stand at a table's top or bottom.
_EDGE_ROWS = 4
_SETTING_WORDS = {"weight", "weights", "weighting", "veto", "vpl", "desired", "dpl"}
_SUMMARY_WORDS = words.TOTALS | words.AVERAGES | words.STATISTICS
_CALCULATION_WORDS = {"wj", "wt", "sqrt", "required", "requirement", "threshold", "exchange", "vat"}
# Firms go by these too.
_BENCHMARK_WORDS = {
    *("target", "targets", "benchmark", "budget", "limit", "goal", "baseline", "priority"),
    *("ideal", "best", "worst", "range", "sd", "other", "others", "trailer"),
}
_EXTREMES = {"ideal", "best", "worst", "a+", "a-", "v+", "v-", "pis", "nis"}


def check_title_is_not_weights(row: GridRow, findings: FindingCollector) -> None:
    """Report a row above the header that looks like weights, so that it is not lost."""
    parsed = parse_cells(row.filled)
    numbers = parsed.values_with(parsed.decimal_mark)[parsed.is_number]
    if len(numbers) >= len(row.filled) - 1 and _looks_like_weights(numbers):
        findings.error(
            "ambiguous_row",
            "It reads like a row of weights. If it is, start it with the word Weight. If not, set "
            f"`skip_row={row.number}`.",
            row=row.number,
            option="skip_row",
        )


def check_first_and_last_rows(
    rows_read: SupplierRows, kept: Set[int], stored_keys: Set[str], findings: FindingCollector
) -> None:
    """Report rows at the table's top and bottom that do not look like suppliers.

    The `kept` row numbers and the `stored_keys` are known to be suppliers.
    """
    size = len(rows_read.keys)
    reported = {error.row for error in findings.errors if error.code == "ambiguous_row"}
    for index in sorted({*range(size)[:_EDGE_ROWS], *range(size)[-_EDGE_ROWS:]}):
        row, key = rows_read.rows[index], rows_read.keys[index]
        if not key or row in reported | kept or key in stored_keys or rows_read.keys.count(key) > 1:
            continue
        if kind := _kind_by_label(key) or _kind_by_numbers(rows_read.values, index, key):
            findings.error(
                "ambiguous_row",
                f"{quote(key)} reads like a row of {kind}. If it is a supplier, set "
                f"`keep_row={row}`. If not, name it Weight, Direction, Veto, Desired or Total, or "
                f"set `skip_row={row}`.{range_cure(words.label_of(key))}",
                row=row,
                option="keep_row",
            )
        elif _is_made_of(key, _BENCHMARK_WORDS | words.MIN_MAX):
            findings.warn(
                "doubtful_supplier",
                f"{quote(key)} is read as a supplier. If the row holds levels, name it Veto or "
                f"Desired, or set `skip_row={row}`.{range_cure(words.label_of(key))}",
                row=row,
                option="skip_row",
            )
        elif (label := words.label_of(key)) in words.RULES and not any(map(str.isdigit, label)):
            findings.warn(
                "doubtful_supplier",
                f"{quote(key)} is read as a supplier, since its cells are values. A Group row "
                "holds names, an Optional row Yes and No, and a Tie breaker row 1, 2 and so on. "
                f"If it is no supplier, correct it or set `skip_row={row}`.",
                row=row,
                option="skip_row",
            )


def _is_made_of(key: str, keywords: Set[str]) -> bool:
    """Whether the key has a keyword and only fillers besides: Max points, but not Max Weber."""
    parts = set(words.words_of(key))
    return key[0].isalpha() and bool(parts & keywords) and parts <= words.FILLERS.union(keywords)


def _kind_by_label(key: str) -> str | None:
    parts = words.words_of(key)
    # Alone, these were judged by their numbers.
    if words.fold(key) in words.MIN_MAX:
        return None
    if _SETTING_WORDS.intersection(parts[-1:]) or _is_made_of(key, _SETTING_WORDS):
        return "weights or levels"
    is_everyone = parts[:1] == ["all"] and words.SUPPLIER_WORDS.issuperset(parts[1:])
    if is_everyone or _is_made_of(key, _SUMMARY_WORDS | _CALCULATION_WORDS):
        return "statistics or levels"
    return None


def _kind_by_numbers(values: Floats, index: int, key: str) -> str | None:
    is_known = ~np.isnan(values[index])
    row = values[index, is_known]
    if len(row) < 2 or len(values) < 3:
        return None
    is_weights, is_signs = _looks_like_weights(row), set(row.tolist()) == {-1, 1}
    names_extreme = words.fold(key) in _EXTREMES or _is_made_of(key, _EXTREMES)
    if not (is_weights or is_signs or names_extreme or index == len(values) - 1):
        return None
    others = np.delete(values, index, axis=0)[:, is_known]
    lowest, highest = np.fmin.reduce(others), np.fmax.reduce(others)
    is_far_smaller = abs(row) * 5 < lowest
    if is_signs and is_far_smaller.any():
        return "directions"
    if is_weights and is_far_smaller.sum() >= len(row) / 2:
        return "weights"
    if names_extreme and ((row == lowest) | (row == highest)).all():
        return "best or worst values"
    sums = np.nansum(others, axis=0)
    is_sum = np.isclose(row, sums, rtol=1e-4) & (sums > 1.5 * highest)
    return "totals" if len(others) > 2 and is_sum.sum() > max(1, len(row) / 2) else None


def _looks_like_weights(row: Floats) -> bool:
    """Whether the numbers are positive and add up to 1 or to 100."""
    is_plausible = len(row) > 1 and ((row > 0) & (row < 100)).all()
    return bool(is_plausible and np.isclose(row.sum(), [1, 100], rtol=1e-3).any())

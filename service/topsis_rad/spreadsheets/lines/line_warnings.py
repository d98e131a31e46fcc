"""Warnings about columns that read oddly in order lines."""

from collections.abc import Sequence, Set

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.spreadsheets.findings import FindingCollector, counted, list_rows
from topsis_rad.spreadsheets.lines.line_table import Lines
from topsis_rad.spreadsheets.table import Column, SupplierRows
from topsis_rad.text import quote_all

_YEARS = (1990, 2100)
# Order numbers, article numbers and a spreadsheet's dates have this many digits, or more.
_ID_DIGITS = 5
_FEW_LINES = 6


def warn_of_ids(criteria: Sequence[Column], lines: Lines, findings: FindingCollector) -> None:
    """Warn of columns that are scored for their numbers alone, while those look like ids."""
    warned = {each.column for each in findings.warnings if each.code == "doubtful_criterion"}
    for column, values in zip(criteria, lines.values.T, strict=True):
        is_open = column.reason == "numbers" and not column.unit and column.letter not in warned
        if is_open and _look_like_ids(values[~np.isnan(values)]):
            findings.warn(
                "doubtful_criterion",
                "It is scored, but may hold ids, dates or the lines' numbers. If so, set "
                f"`ignore={column.reference}`.",
                column=column.index,
                option="ignore",
                criterion=column.criterion,
            )


def _look_like_ids(values: Floats) -> bool:
    """Whether the values are years, or long numbers of one length, or count the lines."""
    if not len(values) or values.min() < 1 or (values % 1).any():
        return False
    lowest, highest = int(values.min()), int(values.max())
    if _YEARS[0] <= lowest <= highest <= _YEARS[1]:
        return True
    if len(str(lowest)) == len(str(highest)) >= _ID_DIGITS:
        return True
    steps = np.diff(values)
    # An order's lines count up in ones or tens, and start again with the next order.
    counts_up = (steps == lowest) | (values[1:] == lowest)
    is_counter = (lowest in (1, 10) and counts_up.all()) or (steps >= 0).all()
    return bool(is_counter and len(values) >= _FEW_LINES and len(np.unique(values)) > 2)


def warn_of_doubtful_key(
    columns: Sequence[Column], suppliers: SupplierRows, findings: FindingCollector
) -> None:
    """Warn if each name has several keys, as when Supplier no is the supplier's order number."""
    names = [name for name in suppliers.names or () if name]
    are_names_steady = all(each.code != "several_names" for each in findings.warnings)
    if are_names_steady and len(names) >= 2 * len(set(names)) > 0:
        by_role = {column.role: column for column in columns}
        findings.warn(
            "key_assumed",
            f"It is taken to identify the suppliers, but gives {len(names):,} of them "
            f"{counted(len(set(names)), 'name')}. If it identifies orders, set "
            f"`key_column={by_role['name'].reference}`.",
            column=by_role["key"].index,
            option="key_column",
        )


def warn_of_new_suppliers(
    suppliers: SupplierRows, stored_keys: Set[str], findings: FindingCollector
) -> None:
    """Warn of keys that the problem lacks, as when a second feed has names in place of ids."""
    if stored_keys and (new := [key for key in suppliers.keys if key and key not in stored_keys]):
        findings.warn(
            "new_suppliers",
            f"The problem gains {counted(len(new), 'supplier')}: {quote_all(new, 5)}. If it has "
            "them under other keys, use those in the file, or choose another `key_column=`.",
            option="key_column",
        )


def warn_of_credits(lines: Lines, findings: FindingCollector) -> None:
    """Warn of lines with a negative quantity, since their values count as a delivery's do."""
    if lines.quantities is None:
        return
    is_credit = (lines.quantities < 0) & ~np.isnan(lines.values).all(axis=1)
    if rows := [lines.rows[index] for index in np.flatnonzero(is_credit).tolist()]:
        findings.warn(
            "credit_lines",
            f"The quantity is negative in {list_rows(rows)}, as in a return or a credit. Their "
            "values count like any other line's. To leave them out, keep the others with "
            f"`filter=HEADER:value`, or set `skip_row={rows[0]}`.",
            option="filter",
        )


def warn_of_blanks(criteria: Sequence[Column], count: int, findings: FindingCollector) -> None:
    """Warn of each criterion that some of the `count` lines have no value for."""
    for column in criteria:
        if column.missing:
            findings.warn(
                "missing_values",
                f"The value is missing in {column.missing:,} of {count:,} lines. They do not count "
                "for it, so write 0 where a blank means none.",
                column=column.index,
                criterion=column.criterion,
            )

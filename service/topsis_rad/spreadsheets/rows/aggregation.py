"""Combines the rows of each supplier into one, as the `aggregate` option says."""

from collections.abc import Callable, Sequence

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Floats, Indices
from topsis_rad.spreadsheets.findings import FindingCollector, counted, list_rows
from topsis_rad.spreadsheets.formats.grid import denoise
from topsis_rad.spreadsheets.table import Column, SupplierRows
from topsis_rad.text import quote, quote_all

MAX_REPEATS_SHOWN = 10

# For each row, the number of its supplier.
Groups = Indices


def repeated_key_cure(*, may_be_lines: bool) -> str:
    """What to do about a supplier with several rows."""
    by_period = " To score each month from the rows' dates, set `calendar=month`."
    return (
        "Give each supplier one row, or combine its rows with `aggregate=mean` (or sum, min, max, "
        f"median or last).{by_period if may_be_lines else ''}"
    )


def aggregate_by_key(
    rows_read: SupplierRows,
    key: Column,
    criteria: Sequence[Column],
    cure: Callable[[], str],
    findings: FindingCollector,
) -> SupplierRows:
    """Return one row for each key. A repeated key is an error if a criterion has no aggregate."""
    group_by_key: dict[str, int] = {}
    groups = np.fromiter(
        (group_by_key.setdefault(each, len(group_by_key)) for each in rows_read.keys),
        np.int64,
        len(rows_read.keys),
    )
    if len(group_by_key) == len(groups):
        return rows_read
    if any(column.aggregate is None for column in criteria):
        _refuse_repeats(rows_read, groups, key, criteria, cure(), findings)
        return rows_read
    values = np.empty((len(group_by_key), len(criteria)))
    for position, column in enumerate(criteria):
        values[:, position] = _combine(
            rows_read.values[:, position], groups, len(group_by_key), column.aggregate
        )
        _check_sum(rows_read.values[:, position], values[:, position], groups, column, findings)
    # Suppliers are numbered in the order of their first rows.
    first_indices = np.flatnonzero(np.diff(np.maximum.accumulate(groups), prepend=-1)).tolist()
    return SupplierRows(
        rows=[rows_read.rows[index] for index in first_indices],
        keys=list(group_by_key),
        names=rows_read.names and _first_names(rows_read, findings),
        values=values,
        attributes=_shared_attributes(rows_read, findings),
    )


def _refuse_repeats(
    rows_read: SupplierRows,
    groups: Groups,
    key: Column,
    criteria: Sequence[Column],
    cure: str,
    findings: FindingCollector,
) -> None:
    lacking = [column.header for column in criteria if column.aggregate is None]
    rest = f" None is set for {quote_all(lacking)}." if len(lacking) < len(criteria) else ""
    for group in np.flatnonzero(np.bincount(groups) > 1)[:MAX_REPEATS_SHOWN]:
        indices = np.flatnonzero(groups == group).tolist()
        rows = list_rows([rows_read.rows[index] for index in indices])
        findings.error(
            "repeated_key",
            f"{quote(rows_read.keys[indices[0]])} is in {rows}. {cure}{rest}",
            row=rows_read.rows[indices[1]],
            column=key.index,
            option="aggregate",
        )


def _combine(values: Floats, groups: Groups, size: int, how: str | None) -> Floats:
    """Aggregate the values of each group. Missing ones are skipped, and none at all give NaN."""
    is_known = ~np.isnan(values)
    if not is_known.all():
        values, groups = values[is_known], groups[is_known]
    combined = np.full(size, np.nan)
    if not len(values):
        return combined
    # Sorted within each group, sums do not depend on the order of the rows.
    order = np.argsort(groups, kind="stable") if how == "last" else np.lexsort((values, groups))
    values = values[order]
    counts = np.bincount(groups)
    present = np.flatnonzero(counts)
    sizes = counts[present]
    starts = sizes.cumsum() - sizes
    if how in ("min", "max", "last"):
        combined[present] = values[starts if how == "min" else starts + sizes - 1]
        return combined
    if how == "median":
        results = (values[starts + (sizes - 1) // 2] + values[starts + sizes // 2]) / 2
    else:
        results = np.add.reduceat(values, starts) / (sizes if how == "mean" else 1)
    results[sizes > 1] = [denoise(result) for result in results[sizes > 1].tolist()]
    combined[present] = results
    return combined


def _check_sum(
    values: Floats, sums: Floats, groups: Groups, column: Column, findings: FindingCollector
) -> None:
    if column.aggregate != "sum":
        return
    if (abs(sums) > MAX_MAGNITUDE).any():
        findings.error(
            "number_too_large", "A sum is too large: the limit is 1e300.", column=column.index
        )
    if partial := len(np.unique(groups[np.isnan(values) & ~np.isnan(sums[groups])])):
        findings.warn(
            "partial_sum",
            f"The sum of {counted(partial, 'supplier')} passes over missing values, so it may be "
            "too low.",
            column=column.index,
            criterion=column.criterion,
        )


def _first_text_by_key(keys: Sequence[str], texts: Sequence[str]) -> tuple[list[str], list[str]]:
    """Each key's first text, and the keys that have more than one."""
    first = dict.fromkeys(keys, "")
    conflicting = {}
    for key, text in zip(keys, texts, strict=True):
        if not first[key]:
            first[key] = text
        elif text and text != first[key]:
            conflicting[key] = True
    return list(first.values()), list(conflicting)


def _first_names(rows_read: SupplierRows, findings: FindingCollector) -> list[str]:
    names, conflicting = _first_text_by_key(rows_read.keys, rows_read.names or [])
    if conflicting:
        findings.warn(
            "several_names",
            f"The rows of {quote_all(conflicting)} differ in name. The first is kept.",
        )
    return names


def _shared_attributes(rows_read: SupplierRows, findings: FindingCollector) -> dict[str, list[str]]:
    found = {
        name: _first_text_by_key(rows_read.keys, texts)
        for name, texts in rows_read.attributes.items()
    }
    if varying := [name for name, (_, conflicting) in found.items() if conflicting]:
        findings.warn(
            "attributes_left_out",
            f"Left out, as they differ between the rows of a supplier: {quote_all(varying)}.",
        )
    return {name: texts for name, (texts, conflicting) in found.items() if not conflicting}

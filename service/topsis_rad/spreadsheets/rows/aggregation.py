"""Makes one record of each supplier's rows."""

from collections.abc import Sequence

import numpy as np

from topsis_rad.arrays import MAX_MAGNITUDE, Floats, Indices
from topsis_rad.spreadsheets.findings import Findings, count, list_rows
from topsis_rad.spreadsheets.formats.grid import denoise
from topsis_rad.spreadsheets.table import Column, Records
from topsis_rad.text import quote, quote_all

Groups = Indices


def one_per_key(
    records: Records, key: Column, criteria: Sequence[Column], findings: Findings
) -> Records:
    places: dict[str, int] = {}
    groups = np.array([places.setdefault(each, len(places)) for each in records.keys], np.int64)
    if len(places) == len(groups):
        return records
    if any(column.aggregate is None for column in criteria):
        _refuse_repeats(records, groups, key, criteria, findings)
        return records
    values = np.empty((len(places), len(criteria)))
    for at, column in enumerate(criteria):
        values[:, at] = _combine(records.values[:, at], groups, len(places), column.aggregate)
        _check_sum(records.values[:, at], values[:, at], groups, column, findings)
    firsts = np.unique(groups, return_index=True)[1].tolist()
    return Records(
        rows=[records.rows[at] for at in firsts],
        keys=list(places),
        names=records.names and _names(records, findings),
        values=values,
        attributes=_shared_attributes(records, findings),
    )


def _refuse_repeats(
    records: Records, groups: Groups, key: Column, criteria: Sequence[Column], findings: Findings
) -> None:
    lacking = [column.header for column in criteria if column.aggregate is None]
    rest = f" None is set for {quote_all(lacking)}." if len(lacking) < len(criteria) else ""
    for group in np.flatnonzero(np.bincount(groups) > 1)[:10]:
        places = np.flatnonzero(groups == group).tolist()
        rows = list_rows([records.rows[at] for at in places])
        findings.error(
            "repeated_key",
            f"{quote(records.keys[places[0]])} is in {rows}. Give each supplier one row, or "
            "combine its rows with `aggregate=mean` (or sum, min, max, median or last)." + rest,
            row=records.rows[places[1]],
            column=key.index,
            option="aggregate",
        )


def _combine(values: Floats, groups: Groups, size: int, how: str | None) -> Floats:
    """Missing values are passed over, and a group with no other stays missing."""
    is_known = ~np.isnan(values)
    values, groups = values[is_known], groups[is_known]
    combined = np.full(size, np.nan)
    if not len(values):
        return combined
    # Sorted within each group, sums do not depend on the order of the rows.
    order = np.argsort(groups, kind="stable") if how == "last" else np.lexsort((values, groups))
    values = values[order]
    present, starts, sizes = np.unique(groups[order], return_index=True, return_counts=True)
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
    values: Floats, sums: Floats, groups: Groups, column: Column, findings: Findings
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
            f"The sum of {count(partial, 'supplier')} passes over missing values, so it may be "
            "too low.",
            column=column.index,
            criterion=column.criterion,
        )


def _by_key(keys: Sequence[str], texts: Sequence[str]) -> tuple[list[str], list[str]]:
    """Each key's first text, and the keys that have more than one."""
    first = dict.fromkeys(keys, "")
    torn = {}
    for key, text in zip(keys, texts, strict=True):
        if not first[key]:
            first[key] = text
        elif text and text != first[key]:
            torn[key] = True
    return list(first.values()), list(torn)


def _names(records: Records, findings: Findings) -> list[str]:
    names, torn = _by_key(records.keys, records.names or [])
    if torn:
        findings.warn(
            "several_names", f"The rows of {quote_all(torn)} differ in name. The first is kept."
        )
    return names


def _shared_attributes(records: Records, findings: Findings) -> dict[str, list[str]]:
    found = {name: _by_key(records.keys, texts) for name, texts in records.attributes.items()}
    if varying := [name for name, (_, torn) in found.items() if torn]:
        findings.warn(
            "attributes_left_out",
            f"Left out, as they differ between the rows of a supplier: {quote_all(varying)}.",
        )
    return {name: texts for name, (texts, torn) in found.items() if not torn}

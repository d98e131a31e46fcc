"""Holds the criteria's values to their valid range: the file's, or the stored problem's."""

from collections.abc import Mapping, Sequence

import numpy as np

from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets.choices import BOUNDS, ColumnChoices
from topsis_rad.spreadsheets.findings import FindingCollector, list_rows
from topsis_rad.spreadsheets.formats.grid import GridRow
from topsis_rad.spreadsheets.options import Destination
from topsis_rad.spreadsheets.table import Column, SupplierRows
from topsis_rad.text import number, quote, quote_all


def check_ranges(
    criteria: Sequence[Column], rows: Mapping[str, GridRow], findings: FindingCollector
) -> None:
    """Report ranges that hold no value, and say which rows were read as the range."""
    for column in criteria:
        if _is_reversed(column):
            findings.error(
                "invalid_range",
                f"Its min ({number(column.min or 0)}) is above its max "
                f"({number(column.max or 0)}), so no value is valid. Swap them.",
                row=rows["min"].number if "min" in rows else None,
                column=column.index,
                option="min",
            )
    numbers = sorted(rows[kind].number for kind in BOUNDS if kind in rows)
    bounded = [each.criterion or "" for each in criteria if (each.min, each.max) != (None, None)]
    if numbers and bounded:
        findings.warn(
            "range_read",
            f"The valid range of {quote_all(bounded)} is taken from {list_rows(numbers)}. A value "
            "outside it is refused, now or later. If a row holds something else, leave it out, as "
            f"in `skip_row={numbers[0]}`.",
            option="skip_row",
        )


def check_values(
    criteria: Sequence[Column],
    rows_read: SupplierRows,
    suppliers: SupplierRows,
    rows: Mapping[str, GridRow],
    choices: ColumnChoices,
    destination: Destination | None,
    findings: FindingCollector,
) -> None:
    """Report each value outside its range. A stored criterion's bound overrules the file's.

    Every row is checked, since a mean can hide a slip. Of a sum, only the total has a range.
    """
    stored = {each.key: each for each in destination.criteria} if destination else {}
    for position, column in enumerate(criteria):
        is_summed = column.aggregate == "sum" and suppliers is not rows_read
        checked = suppliers if is_summed else rows_read
        values = checked.values[:, position]
        for kind, side, is_beyond in (("min", "below", np.less), ("max", "above", np.greater)):
            bound = getattr(stored.get(column.criterion or ""), kind, None)
            if bound is not None:
                setattr(column, kind, bound)
                cure = f"change the criterion's {kind} in the problem"
            elif (bound := getattr(column, kind)) is None or _is_reversed(column):
                continue
            elif column.index in choices.settings[kind]:
                cure = f"change `{kind}={column.reference}:{number(bound)}`"
            else:
                cure = (
                    f"the range in row {rows[kind].number}. If that row is to rule suppliers out, "
                    f"name it Veto; if it is a supplier, set `keep_row={rows[kind].number}`"
                )
            for index in np.flatnonzero(is_beyond(values, bound))[:MAX_FAULTS].tolist():
                findings.error(
                    "value_out_of_range",
                    f"{quote(checked.keys[index])} has {'a sum of ' * is_summed}"
                    f"{number(values[index])} for {quote(column.criterion or '')}, which is {side} "
                    f"its {kind} of {number(bound)}. Correct the value, or {cure}.",
                    row=checked.rows[index],
                    column=column.index,
                )


def _is_reversed(column: Column) -> bool:
    return column.min is not None and column.max is not None and column.min > column.max

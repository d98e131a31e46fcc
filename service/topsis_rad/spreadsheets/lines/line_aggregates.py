"""Says how each criterion's lines are combined, and checks that their quantities allow it."""

from collections.abc import Sequence

import numpy as np

from topsis_rad.errors import MAX_FAULTS
from topsis_rad.spreadsheets.choices import ColumnChoices
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.lines.line_table import Lines
from topsis_rad.spreadsheets.options import QUANTITY_AGGREGATES, Destination
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import number, quote, quote_all

_DEFAULT_AGGREGATE = "mean"


def set_aggregates(
    criteria: Sequence[Column],
    choices: ColumnChoices,
    destination: Destination | None,
    quantities: Sequence[Column],
    findings: FindingCollector,
) -> None:
    """Fill in each criterion's aggregate and count. `quantities` are the columns that hold such."""
    if destination:
        stored = {each.key: each.aggregate for each in destination.criteria}
        for column in criteria:
            column.aggregate = stored[column.criterion or ""]
        return
    assumed = [column for column in criteria if column.aggregate is None]
    for column in criteria:
        column.aggregate = column.aggregate or _DEFAULT_AGGREGATE
        column.min_count = choices.min_counts.get(column.index, choices.default_min_count or 1)
    unweighted = [column.criterion or "" for column in assumed if column not in quantities]
    if quantities and unweighted:
        findings.warn(
            "unweighted_mean",
            f"The lines have quantities, but each counts the same in {quote_all(unweighted)}: 990 "
            "units on time and 10 late would be 50%, not 99%. To weigh them, set "
            "`aggregate=weighted_mean`, or `aggregate=HEADER:per_quantity` for a count of defects. "
            "To keep the plain mean, set `aggregate=mean`.",
            option="aggregate",
        )


def warn_of_quantities(
    quantity: Column | None, others: Sequence[Column], *, is_named: bool, findings: FindingCollector
) -> None:
    """Say which column was taken for the quantity, and which were left out as other quantities."""
    if quantity and not is_named:
        findings.warn(
            "quantity_assumed",
            "It is read as each line's quantity, and is not scored. To score it, set "
            f"`column={quantity.reference}:criterion`.",
            column=quantity.index,
            option="quantity_column",
        )
    for column in others:
        findings.warn(
            "column_not_scored",
            "It is left out, since it is one of several quantities. To make it the lines' "
            f"quantity, set `quantity_column={column.reference}`; to score it, "
            f"`column={column.reference}:criterion`.",
            column=column.index,
            option="quantity_column",
        )


def check_quantities(
    criteria: Sequence[Column],
    lines: Lines,
    quantities: Sequence[Column],
    findings: FindingCollector,
) -> None:
    """Report lines with no positive quantity for a value that needs one.

    `quantities` are the columns that hold such, and the lines' own is the first.
    """
    places = [at for at, each in enumerate(criteria) if each.aggregate in QUANTITY_AGGREGATES]
    needy = [criteria[place].criterion or "" for place in places]
    if not places:
        return
    if lines.quantities is None:
        choices = [f"`quantity_column={each.reference}`" for each in quantities]
        findings.error(
            "no_quantity_column",
            f"Each line needs a quantity for {quote_all(needy)}. Say which column holds it: "
            f"{' or '.join(choices) or '`quantity_column=HEADER`'}.",
            option="quantity_column",
        )
        return
    lacking = np.flatnonzero(~(lines.quantities > 0))
    has_value = ~np.isnan(lines.values[lacking][:, places])
    reported = {error.row for error in findings.errors if error.column == quantities[0].letter}
    for index in np.flatnonzero(has_value.any(axis=1))[:MAX_FAULTS].tolist():
        row, amount = lines.rows[lacking[index]], lines.quantities[lacking[index]]
        found = "no quantity" if np.isnan(amount) else f"a quantity of {number(amount)}"
        if row not in reported:
            findings.error(
                "quantity_required",
                f"The line has {found}, but its {quote(needy[has_value[index].argmax()])} needs "
                f"one above zero. Correct it, or leave the row out with `skip_row={row}`. If a "
                "column marks returns and credits, keep the others with `filter=HEADER:value`.",
                row=row,
                column=quantities[0].index,
                option="skip_row",
            )

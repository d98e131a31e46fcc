"""Warns where new lines meet stored ones in a way that their sender may not expect."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.notices import Notice
from topsis_rad.operations.observations.merging import Edits, own_days
from topsis_rad.periods import months_of
from topsis_rad.spreadsheets.findings import counted
from topsis_rad.store.observations.table import NO_ID, ObservationTable
from topsis_rad.text import quote


@dataclass
class Overlaps:
    """Counts such lines while an upload is merged into a problem."""

    # Stored lines with no reference that lost a value or got another.
    replaced: int = 0
    # New lines that repeat a stored one's supplier and day, where only one has a reference.
    doubled: int = 0
    # Stored lines that their reference took to another supplier or month.
    moved: int = 0
    moved_reference: str = ""

    def count(self, stored: ObservationTable, edits: Edits) -> None:
        """Add those of one step of the merge."""
        if not len(stored):
            return
        old, added = stored.take(edits.removed), edits.added
        _, old_rows, new_rows = np.intersect1d(old.ids, added.ids, return_indices=True)
        before, after = old.take(old_rows), added.take(new_rows)

        is_intact = ((before.values == after.values) | np.isnan(before.values)).all(axis=1)
        self.replaced += int((~old.has_reference).sum() - (is_intact & ~before.has_reference).sum())

        is_moved = before.row_numbers != after.row_numbers
        is_moved |= months_of(before.days) != months_of(after.days)
        self.moved += int(is_moved.sum())
        self.moved_reference = self.moved_reference or next(iter(after.references[is_moved]), "")

        self.doubled += _count_doubled(stored, added.take(added.ids == NO_ID))

    def warnings(self) -> Iterator[Notice]:
        if self.replaced:
            yield Notice(
                "lines_replaced",
                "Lines with no reference replace all those of their supplier and day, so this "
                f"upload changes or deletes {counted(self.replaced, 'stored line')}. To add a "
                "line, send all the lines of its supplier and day.",
            )
        if self.doubled:
            yield Notice(
                "lines_may_count_twice",
                f"The problem already has values for the supplier and day of "
                f"{counted(self.doubled, 'new line')}, but only one side has references, so both "
                "count. If they are the same lines, send whole periods with `mode=replace`, and "
                "give references to all or to none (in a file, `reference_column=`).",
            )
        if self.moved:
            yield Notice(
                "lines_moved",
                f"The upload moves {counted(self.moved, 'stored line')} to another supplier or "
                f"month, such as that with the reference {quote(self.moved_reference)}. If these "
                "are different lines, give them references that differ (in a file, with another "
                "`reference_column=`), and send both periods with `mode=replace`.",
            )


def _count_doubled(stored: ObservationTable, new: ObservationTable) -> int:
    """How many new lines share supplier, day and a criterion with a stored one of the other kind.

    The two kinds are those with a reference and those with none.
    """
    stored_kinds = own_days(stored) * 2 + stored.has_reference
    other_kinds = own_days(new) * 2 + ~new.has_reference
    near = np.flatnonzero(np.isin(other_kinds, stored_kinds))
    is_doubled = np.zeros(len(near), np.bool_)
    for old_values, new_values in zip(stored.values.T, new.values[near].T, strict=True):
        has_twin = np.isin(other_kinds[near], stored_kinds[~np.isnan(old_values)])
        is_doubled |= has_twin & ~np.isnan(new_values)
    return int(is_doubled.sum())

"""Works out what observations that were sent do to the stored ones.

One with a reference replaces the stored one with that reference, and keeps the values that it does
not state. The others replace, criterion by criterion, what is stored without a reference for the
same alternative and day.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.store.matrix import ABSENT
from topsis_rad.store.observations.table import ObservationTable

# Every day that an observation can have fits in these.
_DAY_BITS = 20
# The first columns of `_contents`.
_OWN_DAY, _QUANTITY = 0, 1


@dataclass(frozen=True)
class Arrivals:
    """Sent observations with distinct references, and which of their numbers were stated."""

    table: ObservationTable
    is_value_stated: Flags
    is_quantity_stated: Flags


class Edits(NamedTuple):
    """Stored rows to remove, and observations to add. An update is both, under one id."""

    removed: Indices
    added: ObservationTable
    # The sent row that each added one came from, or ABSENT.
    sent_rows: Indices
    # The sent rows that gave another day or quantity to values that they did not state.
    moving_rows: Indices


def merge(stored: ObservationTable, sent: Arrivals, *, keeps: bool) -> Edits:
    """The least edits that apply `sent`. Unless it `keeps` what is stored, nothing else stays."""
    parts = [
        _merge_referenced(stored, sent, keeps=keeps),
        *_merge_others(stored, sent, keeps=keeps),
    ]
    return Edits(
        np.concatenate([part.removed for part in parts]),
        ObservationTable.joined([part.added for part in parts]),
        np.concatenate([part.sent_rows for part in parts]),
        np.concatenate([part.moving_rows for part in parts]),
    )


def _merge_referenced(stored: ObservationTable, sent: Arrivals, *, keeps: bool) -> Edits:
    sent_rows, candidates = map(np.flatnonzero, (sent.table.has_reference, stored.has_reference))
    new = sent.table.take(sent_rows)
    index_of = dict(zip(new.references, range(len(new)), strict=True)) if len(candidates) else {}
    found = np.array([index_of.get(each, ABSENT) for each in stored.references[candidates]], int)
    old_rows, indices = candidates[found != ABSENT], found[found != ABSENT]
    old = stored.take(old_rows)

    keeps_value = keeps & ~sent.is_value_stated[sent_rows[indices]]
    keeps_quantity = keeps & ~sent.is_quantity_stated[sent_rows[indices]]
    new.ids[indices] = old.ids
    new.values[indices] = np.where(keeps_value, old.values, new.values[indices])
    new.quantities[indices] = np.where(keeps_quantity, old.quantities, new.quantities[indices])

    is_changed = np.ones(len(new), np.bool_)
    differs = _contents(old) != _contents(new.take(indices))
    is_changed[indices] = differs.any(axis=1)
    is_moved = (old.days != new.days[indices]) | (differs[:, _QUANTITY] & ~np.isnan(old.quantities))
    is_moved &= (keeps_value & ~np.isnan(old.values)).any(axis=1)
    # One that states no value only mends its date or quantity, and so means to move them.
    is_moved &= sent.is_value_stated[sent_rows[indices]].any(axis=1)
    dropped = candidates[(found == ABSENT) & (not keeps)]
    removed = np.concatenate([old_rows[is_changed[indices]], dropped])
    return Edits(removed, new.take(is_changed), sent_rows[is_changed], sent_rows[indices[is_moved]])


def _merge_others(stored: ObservationTable, sent: Arrivals, *, keeps: bool) -> list[Edits]:
    sent_rows = np.flatnonzero(~sent.table.has_reference)
    old_rows = np.flatnonzero(~stored.has_reference)
    is_replaced = _replaced_cells(stored.take(old_rows), sent, sent_rows) | (not keeps)
    is_touched = (is_replaced & ~np.isnan(stored.values[old_rows])).any(axis=1)
    old_rows, is_replaced = old_rows[is_touched], is_replaced[is_touched]
    sent_rows = sent_rows[sent.table.has_value[sent_rows]]
    old, new = stored.take(old_rows), sent.table.take(sent_rows)
    replaced = replace(old, values=np.where(is_replaced, old.values, np.nan))
    rest = replace(old, values=np.where(is_replaced, np.nan, old.values))

    # Pair them: the same in everything, then in day and quantity, then in day alone. A value that
    # stays must keep its quantity, so its observation is not paired in the last way.
    pairing = _Pairing(_contents(replaced), _contents(new))
    pairing.pair(slice(None))
    is_old_changed, is_new_changed = pairing.is_old_free.copy(), pairing.partners == ABSENT
    pairing.pair(slice(_QUANTITY + 1))
    pairing.pair(slice(_OWN_DAY + 1), ~rest.has_value)

    paired = np.flatnonzero(pairing.partners != ABSENT)
    partners = pairing.partners[paired]
    new.ids[paired] = old.ids[partners]
    new.values[paired] = np.fmax(new.values[paired], rest.values[partners])
    stripped = rest.take(pairing.is_old_free & rest.has_value)
    none = old_rows[:0]
    return [
        Edits(old_rows[is_old_changed], new.take(is_new_changed), sent_rows[is_new_changed], none),
        Edits(none, stripped, np.full(len(stripped), ABSENT), none),
    ]


def _replaced_cells(old: ObservationTable, sent: Arrivals, sent_rows: Indices) -> Flags:
    """For each stored cell, whether its criterion is stated in a sent row of its key and day."""
    is_replaced = np.zeros(old.values.shape, np.bool_)
    if len(old):
        old_days, sent_days = own_days(old), own_days(sent.table)[sent_rows]
        for column, is_stated in enumerate(sent.is_value_stated[sent_rows].T):
            is_replaced[:, column] = np.isin(old_days, sent_days[is_stated])
    return is_replaced


class _Pairing:
    """Pairs rows of a new table with rows of an old one, each at most once."""

    def __init__(self, old: Floats, new: Floats) -> None:
        self._old, self._new = old, new
        self.is_old_free = np.ones(len(old), np.bool_)
        # For each new row, its old one.
        self.partners = np.full(len(new), ABSENT)

    def pair(self, columns: slice, may_pair: Flags | bool = True) -> None:
        """Pair the free rows that are equal in these columns, in their order."""
        old_rows = np.flatnonzero(self.is_old_free & may_pair)
        new_rows = np.flatnonzero(self.partners == ABSENT)
        if not (len(old_rows) and len(new_rows)):
            return
        both = np.concatenate([self._old[old_rows, columns], self._new[new_rows, columns]])
        as_bytes = np.ascontiguousarray(both).view(f"V{both.shape[1] * both.itemsize}").ravel()
        kinds = np.split(np.unique(as_bytes, return_inverse=True)[1], [len(old_rows)])
        old, new = map(_numbered, kinds)
        _, old, new = np.intersect1d(old, new, assume_unique=True, return_indices=True)
        self.is_old_free[old_rows[old]] = False
        self.partners[new_rows[new]] = old_rows[old]


def _numbered(kinds: Indices) -> Indices:
    """Each kind, together with how many of that kind came before it."""
    order = kinds.argsort(kind="stable")
    earlier = np.empty_like(kinds)
    earlier[order] = np.arange(len(kinds)) - kinds[order].searchsorted(kinds[order])
    return kinds << 32 | earlier


def own_days(table: ObservationTable) -> Indices:
    """A number for each alternative and day."""
    return table.row_numbers << _DAY_BITS | table.days


def _contents(table: ObservationTable) -> Floats:
    """Each observation's alternative and day, quantity and values, with missing ones equal."""
    contents: Floats = np.column_stack([own_days(table), table.quantities, table.values])
    contents[np.isnan(contents)] = np.inf
    return contents

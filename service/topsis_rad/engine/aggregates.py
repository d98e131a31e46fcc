"""Forms each alternative's values for a period from its observations."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.exact_sums import ratios_of_sums
from topsis_rad.engine.model import Aggregate, Criterion
from topsis_rad.periods import months_of


class Entries(NamedTuple):
    """Observations as arrays. `owners` are rows of a decision matrix, and NaN is missing."""

    owners: Indices
    days: Indices
    quantities: Floats
    # A column for each criterion.
    values: Floats


class FormedValues(NamedTuple):
    """A row for each alternative and a column for each criterion."""

    values: Floats
    # How many entries each value came from. For a missing one, how many there were.
    counts: Indices


def form_values(
    criteria: Sequence[Criterion], window: range, entries: Entries, size: int
) -> FormedValues:
    """Form the values of `size` alternatives over the months of a window.

    An entry for a criterion that needs a quantity must have a positive one.
    """
    formed = FormedValues(
        np.empty((size, len(criteria))), np.empty((size, len(criteria)), np.int64)
    )
    counted = counted_entries(criteria, window, entries, size)
    for column, criterion in enumerate(criteria):
        rows = np.flatnonzero(counted.flags[:, column])
        owners, values = entries.owners[rows], entries.values[rows, column]
        combined = combine(criterion.aggregate, owners, values, entries.quantities[rows], size)
        formed.values[:, column] = np.where(counted.is_enough[:, column], combined, np.nan)
        formed.counts[:, column] = np.bincount(owners, minlength=size)
    return formed


class CountedEntries(NamedTuple):
    """By criterion: which entries count, and which alternatives have `min_count` of them."""

    flags: Flags
    is_enough: Flags


def counted_entries(
    criteria: Sequence[Criterion], window: range, entries: Entries, size: int
) -> CountedEntries:
    """Find the entries that stand behind each value: the window's, or the latest day's."""
    months, owners = months_of(entries.days), entries.owners
    flags = np.asfortranarray(~np.isnan(entries.values) & (months < window.stop)[:, None])
    is_enough = np.empty((size, len(criteria)), np.bool_)
    for column, criterion in enumerate(criteria):
        own = flags[:, column]
        if not criterion.is_carried:
            own &= months >= window.start
        is_enough[:, column] = np.bincount(owners[own], minlength=size) >= criterion.min_count
        if criterion.is_carried:
            latest = np.zeros(size, np.int64)
            np.maximum.at(latest, owners[own], entries.days[own])
            own &= (entries.days == latest[owners]) | ~is_enough[owners, column]
    return CountedEntries(flags, is_enough)


def combine(
    aggregate: Aggregate, owners: Indices, values: Floats, quantities: Floats, size: int
) -> Floats:
    """One value for each of `size` owners, from its entries. One that has none gets NaN."""
    match aggregate:
        case "mean" | "last":
            return ratios_of_sums(owners, size, [values], [])
        case "sum":
            return ratios_of_sums(owners, size, [values], None)
        case "weighted_mean":
            return ratios_of_sums(owners, size, [values, quantities], [quantities])
        case "per_quantity":
            return ratios_of_sums(owners, size, [values], [quantities])
        case "median":
            middle = _middle_pairs(owners, values)
            return ratios_of_sums(owners[middle], size, [values[middle]], [])
        case "min" | "max":
            extremes = np.full(size, np.nan)
            (np.fmin if aggregate == "min" else np.fmax).at(extremes, owners, values)
            return extremes


def _middle_pairs(owners: Indices, values: Floats) -> Indices:
    """The two middle entries of each owner. Of an odd number, that is the same one twice."""
    order, counts = np.lexsort((values, owners)), np.bincount(owners)
    counts = counts[counts > 0]
    starts = counts.cumsum() - counts
    middle: Indices = order[np.concatenate([starts + (counts - 1) // 2, starts + counts // 2])]
    return middle

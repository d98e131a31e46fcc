"""Who is in a period: the one rule that evaluating, correcting and marking as stale all go by."""

from collections.abc import Collection, Sequence

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.store.observations.reader import NEVER


def is_observed_by(first_months: Indices, last_month: int) -> Flags:
    """Whether each alternative has an observation in that month or before."""
    flags: Flags = (first_months != NEVER) & (first_months <= last_month)
    return flags


def is_member(first_months: Indices, last_month: int) -> Flags:
    """Which of today's alternatives are in a period: all but those first observed later."""
    return is_observed_by(first_months, last_month) | np.equal(first_months, NEVER)


def joins(first_months: Indices, last_month: int, is_present: Flags) -> Flags:
    """Which alternatives that a version lacks come into its correction."""
    return is_observed_by(first_months, last_month) & is_present


def stays(
    first_months: Indices,
    last_month: int,
    is_present: Flags,
    values: Floats,
    criteria: Sequence[str],
    observed: Collection[str],
    formed: Collection[str],
) -> Flags:
    """Which of a version's alternatives, with these `values` of `criteria`, stay in a correction.

    Of the criteria that it `observed`, a correction forms only `formed` again, and keeps the rest.
    """
    has_value = ~np.isnan(values)
    has_stored = has_value[:, [key not in observed for key in criteria]].any(axis=1)
    has_kept = has_value[:, [key in observed and key not in formed for key in criteria]].any(axis=1)
    # A mistyped key leaves an alternative with no data, and deleting that takes it out.
    is_mistake = (first_months == NEVER) & ~is_present & ~has_stored
    flags: Flags = (is_member(first_months, last_month) & ~is_mistake) | has_kept
    return flags

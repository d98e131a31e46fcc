"""Sums and their ratios, worked out on numbers as people write them and rounded once.

Each float stands for its shortest decimal. So the order of the terms changes no bit, and the mean
of 2.9 and 3.1 is 3. Short decimals are summed as whole numbers, and others by `decimal`. Both ways
give the same float, so one owner's result never depends on another's terms.
"""

import math
from collections.abc import Sequence
from decimal import MAX_PREC, Decimal, localcontext

import numpy as np

from topsis_rad.arrays import Floats, Indices

_MOST_DECIMALS = 9
# Below this, a whole number is exact as a float, and no other decimal as short has the same float.
_EXACT = 1e15


def ratios_of_sums(
    owners: Indices, size: int, above: Sequence[Floats], below: Sequence[Floats] | None
) -> Floats:
    """For each of `size` owners, one sum over its entries divided by another.

    An entry's term is the product of its factors in `above`, or in `below`. With no factor it is
    1, and if `below` is None nothing is divided. An owner with no entry gets NaN.
    """
    with np.errstate(all="ignore"):
        top, top_unit = _whole_sums(owners, size, above)
        bottom, bottom_unit = (
            (np.ones(size), 1.0) if below is None else _whole_sums(owners, size, below)
        )
        top, bottom = top * bottom_unit, bottom * top_unit
        ratios: Floats = top / bottom + 0.0
        has_entries = np.bincount(owners, minlength=size) > 0
        is_long = has_entries & ~((abs(top) < _EXACT) & (bottom < _EXACT))
    ratios[~has_entries] = np.nan
    if is_long.any():
        entries = np.flatnonzero(is_long[owners])
        entries = entries[owners[entries].argsort()]
        with localcontext(prec=MAX_PREC):
            for own in np.split(entries, np.flatnonzero(np.diff(owners[entries])) + 1):
                divisor = Decimal(1) if below is None else _decimal_sum(below, own)
                ratios[owners[own[0]]] = _divide(_decimal_sum(above, own), divisor)
    return ratios


def _whole_sums(owners: Indices, size: int, factors: Sequence[Floats]) -> tuple[Floats, float]:
    """Each owner's sum times a power of ten, and that power. It is NaN unless it is exact."""
    terms, unit = np.ones(len(owners)), 1.0
    for factor in factors:
        whole, power = _as_whole_numbers(factor)
        terms, unit = terms * whole, unit * power
    is_exact = np.bincount(owners, abs(terms), size) < _EXACT
    return np.where(is_exact, np.bincount(owners, terms, size), np.nan), unit


def _as_whole_numbers(values: Floats) -> tuple[Floats, float]:
    """The values times a power of ten, and that power. One that is then not whole is NaN."""
    power, rest = 1.0, values
    for decimals in range(_MOST_DECIMALS + 1):
        is_whole = np.rint(rest * 10**decimals) / 10**decimals == rest
        if is_whole.any():
            power, rest = float(10**decimals), rest[~is_whole]
    whole = np.rint(values * power)
    return np.where(whole / power == values, whole, np.nan), power


def _decimal_sum(factors: Sequence[Floats], entries: Indices) -> Decimal:
    if not factors:
        return Decimal(len(entries))
    columns = [map(Decimal, map(repr, factor[entries].tolist())) for factor in factors]
    return Decimal(sum(map(math.prod, zip(*columns, strict=True))))


def _divide(top: Decimal, bottom: Decimal) -> float:
    (top_above, top_below), (bottom_above, bottom_below) = (
        top.as_integer_ratio(),
        bottom.as_integer_ratio(),
    )
    try:
        return top_above * bottom_below / (top_below * bottom_above) + 0.0
    except OverflowError:
        return math.copysign(math.inf, top)

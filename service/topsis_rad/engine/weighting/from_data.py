"""Weights by how much each criterion tells the alternatives apart: entropy and CRITIC."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import Fault, InvalidError, refuse
from topsis_rad.text import number, quote

DataMethod = Literal["entropy", "critic"]
DATA_METHODS: tuple[DataMethod, ...] = get_args(DataMethod)

# Correlations this near to 1 differ from it by rounding alone.
_NO_CONFLICT = 1e-12


@dataclass(frozen=True)
class SuggestedWeights:
    method: DataMethod
    weights: dict[str, float]
    alternatives_used: int
    warnings: list[Notice]


def data_weights(
    method: DataMethod, criteria: Sequence[Criterion], values: Floats, keys: Sequence[str]
) -> SuggestedWeights:
    """Derive weights by entropy or CRITIC from the alternatives that have every value."""
    rows = np.flatnonzero(~np.isnan(values).any(axis=1))
    table = values[rows]
    varies = (table != table[:1]).any(axis=0)
    if not varies.any():
        raise InvalidError(
            f"{method} needs two alternatives that have every value and differ in one. The problem "
            f"has {len(rows):,} with every value, of {len(values):,}. Add data, or judge the "
            "weights with roc, ahp or bwm.",
            code="not_enough_data",
        )
    warnings = list(_warnings(criteria, varies.tolist(), len(values) - len(rows)))
    if method == "entropy":
        negatives = (
            Fault(
                "/method",
                f"{quote(keys[rows[row]])} has {number(table[row, column])} for "
                f"{quote(criteria[column].key)}, and entropy takes no negative value. "
                "Use critic, or measure the criterion from a true zero.",
            )
            for row, column in np.argwhere(table < 0)
        )
        refuse(negatives, code="negative_value")
        information = np.array([_divergence(table[:, column]) for column in np.flatnonzero(varies)])
    else:
        signs = np.array([-1.0 if criterion.direction == "cost" else 1.0 for criterion in criteria])
        information, conflict = _contrast_and_conflict(table[:, varies] * signs[varies])
        if conflict.max() > _NO_CONFLICT:
            information *= conflict
        else:
            detail = "No two criteria disagree, so those that vary are weighted by spread alone."
            warnings.append(Notice("no_conflict", detail))
    weights = np.zeros(len(criteria))
    weights[varies] = information / information.sum()
    by_key = dict(zip((criterion.key for criterion in criteria), weights.tolist(), strict=True))
    return SuggestedWeights(method, by_key, len(rows), warnings)


def _divergence(column: Floats) -> float:
    """1 less the column's entropy, times a factor that is the same for every column."""
    shares = (column - column.min()) / column.max()
    excess = (shares - shares.mean()) / (column / column.max()).mean()
    ratios = np.maximum(1 + excess, 0.0)
    terms = ratios * np.log(ratios, out=np.zeros_like(ratios), where=ratios > 0) - excess
    # Near the mean that subtraction cancels, so its series stands in.
    series = excess**2 * (1 / 2 - excess / 6 + excess**2 / 12)
    return float(np.where(np.abs(excess) < 1e-3, series, terms).mean())


def _contrast_and_conflict(table: Floats) -> tuple[Floats, Floats]:
    """Each column's deviation on a scale of 0 to 1, and the sum of 1 less its correlations."""
    table -= table.min(axis=0)
    table /= table.max(axis=0)
    table -= table.mean(axis=0)
    lengths = np.sqrt(np.einsum("rc,rc->c", table, table))
    table /= lengths
    correlation_sums = np.einsum("rc,r->c", table, table.sum(axis=1))
    return lengths, np.maximum(1 - correlation_sums / len(lengths), 0.0)


def _warnings(criteria: Sequence[Criterion], varies: list[bool], left_out: int) -> Iterator[Notice]:
    if left_out:
        yield Notice(
            "incomplete_left_out", f"Alternatives that lack a value were left out ({left_out:,})."
        )
    for criterion, does_vary in zip(criteria, varies, strict=True):
        if not does_vary:
            yield Notice(
                "constant_criterion",
                f"All the alternatives used have the same {quote(criterion.key)}, so its weight "
                "is 0.",
                criterion.key,
            )

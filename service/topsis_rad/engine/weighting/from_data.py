"""Weights by how much each criterion tells the alternatives apart: entropy and CRITIC."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Literal, get_args

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion, Group
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.rules import build_tree
from topsis_rad.errors import Fault, InvalidError, refuse
from topsis_rad.text import number, quote, quote_all

DataMethod = Literal["entropy", "critic"]
DATA_METHODS: tuple[DataMethod, ...] = get_args(DataMethod)

# Correlations this near to 1 differ from it by rounding alone.
_NO_CONFLICT = 1e-12
# A criterion that more than this share of the alternatives lack is named in a warning.
_MANY_MISSING = 0.25


@dataclass(frozen=True)
class SuggestedWeights:
    method: DataMethod
    weights: dict[str, float]
    alternatives_used: int
    warnings: list[Notice]


def data_weights(
    method: DataMethod,
    criteria: Sequence[Criterion],
    values: Floats,
    keys: Sequence[str],
    groups: Sequence[Group] = (),
) -> SuggestedWeights:
    """Derive a weight for every criterion and group. The criteria's are their nominal shares."""
    # CRITIC asks whether two criteria agree on who is better. Entropy reads no direction.
    is_weighed = [method == "entropy" or each.direction != "target" for each in criteria]
    targets = [each.key for each, weighed in zip(criteria, is_weighed, strict=True) if not weighed]
    weighed_values = values[:, is_weighed] if targets else values
    found = _weigh(method, list(compress(criteria, is_weighed)), weighed_values, keys, targets)
    weights = {each.key: found.weights.get(each.key, 0.0) for each in criteria}
    warnings = [*found.warnings, *map(_target_warning, targets)]
    return replace(found, weights=_with_groups(weights, criteria, groups), warnings=warnings)


def _with_groups(
    shares: dict[str, float], criteria: Sequence[Criterion], groups: Sequence[Group]
) -> dict[str, float]:
    """Add each group, with its members' sum: the criteria then keep their shares of the whole."""
    tree = build_tree(criteria, groups)
    weights = shares | {group.key: 0.0 for group in groups}
    for group in reversed(tree.top_down[1:]):
        members = tree.members[group]
        weights[tree.keys[group]] = math.fsum(weights[tree.keys[node]] for node in members)
    return weights


def _weigh(
    method: DataMethod,
    criteria: Sequence[Criterion],
    values: Floats,
    keys: Sequence[str],
    targets: Sequence[str],
) -> SuggestedWeights:
    """Weigh criteria by the alternatives that have all of them. `targets` were set aside."""
    is_missing = np.isnan(values)
    rows = np.flatnonzero(~is_missing.any(axis=1))
    lacking = {
        criterion.key: count
        for criterion, count in zip(criteria, is_missing.sum(axis=0).tolist(), strict=True)
        if count > _MANY_MISSING * len(values)
    }
    table = values[rows]
    varies = (table != table[:1]).any(axis=0)
    if not varies.any():
        causes = f"Many lack {quote_all(lacking)}. " if lacking else ""
        if targets:
            causes += f"Only entropy weighs a target, so {quote_all(targets)} cannot count. "
        raise InvalidError(
            f"{method} needs two alternatives that have every value and differ in one. The problem "
            f"has {len(rows):,} with every value, of {len(values):,}. {causes}Add data, or "
            "judge the weights with roc, ahp or bwm.",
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
    warnings += [_missing_warning(key, count, len(values)) for key, count in lacking.items()]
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


def _target_warning(key: str) -> Notice:
    detail = (
        f"{quote(key)} is a target, and critic must know whether more or less is better, so its "
        "weight is left at 0. Set that weight yourself, or use entropy."
    )
    return Notice("target_left_out", detail, key)


def _missing_warning(key: str, count: int, total: int) -> Notice:
    detail = (
        f"{count:,} of {total:,} alternatives lack {quote(key)}, so every weight rests on the "
        "others alone, even if it is optional. Add values, or use roc, ahp or bwm."
    )
    return Notice("many_missing", detail, key)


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

"""What the buyer should know of a ranking's weights, vetoes and first place."""

from collections.abc import Iterator, Sequence

import numpy as np

from topsis_rad.arrays import Floats, Indices
from topsis_rad.engine.kernel import score_groups
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.scale import Scale, row_blocks
from topsis_rad.text import number, quote, quote_all

# A miss of this share of the gap between the levels is more likely rounding than a real one.
NEAR_SHARE = 1e-9
_NAMED_ROWS = 10


def weighted_gate_warnings(scale: Scale) -> Iterator[Notice]:
    model = scale.model
    for column in np.flatnonzero(scale.gates & (model.weights > 0)):
        key = model.keys[column]
        yield Notice(
            "gate_has_weight",
            f"{quote(key)} has equal veto and desired levels, so all who pass get its full "
            "weight, which lifts every score. Give it a weight of 0 to use it as a gate alone.",
            key,
        )


def tie_warning(model: Model, winners: Indices, keys: Sequence[str]) -> Notice:
    """Name the rows that share the first rank."""
    cure = "The tie breakers do not part them" if model.tie_breakers else "No tie_breakers are set"
    named = name_rows(winners, keys)
    return Notice(
        "tie_for_first", f"{named} tie for first, and are listed in the order of keys. {cure}."
    )


def skipped_minimum_warnings(
    model: Model, values: Floats, ranked: Indices, keys: Sequence[str]
) -> Iterator[Notice]:
    """Warn of the `ranked` rows that are not held to a minimum, since they skip its whole group."""
    for group in filter(model.group_trees.__contains__, model.group_minimums):
        columns = np.flatnonzero(model.group_trees[group].effective)
        if model.is_optional[columns].all():
            rows = ranked[np.isnan(values[np.ix_(ranked, columns)]).all(axis=1)]
            if len(rows):
                key = model.tree.keys[group]
                yield Notice(
                    "minimum_skipped",
                    f"The minimum of {quote(key)} does not hold for {name_rows(rows, keys)}, "
                    "ranked with no value in it. To require one, make a member not optional.",
                    key,
                )


def near_veto_warnings(
    scale: Scale, values: Floats, vetoed: Indices, keys: Sequence[str]
) -> Iterator[Notice]:
    """Warn once for each veto or group minimum that one of the `vetoed` rows barely misses."""
    model, values = scale.model, values.take(vetoed, axis=0)
    checks = [(model.keys, values, model.veto, _slack(model.veto, model.desired) * model.signs)]
    if model.is_target.any():
        slack = _slack(model.upper_veto, model.upper_desired)
        checks.append((model.keys, values, model.upper_veto, -slack))
    if model.group_minimums:
        minimums = np.array([model.group_minimums.get(group, 0.0) for group in model.tree.groups])
        slack = np.full_like(minimums, NEAR_SHARE)
        checks.append((model.tree.group_keys, score_groups(scale, values), minimums, slack))
    for names, table, vetoes, slack in checks:
        rows, columns = _near_misses(table, vetoes, slack)
        for column, first, count in zip(
            *np.unique(columns, return_index=True, return_counts=True), strict=True
        ):
            row, others = rows[first], f", like {count - 1:,} more," * bool(count > 1)
            yield Notice(
                "near_veto",
                f"{quote(keys[vetoed[row]])}{others} is vetoed by a hair: it has "
                f"{number(table[row, column])} for {quote(names[column])}, against "
                f"{number(vetoes[column])}. If that is an error of rounding, round the values.",
                names[column],
            )


def name_rows(rows: Indices, keys: Sequence[str]) -> str:
    """Quote the keys of the first few rows, and count the rest."""
    more = f" and {len(rows) - _NAMED_ROWS:,} more" if len(rows) > _NAMED_ROWS else ""
    return quote_all(keys[row] for row in rows[:_NAMED_ROWS].tolist()) + more


def _slack(veto: Floats, desired: Floats) -> Floats:
    """How far past each veto is near. A gate has no gap, so the size of its level stands in."""
    return NEAR_SHARE * np.abs(np.where(veto == desired, veto, desired - veto))


def _near_misses(table: Floats, vetoes: Floats, slack: Floats) -> tuple[Indices, Indices]:
    """The rows and columns of the values from `vetoes - slack` up to, but not at, the vetoes."""
    low, high = np.minimum(vetoes, vetoes - slack), np.maximum(vetoes, vetoes - slack)
    cells = [
        np.flatnonzero((table[rows] >= low) & (table[rows] <= high)) + rows.start * len(vetoes)
        for rows in row_blocks(table)
    ]
    rows, columns = np.divmod(np.concatenate(cells), len(vetoes))
    is_past = table[rows, columns] != vetoes[columns]
    return rows[is_past], columns[is_past]

"""Why an alternative has its status: the vetoes it breaks and the values it lacks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.model import Model


@dataclass(frozen=True)
class Veto:
    """A value that is past its criterion's veto level, or a group's score below its minimum."""

    criterion: str
    value: float
    veto: float


@dataclass(frozen=True)
class Reasons:
    """One alternative's broken vetoes, and the criteria that it has no value for, by their fate."""

    vetoes: list[Veto] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    imputed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def find_reasons(model: Model, values: Floats, group_scores: Floats) -> dict[int, Reasons]:
    """The reasons by row: the criteria's in their order, then the groups'. No reason, no entry."""
    found: dict[int, Reasons] = defaultdict(Reasons)
    if model.method.vetoes:
        lower, upper = model.veto.tolist(), model.upper_veto.tolist()
        broken = np.where(model.is_cost, values > model.veto, values < model.veto)
        broken |= values > model.upper_veto
        for (row, column), value in zip(_cells(broken), values[broken].tolist(), strict=True):
            veto = upper[column] if value > upper[column] else lower[column]
            found[row].vetoes.append(Veto(model.keys[column], value, veto))
    for group, minimum in model.group_minimums.items():
        scores = group_scores[:, group - len(model.keys)]
        for row in np.flatnonzero(scores < minimum).tolist():
            found[row].vetoes.append(Veto(model.tree.keys[group], float(scores[row]), minimum))
    is_imputed, is_optional = (~np.isnan(model.if_missing)).tolist(), model.is_optional.tolist()
    for row, column in _cells(np.isnan(values) & model.considered):
        why = found[row]
        listed = why.imputed if is_imputed[column] else why.missing
        (why.skipped if is_optional[column] else listed).append(model.keys[column])
    return dict(found)


def _cells(marked: Flags) -> Iterator[tuple[int, int]]:
    rows, columns = marked.nonzero()
    return zip(rows.tolist(), columns.tolist(), strict=True)

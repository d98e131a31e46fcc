"""Why an alternative has its status: the vetoes it breaks and the values it lacks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.model import Model


@dataclass(frozen=True)
class Veto:
    """A value that is worse than its criterion's veto level."""

    criterion: str
    value: float
    veto: float


@dataclass(frozen=True)
class Reasons:
    """One alternative's broken vetoes, and the keys of its missing and its imputed values."""

    vetoes: list[Veto] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    imputed: list[str] = field(default_factory=list)


def find_reasons(model: Model, values: Floats) -> dict[int, Reasons]:
    """The reasons by row, in the order of the criteria. A row with none is left out."""
    found: dict[int, Reasons] = defaultdict(Reasons)
    if model.method.vetoes:
        vetoes = model.veto.tolist()
        broken = np.where(model.is_cost, values > model.veto, values < model.veto)
        for (row, column), value in zip(_cells(broken), values[broken].tolist(), strict=True):
            found[row].vetoes.append(Veto(model.keys[column], value, vetoes[column]))
    is_imputed = (~np.isnan(model.if_missing)).tolist()
    for row, column in _cells(np.isnan(values) & model.considered):
        listed = found[row].imputed if is_imputed[column] else found[row].missing
        listed.append(model.keys[column])
    return dict(found)


def _cells(marked: Flags) -> Iterator[tuple[int, int]]:
    rows, columns = marked.nonzero()
    return zip(rows.tolist(), columns.tolist(), strict=True)

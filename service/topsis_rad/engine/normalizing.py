"""From values to attainments: how far each has come from its criterion's worst."""

from collections.abc import Sequence

import numpy as np

from topsis_rad.arrays import Flags, Floats
from topsis_rad.engine.scale import Scale


class Normalizer:
    """Normalizes some columns of a decision matrix, as a table with a row per criterion."""

    def __init__(self, scale: Scale, columns: Sequence[int]) -> None:
        model, chosen = scale.model, np.array(columns)
        self._columns = chosen
        self._worst = scale.worst[chosen, None]
        self._signs = model.signs[chosen, None]
        self._divisor = np.where(scale.divisor > 0, scale.divisor, 1.0)[chosen, None]
        self._normalized_span = scale.normalized_span[chosen, None]
        self._if_missing = model.if_missing[chosen]
        self._imputable = np.flatnonzero(~np.isnan(self._if_missing))
        self._gates = np.flatnonzero((model.veto == model.desired)[chosen])
        self._upper_veto = model.upper_veto[chosen]
        self._upper_gap = self._upper_veto - model.upper_desired[chosen]
        self._targets = np.flatnonzero(~np.isnan(self._upper_veto))

    def normalize(self, values: Floats) -> tuple[Floats, Flags]:
        """Return the table, and for each alternative whether a value is worse than the worst.

        That is told from differences of values, whose sign is exact.
        """
        table: Floats = values.T[self._columns]
        for row in self._imputable:
            table[row, np.isnan(table[row])] = self._if_missing[row]
        upper_margins = [self._upper_veto[row] - table[row] for row in self._targets]
        table -= self._worst
        table *= self._signs
        below_worst: Flags = np.fmin.reduce(table, axis=0) < 0
        for row in self._gates:
            _pass_gate(table[row])
        table /= self._divisor
        np.minimum(table, self._normalized_span, out=table)
        for row, margins in zip(self._targets, upper_margins, strict=True):
            below_worst |= margins < 0
            if self._upper_gap[row]:
                margins /= self._upper_gap[row]
            else:
                _pass_gate(margins)
            np.minimum(table[row], margins, out=table[row])
        return table, below_worst


def _pass_gate(margins: Floats) -> None:
    margins[margins >= 0] = 1.0

"""The winners and the dropouts as one level moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.moving_level.breaking_ties import settle_tie
from topsis_rad.engine.analysis.moving_level.curves import LevelCurves, winners_by_level
from topsis_rad.engine.analysis.moving_level.level import MovingLevel
from topsis_rad.engine.analysis.moving_weight.nested import NestedTradeoffs, is_nested
from topsis_rad.engine.analysis.sweep_events import Dropouts, WinnerInterval
from topsis_rad.engine.analysis.tradeoff import Tradeoffs, attained_shares, least_passing_score
from topsis_rad.engine.groups.tree import TOP
from topsis_rad.engine.ranking import RANKED, VETOED, Ranking, rank
from topsis_rad.engine.tie_breakers import tie_precedence
from topsis_rad.lazy import cached_property


@dataclass(frozen=True)
class LevelSweep:
    """One level, moving from `start` to `stop`. It is searched from its loosest end."""

    level: MovingLevel
    values: Floats
    keys: Sequence[str]
    start: float
    stop: float

    @property
    def current(self) -> float:
        return self.level.current

    @property
    def is_searched_backwards(self) -> bool:
        return self.start * self.level.sign > self.stop * self.level.sign

    def ranking_at(self, value: float) -> Ranking:
        return rank(self.level.model_at(value), self.values, self.keys)

    def winners(self) -> Iterator[WinnerInterval]:
        """Yield the winners from the loosest level to the strictest."""
        level, rows = self.level, self._rows
        model, breakers = level.model, level.model.tie_breakers
        moves_breaker = model.is_target[level.column] and level.column in breakers
        if moves_breaker:
            breakers = breakers[: breakers.index(level.column)]
        precedence = tie_precedence(replace(model, tie_breakers=breakers), self.values)[rows]
        for found in winners_by_level(self._curves, precedence, *self._signed_ends):
            tie = replace(found, winners=rows[found.winners])
            is_unsettled = moves_breaker and len(tie.winners) > 1
            for interval in settle_tie(level, self.values, tie) if is_unsettled else [tie]:
                yield WinnerInterval(interval.start * level.sign + 0.0, interval.winners)

    def dropouts(self) -> Dropouts:
        """Find who is ranked in only a part of the range, in the order in which they leave."""
        last_levels, sign = self._curves.last_levels, self.level.sign
        places = np.flatnonzero(np.isfinite(last_levels))
        places = places[np.argsort(last_levels[places], kind="stable")]
        return Dropouts(
            rows=self._rows[places],
            values=last_levels[places] * sign + 0.0,
            statuses=np.full(len(places), VETOED, np.uint8),
            is_out_above=np.full(len(places), sign > 0),
        )

    @property
    def _signed_ends(self) -> tuple[float, float]:
        low, high = sorted((self.start * self.level.sign, self.stop * self.level.sign))
        return low, high

    @cached_property
    def _loosest(self) -> Ranking:
        return self.ranking_at(self._signed_ends[0] * self.level.sign)

    @cached_property
    def _rows(self) -> Indices:
        """All that are ever ranked: a stricter level raises no score, and so admits nobody."""
        return np.flatnonzero(self._loosest.status == RANKED)

    @cached_property
    def _curves(self) -> LevelCurves:
        level, (low, high) = self.level, self._signed_ends
        curves = self._curves_by_group()
        whole = curves.pop(TOP)
        last_levels = np.where(level.is_veto & self._on_ramp, whole.values, np.inf)
        for group, own in curves.items():
            minimum = least_passing_score(level.model.group_minimums[group])
            last_levels = np.minimum(last_levels, own.last_levels_scoring(minimum, low, high))
        # The kernel has the last word on who is out at the strictest level.
        leaves = self.ranking_at(high * level.sign).status[self._rows] != RANKED
        last_levels = np.minimum(last_levels, math.nextafter(high, low))
        return replace(whole, last_levels=np.where(leaves, last_levels, np.inf))

    @cached_property
    def _own_values(self) -> Floats:
        own: Floats = self.values[self._rows, self.level.column]
        own[np.isnan(own)] = self.level.model.if_missing[self.level.column]
        return own

    @cached_property
    def _on_ramp(self) -> Flags:
        """Who is scored on the moving ramp: not one that skips it, or is on a target's other."""
        return ~np.isnan(self._own_values) & ~self.level.on_far_ramp(self._own_values)

    def _curves_by_group(self) -> dict[int, LevelCurves]:
        """The curves of the whole, under TOP, and of each group above that has a minimum."""
        level, on_ramp = self.level, self._on_ramp
        fixed_level = level.other_end * level.sign
        far = np.flatnonzero(level.on_far_ramp(self._own_values))
        attained = attained_shares(self._loosest.scale, self.values, self._rows[far])[level.column]
        far_squares = np.zeros((2, len(on_ramp)))
        far_squares[:, far] = np.square([1 - attained, attained])
        return {
            group: LevelCurves(
                values=np.where(on_ramp, self._own_values * level.sign, fixed_level),
                factors=factors * on_ramp,
                rest=rest + far_squares * factors,
                last_levels=np.full(len(on_ramp), np.inf),
                fixed_level=fixed_level,
                moves_veto=level.is_veto,
            )
            for group, (factors, rest) in self._split().items()
            if group == TOP or level.model.group_minimums.get(group)
        }

    def _split(self) -> dict[int, tuple[Floats, Floats]]:
        """By group, the factor on the criterion's own squares, and the rest of the squares."""
        model, column, scale = self.level.model, self.level.column, self._loosest.scale
        if is_nested(model):
            return NestedTradeoffs(scale, self.values, self._rows).split(column)
        tradeoff = Tradeoffs(scale, self.values, self._rows).of(column)
        influence = tradeoff.influence_at(float(model.weights[column]))
        return {TOP: (np.array([influence**2]), tradeoff.others * (1 - influence) ** 2)}

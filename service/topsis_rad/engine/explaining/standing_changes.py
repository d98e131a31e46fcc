"""Whether an alternative stands higher or lower in one ranking than in another."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topsis_rad.arrays import Indices, Outcomes
from topsis_rad.engine.methods import Method
from topsis_rad.engine.ranking import INCOMPLETE, RANKED, VETOED
from topsis_rad.engine.releases import EngineRelease
from topsis_rad.engine.standings import Standing

UP, SAME, DOWN = 1, 0, -1
STANDING_CHANGES = {"up": UP, "down": DOWN}
MOVE_NAMES = {UP: "up", SAME: None, DOWN: "down"}

Moves = NDArray[np.int8]

# A rung is a status, where RANKED means below every band, or else a band from the highest down.
_FIRST_BAND = max(RANKED, VETOED, INCOMPLETE) + 1


@dataclass(frozen=True)
class Ladder:
    """Where one ranking can place an alternative: in one of its bands, in none, or under a veto."""

    engine: EngineRelease
    method: Method
    standings: Sequence[Standing]

    @property
    def bands(self) -> list[Standing]:
        """The standings from the highest down."""
        return sorted(self.standings, key=lambda standing: -standing.min_score)

    def rungs(self, outcomes: Outcomes) -> Indices:
        """The rung of each outcome. They must be in result order, where bands follow each other."""
        rungs = outcomes["status"].astype(np.int64)
        if self.standings:
            scores = outcomes["score"][: np.count_nonzero(rungs == RANKED)].copy()
            counts = [count for _, count in self.engine.count_standings(self.standings, scores)]
            rungs[: sum(counts)] = np.repeat(np.arange(len(counts)) + _FIRST_BAND, counts)
        return rungs


def find_moves(base: Ladder, target: Ladder, was: Indices, now: Indices) -> Moves:
    """UP, SAME or DOWN for each pair of a rung in the base and a rung in the target.

    Bands and vetoes count only where both sides have them, so a change of method moves nobody.
    """
    old, new = base.bands, target.bands
    moves = np.full((_FIRST_BAND + len(old), _FIRST_BAND + len(new)), SAME, np.int8)
    if old and new:
        moves[_FIRST_BAND:, _FIRST_BAND:] = _moves_between_bands(old, new)
        moves[_FIRST_BAND:, [RANKED, INCOMPLETE]] = DOWN
        moves[[RANKED, INCOMPLETE], _FIRST_BAND:] = UP
    if base.method.vetoes and target.method.vetoes:
        moves[:, VETOED], moves[VETOED, :] = DOWN, UP
        moves[VETOED, [VETOED, INCOMPLETE]] = SAME
    return moves[was, now]


def _moves_between_bands(old: Sequence[Standing], new: Sequence[Standing]) -> list[list[int]]:
    old_places, new_places = (
        {band.name: place for place, band in enumerate(bands)} for bands in (old, new)
    )

    def rise(was: Standing, now: Standing) -> float:
        for places in (new_places, old_places):
            if was.name in places and now.name in places:
                return places[was.name] - places[now.name]
        # The bands were renamed.
        if len(old) == len(new):
            return old_places[was.name] - new_places[now.name]
        return now.min_score - was.min_score

    return [[int(np.sign(rise(was, now))) for now in new] for was in old]

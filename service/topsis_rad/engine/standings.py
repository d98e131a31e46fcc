"""Named bands of scores, such as Preferred and Approved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.methods import Method
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote


@dataclass(frozen=True)
class Standing:
    """A named band of scores, from `min_score` up to the next standing."""

    name: str
    min_score: float


class _Profile(Protocol):
    @property
    def standings(self) -> list[Standing]: ...


def standings_in_force(profile: _Profile | None, method: Method) -> list[Standing]:
    """The profile's standings, or none if scores move with the other alternatives."""
    return profile.standings if profile and method.fixed_scale else []


def check_standings(standings: Sequence[Standing]) -> None:
    """Refuse standings that share a name or a `min_score`."""
    refuse(_repeats(standings))


def name_standings(standings: Sequence[Standing], scores: Floats) -> list[str | None]:
    """For each score, the standing with the highest `min_score` that it reaches."""
    if not standings:
        return [None] * len(scores)
    rising = sorted(standings, key=lambda standing: standing.min_score)
    names = [None, *(standing.name for standing in rising)]
    bands = np.searchsorted([standing.min_score for standing in rising], scores, side="right")
    return [names[band] for band in bands.tolist()]


def count_standings(standings: Sequence[Standing], scores: Floats) -> list[tuple[str, int]]:
    """How many of the scores hold each standing, from the highest standing down."""
    counts, above = [], 0
    for standing in sorted(standings, key=lambda standing: -standing.min_score):
        reached = int(np.count_nonzero(scores >= standing.min_score))
        counts.append((standing.name, reached - above))
        above = reached
    return counts


def _repeats(standings: Sequence[Standing]) -> Iterator[Fault]:
    for index, standing in enumerate(standings):
        earlier = standings[:index]
        if any(other.name == standing.name for other in earlier):
            yield Fault(
                pointer("standings", index, "name"),
                f"Two standings are named {quote(standing.name)}. Give each its own name.",
            )
        if any(other.min_score == standing.min_score for other in earlier):
            yield Fault(
                pointer("standings", index, "min_score"),
                f"Two standings start at {number(standing.min_score)}. "
                "Give each its own min_score.",
            )

"""Rank-order centroid weights: the mean of all the weights that respect an order."""

from collections.abc import Iterator, Sequence

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.weighting.judgements import repeated_criteria
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import quote, quote_all


def roc_weights(order: Sequence[str], ties: Sequence[Sequence[str]] = ()) -> Floats:
    """Weigh criteria listed from most to least important. Tied ones share their weights equally."""
    refuse(repeated_criteria(order, "order"))
    places = {key: place for place, key in enumerate(order)}
    refuse(_tie_faults(places, ties))
    weights: Floats = np.cumsum(1 / np.arange(len(order), 0, -1))[::-1] / len(order)
    for tie in ties:
        tied = sorted(places[key] for key in tie)
        weights[tied] = weights[tied].mean()
    return weights


def _tie_faults(places: dict[str, int], ties: Sequence[Sequence[str]]) -> Iterator[Fault]:
    seen: set[str] = set()
    for index, tie in enumerate(ties):
        for position, key in enumerate(tie):
            where = pointer("ties", index, position)
            if key not in places:
                yield Fault(where, f"{quote(key)} is in ties but not in order. Add it to order.")
            elif key in seen:
                yield Fault(where, f"{quote(key)} is in ties twice. List it in one tie, once.")
            seen.add(key)
        tied = {places[key] for key in tie if key in places}
        if tied and max(tied) - min(tied) >= len(tied):
            yield Fault(
                pointer("ties", index),
                f"{quote_all(tie)} are tied, but order has others between them. "
                "Put them next to each other.",
            )

"""Who wins at each share of one criterion or group."""

from collections.abc import Iterator

import numpy as np

from topsis_rad.arrays import Flags, Floats, Indices
from topsis_rad.engine.analysis.moving_weight.contest import Contest
from topsis_rad.engine.analysis.moving_weight.crossings import SAME_INFLUENCE, OrderedPairs
from topsis_rad.engine.analysis.sweep_events import NEGLIGIBLE_SHARE, WinnerInterval
from topsis_rad.engine.analysis.tradeoff import TIE_TOLERANCE, Tradeoff


def winners_by_weight(contest: Contest, start: float, stop: float) -> Iterator[WinnerInterval]:
    """Yield each interval of unchanging winners strictly between two weights."""
    tradeoff, precedence = contest.tradeoff, contest.precedence
    influence, end = tradeoff.influence_at(start), tradeoff.influence_at(stop)
    rising = start < stop
    entries, exits = contest.edges if rising else contest.edges[::-1]
    has_window = contest.edges[0] < contest.edges[1]
    since, leader, seen_leaders = start, None, set[tuple[int, float]]()
    while True:
        just_past = influence + (end - influence) * NEGLIGIBLE_SHARE
        is_ranked = contest.is_ranked_past(just_past, rising=rising)
        is_to_come = has_window & (entries > just_past if rising else entries < just_past)
        if leader is None or not is_ranked[leader]:
            leader = contest.best(is_ranked, just_past)

        overtaking, is_winner, until = None, is_ranked, end
        if leader is not None:
            seen_leaders.add((leader, influence))
            rivals = np.flatnonzero(is_ranked | is_to_come)
            pairs = _leader_and_rivals(contest, leader, rivals, influence)
            overtaking = pairs.first_overtaking(influence, end)
            if overtaking and (overtaking.challenger, overtaking.influence) in seen_leaders:
                overtaking = None  # only noise leads back to a leader of the same point
            until = overtaking.influence if overtaking else end
            is_tied = _tied_throughout(tradeoff, leader, influence, until)
            best = precedence[is_tied & is_ranked].min()
            is_winner = is_tied & is_ranked & (precedence == best)
            is_to_come &= is_tied & (precedence <= best)

        # A group minimum may end the interval sooner: a winner leaves, or its equal enters.
        edge = _first_edge(np.append(exits[is_winner], entries[is_to_come]), until, rising=rising)
        is_last = overtaking is None and edge is None
        until = until if edge is None else edge
        if is_last or abs(until - influence) > NEGLIGIBLE_SHARE * abs(end - influence):
            yield WinnerInterval(since, np.flatnonzero(is_winner))
            since = contest.weight_at(until)
        if is_last:
            return
        leader = overtaking.challenger if overtaking and edge is None else None
        influence = until


def _leader_and_rivals(
    contest: Contest, leader: int, rivals: Indices, influence: float
) -> OrderedPairs:
    scores = contest.tradeoff.scores(influence)
    return OrderedPairs(
        contest,
        ahead=np.full(len(rivals), leader),
        behind=rivals,
        is_close=(scores >= scores[leader] - TIE_TOLERANCE)[rivals],
    )


def _first_edge(edges: Floats, until: float, *, rising: bool) -> float | None:
    """The first of these edges, if it comes clearly before `until`."""
    sign = 1 if rising else -1
    first = float((edges * sign).min(initial=np.inf))
    return first * sign if first < until * sign - SAME_INFLUENCE else None


def _tied_throughout(tradeoff: Tradeoff, leader: int, start: float, end: float) -> Flags:
    """The rows that tie with the leader all the way. Others meet it at two points at most."""
    probes = np.array(
        [tradeoff.scores(start + (end - start) * fraction) for fraction in (0.25, 0.5, 0.75)]
    )
    is_tied: Flags = (np.abs(probes - probes[:, leader, None]) <= TIE_TOLERANCE).all(axis=0)
    return is_tied

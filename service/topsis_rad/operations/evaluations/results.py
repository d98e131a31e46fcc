"""Results as users read them, from outcomes that were just computed or were stored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import OUTCOME, Floats, Outcomes
from topsis_rad.engine.ranking import RANKED, STATUSES, Ranking
from topsis_rad.engine.reasons import Reasons, Veto
from topsis_rad.engine.releases import EngineRelease
from topsis_rad.engine.scale import Scale
from topsis_rad.engine.standings import Standing
from topsis_rad.operations.problems.value_table import values_by_key
from topsis_rad.store.alternatives import Identity


@dataclass
class Result:
    """How one alternative fared, and why. Its rank, score and distances are None unless ranked."""

    key: str
    name: str | None
    status: str
    rank: int | None
    score: float | None
    standing: str | None
    distance_to_ideal: float | None
    distance_to_anti_ideal: float | None
    vetoes: list[Veto]
    missing: list[str]
    imputed: list[str]
    skipped: list[str]
    group_scores: dict[str, float | None]


def pack_outcomes(ranking: Ranking) -> Outcomes:
    """A ranking's rows in the form that is stored and digested."""
    outcomes = np.empty(len(ranking.status), OUTCOME)
    for field in OUTCOME.names or ():
        outcomes[field] = getattr(ranking, field)
    return outcomes


def build_results(
    engine: EngineRelease,
    scale: Scale,
    standings: Sequence[Standing],
    identities: Sequence[Identity],
    values: Floats,
    outcomes: Outcomes,
) -> list[Result]:
    """A Result for each row of `identities`, `values` and `outcomes`."""
    model, group_scores = scale.model, engine.score_groups(scale, values)
    reasons = engine.find_reasons(model, values, group_scores)
    groups = model.tree.group_keys
    by_group = values_by_key(groups, group_scores) if groups else [{}] * len(values)
    no_reasons = Reasons()
    named = engine.name_standings(standings, outcomes["score"])
    results = []
    for row, (status, rank, score, to_ideal, to_anti_ideal) in enumerate(outcomes.tolist()):
        why = reasons.get(row, no_reasons)
        key, name = identities[row]
        standing = named[row]
        if status != RANKED:
            rank = score = standing = to_ideal = to_anti_ideal = None
        results.append(
            Result(
                key,
                name,
                STATUSES[status],
                rank,
                score,
                standing,
                to_ideal,
                to_anti_ideal,
                why.vetoes,
                why.missing,
                why.imputed,
                why.skipped,
                by_group[row],
            )
        )
    return results

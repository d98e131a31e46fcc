"""How often each alternative leads when weights and levels are drawn at random."""

import math
from dataclasses import dataclass

import numpy as np

from topsis_rad.engine.analysis.robustness.sampling import Sampling, sampling_warnings
from topsis_rad.engine.analysis.robustness.simulation import simulate
from topsis_rad.engine.analysis.sweep_range import require_levels
from topsis_rad.engine.analysis.work import sample_work
from topsis_rad.engine.notices import Notice
from topsis_rad.operations.analysis.frozen_inputs import (
    AlternativeOutcome,
    describe_outcomes,
    find_frozen_inputs,
)
from topsis_rad.operations.limits import check_repeated_work
from topsis_rad.operations.paging import Page, PageRequest
from topsis_rad.operations.scope import Scope


@dataclass
class Frequency:
    """The share of the samples in which something happened, with its standard error."""

    share: float
    standard_error: float


@dataclass
class AlternativeRobustness(AlternativeOutcome):
    ranks: list[Frequency]
    in_top: Frequency
    vetoed: Frequency


@dataclass(frozen=True)
class Robustness(Page[AlternativeRobustness]):
    sampling: Sampling
    warnings: list[Notice]


def simulate_robustness(
    scope: Scope, problem_id: str, version: int, sampling: Sampling, page: PageRequest
) -> Robustness:
    """Simulate, and list a page of alternatives by how often each is first, then second, and on."""
    inputs = find_frozen_inputs(scope, problem_id, version)
    if sampling.level_spread:
        require_levels(inputs.model, "/level_spread", "Leave level_spread out")
    work = sample_work(inputs.model, inputs.size)
    check_repeated_work(scope.settings, "samples", sampling.samples, work)
    window, cursor = page.page_of_range("robustness", range(inputs.size))
    ranking = inputs.ranking
    tally = simulate(ranking, inputs.matrix.values, sampling)

    stored_order = ranking.order
    rows = stored_order[
        np.lexsort(-tally.ranks[stored_order].T[::-1])[window.start : window.stop]
    ].tolist()

    def frequency(count: int) -> Frequency:
        share = count / sampling.samples
        return Frequency(share, math.sqrt(share * (1 - share) / sampling.samples))

    items = [
        AlternativeRobustness(
            **vars(outcome),
            ranks=[frequency(count) for count in ranks],
            in_top=frequency(sum(ranks)),
            vetoed=frequency(vetoed),
        )
        for outcome, ranks, vetoed in zip(
            describe_outcomes(ranking, rows, inputs.identify(rows)),
            tally.ranks[rows].tolist(),
            tally.vetoed[rows].tolist(),
            strict=True,
        )
    ]
    warnings = list(sampling_warnings(inputs.model, sampling))
    if not tally.ranks.any():
        warnings.append(Notice("nothing_ranked", "No alternative was ranked in any sample."))
    return Robustness(items, inputs.size, cursor, sampling, warnings)

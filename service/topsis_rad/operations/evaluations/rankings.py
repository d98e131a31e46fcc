"""Ranks the alternatives that a request brings, and stores nothing."""

from dataclasses import dataclass, field

import numpy as np

from topsis_rad.engine.checks.criteria import check_criteria
from topsis_rad.engine.checks.keys import repeated_keys
from topsis_rad.engine.checks.levels import check_levels
from topsis_rad.engine.checks.methods import check_normalization
from topsis_rad.engine.checks.values import as_scored, check_bounds
from topsis_rad.engine.methods import CLASSIC, DEFAULT_METHOD, METHODS
from topsis_rad.engine.model import Criterion, Group, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import Counts, find_warnings, rank
from topsis_rad.engine.releases import CURRENT_ENGINE
from topsis_rad.engine.standings import check_standings, standings_in_force
from topsis_rad.errors import InvalidError, faults_under, refuse
from topsis_rad.operations.evaluations.results import Result, build_results, pack_outcomes
from topsis_rad.operations.limits import check_size
from topsis_rad.operations.problems.scoring_rules import InlineProfile, model_of
from topsis_rad.operations.problems.value_table import AlternativeInput, value_table
from topsis_rad.periods import Calendar
from topsis_rad.settings import Settings
from topsis_rad.text import quote


@dataclass(frozen=True)
class RankingRequest:
    criteria: list[Criterion]
    alternatives: list[AlternativeInput]
    method: str = DEFAULT_METHOD.name
    normalization: Normalization | None = None
    profile: InlineProfile | None = None
    groups: list[Group] = field(default_factory=list)
    # Set if the values were formed from observations, which the scale's id must show.
    calendar: Calendar | None = None


@dataclass(frozen=True)
class RankingReport:
    method: str
    normalization: Normalization | None
    scale_id: str
    weights: dict[str, float]
    counts: Counts
    warnings: list[Notice]
    items: list[Result]


def rank_alternatives(settings: Settings, request: RankingRequest) -> RankingReport:
    """Check the request, rank its alternatives and return every result, in result order."""
    items = request.alternatives
    check_size(
        settings,
        criteria=len(request.criteria),
        groups=len(request.groups),
        alternatives=len(items),
    )
    model = _model(request)
    keys = [item["key"] for item in items]
    refuse(repeated_keys(keys, "alternatives"))
    values = value_table(as_scored(request.criteria), items, lambda row: ("alternatives", row))
    check_bounds(model, values, keys)  # before sorting, so that faults are listed as they were sent
    by_key = np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)
    values, keys = values.take(by_key, axis=0), [keys[row] for row in by_key.tolist()]
    ranking = rank(model, values, keys)
    identities = [(item["key"], item.get("name")) for item in items]
    results = build_results(
        CURRENT_ENGINE,
        ranking.scale,
        standings_in_force(request.profile, model.method),
        [identities[row] for row in by_key[ranking.order].tolist()],
        values.take(ranking.order, axis=0),
        pack_outcomes(ranking).take(ranking.order),
    )
    return RankingReport(
        method=model.method.name,
        normalization=model.normalization,
        scale_id=ranking.scale.id,
        weights=model.nominal_weights,
        counts=ranking.counts,
        warnings=list(find_warnings(ranking, values, keys)),
        items=results,
    )


def _model(request: RankingRequest) -> Model:
    check_criteria(request.criteria, request.groups)
    method = METHODS[request.method]
    check_normalization(method, request.normalization)
    if request.profile is None and method.needs_levels:
        raise InvalidError.at(
            "/profile",
            f"{request.method} needs a profile with a veto and a desired level for every "
            f"criterion. Send one, or set method to {quote(CLASSIC.name)}.",
            code="profile_required",
        )
    profile = request.profile or InlineProfile()
    with faults_under("profile"):
        check_standings(profile.standings)
        if profile.levels and not method.needs_levels:
            check_levels(request.criteria, profile.levels)
        return model_of(
            request.criteria,
            request.groups,
            profile,
            method.name,
            request.normalization,
            calendar=request.calendar,
        )

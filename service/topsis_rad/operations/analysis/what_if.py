"""A snapshot beside the ranking that some changes would give."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TypedDict

from topsis_rad.engine.analysis.work import group_work, ranking_work
from topsis_rad.engine.methods import METHODS, TOPSIS_RAD
from topsis_rad.engine.model import Level, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import Counts, find_warnings, rank
from topsis_rad.engine.standings import standings_in_force
from topsis_rad.errors import Fault, InvalidError, pointer, refuse
from topsis_rad.operations.analysis.edited_matrix import AlternativeEdits, edit_matrix
from topsis_rad.operations.analysis.frozen_inputs import find_frozen_inputs
from topsis_rad.operations.comparisons.comparison_inputs import from_ranking, from_snapshot
from topsis_rad.operations.comparisons.comparisons import ChangeQuery, Comparison, compare
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.limits import check_size, check_work
from topsis_rad.operations.problems.scoring_rules import InlineProfile, model_of
from topsis_rad.operations.scope import Scope
from topsis_rad.text import quote

_REPLACED_WHOLE = ("weights", "group_minimums", "tie_breakers")


class LevelChange(TypedDict, total=False):
    veto: float
    desired: float
    if_missing: float | None
    upper_desired: float | None
    upper_veto: float | None
    optional: bool


@dataclass(frozen=True)
class WhatIfRequest(AlternativeEdits):
    method: str | None = None
    normalization: Normalization | None = None
    weights: dict[str, float] | None = None
    levels: dict[str, LevelChange] = field(default_factory=dict)
    group_minimums: dict[str, float] | None = None
    tie_breakers: list[str] | None = None


@dataclass(frozen=True)
class WhatIf(Comparison):
    method: str
    normalization: Normalization | None
    weights: dict[str, float]
    counts: Counts
    warnings: list[Notice]


def what_if(
    scope: Scope, problem_id: str, version: int, request: WhatIfRequest, query: ChangeQuery
) -> WhatIf:
    """Rank an evaluation again with the request's changes, and compare that with the stored one."""
    inputs = find_frozen_inputs(scope, problem_id, version)
    manifest = inputs.snapshot.manifest
    model = _changed_model(manifest, request)
    size = inputs.size + len(request.add) - len(request.remove)
    if request.add:
        check_size(
            scope.settings, criteria=len(model.keys), groups=len(manifest.groups), alternatives=size
        )
    check_work(scope.settings, ranking_work(size, len(model.keys)) + group_work(model, size))

    matrix = edit_matrix(inputs, request)
    ranking = rank(model, matrix.values, matrix.keys)
    standings = standings_in_force(manifest.profile, model.method)
    target = from_ranking(ranking, standings, matrix.values, matrix.locations, matrix.identify)
    return WhatIf(
        **vars(compare(from_snapshot(scope, inputs.snapshot), target, query)),
        method=model.method.name,
        normalization=model.normalization,
        weights=model.nominal_weights,
        counts=ranking.counts,
        warnings=list(find_warnings(ranking, matrix.values, matrix.keys)),
    )


def _changed_model(manifest: Manifest, request: WhatIfRequest) -> Model:
    """Build the model of the manifest's settings, overridden by those of the request."""
    method = METHODS[request.method or manifest.method]
    if request.levels and not method.needs_levels:
        raise InvalidError.at(
            "/levels",
            f"{method.name} has no veto or desired levels. Leave them out, or set method to "
            f"{quote(TOPSIS_RAD.name)}.",
        )
    stored = manifest.profile or InlineProfile()
    levels = dict(stored.levels)
    refuse(_partial_level_faults(levels, request.levels))
    for key, change in request.levels.items():
        levels[key] = Level(**{**(vars(levels[key]) if key in levels else {}), **change})
    normalization = manifest.normalization if method.default_normalization else None
    whole = {name: getattr(request, name) for name in _REPLACED_WHOLE}
    profile = replace(
        stored, levels=levels, **{name: sent for name, sent in whole.items() if sent is not None}
    )
    normalization = request.normalization or normalization
    return model_of(
        manifest.criteria,
        manifest.groups,
        profile,
        method.name,
        normalization,
        calendar=manifest.calendar,
    )


def _partial_level_faults(
    levels: dict[str, Level], changes: dict[str, LevelChange]
) -> Iterator[Fault]:
    """Yield a fault for each change that lacks a level and has no stored one to keep."""
    for key, change in changes.items():
        if key not in levels and not {"veto", "desired"} <= change.keys():
            yield Fault(
                pointer("levels", key),
                f"The evaluation has no levels for {quote(key)}. Check the criterion's key, or "
                "give both veto and desired.",
            )

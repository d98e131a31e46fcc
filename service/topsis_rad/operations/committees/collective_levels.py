"""Makes one profile's levels and weights from several people's, and stores nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from topsis_rad.engine.checks.levels import check_levels
from topsis_rad.engine.committee.collective_levels import Rule, choose, collective_level, mean
from topsis_rad.engine.methods import TOPSIS_RAD
from topsis_rad.engine.model import Criterion, Level, Model
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.ranking import VETOED, rank
from topsis_rad.engine.rules import build_tree
from topsis_rad.errors import ConflictError, InvalidError, pointer
from topsis_rad.operations.documents import criteria_from, groups_from
from topsis_rad.operations.limits import check_work
from topsis_rad.operations.periods.inputs.latest_values import read_latest_values
from topsis_rad.operations.problems.profiles import find_profile
from topsis_rad.operations.problems.scoring_rules import Profile, apply_profile
from topsis_rad.operations.problems.value_table import select_columns
from topsis_rad.operations.scope import Scope, find_problem
from topsis_rad.store.models import ProblemRow
from topsis_rad.text import number, quote

MAX_PROFILES = 100
MAX_LISTED = 1_000


@dataclass(frozen=True)
class CollectiveRequest:
    profile_ids: list[str]
    rule: Rule


@dataclass(frozen=True)
class Dispute:
    key: str
    vetoed_by: list[str]


@dataclass(frozen=True)
class CollectiveLevels:
    levels: dict[str, Level]
    weights: dict[str, float]
    group_minimums: dict[str, float]
    disputed: list[Dispute]
    disputed_count: int
    vetoed_by_all: list[str]
    vetoed_by_all_count: int
    warnings: list[Notice]


def combine_profiles(scope: Scope, problem_id: str, request: CollectiveRequest) -> CollectiveLevels:
    """Combine the profiles by the rule, and find whom only some of them veto on today's values."""
    problem, ids, rule = find_problem(scope, problem_id), request.profile_ids, request.rule
    for index, profile_id in enumerate(ids):
        if profile_id in ids[:index]:
            detail = f"The profile {quote(profile_id)} is named twice. Name each once."
            raise InvalidError.at(pointer("profile_ids", index), detail)
    profiles = [find_profile(scope, problem, profile_id) for profile_id in ids]
    models = [_model_of(problem, profile) for profile in profiles]
    criteria = criteria_from(problem.criteria)
    levels = {
        each.key: _level(each, [profile.levels[each.key] for profile in profiles], rule)
        for each in criteria
    }
    shares = [
        dict(zip(model.tree.keys, model.tree.shares.tolist(), strict=True)) for model in models
    ]
    minimums = {
        key: choose([profile.group_minimums.get(key, 0.0) for profile in profiles], rule)
        for key in models[0].tree.group_keys
    }

    check_work(scope.settings, len(models) * problem.alternative_count * len(criteria))
    scope.wait_for_memory(problem.alternative_count, len(criteria))
    keys, values = read_latest_values(scope, problem)
    is_vetoed = np.array(
        [
            rank(model, select_columns(values, problem.criterion_keys, model.keys), keys).status
            == VETOED
            for model in models
        ]
    )
    by_all = np.flatnonzero(is_vetoed.all(axis=0)).tolist()
    by_some = np.flatnonzero(is_vetoed.any(axis=0) & ~is_vetoed.all(axis=0)).tolist()
    return CollectiveLevels(
        levels=levels,
        weights={key: mean([own[key] for own in shares]) for key in shares[0]},
        group_minimums={key: minimum for key, minimum in minimums.items() if minimum},
        disputed=[
            Dispute(keys[row], list(compress(ids, is_vetoed[:, row])))
            for row in by_some[:MAX_LISTED]
        ],
        disputed_count=len(by_some),
        vetoed_by_all=[keys[row] for row in by_all[:MAX_LISTED]],
        vetoed_by_all_count=len(by_all),
        warnings=list(_dropped_stand_ins(profiles, levels)),
    )


def _model_of(problem: ProblemRow, profile: Profile) -> Model:
    """A profile's model. One that was locked must still have today's criteria and groups."""
    model = apply_profile(problem, profile, TOPSIS_RAD.name).model
    today = build_tree(criteria_from(problem.criteria), groups_from(problem.groups))
    own, wanted = (
        {key: tree.parent_key(node) for node, key in enumerate(tree.keys)}
        for tree in (model.tree, today)
    )
    if own != wanted:
        raise ConflictError(
            f"The profile {quote(profile.name)} was locked with other criteria or groups than "
            "today's, so it cannot be combined. Leave it out.",
            code="profile_outgrown",
        )
    return model


def _level(criterion: Criterion, given: Sequence[Level], rule: Rule) -> Level:
    """The collective level, with the stand-in for a missing value if all agree on one that fits."""
    level = collective_level(criterion.direction, given, rule)
    rising = [level.veto, level.desired, level.upper_desired, level.upper_veto]
    if len(known := [one for one in rising if one is not None]) > 2 and known != sorted(known):
        raise InvalidError.at(
            "/rule",
            f"Under the rule {rule}, the levels of the target {quote(criterion.key)} cross: "
            f"{', '.join(map(number, known))}. Choose another rule, or agree on that range first.",
            code="levels_cross",
        )
    if len({each.if_missing for each in given}) > 1:
        return level
    with_stand_in = replace(level, if_missing=given[0].if_missing)
    try:
        check_levels([criterion], {criterion.key: with_stand_in})
    except InvalidError:
        return level
    return with_stand_in


def _dropped_stand_ins(profiles: Sequence[Profile], levels: dict[str, Level]) -> Iterator[Notice]:
    for key, level in levels.items():
        had_one = any(profile.levels[key].if_missing is not None for profile in profiles)
        if had_one and level.if_missing is None:
            detail = (
                f"The profiles have no common if_missing for {quote(key)} that fits these levels, "
                "so there is none. Agree on one, and add it."
            )
            yield Notice("if_missing_dropped", detail, key)

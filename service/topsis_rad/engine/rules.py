"""Builds a model of the buyer's criteria, groups, weights and levels."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.checks.criteria import check_weights
from topsis_rad.engine.checks.levels import check_group_minimums, check_levels, check_tie_breakers
from topsis_rad.engine.checks.methods import check_normalization
from topsis_rad.engine.groups.tree import TOP, WeightTree
from topsis_rad.engine.methods import DEFAULT_METHOD, METHODS, TOPSIS_RAD, Method
from topsis_rad.engine.model import Criterion, Formation, Group, Level, Model, Normalization
from topsis_rad.engine.notices import Notice
from topsis_rad.periods import Calendar
from topsis_rad.text import quote


def build_model(
    criteria: Sequence[Criterion],
    method_name: str = DEFAULT_METHOD.name,
    normalization: Normalization | None = None,
    levels: Mapping[str, Level] | None = None,
    weights: Mapping[str, float] | None = None,
    *,
    groups: Sequence[Group] = (),
    group_minimums: Mapping[str, float] | None = None,
    tie_breakers: Sequence[str] = (),
    calendar: Calendar | None = None,
) -> Model:
    """Check the rules against criteria and groups that are sound, and make a model of them.

    `weights` overrule the criteria's and the groups' own.
    """
    method, levels, minimums = METHODS[method_name], levels or {}, group_minimums or {}
    keys = tuple(criterion.key for criterion in criteria)
    check_normalization(method, normalization)
    if weights is not None:
        check_weights(criteria, groups, weights)
    if method.needs_levels:
        check_levels(criteria, levels)
    check_group_minimums(groups, minimums)
    check_tie_breakers(keys, tie_breakers)

    tree = build_tree(criteria, groups, weights)
    in_force = [levels[key] for key in keys] if method.needs_levels else None
    veto, desired, if_missing, upper_desired, upper_veto, optional = _level_table(keys, in_force)
    return Model(
        method=method,
        normalization=normalization or method.default_normalization,
        keys=keys,
        directions=tuple(criterion.direction for criterion in criteria),
        tree=tree,
        veto=veto,
        desired=desired,
        if_missing=if_missing,
        upper_desired=upper_desired,
        upper_veto=upper_veto,
        is_optional=optional == 1,
        group_minimums={
            group: minimums[tree.keys[group]]
            for group in tree.groups
            if method.vetoes and tree.keys[group] in minimums
        },
        tie_breakers=tuple(map(keys.index, tie_breakers)),
        warnings=(*_empty_groups(tree), *_ignored_rules(method, tree, levels, minimums)),
        formations=formations_of(criteria, calendar),
    )


def formations_of(criteria: Sequence[Criterion], calendar: Calendar | None) -> dict[str, Formation]:
    """How each rated or observed criterion's values are formed. Observing needs a calendar."""
    return {
        each.key: Formation(
            each.source,
            each.aggregate,
            each.min_count,
            calendar.period if calendar else None,
            calendar.window if calendar and each.is_observed and not each.is_carried else None,
        )
        for each in criteria
        if each.is_rated or (calendar and each.is_observed)
    }


def build_tree(
    criteria: Sequence[Criterion],
    groups: Sequence[Group] = (),
    weights: Mapping[str, float] | None = None,
) -> WeightTree:
    """The tree of sound criteria and groups, with their own weights or with `weights`."""
    nodes: list[Criterion | Group] = [*criteria, *groups]
    node_of = {group.key: node for node, group in enumerate(groups, len(criteria))}
    return WeightTree(
        keys=tuple(node.key for node in nodes),
        criterion_count=len(criteria),
        parents=tuple(TOP if node.group is None else node_of[node.group] for node in nodes),
        weights=tuple(node.weight if weights is None else weights[node.key] for node in nodes),
    )


def _level_table(keys: Sequence[str], levels: Sequence[Level] | None) -> Floats:
    """A row for each field of a level, and a column for each criterion. What is not set is NaN."""
    table = np.full((len(keys), 6), np.nan)
    if levels:
        table[:] = [
            (one.veto, one.desired, one.if_missing, one.upper_desired, one.upper_veto, one.optional)
            for one in levels
        ]
    return table.T + 0.0


def _empty_groups(tree: WeightTree) -> Iterator[Notice]:
    for group in tree.groups:
        if tree.weights[group] > 0 and not tree.weighted_members[group]:
            key = tree.keys[group]
            detail = (
                f"The group {quote(key)} has weight but no member with any, so its siblings share "
                "that weight. Put a weighted criterion in it, or give it a weight of 0."
            )
            yield Notice("empty_group", detail, key)


def _ignored_rules(
    method: Method, tree: WeightTree, levels: Mapping[str, Level], minimums: Mapping[str, float]
) -> Iterator[Notice]:
    for key, level in levels.items():
        if level.optional and not method.needs_levels:
            detail = (
                f"{method.name} has no levels, so {quote(key)} is not optional here: an "
                "alternative that lacks it is incomplete if it has weight."
            )
            yield Notice("rule_ignored", detail, key)
    for key in minimums:
        if not method.vetoes:
            why = f"{method.name} vetoes nothing. Use {TOPSIS_RAD.name}"
        elif not tree.weighted_members[tree.keys.index(key)]:
            why = "the group has no weighted member, and so no score. Give one a weight"
        else:
            continue
        detail = f"The minimum of {quote(key)} is not applied, since {why}."
        yield Notice("rule_ignored", detail, key)

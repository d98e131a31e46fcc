"""Gives a criterion or a group another share among its siblings, and says when that is futile."""

import math
from dataclasses import dataclass, replace

import numpy as np

from topsis_rad.engine.checks.methods import check_targets
from topsis_rad.engine.groups.tree import TOP, WeightTree
from topsis_rad.engine.model import Model
from topsis_rad.engine.notices import Notice
from topsis_rad.errors import InvalidError
from topsis_rad.text import quote


@dataclass(frozen=True)
class Obstacle:
    """Why moving a share has no meaning: it changes nothing, or it `is_stuck` at 0."""

    warning: Notice
    is_stuck: bool = False


def siblings(tree: WeightTree, node: int) -> list[int]:
    return [member for member in tree.members[tree.parents[node]] if member != node]


def with_share(model: Model, node: int, share: float) -> Model:
    """The model with this share, and the siblings sharing the rest in their old proportions."""
    tree = model.tree
    others = siblings(tree, node)
    old = tree.shares[others]
    if not old.any() or share == tree.shares[node]:
        return model
    new = old / math.fsum(old) * (1 - share)
    # A weight too small to be a float must still make its criterion count.
    new[(old > 0) & (new == 0) & (share < 1)] = math.ulp(0.0)
    weights = np.array(tree.weights, float)
    weights[others], weights[node] = new, share
    return replace(model, tree=replace(tree, weights=tuple(weights.tolist())))


def groups_moved(tree: WeightTree, node: int) -> list[int]:
    """The groups whose scores follow a node's share, from its own up. TOP stands for the whole."""
    groups = [tree.parents[node]]
    while groups[-1] != TOP and tree.shares[groups[-1]]:
        groups.append(tree.parents[groups[-1]])
    return groups


def find_obstacle(model: Model, node: int) -> Obstacle | None:
    """Say why a node's share cannot be traded with its siblings', if it cannot."""
    tree = model.tree
    key, parent = tree.keys[node], tree.parent_key(node)

    def obstacle(code: str, detail: str, *, is_stuck: bool = False) -> Obstacle:
        return Obstacle(Notice(code, detail, key), is_stuck)

    if tree.is_group(node) and not tree.weighted_members[node]:
        detail = f"The group {quote(key)} has no weighted member, so its weight changes nothing."
        return obstacle("empty_group", detail)
    if parent is not None and not tree.weighted_members[tree.parents[node]]:
        detail = (
            f"No member of {quote(parent)} has weight, so any weight on {quote(key)} would give "
            "it the whole of that group. Try that in a what-if."
        )
        return obstacle("empty_group", detail, is_stuck=True)
    if not tree.shares[siblings(tree, node)].any():
        place = "criterion" if not tree.groups else "top-level criterion or group"
        place = place if parent is None else f"member of {quote(parent)}"
        detail = f"No {place} but {quote(key)} has weight, so its weight changes nothing."
        return obstacle("sole_criterion", detail)
    moved = groups_moved(tree, node)
    if moved[-1] != TOP and not any(map(model.group_minimums.get, moved)):
        detail = (
            f"{quote(key)} is in {quote(tree.keys[moved[-1]])}, which has no weight and no "
            "minimum in force, so its weight changes nothing."
        )
        return obstacle("weightless_group", detail)
    if not tree.shares[node] and model.is_target.any():
        try:
            check_targets(with_share(model, node, 0.5))
        except InvalidError as error:
            return Obstacle(refusal_warning(key, error), is_stuck=True)
    return None


def refusal_warning(key: str, error: InvalidError) -> Notice:
    """The warning that a ranking would be refused if this criterion or group had weight."""
    detail = f"{quote(key)} cannot be given any weight. {error.faults[0].detail}"
    return Notice(error.code, detail, key)

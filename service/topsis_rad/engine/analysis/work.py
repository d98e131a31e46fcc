"""The unit in which an analysis's work is counted: one value scored."""

from topsis_rad.engine.model import Model

# Putting an alternative in order costs about as much as scoring this many values.
_SORTING = 5
# A rule takes a pass of its own, which costs this many values however few the alternatives are.
_LEAST_PASS = 50


def ranking_work(alternatives: int, criteria: int) -> int:
    """The cost of scoring and sorting a decision matrix of this size, in values scored."""
    return alternatives * (criteria + _SORTING)


def group_work(model: Model, alternatives: int) -> int:
    """What groups add to one ranking. Each minimum scores its group's criteria once more."""
    trees = model.group_trees
    again = sum(len(trees[group].columns) for group in model.group_minimums if group in trees)
    return alternatives * (len(model.tree.groups) + again)


def sample_work(model: Model, alternatives: int) -> int:
    """The cost of one sample of a simulation: a plain ranking, and what each rule adds to it."""
    passes = (
        len(model.tree.groups)
        + int(model.is_optional.sum() + model.is_target.sum())
        + 2 * len(model.group_minimums)
        + _SORTING * len(model.tie_breakers)
    )
    return ranking_work(alternatives, len(model.keys)) + passes * max(alternatives, _LEAST_PASS)

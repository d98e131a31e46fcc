"""What groups add to the work of stability and of a sweep, in values scored."""

from topsis_rad.engine.groups.tree import TOP
from topsis_rad.engine.model import Model

# The crossings of one node cost about this many values for each alternative.
_CROSSINGS = 5
# So does carrying a node's squares up through one group, or holding them to its minimum.
_LIFTING = 5


def stability_work(model: Model, alternatives: int) -> int:
    """The work of the groups' own ranges, and of carrying every node's squares to the top."""
    tree = model.tree
    steps = sum(_steps_up(model, node) for node in range(len(tree.keys)))
    return alternatives * (_CROSSINGS * len(tree.groups) + _LIFTING * steps)


def sweep_work(model: Model, node: int, alternatives: int) -> int:
    """The work of summing each group's squares, and of carrying one node's to the top."""
    return alternatives * _LIFTING * (len(model.tree.groups) + _steps_up(model, node))


def _steps_up(model: Model, node: int) -> int:
    group = model.tree.parents[node]
    return 0 if group == TOP else 1 + (group in model.group_minimums) + _steps_up(model, group)

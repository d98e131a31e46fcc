"""The unit in which an analysis's work is counted: one value scored."""

# Putting an alternative in order costs about as much as scoring this many values.
_SORTING = 5


def ranking_work(alternatives: int, criteria: int) -> int:
    """The cost of scoring and sorting a decision matrix of this size, in values scored."""
    return alternatives * (criteria + _SORTING)

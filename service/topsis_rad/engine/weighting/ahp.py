"""The analytic hierarchy process: weights from a matrix of pairwise comparisons."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.notices import Notice
from topsis_rad.engine.weighting.judgements import MAX_RATIO, repeated_criteria
from topsis_rad.errors import Fault, pointer, refuse
from topsis_rad.text import number, quote

MAX_CONSISTENCY_RATIO = 0.1
# Saaty's mean consistency index of random matrices, for 3 to 15 criteria.
_RANDOM_INDEX = (0.52, 0.89, 1.11, 1.25, 1.35, 1.40, 1.45, 1.49, 1.52, 1.54, 1.56, 1.58, 1.59)
# Admits any reciprocal of 1 to 9 that is written to two decimals, such as 0.13 for 1/8.
_RECIPROCAL_SLACK = 0.045


@dataclass(frozen=True)
class Judgement:
    """`criterion` was judged `given` times as important as `over`; the weights say `implied`."""

    criterion: str
    over: str
    given: float
    implied: float


@dataclass(frozen=True)
class AhpWeights:
    weights: dict[str, float]
    consistency_ratio: float
    principal_eigenvalue: float
    most_inconsistent: Judgement | None
    warnings: list[Notice]


def ahp_weights(criteria: Sequence[str], comparisons: Sequence[Sequence[float]]) -> AhpWeights:
    """Check the comparisons, and return their principal eigenvector and their consistency."""
    refuse(repeated_criteria(criteria, "criteria"))
    refuse(_shape_faults(len(criteria), comparisons))
    given = np.array(comparisons)
    refuse(_range_faults(criteria, given))
    refuse(_reciprocal_faults(criteria, given))
    # Of each pair, the larger is the judgement, and the smaller may have been rounded.
    matrix = np.select([given > given.T, given < given.T], [given, 1 / given.T], 1.0)

    eigenvalues, vectors = np.linalg.eig(matrix)
    principal = np.argmax(eigenvalues.real)
    weights = np.abs(vectors[:, principal])
    weights /= weights.sum()
    size = len(criteria)
    eigenvalue = max(round(float(eigenvalues[principal].real), 10), float(size))
    ratio = (eigenvalue - size) / (size - 1) / random_index(size) if size > 2 else 0.0
    worst = _most_inconsistent(criteria, matrix, weights) if ratio else None
    return AhpWeights(
        weights=dict(zip(criteria, weights.tolist(), strict=True)),
        consistency_ratio=ratio,
        principal_eigenvalue=eigenvalue,
        most_inconsistent=worst,
        warnings=[_warning(ratio, worst)] if worst and ratio > MAX_CONSISTENCY_RATIO else [],
    )


def random_index(size: int) -> float:
    """The mean consistency index of random matrices of this size, which is 3 or more."""
    if size - 3 < len(_RANDOM_INDEX):
        return _RANDOM_INDEX[size - 3]
    # Alonso and Lamata's (2006) line for the mean principal eigenvalue of random matrices.
    return (2.7699 * size - 4.3513 - size) / (size - 1)


def _most_inconsistent(criteria: Sequence[str], matrix: Floats, weights: Floats) -> Judgement:
    """The judgement that is furthest, by ratio, from what the weights imply."""
    implied = weights[:, None] / weights
    errors = np.abs(np.log(matrix / implied)).round(9)
    row, column = divmod(int(np.argmax(errors * (matrix >= 1))), len(criteria))
    return Judgement(
        criteria[row], criteria[column], float(matrix[row, column]), float(implied[row, column])
    )


def _warning(ratio: float, worst: Judgement) -> Notice:
    return Notice(
        "inconsistent_judgements",
        f"The consistency ratio is {ratio:.3f}, above {MAX_CONSISTENCY_RATIO}. Look first at "
        f"{quote(worst.criterion)} over {quote(worst.over)}: it is judged {worst.given:.3g}, "
        f"where the weights make it {worst.implied:.3g}.",
        worst.criterion,
    )


def _shape_faults(size: int, comparisons: Sequence[Sequence[float]]) -> Iterator[Fault]:
    cure = f"Give it {size}, one for each criterion."
    if len(comparisons) != size:
        yield Fault(pointer("comparisons"), f"comparisons has {len(comparisons)} rows. {cure}")
    for index, row in enumerate(comparisons):
        if len(row) != size:
            yield Fault(
                pointer("comparisons", index),
                f"Row {index} of comparisons has {len(row)} numbers. {cure}",
            )


def _range_faults(criteria: Sequence[str], given: Floats) -> Iterator[Fault]:
    for row, column in np.argwhere((given < 1 / MAX_RATIO) | (given > MAX_RATIO)).tolist():
        yield Fault(
            pointer("comparisons", row, column),
            f"{quote(criteria[row])} over {quote(criteria[column])} is "
            f"{number(given[row, column])}. Say how many times as important it is, from "
            f"{1 / MAX_RATIO:g} to {MAX_RATIO:g}; the usual scale is 1/9 to 9.",
        )


def _reciprocal_faults(criteria: Sequence[str], given: Floats) -> Iterator[Fault]:
    for row in np.flatnonzero(given.diagonal() != 1).tolist():
        yield Fault(
            pointer("comparisons", row, row),
            f"{quote(criteria[row])} over itself is {number(given[row, row])}. Set it to 1.",
        )
    broken = np.tril(np.abs(given * given.T - 1) > _RECIPROCAL_SLACK, -1)
    for row, column in np.argwhere(broken).tolist():
        first, second = quote(criteria[column]), quote(criteria[row])
        yield Fault(
            pointer("comparisons", row, column),
            f"{first} over {second} is {number(given[column, row])}, so {second} over {first} "
            f"must be its reciprocal, {1 / given[column, row]:.4g}, not "
            f"{number(given[row, column])}. Change one of the two.",
        )

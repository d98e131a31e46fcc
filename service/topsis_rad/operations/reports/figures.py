"""How many digits a report gives each number: few, but never so few that they hide a difference."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np

from topsis_rad.arrays import Floats
from topsis_rad.engine.model import Criterion, Model
from topsis_rad.engine.reasons import Veto
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.spreadsheets.writing.notations import MOST_DIGITS, SCORE, Figure, Notation, rounded

# With more digits than these a number was computed, not typed, and is rounded.
_TYPED_DIGITS = 12
# The most that a number format may have.
_MOST_DECIMALS = 30
# A value that is formed in one of these ways is one of those that were given.
_PICKING_AGGREGATES = ("min", "max", "last")


class Figures:
    """The numbers of one evaluation, as its reports show them."""

    def __init__(self, manifest: Manifest, model: Model, values: Floats, scores: Floats) -> None:
        """`values` has a row for each alternative, and `scores` are those of the ranked."""
        self._scores = np.unique(scores)
        self._thresholds = [standing.min_score for standing in manifest.standings]
        self._minimums = {model.tree.keys[node]: m for node, m in model.group_minimums.items()}
        self.notations = {
            criterion.key: _notation(
                criterion,
                values[:, column],
                _levels(criterion, model, column),
                criterion.key in model.formations,
            )
            for column, criterion in enumerate(manifest.criteria)
        }

    def score(self, score: float | None) -> Figure | None:
        """A score, told from the next higher and lower ones, and from a standing that it misses."""
        if score is None:
            return None
        place = int(self._scores.searchsorted(score))
        neighbours = self._scores[max(place - 1, 0) : place + 2].tolist()
        return score_figure(score, neighbours, self._thresholds)

    def group_score(self, group: str, score: float | None) -> Figure | None:
        """A group's score, which is flagged if it is below its minimum."""
        if score is None:
            return None
        minimum = self._minimums.get(group, 0.0)
        return Figure.of(score, score_figure(score, (), [minimum]).notation, score < minimum)

    def value(self, criterion: str, value: float | None) -> Figure | None:
        return None if value is None else Figure.of(value, self.notations[criterion])

    def veto(self, veto: Veto) -> tuple[Figure, Figure]:
        """What broke a veto or a minimum, which is flagged, and the level that it broke."""
        if veto.criterion in self._minimums:
            notation = score_figure(veto.value, (), [veto.veto]).notation
            return Figure.of(veto.value, notation, True), exact_figure(veto.veto)
        value, level = self.apart(veto.criterion, veto.value, veto.veto)
        return Figure.of(value, value.notation, True), level

    def apart(self, criterion: str, one: float, other: float) -> tuple[Figure, Figure]:
        """Two values of a criterion, with as many more digits as it takes to show a difference."""
        notation = self.notations[criterion]
        notation = notation.with_decimals(_enough_decimals(one, notation.decimals, [other], ()))
        return Figure.of(one, notation), Figure.of(other, notation)


def score_figure(score: float, rivals: Iterable[float], thresholds: Sequence[float] = ()) -> Figure:
    """A score that reads unlike each rival that differs, and on its own side of each threshold."""
    near = [rival for rival in rivals if abs(rival - score) < 1e-3]
    decimals = _enough_decimals(score, SCORE.decimals, near, thresholds)
    return Figure.of(score, SCORE.with_decimals(decimals))


def exact_figure(value: float) -> Figure:
    """A number with the decimals that it was given with."""
    _, _, fraction = f"{Decimal(repr(value)).normalize():f}".partition(".")
    return Figure.of(value, Notation(min(len(fraction), _MOST_DECIMALS)))


def notation_for(values: Floats, grades: dict[str, float] | None = None) -> Notation:
    """One notation for all these values. It rounds none that was typed."""
    values = values[~np.isnan(values)]
    typed = _typed_decimals(values)
    decimals = np.where(typed < 0, _reading_decimals(values), typed).max(initial=0)
    labels = {value: label for label, value in reversed((grades or {}).items())}
    return Notation(int(decimals), labels=labels)


def _notation(criterion: Criterion, values: Floats, levels: Floats, is_formed: bool) -> Notation:
    if not is_formed or criterion.aggregate in _PICKING_AGGREGATES:
        return notation_for(np.append(values, levels), criterion.grades)
    # A mean is no grade, and its many digits are no more telling if they happen to end.
    present = values[~np.isnan(values)]
    decimals = min(notation_for(present).decimals, _reading_decimals(present))
    return Notation(max(decimals, notation_for(levels).decimals))


def _levels(criterion: Criterion, model: Model, column: int) -> Floats:
    levels = (model.veto, model.desired, model.upper_desired, model.upper_veto, model.if_missing)
    return np.array([*(each[column] for each in levels), criterion.min, criterion.max], np.float64)


def _typed_decimals(values: Floats) -> Floats:
    """How many decimals each value has, or -1 for one that has too many to have been typed."""
    found, open_rows = np.full(len(values), -1.0), np.arange(len(values))
    for decimals in range(_TYPED_DIGITS + 1):
        left = values[open_rows]
        is_short = np.abs(left) < (10.0 ** (_TYPED_DIGITS - decimals) if decimals else math.inf)
        open_rows, left = open_rows[is_short], left[is_short]
        ends_here = left.round(decimals) == left
        found[open_rows[ends_here]] = decimals
        open_rows = open_rows[~ends_here]
    return found


def _reading_decimals(values: Floats) -> int:
    """Two decimals, or as many as give a middling value three digits."""
    sizes = np.sort(np.abs(values[values != 0]))
    middling = sizes[len(sizes) // 2] if len(sizes) else 1.0
    return min(max(2, 2 - math.floor(math.log10(middling))), MOST_DIGITS)


def _enough_decimals(
    value: float, fewest: int, rivals: Sequence[float], thresholds: Sequence[float]
) -> int:
    decimals = fewest
    while True:
        shown = rounded(value, decimals)
        is_alike = any(rival != value and rounded(rival, decimals) == shown for rival in rivals)
        is_across = any((float(shown) >= least) != (value >= least) for least in thresholds)
        if not (is_alike or is_across) or decimals == _MOST_DECIMALS:
            return decimals
        decimals += 1
